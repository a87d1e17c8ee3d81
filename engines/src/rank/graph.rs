//! The part of a forest that trees use, as a weighted hypergraph in topological order.
//!
//! Each reading of a node is an *edge* from that node to two children. Children are numbered before
//! their parents, so most algorithms need a single pass. The exception is a cycle: its nodes form a
//! strongly connected component, which Tarjan's algorithm finds and numbers in a row. Cost: linear.

use crate::packed::{Entry, NodeId, reading_indices};
use alloc::vec::Vec;
use ambigram_format::graph::{Digraph, search};
use ambigram_format::index::RuleId;
use ambigram_format::table::NONE;
use core::ops::Range;

/// The node that stands for every word and every missing child. It has no edges, and one tree.
pub const LEAF: u32 = 0;

/// One reading of a node.
#[derive(Clone, Copy)]
pub struct Edge {
    /// The nodes that it is made of.
    pub children: [u32; 2],
    /// What it stands for. In the graph of a forest that is an entry.
    pub label: u32,
    /// The logarithm of its weight.
    pub log_weight: f64,
}

/// A run of nodes: either one strongly connected component, or nodes that are on no cycle.
#[derive(Clone)]
pub struct Group {
    /// The nodes.
    pub nodes: Range<usize>,
    /// Whether each of them leads to all of them.
    pub is_cycle: bool,
}

/// A forest as a weighted hypergraph.
pub struct Hypergraph {
    /// The edges, node by node.
    pub edges: Vec<Edge>,
    /// The logarithm of a factor that all trees have, besides the weights of their edges.
    pub(super) shared: f64,
    /// The edges of node `n` are `edges[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<u32>,
    groups: Vec<Group>,
    root: usize,
}

/// The entries of a forest as a graph, in which a node leads to the children of all its readings.
struct Children<'a>(&'a [Entry]);

/// A place among the children of a node.
struct ChildCursor {
    /// The right child of the reading at hand, if it is yet to come.
    right: NodeId,
    next_reading: NodeId,
}

impl Digraph for Children<'_> {
    type Cursor = ChildCursor;

    #[inline]
    fn node_count(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn edges(&self, node: usize) -> ChildCursor {
        ChildCursor { right: NodeId::NONE, next_reading: NodeId(node as u32) }
    }

    #[inline(always)]
    fn follow(&self, _node: usize, cursor: &mut ChildCursor) -> Option<usize> {
        loop {
            if let Some(right) = cursor.right.index() {
                cursor.right = NodeId::NONE;
                return Some(right);
            }
            let entry = &self.0[cursor.next_reading.index()?];
            *cursor = ChildCursor { right: entry.right, next_reading: entry.next };
            if let Some(left) = entry.left.index() {
                return Some(left);
            }
        }
    }
}

impl Hypergraph {
    /// The graph under `root`. `describe` gives the label and log weight of the entry at an index.
    pub(crate) fn new(
        entries: &[Entry],
        root: NodeId,
        describe: impl Fn(usize) -> (u32, f64),
    ) -> Self {
        let mut graph = Self {
            edges: Vec::new(),
            bounds: alloc::vec![0, 0],
            groups: Vec::new(),
            root: 0,
            shared: 0.0,
        };
        let Some(root) = root.index() else { return graph };
        // The search numbers the nodes from 1, which leaves 0 for `LEAF`.
        let numbers = search(&Children(entries), root..root + 1, |component| {
            let first = graph.node_count();
            let number =
                |child: NodeId| child.index().map_or(LEAF, |child| component.numbers[child]);
            for &node in component.members.iter().rev() {
                for index in reading_indices(entries, node as usize) {
                    let entry = &entries[index];
                    let (label, log_weight) = describe(index);
                    let children = [number(entry.left), number(entry.right)];
                    graph.edges.push(Edge { children, label, log_weight });
                }
                graph.bounds.push(graph.edges.len() as u32);
            }
            graph.add_group(Group {
                nodes: first..graph.node_count(),
                is_cycle: component.is_cycle,
            });
        });
        Self { root: numbers[root] as usize, ..graph }
    }

    /// Adds a component. Neighbours without cycles share one group.
    #[inline]
    fn add_group(&mut self, group: Group) {
        match self.groups.last_mut() {
            Some(last) if !last.is_cycle && !group.is_cycle => last.nodes.end = group.nodes.end,
            _ => self.groups.push(group),
        }
    }

    /// How many nodes there are, with [`LEAF`].
    #[inline]
    pub fn node_count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The node for the whole.
    #[inline]
    pub fn root(&self) -> usize {
        self.root
    }

    /// All the nodes but [`LEAF`], in order.
    #[inline]
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// The indices of the edges of a node.
    #[inline]
    pub fn edges_of(&self, node: usize) -> Range<usize> {
        self.bounds[node] as usize..self.bounds[node + 1] as usize
    }
}

/// A graph while its edges are added, in any order.
#[derive(Default)]
pub struct HypergraphBuilder {
    /// The edges are kept as a forest, with the label of each in the place of its rule.
    entries: Vec<Entry>,
    log_weights: Vec<f64>,
}

impl HypergraphBuilder {
    /// Adds an edge to `node`, or to a new node, and gives that node. A missing child is a leaf.
    #[inline]
    pub fn add(
        &mut self,
        node: Option<NodeId>,
        children: [Option<NodeId>; 2],
        label: u32,
        log_weight: f64,
    ) -> NodeId {
        let fresh = NodeId::of_entry(self.entries.len());
        let left = children[0].unwrap_or(NodeId::NONE);
        let right = children[1].unwrap_or(NodeId::NONE);
        let next = match node {
            Some(node) => core::mem::replace(&mut self.entries[node.0 as usize].next, fresh),
            None => NodeId::NONE,
        };
        self.entries.push(Entry { rule: RuleId(label), left, right, next, end: NONE });
        self.log_weights.push(log_weight);
        node.unwrap_or(fresh)
    }

    /// The graph under `root`.
    #[inline]
    pub fn finish(self, root: NodeId) -> Hypergraph {
        Hypergraph::new(&self.entries, root, |index| {
            (self.entries[index].rule.0, self.log_weights[index])
        })
    }
}
