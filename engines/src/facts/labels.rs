//! What the chart knows of the grammar. An edge is a label and a set of pieces, and many edges
//! have one label, so each pair of labels is combined only once.

use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::hash::Key;
use ambigram_format::index::Column;
use ambigram_format::table::NONE;

/// A place where active and inactive edges meet, as a position is in a parser's chart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Vertex {
    pub column: Column,
    pub slot: u32,
    /// The index in that slot, or `NONE` for the phrases in which it is still a variable.
    pub index: u32,
}

impl Vertex {
    /// Where all the phrases of a column are, and the active edges that want one about no known
    /// index.
    #[inline]
    pub fn whole_column(column: Column) -> Self {
        Self { column, slot: NONE, index: NONE }
    }
}

impl Key for Vertex {
    #[inline(always)]
    fn hash(self) -> u64 {
        (self.column, self.slot, self.index).hash()
    }
}

/// A category or word with its features, or a rule that waits for one.
pub(super) struct Label {
    /// What it is, or what it waits for.
    pub column: Column,
    pub is_active: bool,
    /// An active and an inactive label that can be combined share exactly one.
    pub vertices: Vec<Vertex>,
    /// The indices that a larger phrase can still reach, in order.
    pub indices: Vec<u32>,
}

/// The labels of one chart, by number.
pub(super) trait Labels {
    fn label(&self, label: u32) -> &Label;

    /// What an active label becomes with an inactive one as its next daughter.
    fn advance(&mut self, active: u32, daughter: u32) -> Option<u32>;

    /// Whether an inactive label of the entry's category has the features that the entry asks for.
    fn fits_entry(&mut self, label: u32) -> bool;

    /// The steps taken since the last call.
    fn take_work(&mut self) -> usize;

    /// The rules or categories that were used last.
    fn circling(&self) -> Vec<String>;
}
