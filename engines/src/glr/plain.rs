//! Ordinary LR parsing on top of the graph, for as long as there is only one move.

use super::graph::Graph;
use super::{ERROR, Halt, Tables};
use crate::packed::{Builder, NodeId, Word};
use alloc::vec::Vec;
use ambigram_format::index::{RuleId, StateId, TokenId};

/// A state, the daughter that led to it, and how many words there are up to there.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub state: StateId,
    pub daughter: NodeId,
    pub position: u32,
}

pub(super) enum Outcome {
    Accepted(NodeId),
    Halted(Halt),
    /// There are several moves or ways down, or the stop was reached.
    Undecided,
}

/// The first frame stands for `floor`, a node of the graph.
#[derive(Default)]
pub(super) struct Plain {
    floor: u32,
    frames: Vec<Frame>,
}

impl Plain {
    /// Starts from the graph's top, if it has one top with one way down.
    pub fn take_over(&mut self, graph: &Graph<'_>) -> bool {
        let Some(top) = graph.only_top() else { return false };
        self.floor = top;
        self.frames.clear();
        self.frames.push(graph.frame(top));
        self.frames[0].position == 0 || self.deepen(graph)
    }

    /// Takes one more frame from the graph, if there is one way down.
    #[cold]
    fn deepen(&mut self, graph: &Graph<'_>) -> bool {
        let Some((below, daughter)) = graph.only_edge(self.floor) else { return false };
        (self.floor, self.frames[0].daughter) = (below, daughter);
        self.frames.insert(0, graph.frame(below));
        true
    }

    /// Turns the frames into nodes. Empty daughters on top are left for the graph to find again.
    pub fn hand_over(&mut self, position: usize, graph: &mut Graph<'_>) {
        while matches!(self.frames[..], [.., below, _] if below.position as usize == position) {
            self.frames.pop();
        }
        graph.resume(self.floor, &self.frames[1..]);
    }

    pub fn run(
        &mut self,
        tables: &Tables<'_>,
        words: &[Word],
        position: &mut usize,
        stop: usize,
        graph: &Graph<'_>,
        forest: &mut Builder<'_>,
    ) -> Outcome {
        let rules = forest.rules;
        let mut state = self.frames[self.frames.len() - 1].state;
        while *position < stop {
            let (token, here) = (words[*position].token, *position as u32);
            let cell = tables.cell(state, token.column());
            if cell == ERROR {
                return Outcome::Halted(Halt::Syntax(*position));
            } else if cell < tables.states {
                if token == TokenId::END {
                    return Outcome::Accepted(self.frames[self.frames.len() - 1].daughter);
                }
                state = StateId(cell);
                self.frames.push(Frame {
                    state,
                    daughter: NodeId::of_word(*position),
                    position: here + 1,
                });
                *position += 1;
                continue;
            } else if cell >= tables.cells.mark {
                break;
            } else if !forest.charge(1) {
                return Outcome::Halted(Halt::Work(*position));
            }
            let rule = RuleId(cell - tables.states);
            let (mother, count) = (rules.mother(rule), rules.daughters(rule).len());
            while self.frames.len() <= count {
                if !self.deepen(graph) {
                    return Outcome::Undecided;
                }
            }
            let kept = self.frames.len() - count;
            let below = self.frames[kept - 1];
            let daughter = match &self.frames[kept..] {
                [first, rest @ ..] if below.position < here => {
                    let mut rest_of_row = NodeId::NONE;
                    for (index, frame) in rest.iter().enumerate().rev() {
                        let is_empty = self.frames[kept + index].position == here;
                        rest_of_row = forest.join(
                            frame.daughter,
                            rest_of_row,
                            if is_empty { ambigram_format::table::NONE } else { here },
                        );
                    }
                    forest.node(rule, first.daughter, rest_of_row, here)
                }
                _ => forest.empty(mother),
            };
            state = tables.goto(below.state, rules.layout.column(mother));
            self.frames.truncate(kept);
            self.frames.push(Frame { state, daughter, position: here });
        }
        Outcome::Undecided
    }
}
