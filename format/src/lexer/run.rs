//! Scanning a run of like bytes eight at a time, for emitted scanners.
//!
//! Each byte's verdict is computed in its high bit. The low seven bits are taken first, so that no
//! addition carries into the next byte.

const ONES: u64 = 0x0101_0101_0101_0101;
const HIGH: u64 = ONES << 7;

/// The high bit of each byte that lies in one of the inclusive ASCII `ranges`.
#[inline(always)]
fn members<const N: usize>(word: u64, ranges: [(u8, u8); N]) -> u64 {
    let low = word & !HIGH;
    let mut found = 0;
    let mut index = 0;
    while index < N {
        let (first, last) = (ranges[index].0 as u64, ranges[index].1 as u64);
        found |= if first == last {
            !((low ^ (ONES * first)) + !HIGH)
        } else {
            (low + ONES * (0x80 - first)) & !(low + ONES * (0x7F - last))
        };
        index += 1;
    }
    found & !word & HIGH
}

#[inline(always)]
fn is_member<const N: usize>(byte: u8, ranges: [(u8, u8); N]) -> bool {
    let (mut found, mut index) = (false, 0);
    while index < N {
        found |= ranges[index].0 <= byte && byte <= ranges[index].1;
        index += 1;
    }
    found
}

/// The eight bytes from `at`, if there are so many.
#[inline(always)]
fn word_at(text: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*text.get(at..at.wrapping_add(8))?.first_chunk()?))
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

/// A token of one to eight bytes as a number. It is filled up with bytes that no UTF-8 has.
#[inline(always)]
pub fn key(text: &[u8], start: usize, end: usize) -> u64 {
    let bytes = word_at(text, start).unwrap_or_else(|| {
        text[start..end].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
    });
    bytes | u64::MAX << 8 << (8 * (end - start - 1))
}

/// The slot of a [`key`] in a table of `1 << bits`.
#[inline(always)]
pub fn slot(key: u64, factor: u64, bits: u32) -> usize {
    (key.wrapping_mul(factor) >> (64 - bits)) as usize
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
                let (mut inside, mut outside) = ([b'b'; 19], [0xC3; 19]);
                (inside[offset], outside[offset]) = (byte, byte);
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
