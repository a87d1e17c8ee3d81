//! Which pieces of the input an edge has used: a bit set of any length.
//!
//! A piece that is given several times has a small counter in place of its bit, so that its copies
//! are not told apart. Above each counter is a guard bit, which a sum reaches just if it uses the
//! piece too often. So two sets are joined and tested a word at a time.

use alloc::vec::Vec;

/// Where the counter of one piece lies. `mask` has its bits before the shift.
#[derive(Clone, Copy)]
struct Counter {
    word: usize,
    shift: u32,
    mask: u64,
}

/// What is the same for one word of every set.
#[derive(Clone, Copy, Default)]
struct Word {
    /// The word of the set that has the whole bag.
    full: u64,
    /// What fills the counters of `full` with ones.
    bias: u64,
    /// The bit above each counter.
    guards: u64,
}

/// Where the counter of each piece lies.
pub(super) struct Counters {
    counters: Vec<Counter>,
    words: Vec<Word>,
}

impl Counters {
    /// The counters for pieces that are given so many times each.
    #[inline]
    pub fn new(counts: &[u32]) -> Self {
        let mut counters = Vec::new();
        let mut words = alloc::vec![Word::default()];
        let mut shift = 0;
        for &count in counts {
            let width = u32::BITS - count.leading_zeros();
            // A counter and its guard must lie in one word.
            if shift + width >= u64::BITS {
                words.push(Word::default());
                shift = 0;
            }
            let word = words.len() - 1;
            let mask = (1 << width) - 1;
            words[word].full |= u64::from(count) << shift;
            words[word].bias |= (mask - u64::from(count)) << shift;
            words[word].guards |= 1 << (shift + width);
            counters.push(Counter { word, shift, mask });
            shift += width + 1;
        }
        Self { counters, words }
    }

    /// How many words a set has.
    #[inline]
    pub fn width(&self) -> usize {
        self.words.len()
    }

    /// Makes `set` that of these pieces, none of which is listed more often than it is given.
    #[inline]
    pub fn fill(&self, pieces: &[u32], set: &mut [u64]) {
        set.fill(0);
        for &piece in pieces {
            let counter = self.counters[piece as usize];
            set[counter.word] += 1 << counter.shift;
        }
    }

    /// Makes `set` the union of two, and says whether it uses no piece too often.
    #[inline]
    pub fn join(&self, first: &[u64], second: &[u64], set: &mut [u64]) -> bool {
        self.words.iter().zip(first).zip(second).zip(set).all(|(((word, first), second), sum)| {
            *sum = first + second;
            (*sum + word.bias) & word.guards == 0
        })
    }

    /// How many copies of a piece are not in `set`.
    #[inline]
    pub fn lacks(&self, set: &[u64], piece: u32) -> usize {
        let Counter { word, shift, mask } = self.counters[piece as usize];
        ((self.words[word].full - set[word]) >> shift & mask) as usize
    }

    /// The pieces that are not in `set`, once for each copy.
    #[inline]
    pub fn missing(&self, set: &[u64]) -> Vec<u32> {
        let mut pieces = Vec::new();
        for piece in 0..self.counters.len() as u32 {
            for _ in 0..self.lacks(set, piece) {
                pieces.push(piece);
            }
        }
        pieces
    }

    /// How many copies of pieces are in `set`.
    #[inline]
    pub fn size(&self, set: &[u64]) -> u64 {
        self.counters.iter().map(|own| set[own.word] >> own.shift & own.mask).sum()
    }

    #[inline]
    pub fn is_full(&self, set: &[u64]) -> bool {
        self.words.iter().zip(set).all(|(word, &own)| word.full == own)
    }
}
