//! The best tree of each node, by Viterbi's algorithm.
//!
//! A weight may be above 1, so a cycle is gone over until nothing in it improves, as Bellman and
//! Ford do. A choice is changed only for a better one, so the choices never form a cycle
//! themselves. Cost: linear, and for a cycle its edges times its nodes at worst.

use super::math::{NEVER, beats};
use super::{Edge, Group, Hypergraph, LEAF, RankError};
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use ambigram_format::table::NONE;

/// How many edges can be tried in one step of work.
const EDGES_PER_STEP: usize = 8;

/// The best tree of each node of a graph.
pub struct Best {
    /// The logarithm of its probability.
    pub scores: Vec<f64>,
    /// The edge at its top.
    pub choices: Vec<u32>,
}

impl Best {
    /// Finds the best trees. Among equally good edges, it takes the first.
    #[inline]
    pub fn new(graph: &Hypergraph, budget: &mut Budget) -> Result<Self, RankError> {
        let count = graph.node_count();
        let mut best =
            Self { scores: alloc::vec![NEVER; count], choices: alloc::vec![NONE; count] };
        // The leaf has no edges. Any choice but `NONE` marks it as having a tree.
        best.scores[LEAF as usize] = 0.0;
        best.choices[LEAF as usize] = 0;
        for Group { nodes, is_cycle } in graph.groups() {
            for round in 0.. {
                let mut is_improved = false;
                for node in nodes.clone() {
                    is_improved |= best.improve(graph, node);
                }
                if !is_cycle || !is_improved {
                    break;
                }
                // No best tree repeats a node on its way down, so it is found in this many rounds.
                if round == nodes.len() {
                    return Err(RankError::Unbounded);
                }
                let edges = graph.edges_of(nodes.end - 1).end - graph.edges_of(nodes.start).start;
                budget.charge(edges / EDGES_PER_STEP)?;
            }
        }
        Ok(best)
    }

    /// The score of the best tree with `edge` at its top.
    #[inline]
    pub(super) fn through(&self, edge: &Edge) -> f64 {
        let [left, right] = edge.children.map(|child| self.scores[child as usize]);
        edge.log_weight + left + right
    }

    /// Tries each edge of `node`, and says whether its best tree changed.
    #[inline]
    fn improve(&mut self, graph: &Hypergraph, node: usize) -> bool {
        let mut is_improved = false;
        for index in graph.edges_of(node) {
            let edge = &graph.edges[index];
            let score = self.through(edge);
            // Even a tree with the probability 0 is better than none.
            let is_first = self.choices[node] == NONE
                && edge.children.iter().all(|&child| self.choices[child as usize] != NONE);
            // The chosen edge is followed without any tolerance for rounding, so that a cycle which
            // gains ever so little is still found to be unbounded.
            let has_risen = self.choices[node] == index as u32 && score > self.scores[node];
            if is_first || has_risen || beats(score, self.scores[node]) {
                self.scores[node] = score;
                self.choices[node] = index as u32;
                is_improved = true;
            }
        }
        is_improved
    }
}
