//! The few cheapest sets of edits for one node of the forest.

use super::cost::Cost;
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use core::ops::Range;

/// What a candidate's edits are.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// Those of the two candidates with these indices, side by side.
    Pair { left: u32, right: u32 },
    /// Those of the choice with this index, which brings in `token` unless that is `NONE`.
    Leaf { choice: u32, token: u32 },
}

/// A set of edits for a node.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub cost: Cost,
    pub origin: Origin,
}

/// Keeps the cheapest different candidates of those that it is offered.
pub(super) struct Shortlist {
    pub found: Vec<Candidate>,
    /// How many are wanted. Mostly that is 1, and then `found` never holds more than the best.
    pub count: usize,
}

impl Shortlist {
    #[inline(always)]
    pub fn offer(&mut self, cost: Cost, origin: Origin) {
        match &mut self.found[..] {
            [best] if self.count == 1 && cost < best.cost => *best = Candidate { cost, origin },
            [_] if self.count == 1 => {}
            _ => self.found.push(Candidate { cost, origin }),
        }
    }

    /// Offers pairs of a left and a right candidate, for a rule with this `penalty`. Each range of
    /// `all` has its cheapest first.
    #[inline(always)]
    pub fn offer_pairs(
        &mut self,
        penalty: i64,
        all: &[Candidate],
        lefts: Range<u32>,
        rights: Range<u32>,
    ) {
        for (rank, left) in (1..).zip(lefts) {
            let cost = all[left as usize].cost.plus(Cost { penalty, ..Cost::default() });
            // The pair of the i-th and the j-th is no better than i × j pairs, itself included, so
            // it is needed only if that is at most `count`. The test spares the usual case a division.
            let needed = if rank == 1 { self.count } else { self.count / rank };
            for right in rights.clone().take(needed) {
                self.offer(cost.plus(all[right as usize].cost), Origin::Pair { left, right });
            }
        }
    }

    /// Nothing that costs more in spelling can be on the list.
    #[inline(always)]
    pub fn most_spelling(&self) -> usize {
        match self.found.first() {
            Some(best) if self.count == 1 => best.cost.spelling,
            _ => usize::MAX,
        }
    }

    /// Leaves the cheapest `count` different candidates, in order.
    #[inline]
    pub fn finish(&mut self) {
        if self.found.len() > 1 {
            self.found.sort_unstable_by_key(|candidate| candidate.cost);
            let mut seen = Map::default();
            self.found.retain(|candidate| seen.add(candidate.cost.fingerprint, ()).is_none());
            self.found.truncate(self.count);
        }
    }
}
