//! The values that ranking gives.

use super::math::exp;
use alloc::format;
use alloc::string::String;
use core::f64::consts::LN_10;
use core::fmt;

/// The product of the weights of a tree's rules, or the sum of that over several trees.
///
/// It is kept as a logarithm, so that of a long text is not rounded to 0. It passes 1 only if the
/// weights of some category add up to more than 1.
///
/// `Display` gives up to 12 digits, or as many as the precision says: `0.0432`, `7.0798113e-1506`.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Probability(pub(super) f64);

impl Probability {
    /// Its natural logarithm.
    #[must_use]
    pub fn ln(self) -> f64 {
        self.0
    }

    /// The number itself, which is 0 if it is too small for an `f64`.
    #[must_use]
    pub fn to_f64(self) -> f64 {
        exp(self.0)
    }

    /// Its first `count` digits without the zeros at their end, and the power of ten of the first.
    fn digits(self, count: usize) -> (String, i64) {
        let tens = (self.0 / LN_10) as i64;
        let rest = format!("{:.*e}", count - 1, exp(self.0 - tens as f64 * LN_10));
        let (digits, more_tens) = rest.split_once('e').unwrap_or_default();
        let digits = digits.trim_end_matches('0').replace('.', "");
        (digits, tens + more_tens.parse().unwrap_or(0))
    }
}

impl fmt::Display for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.0.is_finite() {
            return f.pad_integral(true, "", if self.0 < 0.0 { "0" } else { "inf" });
        }
        // The whole part of a large logarithm takes up some of its digits.
        let sure = if self.0.abs() < 200.0 { 12 } else { 8 };
        let (digits, tens) = self.digits(f.precision().unwrap_or(sure).clamp(1, sure));
        let text = match tens {
            -4..0 => format!("0.{}{digits}", "0".repeat((-1 - tens) as usize)),
            0..12 => {
                let places = tens as usize + 1;
                let (whole, fraction) = digits.split_at(places.min(digits.len()));
                format!("{whole:0<places$}.{fraction}").trim_end_matches('.').into()
            }
            _ if digits.len() == 1 => format!("{digits}e{tens}"),
            _ => format!("{}.{}e{tens}", &digits[..1], &digits[1..]),
        };
        f.pad_integral(true, "", &text)
    }
}

impl fmt::Debug for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A tree or its meaning, with the probability of that tree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ranked<T> {
    pub(super) probability: Probability,
    pub(super) value: T,
}

impl<T> Ranked<T> {
    /// The probability.
    #[must_use]
    pub fn probability(&self) -> Probability {
        self.probability
    }

    /// The tree or meaning.
    #[must_use]
    pub fn value(&self) -> &T {
        &self.value
    }

    /// The tree or meaning, to keep.
    #[must_use]
    pub fn into_value(self) -> T {
        self.value
    }

    /// Something made from the value, with the same probability.
    #[must_use]
    pub fn map<U>(self, make: impl FnOnce(T) -> U) -> Ranked<U> {
        Ranked { probability: self.probability, value: make(self.value) }
    }
}
