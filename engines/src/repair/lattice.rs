//! Every way to make a number of edits in an input, as a lattice for the chart.
//!
//! A vertex is a count of the words passed and a count of the edits made. The lattice is never
//! built: its arcs are worked out for each vertex as the chart reaches it.

use super::arcs::{Action, EditArc};
use super::bounds::Bounds;
use crate::repair_chart::Setup;
use crate::repair_chart::lookahead::{Context, Lookaheads};
use crate::repair_chart::words::Candidates;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_runtime::lexer::Lexeme;

/// An input that is to be repaired.
pub(super) struct EditLattice<'a> {
    pub setup: &'a Setup<'a>,
    pub input: &'a str,
    /// The last is the end of the input.
    pub words: Vec<Lexeme>,
    candidates: Candidates,
    /// What each word allows if it is not edited.
    pub lookaheads: Lookaheads,
    bounds: Bounds,
}

impl<'a> EditLattice<'a> {
    #[inline]
    pub fn new(
        setup: &'a Setup<'a>,
        input: &'a str,
        words: Vec<Lexeme>,
        candidates: Candidates,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let lookaheads =
            Lookaheads::of_words(&setup.index, &words, &candidates, Context::Sentence, budget)?;
        let bounds = Bounds::new(&setup.index, &words, &candidates, &lookaheads);
        Ok(Self { setup, input, words, candidates, lookaheads, bounds })
    }

    /// The text of the word at `position`.
    #[inline]
    pub fn text(&self, position: usize) -> &'a str {
        &self.input[self.words[position].span()]
    }

    /// The tokens that the word at `position` can be.
    #[inline]
    pub fn tokens(&self, position: usize) -> &[u32] {
        self.candidates.of(&self.words, position)
    }

    /// A lower bound on the edits that the words from `position` on need.
    #[inline]
    pub fn least_edits(&self, position: usize) -> usize {
        self.bounds.least[position]
    }

    /// Whether the word at `position` can be kept, with so many edits to `spare`.
    #[inline]
    pub fn may_keep(&self, position: usize, spare: usize) -> bool {
        self.bounds.if_kept[position] <= spare
    }

    /// The arcs to the vertex before `position` at which `made` of all the `edits` are made.
    #[inline]
    pub fn arcs_to(
        &self,
        position: usize,
        made: usize,
        edits: usize,
    ) -> impl Iterator<Item = EditArc> {
        // The arcs that act on the word just passed, after fewer than `limit` deletions.
        let over_last_word = |action, limit: usize| {
            let deletions = 0..limit.min(position);
            deletions.map(move |deleted| EditArc { deleted, position: position - 1, action })
        };
        let may_keep = position > 0 && self.may_keep(position - 1, edits - made);
        let kept = over_last_word(Action::Keep, if may_keep { made + 1 } else { 0 });
        let replaced = over_last_word(Action::Replace, made);
        let inserted =
            (made > 0).then_some(EditArc { deleted: 0, position, action: Action::Insert });
        kept.chain(replaced).chain(inserted)
    }
}
