//! The product of a forest and an automaton that walks round each of its trees.
//!
//! A node is split by the states in which the walk enters and leaves it. Each edge of the product
//! comes from one entry of the forest, so its trees are those that the automaton lets through, each
//! once. Cost: the size of the forest times the states that meet at a node.

use super::{Draft, Graph, Halt};
use crate::forest::Forest;
use crate::packed::NodeId;
use alloc::vec::Vec;
use ambigram_format::forest::Showing;
use ambigram_format::hash::Map;
use ambigram_format::index::{RuleId, TokenId};

/// A deterministic automaton over the nodes and tokens that a tree shows. A move gives the next
/// state, perhaps with the logarithm of its weight, or `None` if the tree is refused.
pub trait Walker {
    /// Enters a node that has this rule.
    fn open(&self, state: u32, rule: RuleId) -> Option<u32>;

    /// Passes `token`, which `next` follows.
    fn shift(&self, state: u32, token: TokenId, next: TokenId) -> Option<(u32, f64)>;

    /// Leaves the node that was entered from `outer`. The token `next` follows it.
    fn close(&self, state: u32, outer: u32, rule: RuleId, next: TokenId) -> Option<(u32, f64)>;
}

/// A state, and the index of the word after the last that was passed.
type Place = (u32, u32);

/// A walk through one entry, which has passed `side` of its children.
#[derive(Clone, Copy)]
struct Walk {
    goal: u32,
    entry: u32,
    side: usize,
    place: Place,
    children: [Option<NodeId>; 2],
    log_weight: f64,
}

impl Walk {
    fn past(mut self, child: Option<NodeId>, place: Place) -> Self {
        self.children[self.side] = child;
        Self { side: self.side + 1, place, ..self }
    }
}

/// A node of the forest, entered in one state.
struct Goal {
    state: u32,
    /// Each place where it is left, with the node of the product for that.
    exits: Vec<(Place, NodeId)>,
    waiting: Vec<Walk>,
}

struct Product<'a, W> {
    forest: &'a Forest<'a, 'a>,
    walker: &'a W,
    draft: Draft,
    goals: Vec<Goal>,
    goal_of: Map<(u32, Place), u32>,
    walks: Vec<Walk>,
}

impl<W: Walker> Product<'_, W> {
    /// The rule of an entry, if trees show it.
    fn shown(&self, entry: u32) -> Option<RuleId> {
        self.forest.rule_of(entry).filter(|&rule| self.forest.rules().shows_as(rule, Showing::Node))
    }

    fn enter(&mut self, node: NodeId, (state, position): Place) -> usize {
        let goal = self.goals.len() as u32;
        if let Some(known) = self.goal_of.add((node.0, (state, position)), goal) {
            return known as usize;
        }
        self.goals.push(Goal { state, exits: Vec::new(), waiting: Vec::new() });
        let mut reading = node;
        while let Some(index) = reading.index() {
            let entry = index as u32;
            let inner = self.shown(entry).map_or(Some(state), |rule| self.walker.open(state, rule));
            self.walks.extend(inner.map(|inner| Walk {
                goal,
                entry,
                side: 0,
                place: (inner, position),
                children: [None; 2],
                log_weight: 0.0,
            }));
            reading = self.forest.entries()[index].next;
        }
        goal as usize
    }

    fn pass_child(&mut self, walk: Walk) {
        let entry = &self.forest.entries()[walk.entry as usize];
        let (child, state) = ([entry.left, entry.right][walk.side], walk.place.0);
        if child == NodeId::NONE {
            self.walks.push(walk.past(None, walk.place));
        } else if let Some(word) = child.word() {
            let [token, next] = [word, word + 1].map(|at| self.forest.token(at));
            self.walks.extend(self.walker.shift(state, token, next).map(|(state, more)| {
                Walk { log_weight: walk.log_weight + more, ..walk }.past(None, (state, word + 1))
            }));
        } else {
            let goal = self.enter(child, walk.place);
            let Goal { exits, waiting, .. } = &mut self.goals[goal];
            waiting.push(walk);
            self.walks.extend(exits.iter().map(|&(place, node)| walk.past(Some(node), place)));
        }
    }

    fn leave(&mut self, Walk { goal, entry, place, children, log_weight, .. }: Walk) {
        let (rule, (state, position)) = (self.shown(entry), place);
        let Goal { state: outer, exits, waiting } = &mut self.goals[goal as usize];
        let close = |rule| self.walker.close(state, *outer, rule, self.forest.token(position));
        let Some((state, more)) = rule.map_or(Some((state, 0.0)), close) else { return };
        let known = exits.iter().find(|exit| exit.0 == (state, position)).map(|exit| exit.1);
        let node = self.draft.add(known, children, entry, log_weight + more);
        if known.is_none() {
            exits.push(((state, position), node));
            self.walks.extend(waiting.iter().map(|walk| walk.past(Some(node), (state, position))));
        }
    }
}

impl Forest<'_, '_> {
    /// The trees that `walker` lets through from the state `start`, if any, and the state that they
    /// end in. The label of an edge is the index of its entry, and only the moves have weights.
    #[doc(hidden)]
    pub fn product(&self, walker: &impl Walker, start: u32) -> Result<Option<(Graph, u32)>, Halt> {
        let mut product = Product {
            forest: self,
            walker,
            draft: Draft::default(),
            goals: Vec::new(),
            goal_of: Map::default(),
            walks: Vec::new(),
        };
        let (whole, mut budget) = (product.enter(self.root_node(), (start, 0)), self.budget());
        while let Some(walk) = product.walks.pop() {
            budget.charge(1)?;
            if walk.side < 2 { product.pass_child(walk) } else { product.leave(walk) }
        }
        let exit = product.goals[whole].exits.first();
        Ok(exit.map(|&((state, _), root)| (product.draft.finish(root), state)))
    }
}
