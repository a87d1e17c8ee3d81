//! The graph-structured stack.
//!
//! Only an edge over at least one word sets reductions off, with the rest of the rule taken to be
//! empty. So a reduction never walks an edge that may yet be added. It goes down one daughter at a
//! time, and each node is passed once for each place in a rule, which makes the parser cubic.

use super::plain::Frame;
use super::{ERROR, Tables};
use crate::packed::{Builder, NodeId, PARTIAL};
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use ambigram_format::index::{CategoryId, RuleId, StateId, TokenId};
use ambigram_format::table::{Memberships, NONE};
use core::ops::Range;

#[derive(Clone, Copy)]
struct Node {
    state: StateId,
    position: u32,
    /// Its latest edge.
    edge: u32,
}

#[derive(Clone, Copy)]
struct Edge {
    below: u32,
    daughter: NodeId,
    next: u32,
}

/// A rule being ended: the daughter before `dot` is on `edge`, and `rest` is all after it.
#[derive(Clone, Copy)]
struct Reduction {
    rule: RuleId,
    dot: usize,
    edge: Edge,
    /// Where that daughter ends.
    split: u32,
    rest: NodeId,
}

pub(super) struct Graph<'t> {
    tables: &'t Tables<'t>,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// The nodes from here on are at the current position.
    first_top: usize,
    pending: Vec<Reduction>,
    /// What has been made at the current position: tops by state, edges by their ends, forest nodes
    /// by label and start, their readings by item, start and split, and the nodes passed for an item.
    tops: Map<StateId, u32>,
    linked: Map<(u32, u32), ()>,
    phrases: Map<(u32, u32), NodeId>,
    readings: Map<(u32, u32, u32), ()>,
    passed: Map<(u32, u32), ()>,
}

/// Sets a category's label apart from an item's.
const CATEGORY: u32 = 1 << 31;

impl<'t> Graph<'t> {
    pub fn new(tables: &'t Tables<'t>, entry: usize) -> Self {
        let nodes = alloc::vec![Node { state: Tables::start(entry), position: 0, edge: NONE }];
        let (tops, linked, phrases, readings, passed) = Default::default();
        Self {
            tables,
            nodes,
            edges: Vec::new(),
            first_top: 0,
            pending: Vec::new(),
            tops,
            linked,
            phrases,
            readings,
            passed,
        }
    }

    pub fn only_top(&self) -> Option<u32> {
        (self.first_top + 1 == self.nodes.len()).then_some(self.first_top as u32)
    }

    pub fn only_edge(&self, node: u32) -> Option<(u32, NodeId)> {
        let edge = self.edges.get(self.nodes[node as usize].edge as usize)?;
        (edge.next == NONE).then_some((edge.below, edge.daughter))
    }

    pub fn frame(&self, node: u32) -> Frame {
        let Node { state, position, .. } = self.nodes[node as usize];
        Frame { state, daughter: NodeId::NONE, position }
    }

    /// Stacks `frames` on `floor`. The last becomes the only top.
    pub fn resume(&mut self, mut floor: u32, frames: &[Frame]) {
        for frame in frames {
            self.first_top = self.nodes.len();
            self.nodes.push(Node { state: frame.state, position: frame.position, edge: NONE });
            self.link(self.first_top as u32, floor, frame.daughter);
            floor = self.first_top as u32;
        }
    }

    fn link(&mut self, top: u32, below: u32, daughter: NodeId) -> Edge {
        let edge = Edge {
            below,
            daughter,
            next: core::mem::replace(&mut self.nodes[top as usize].edge, self.edges.len() as u32),
        };
        self.edges.push(edge);
        edge
    }

    fn top(&mut self, state: StateId, position: u32) -> u32 {
        self.tops.add(state, self.nodes.len() as u32).unwrap_or_else(|| {
            self.nodes.push(Node { state, position, edge: NONE });
            self.nodes.len() as u32 - 1
        })
    }

