//! Unifying a template with a phrase as far as they go together, and noting where they do not.

use crate::unify::cell::Cell;
use crate::unify::store::Store;
use alloc::vec::Vec;
use ambigram_format::features::Kind;
use ambigram_format::order::PAST;

/// What a clash costs at least: one between two constants that two daughters gave. It costs one
/// more if the rule itself gave one, and one more if either is a structure.
pub(super) const LEAST_COST: u32 = 4;

/// A unification gives up after so many pairs, since shared parts can make a small term a huge
/// tree.
const MOST_PAIRS: usize = 1 << 16;

/// Two terms that stand at the same place in the template and in the phrase.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub wanted: Cell,
    pub found: Cell,
    pub within: Option<Within>,
}

/// Where a pair stands in the pair of structures that holds it.
#[derive(Clone, Copy)]
pub(super) struct Within {
    /// The index of that pair.
    holder: usize,
    pub symbol: usize,
    pub slot: usize,
}

impl Pair {
    /// Whether it is in a slot that records which daughters of a free order have come. That one of
    /// them is missing or repeated is no clash of features.
    #[inline]
    fn tracks_order(self, store: &Store<'_>) -> bool {
        self.within.is_some_and(|Within { symbol, slot, .. }| {
            store.is_kind(symbol, Kind::Record) && store.label(symbol, slot).starts_with(PAST)
        })
    }

    /// Whether the wanted value came from an earlier daughter. Those lie below `template_start` on
    /// the heap, where the template was built.
    #[inline]
    fn is_inherited(self, store: &Store<'_>, template_start: usize) -> bool {
        let address = self.wanted.number();
        let held = store.heap[address];
        address < template_start || (held.is_reference() && held.number() < template_start)
    }
}

/// The outcome of the last unification.
#[derive(Default)]
pub(super) struct Forgiver {
    /// All the pairs, breadth first.
    pairs: Vec<Pair>,
    /// The indices of the pairs that clash.
    pub clashes: Vec<usize>,
}

impl Forgiver {
    /// Unifies the template that starts at `template` with `phrase`, and gives the cost of the
    /// clashes unless it is more than `most`. The caller must undo the bindings if it is.
    #[inline]
    pub fn unify(
        &mut self,
        store: &mut Store<'_>,
        template: u32,
        phrase: Cell,
        most: u32,
    ) -> Option<u32> {
        self.pairs.clear();
        self.clashes.clear();
        let template_start = store.heap.len();
        self.pairs.push(Pair { wanted: store.build(template)?, found: phrase, within: None });
        let mut cost = 0;
        let mut next = 0;
        while let Some(&pair) = self.pairs.get(next) {
            let wanted = store.resolve(pair.wanted);
            let found = store.resolve(pair.found);
            let header = |term: Cell| term.is_structure().then(|| store.heap[term.number()]);
            match (header(wanted), header(found)) {
                _ if wanted == found => {}
                (Some(own), Some(other)) if own == other && own != Cell::HIDDEN => {
                    let symbol = own.number();
                    for slot in 0..store.arity(symbol) {
                        let within = Some(Within { holder: next, symbol, slot });
                        self.pairs.push(Pair {
                            wanted: wanted.part(slot),
                            found: found.part(slot),
                            within,
                        });
                    }
                }
                _ if store.unify(wanted, found) => {}
                _ if pair.tracks_order(store) => return None,
                _ => {
                    let is_from_rule = !pair.is_inherited(store, template_start);
                    let has_structure = wanted.is_structure() || found.is_structure();
                    cost += LEAST_COST + u32::from(is_from_rule) + u32::from(has_structure);
                    self.clashes.push(next);
                }
            }
            next += 1;
            store.work += 1;
            if cost > most || store.met_hidden || next > MOST_PAIRS {
                return None;
            }
        }
        Some(cost)
    }

    /// A pair, and then each that it is within.
    #[inline]
    pub fn outwards(&self, pair: usize) -> impl Iterator<Item = Pair> {
        core::iter::successors(Some(self.pairs[pair]), |pair| Some(self.pairs[pair.within?.holder]))
    }

    /// The slots that lead to a pair, the innermost first.
    #[inline]
    pub fn path(&self, mut pair: usize) -> Vec<usize> {
        let mut slots = Vec::new();
        while let Some(within) = self.pairs[pair].within {
            slots.push(within.slot);
            pair = within.holder;
        }
        slots
    }
}
