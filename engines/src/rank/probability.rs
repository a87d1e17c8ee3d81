//! The values that ranking gives.

use super::math::exp;
use alloc::format;
use alloc::string::String;
use core::f64::consts::LN_10;
use core::fmt;

/// The probability of a parse tree, which is the product of the weights of its rules, or the
/// probability of a text, which is the sum over its trees.
///
/// ```
/// ambigram::grammar! {
///     mod dates;
///     ambiguous;
///     token number: u8 = "[0-9]+";
///     pub date: (u8, u8)
///         = #[weight(0.6)] day:number "/" month:number <=> (day, month)
///         | #[weight(0.3)] month:number "/" day:number <=> (day, month);
/// }
///
/// let probability = dates::date::probability("3/4")?;
/// assert_eq!(probability.to_string(), "0.9");
/// assert!((probability.ln() - 0.9_f64.ln()).abs() < 1e-9);
/// # Ok::<(), ambigram::ParseError>(())
/// ```
///
/// It is kept as a logarithm, so the probability of a long text is not rounded to 0. It is above 1
/// only if the weights of some nonterminal add up to more than 1.
///
/// `Display` gives up to 12 digits, or as many as the precision says: `0.0432`, `7.0798113e-1506`.
#[doc(alias = "PCFG")]
#[doc(alias = "likelihood")]
#[doc(alias = "log probability")]
#[doc(alias = "score")]
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Probability(pub(super) f64);

impl Probability {
    /// Its natural logarithm.
    #[must_use]
    #[inline]
    pub fn ln(self) -> f64 {
        self.0
    }

    /// The number itself, which is 0 if it is too small for an `f64`.
    #[must_use]
    #[inline]
    pub fn to_f64(self) -> f64 {
        exp(self.0)
    }

    /// Its first `count` digits without the zeros at their end, and the power of ten of the first.
    #[inline]
    fn digits(self, count: usize) -> (String, i64) {
        // The number itself may not fit an `f64`, so most of its power of ten is taken out first.
        let tens = (self.0 / LN_10) as i64;
        let rest = format!("{:.*e}", count - 1, exp(self.0 - tens as f64 * LN_10));
        let (digits, more_tens) = rest.split_once('e').unwrap_or_default();
        let digits = digits.trim_end_matches('0').replace('.', "");
        (digits, tens + more_tens.parse().unwrap_or(0))
    }
}

impl fmt::Display for Probability {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.0.is_finite() {
            return f.pad_integral(true, "", if self.0 < 0.0 { "0" } else { "inf" });
        }
        // The whole part of a large logarithm takes up some of its digits, so fewer can be trusted.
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
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A parse tree or its value, together with the probability of that tree.
///
/// `parse_best`, `parse_ranked` and [`Forest::ranked_trees`](crate::forest::Forest::ranked_trees)
/// give these.
///
/// ```
/// ambigram::grammar! {
///     mod dates;
///     ambiguous;
///     token number: u8 = "[0-9]+";
///     pub date: (u8, u8)
///         = #[weight(0.6)] day:number "/" month:number <=> (day, month)
///         | #[weight(0.3)] month:number "/" day:number <=> (day, month);
/// }
///
/// let readings = dates::date::parse_ranked("3/4").collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(readings[0].value(), &(3, 4));
/// assert_eq!(readings[0].probability().to_string(), "0.6");
/// assert_eq!(readings[1].value(), &(4, 3));
/// # Ok::<(), ambigram::ParseError>(())
/// ```
#[doc(alias = "k-best")]
#[doc(alias = "n-best")]
#[doc(alias = "scored")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ranked<T> {
    pub(super) probability: Probability,
    pub(super) value: T,
}

impl<T> Ranked<T> {
    /// The probability of the tree.
    #[must_use]
    pub fn probability(&self) -> Probability {
        self.probability
    }

    /// The tree or its value.
    #[must_use]
    pub fn value(&self) -> &T {
        &self.value
    }

    /// Takes out the tree or its value.
    #[must_use]
    pub fn into_value(self) -> T {
        self.value
    }

    /// Converts the value, and keeps the probability.
    #[must_use]
    pub fn map<U>(self, make: impl FnOnce(T) -> U) -> Ranked<U> {
        Ranked { probability: self.probability, value: make(self.value) }
    }
}
