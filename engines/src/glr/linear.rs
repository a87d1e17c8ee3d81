//! Ordinary LR parsing on top of the graph-structured stack, for as long as there is only one move.

use super::graph::GraphStack;
use super::tables::Action;
use super::{Outcome, Tables};
use crate::packed::{Builder, NodeId, Word};
use alloc::vec::Vec;
use ambigram_format::index::{RuleId, StateId, TokenId};
use ambigram_format::table::NONE;

/// An element of an LR stack.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub state: StateId,
    /// The word or phrase that led to the state.
    pub daughter: NodeId,
    /// How many words there are up to the end of that daughter.
    pub position: u32,
}

/// An LR stack whose lower part is in the graph.
#[derive(Default)]
pub(super) struct LinearStack {
    /// The node of the graph that it stands on.
    floor: u32,
    /// The first frame stands for `floor`, and has no daughter.
    frames: Vec<Frame>,
}

impl LinearStack {
    /// Starts from the graph's top, if it has one top with one edge. Returns whether it did.
    pub fn take_over(&mut self, graph: &GraphStack<'_>) -> bool {
        let Some(top) = graph.only_top() else { return false };
        self.floor = top;
        self.frames.clear();
        self.frames.push(graph.frame(top));
        self.frames[0].position == 0 || self.deepen(graph)
    }

    /// Takes one more frame from the graph, if the floor has just one edge. Returns whether it did.
    #[cold]
    fn deepen(&mut self, graph: &GraphStack<'_>) -> bool {
        let Some(edge) = graph.only_edge(self.floor) else { return false };
        self.floor = edge.below;
        self.frames[0].daughter = edge.daughter;
        self.frames.insert(0, graph.frame(edge.below));
        true
    }

    /// Turns the frames into nodes of the graph.
    pub fn hand_over(&mut self, position: usize, graph: &mut GraphStack<'_>) {
        // The graph expects the edges from its tops to be over words. So empty daughters on top are
        // dropped, and the graph finds them again.
        while matches!(self.frames[..], [.., below, _] if below.position as usize == position) {
            self.frames.pop();
        }
        graph.push_frames(self.floor, &self.frames[1..]);
    }

    /// Parses from the word at `position`, which it moves on.
    ///
    /// It returns `None` where the graph must carry on: at a conflict, at a reduction that reaches
    /// down to a fork in the stack, or at the word with the index `stop`.
    pub fn run(
        &mut self,
        tables: &Tables<'_>,
        words: &[Word],
        position: &mut usize,
        stop: usize,
        graph: &GraphStack<'_>,
        forest: &mut Builder<'_>,
    ) -> Option<Outcome> {
        let mut state = self.frames[self.frames.len() - 1].state;
        while *position < stop {
            let token = words[*position].token;
            let here = *position as u32;
            match tables.action(state, token) {
                Action::Error => return Some(Outcome::SyntaxError(*position)),
                Action::Shift(_) if token == TokenId::END => {
                    return Some(Outcome::Accepted(self.frames[self.frames.len() - 1].daughter));
                }
                Action::Shift(target) => {
                    state = target;
                    let daughter = NodeId::of_word(*position);
                    self.frames.push(Frame { state, daughter, position: here + 1 });
                    *position += 1;
                }
                Action::Conflict => break,
                Action::Reduce(rule) => {
                    if !forest.charge(1) {
                        return Some(Outcome::TooMuchWork(*position));
                    }
                    state = self.reduce(tables, rule, here, graph, forest)?;
                }
            }
        }
        None
    }

    /// Reduces by `rule` and returns the new state, unless the stack forks among the daughters.
    #[inline(always)]
    fn reduce(
        &mut self,
        tables: &Tables<'_>,
        rule: RuleId,
        here: u32,
        graph: &GraphStack<'_>,
        forest: &mut Builder<'_>,
    ) -> Option<StateId> {
        let rules = forest.rules;
        let mother = rules.mother(rule);
        let count = rules.daughters(rule).len();
        while self.frames.len() <= count {
            if !self.deepen(graph) {
                return None;
            }
        }
        let kept = self.frames.len() - count;
        let below = self.frames[kept - 1];
        let daughter = match &self.frames[kept..] {
            [first, rest @ ..] if below.position < here => {
                // The row is built from the right, which is the shape that the graph gives it.
                let mut row = NodeId::NONE;
                for (index, frame) in rest.iter().enumerate().rev() {
                    let start = self.frames[kept + index].position;
                    let end = if start == here { NONE } else { here };
                    row = forest.join(frame.daughter, row, end);
                }
                forest.node(rule, first.daughter, row, here)
            }
            _ => forest.empty(mother),
        };
        let state = tables.goto(below.state, rules.layout.column(mother));
        self.frames.truncate(kept);
        self.frames.push(Frame { state, daughter, position: here });
        Some(state)
    }
}
