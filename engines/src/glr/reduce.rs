//! Making all the reductions at one position of the graph-structured stack.
//!
//! Two things keep this correct and cubic:
//!
//! - Reductions are *right-nulled*. Only an edge over at least one word starts a reduction, and the
//!   rest of the rule is taken to be empty. All that lies below such an edge is at earlier
//!   positions, where the graph is finished. So no reduction misses an edge that is added later.
//! - Reductions are *binary*. One goes down the stack a single daughter at a time, and passes each
//!   node only once for each LR item, however many paths lead there.

use super::graph::{GraphStack, StackEdge};
use super::tables::Reducible;
use crate::packed::{Builder, Label, NodeId, PARTIAL};
use alloc::vec::Vec;
use ambigram_format::budget::Spent;
use ambigram_format::hash::Map;
use ambigram_format::index::{CategoryId, RuleId};
use ambigram_format::table::Memberships;

/// A reduction on its way down the stack.
#[derive(Clone, Copy)]
struct Reduction {
    rule: RuleId,
    /// How many daughters are yet to be popped. It is at least 1.
    dot: usize,
    /// The edge that holds the last of those daughters.
    edge: StackEdge,
    /// The position at which that daughter ends.
    split: u32,
    /// The row of all the daughters after it.
    rest: NodeId,
}

/// The reductions at the current position: those to be made, and what the others have made.
#[derive(Default)]
pub(super) struct Reductions {
    pending: Vec<Reduction>,
    /// The edges of the stack, by their top and the node below.
    edges: Map<(u32, u32), ()>,
    /// The nodes of the forest, by their label and start.
    phrases: Map<(Label, u32), NodeId>,
    /// The readings of those nodes, by their item, start and split.
    readings: Map<(u32, u32, u32), ()>,
    /// The nodes of the stack that a reduction has passed, each with the item that it was at.
    passed: Map<(u32, u32), ()>,
}

impl Reductions {
    #[inline(always)]
    fn clear(&mut self) {
        self.edges.clear();
        self.phrases.clear();
        self.readings.clear();
        self.passed.clear();
        self.pending.clear();
    }
}

impl<'t> GraphStack<'t> {
    /// Makes every reduction at `position` whose lookahead set is among `next`.
    pub fn reduce(
        &mut self,
        next: Memberships<'t>,
        position: usize,
        forest: &mut Builder<'_>,
    ) -> Result<(), Spent> {
        let here = position as u32;
        self.top_of_state.clear();
        self.reductions.clear();
        // Every edge from a top so far is over a word or more.
        for top in self.first_top as u32..self.nodes.len() as u32 {
            self.top_of_state.add(self.nodes[top as usize].state, top);
            let mut index = self.nodes[top as usize].edge;
            while let Some(&edge) = self.edges.get(index as usize) {
                self.queue_reductions(top, edge, next, forest);
                index = edge.next;
            }
        }
        // Each kind of reduction may add tops, so the two kinds alternate until no top is new.
        let mut top = self.first_top;
        loop {
            while let Some(reduction) = self.reductions.pending.pop() {
                forest.spend(1)?;
                self.pop_daughter(reduction, next, here, forest);
            }
            if top == self.nodes.len() {
                return Ok(());
            }
            self.reduce_empty_rules(top, next, here, forest)?;
            top += 1;
        }
    }

    /// Queues the reductions that start with `edge`, a new edge from `top` over at least one word.
    fn queue_reductions(
        &mut self,
        top: u32,
        edge: StackEdge,
        next: Memberships<'t>,
        forest: &mut Builder<'_>,
    ) {
        let node = self.nodes[top as usize];
        for Reducible { rule, dot } in self.tables.reductions(node.state, next) {
            if dot > 0 {
                let rest = forest.empty_row(forest.rules.daughters(rule).iter().skip(dot));
                let reduction = Reduction { rule, dot, edge, split: node.position, rest };
                self.reductions.pending.push(reduction);
            }
        }
    }

    /// Makes the reductions on `top` that pop nothing. Their edges start no further reductions.
    #[inline(always)]
    fn reduce_empty_rules(
        &mut self,
        top: usize,
        next: Memberships<'t>,
        here: u32,
        forest: &mut Builder<'_>,
    ) -> Result<(), Spent> {
        for Reducible { rule, dot } in self.tables.reductions(self.nodes[top].state, next) {
            if dot == 0 {
                let mother = forest.rules.mother(rule);
                let empty = forest.empty(mother);
                self.goto(top as u32, mother, empty, here, forest);
                forest.spend(1)?;
            }
        }
        Ok(())
    }

    /// Takes a reduction down by one edge, and finishes it if that held the rule's first daughter.
    #[inline(always)]
    fn pop_daughter(
        &mut self,
        reduction: Reduction,
        next: Memberships<'t>,
        here: u32,
        forest: &mut Builder<'_>,
    ) {
        let Reduction { rule, dot, edge, .. } = reduction;
        let start = self.nodes[edge.below as usize].position;
        let item = forest.rules.item(rule, dot - 1);
        let phrase = self.phrase(reduction, item, start, here, forest);
        if dot == 1 {
            let mother = forest.rules.mother(rule);
            if let Some((top, edge)) = self.goto(edge.below, mother, phrase, here, forest) {
                self.queue_reductions(top, edge, next, forest);
            }
        } else if self.reductions.passed.add((edge.below, item), ()).is_none() {
            // A second path to this node need go no further: its reading was packed into `phrase`.
            let mut index = self.nodes[edge.below as usize].edge;
            while let Some(&edge) = self.edges.get(index as usize) {
                let lower = Reduction { rule, dot: dot - 1, edge, split: start, rest: phrase };
                self.reductions.pending.push(lower);
                index = edge.next;
            }
        }
    }

    /// The forest's node for the daughter on the edge of `reduction` and all the daughters after it.
    #[inline(always)]
    fn phrase(
        &mut self,
        reduction: Reduction,
        item: u32,
        start: u32,
        here: u32,
        forest: &mut Builder<'_>,
    ) -> NodeId {
        let Reduction { rule, dot, edge, split, rest } = reduction;
        let (label, rule) = if dot == 1 {
            (Label::category(forest.rules.mother(rule)), rule)
        } else if rest == NodeId::NONE {
            // A row of one daughter needs no node of its own.
            return edge.daughter;
        } else {
            (Label::partial(item), PARTIAL)
        };
        let known = self.reductions.phrases.add((label, start), forest.next_node());
        // Stacks that differ only in their states find the same reading more than once.
        let is_new_reading = self.reductions.readings.add((item, start, split), ()).is_none();
        match known {
            None => forest.node(rule, edge.daughter, rest, here),
            Some(phrase) if is_new_reading => forest.pack(phrase, rule, edge.daughter, rest),
            Some(phrase) => phrase,
        }
    }

    /// Pushes a `phrase` of the category `mother` on the node `below`. If that takes a new edge, it
    /// returns the top and the edge.
    fn goto(
        &mut self,
        below: u32,
        mother: CategoryId,
        phrase: NodeId,
        position: u32,
        forest: &Builder<'_>,
    ) -> Option<(u32, StackEdge)> {
        let column = forest.rules.layout.column(mother);
        let state = self.tables.goto(self.nodes[below as usize].state, column);
        let top = self.top(state, position);
        if self.reductions.edges.add((top, below), ()).is_some() {
            return None;
        }
        Some((top, self.link(top, below, phrase)))
    }
}
