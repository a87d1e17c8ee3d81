//! JSON number tokens, to and from `f64`.

use std::fmt;

/// Why a token is not a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// The number would round to infinity.
    TooLarge,
    /// The text is not a number at all. The token's pattern rules this out.
    Malformed,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Error::TooLarge => "the number is too large for `f64`",
            Error::Malformed => "the number is malformed",
        })
    }
}

impl std::error::Error for Error {}

/// Reads a number token as the nearest `f64`. `-0` keeps its sign.
#[inline]
pub fn parse(text: &str) -> Result<f64, Error> {
    if let Some(integer) = parse_short_integer(text) {
        return Ok(integer as f64);
    }
    match text.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(_) => Err(Error::TooLarge),
        Err(_) => Err(Error::Malformed),
    }
}

/// Up to 15 digits always fit an `f64` exactly, so they can skip the rounding machinery.
#[inline]
fn parse_short_integer(text: &str) -> Option<i64> {
    if !(1..=15).contains(&text.len()) {
        return None;
    }
    text.bytes().try_fold(0, |sum, byte| {
        let digit = byte.wrapping_sub(b'0');
        (digit < 10).then(|| sum * 10 + i64::from(digit))
    })
}

/// Appends a token that reads back as `value`. Fails for NaN and the infinities, which JSON lacks.
#[inline]
pub fn print(value: &f64, out: &mut String) -> fmt::Result {
    match as_integer(*value) {
        Some(integer) => out.push_str(itoa::Buffer::new().format(integer)),
        None if value.is_finite() => out.push_str(zmij::Buffer::new().format_finite(*value)),
        None => return Err(fmt::Error),
    }
    Ok(())
}

/// The integer that `value` is printed as, if it is whole and below 2^53 in size.
#[inline]
pub fn as_integer(value: f64) -> Option<i64> {
    let integer = value as i64;
    // Comparing bits leaves out -0, whose sign an integer would lose.
    let exact = (integer as f64).to_bits() == value.to_bits();
    (exact && integer.unsigned_abs() < 1 << 53).then_some(integer)
}
