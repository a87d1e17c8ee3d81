//! How words may be arranged: free daughters, and words that touch.

use super::{Layout, Rule, RuleId};
use ambigram_format::script::Mark;
use std::ops::Range;

/// Which words of an unspaced grammar may stand next to which. Class 0 is the edge of the text.
#[derive(Clone, Debug, Default)]
pub struct Adjacency {
    /// The class of each token.
    pub classes: Vec<u32>,
    /// For each class, whether the next word may start with no boundary.
    pub is_open: Vec<bool>,
    /// A row for each class, of whether each may come next.
    pub pairs: Vec<bool>,
}

/// Some daughters of a rule that come in any permitted order.
pub struct FreeRow {
    /// Its index among the grammar's orders.
    pub order: usize,
    /// Their positions in the rule.
    pub daughters: Range<usize>,
    /// Its part of the rule's layout, from the mark that opens it to the one that ends it.
    pub marks: Range<usize>,
}

/// What a rule does towards the meaning of some free daughters, once they are lowered. They are taken
/// as the text has them, and then given to their rule as it was written.
#[derive(Clone, Debug)]
pub enum Gathering {
    /// Its last daughter is the one with this index in the row.
    Take {
        /// The index.
        slot: usize,
        /// Whether none came before it.
        is_first: bool,
    },
    /// It ends the row, which is empty if it has no daughter. These are the row's meanings.
    Finish(std::sync::Arc<[Slot]>),
    /// It is empty, and means the next of those.
    Give,
}

/// A free daughter that has a meaning.
#[derive(Clone, Debug)]
pub struct Slot {
    /// Its index in the row.
    pub index: usize,
    /// A rule that takes it, unless it derives nothing.
    pub taken: Option<RuleId>,
    /// The rule that gives its meaning if it is left out.
    pub absent: Option<RuleId>,
    /// Whether it is a scattered list, which is taken once for each item.
    pub is_scattered: bool,
}

impl Layout {
    /// Whether it sets off free daughters, and so matters to the parser too.
    pub fn is_order(self) -> bool {
        matches!(self, Self::Mark(mark) if mark.is_order())
    }
}

impl Rule {
    /// Its rows of free daughters, from the left.
    pub fn free_rows(&self) -> Vec<FreeRow> {
        let mut rows = Vec::new();
        for (index, &(boundary, mark)) in self.layout.iter().enumerate() {
            match (mark, rows.last_mut()) {
                (Layout::Mark(Mark::Free(order)), _) => rows.push(FreeRow {
                    order: order as usize,
                    daughters: boundary..boundary,
                    marks: index..index,
                }),
                (Layout::Mark(Mark::EndFree), Some(FreeRow { daughters, marks, .. })) => {
                    daughters.end = boundary;
                    marks.end = index + 1;
                }
                _ => {}
            }
        }
        rows
    }

    /// The positions of each row of free daughters, from the left.
    pub fn free_daughters(&self) -> impl DoubleEndedIterator<Item = Range<usize>> {
        self.free_rows().into_iter().map(|row| row.daughters)
    }

    /// Whether the daughter at `position` is free.
    pub fn is_free(&self, position: usize) -> bool {
        !self.layout.is_empty()
            && self.free_rows().iter().any(|row| row.daughters.contains(&position))
    }
}

impl FreeRow {
    /// The marks of each daughter, with 0 for those before it and 1 for those after.
    pub fn marks_by_daughter(&self, rule: &Rule) -> Vec<Vec<(usize, Layout)>> {
        let inside = &rule.layout[self.marks.start + 1..self.marks.end - 1];
        let mut by_daughter = Vec::new();
        let mut own = Vec::new();
        for &(boundary, mark) in inside {
            // A mark of order parts the marks of one daughter from those of the next.
            if mark.is_order() {
                by_daughter.push(std::mem::take(&mut own));
            } else {
                let position = self.daughters.start + by_daughter.len();
                own.push((boundary - position, mark));
            }
        }
        by_daughter.push(own);
        by_daughter.truncate(self.daughters.len());
        by_daughter
    }
}
