//! Graphs given as lists of successors.

use super::BitSet;

/// Which nodes can be reached from `roots`, themselves included.
pub fn reachable(edges: &[Vec<u32>], roots: impl IntoIterator<Item = usize>) -> BitSet {
    let mut seen = BitSet::new(edges.len());
    let mut open: Vec<usize> = roots.into_iter().filter(|&root| seen.insert(root)).collect();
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

/// Tarjan's algorithm, with its stack on the heap.
pub fn components(edges: &[Vec<u32>]) -> Components {
    const UNSET: u32 = u32::MAX;
    let mut found = Components { members: Vec::new(), of: vec![UNSET; edges.len()] };
    let mut low = vec![UNSET; edges.len()];
    let (mut waiting, mut path) = (Vec::new(), Vec::<(usize, usize, u32)>::new());
    for root in 0..edges.len() {
        let mut enter = (low[root] == UNSET).then_some(root);
        loop {
            if let Some(node) = enter.take() {
                low[node] = waiting.len() as u32;
                path.push((node, 0, low[node]));
                waiting.push(node as u32);
            }
            let Some((node, edge, depth)) = path.last_mut() else { break };
            let (node, successors) = (*node, &edges[*node][..]);
            while *edge < successors.len() && low[successors[*edge] as usize] != UNSET {
                let next = successors[*edge] as usize;
                if found.of[next] == UNSET && low[next] < low[node] {
                    low[node] = low[next];
                }
                *edge += 1;
            }
            if *edge < successors.len() {
                enter = Some(successors[*edge] as usize);
                continue;
            }
            if low[node] == *depth {
                let members = waiting.split_off(*depth as usize);
                members
                    .iter()
                    .for_each(|&member| found.of[member as usize] = found.members.len() as u32);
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
        members[1..].iter().for_each(|&member| sets[member as usize] = all.clone());
        sets[members[0] as usize] = all;
    }
}
