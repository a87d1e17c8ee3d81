//! The single edits that rank first in a grammar without weights: respellings, and then insertions
//! and deletions that come late.
//!
//! No edit past the word at which the parser stopped can help, so the late ones are those just before
//! it. A pass that tries only these guesses at a few places and not at all of them. If it finds a
//! repair that is better than any other edit could be, the full pass is not needed for it.

use super::lattice::{Action, Arc, Lattice};
use super::speller::{Distances, Speller};
use crate::repair_chart::groups::Groups;
use crate::repair_chart::outlook::{Outlook, Outlooks};
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};

/// Over how many words before that one an insertion is tried.
const REACH: usize = 1;

pub(super) struct Likely {
    /// No insertion or deletion ends before this word.
    pub from: usize,
    /// For each word, the tokens that it may be a slip for.
    respellings: Groups<u32>,
    /// The positions before `from` that have any, and for each what it or one of those allows.
    doubtful: Vec<usize>,
    outlooks: Outlooks,
}

impl Likely {
    /// The parser stopped at the word at `stop`.
    pub fn new(
        lattice: &Lattice<'_>,
        speller: &Speller<'_>,
        stop: usize,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let (from, count) = (stop.saturating_sub(REACH), lattice.words.len());
        let (mut respellings, mut doubtful, mut sets) = (Vec::new(), Vec::new(), Vec::new());
        for position in (0..count - 1).take(stop + 1).filter(|&at| lattice.is_sound_after(at)) {
            budget.charge(16 + speller.spellings.tokens.len() / 16)?;
            let near = Distances::new(speller, lattice.text(position)).respellings();
            respellings.extend(near.iter().map(|&token| (position as u32, token)));
            if position + 1 < from && !near.is_empty() {
                let all = near.into_iter().chain([lattice.words[position].token]);
                sets.extend(all.map(|token| (doubtful.len(), token)));
                doubtful.push(position);
            }
        }
        let outlooks = Outlooks::of_sets(&speller.setup.index, &sets, true, budget)?;
        Ok(Self { from, respellings: Groups::new(count, &respellings), doubtful, outlooks })
    }

    /// What can follow the place before `position`, if that is too early for all but a respelling.
    pub fn outlook<'a>(&'a self, position: usize, unedited: Outlook<'a>) -> Option<Outlook<'a>> {
        let number = self.doubtful.binary_search(&position);
        (position + 1 < self.from)
            .then(|| number.map_or(unedited, |number| self.outlooks.before(number)))
    }

    /// Whether `arc` is tried. A replacement brings in only [`respellings`](Self::respellings).
    pub fn allows(&self, arc: Arc) -> bool {
        match arc.action {
            Action::Keep if arc.deleted == 0 => true,
            Action::Replace => !self.respellings(arc.position).is_empty(),
            Action::Keep | Action::Insert => arc.position >= self.from,
        }
    }

    pub fn respellings(&self, position: usize) -> &[u32] {
        self.respellings.at(position as u32)
    }
}
