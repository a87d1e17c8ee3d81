//! How often each edge of a graph is used, on average over its trees: the outside half of the
//! inside-outside algorithm.
//!
//! One use of the root flows down, and each node shares its uses among its edges by their inside
//! probabilities. On a cycle the uses solve linear equations.

use ambigram_engines::rank::{Edge, Equations, Graph, Group, Halt};
use ambigram_format::budget::Budget;

/// Shows `tally` each edge and its uses. It gives the logarithm of the sum over the trees, and
/// shows nothing unless that is finite.
pub fn uses(
    graph: &Graph,
    budget: &mut Budget,
    mut tally: impl FnMut(&Edge, f64),
) -> Result<f64, Halt> {
    let totals = graph.totals(budget)?;
    let whole = totals[graph.root()];
    if !whole.is_finite() {
        return Ok(whole);
    }
    // Each edge of a node, with the logarithm of its share.
    let shares = |node: usize| {
        let (edges, totals) = (&graph.edges[graph.edges_of(node)], &totals);
        let shares = edges.iter().map(move |edge| (edge, edge.total(totals) - totals[node]));
        shares.filter(|share| share.1.is_finite())
    };
    let mut uses = vec![0.0_f64; graph.node_count()];
    uses[graph.root()] = 1.0;
    for Group { nodes, is_cycle } in graph.groups().iter().rev() {
        if *is_cycle {
            let mut equations = Equations::new(nodes.len(), budget)?;
            for (place, node) in nodes.clone().enumerate() {
                equations.add(place, None, uses[node].ln());
                for (edge, share) in shares(node) {
                    let within = edge.children.map(|it| (it as usize).checked_sub(nodes.start));
                    within
                        .into_iter()
                        .flatten()
                        .for_each(|it| equations.add(it, Some(place), share));
                }
            }
            nodes
                .clone()
                .zip(equations.solve(budget)?)
                .for_each(|(node, log)| uses[node] = log.exp());
        }
        for node in nodes.clone().rev() {
            let (own, unsettled) = (uses[node], if *is_cycle { nodes.start } else { node });
            for (edge, share) in shares(node) {
                let times = own * share.exp();
                tally(edge, times);
                let children = edge.children.into_iter().map(|child| child as usize);
                children.filter(|&child| child < unsettled).for_each(|child| uses[child] += times);
            }
        }
    }
    Ok(whole)
}
