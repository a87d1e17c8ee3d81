//! One spelling for each number, worked out on the digits so that nothing is rounded.

use alloc::format;
use alloc::string::{String, ToString};

/// An exponent is written out as zeros, so it is bounded. Every `f64` is well within this.
const LARGEST_EXPONENT: usize = 400;

const MALFORMED: &str = "it is not written as in Rust";

const INTEGER_SUFFIXES: [&str; 12] =
    ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

/// The canonical text of a Rust literal with an optional sign, or why it has none.
#[inline]
pub(super) fn canonical(literal: &str) -> Result<String, &'static str> {
    let (sign, body) = match literal.strip_prefix("-") {
        Some(body) => ("-", body),
        None => ("", literal),
    };
    if body == "inf" {
        return Ok(literal.into());
    }
    if !body.as_bytes().first().is_some_and(u8::is_ascii_digit) {
        return Err(MALFORMED);
    }
    let mut plain = String::with_capacity(body.len());
    for character in body.chars() {
        if character != '_' {
            plain.push(character);
        }
    }
    let magnitude = magnitude(&plain)?;
    // The integer zero has no sign. The float `-0.0` keeps its own.
    Ok(if magnitude == "0" { magnitude } else { format!("{sign}{magnitude}") })
}

/// `body` without the one of the `suffixes` that it ends in, if there is one.
#[inline]
fn strip_any<'b>(body: &'b str, suffixes: &[&str]) -> Option<&'b str> {
    suffixes.iter().find_map(|&suffix| body.strip_suffix(suffix))
}

/// The canonical text of a literal that has no sign and no `_`.
#[inline]
fn magnitude(body: &str) -> Result<String, &'static str> {
    let integer = strip_any(body, &INTEGER_SUFFIXES);
    let digits = integer.unwrap_or(body);
    match digits.as_bytes() {
        [b'0', b'x', ..] => in_decimal(&digits[2..], 16),
        [b'0', b'o', ..] => in_decimal(&digits[2..], 8),
        [b'0', b'b', ..] => in_decimal(&digits[2..], 2),
        _ if are_digits(digits, 10) => Ok(without_leading_zeros(digits).into()),
        _ if integer.is_some() => Err(MALFORMED),
        _ => float(strip_any(body, &["f64", "f32"]).unwrap_or(body)),
    }
}

/// The integer that has these `digits` in another `radix`.
#[inline]
fn in_decimal(digits: &str, radix: u32) -> Result<String, &'static str> {
    if !are_digits(digits, radix) {
        return Err(MALFORMED);
    }
    match u128::from_str_radix(digits, radix) {
        Ok(value) => Ok(value.to_string()),
        Err(_) => Err("it has more than 128 bits"),
    }
}

/// The canonical text of a float that has no sign and no suffix.
#[inline]
fn float(body: &str) -> Result<String, &'static str> {
    let (mantissa, exponent) = split_at_any(body, b"eE").unwrap_or((body, "0"));
    let (whole, fraction) = split_at_any(mantissa, b".").unwrap_or((mantissa, ""));
    let is_negative = exponent.starts_with("-");
    let has_sign = is_negative || exponent.starts_with("+");
    let places = &exponent[usize::from(has_sign)..];
    if !(are_digits(whole, 10) && are_digits(or_zero(fraction), 10) && are_digits(places, 10)) {
        return Err(MALFORMED);
    }
    let places = match places.parse() {
        Ok(places @ 0..=LARGEST_EXPONENT) => places,
        _ => return Err("its exponent is beyond 400"),
    };
    // With that many zeros on the side towards which the point moves, it stays among the digits.
    let before = if is_negative { places } else { 0 };
    let after = places - before;
    let digits = format!("{:0<before$}{whole}{fraction}{:0<after$}", "", "");
    let (whole, mut fraction) = digits.split_at(whole.len() + after);
    while let Some(shorter) = fraction.strip_suffix("0") {
        fraction = shorter;
    }
    Ok(format!("{}.{}", without_leading_zeros(whole), or_zero(fraction)))
}

/// What stands before and after the first of the ASCII `separators` in `text`.
#[inline]
fn split_at_any<'t>(text: &'t str, separators: &[u8]) -> Option<(&'t str, &'t str)> {
    let at = text.as_bytes().iter().position(|byte| separators.contains(byte))?;
    Some((&text[..at], &text[at + 1..]))
}

#[inline]
fn are_digits(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.as_bytes().iter().all(|&byte| char::from(byte).is_digit(radix))
}

#[inline]
fn without_leading_zeros(mut digits: &str) -> &str {
    while let Some(shorter) = digits.strip_prefix("0") {
        digits = shorter;
    }
    or_zero(digits)
}

#[inline]
fn or_zero(digits: &str) -> &str {
    if digits.is_empty() { "0" } else { digits }
}
