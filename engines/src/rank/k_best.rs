//! The trees of each node from the best down, found on demand (the lazy algorithm of Huang and
//! Chiang, "Better k-best Parsing").
//!
//! A tree is an edge and the ranks of its two halves. Its successors take the next rank in one half.
//! Only the halves of a node's latest tree are asked for more, and they are smaller than it, so
//! the search ends on a cycle too. Cost: each tree takes its size, times a logarithm.

use super::{Best, Hypergraph, LEAF};
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use core::cmp::Ordering;

/// One tree of a node.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    /// The logarithm of its probability.
    pub score: f64,
    /// The edge at its top.
    pub edge: u32,
    /// The rank of the tree that each child has, where 0 is the best.
    pub ranks: [u32; 2],
}

impl Ord for Choice {
    /// Among equals the lower ranks come first, so that no edge of a cycle shuts out the others.
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |choice: &Self| (choice.ranks[0].max(choice.ranks[1]), choice.edge, choice.ranks);
        self.score.total_cmp(&other.score).then_with(|| key(other).cmp(&key(self)))
    }
}

impl PartialOrd for Choice {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Choice {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Choice {}

/// What is known of a node whose second tree has been asked for.
struct Trees {
    /// Its best trees, in order. There is at least one.
    found: Vec<Choice>,
    /// The trees that could be next. The successors of the last that was found are yet to be added.
    candidates: BinaryHeap<Choice>,
    /// Whether it has no more trees.
    is_exhausted: bool,
}

/// The trees of the nodes of a graph in order, as far as they have been asked for.
pub(super) struct KBest {
    pub graph: Hypergraph,
    pub best: Best,
    /// Most nodes only ever need their best tree, and have nothing here.
    lists: Vec<Trees>,
    list_of_node: Map<u32, u32>,
}

impl KBest {
    #[inline]
    pub fn new(graph: Hypergraph, best: Best) -> Self {
        Self { graph, best, lists: Vec::new(), list_of_node: Map::default() }
    }

    /// The tree of `node` with this rank, if it has been found.
    #[inline]
    pub fn known(&self, node: u32, rank: u32) -> Option<Choice> {
        if rank == 0 {
            return Some(self.best_of(node));
        }
        let list = &self.lists[self.list_of_node.get(node)? as usize];
        list.found.get(rank as usize).copied()
    }

    #[inline]
    fn best_of(&self, node: u32) -> Choice {
        let node = node as usize;
        Choice { score: self.best.scores[node], edge: self.best.choices[node], ranks: [0; 2] }
    }

    /// The tree of the root with this rank, which is at most one more than any asked for before.
    #[inline]
    pub fn find(&mut self, rank: u32) -> Option<Choice> {
        let root = self.graph.root() as u32;
        // This stack of nodes and ranks stands for the recursion in the paper.
        let mut wanted = alloc::vec![(root, rank)];
        while let Some(&(node, rank)) = wanted.last() {
            let Some(list) = self.list_that_lacks(node, rank) else {
                wanted.pop();
                continue;
            };
            let latest = self.lists[list].found[rank as usize - 1];
            let [left, right] = self.graph.edges[latest.edge as usize].children;
            let [left_rank, right_rank] = latest.ranks;
            // The left half moves on only beside the best right half, so no pair comes twice.
            let moves_left = right_rank == 0;
            if self.list_that_lacks(right, right_rank + 1).is_some() {
                wanted.push((right, right_rank + 1));
            } else if moves_left && self.list_that_lacks(left, left_rank + 1).is_some() {
                wanted.push((left, left_rank + 1));
            } else {
                self.add_candidate(list, latest.edge, [left_rank, right_rank + 1]);
                if moves_left {
                    self.add_candidate(list, latest.edge, [left_rank + 1, right_rank]);
                }
                self.lists[list].take_best_candidate();
            }
        }
        self.known(root, rank)
    }

    /// The index of the list of `node`, if the node may have a tree of this rank that is yet to be
    /// found. The list is made if need be.
    #[inline]
    fn list_that_lacks(&mut self, node: u32, rank: u32) -> Option<usize> {
        if node == LEAF || rank == 0 {
            return None;
        }
        let index = match self.list_of_node.add(node, self.lists.len() as u32) {
            Some(known) => known as usize,
            None => self.start_list(node),
        };
        let list = &self.lists[index];
        (!list.is_exhausted && list.found.len() <= rank as usize).then_some(index)
    }

    /// Adds the list of `node`, with the best tree of each other edge as a candidate.
    #[inline]
    fn start_list(&mut self, node: u32) -> usize {
        let first = self.best_of(node);
        let mut candidates = Vec::new();
        for edge in self.graph.edges_of(node as usize) {
            if edge != first.edge as usize
                && let Some(choice) = self.choice(edge as u32, [0; 2])
            {
                candidates.push(choice);
            }
        }
        let found = alloc::vec![first];
        self.lists.push(Trees { found, candidates: candidates.into(), is_exhausted: false });
        self.lists.len() - 1
    }

    /// The tree with `edge` at its top and halves of these `ranks`, if both halves exist.
    #[inline]
    fn choice(&self, edge: u32, ranks: [u32; 2]) -> Option<Choice> {
        let top = &self.graph.edges[edge as usize];
        let left = self.known(top.children[0], ranks[0])?;
        let right = self.known(top.children[1], ranks[1])?;
        Some(Choice { score: top.log_weight + left.score + right.score, edge, ranks })
    }

    #[inline]
    fn add_candidate(&mut self, list: usize, edge: u32, ranks: [u32; 2]) {
        if let Some(choice) = self.choice(edge, ranks) {
            self.lists[list].candidates.push(choice);
        }
    }
}

impl Trees {
    #[inline]
    fn take_best_candidate(&mut self) {
        let Some(next) = self.candidates.pop() else {
            self.is_exhausted = true;
            return;
        };
        // Rounding must not put a tree above the one before.
        let score = next.score.min(self.found[self.found.len() - 1].score);
        self.found.push(Choice { score, ..next });
    }
}
