//! The parts in which a row of an LR or GLR table is given.

use ambigram_model::sets::BitSet;

/// A cell that is not an error.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Entry {
    pub column: u32,
    pub cell: u32,
}

/// A cell that a row has for each of a set of tokens.
#[derive(Clone, Copy)]
pub(super) struct Spread<'a> {
    pub cell: u32,
    pub tokens: &'a BitSet,
}
