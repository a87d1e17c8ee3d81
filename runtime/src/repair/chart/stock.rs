//! What is the same at every place of every input: the empty phrases, the ways to start a rule, and
//! the phrases that one unknown word could be.
//!
//! The last are what makes a guess cheap. The chart takes a missing word for a whole category at
//! once, and which word it is gets decided only for the guesses that lead to a sentence.

use super::graph::{Graph, Kind};
use super::groups::Groups;
use super::index::Index;
use super::labels::Labels;
use super::{Edge, Phrase};
use crate::hash::Map;
use crate::language::{Budget, Spent};
use crate::table::NONE;
use alloc::vec;
use alloc::vec::Vec;

pub(crate) struct Stock {
    /// Every chart's graph starts as a copy of this.
    pub graph: Graph,
    /// For each column: its empty phrases, and the edges that wait for it with no word read.
    pub empties: Groups<Phrase>,
    pub beginnings: Groups<Edge>,
    /// The tokens and the phrases of one word, each closed under rules with one daughter.
    pub guesses: Vec<Phrase>,
}

struct Maker<'a, 'l> {
    index: &'a Index,
    labels: &'a mut Labels<'l>,
    budget: &'a mut Budget,
    graph: Graph,
    made: Map<u32, u32>,
    phrases: Vec<Phrase>,
    edges: Vec<Edge>,
}

impl Stock {
    /// Only the `tokens` are ever guessed.
    pub fn new(
        index: &Index,
        tokens: &[u32],
        labels: &mut Labels<'_>,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let (graph, made, phrases, edges) = Default::default();
        let mut maker = Maker { index, labels, budget, graph, made, phrases, edges };
        maker.find_empties()?;
        let empties: Vec<_> = maker.phrases.drain(..).map(|own| (own.column, own)).collect();
        let edges = maker.edges.iter().map(|&edge| (index.last[edge.prefix as usize], edge));
        let beginnings = Groups::new(index.columns as usize, &edges.collect::<Vec<_>>());
        maker.find_guesses(tokens, &beginnings)?;
        let Maker { graph, phrases: mut guesses, .. } = maker;
        guesses.retain(|guess| index.is_joined[guess.column as usize]);
        Ok(Self {
            graph,
            empties: Groups::new(index.columns as usize, &empties),
            beginnings,
            guesses,
        })
    }
}

impl Maker<'_, '_> {
    fn complete(&mut self, (rule, column): (u32, u32), edge: u32, left: u32, right: u32) {
        let label = self.labels.phrase(column, edge);
        let known = self.made.add(label, self.graph.end());
        let node = self.graph.add(known, Kind::Rule(rule), left, right);
        self.phrases.extend(known.is_none().then_some(Phrase { column, label, start: NONE, node }));
    }

    fn wait(&mut self, prefix: u32, label: u32, row: u32) {
        let longer = self.index.prefixes[prefix as usize].longer.clone();
        self.edges.extend(longer.map(|prefix| Edge { prefix, label, start: NONE, row }));
    }

    /// Ends the rules that `daughter` is the last of, and gives the label of the longer edge.
    fn step(&mut self, edge: Edge, daughter: Phrase) -> Result<Option<u32>, Spent> {
        let index = self.index;
        self.budget.charge(1 + self.labels.take_work())?;
        let label = self.labels.step(index, edge.prefix, edge.label, daughter.label);
        for &whole in index.wholes(&index.prefixes[edge.prefix as usize]) {
            label
                .into_iter()
                .for_each(|label| self.complete(whole, label, edge.row, daughter.node));
        }
        Ok(label)
    }

    fn skip(&mut self, edge: Edge, empty: Phrase) -> Result<(), Spent> {
        let is_whole = self.index.prefixes[edge.prefix as usize].longer.is_empty();
        if let Some(label) = self.step(edge, empty)?.filter(|_| !is_whole) {
            let known = self.made.add(label, self.graph.end());
            let row = self.graph.add(known, Kind::Row, edge.row, empty.node);
            if known.is_none() {
                self.wait(edge.prefix, label, row);
            }
        }
        Ok(())
    }

    fn find_empties(&mut self) -> Result<(), Spent> {
        let index = self.index;
        self.wait(0, NONE, NONE);
        let empty_rules = index.wholes(&index.prefixes[0]);
        if empty_rules.is_empty() {
            return Ok(());
        }
        for &whole in empty_rules {
            if let Some(label) = self.labels.empty(whole.0) {
                self.complete(whole, label, NONE, NONE);
            }
        }
        // For each column, the edges and the phrases that have met all those before them.
        let mut met = vec![(Vec::new(), Vec::new()); index.columns as usize];
        let (mut edges_done, mut phrases_done) = (0, 0);
        loop {
            if let Some(&edge) = self.edges.get(edges_done) {
                let (edges, empties) = &mut met[index.last[edge.prefix as usize] as usize];
                empties.iter().try_for_each(|&empty| self.skip(edge, empty))?;
                edges.push(edge);
                edges_done += 1;
            } else if let Some(&empty) = self.phrases.get(phrases_done) {
                let (edges, empties) = &mut met[empty.column as usize];
                edges.iter().try_for_each(|&edge| self.skip(edge, empty))?;
                empties.push(empty);
                phrases_done += 1;
            } else {
                return Ok(());
            }
        }
    }

    fn find_guesses(&mut self, tokens: &[u32], beginnings: &Groups<Edge>) -> Result<(), Spent> {
        self.made.clear();
        for &column in tokens.iter().filter(|&&token| self.index.depths[token as usize] != NONE) {
            let node = self.graph.add(None, Kind::Token(column), NONE, NONE);
            let label = self.labels.word(column, None);
            self.phrases.push(Phrase { column, label, start: NONE, node });
        }
        let (index, mut done) = (self.index, 0);
        while let Some(&guess) = self.phrases.get(done) {
            for &edge in beginnings.at(guess.column).iter().filter(|edge| edge.row == NONE) {
                if !index.wholes(&index.prefixes[edge.prefix as usize]).is_empty() {
                    self.step(edge, guess)?;
                }
            }
            done += 1;
        }
        Ok(())
    }
}
