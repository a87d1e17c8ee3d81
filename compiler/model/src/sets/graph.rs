//! Graphs given as lists of successors.

use super::{BitSet, CollectVec};
use ambigram_format::graph::components;

/// Which nodes can be reached from `roots`, themselves included.
pub fn reachable(edges: &[Vec<u32>], roots: impl IntoIterator<Item = usize>) -> BitSet {
    search_from(edges, &roots.into_iter().collect_vec())
}

fn search_from(edges: &[Vec<u32>], roots: &[usize]) -> BitSet {
    let mut seen = BitSet::new(edges.len());
    let mut open = Vec::new();
    for &root in roots {
        // A root may be given many times, and its edges must be followed only once.
        if seen.insert(root) {
            open.push(root);
        }
    }
    while let Some(node) = open.pop() {
        for &next in &edges[node] {
            if seen.insert(next as usize) {
                open.push(next as usize);
            }
        }
    }
    seen
}

/// Adds to each node's set those of all the nodes that it reaches (DeRemer and Pennello's "digraph").
pub fn close(edges: &[Vec<u32>], sets: &mut [BitSet]) {
    let components = components(edges);
    // For each component, the latest one that has taken its set. That saves taking it twice.
    let mut merged_into = vec![usize::MAX; components.members.len()];
    for (index, members) in components.members.iter().enumerate() {
        let mut all = std::mem::take(&mut sets[members[0] as usize]);
        for &member in members {
            all.union(&sets[member as usize]);
            for &next in &edges[member as usize] {
                let other = components.of[next as usize] as usize;
                if other != index && merged_into[other] != index {
                    merged_into[other] = index;
                    all.union(&sets[next as usize]);
                }
            }
        }
        for &member in &members[1..] {
            sets[member as usize] = all.clone();
        }
        sets[members[0] as usize] = all;
    }
}
