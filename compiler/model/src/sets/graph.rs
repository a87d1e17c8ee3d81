//! Graphs given as lists of successors.

use super::{BitSet, CollectVec};

/// Which nodes can be reached from `roots`, themselves included.
pub fn reachable(edges: &[Vec<u32>], roots: impl IntoIterator<Item = usize>) -> BitSet {
    search_from(edges, roots.into_iter().collect_vec())
}

fn search_from(edges: &[Vec<u32>], mut open: Vec<usize>) -> BitSet {
    let mut seen = BitSet::new(edges.len());
    for &root in &open {
        seen.insert(root);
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

/// The strongly connected components of a graph.
pub struct Components {
    /// Each component comes after all that it has edges to.
    pub members: Vec<Vec<u32>>,
    /// The component of each node.
    pub of: Vec<u32>,
}

impl Components {
    /// Whether a path leads from `node` back to itself.
    pub fn is_cyclic(&self, edges: &[Vec<u32>], node: usize) -> bool {
        edges[node].iter().any(|&next| self.of[next as usize] == self.of[node])
    }
}

/// A node on the path of the depth-first search.
struct Visit {
    node: usize,
    /// How many of its edges have been dealt with.
    edges_done: usize,
    /// Its place among the nodes that wait for a component.
    depth: u32,
}

/// Tarjan's algorithm, with its stack on the heap. It takes time linear in the graph.
pub fn components(edges: &[Vec<u32>]) -> Components {
    const UNSET: u32 = u32::MAX;
    let mut found = Components { members: Vec::new(), of: vec![UNSET; edges.len()] };
    // The nodes that have been entered and have no component yet.
    let mut waiting = Vec::new();
    // For each node that has been entered, the lowest place in `waiting` that it is known to reach.
    let mut low = vec![UNSET; edges.len()];
    let mut path = Vec::new();
    for root in 0..edges.len() {
        let mut enter = if low[root] == UNSET { Some(root) } else { None };
        loop {
            if let Some(node) = enter.take() {
                low[node] = waiting.len() as u32;
                path.push(Visit { node, edges_done: 0, depth: low[node] });
                waiting.push(node as u32);
            }
            let Some(visit) = path.last_mut() else { break };
            let node = visit.node;
            let successors = &edges[node][..];
            // An edge to a new node is met twice: to enter that node, and then to take its `low`.
            while visit.edges_done < successors.len() {
                let next = successors[visit.edges_done] as usize;
                if low[next] == UNSET {
                    enter = Some(next);
                    break;
                }
                if found.of[next] == UNSET && low[next] < low[node] {
                    low[node] = low[next];
                }
                visit.edges_done += 1;
            }
            if enter.is_some() {
                continue;
            }
            if low[node] == visit.depth {
                let members = waiting.split_off(visit.depth as usize);
                for &member in &members {
                    found.of[member as usize] = found.members.len() as u32;
                }
                found.members.push(members);
            }
            path.pop();
        }
    }
    found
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
