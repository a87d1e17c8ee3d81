//! The single edits that rank first in a grammar without weights: respellings, and then insertions
//! and deletions that come late.
//!
//! No edit past the word at which the parser stopped can help, so the late ones are those just before
//! it. A pass that tries only these guesses at a few places and not at all of them. If it finds a
//! repair that is better than any other edit could be, the full pass is not needed for it.

use super::arcs::{Action, EditArc};
use super::distances::Distances;
use super::lattice::EditLattice;
use super::speller::Speller;
use crate::repair_chart::groups::Groups;
use crate::repair_chart::lookahead::{Lookahead, Lookaheads, Member};
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};

/// How many words before the parser's stop an insertion or deletion is still tried.
const REACH: usize = 1;

/// The edits for a first pass that makes one edit.
pub(super) struct LikelyEdits {
    /// No insertion or deletion ends before the word at this position.
    pub from: usize,
    /// For each word, the tokens that it may be a misspelling of.
    respellings: Groups<u32>,
    /// The positions that have respellings, and are too early for any other edit.
    early_positions: Vec<usize>,
    /// For each of those, what its word or any of the respellings allows.
    early_lookaheads: Lookaheads,
}

impl LikelyEdits {
    /// The parser stopped at the word at `stop`.
    #[inline]
    pub fn new(
        lattice: &EditLattice<'_>,
        speller: &Speller<'_>,
        stop: usize,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let from = stop.saturating_sub(REACH);
        let word_count = lattice.words.len() - 1;
        let mut respellings = Vec::new();
        let mut early_positions = Vec::new();
        let mut members = Vec::new();
        for position in 0..word_count.min(stop + 1) {
            // The one edit is of no use here if the later words need another.
            if lattice.least_edits(position + 1) > 0 {
                continue;
            }
            budget.charge(16 + speller.spellings.tokens.len() / 16)?;
            let near = Distances::new(speller, lattice.text(position)).respellings();
            for &token in &near {
                respellings.push((position as u32, token));
            }
            if position + 1 < from && !near.is_empty() {
                let set = early_positions.len();
                for &token in &near {
                    members.push(Member { set, token });
                }
                for &token in lattice.tokens(position) {
                    members.push(Member { set, token });
                }
                early_positions.push(position);
            }
        }
        Ok(Self {
            from,
            respellings: Groups::new(lattice.words.len(), &respellings),
            early_positions,
            early_lookaheads: Lookaheads::of_sets(&speller.setup.index, &members, budget)?,
        })
    }

    /// The lookahead before `position`, if that is too early for any edit but a respelling.
    #[inline]
    pub fn lookahead<'a>(
        &'a self,
        position: usize,
        unedited: Lookahead<'a>,
    ) -> Option<Lookahead<'a>> {
        if position + 1 >= self.from {
            return None;
        }
        Some(match self.early_positions.binary_search(&position) {
            Ok(set) => self.early_lookaheads.before(set),
            Err(_) => unedited,
        })
    }

    /// Whether `arc` is tried. A replacement brings in only [`respellings`](Self::respellings).
    #[inline]
    pub fn allows(&self, arc: EditArc) -> bool {
        match arc.action {
            Action::Keep if arc.deleted == 0 => true,
            Action::Replace => !self.respellings(arc.position).is_empty(),
            Action::Keep | Action::Insert => arc.position >= self.from,
        }
    }

    /// The tokens that the word at `position` may be a misspelling of.
    #[inline]
    pub fn respellings(&self, position: usize) -> &[u32] {
        self.respellings.at(position as u32)
    }
}
