//! Cutting off a state of the search that can only give the texts of an earlier one.
//!
//! "Sheep" is singular or plural, so a text with n such words has 2ⁿ derivations. When only words
//! are left to choose, a state is known by its text so far and by the goals that are still open.

use super::search::Search;
use crate::unify::cell::Cell;
use crate::unify::copy::Copy;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use ambigram_format::index::Column;
use ambigram_runtime::generate::Piece;

/// The states that have been met since the last new text.
pub(super) type States = BTreeSet<Vec<u32>>;

/// Marks in a state, beside the tokens.
const GLUE: u32 = u32::MAX;
const HOLE: u32 = u32::MAX - 1;
const END: u32 = u32::MAX - 2;

impl Search<'_> {
    /// The state with these `goals` open, each a column with its term and its node.
    pub(super) fn state(&mut self, goals: &[(Column, Cell, Cell)]) -> Vec<u32> {
        let mut state: Vec<_> = goals.iter().map(|goal| goal.0.0).chain([END]).collect();
        let mut copy = Copy::default();
        copy.cells.extend(goals.iter().flat_map(|goal| [goal.1, goal.2]));
        let note = |piece, node: Cell| {
            match (piece, self.node(node)) {
                (Piece::Glue, _) => state.push(GLUE),
                (Piece::Mark(mark), _) => state.push(END - 1 - mark.code()),
                (Piece::Word(token), node) => {
                    let text = node.and_then(|node| self.text(node)).unwrap_or_default();
                    state.extend([token, text.len() as u32]);
                    state.extend(text.chars().map(u32::from));
                }
                _ => {
                    state.push(HOLE);
                    copy.cells.push(node);
                }
            }
            true
        };
        self.each_leaf(note);
        let mark = self.store.mark();
        self.store.copy(&mut copy, false, usize::MAX);
        self.store.undo(mark);
        state.push(END);
        state.extend(copy.cells.iter().map(|cell| cell.0));
        self.store.work += state.len() / 4;
        state
    }
}
