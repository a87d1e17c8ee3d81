//! The categories that may start at each position: the chart's top-down filter.

use crate::net::BIT_WORDS_PER_STEP;
use alloc::vec::Vec;
use ambigram_format::index::CategoryId;
use ambigram_format::table::U32s;

/// The most words that are reserved ahead, so that a long input which fails early costs little.
const MOST_RESERVED: usize = 1 << 22;

/// A set of categories in a table, as pairs of the index of a word of 32 bits and that word. Words
/// that are 0 are left out.
#[derive(Clone, Copy)]
pub(super) struct CategorySet<'t>(pub U32s<'t>);

/// A bit set of categories for each position so far.
pub(super) struct Predictions {
    bits: Vec<u32>,
    /// How many words each position takes.
    width: usize,
}

impl Predictions {
    #[inline(always)]
    pub fn new(categories: usize, positions: usize) -> Self {
        let width = categories.div_ceil(32);
        Self { bits: Vec::with_capacity((width * positions).min(MOST_RESERVED)), width }
    }

    /// Makes `position` the last one. A new position starts with no predictions.
    #[inline(always)]
    pub fn open(&mut self, position: usize) {
        self.bits.resize((position + 1) * self.width, 0);
    }

    /// The work that is charged for opening a position.
    #[inline(always)]
    pub fn steps_per_position(&self) -> usize {
        self.width / BIT_WORDS_PER_STEP
    }

    #[inline(always)]
    pub fn has(&self, category: CategoryId, position: u32) -> bool {
        let word = self.bits[position as usize * self.width + category.index() / 32];
        word >> (category.0 % 32) & 1 != 0
    }

    #[inline(always)]
    pub fn has_any(&self, set: CategorySet<'_>, position: u32) -> bool {
        let predicted = &self.bits[position as usize * self.width..];
        set.0.pairs().any(|(index, bits)| predicted[index as usize] & bits != 0)
    }

    #[inline(always)]
    pub fn add_all(&mut self, set: CategorySet<'_>, position: u32) {
        let predicted = &mut self.bits[position as usize * self.width..];
        for (index, bits) in set.0.pairs() {
            predicted[index as usize] |= bits;
        }
    }
}
