//! Merging the readings of a forest that mean the same, so that ambiguity which does not reach the
//! meaning costs nothing.
//!
//! A [`Judge`] gives each reading a *summary* of its meaning, from those of its children. A node's
//! summary is the join of its readings'. A summary is *exact* if all the trees under it surely mean
//! the same. The merged forest keeps one tree of a node whose summary is exact, one of the readings
//! that share an exact summary, and one tree of a child whose meaning is dropped.
//!
//! The merged forest has every meaning of the whole, and starts with the same tree. It may still
//! repeat a meaning. Without cycles, each reading is judged once.

use super::count::Counts;
use super::{Derivation, Forest};
use crate::packed::{Entry, NodeId};
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use ambigram_format::table::NONE;

/// What a judge knows of the meanings of some trees, by a number of the judge's own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Summary(pub u32);

/// What a judge says of one reading.
#[derive(Clone, Copy)]
pub(crate) struct Verdict {
    pub summary: Summary,
    /// For the left and the right child, whether the choice of its tree may change the meaning.
    pub heeds: [bool; 2],
}

/// Sums up the meanings of readings without building them.
pub(crate) trait Judge {
    /// Judges a reading of `node`, given the summaries of those of its `children` that are nodes.
    /// It gives `None` to give up on the whole forest.
    fn judge(
        &mut self,
        node: usize,
        reading: &Entry,
        children: [Option<Summary>; 2],
    ) -> Option<Verdict>;

    /// The summary of the trees of two different summaries together. It must be at least as
    /// general as both, so that the rounds over a cycle come to rest.
    fn join(&mut self, first: Summary, second: Summary) -> Summary;

    /// Whether all trees with this summary mean the same.
    fn is_exact(&self, summary: Summary) -> bool;
}

/// Gives equal numbers to equal pairs, and so to equal trees of pairs.
#[derive(Default)]
pub(crate) struct Numbering {
    numbers: Map<(u32, u32), u32>,
    pub pairs: Vec<(u32, u32)>,
}

impl Numbering {
    /// The index of a pair in `pairs`, to which it is added if it is new.
    pub fn number(&mut self, first: u32, second: u32) -> u32 {
        let fresh = self.pairs.len() as u32;
        self.numbers.add((first, second), fresh).unwrap_or_else(|| {
            self.pairs.push((first, second));
            fresh
        })
    }
}

/// Some of the trees of a forest, among which are all of its meanings.
pub(crate) struct Merged {
    /// The forest's own entries, each now the only reading of its node. After them come copies of
    /// the nodes that keep several trees.
    pub(super) entries: Vec<Entry>,
    pub(super) root: NodeId,
    pub(super) counts: Counts,
}

/// How often the nodes are judged again to settle the cycles, before merging is given up.
const MOST_ROUNDS: usize = 32;

/// The indices of the entries of a node.
fn reading_indices(entries: &[Entry], node: usize) -> impl Iterator<Item = usize> {
    core::iter::successors(Some(node), |&index| entries[index].next.index())
}

/// The summary of each node and the verdict on each entry, both by the entry's index.
struct Findings {
    summaries: Vec<Option<Summary>>,
    verdicts: Vec<Option<Verdict>>,
}

impl Findings {
    /// Judges the nodes, which come children first. A reading on a cycle waits for the next round,
    /// and rounds go on until no summary changes.
    fn new(entries: &[Entry], order: &[usize], judge: &mut impl Judge) -> Option<Self> {
        let mut summaries = alloc::vec![None; entries.len()];
        let mut verdicts = alloc::vec![None; entries.len()];
        let mut has_cycle = false;
        for _ in 0..MOST_ROUNDS {
            let mut has_changed = false;
            for &node in order {
                let mut joined = summaries[node];
                for index in reading_indices(entries, node) {
                    let reading = &entries[index];
                    let children = [reading.left.index(), reading.right.index()];
                    if children.iter().flatten().any(|&child| summaries[child].is_none()) {
                        has_cycle = true;
                        continue;
                    }
                    let verdict =
                        judge.judge(node, reading, children.map(|child| summaries[child?]))?;
                    verdicts[index] = Some(verdict);
                    joined = Some(match joined {
                        Some(known) if known != verdict.summary => {
                            judge.join(known, verdict.summary)
                        }
                        _ => verdict.summary,
                    });
                }
                has_changed |= core::mem::replace(&mut summaries[node], joined) != joined;
            }
            if !has_cycle || !has_changed {
                return Some(Self { summaries, verdicts });
            }
        }
        None
    }
}

impl Forest<'_, '_> {
    /// The forest without the trees that `judge` finds to repeat a meaning, unless it gives up.
    /// `order` has all the nodes, children first.
    pub(crate) fn merge(&self, order: &[usize], judge: &mut impl Judge) -> Option<Merged> {
        let original = &self.nodes.entries;
        let Findings { summaries, verdicts } = Findings::new(original, order, judge)?;
        // A node is open if its trees may differ in meaning. The first entry of a node has the node's
        // own index and leads to no cycle, so an entry cut off from its `next` stands for one tree.
        let is_open = |node: &usize| !summaries[*node].is_some_and(|own| judge.is_exact(own));
        let alone = |entry: &Entry| Entry { next: NodeId::NONE, ..*entry };

        let mut entries: Vec<_> = original.iter().map(alone).collect();
        let mut copies = alloc::vec![NONE; original.len()];
        for node in order.iter().copied().filter(is_open) {
            copies[node] = entries.len() as u32;
            // This keeps the place of its first reading, which is written below.
            entries.push(entries[node]);
        }
        let copy_of = |node: NodeId| {
            node.index().map(|node| copies[node]).filter(|&copy| copy != NONE).map_or(node, NodeId)
        };

        let mut seen = Map::default();
        for node in order.iter().copied().filter(is_open) {
            seen.clear();
            let mut last = copies[node] as usize;
            for index in reading_indices(original, node) {
                let Verdict { summary, heeds } = verdicts[index]?;
                if judge.is_exact(summary) && seen.add(summary.0, ()).is_some() {
                    continue;
                }
                let mut reading = alone(&original[index]);
                for side in (0..2).filter(|&side| heeds[side]) {
                    *reading.child(side) = copy_of(*reading.child(side));
                }
                if index == node {
                    entries[last] = reading;
                } else {
                    entries[last].next = NodeId(entries.len() as u32);
                    last = entries.len();
                    entries.push(reading);
                }
            }
        }
        Some(Merged::new(entries, copy_of(self.root)))
    }

    /// The trees of `merged`, or all trees if there is no merged forest.
    pub(crate) fn derivations_in<'f>(
        &'f self,
        merged: Option<&'f Merged>,
    ) -> impl Iterator<Item = Derivation<'f>> {
        (0..).map_while(move |index| match merged {
            None => self.derivation(index),
            Some(merged) => (index < merged.counts.of(merged.root))
                .then(|| Derivation::of_merged(self, merged, merged.root, index)),
        })
    }
}

impl Merged {
    fn new(entries: Vec<Entry>, root: NodeId) -> Self {
        let counts = Counts::new(&entries, &super::postorder(&entries, root.index(), usize::MAX));
        Self { entries, root, counts }
    }

    /// Leaves `node` only its first tree. The counts of the nodes above it are then out of date.
    pub(super) fn keep_first_tree(&mut self, node: usize) {
        self.entries[node].next = NodeId::NONE;
        self.counts.set_to_one(node);
    }
}
