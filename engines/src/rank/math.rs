//! Arithmetic on the logarithms of probabilities. `core` has neither `exp` nor `ln`.

use core::f64::consts::{LN_2, LOG2_E, SQRT_2};

/// The logarithm of 0.
pub(super) const NEVER: f64 = f64::NEG_INFINITY;

/// The bits of a float below its exponent, and the exponent of 1.
const FRACTION_BITS: u32 = 52;
const BIAS: i32 = 1023;

#[inline]
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + BIAS) as u64) << FRACTION_BITS)
}

/// e to the power of `x`, by its series once the powers of 2 are taken out.
#[inline]
pub(super) fn exp(x: f64) -> f64 {
    const TERMS: [f64; 14] = {
        let mut terms = [1.0; 14];
        let mut index = 1;
        while index < terms.len() {
            terms[index] = terms[index - 1] / index as f64;
            index += 1;
        }
        terms
    };
    // Outside this range the result is too small or too large for an `f64`.
    if !(-746.0..710.0).contains(&x) {
        return if x < 0.0 { 0.0 } else { f64::INFINITY };
    }
    // x = twos × ln 2 + rest, with the nearest whole `twos`, so that the series converges fast.
    let twos = (x * LOG2_E + 0.5_f64.copysign(x)) as i32;
    let rest = x - f64::from(twos) * LN_2;
    let series = TERMS.iter().rfold(0.0, |sum, term| sum * rest + term);
    // One factor alone could be out of range.
    series * power_of_two(twos / 2) * power_of_two(twos - twos / 2)
}

/// The natural logarithm of a positive normal number, by the series of `artanh`.
#[inline]
pub(crate) fn ln(x: f64) -> f64 {
    const TERMS: [f64; 11] = {
        let mut terms = [0.0; 11];
        let mut index = 0;
        while index < terms.len() {
            terms[index] = 2.0 / (2 * index + 1) as f64;
            index += 1;
        }
        terms
    };
    // x = 2^twos × near_one, where `near_one` is between 1/√2 and √2.
    let twos = ((x * SQRT_2).to_bits() >> FRACTION_BITS) as i32 - BIAS;
    let near_one = x * power_of_two(-twos);
    let ratio = (near_one - 1.0) / (near_one + 1.0);
    let series = TERMS.iter().rfold(0.0, |sum, term| sum * (ratio * ratio) + term);
    f64::from(twos) * LN_2 + ratio * series
}

/// The logarithm of the sum of two numbers, from theirs.
#[inline]
pub fn plus(first: f64, second: f64) -> f64 {
    let (low, high) = if first < second { (first, second) } else { (second, first) };
    if low == NEVER || high == f64::INFINITY { high } else { high + ln(1.0 + exp(low - high)) }
}

/// The logarithm of the product of two numbers, from theirs. 0 times infinity is 0.
#[inline]
pub fn times(first: f64, second: f64) -> f64 {
    if first == NEVER || second == NEVER { NEVER } else { first + second }
}

/// Whether `score` is above `other` by more than the order of adding could account for.
#[inline]
pub(super) fn beats(score: f64, other: f64) -> bool {
    score > other && score - other > 1e-12 * score.abs().max(1.0)
}
