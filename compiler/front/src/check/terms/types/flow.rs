//! Which meanings can reach each variable of a rule.
//!
//! A *node* is a variable, a feature of a category, or a part of a structure in one. It holds a set
//! of *sources*, which edges carry from node to node until no set grows. That is Shivers's 0-CFA
//! ("Control-Flow Analysis of Higher-Order Languages"). It ignores which rules can meet, so a set
//! may have more than can really arrive.

use ambigram_model::grammar::{CategoryId, Container, Ty};
use ambigram_model::index::index_types;
use ambigram_model::sets::{FastSet, Interner};

index_types! {
    /// A node.
    NodeId,
    /// A source.
    SourceId,
}

/// What is built round the parts of a structure.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Container(Container),
    /// A constructor that is no Rust, with its number of parts.
    Other(String, usize),
}

/// Some values that a rule or a token gives.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Source {
    /// Values of one type.
    Typed(Ty),
    /// Structures, with a node for each part.
    Structure(Form, Vec<NodeId>),
    /// Whether the word of this optional helper is there.
    Presence(CategoryId),
    /// An imported name in a feature, with its number of parts. It may be Rust or just a name.
    Doubtful(String, usize),
    /// Values of no known type.
    Opaque,
    /// A value that says nothing of types, such as the `()` of a rule without a meaning.
    Neutral,
}

enum Edge {
    /// All sources go on to this node.
    Whole(NodeId),
    /// The part with this index of each structure of this form goes on to this node.
    Part(Form, usize, NodeId),
}

#[derive(Default)]
struct Node {
    sources: FastSet<SourceId>,
    edges: Vec<Edge>,
}

#[derive(Default)]
pub(super) struct Flow {
    nodes: Vec<Node>,
    sources: Interner<Source>,
    /// The sources that have reached a node and not yet gone along its edges.
    arrivals: Vec<(NodeId, SourceId)>,
}

impl Flow {
    pub fn node(&mut self) -> NodeId {
        self.nodes.push(Node::default());
        NodeId::new(self.nodes.len() - 1)
    }

    pub fn add(&mut self, node: NodeId, source: Source) -> SourceId {
        let source = SourceId::new(self.sources.intern(source) as usize);
        self.arrive(node, source);
        source
    }

    fn arrive(&mut self, node: NodeId, source: SourceId) {
        if self.nodes[node.index()].sources.insert(source) {
            self.arrivals.push((node, source));
        }
    }

    pub fn link(&mut self, from: NodeId, to: NodeId) {
        self.nodes[from.index()].edges.push(Edge::Whole(to));
    }

    pub fn link_part(&mut self, from: NodeId, form: Form, index: usize, to: NodeId) {
        self.nodes[from.index()].edges.push(Edge::Part(form, index, to));
    }

    /// Carries the sources along the edges. All edges must have been added.
    pub fn spread(&mut self) {
        while let Some((node, source)) = self.arrivals.pop() {
            for edge in 0..self.nodes[node.index()].edges.len() {
                let (part, to) = match (&self.nodes[node.index()].edges[edge], self.source(source))
                {
                    (&Edge::Whole(to), _) => {
                        self.arrive(to, source);
                        continue;
                    }
                    (Edge::Part(form, index, to), Source::Structure(own, parts)) if form == own => {
                        (parts[*index], *to)
                    }
                    (Edge::Part(..), Source::Structure(..) | Source::Neutral) => continue,
                    // A type that is not taken apart here may hold anything.
                    (&Edge::Part(_, _, to), _) => {
                        self.add(to, Source::Opaque);
                        continue;
                    }
                };
                // The new edge must also carry what has already passed through its start.
                if part != to {
                    self.link(part, to);
                    for &known in self.nodes[part.index()].sources.clone().iter() {
                        self.arrive(to, known);
                    }
                }
            }
        }
    }

    pub fn source(&self, source: SourceId) -> &Source {
        &self.sources.values[source.index()]
    }

    pub fn sources(&self, node: NodeId) -> &FastSet<SourceId> {
        &self.nodes[node.index()].sources
    }

    /// The sets of all the nodes.
    pub fn sets(&self) -> impl Iterator<Item = &FastSet<SourceId>> {
        self.nodes.iter().map(|node| &node.sources)
    }
}
