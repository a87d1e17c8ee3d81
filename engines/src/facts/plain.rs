//! The labels of a grammar without features: its columns, and its rules with a dot.

use super::labels::{Label, Labels, Vertex};
use crate::packed::Rules;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use ambigram_format::index::{CategoryId, Column, RuleId};

/// An active label is a rule with a dot.
#[derive(Clone, Copy)]
struct Dotted {
    rule: RuleId,
    /// How many daughters it has so far.
    found: u32,
}

pub(super) struct PlainLabels<'t> {
    rules: &'t Rules<'t>,
    labels: Vec<Label>,
    /// For each label, its rule if it is active.
    dotted: Vec<Option<Dotted>>,
    /// The labels by their rules and dots, or else by `RuleId::NONE` and their columns.
    numbers: Map<(RuleId, u32), u32>,
    /// The mother of the rule that was used last, for an error to name.
    last_category: Option<CategoryId>,
}

impl<'t> PlainLabels<'t> {
    #[inline]
    pub fn new(rules: &'t Rules<'t>) -> Self {
        Self {
            rules,
            labels: Vec::new(),
            dotted: Vec::new(),
            numbers: Map::default(),
            last_category: None,
        }
    }

    #[inline]
    fn number(&mut self, dotted: Option<Dotted>, column: Column) -> u32 {
        let key = dotted.map_or((RuleId::NONE, column.0), |dotted| (dotted.rule, dotted.found));
        let fresh = self.labels.len() as u32;
        if let Some(known) = self.numbers.add(key, fresh) {
            return known;
        }
        let vertices = alloc::vec![Vertex::whole_column(column)];
        self.labels.push(Label {
            column,
            is_active: dotted.is_some(),
            vertices,
            indices: Vec::new(),
        });
        self.dotted.push(dotted);
        fresh
    }

    /// The label of a word or phrase.
    #[inline]
    pub fn column(&mut self, column: Column) -> u32 {
        self.number(None, column)
    }

    /// The label of a rule that has so many daughters.
    #[inline]
    pub fn rule(&mut self, rule: RuleId, found: u32) -> u32 {
        let daughters = self.rules.daughters(rule);
        let mother = self.rules.mother(rule);
        self.last_category = Some(mother);
        if found as usize == daughters.len() {
            self.column(self.rules.layout.column(mother))
        } else {
            self.number(Some(Dotted { rule, found }), daughters.at(found as usize))
        }
    }
}

impl Labels for PlainLabels<'_> {
    #[inline]
    fn label(&self, label: u32) -> &Label {
        &self.labels[label as usize]
    }

    #[inline]
    fn advance(&mut self, active: u32, _daughter: u32) -> Option<u32> {
        let Dotted { rule, found } = self.dotted[active as usize]?;
        Some(self.rule(rule, found + 1))
    }

    #[inline]
    fn fits_entry(&mut self, _label: u32) -> bool {
        true
    }

    #[inline]
    fn take_work(&mut self) -> usize {
        0
    }

    #[inline]
    fn circling(&self) -> Vec<String> {
        match self.last_category {
            Some(category) => alloc::vec![self.rules.name(category).into()],
            None => Vec::new(),
        }
    }
}
