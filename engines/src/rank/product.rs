//! The product of a forest and an automaton that walks round each of its trees.
//!
//! A node is split by the states in which the walk enters and leaves it. Each edge of the product
//! comes from one entry of the forest, so its trees are those that the automaton lets through, each
//! once. Cost: the size of the forest times the states that meet at a node.

use super::{Hypergraph, HypergraphBuilder, RankError};
use crate::forest::Forest;
use crate::packed::NodeId;
use alloc::vec::Vec;
use ambigram_format::forest::Showing;
use ambigram_format::hash::Map;
use ambigram_format::index::{RuleId, TokenId};

/// A deterministic automaton over the nodes and tokens that a tree shows. A move gives the next
/// state, perhaps with the logarithm of its weight, or `None` if the tree is refused.
pub trait TreeAutomaton {
    /// Enters a node that has this rule.
    fn open(&self, state: u32, rule: RuleId) -> Option<u32>;

    /// Passes `token`, which `next` follows.
    fn shift(&self, state: u32, token: TokenId, next: TokenId) -> Option<(u32, f64)>;

    /// Leaves the node that was entered from `outer`. The token `next` follows it.
    fn close(&self, state: u32, outer: u32, rule: RuleId, next: TokenId) -> Option<(u32, f64)>;
}

/// Where the automaton is in its walk.
#[derive(Clone, Copy, PartialEq)]
struct Place {
    state: u32,
    /// The index of the word after the last that was passed.
    position: u32,
}

/// A walk through one entry of the forest. It becomes an edge of the product.
#[derive(Clone, Copy)]
struct Walk {
    /// The index of the [`Visit`] that it is part of.
    visit: u32,
    entry: u32,
    /// How many of the entry's two children it has passed.
    passed: usize,
    place: Place,
    /// The nodes of the product for those children, unless they are leaves.
    children: [Option<NodeId>; 2],
    log_weight: f64,
}

impl Walk {
    /// This walk once it has passed its next child, and has come to `place`.
    #[inline]
    fn past(mut self, child: Option<NodeId>, place: Place) -> Self {
        self.children[self.passed] = child;
        Self { passed: self.passed + 1, place, ..self }
    }
}

/// A node of the forest, entered at one place. It is walked once, for all that lead to it.
struct Visit {
    /// The state in which it was entered.
    state: u32,
    /// The ways out that have been found so far.
    exits: Vec<Exit>,
    /// The walks that go on from each of those, and from each that is yet to be found.
    waiting: Vec<Walk>,
}

/// A place at which a visit ends, and the node of the product for the trees that end there.
#[derive(Clone, Copy)]
struct Exit {
    place: Place,
    node: NodeId,
}

/// The product while it is built.
struct Product<'a, W> {
    forest: &'a Forest<'a, 'a>,
    walker: &'a W,
    draft: HypergraphBuilder,
    visits: Vec<Visit>,
    /// The index of each visit, by its node, state and position.
    visit_of: Map<(u32, (u32, u32)), u32>,
    /// The walks that can go on.
    agenda: Vec<Walk>,
}

impl<W: TreeAutomaton> Product<'_, W> {
    /// The rule of an entry, if trees show it. The automaton does not see the other entries.
    fn shown_rule(&self, entry: u32) -> Option<RuleId> {
        self.forest.rule_of(entry).filter(|&rule| self.forest.rules().shows_as(rule, Showing::Node))
    }

    /// The index of the visit to `node` from `place`. A new one starts a walk through each reading.
    fn enter(&mut self, node: NodeId, place: Place) -> usize {
        let visit = self.visits.len() as u32;
        if let Some(known) = self.visit_of.add((node.0, (place.state, place.position)), visit) {
            return known as usize;
        }
        self.visits.push(Visit { state: place.state, exits: Vec::new(), waiting: Vec::new() });
        let mut reading = node;
        while let Some(index) = reading.index() {
            let entry = index as u32;
            let inner = match self.shown_rule(entry) {
                Some(rule) => self.walker.open(place.state, rule),
                None => Some(place.state),
            };
            if let Some(state) = inner {
                self.agenda.push(Walk {
                    visit,
                    entry,
                    passed: 0,
                    place: Place { state, ..place },
                    children: [None; 2],
                    log_weight: 0.0,
                });
            }
            reading = self.forest.entries()[index].next;
        }
        visit as usize
    }

    /// Takes `walk` past its next child, in each way that the automaton allows.
    fn pass_child(&mut self, mut walk: Walk) {
        let entry = &self.forest.entries()[walk.entry as usize];
        let child = if walk.passed == 0 { entry.left } else { entry.right };
        if child == NodeId::NONE {
            self.agenda.push(walk.past(None, walk.place));
        } else if let Some(word) = child.word() {
            let token = self.forest.token(word);
            let next = self.forest.token(word + 1);
            if let Some((state, log_weight)) = self.walker.shift(walk.place.state, token, next) {
                walk.log_weight += log_weight;
                self.agenda.push(walk.past(None, Place { state, position: word + 1 }));
            }
        } else {
            let visit = self.enter(child, walk.place);
            let visit = &mut self.visits[visit];
            visit.waiting.push(walk);
            for exit in &visit.exits {
                self.agenda.push(walk.past(Some(exit.node), exit.place));
            }
        }
    }

    /// Ends a `walk` that has passed both its children, and adds its edge to the product.
    fn leave(&mut self, walk: Walk) {
        let rule = self.shown_rule(walk.entry);
        let visit = &mut self.visits[walk.visit as usize];
        let mut place = walk.place;
        let mut log_weight = walk.log_weight;
        if let Some(rule) = rule {
            let next = self.forest.token(place.position);
            let closed = self.walker.close(place.state, visit.state, rule, next);
            let Some((state, of_move)) = closed else { return };
            place.state = state;
            log_weight += of_move;
        }
        let known = visit.exits.iter().find(|exit| exit.place == place).map(|exit| exit.node);
        let node = self.draft.add(known, walk.children, walk.entry, log_weight);
        if known.is_none() {
            visit.exits.push(Exit { place, node });
            for waiting in &visit.waiting {
                self.agenda.push(waiting.past(Some(node), place));
            }
        }
    }
}

impl Forest<'_, '_> {
    /// The trees that `walker` lets through from the state `start`, if any, and the state that they
    /// end in. The label of an edge is the index of its entry, and only the moves have weights.
    #[doc(hidden)]
    pub fn product(
        &self,
        walker: &impl TreeAutomaton,
        start: u32,
    ) -> Result<Option<(Hypergraph, u32)>, RankError> {
        let mut product = Product {
            forest: self,
            walker,
            draft: HypergraphBuilder::default(),
            visits: Vec::new(),
            visit_of: Map::default(),
            agenda: Vec::new(),
        };
        let whole = product.enter(self.root_node(), Place { state: start, position: 0 });
        let mut budget = self.budget();
        while let Some(walk) = product.agenda.pop() {
            budget.charge(1)?;
            if walk.passed < 2 { product.pass_child(walk) } else { product.leave(walk) }
        }
        let Some(&exit) = product.visits[whole].exits.first() else { return Ok(None) };
        Ok(Some((product.draft.finish(exit.node), exit.place.state)))
    }
}
