//! Lookaheads, and splitting the states that LALR(1) merges too eagerly (Pager, "A Practical
//! General Method for Constructing LR(k) Parsers").

use super::cores::Core;
use super::{Automaton, State, StateId};
use crate::sets::{self, BitSet};
use std::collections::VecDeque;

/// A state: a core, and the state that each of its edges leads to.
pub(super) struct Node {
    core: usize,
    targets: Vec<u32>,
}

/// One state for each core.
pub(super) fn unsplit(cores: &[Core]) -> Vec<Node> {
    let targets = |core: &Core| core.edges.iter().map(|edge| edge.target as u32).collect();
    cores
        .iter()
        .enumerate()
        .map(|(index, core)| Node { core: index, targets: targets(core) })
        .collect()
}

/// Computes the exact lookaheads of a graph of states.
pub(super) fn finish(cores: &[Core], graph: &[Node]) -> Automaton {
    let (mut bases, mut sets, mut inherits) = (Vec::new(), Vec::new(), Vec::<Vec<u32>>::new());
    for core in graph.iter().map(|node| &cores[node.core]) {
        let base = sets.len() as u32;
        bases.push(base);
        sets.extend_from_slice(&core.spontaneous);
        inherits.extend(
            core.inherits.iter().map(|slots| slots.iter().map(|slot| base + slot).collect()),
        );
    }
    for (node, base) in graph.iter().zip(&bases) {
        for (edge, &target) in cores[node.core].edges.iter().zip(&node.targets) {
            for (slot, source) in
                inherits[bases[target as usize] as usize..].iter_mut().zip(&edge.sources)
            {
                slot.push(base + source);
            }
        }
    }
    sets::close(&inherits, &mut sets);
    let state = |(node, base): (&Node, &u32)| {
        let core = &cores[node.core];
        State {
            kernel: core.kernel.clone(),
            nulled: core
                .nulled
                .iter()
                .map(|&(item, slot)| (item, sets[(base + slot) as usize].clone()))
                .collect(),
            transitions: core
                .edges
                .iter()
                .zip(&node.targets)
                .map(|(edge, &target)| (edge.column, StateId(target)))
                .collect(),
            reductions: core
                .reductions
                .iter()
                .map(|&(rule, slot)| (rule, sets[(base + slot) as usize].clone()))
                .collect(),
        }
    };
    Automaton { states: graph.iter().zip(&bases).map(state).collect() }
}

/// Pager's weak compatibility: merging gives no two items a lookahead in common, unless they had one.
fn are_compatible(old: &[BitSet], new: &[BitSet]) -> bool {
    (0..old.len()).all(|i| {
        (0..i).all(|j| {
            !(old[i].intersects(&new[j]) || old[j].intersects(&new[i]))
                || old[i].intersects(&old[j])
                || new[i].intersects(&new[j])
        })
    })
}

/// Splits the cores that lead to a `clashing` one. It gives up if the grammar needs very many states.
pub(super) fn split(cores: &[Core], entries: usize, clashing: Vec<usize>) -> Option<Vec<Node>> {
    let mut backwards = vec![Vec::new(); cores.len()];
    for (index, core) in cores.iter().enumerate() {
        core.edges.iter().for_each(|edge| backwards[edge.target].push(index as u32));
    }
    let may_split = sets::reachable(&backwards, clashing);

    let mut graph: Vec<_> = (0..entries).map(|core| Node { core, targets: Vec::new() }).collect();
    let mut lookaheads: Vec<Vec<BitSet>> =
        cores[..entries].iter().map(|core| core.spontaneous[..1].to_vec()).collect();
    let mut by_core = vec![Vec::<u32>::new(); cores.len()];
    let (mut queue, mut queued) = ((0..entries).collect::<VecDeque<_>>(), vec![true; entries]);
    while let Some(state) = queue.pop_front() {
        queued[state] = false;
        let core = &cores[graph[state].core];
        let mut slots = core.spontaneous.clone();
        slots[..core.kernel.len()].clone_from_slice(&lookaheads[state]);
        sets::close(&core.inherits, &mut slots);
        let former = std::mem::take(&mut graph[state].targets);
        for (index, edge) in core.edges.iter().enumerate() {
            let incoming: Vec<_> =
                edge.sources.iter().map(|&slot| slots[slot as usize].clone()).collect();
            let matters = may_split.contains(edge.target);
            let fits =
                |&&other: &&u32| !matters || are_compatible(&lookaheads[other as usize], &incoming);
            let found =
                former.get(index).into_iter().chain(&by_core[edge.target]).find(fits).copied();
            let target = found.unwrap_or(graph.len() as u32) as usize;
            let mut grew = found.is_none();
            if grew {
                by_core[edge.target].push(target as u32);
                graph.push(Node { core: edge.target, targets: Vec::new() });
                lookaheads.push(incoming);
                queued.push(false);
            } else if matters {
                lookaheads[target]
                    .iter_mut()
                    .zip(&incoming)
                    .for_each(|(old, new)| grew |= old.union(new));
            }
            if grew && !std::mem::replace(&mut queued[target], true) {
                queue.push_back(target);
            }
            graph[state].targets.push(target as u32);
        }
        if graph.len() > 1000 + 16 * cores.len() {
            return None;
        }
    }

    // An edge that was moved may have left states behind.
    let live = sets::reachable(
        &graph.iter().map(|node| node.targets.clone()).collect::<Vec<_>>(),
        0..entries,
    )
    .members();
    let renumbered = |target: &u32| live.partition_point(|&state| state < *target as usize) as u32;
    Some(
        live.iter()
            .map(|&state| Node {
                core: graph[state].core,
                targets: graph[state].targets.iter().map(renumbered).collect(),
            })
            .collect(),
    )
}
