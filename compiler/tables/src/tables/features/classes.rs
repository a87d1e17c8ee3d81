//! What tokens with computed features add to the tables. Other grammars get two empty lists.

use super::Encoded;
use super::symbols::Template;
use crate::tables::TableWriter;
use ambigram_format::features::Role;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{ComputedFeature, Grammar, Rule};
use ambigram_model::sets::{self, BitSet, empty_lists};

/// The class that `rule` asks of its token, if it is the rule of a class.
fn of_rule(rule: &Rule) -> Option<u32> {
    rule.daughters.first()?.class
}

/// The sorts, among so many `symbols`, whose features a token's class decides: those that stand for
/// such a token, and those that take features from one of these.
pub(super) fn deciding_sorts(grammar: &Grammar, rules: &[Encoded], symbols: usize) -> BitSet {
    let mut of_tokens = Vec::new();
    for rule in rules {
        if of_rule(grammar.rule(rule.source)).is_some() {
            of_tokens.push(rule.mother().1.symbol());
        }
    }
    if of_tokens.is_empty() {
        return BitSet::new(symbols);
    }
    let mut mothers = empty_lists(symbols);
    for rule in rules {
        let (_, mother) = rule.mother();
        let has_features = mother.starts.len() > 1;
        for item in rule.daughters() {
            let Some((_, daughter)) = item.category() else { continue };
            if (has_features && item.role == Role::Head) || share_feature(mother, daughter) {
                mothers[daughter.symbol()].push(mother.symbol() as u32);
            }
        }
    }
    sets::reachable(&mothers, of_tokens)
}

/// Whether one variable is the value of a feature in both. Slot 0 is the meaning, and no feature.
fn share_feature(first: &Template, second: &Template) -> bool {
    let mut variables = Vec::new();
    for slot in 1..first.starts.len() {
        variables.append(&mut first.top_variables(slot));
    }
    for slot in 1..second.starts.len() {
        if second.top_variables(slot).iter().any(|variable| variables.contains(variable)) {
            return true;
        }
    }
    false
}

pub(super) fn write(table: TableWriter, grammar: &Grammar) -> TableWriter {
    let mut counts = Vec::new();
    let mut classes = Vec::new();
    if grammar.tokens.iter().any(|token| !token.computed.is_empty()) {
        for token in &grammar.tokens {
            let count = ComputedFeature::class_count(&token.computed) as u32;
            counts.push(if token.computed.is_empty() { 0 } else { count });
        }
        for rule in &grammar.rules {
            classes.push(of_rule(rule).unwrap_or(NONE));
        }
    }
    table.u32s(&counts).u32s(&classes)
}
