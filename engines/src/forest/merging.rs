//! Merging the readings of a forest that mean the same, so that ambiguity which does not reach the
//! meaning costs nothing.
//!
//! A [`Summariser`] gives each reading a *summary* of its meaning, from those of its children. A node's
//! summary is the join of its readings'. A summary is *exact* if all the trees under it surely mean
//! the same. The merged forest keeps one tree of a node whose summary is exact, one of the readings
//! that share an exact summary, and one tree of a child whose meaning is dropped.
//!
//! The merged forest has every meaning of the whole, and starts with the same tree. It may still
//! repeat a meaning. Without cycles, each reading is summarised once.

use super::count::Counts;
use super::{Derivation, Follow, Forest, postorder};
use crate::packed::{Entry, NodeId, reading_indices};
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use ambigram_format::table::NONE;

/// What a summariser knows of the meanings of some trees, by a number of the summariser's own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Summary(pub u32);

/// What a summariser says of one reading.
#[derive(Clone, Copy)]
pub(crate) struct ReadingSummary {
    pub summary: Summary,
    /// For the left and the right child, whether the choice of its tree may change the meaning.
    pub depends_on: [bool; 2],
}

/// Sums up the meanings of readings without building them.
pub(crate) trait Summariser {
    /// Summarises a reading of `node`, given the summaries of those of its `children` that are nodes.
    /// It gives `None` to give up on the whole forest.
    fn summarise(
        &mut self,
        node: usize,
        reading: &Entry,
        children: [Option<Summary>; 2],
    ) -> Option<ReadingSummary>;

    /// The summary of the trees of two different summaries together. It must be at least as
    /// general as both, so that the rounds over a cycle come to rest.
    fn join(&mut self, first: Summary, second: Summary) -> Summary;

    /// Whether all trees with this summary mean the same.
    fn is_exact(&self, summary: Summary) -> bool;
}

/// Gives equal numbers to equal pairs, and so to equal trees of pairs. This is hash-consing.
#[derive(Default)]
pub(crate) struct Numbering {
    numbers: Map<(u32, u32), u32>,
    pub pairs: Vec<(u32, u32)>,
}

impl Numbering {
    /// The index of a pair in `pairs`, to which it is added if it is new.
    pub fn number(&mut self, first: u32, second: u32) -> u32 {
        let fresh = self.pairs.len() as u32;
        if let Some(known) = self.numbers.add((first, second), fresh) {
            return known;
        }
        self.pairs.push((first, second));
        fresh
    }
}

/// Some of the trees of a forest, among which are all of its meanings.
pub(crate) struct Merged {
    /// First come the forest's own entries, each as the only reading of its node, so that an old
    /// node stands for just its first tree. After them come copies of the nodes that keep several.
    pub(super) entries: Vec<Entry>,
    pub(super) root: NodeId,
    pub(super) counts: Counts,
}

/// How often the nodes are summarised again to settle the cycles, before merging is given up.
const MOST_ROUNDS: usize = 32;

/// What a summariser has said of a whole forest. Both lists are indexed like the forest's entries.
struct Summaries {
    /// The summary of each node.
    summaries: Vec<Option<Summary>>,
    /// The verdict on each reading.
    verdicts: Vec<Option<ReadingSummary>>,
}

impl Summaries {
    /// Summarises the nodes in `order`, which has children first, until no summary changes. It is `None`
    /// if the summariser gives up or the cycles do not settle.
    fn new(entries: &[Entry], order: &[usize], summariser: &mut dyn Summariser) -> Option<Self> {
        let mut summaries: Vec<Option<Summary>> = alloc::vec![None; entries.len()];
        let mut verdicts = alloc::vec![None; entries.len()];
        let mut has_cycle = false;
        for _ in 0..MOST_ROUNDS {
            let mut has_changed = false;
            for &node in order {
                let mut joined = summaries[node];
                for index in reading_indices(entries, node) {
                    let reading = &entries[index];
                    let left = reading.left.index().map(|child| summaries[child]);
                    let right = reading.right.index().map(|child| summaries[child]);
                    // A child without a summary is on a cycle, so this waits for the next round.
                    if left == Some(None) || right == Some(None) {
                        has_cycle = true;
                        continue;
                    }
                    let verdict =
                        summariser.summarise(node, reading, [left.flatten(), right.flatten()])?;
                    verdicts[index] = Some(verdict);
                    joined = Some(match joined {
                        Some(known) if known != verdict.summary => {
                            summariser.join(known, verdict.summary)
                        }
                        _ => verdict.summary,
                    });
                }
                has_changed |= summaries[node] != joined;
                summaries[node] = joined;
            }
            if !has_cycle || !has_changed {
                return Some(Self { summaries, verdicts });
            }
        }
        None
    }
}

impl Forest<'_, '_> {
    /// The forest without the trees that `summarise` finds to repeat a meaning, unless it gives up.
    /// `order` has all the nodes, children first.
    pub(crate) fn merge(&self, order: &[usize], summariser: &mut dyn Summariser) -> Option<Merged> {
        let original = &self.nodes.entries;
        let Summaries { summaries, verdicts } = Summaries::new(original, order, summariser)?;

        // The first entry of a node has the node's own index and leads to no cycle. So once each
        // entry is cut off from the next reading, each old node stands for one tree.
        let mut entries: Vec<_> = original.iter().map(|entry| entry.alone()).collect();

        // A node whose trees may differ in meaning gets a copy, which keeps several readings.
        let mut copies = alloc::vec![NONE; original.len()];
        for &node in order {
            if !summaries[node].is_some_and(|summary| summariser.is_exact(summary)) {
                copies[node] = entries.len() as u32;
                // This reserves the place of the copy's first reading, which is written below.
                entries.push(entries[node]);
            }
        }
        let copy_of = |node: NodeId| match node.index() {
            Some(index) if copies[index] != NONE => NodeId(copies[index]),
            _ => node,
        };

        let mut kept_summaries = Map::default();
        for &node in order {
            if copies[node] == NONE {
                continue;
            }
            kept_summaries.clear();
            let mut last = copies[node] as usize;
            for index in reading_indices(original, node) {
                let ReadingSummary { summary, depends_on } = verdicts[index]?;
                if summariser.is_exact(summary) && kept_summaries.add(summary.0, ()).is_some() {
                    continue;
                }
                // A child whose meaning does not matter stays the old node, which has one tree.
                let mut reading = original[index].alone();
                if depends_on[0] {
                    reading.left = copy_of(reading.left);
                }
                if depends_on[1] {
                    reading.right = copy_of(reading.right);
                }
                if index == node {
                    entries[last] = reading;
                } else {
                    entries[last].next = NodeId::of_entry(entries.len());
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
        let order = postorder(&entries, root.index().as_slice(), Follow::AllReadings);
        let counts = Counts::new(&entries, &order);
        Self { entries, root, counts }
    }

    /// Leaves `node` only its first tree. The counts of the nodes above it are then out of date.
    pub(super) fn keep_first_tree(&mut self, node: usize) {
        self.entries[node].next = NodeId::NONE;
        self.counts.set_to_one(node);
    }
}
