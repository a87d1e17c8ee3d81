//! Lookaheads, and splitting the states that LALR(1) merges too eagerly (Pager, "A Practical
//! General Method for Constructing LR(k) Parsers").

use super::cores::{Core, SHARED};
use super::{Automaton, State, StateId};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::{self, BitSet};
use std::collections::VecDeque;

/// How many edges the states may have in all while they are split.
const MOST_EDGES: usize = 40_000_000;

/// A state or a shared part of some: a core, and the node that each of its edges leads to.
pub(super) struct Node {
    core: usize,
    targets: Vec<u32>,
}

/// One state for each core.
pub(super) fn unsplit(cores: &[Core]) -> Vec<Node> {
    let targets = |core: &Core| core.edges.iter().map(|edge| edge.target as u32).collect_vec();
    cores
        .iter()
        .enumerate()
        .map(|(index, core)| Node { core: index, targets: targets(core) })
        .collect_vec()
}

/// The transitions of each node that is a state, with those of its shared core among them.
fn transitions(cores: &[Core], graph: &[Node]) -> Vec<Vec<(u32, StateId)>> {
    let is_state = |node: &Node| !cores[node.core].is_shared();
    let mut count = 0;
    let mut numbers = Vec::with_capacity(graph.len());
    for node in graph {
        numbers.push(StateId(count));
        count += u32::from(is_state(node));
    }
    let own = |node: &Node| -> Vec<_> {
        let edges = cores[node.core].edges.iter().zip(&node.targets);
        edges.map(|(edge, &target)| (edge.column, numbers[target as usize])).collect_vec()
    };
    let shared = graph.iter().map(|node| (!is_state(node)).then(|| own(node))).collect_vec();
    let all = |node: &Node| {
        let mut own = own(node);
        let target = own.pop_if(|last| last.0 == SHARED).and(node.targets.last());
        let Some(mut rest) = target.and_then(|&target| shared[target as usize].as_deref()) else {
            return own;
        };
        let mut all = Vec::with_capacity(own.len() + rest.len());
        for transition in own {
            let (before, after) = rest.split_at(rest.partition_point(|other| *other < transition));
            all.extend_from_slice(before);
            all.push(transition);
            rest = after;
        }
        all.extend_from_slice(rest);
        all
    };
    graph.iter().filter(|node| is_state(node)).map(all).collect_vec()
}

/// Computes the exact lookaheads of a graph of states.
pub(super) fn finish(cores: &[Core], graph: &[Node]) -> Automaton {
    let (mut bases, mut sets, mut inherits) = (Vec::new(), Vec::new(), Vec::<Vec<u32>>::new());
    for core in graph.iter().map(|node| &cores[node.core]) {
        let base = sets.len() as u32;
        bases.push(base);
        sets.extend_from_slice(&core.spontaneous);
        inherits.extend(
            core.inherits.iter().map(|slots| slots.iter().map(|slot| base + slot).collect_vec()),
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
    let state = |((node, base), transitions): ((&Node, &u32), _)| {
        let core = &cores[node.core];
        State {
            kernel: core.kernel.clone(),
            nulled: core
                .nulled
                .iter()
                .map(|&(item, slot)| (item, sets[(base + slot) as usize].clone()))
                .collect_vec(),
            transitions,
            reductions: core
                .reductions
                .iter()
                .map(|&(rule, slot)| (rule, sets[(base + slot) as usize].clone()))
                .collect_vec(),
        }
    };
    let states = graph.iter().zip(&bases).filter(|(node, _)| !cores[node.core].is_shared());
    Automaton { states: states.zip(transitions(cores, graph)).map(state).collect_vec() }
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

    let mut graph = (0..entries).map(|core| Node { core, targets: Vec::new() }).collect_vec();
    let mut lookaheads: Vec<Vec<BitSet>> =
        cores[..entries].iter().map(|core| core.spontaneous[..1].to_vec()).collect_vec();
    let mut by_core = vec![Vec::<u32>::new(); cores.len()];
    let (mut queue, mut queued) = ((0..entries).collect::<VecDeque<_>>(), vec![true; entries]);
    let most_states = 1000 + 16 * cores.iter().filter(|core| !core.is_shared()).count();
    let mut states = entries;
    let mut edges = 0;
    while let Some(state) = queue.pop_front() {
        queued[state] = false;
        let core = &cores[graph[state].core];
        let mut slots = core.spontaneous.clone();
        slots[..core.inputs].clone_from_slice(&lookaheads[state]);
        sets::close(&core.inherits, &mut slots);
        let former = std::mem::take(&mut graph[state].targets);
        for (index, edge) in core.edges.iter().enumerate() {
            let matters = may_split.contains(edge.target);
            if let (false, [only]) = (matters, &by_core[edge.target][..]) {
                graph[state].targets.push(*only);
                continue;
            }
            let incoming =
                edge.sources.iter().map(|&slot| slots[slot as usize].clone()).collect_vec();
            let fits = |&&other: &&u32| are_compatible(&lookaheads[other as usize], &incoming);
            // Only states are put to Pager's test, so each has a shared core to itself here.
            let found = match edge.column {
                SHARED => former.get(index).copied(),
                _ => former.get(index).into_iter().chain(&by_core[edge.target]).find(fits).copied(),
            };
            let target = found.unwrap_or(graph.len() as u32) as usize;
            let mut grew = found.is_none();
            if grew {
                by_core[edge.target].push(target as u32);
                graph.push(Node { core: edge.target, targets: Vec::new() });
                lookaheads.push(incoming);
                queued.push(false);
                states += usize::from(edge.column != SHARED);
                edges += cores[edge.target].edges.len();
            } else {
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
        if states > most_states || edges > MOST_EDGES {
            return None;
        }
    }

    // An edge that was moved may have left states behind.
    let live =
        sets::reachable(&graph.iter().map(|node| node.targets.clone()).collect_vec(), 0..entries)
            .members();
    let renumbered = |target: &u32| live.partition_point(|&state| state < *target as usize) as u32;
    Some(
        live.iter()
            .map(|&state| Node {
                core: graph[state].core,
                targets: graph[state].targets.iter().map(renumbered).collect_vec(),
            })
            .collect_vec(),
    )
}
