//! The sum of the probabilities of the trees of each node: its inside probability.
//!
//! On a cycle the sums are the least solution of some equations, which are linear unless the nodes
//! are empty. Newton's method solves those in one step, and the others in a few. Each step leaves
//! over only the products of its own changes, so nothing is ever subtracted.

use super::math::{NEVER, plus, times};
use super::{Edge, Equations, Graph, Group, Halt, LEAF};
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use core::ops::Range;

/// The logarithm of a change, relative to its sum, that is too small to go on after. The error is
/// then about its square or, where the sums only just have a limit, about the change itself.
const SETTLED: f64 = -16.0;

impl Edge {
    /// The logarithm of the sum for the trees that have it at the top, given those of all nodes.
    #[inline]
    pub fn total(&self, totals: &[f64]) -> f64 {
        self.children.iter().fold(self.log_weight, |sum, &child| times(sum, totals[child as usize]))
    }
}

impl Graph {
    /// The logarithm of the sum for each node.
    pub fn totals(&self, budget: &mut Budget) -> Result<Vec<f64>, Halt> {
        let mut totals = alloc::vec![NEVER; self.node_count()];
        totals[LEAF as usize] = 0.0;
        let total = |totals: &[f64], node| {
            self.edges[self.edges_of(node)].iter().map(|edge| edge.total(totals)).fold(NEVER, plus)
        };
        for Group { nodes, is_cycle } in self.groups() {
            if *is_cycle {
                let ways_out = nodes.clone().map(|node| total(&totals, node)).collect();
                self.solve(nodes, ways_out, &mut totals, budget)?;
            } else {
                nodes.clone().for_each(|node| totals[node] = total(&totals, node));
            }
        }
        Ok(totals)
    }

    /// Raises the totals of a cycle, which fall short of their equations by `lacking`.
    fn solve(
        &self,
        nodes: &Range<usize>,
        mut lacking: Vec<f64>,
        totals: &mut [f64],
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        let place = |child: u32| (child as usize).checked_sub(nodes.start);
        let edges = || {
            let own = |(row, node)| self.edges[self.edges_of(node)].iter().map(move |it| (row, it));
            nodes.clone().enumerate().flat_map(own)
        };
        loop {
            let mut equations = Equations::new(nodes.len(), budget)?;
            lacking.iter().enumerate().for_each(|(row, &log)| equations.add(row, None, log));
            for (row, &Edge { children: [left, right], log_weight, .. }) in edges() {
                for (child, other) in [(left, right), (right, left)] {
                    if let column @ Some(_) = place(child) {
                        equations.add(row, column, times(log_weight, totals[other as usize]));
                    }
                }
            }
            let (changes, mut is_settled) = (equations.solve(budget)?, true);
            for (total, &change) in totals[nodes.clone()].iter_mut().zip(&changes) {
                is_settled &= change <= *total + SETTLED;
                *total = plus(*total, change);
            }
            lacking.fill(NEVER);
            for (row, edge) in edges() {
                if let [Some(left), Some(right)] = edge.children.map(place) {
                    let both = times(changes[left], changes[right]);
                    lacking[row] = plus(lacking[row], times(edge.log_weight, both));
                }
            }
            if is_settled || lacking.iter().all(|&log| log == NEVER) {
                return Ok(());
            }
            budget.charge(edges().count())?;
        }
    }
}
