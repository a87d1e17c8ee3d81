//! The other usual spellings of a number, for a token whose pattern refuses what `Display` prints.

use alloc::format;
use alloc::string::String;

/// The most zeros that are tried before a number, and after its point.
const ZEROS: &str = "000000000000";
const MOST_ZEROS: usize = ZEROS.len();

/// The first other spelling of the decimal `numeral` that `accepts` takes, the plainest first: with
/// a point, with zeros added, with a `+`, and with an exponent. Any other text has none.
#[cold]
pub fn respell(numeral: &str, accepts: &dyn Fn(&str) -> bool) -> Option<String> {
    let is_negative = numeral.as_bytes().first() == Some(&b'-');
    let signs: &[&str] = if is_negative { &["-"] } else { &["", "+"] };
    let (whole, rest) = split_digits(&numeral[usize::from(is_negative)..]);
    let (fraction, rest) = match rest.as_bytes().first() {
        Some(b'.') => split_digits(&rest[1..]),
        _ => ("", rest),
    };
    if whole.is_empty() || !rest.is_empty() {
        return None;
    }
    let speller = Speller { signs, accepts };
    speller.positional(whole, fraction).or_else(|| speller.scientific(whole, fraction))
}

/// The digits at the front of `text`, and the rest.
fn split_digits(text: &str) -> (&str, &str) {
    let mut count = 0;
    while count < text.len() && text.as_bytes()[count].is_ascii_digit() {
        count += 1;
    }
    text.split_at(count)
}

/// Tries spellings of one number. Each method gives the first of its spellings that is accepted.
struct Speller<'a> {
    signs: &'a [&'a str],
    accepts: &'a dyn Fn(&str) -> bool,
}

impl Speller<'_> {
    /// The spellings without an exponent.
    fn positional(&self, whole: &str, fraction: &str) -> Option<String> {
        for zeros in 0..MOST_ZEROS + 1 {
            let padded = format!("{}{whole}", &ZEROS[..zeros]);
            if let Some(text) = self.with_decimals(&padded, fraction, "") {
                return Some(text);
            }
        }
        // `0.5` may also be `.5`.
        if whole == "0" { self.with_decimals("", fraction, "") } else { None }
    }

    /// The spellings with an exponent.
    fn scientific(&self, whole: &str, fraction: &str) -> Option<String> {
        let all = format!("{whole}{fraction}");
        let mut significant = 0..all.len();
        while !significant.is_empty() && all.as_bytes()[significant.start] == b'0' {
            significant.start += 1;
        }
        while !significant.is_empty() && all.as_bytes()[significant.end - 1] == b'0' {
            significant.end -= 1;
        }
        // The power of ten of the first significant digit. Zero has the digit 0.
        let mut power = 0;
        let mut digits = "0";
        if !significant.is_empty() {
            power = whole.len() as isize - 1 - significant.start as isize;
            digits = &all[significant];
        }
        let (first, rest) = digits.split_at(1);
        // The second form is for a pattern with no point, as in `25e-1`.
        self.with_exponents(first, rest, power)
            .or_else(|| self.with_exponents(digits, "", power - rest.len() as isize))
    }

    /// The ways to write an exponent: `e5`, `e+5` and `e+05`, and then each with `E`.
    fn with_exponents(&self, whole: &str, fraction: &str, power: isize) -> Option<String> {
        for e in b"eE" {
            let e = char::from(*e);
            for exponent in
                &[format!("{e}{power}"), format!("{e}{power:+}"), format!("{e}{power:+03}")]
            {
                if let Some(text) = self.with_decimals(whole, fraction, exponent) {
                    return Some(text);
                }
            }
        }
        None
    }

    /// Each sign, with each way to write the fraction. For a whole number those are `2`, `2.0`,
    /// `2.00` and so on, and last `2.`.
    fn with_decimals(&self, whole: &str, fraction: &str, exponent: &str) -> Option<String> {
        let is_whole = fraction.is_empty();
        for sign in self.signs {
            let attempt = |point: &str, zeros: usize| {
                let text = format!("{sign}{whole}{point}{fraction}{}{exponent}", &ZEROS[..zeros]);
                if (self.accepts)(&text) { Some(text) } else { None }
            };
            for zeros in 0..MOST_ZEROS + 1 {
                let point = if is_whole && zeros == 0 { "" } else { "." };
                if let Some(text) = attempt(point, zeros) {
                    return Some(text);
                }
            }
            if is_whole && let Some(text) = attempt(".", 0) {
                return Some(text);
            }
        }
        None
    }
}
