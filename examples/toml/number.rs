//! Number tokens, to and from their values.

use std::borrow::Cow;

pub mod integer {
    use std::fmt::{self, Write};

    pub fn parse(text: &str) -> Result<i64, &'static str> {
        let text = super::without_underscores(text);
        let (digits, radix) = match text.split_at_checked(2) {
            Some(("0x", digits)) => (digits, 16),
            Some(("0o", digits)) => (digits, 8),
            Some(("0b", digits)) => (digits, 2),
            _ => (&*text, 10),
        };
        i64::from_str_radix(digits, radix).map_err(|_| "the integer does not fit in 64 bits")
    }

    pub fn print(value: &i64, out: &mut String) -> fmt::Result {
        write!(out, "{value}")
    }
}

pub mod float {
    use std::fmt::{self, Write};

    pub fn parse(text: &str) -> Result<f64, std::num::ParseFloatError> {
        super::without_underscores(text).parse()
    }

    pub fn print(value: &f64, out: &mut String) -> fmt::Result {
        if value.is_nan() {
            out.write_str(if value.is_sign_negative() { "-nan" } else { "nan" })
        } else {
            // Unlike `Display`, `Debug` gives every finite number a point or an exponent.
            write!(out, "{value:?}")
        }
    }
}

fn without_underscores(text: &str) -> Cow<'_, str> {
    if text.contains('_') { text.replace('_', "").into() } else { text.into() }
}
