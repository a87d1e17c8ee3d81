//! Merging the rules of an ambiguous grammar that would give the same trees, as NLTK does.

use super::prune;
use ambigram_model::grammar::{Grammar, Meaning, Rule};
use ambigram_model::sets::Interner;

/// In a key, this comes before the numbers of each row of free daughters.
const FREE_ROW: u32 = u32::MAX;

/// Two rules without a meaning give the same trees if they have the same key.
fn key(grammar: &Grammar, rule: &Rule) -> Vec<u32> {
    let mut key = Vec::with_capacity(rule.daughters.len() + 2);
    key.push(rule.mother.0);
    key.push(rule.level.map_or(0, |level| level.rank));
    for daughter in &rule.daughters {
        key.push(grammar.column(daughter.symbol) as u32);
    }
    for row in &rule.free_rows() {
        key.extend_from_slice(&[FREE_ROW, row.order as u32, row.daughters.start as u32]);
    }
    key
}

/// Keeps the first of each set of such rules, which gets the sum of their weights.
pub(super) fn merge_rules(grammar: &mut Grammar) {
    let has_weights = grammar.has_weights();
    let mut keys = Interner::default();
    let mut first_with_key = Vec::new();
    let mut is_copy = vec![false; grammar.rules.len()];
    for index in 0..grammar.rules.len() {
        let rule = &grammar.rules[index];
        if !matches!(rule.meaning, Meaning::None) || rule.is_restricted() || rule.binds_tokens() {
            continue;
        }
        let weight = rule.weight.unwrap_or(1.0);
        let number = keys.intern(key(grammar, rule)) as usize;
        if number == first_with_key.len() {
            first_with_key.push(index);
            continue;
        }
        is_copy[index] = true;
        if has_weights {
            *grammar.rules[first_with_key[number]].weight.get_or_insert(1.0) += weight;
        }
    }
    prune::retain_rules(grammar, &|id, _| !is_copy[id.index()]);
}
