//! Seeing, without an automaton, that categories for precedence will leave a conflict.
//!
//! This only saves time: a large yacc grammar need not be stratified, just to find that it takes
//! yacc's way after all. Stratifying keeps every tree that has no banned operator and no restriction.
//! If among those trees a category has a rule that could end before a token and a longer one that
//! could go on with it, no LR(1) parser can choose.

use super::prune;
use crate::levels::{Contests, starts_with};
use ambigram_model::grammar::{FirstSets, Grammar, Rule, Shortest};
use ambigram_model::sets::MergeSort;
use std::cmp::Ordering;

/// Whether the grammar has such a pair of rules. If it has none, it may still have a conflict.
pub(crate) fn is_sure_to_conflict(grammar: &Grammar) -> bool {
    let contests = Contests::new(grammar);
    let banned = contests.banned();
    let mut plain = grammar.clone();
    prune::retain_rules(&mut plain, &|id, rule| {
        !contests.is_among(id, &banned) && !rule.is_restricted()
    });
    prune::prune(&mut plain);

    let shortest = Shortest::new(&plain);
    let first = FirstSets::new(&plain, &shortest);
    let follow = first.follow(&plain, &shortest);
    let mut by_mother = plain.rules_by_mother();
    for category in 0..by_mother.len() {
        let rules = &mut by_mother[category];
        // In this order a rule comes just before those that it is the start of.
        rules.merge_sort_by(|&one, &other| compare(plain.rule(one), plain.rule(other)));
        for (index, &id) in rules.iter().enumerate() {
            let short = &plain.rule(id).daughters;
            for &later in &rules[index + 1..] {
                let long = &plain.rule(later).daughters;
                if !starts_with(long, short) {
                    break;
                }
                let mut next = follow[category].emptied();
                first.add(&mut next, &shortest, &long[short.len()..]);
                if next.intersects(&follow[category]) {
                    return true;
                }
            }
        }
    }
    false
}

/// Orders rules by their symbols, as words are ordered by their letters.
fn compare(one: &Rule, other: &Rule) -> Ordering {
    for position in 0..one.daughters.len().min(other.daughters.len()) {
        let order = one.daughters[position].symbol.cmp(&other.daughters[position].symbol);
        if order.is_ne() {
            return order;
        }
    }
    one.daughters.len().cmp(&other.daughters.len())
}
