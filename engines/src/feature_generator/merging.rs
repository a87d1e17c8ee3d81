//! Cutting off a state of the search that can only give the texts of an earlier one.
//!
//! "Sheep" is singular or plural, so a text with n such words has 2ⁿ derivations. When only words
//! are left to choose, a state is known by its text so far and by the goals that are still open.

use super::agenda::{Task, TaskLink};
use super::goal::Goal;
use super::search::Search;
use crate::unify::cell::Cell;
use crate::unify::copy::TermCopy;
use alloc::vec::Vec;
use ambigram_format::table::NONE;
use ambigram_runtime::generate::Piece;

// The numbers in a state that are no tokens. Those of layout marks count down from `FIRST_MARK`.
const GLUE: u32 = u32::MAX;
const HOLE: u32 = u32::MAX - 1;
const END: u32 = u32::MAX - 2;
const FIRST_MARK: u32 = u32::MAX - 3;

/// So many numbers of a state count as one unit of work.
const NUMBERS_PER_WORK: usize = 4;

impl Search<'_> {
    /// Whether only words are left to choose, from `task` on, and the search has been there before.
    #[cold]
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn is_known_state(&mut self, task: Task) -> bool {
        let stacks = self.agenda.stacks;
        if stacks.now != NONE || stacks.soon != NONE {
            return false;
        }
        let mut goals = Vec::new();
        let mut next = Some(TaskLink { task, rest: stacks.last });
        while let Some(link) = next {
            let Task::Solve(goal) = link.task else { return false };
            goals.push(self.goals[goal as usize]);
            next = self.agenda.top(link.rest);
        }
        let state = self.state(&goals);
        self.states.as_mut().is_some_and(|states| !states.insert(&state))
    }

    /// The state with these `goals` open: their targets, then the text with its holes, and then a
    /// canonical copy of the goals' terms and of which goal fills which hole.
    #[cfg_attr(not(debug_assertions), inline)]
    fn state(&mut self, goals: &[Goal]) -> Vec<u32> {
        let mut state = Vec::new();
        let mut copy = TermCopy::default();
        for goal in goals {
            state.push(goal.target.code());
            copy.cells.extend([goal.term, goal.node]);
        }
        state.push(END);
        self.each_leaf(|piece, node: Cell| {
            match piece {
                Piece::Glue => state.push(GLUE),
                Piece::Mark(mark) => state.push(FIRST_MARK - mark.code()),
                Piece::Word(token) => {
                    let text = self.node(node).and_then(|node| self.text(node)).unwrap_or_default();
                    state.push(token);
                    state.push(text.len() as u32);
                    for character in text.chars() {
                        state.push(character.into());
                    }
                }
                _ => {
                    state.push(HOLE);
                    copy.cells.push(node);
                }
            }
            true
        });
        state.push(END);
        let mark = self.store.mark();
        self.store.copy(&mut copy);
        self.store.undo(mark);
        for cell in &copy.cells {
            state.push(cell.0);
        }
        self.store.work += state.len() / NUMBERS_PER_WORK;
        state
    }
}
