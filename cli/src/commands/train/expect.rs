//! How often each edge of a graph is used, on average over its trees: the outside half of the
//! inside-outside algorithm.
//!
//! One use of the root flows down, and each node shares its uses among its edges by their inside
//! probabilities. On a cycle the uses solve linear equations.

use ambigram_engines::rank::{Edge, Equations, Group, Hypergraph, RankError};
use ambigram_format::budget::Budget;
use std::ops::Range;

/// Shows `tally` each edge and its uses. It gives the logarithm of the sum over the trees, and
/// shows nothing unless that is finite.
pub fn uses(
    graph: &Hypergraph,
    budget: &mut Budget,
    mut tally: impl FnMut(&Edge, f64),
) -> Result<f64, RankError> {
    let totals = graph.totals(budget)?;
    let whole = totals[graph.root()];
    if !whole.is_finite() {
        return Ok(whole);
    }
    let mut uses = vec![0.0_f64; graph.node_count()];
    uses[graph.root()] = 1.0;
    // Parents come first in this order, so the uses of a node are whole when its turn comes.
    for Group { nodes, is_cycle } in graph.groups().iter().rev() {
        if *is_cycle {
            solve_cycle(graph, &totals, nodes.clone(), &mut uses, budget)?;
        }
        for node in nodes.clone().rev() {
            // The equations have already counted what flows within a cycle.
            let first_settled = if *is_cycle { nodes.start } else { node };
            for (edge, log_share) in shares(graph, &totals, node) {
                let times = uses[node] * log_share.exp();
                tally(edge, times);
                for child in edge.children {
                    if (child as usize) < first_settled {
                        uses[child as usize] += times;
                    }
                }
            }
        }
    }
    Ok(whole)
}

/// Each edge of `node` that has any probability, with the logarithm of its share of the node's.
fn shares<'g>(
    graph: &'g Hypergraph,
    totals: &'g [f64],
    node: usize,
) -> impl Iterator<Item = (&'g Edge, f64)> {
    graph.edges[graph.edges_of(node)].iter().filter_map(move |edge| {
        let log_share = edge.total(totals) - totals[node];
        log_share.is_finite().then_some((edge, log_share))
    })
}

/// Raises the `uses` of the `nodes` of a cycle, which so far count only what flows in from above,
/// by all that flows round the cycle.
fn solve_cycle(
    graph: &Hypergraph,
    totals: &[f64],
    nodes: Range<usize>,
    uses: &mut [f64],
    budget: &mut Budget,
) -> Result<(), RankError> {
    let mut equations = Equations::new(nodes.len(), budget)?;
    for (parent, node) in nodes.clone().enumerate() {
        equations.add(parent, None, uses[node].ln());
        for (edge, log_share) in shares(graph, totals, node) {
            for child in edge.children {
                if let Some(child) = (child as usize).checked_sub(nodes.start) {
                    equations.add(child, Some(parent), log_share);
                }
            }
        }
    }
    for (node, log) in nodes.zip(equations.solve(budget)?) {
        uses[node] = log.exp();
    }
    Ok(())
}
