//! The other usual spellings of a number, for a token whose pattern refuses what `Display` prints.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// How many zeros are tried before a number, and after its point.
const MOST_ZEROS: usize = 12;

/// The first other spelling of the decimal `numeral` that `accepts` takes, the plainest first: with
/// a point, with zeros added, with a `+`, and with an exponent. Any other text has none.
#[cold]
pub fn respell(numeral: &str, accepts: &dyn Fn(&str) -> bool) -> Option<String> {
    let (signs, magnitude) = match numeral.strip_prefix('-') {
        Some(magnitude) => (&["-"][..], magnitude),
        None => (&["", "+"][..], numeral),
    };
    let (whole, fraction) = magnitude.split_once('.').unwrap_or((magnitude, ""));
    if whole.is_empty() || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
    {
        return None;
    }
    let first_accepted = |whole: &str, fraction: &str, exponent: &str| {
        signs.iter().find_map(|sign| {
            let mut texts = decimals(fraction).map(|rest| format!("{sign}{whole}{rest}{exponent}"));
            texts.find(|text| accepts(text))
        })
    };
    let padded = (0..=MOST_ZEROS).map(|zeros| "0".repeat(zeros) + whole);
    // `0.5` may also be `.5`.
    let mut wholes = padded.chain((whole == "0").then(String::new));
    wholes.find_map(|whole| first_accepted(&whole, fraction, "")).or_else(|| {
        let (digits, power) = scientific(whole, fraction);
        let (first, rest) = digits.split_at(1);
        let with_point = exponents(power).into_iter().map(|exponent| (first, rest, exponent));
        // For a pattern with no point, as in `25e-1`.
        let pointless = exponents(power - rest.len() as isize).into_iter();
        let mut forms = with_point.chain(pointless.map(|exponent| (&*digits, "", exponent)));
        forms.find_map(|(whole, fraction, exponent)| first_accepted(whole, fraction, &exponent))
    })
}

/// What may follow the whole part of a number with these digits after its point.
fn decimals(fraction: &str) -> impl Iterator<Item = String> {
    let is_whole = fraction.is_empty();
    let padded = (usize::from(is_whole)..=MOST_ZEROS)
        .map(move |zeros| format!(".{fraction}{}", "0".repeat(zeros)));
    is_whole.then(String::new).into_iter().chain(padded).chain(is_whole.then(|| ".".into()))
}

/// The significant digits of a number, and the power of ten of the first. Zero has the digit 0.
fn scientific(whole: &str, fraction: &str) -> (String, isize) {
    let digits = format!("{whole}{fraction}");
    let Some(first) = digits.find(|digit| digit != '0') else { return ("0".into(), 0) };
    (digits[first..].trim_end_matches('0').into(), whole.len() as isize - 1 - first as isize)
}

/// The ways to write an exponent: `e5`, `e+5` and `e+05`, each also with `E`.
fn exponents(power: isize) -> Vec<String> {
    let forms = |e| [format!("{e}{power}"), format!("{e}{power:+}"), format!("{e}{power:+03}")];
    ['e', 'E'].into_iter().flat_map(forms).collect()
}
