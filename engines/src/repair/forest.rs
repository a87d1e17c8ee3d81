//! The packed forest of repairs, whose leaves are arcs of the lattice instead of words.

use super::arcs::{Choice, EditArc};
use crate::packed::{Entry, NodeId};
use alloc::vec::Vec;
use ambigram_format::table::NONE;

/// What stands in the place of a word in a [`RepairForest`].
#[derive(Clone, Copy)]
pub(super) struct Leaf {
    /// Its index in [`Leaves::choices`]. All the guesses on an arc share one choice.
    pub choice: u32,
    /// The index of its guess, or `NONE` if its token is known.
    pub guess: u32,
}

/// The leaves of a [`RepairForest`], by their positions as words, and the arcs that they are on.
#[derive(Default)]
pub(super) struct Leaves {
    pub all: Vec<Leaf>,
    pub choices: Vec<Choice>,
}

impl Leaves {
    #[inline]
    pub fn add_choice(&mut self, arc: EditArc, token: u32) -> u32 {
        self.choices.push(Choice { arc, token });
        self.choices.len() as u32 - 1
    }

    #[inline(always)]
    pub fn add(&mut self, choice: u32, guess: u32) -> NodeId {
        self.all.push(Leaf { choice, guess });
        NodeId::of_word(self.all.len() - 1)
    }

    /// Adds a leaf for an arc that brings in `token`, or keeps its word if that is `NONE`.
    #[inline]
    pub fn add_word(&mut self, arc: EditArc, token: u32) -> NodeId {
        let choice = self.add_choice(arc, token);
        self.add(choice, NONE)
    }
}

/// The packed forest of all the sentences that a pass has found.
pub(super) struct RepairForest {
    pub entries: Vec<Entry>,
    pub leaves: Leaves,
    /// Each of its readings is a sentence and then a leaf for the end of the input.
    pub root: NodeId,
}

impl RepairForest {
    /// How many slots a table needs to have one for each node and leaf.
    #[inline]
    pub fn slot_count(&self) -> usize {
        self.entries.len() + self.leaves.all.len()
    }

    /// The slot of a node or leaf, which is not `NONE`.
    #[inline(always)]
    pub fn slot(&self, node: NodeId) -> usize {
        match node.word() {
            Some(leaf) => self.entries.len() + leaf as usize,
            None => node.0 as usize,
        }
    }
}
