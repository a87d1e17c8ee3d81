//! The best tree of each node, by Viterbi's algorithm.
//!
//! A weight may be above 1, so a cycle is gone over until nothing in it improves, as Bellman and
//! Ford do. A choice is changed only for a better one, so the choices never form a cycle
//! themselves. Cost: linear, and for a cycle its edges times its nodes at worst.

use super::math::{NEVER, beats};
use super::{Edge, Graph, Group, Halt, LEAF};
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use ambigram_format::table::NONE;

/// The best tree of each node of a graph.
pub struct Best {
    /// The logarithm of its probability.
    pub scores: Vec<f64>,
    /// The edge at its top.
    pub choices: Vec<u32>,
}

impl Best {
    /// Among equals, it takes the first edge.
    pub fn new(graph: &Graph, budget: &mut Budget) -> Result<Self, Halt> {
        let count = graph.node_count();
        let mut best =
            Self { scores: alloc::vec![NEVER; count], choices: alloc::vec![NONE; count] };
        (best.scores[LEAF as usize], best.choices[LEAF as usize]) = (0.0, 0);
        for Group { nodes, is_cycle } in graph.groups() {
            for round in 0.. {
                let improved = nodes.clone().filter(|&node| best.improve(graph, node)).count();
                if !is_cycle || improved == 0 {
                    break;
                } else if round == nodes.len() {
                    return Err(Halt::Unbounded);
                }
                let edges = graph.edges_of(nodes.end - 1).end - graph.edges_of(nodes.start).start;
                budget.charge(edges / 8)?;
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

    #[inline]
    fn improve(&mut self, graph: &Graph, node: usize) -> bool {
        let mut is_improved = false;
        for index in graph.edges_of(node) {
            let edge = &graph.edges[index];
            let score = self.through(edge);
            let is_first = self.choices[node] == NONE
                && edge.children.iter().all(|&child| self.choices[child as usize] != NONE);
            // Following the choice exactly shows up a cycle that gains ever so little.
            let has_risen = self.choices[node] == index as u32 && score > self.scores[node];
            if is_first || has_risen || beats(score, self.scores[node]) {
                (self.scores[node], self.choices[node], is_improved) = (score, index as u32, true);
            }
        }
        is_improved
    }
}
