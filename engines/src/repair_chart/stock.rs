//! What is the same at every place of every input: the empty phrases, and the ways to start a rule.

use super::graph::{Graph, Kind};
use super::groups::Groups;
use super::index::Index;
use super::labels::Labels;
use super::{Edge, Phrase};
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::Map;
use ambigram_format::index::{Column, RuleId};
use ambigram_format::table::NONE;

pub(crate) struct Stock {
    /// Every chart's graph starts as a copy of this.
    pub graph: Graph,
    /// For each column: its empty phrases, and the edges that wait for it with no word read.
    pub empties: Groups<Phrase, Column>,
    pub beginnings: Groups<Edge, Column>,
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
    pub fn new(index: &Index, labels: &mut Labels<'_>, budget: &mut Budget) -> Result<Self, Spent> {
        let (graph, made, phrases, edges) = Default::default();
        let mut maker = Maker { index, labels, budget, graph, made, phrases, edges };
        maker.find_empties()?;
        let (Maker { graph, phrases, edges, .. }, count) = (maker, index.columns as usize);
        let empties: Vec<_> = phrases.iter().map(|&empty| (empty.column, empty)).collect();
        let edges: Vec<_> =
            edges.iter().map(|&edge| (index.last[edge.prefix as usize], edge)).collect();
        Ok(Self {
            graph,
            empties: Groups::new(count, &empties),
            beginnings: Groups::new(count, &edges),
        })
    }

    /// The prefixes that are only `column` and are whole rules, each with those rules.
    pub fn sole_uses<'a>(
        &'a self,
        index: &'a Index,
        column: Column,
    ) -> impl Iterator<Item = (u32, &'a [(RuleId, Column)])> {
        let firsts = self.beginnings.at(column).iter().filter(|edge| edge.row == NONE);
        let uses =
            firsts.map(|edge| (edge.prefix, index.wholes(&index.prefixes[edge.prefix as usize])));
        uses.filter(|(_, wholes)| !wholes.is_empty())
    }
}

impl Maker<'_, '_> {
    fn complete(&mut self, (rule, column): (RuleId, Column), edge: u32, left: u32, right: u32) {
        let label = self.labels.phrase(column, edge);
        let known = self.made.add(label, self.graph.end());
        let node = self.graph.add(known, Kind::Rule(rule), left, right);
        self.phrases.extend(known.is_none().then_some(Phrase { column, label, start: NONE, node }));
    }

    fn wait(&mut self, prefix: u32, label: u32, row: u32) {
        let longer = self.index.prefixes[prefix as usize].longer.clone();
        self.edges.extend(longer.map(|prefix| Edge { prefix, label, start: NONE, row }));
    }

    fn skip(&mut self, edge: Edge, empty: Phrase) -> Result<(), Spent> {
        let (index, prefix) = (self.index, &self.index.prefixes[edge.prefix as usize]);
        self.budget.charge(1 + self.labels.take_work())?;
        let Some(label) = self.labels.step(index, edge.prefix, edge.label, empty.label) else {
            return Ok(());
        };
        for &whole in index.wholes(prefix) {
            self.complete(whole, label, edge.row, empty.node);
        }
        if !prefix.longer.is_empty() {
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
                let (edges, empties) = &mut met[index.last[edge.prefix as usize].index()];
                empties.iter().try_for_each(|&empty| self.skip(edge, empty))?;
                edges.push(edge);
                edges_done += 1;
            } else if let Some(&empty) = self.phrases.get(phrases_done) {
                let (edges, empties) = &mut met[empty.column.index()];
                edges.iter().try_for_each(|&edge| self.skip(edge, empty))?;
                empties.push(empty);
                phrases_done += 1;
            } else {
                return Ok(());
            }
        }
    }
}
