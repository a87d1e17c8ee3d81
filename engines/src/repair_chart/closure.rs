//! All that can be built from no words: the empty phrases, and the edges that start rules.
//!
//! These are the same at every vertex of every input, so they are worked out once. The chart then
//! never builds anything empty, and whatever starts at a vertex is built after that vertex is closed.

use super::groups::Groups;
use super::index::{EMPTY_PREFIX, RuleIndex, WholeRule};
use super::items::{Edge, Phrase};
use super::labels::Labels;
use crate::packed::{Builder, Entry, NodeId, PARTIAL, Rules};
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::Map;
use ambigram_format::index::{Column, RuleId};
use ambigram_format::table::NONE;

/// The closure of the rules' starts under stepping over empty phrases.
pub(crate) struct EmptyClosure {
    /// The nodes of the empty phrases and rows. Every chart's forest starts as a copy of these.
    pub entries: Vec<Entry>,
    /// For each column, its empty phrases.
    pub empty_phrases: Groups<Phrase, Column>,
    /// For each column, the edges that wait for it and have read no word.
    pub initial_edges: Groups<Edge, Column>,
}

impl EmptyClosure {
    #[inline]
    pub fn new(
        rules: &Rules<'_>,
        index: &RuleIndex,
        labels: &mut Labels<'_>,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let mut search = ClosureSearch {
            index,
            labels,
            budget,
            // The budget limits the work, so the builder needs no limit of its own.
            forest: Builder::new(rules, 0, 0),
            nodes: Map::default(),
            phrases: Vec::new(),
            edges: Vec::new(),
        };
        search.run()?;
        Ok(Self {
            entries: search.forest.entries,
            empty_phrases: Groups::new(index.columns as usize, &search.phrases),
            initial_edges: Groups::new(index.columns as usize, &search.edges),
        })
    }
}

struct ClosureSearch<'a, 'l> {
    index: &'a RuleIndex,
    labels: &'a mut Labels<'l>,
    budget: &'a mut Budget,
    forest: Builder<'a>,
    /// The node for each label.
    nodes: Map<u32, NodeId>,
    /// The phrases with their columns, and the edges with the columns that they wait for.
    phrases: Vec<(Column, Phrase)>,
    edges: Vec<(Column, Edge)>,
}

impl ClosureSearch<'_, '_> {
    #[inline]
    fn run(&mut self) -> Result<(), Spent> {
        let index = self.index;
        self.add_edges(EMPTY_PREFIX, NONE, NodeId::NONE);
        let empty_rules = index.whole_rules(EMPTY_PREFIX);
        if empty_rules.is_empty() {
            return Ok(());
        }
        for &whole in empty_rules {
            if let Some(label) = self.labels.empty(whole.rule) {
                self.complete(whole, label, NodeId::NONE, NodeId::NONE);
            }
        }

        // Each edge and each phrase in turn meets those of the other kind that have had their
        // turn, so that every pair meets exactly once.
        let mut past_edges = vec![Vec::new(); index.columns as usize];
        let mut past_phrases = vec![Vec::new(); index.columns as usize];
        let mut edges_done = 0;
        let mut phrases_done = 0;
        loop {
            if let Some(&(column, edge)) = self.edges.get(edges_done) {
                for &phrase in &past_phrases[column.index()] {
                    self.step_over(edge, phrase)?;
                }
                past_edges[column.index()].push(edge);
                edges_done += 1;
            } else if let Some(&(column, phrase)) = self.phrases.get(phrases_done) {
                for &edge in &past_edges[column.index()] {
                    self.step_over(edge, phrase)?;
                }
                past_phrases[column.index()].push(phrase);
                phrases_done += 1;
            } else {
                return Ok(());
            }
        }
    }

    /// Carries `edge` on by an `empty` phrase.
    #[inline]
    fn step_over(&mut self, edge: Edge, empty: Phrase) -> Result<(), Spent> {
        let index = self.index;
        self.budget.charge(1 + self.labels.take_work())?;
        let Some(label) = self.labels.step(index, edge.prefix, edge.label, empty.label) else {
            return Ok(());
        };
        for &whole in index.whole_rules(edge.prefix) {
            self.complete(whole, label, edge.row, empty.node);
        }
        let goes_on = !index.prefixes[edge.prefix as usize].longer.is_empty();
        if goes_on && let Some(row) = self.pack(label, PARTIAL, edge.row, empty.node) {
            self.add_edges(edge.prefix, label, row);
        }
        Ok(())
    }

    #[inline]
    fn complete(&mut self, whole: WholeRule, edge_label: u32, left: NodeId, right: NodeId) {
        let column = whole.mother;
        let label = self.labels.phrase(column, edge_label);
        if let Some(node) = self.pack(label, whole.rule, left, right) {
            self.phrases.push((column, Phrase { column, label, start: NONE, node }));
        }
    }

    /// Adds an edge for each daughter that can come after the `matched` prefix.
    #[inline]
    fn add_edges(&mut self, matched: u32, label: u32, row: NodeId) {
        for prefix in self.index.prefixes[matched as usize].longer.clone() {
            let awaited = self.index.last_daughters[prefix as usize];
            self.edges.push((awaited, Edge { prefix, label, start: NONE, row }));
        }
    }

    /// Adds a reading to the node with this label. It gives the node if that is new.
    #[inline]
    fn pack(&mut self, label: u32, rule: RuleId, left: NodeId, right: NodeId) -> Option<NodeId> {
        if let Some(known) = self.nodes.get(label) {
            self.forest.pack(known, rule, left, right);
            return None;
        }
        let node = self.forest.node(rule, left, right, NONE);
        self.nodes.add(label, node);
        Some(node)
    }
}
