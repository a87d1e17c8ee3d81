//! The ways in which the rules give one node of a tree, whatever its features.

use ambigram_compiler::grammar::{CategoryId, Symbol};
use ambigram_compiler::weights::Network;
use ambigram_engines::rank::{Hypergraph, HypergraphBuilder};
use ambigram_format::table::NONE;
use std::collections::HashMap;

/// A *local tree*: one node of a tree, and its daughters.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Local {
    pub mother: CategoryId,
    pub daughters: Vec<Symbol>,
}

/// The ways in which the rules give a local tree.
pub struct Paths {
    /// The key of the first rule that gives it.
    pub first_rule: u32,
    /// All the paths through the network that give it. The label of an edge is its key, if it has one.
    pub graph: Hypergraph,
}

impl Local {
    /// Runs the network of its mother's rules, a nondeterministic automaton, over its daughters.
    pub fn paths(&self, network: &Network) -> Option<Paths> {
        let mut draft = HypergraphBuilder::default();
        let mut reached = HashMap::new();
        let mut open = Vec::new();
        // A category may have thousands of rules, and most fail at the first daughter.
        let may_start = |node| {
            let arcs = network.arcs(node);
            arcs.is_empty()
                || arcs
                    .iter()
                    .any(|arc| arc.symbol.is_none_or(|it| self.daughters.starts_with(&[it])))
        };
        for rule in network.rules(self.mother).iter().filter(|rule| may_start(rule.target)) {
            let path = draft.add(None, [None; 2], rule.key.unwrap_or(NONE), 0.0);
            open.push((0, rule.target, path));
        }
        let mut first = NONE;
        let mut root = None;
        while let Some((position, node, path)) = open.pop() {
            if let Some(key) = network.ending(node).filter(|_| position == self.daughters.len()) {
                first = first.min(key);
                root = Some(draft.add(root, [Some(path), None], NONE, 0.0));
            }
            for arc in network.arcs(node) {
                let position = match arc.symbol {
                    None => position,
                    Some(symbol) if self.daughters.get(position) == Some(&symbol) => position + 1,
                    Some(_) => continue,
                };
                let known = reached.get(&(position, arc.target)).copied();
                let longer = draft.add(known, [Some(path), None], arc.key.unwrap_or(NONE), 0.0);
                if known.is_none() {
                    reached.insert((position, arc.target), longer);
                    open.push((position, arc.target, longer));
                }
            }
        }
        Some(Paths { first_rule: first, graph: draft.finish(root?) })
    }
}
