//! The strongly connected components of a directed graph (Tarjan, "Depth-First Search and Linear
//! Graph Algorithms").
//!
//! A *component* is a largest set of nodes that all lead to one another. The search keeps its stack
//! on the heap, so a graph may be of any depth. Cost: linear in the nodes and edges.

use alloc::vec;
use alloc::vec::Vec;

/// A directed graph whose nodes are numbered from 0. There are fewer than 2³¹ of them.
pub trait Digraph {
    /// A place among the edges of one node.
    type Cursor;

    /// How many nodes there are.
    fn node_count(&self) -> usize;

    /// The place before the first edge of `node`.
    fn edges(&self, node: usize) -> Self::Cursor;

    /// Moves `cursor` past an edge of `node`, and gives the node that the edge leads to.
    fn follow(&self, node: usize, cursor: &mut Self::Cursor) -> Option<usize>;
}

/// A component that [`search`] has just completed.
pub struct Component<'a> {
    /// Its nodes, in the order in which the search entered them.
    pub members: &'a [u32],
    /// Whether it has an edge within itself. Only a single node can lack one.
    pub is_cycle: bool,
    /// For each node of this or an earlier component, its number. The numbers count up from 1,
    /// component by component, and through the `members` of each from the last to the first.
    pub numbers: &'a [u32],
}

/// The mark of a node that the search has not entered.
const UNSEEN: u32 = 0;

/// A node that has been entered, but is in no component yet, is marked with this plus its place on
/// the stack of such nodes. Later its mark is its number, which is less.
const ON_STACK: u32 = 1 << 31;

/// A node whose edges are being followed.
struct Visit<Cursor> {
    node: usize,
    cursor: Cursor,
    /// The least mark of a node on the stack that it is known to lead to, or `u32::MAX`.
    lowest: u32,
}

/// Shows `found` each component that the `roots` lead to, after all those that it has edges to.
/// Returns the [`numbers`](Component::numbers), with 0 for a node that no root leads to.
#[inline]
pub fn search<G: Digraph + ?Sized>(
    graph: &G,
    roots: core::ops::Range<usize>,
    mut found: impl FnMut(Component<'_>),
) -> Vec<u32> {
    let mut marks = vec![UNSEEN; graph.node_count()];
    let mut stack = Vec::new();
    let mut callers = Vec::new();
    let mut last_number = 0;
    let enter = |node: usize, marks: &mut [u32], stack: &mut Vec<u32>| {
        marks[node] = ON_STACK + stack.len() as u32;
        stack.push(node as u32);
        Visit { node, cursor: graph.edges(node), lowest: u32::MAX }
    };
    for root in roots {
        if marks[root] != UNSEEN {
            continue;
        }
        let mut visit = enter(root, &mut marks, &mut stack);
        loop {
            while let Some(next) = graph.follow(visit.node, &mut visit.cursor) {
                let mark = marks[next];
                if mark == UNSEEN {
                    callers.push(visit);
                    visit = enter(next, &mut marks, &mut stack);
                } else if mark >= ON_STACK && mark < visit.lowest {
                    visit.lowest = mark;
                }
            }
            // A node that leads to nothing below it on the stack is the first of its component,
            // and all that lies above it is the rest.
            let Visit { node, lowest, .. } = visit;
            let mark = marks[node];
            let is_first = lowest >= mark;
            if is_first {
                let place = (mark - ON_STACK) as usize;
                let members = &stack[place..];
                for &member in members.iter().rev() {
                    last_number += 1;
                    marks[member as usize] = last_number;
                }
                found(Component { members, is_cycle: lowest == mark, numbers: &marks });
                stack.truncate(place);
            }
            let Some(caller) = callers.pop() else { break };
            visit = caller;
            if !is_first && lowest < visit.lowest {
                visit.lowest = lowest;
            }
        }
    }
    marks
}

/// A graph as a list of successors for each node.
impl Digraph for [Vec<u32>] {
    type Cursor = usize;

    #[inline(always)]
    fn node_count(&self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn edges(&self, _node: usize) -> usize {
        0
    }

    #[inline(always)]
    fn follow(&self, node: usize, cursor: &mut usize) -> Option<usize> {
        let successors = self[node].as_slice();
        if *cursor == successors.len() {
            return None;
        }
        *cursor += 1;
        Some(successors[*cursor - 1] as usize)
    }
}

/// All the components of a graph.
pub struct Components {
    /// The nodes of each component. A component comes after all that it has edges to.
    pub members: Vec<Vec<u32>>,
    /// The component of each node.
    pub of: Vec<u32>,
}

impl Components {
    /// Whether a path leads from `node` back to itself.
    #[inline]
    pub fn is_cyclic(&self, edges: &[Vec<u32>], node: usize) -> bool {
        edges[node].iter().any(|&next| self.of[next as usize] == self.of[node])
    }
}

/// The components of the graph that has these successors for each node.
#[inline]
pub fn components(edges: &[Vec<u32>]) -> Components {
    let mut members = Vec::new();
    let mut of = vec![0; edges.len()];
    search(edges, 0..edges.len(), |component| {
        for &member in component.members {
            of[member as usize] = members.len() as u32;
        }
        members.push(component.members.to_vec());
    });
    Components { members, of }
}
