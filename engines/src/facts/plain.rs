//! The labels of a grammar without features: its columns, and its rules with a dot.

use super::labels::{Label, Labels, whole_column};
use crate::packed::Rules;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use ambigram_format::index::{CategoryId, Column, RuleId};
use ambigram_format::table::NONE;

/// A rule and how many daughters it has so far, or `NONE` and a column.
type Place = (u32, u32);

pub(super) struct Plain<'t> {
    rules: &'t Rules<'t>,
    labels: Vec<(Label, Place)>,
    numbers: Map<Place, u32>,
    last_category: Option<CategoryId>,
}

impl<'t> Plain<'t> {
    pub fn new(rules: &'t Rules<'t>) -> Self {
        Self { rules, labels: Vec::new(), numbers: Map::default(), last_category: None }
    }

    fn number(&mut self, place: Place, column: Column) -> u32 {
        let fresh = self.labels.len() as u32;
        self.numbers.add(place, fresh).unwrap_or_else(|| {
            let (is_active, vertices) = (place.0 != NONE, alloc::vec![whole_column(column)]);
            self.labels.push((Label { column, is_active, vertices, indices: Vec::new() }, place));
            fresh
        })
    }

    /// The label of a word or phrase.
    pub fn column(&mut self, column: Column) -> u32 {
        self.number((NONE, column.0), column)
    }

    /// The label of a rule that has so many daughters.
    pub fn rule(&mut self, rule: RuleId, found: u32) -> u32 {
        let (daughters, mother) = (self.rules.daughters(rule), self.rules.mother(rule));
        self.last_category = Some(mother);
        if found as usize == daughters.len() {
            self.column(self.rules.layout.column(mother))
        } else {
            self.number((rule.0, found), daughters.at(found as usize))
        }
    }
}

impl Labels for Plain<'_> {
    fn label(&self, label: u32) -> &Label {
        &self.labels[label as usize].0
    }

    fn advance(&mut self, active: u32, _daughter: u32) -> Option<u32> {
        let (rule, found) = self.labels[active as usize].1;
        Some(self.rule(RuleId(rule), found + 1))
    }

    fn fits_entry(&mut self, _label: u32) -> bool {
        true
    }

    fn take_work(&mut self) -> usize {
        0
    }

    fn circling(&self) -> Vec<String> {
        self.last_category.map(|category| self.rules.name(category).into()).into_iter().collect()
    }
}