    /// The rules that can end in the state of `top`, each with how many daughters are read.
    fn endings(
        &self,
        top: u32,
        next: Memberships<'t>,
    ) -> impl Iterator<Item = (RuleId, usize)> + use<'t> {
        let triples = self.tables.reductions.at(self.nodes[top as usize].state.index());
        (0..triples.len() / 3)
            .filter(move |index| next.has(triples.at(3 * index + 2)))
            .map(move |index| (RuleId(triples.at(3 * index)), triples.at(3 * index + 1) as usize))
    }

    /// Queues the reductions that a new edge over some words sets off.
    fn set_off(&mut self, top: u32, edge: Edge, next: Memberships<'t>, forest: &mut Builder<'_>) {
        for (rule, dot) in self.endings(top, next).filter(|ending| ending.1 > 0) {
            let rest = forest.empty_row(forest.rules.daughters(rule).iter().skip(dot));
            self.pending.push(Reduction {
                rule,
                dot,
                edge,
                split: self.nodes[top as usize].position,
                rest,
            });
        }
    }

    /// Enters the state after `mother` from the node `below`. It gives the edge if that is new.
    fn goto(
        &mut self,
        below: u32,
        mother: CategoryId,
        phrase: NodeId,
        position: u32,
        forest: &Builder<'_>,
    ) -> Option<(u32, Edge)> {
        let top = self.top(
            self.tables.goto(self.nodes[below as usize].state, forest.rules.layout.column(mother)),
            position,
        );
        self.linked.add((top, below), ()).is_none().then(|| (top, self.link(top, below, phrase)))
    }

    /// The sets of lookaheads that `token` is in.
    pub fn sets_of(&self, token: TokenId) -> Memberships<'t> {
        self.tables.lookaheads.of(token.0)
    }

    /// Makes every reduction that the sets `next` allow, unless that passes the limit on work.
    pub fn reduce(
        &mut self,
        next: Memberships<'t>,
        position: usize,
        forest: &mut Builder<'_>,
    ) -> Option<()> {
        let (rules, here) = (forest.rules, position as u32);
        self.tops.clear();
        self.linked.clear();
        self.phrases.clear();
        self.readings.clear();
        self.passed.clear();
        self.pending.clear();
        for top in self.first_top as u32..self.nodes.len() as u32 {
            self.tops.add(self.nodes[top as usize].state, top);
            let mut edge = self.nodes[top as usize].edge;
            while let Some(&found) = self.edges.get(edge as usize) {
                self.set_off(top, found, next, forest);
                edge = found.next;
            }
        }
        let mut visited = self.first_top;
        loop {
            while let Some(Reduction { rule, dot, edge, split, rest }) = self.pending.pop() {
                forest.charge(1).then_some(())?;
                let (start, item) =
                    (self.nodes[edge.below as usize].position, rules.item(rule, dot - 1));
                let (label, kind) = if dot == 1 {
                    (CATEGORY | rules.mother(rule).0, rule)
                } else {
                    (item, PARTIAL)
                };
                let phrase = if dot > 1 && rest == NodeId::NONE {
                    edge.daughter
                } else {
                    let known =
                        self.phrases.add((label, start), NodeId(forest.entries.len() as u32));
                    match (known, self.readings.add((item, start, split), ())) {
                        (None, _) => forest.node(kind, edge.daughter, rest, here),
                        (Some(phrase), None) => forest.pack(phrase, kind, edge.daughter, rest),
                        (Some(phrase), Some(())) => phrase,
                    }
                };
                if dot == 1 {
                    if let Some((top, edge)) =
                        self.goto(edge.below, rules.mother(rule), phrase, here, forest)
                    {
                        self.set_off(top, edge, next, forest);
                    }
                } else if self.passed.add((edge.below, item), ()).is_none() {
                    let mut lower = self.nodes[edge.below as usize].edge;
                    while let Some(&edge) = self.edges.get(lower as usize) {
                        self.pending.push(Reduction {
                            rule,
                            dot: dot - 1,
                            edge,
                            split: start,
                            rest: phrase,
                        });
                        lower = edge.next;
                    }
                }
            }
            if visited == self.nodes.len() {
                return Some(());
            }
            for (rule, _) in self.endings(visited as u32, next).filter(|ending| ending.1 == 0) {
                let empty = forest.empty(rules.mother(rule));
                self.goto(visited as u32, rules.mother(rule), empty, here, forest);
                forest.charge(1).then_some(())?;
            }
            visited += 1;
        }
    }

    fn target(&self, top: usize, token: TokenId) -> Option<StateId> {
        let cell = self.tables.cell(self.nodes[top].state, token.column());
        let conflict = self.tables.cells.mark;
        Some(cell & !conflict)
            .filter(|&state| state != ERROR && (cell < self.tables.states || cell >= conflict))
            .map(StateId)
    }

    /// The nodes at the current position.
    pub fn tops(&self) -> Range<usize> {
        self.first_top..self.nodes.len()
    }

    /// Adds a top for the start of the public category with the index `entry`.
    pub fn start(&mut self, entry: usize) {
        self.top(Tables::start(entry), 0);
    }

    /// Moves on to a position that has no tops yet.
    pub fn retire_tops(&mut self) {
        self.first_top = self.nodes.len();
        self.tops.clear();
    }

    /// Takes a word that ends at the current position, `end`, on each of the `old` tops that can.
    #[inline]
    pub fn shift_from(&mut self, old: Range<usize>, token: TokenId, word: NodeId, end: u32) {
        for below in old {
            if let Some(state) = self.target(below, token) {
                let top = self.top(state, end);
                self.link(top, below as u32, word);
            }
        }
    }

    /// Takes the word at `position` on every top that can, and says whether any could.
    pub fn shift(&mut self, token: TokenId, position: usize) -> bool {
        let old = self.tops();
        self.retire_tops();
        self.shift_from(old, token, NodeId::of_word(position), position as u32 + 1);
        self.first_top < self.nodes.len()
    }

    /// The phrase for the whole text, once the reductions before its end are made.
    pub fn root(&self) -> Option<NodeId> {
        let top = (self.first_top..self.nodes.len())
            .find(|&top| self.target(top, TokenId::END).is_some())?;
        Some(self.edges[self.nodes[top].edge as usize].daughter)
    }

    /// For each token, whether it could be taken next, unless that passes the limit on work.
    pub fn expected(&mut self, position: usize, forest: &mut Builder<'_>) -> Option<Vec<bool>> {
        let tokens = 0..self.tables.lookaheads.token_count() as u32;
        tokens.map(|token| self.allows(TokenId(token), position, forest)).collect()
    }

    /// Whether `token` could be taken next. The graph is left as it was.
    fn allows(
        &mut self,
        token: TokenId,
        position: usize,
        forest: &mut Builder<'_>,
    ) -> Option<bool> {
        let (tops, edges, spent) =
            (self.nodes[self.first_top..].to_vec(), self.edges.len(), forest.mark());
        self.reduce(self.sets_of(token), position, forest)?;
        let allowed =
            (self.first_top..self.nodes.len()).any(|top| self.target(top, token).is_some());
        self.nodes.splice(self.first_top.., tops);
        self.edges.truncate(edges);
        forest.go_back(spent);
        Some(allowed)
    }
}
