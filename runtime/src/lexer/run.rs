//! Scanning a run of like bytes eight at a time, for emitted scanners.
//!
//! Each byte's verdict is computed in its high bit. The low seven bits are taken first, so that no
//! addition carries into the next byte.

pub use ambigram_format::lexer::run::{key, slot};

use ambigram_format::lexer::run::word_at;

/// The lowest bit of each byte. Multiplying a byte by this repeats it eight times.
const ONES: u64 = 0x0101_0101_0101_0101;
/// The highest bit of each byte.
const HIGH: u64 = ONES << 7;

/// The high bit of each byte that lies in one of the inclusive ASCII `ranges`.
#[inline(always)]
fn members<const N: usize>(word: u64, ranges: [(u8, u8); N]) -> u64 {
    let low = word & !HIGH;
    let mut found = 0;
    let mut index = 0;
    while index < N {
        let first = ranges[index].0 as u64;
        let last = ranges[index].1 as u64;
        found |= if first == last {
            // Adding 0x7F carries into the high bit unless the byte is 0, as only an equal one is.
            !((low ^ (ONES * first)) + !HIGH)
        } else {
            // The first sum carries for a byte from `first` on, and the second for one past `last`.
            (low + ONES * (0x80 - first)) & !(low + ONES * (0x7F - last))
        };
        index += 1;
    }
    // A byte whose own high bit is set is no ASCII.
    found & !word & HIGH
}

#[inline(always)]
fn is_member<const N: usize>(byte: u8, ranges: [(u8, u8); N]) -> bool {
    let mut found = false;
    let mut index = 0;
    while index < N {
        found |= ranges[index].0 <= byte && byte <= ranges[index].1;
        index += 1;
    }
    found
}

/// The first offset from `at` whose byte is in the ranges (`STOP`) or is not (`!STOP`).
#[inline(always)]
fn find<const N: usize, const STOP: bool>(
    text: &[u8],
    mut at: usize,
    ranges: [(u8, u8); N],
) -> usize {
    let flip = if STOP { 0 } else { HIGH };
    while let Some(word) = word_at(text, at) {
        let stops = members(word, ranges) ^ flip;
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    // Fewer than eight bytes are left.
    while text.get(at).is_some_and(|&byte| is_member(byte, ranges) != STOP) {
        at += 1;
    }
    at
}

/// The end of the run of bytes from `at` that are all in the ASCII `ranges`.
#[inline(always)]
pub fn within<const N: usize>(text: &[u8], at: usize, ranges: [(u8, u8); N]) -> usize {
    find::<N, false>(text, at, ranges)
}

/// The end of the run of bytes from `at` that are in none of the ASCII `ranges`.
#[inline(always)]
pub fn until<const N: usize>(text: &[u8], at: usize, ranges: [(u8, u8); N]) -> usize {
    find::<N, true>(text, at, ranges)
}

/// [`within`] for ranges that hold the space, since most such runs are indentation.
#[inline(always)]
pub fn blanks<const N: usize>(text: &[u8], mut at: usize, ranges: [(u8, u8); N]) -> usize {
    while text.get(at).is_some_and(|&byte| is_member(byte, ranges)) {
        at += 1;
        // Spaces alone are cheaper to find than the members of the ranges.
        while let Some(word) = word_at(text, at) {
            let others = word ^ (ONES * b' ' as u64);
            if others != 0 {
                at += others.trailing_zeros() as usize / 8;
                break;
            }
            at += 8;
        }
    }
    at
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_at_every_offset_ends_a_run_exactly_when_it_should() {
        let ranges = [(0, 9), (b'"', b'"'), (b'a', 0x7F)];
        for byte in 0..=u8::MAX {
            let member = ranges.iter().any(|&(first, last)| (first..=last).contains(&byte));
            for offset in 0..19 {
                let mut inside = [b'b'; 19];
                inside[offset] = byte;
                let mut outside = [0xC3; 19];
                outside[offset] = byte;
                assert_eq!(within(&inside, 0, ranges), if member { 19 } else { offset });
                let mut spaces = [b' '; 19];
                spaces[offset] = byte;
                assert_eq!(
                    blanks(&spaces, 0, [(9, 13), (32, 32)]),
                    within(&spaces, 0, [(9, 13), (32, 32)])
                );
                assert_eq!(until(&outside, 0, ranges), if member { offset } else { 19 });
            }
        }
    }
}
