//! The sum of the probabilities of the trees of each node: its inside probability.
//!
//! On a cycle the sums are the least solution of some equations, which are linear unless the nodes
//! are empty. Newton's method solves those in one step, and the others in a few. Each step leaves
//! over only the products of its own changes, so nothing is ever subtracted.

use super::math::{NEVER, plus, times};
use super::{Edge, Equations, Group, Hypergraph, LEAF, RankError};
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use core::ops::Range;

/// Newton's method stops when the logarithm of each change, relative to its sum, is below this. The
/// error is then about the square of the change or, where the sums only just converge, about the
/// change itself.
const SETTLED: f64 = -16.0;

impl Edge {
    /// The logarithm of the sum for the trees that have it at the top, given those of all nodes.
    #[inline]
    pub fn total(&self, totals: &[f64]) -> f64 {
        let [left, right] = self.children;
        times(times(self.log_weight, totals[left as usize]), totals[right as usize])
    }
}

impl Hypergraph {
    /// For each node, the logarithm of the sum of the probabilities of its trees.
    #[inline]
    pub fn totals(&self, budget: &mut Budget) -> Result<Vec<f64>, RankError> {
        let mut totals = alloc::vec![NEVER; self.node_count()];
        totals[LEAF as usize] = 0.0;
        for Group { nodes, is_cycle } in self.groups() {
            if *is_cycle {
                self.solve_cycle(nodes, &mut totals, budget)?;
            } else {
                for node in nodes.clone() {
                    totals[node] = self.sum_of_edges(node, &totals);
                }
            }
        }
        Ok(totals)
    }

    #[inline]
    fn sum_of_edges(&self, node: usize, totals: &[f64]) -> f64 {
        let mut sum = NEVER;
        for edge in &self.edges[self.edges_of(node)] {
            sum = plus(sum, edge.total(totals));
        }
        sum
    }

    /// Works out the totals of the `nodes` of a cycle, by Newton's method from 0.
    #[inline]
    fn solve_cycle(
        &self,
        nodes: &Range<usize>,
        totals: &mut [f64],
        budget: &mut Budget,
    ) -> Result<(), RankError> {
        // By how much each total falls short of its equation. At first, that is the sum over the
        // edges that lead out of the cycle at once.
        let mut residuals = Vec::with_capacity(nodes.len());
        for node in nodes.clone() {
            residuals.push(self.sum_of_edges(node, totals));
        }
        loop {
            let changes = self.linearise(nodes, &residuals, totals, budget)?.solve(budget)?;
            let mut is_settled = true;
            for (total, &change) in totals[nodes.clone()].iter_mut().zip(&changes) {
                is_settled &= change <= *total + SETTLED;
                *total = plus(*total, change);
            }
            // The linear equations missed only the edges where both children have changed.
            for (row, node) in nodes.clone().enumerate() {
                residuals[row] = NEVER;
                for edge in &self.edges[self.edges_of(node)] {
                    if let Some(left) = unknown_of(edge.children[0], nodes)
                        && let Some(right) = unknown_of(edge.children[1], nodes)
                    {
                        let both = times(changes[left], changes[right]);
                        residuals[row] = plus(residuals[row], times(edge.log_weight, both));
                    }
                }
            }
            if is_settled || residuals.iter().all(|&residual| residual == NEVER) {
                return Ok(());
            }
            budget.charge(self.edges_of(nodes.end - 1).end - self.edges_of(nodes.start).start)?;
        }
    }

    /// The equations for one step of Newton's method: the change of each node is its residual, plus
    /// the change of each child times the derivative by that child.
    #[inline]
    fn linearise(
        &self,
        nodes: &Range<usize>,
        residuals: &[f64],
        totals: &[f64],
        budget: &mut Budget,
    ) -> Result<Equations, RankError> {
        let mut equations = Equations::new(nodes.len(), budget)?;
        for (row, node) in nodes.clone().enumerate() {
            equations.add(row, None, residuals[row]);
            for edge in &self.edges[self.edges_of(node)] {
                let [left, right] = edge.children;
                for (child, sister) in [(left, right), (right, left)] {
                    if let Some(column) = unknown_of(child, nodes) {
                        let derivative = times(edge.log_weight, totals[sister as usize]);
                        equations.add(row, Some(column), derivative);
                    }
                }
            }
        }
        Ok(equations)
    }
}

/// The index of `child` among the nodes of a `cycle`, unless it lies below the cycle.
#[inline]
fn unknown_of(child: u32, cycle: &Range<usize>) -> Option<usize> {
    (child as usize).checked_sub(cycle.start)
}
