//! Short words as numbers, by which an emitted scanner finds its keywords in a perfect hash table.
//!
//! The compiler lays that table out, so it shares these functions with the scanner.

/// The eight bytes from `at` as a number whose lowest byte is the first, if there are so many.
#[inline(always)]
pub fn word_at(text: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*text.get(at..at.wrapping_add(8))?.first_chunk()?))
}

/// A token of one to eight bytes as a number. It is filled up with bytes that no UTF-8 has.
#[inline(always)]
pub fn key(text: &[u8], start: usize, end: usize) -> u64 {
    let bytes = word_at(text, start).unwrap_or_else(|| {
        text[start..end].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
    });
    // It takes two shifts, because a token of eight bytes would need one by all 64 bits.
    let filling = u64::MAX << 8 << (8 * (end - start - 1));
    bytes | filling
}

/// The slot of a [`key`] in a table of `1 << bits`.
#[inline(always)]
pub fn slot(key: u64, factor: u64, bits: u32) -> usize {
    (key.wrapping_mul(factor) >> (64 - bits)) as usize
}
