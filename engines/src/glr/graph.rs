//! The graph-structured stack, and shifting on it.
//!
//! A node is an LR state at a position of the input. An edge leads from a node to the one below it
//! on some stack, and holds the phrase or word between the two. The nodes at the current position
//! are the *tops*, and no two of them have the same state.

use super::Tables;
use super::linear::Frame;
use super::reduce::Reductions;
use crate::packed::{Builder, NodeId};
use alloc::vec::Vec;
use ambigram_format::budget::Spent;
use ambigram_format::hash::Map;
use ambigram_format::index::{StateId, TokenId};
use ambigram_format::table::NONE;
use core::ops::Range;

#[derive(Clone, Copy)]
pub(super) struct StackNode {
    pub state: StateId,
    pub position: u32,
    /// The head of its list of edges, or `NONE` at the bottom of the stack.
    pub edge: u32,
}

#[derive(Clone, Copy)]
pub(super) struct StackEdge {
    /// The node that it leads to.
    pub below: u32,
    pub daughter: NodeId,
    /// The next edge from the same node, or `NONE`.
    pub next: u32,
}

pub(super) struct GraphStack<'t> {
    pub tables: &'t Tables<'t>,
    pub nodes: Vec<StackNode>,
    pub edges: Vec<StackEdge>,
    /// The nodes from this index on are the tops.
    pub first_top: usize,
    pub top_of_state: Map<StateId, u32>,
    pub reductions: Reductions,
}

impl<'t> GraphStack<'t> {
    /// The stack before the first word of the start symbol with the index `entry`.
    pub fn new(tables: &'t Tables<'t>, entry: usize) -> Self {
        let bottom = StackNode { state: Tables::start(entry), position: 0, edge: NONE };
        Self {
            tables,
            nodes: alloc::vec![bottom],
            edges: Vec::new(),
            first_top: 0,
            top_of_state: Map::default(),
            reductions: Reductions::default(),
        }
    }

    /// The nodes at the current position.
    pub fn tops(&self) -> Range<usize> {
        self.first_top..self.nodes.len()
    }

    /// The top, if there is just one.
    pub fn only_top(&self) -> Option<u32> {
        (self.first_top + 1 == self.nodes.len()).then_some(self.first_top as u32)
    }

    /// The edge from `node`, if there is just one.
    pub fn only_edge(&self, node: u32) -> Option<StackEdge> {
        let edge = *self.edges.get(self.nodes[node as usize].edge as usize)?;
        (edge.next == NONE).then_some(edge)
    }

    /// The frame that stands for `node` at the bottom of a linear stack.
    pub fn frame(&self, node: u32) -> Frame {
        let StackNode { state, position, .. } = self.nodes[node as usize];
        Frame { state, daughter: NodeId::NONE, position }
    }

    /// Stacks `frames` on the node `floor`. The last of them becomes the only top.
    pub fn push_frames(&mut self, mut floor: u32, frames: &[Frame]) {
        for frame in frames {
            self.first_top = self.nodes.len();
            self.nodes.push(StackNode { state: frame.state, position: frame.position, edge: NONE });
            self.link(self.first_top as u32, floor, frame.daughter);
            floor = self.first_top as u32;
        }
    }

    /// Adds an edge from `top` to `below`.
    pub fn link(&mut self, top: u32, below: u32, daughter: NodeId) -> StackEdge {
        let node = &mut self.nodes[top as usize];
        let edge = StackEdge { below, daughter, next: node.edge };
        node.edge = self.edges.len() as u32;
        self.edges.push(edge);
        edge
    }

    /// The top with this `state`, which is made if there is none. `position` is the current one.
    pub fn top(&mut self, state: StateId, position: u32) -> u32 {
        let fresh = self.nodes.len() as u32;
        if let Some(known) = self.top_of_state.add(state, fresh) {
            return known;
        }
        self.nodes.push(StackNode { state, position, edge: NONE });
        fresh
    }

    /// The state that `node` gets to by shifting `token`.
    fn shift_target(&self, node: usize, token: TokenId) -> Option<StateId> {
        self.tables.shift(self.nodes[node].state, token)
    }

    /// Moves on to a position that has no tops yet.
    pub fn retire_tops(&mut self) {
        self.first_top = self.nodes.len();
        self.top_of_state.clear();
    }

    /// Shifts a `word` that ends at the current position, `end`, on each of the `old` tops that can.
    #[inline]
    pub fn shift_from(&mut self, old: Range<usize>, token: TokenId, word: NodeId, end: u32) {
        for below in old {
            if let Some(state) = self.shift_target(below, token) {
                let top = self.top(state, end);
                self.link(top, below as u32, word);
            }
        }
    }

    /// Shifts the word at `position` on every top that can, and says whether any could.
    pub fn shift(&mut self, token: TokenId, position: usize) -> bool {
        let old = self.tops();
        self.retire_tops();
        self.shift_from(old, token, NodeId::of_word(position), position as u32 + 1);
        self.first_top < self.nodes.len()
    }

    /// The first top that can shift `token`.
    fn top_that_shifts(&self, token: TokenId) -> Option<usize> {
        self.tops().find(|&top| self.shift_target(top, token).is_some())
    }

    /// The phrase for the whole input, once the reductions before its end have been made.
    pub fn root(&self) -> Option<NodeId> {
        // The tables accept by shifting the end of the input, right above the start symbol.
        let top = self.top_that_shifts(TokenId::END)?;
        Some(self.edges[self.nodes[top].edge as usize].daughter)
    }

    /// For each token, whether it could come next. No reduction may have been made at `position`.
    pub fn expected(
        &mut self,
        position: usize,
        forest: &mut Builder<'_>,
    ) -> Result<Vec<bool>, Spent> {
        let count = self.tables.lookaheads.token_count();
        let mut allowed = Vec::with_capacity(count);
        for token in 0..count {
            allowed.push(self.allows(TokenId::new(token), position, forest)?);
        }
        Ok(allowed)
    }

    /// Whether `token` could come next. It makes the reductions for the token and then undoes them.
    fn allows(
        &mut self,
        token: TokenId,
        position: usize,
        forest: &mut Builder<'_>,
    ) -> Result<bool, Spent> {
        // Reductions change only the tops, and otherwise add to the ends of lists.
        let tops = self.nodes[self.first_top..].to_vec();
        let edge_count = self.edges.len();
        let checkpoint = forest.checkpoint();

        self.reduce(self.tables.sets_of(token), position, forest)?;
        let is_allowed = self.top_that_shifts(token).is_some();

        self.nodes.truncate(self.first_top);
        self.nodes.extend_from_slice(&tops);
        self.edges.truncate(edge_count);
        forest.go_back(checkpoint);
        Ok(is_allowed)
    }
}
