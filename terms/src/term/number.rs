//! One spelling for each number, worked out on the digits so that nothing is rounded.

use alloc::format;
use alloc::string::{String, ToString};
use core::iter::repeat_n;

/// An exponent is written out as zeros, so it is bounded. Every `f64` is well within this.
const LARGEST_EXPONENT: usize = 400;

const MALFORMED: &str = "it is not written as in Rust";

const INTEGER_SUFFIXES: [&str; 12] =
    ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

/// The canonical text of a Rust literal with an optional sign, or why it has none.
pub(super) fn canonical(literal: &str) -> Result<String, &'static str> {
    let (sign, body) = literal.strip_prefix('-').map_or(("", literal), |body| ("-", body));
    let magnitude = match body {
        "inf" => body.into(),
        _ if body.starts_with(|c: char| c.is_ascii_digit()) => {
            magnitude(&body.chars().filter(|&c| c != '_').collect::<String>())?
        }
        _ => return Err(MALFORMED),
    };
    Ok(if magnitude == "0" { magnitude } else { format!("{sign}{magnitude}") })
}

fn magnitude(body: &str) -> Result<String, &'static str> {
    let integer = INTEGER_SUFFIXES.iter().find_map(|suffix| body.strip_suffix(suffix));
    let digits = integer.unwrap_or(body);
    for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
        if let Some(digits) = digits.strip_prefix(prefix) {
            if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
                return Err(MALFORMED);
            }
            let value = u128::from_str_radix(digits, radix);
            return value.map(|value| value.to_string()).or(Err("it has more than 128 bits"));
        }
    }
    match (are_digits(digits), integer) {
        (true, _) => Ok(or_zero(digits.trim_start_matches('0')).into()),
        (false, Some(_)) => Err(MALFORMED),
        (false, None) => {
            float(body.strip_suffix("f64").or(body.strip_suffix("f32")).unwrap_or(body))
        }
    }
}

fn float(body: &str) -> Result<String, &'static str> {
    let (mantissa, exponent) = body.split_once(['e', 'E']).unwrap_or((body, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let places = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    if !(are_digits(whole) && are_digits(or_zero(fraction)) && are_digits(places)) {
        return Err(MALFORMED);
    }
    let places = places.parse().ok().filter(|&places| places <= LARGEST_EXPONENT);
    let places = places.ok_or("its exponent is beyond 400")?;
    let (before, after) = if exponent.starts_with('-') { (places, 0) } else { (0, places) };
    let mut digits: String = repeat_n('0', before).collect();
    digits.extend([whole, fraction]);
    digits.extend(repeat_n('0', after));
    let (whole, fraction) = digits.split_at(whole.len() + after);
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    Ok(format!("{}.{}", or_zero(whole), or_zero(fraction)))
}

fn are_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn or_zero(digits: &str) -> &str {
    if digits.is_empty() { "0" } else { digits }
}
