//! A number as it is written, with the zeros at the end of its fraction.
//!
//! Those zeros select a form, as in "1 file" and "1.0 files", but only the text has them. The text
//! alone will not do either, since "1,000" is a thousand in English and one in German. So the
//! meaning gives the value, and the text gives the length of the fraction.

use alloc::string::String;
use ambigram_terms::term::{TermKind, TermRef};
use fixed_decimal::Decimal;

const DECIMAL_MARKS: [char; 2] = ['.', ','];

/// The number that a token with this `meaning` and `text` shows, if it shows one.
pub(crate) fn number(meaning: TermRef<'_>, text: &str) -> Option<Decimal> {
    let TermKind::Number(value) = meaning.kind() else { return shown_by(text) };
    let value = Decimal::try_from_str(value).ok()?.absolute.trimmed_end();
    // What looks like a fraction is one only if the text then has the value of the meaning.
    let shown = with_fraction(text)
        .filter(|shown| shown.absolute.clone().trimmed_start().trimmed_end() == value);
    Some(shown.unwrap_or_else(|| Decimal::new(fixed_decimal::Sign::None, value)))
}

/// The number in a text whose value is not known. A mark that occurs twice is taken to group digits.
fn shown_by(text: &str) -> Option<Decimal> {
    let last_mark = text.chars().rfind(|character| DECIMAL_MARKS.contains(character));
    let is_decimal = last_mark.is_some_and(|mark| text.matches(mark).count() == 1);
    let decimal = if is_decimal { with_fraction(text) } else { None };
    decimal.or_else(|| Decimal::try_from_str(&digits(text)).ok())
}

/// The number in `text`, if digits follow its last `.` or `,` and they are taken for its fraction.
fn with_fraction(text: &str) -> Option<Decimal> {
    let (whole, fraction) = text.rsplit_once(DECIMAL_MARKS)?;
    Decimal::try_from_str(&["0", &digits(whole), ".", &digits(fraction)].concat()).ok()
}

fn digits(text: &str) -> String {
    text.chars().filter(char::is_ascii_digit).collect()
}
