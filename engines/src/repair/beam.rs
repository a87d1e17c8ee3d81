//! Choosing the few edits that are worth a parse, in a long input with unbalanced brackets.
//!
//! A missing bracket has no place of its own, so the chart would try every edit everywhere, and each
//! could start a phrase that runs to the end. Instead, a finite [`automaton`](super::automaton) gives
//! each edit a lower bound on the cost of any repair that has it. The chart then tries only the
//! *beam* of the edits with the lowest bounds, which is widened while more repairs are wanted.
//!
//! Nothing is lost by this: a repair that costs less than every bound outside the beam is in its
//! right place in the order, and no other is given until the beam is wider.

use super::arcs::{Action, EditArc};
use super::automaton::{ANY_WORD, EditNumbers, Target, Trellis};
use super::brackets::Brackets;
use super::cost::Cost;
use super::cost_model::CostModel;
use super::lattice::EditLattice;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};

/// A shorter input is repaired sooner without a beam.
pub(super) const FEWEST_WORDS: usize = 32;

/// About how many edits the first beam has, and how many times as many each next one.
const FIRST_WIDTH: usize = 12;
const WIDENING: usize = 6;

/// An edit that can be in a repair, and the least that such a repair can cost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct BoundedEdit {
    bound: Cost,
    edit: usize,
}

/// The edits that the chart tries, for repairs with one number of edits.
pub(super) struct Beam {
    numbers: EditNumbers,
    /// The lowest bound comes first. The first `width` of them are in the beam.
    candidates: Vec<BoundedEdit>,
    width: usize,
    /// For each edit, whether it is in the beam.
    is_tried: Vec<bool>,
}

impl Beam {
    /// A beam that has no edits until it is widened, or `None` if there can be no repair.
    #[inline]
    pub fn new(
        lattice: &EditLattice<'_>,
        brackets: &Brackets,
        target: Target,
        model: &CostModel<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Spent> {
        let numbers = EditNumbers::new(brackets);
        let trellis = Trellis::new(lattice, brackets, &numbers, target, budget)?;
        if !trellis.has_path() {
            return Ok(None);
        }
        // The least cost of each edit, in the order of their numbers.
        let edit_count = lattice.words.len() * numbers.per_position();
        let mut prices = Vec::with_capacity(edit_count);
        for position in 0..lattice.words.len() {
            prices.push(model.least_deletion(position));
            for _ in &numbers.words {
                prices.push(model.least_insertion(position));
            }
            model.push_least_replacements(position, &brackets.tokens, &mut prices, budget)?;
        }
        let mut candidates = Vec::new();
        for (edit, &bound) in trellis.bounds(&prices).iter().enumerate() {
            if let Some(bound) = bound {
                candidates.push(BoundedEdit { bound, edit });
            }
        }
        if candidates.is_empty() {
            return Ok(None);
        }
        candidates.sort_unstable();
        Ok(Some(Self { numbers, candidates, width: 0, is_tried: vec![false; edit_count] }))
    }

    /// Widens the beam, and gives the least cost of a repair that is still outside, if any can be.
    #[inline]
    pub fn widen(&mut self) -> Option<Cost> {
        let wanted = (self.width * WIDENING).max(FIRST_WIDTH);
        // A repair cannot be told to be better than one with the same bound, so ties go together.
        self.width = match self.candidates.get(wanted) {
            Some(last) => self.candidates.partition_point(|own| own.bound <= last.bound),
            None => self.candidates.len(),
        };
        for candidate in &self.candidates[..self.width] {
            self.is_tried[candidate.edit] = true;
        }
        self.candidates.get(self.width).map(|outside| outside.bound)
    }

    /// For each word that the action of `arc` can bring in, whether that is tried.
    #[inline]
    fn tried_words(&self, arc: EditArc) -> &[bool] {
        let first = self.numbers.first(arc.action, arc.position);
        &self.is_tried[first..first + self.numbers.words.len()]
    }

    /// Whether any edit is tried at the word at `position`.
    #[inline]
    pub fn has_edit_at(&self, position: usize) -> bool {
        let edits = self.numbers.deletion(position)..self.numbers.deletion(position + 1);
        self.is_tried[edits].contains(&true)
    }

    /// Whether all the edits of `arc` are tried, with some word if it brings one in.
    #[inline]
    pub fn allows(&self, arc: EditArc) -> bool {
        let mut deleted = arc.start()..arc.position;
        deleted.all(|position| self.is_tried[self.numbers.deletion(position)])
            && (arc.action == Action::Keep || self.tried_words(arc).contains(&true))
    }

    /// The tokens that `arc` may bring in, unless it may bring in any.
    #[inline]
    pub fn tokens(&self, arc: EditArc) -> Option<Vec<u32>> {
        let mut tokens = Vec::new();
        for (&token, &is_tried) in self.numbers.words.iter().zip(self.tried_words(arc)) {
            if is_tried {
                if token == ANY_WORD {
                    return None;
                }
                tokens.push(token);
            }
        }
        Some(tokens)
    }
}
