//! The trees of each node from the best down, found on demand (the lazy algorithm of Huang and
//! Chiang, "Better k-best Parsing").
//!
//! A tree is an edge and the ranks of its two halves. Its successors take the next rank in one half.
//! Only the halves of a node's latest tree are asked for more, and they are smaller than it, so
//! the search ends on a cycle too. Cost: each tree takes its size, times a logarithm.

use super::{Best, Graph, LEAF};
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use core::cmp::Ordering;

/// One tree of a node.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub score: f64,
    pub edge: u32,
    pub ranks: [u32; 2],
}

impl Ord for Choice {
    /// Among equals the lower ranks come first, so that no edge of a cycle shuts out the others.
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |choice: &Self| (choice.ranks[0].max(choice.ranks[1]), choice.edge, choice.ranks);
        self.score.total_cmp(&other.score).then_with(|| key(other).cmp(&key(self)))
    }
}

impl PartialOrd for Choice {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Choice {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Choice {}

/// What is known of a node whose second tree was asked for.
struct List {
    found: Vec<Choice>,
    /// It lacks the successors of the last that was found.
    candidates: BinaryHeap<Choice>,
    is_whole: bool,
}

pub(super) struct Order {
    pub graph: Graph,
    pub best: Best,
    lists: Vec<List>,
    list_of: Map<u32, u32>,
}

impl Order {
    pub fn new(graph: Graph, best: Best) -> Self {
        Self { graph, best, lists: Vec::new(), list_of: Map::default() }
    }

    /// The tree of `node` with this rank, if it has been found.
    pub fn known(&self, node: u32, rank: u32) -> Option<Choice> {
        if rank > 0 {
            return self.lists[self.list_of.get(node)? as usize].found.get(rank as usize).copied();
        }
        let (score, edge) = (self.best.scores[node as usize], self.best.choices[node as usize]);
        Some(Choice { score, edge, ranks: [0; 2] })
    }

    /// The tree of the root with this rank, which is at most one more than any asked for before.
    pub fn find(&mut self, rank: u32) -> Option<Choice> {
        let root = self.graph.root() as u32;
        let mut wanted = alloc::vec![(root, rank)];
        while let Some(&(node, rank)) = wanted.last() {
            let Some(list) = self.lacking(node, rank) else {
                wanted.pop();
                continue;
            };
            let Choice { edge, ranks: [left, right], .. } =
                self.lists[list].found[rank as usize - 1];
            let [first, second] = self.graph.edges[edge as usize].children;
            // The left half moves on only beside the best right half, so no pair comes twice.
            let halves = [(second, right + 1), (first, left + 1)];
            let successors = [[left, right + 1], [left + 1, right]];
            let count = if right == 0 { 2 } else { 1 };
            match halves[..count].iter().find(|half| self.lacking(half.0, half.1).is_some()) {
                Some(&half) => wanted.push(half),
                None => self.extend(list, edge, &successors[..count]),
            }
        }
        self.known(root, rank)
    }

    /// The list of `node`, if it may have a tree of this rank that is yet to be found.
    fn lacking(&mut self, node: u32, rank: u32) -> Option<usize> {
        let first = self.known(node, 0).filter(|_| node != LEAF && rank > 0)?;
        let index = self.list_of.add(node, self.lists.len() as u32).unwrap_or_else(|| {
            let others = self.graph.edges_of(node as usize).filter(|&it| it != first.edge as usize);
            let candidates = others.filter_map(|edge| self.choice(edge as u32, [0; 2])).collect();
            self.lists.push(List { found: alloc::vec![first], candidates, is_whole: false });
            self.lists.len() as u32 - 1
        }) as usize;
        let list = &self.lists[index];
        (!list.is_whole && list.found.len() <= rank as usize).then_some(index)
    }

    fn choice(&self, edge: u32, ranks: [u32; 2]) -> Option<Choice> {
        let whole = &self.graph.edges[edge as usize];
        let half = |side: usize| Some(self.known(whole.children[side], ranks[side])?.score);
        Some(Choice { score: whole.log_weight + half(0)? + half(1)?, edge, ranks })
    }

    fn extend(&mut self, list: usize, edge: u32, successors: &[[u32; 2]]) {
        for &ranks in successors {
            let successor = self.choice(edge, ranks);
            self.lists[list].candidates.extend(successor);
        }
        let List { found, candidates, is_whole } = &mut self.lists[list];
        match candidates.pop() {
            // Rounding must not put a tree above the one before.
            Some(next) => {
                found.push(Choice { score: next.score.min(found[found.len() - 1].score), ..next })
            }
            None => *is_whole = true,
        }
    }
}
