//! Unifying a template with a phrase as far as they go together, and noting where they do not.

use crate::unify::cell::{Cell, REFERENCE, STRUCTURE};
use crate::unify::store::{HIDDEN, Store};
use alloc::vec::Vec;
use ambigram_format::features::Kind;
use ambigram_format::order::PAST;

/// What a clash costs at least: one between two constants that two daughters gave. It costs one
/// more if the rule itself gave one, and one more if either is a structure.
pub(super) const LEAST_COST: u32 = 4;

/// Two terms that stand at the same place in the template and in the phrase.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub wanted: Cell,
    pub found: Cell,
    /// The pair that they are parts of, its symbol, and their slot in it.
    pub within: Option<(usize, usize, usize)>,
}

/// The outcome of the last unification.
#[derive(Default)]
pub(super) struct Forgiver {
    pairs: Vec<Pair>,
    /// The pairs that clash.
    pub clashes: Vec<usize>,
}

impl Forgiver {
    /// Unifies the template that starts at `template` with `phrase`, and gives the cost of the
    /// clashes unless it is more than `most`. The caller must undo the bindings if it is.
    pub fn unify(
        &mut self,
        store: &mut Store<'_>,
        template: u32,
        phrase: Cell,
        most: u32,
    ) -> Option<u32> {
        self.pairs.clear();
        self.clashes.clear();
        let (own, mut cost, mut next) = (store.heap.len(), 0, 0);
        self.pairs.push(Pair { wanted: store.build(template)?, found: phrase, within: None });
        while let Some(&pair) = self.pairs.get(next) {
            let (wanted, found) = (store.resolve(pair.wanted), store.resolve(pair.found));
            let header = |term: Cell| (term.tag() == STRUCTURE).then(|| store.heap[term.number()]);
            match (header(wanted), header(found)) {
                _ if wanted == found => {}
                (Some(symbol), Some(other)) if symbol == other && symbol != HIDDEN => {
                    self.pairs.extend((0..store.arity(symbol.number())).map(|slot| Pair {
                        wanted: wanted.part(slot),
                        found: found.part(slot),
                        within: Some((next, symbol.number(), slot)),
                    }));
                }
                _ if store.unify(wanted, found) => {}
                // That a free daughter is missing or repeated is no clash of features.
                _ if pair.within.is_some_and(|(_, symbol, slot)| {
                    store.is_kind(symbol, Kind::Record)
                        && store.label(symbol, slot).starts_with(PAST)
                }) =>
                {
                    return None;
                }
                (first, second) => {
                    let (address, held) = (pair.wanted.number(), store.heap[pair.wanted.number()]);
                    let is_inherited =
                        address < own || (held.tag() == REFERENCE && held.number() < own);
                    let is_structure = first.or(second).is_some();
                    cost += LEAST_COST + u32::from(!is_inherited) + u32::from(is_structure);
                    self.clashes.push(next);
                }
            }
            (next, store.work) = (next + 1, store.work + 1);
            // Shared parts can make a small term a huge tree.
            if cost > most || store.met_hidden || next > MOST_PAIRS {
                return None;
            }
        }
        Some(cost)
    }

    /// A pair, and then each that it is within.
    pub fn outwards(&self, pair: usize) -> impl Iterator<Item = Pair> {
        core::iter::successors(Some(self.pairs[pair]), |pair| Some(self.pairs[pair.within?.0]))
    }

    /// The slots that lead to a pair, the innermost first.
    pub fn path(&self, pair: usize) -> Vec<usize> {
        self.outwards(pair).filter_map(|pair| Some(pair.within?.2)).collect()
    }
}

const MOST_PAIRS: usize = 1 << 16;
