//! Numerals, which are checked and kept as they were written.

use std::fmt;

fn is_numeral(text: &str) -> bool {
    let (rest, radix, exponents) = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(rest) => (rest, 16, ['p', 'P']),
        None => (text, 10, ['e', 'E']),
    };
    let (mantissa, exponent) = rest.split_once(exponents).unwrap_or((rest, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    let are_digits = |text: &str, radix| text.chars().all(|digit| digit.is_digit(radix));
    whole.len() + fraction.len() > 0
        && !exponent.is_empty()
        && are_digits(whole, radix)
        && are_digits(fraction, radix)
        && are_digits(exponent, 10)
}

#[inline]
pub fn parse(text: &str) -> Result<&str, &'static str> {
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit());
    if is_plain || is_numeral(text) { Ok(text) } else { Err("malformed number") }
}

pub fn print(text: &str, out: &mut String) -> fmt::Result {
    out.push_str(parse(text).map_err(|_| fmt::Error)?);
    Ok(())
}
