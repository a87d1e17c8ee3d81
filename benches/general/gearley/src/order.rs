//! Orders categories the way gearley's completion queue needs.
//!
//! For a rule `A -> B`, gearley must finish every `B` over a span before any `A`, and it goes by
//! symbol number without arranging for that. In a wrong order one category gets several nodes over
//! a span, which repeats work and, at the root, loses trees.

use std::collections::HashMap;

use crate::Rules;

type OnlyDaughters<'source> = HashMap<&'source str, Vec<&'source str>>;

/// The names in rules with one daughter, each category before its daughters there.
pub(crate) fn mothers_first<'source>(rules: &Rules<'source>) -> Vec<&'source str> {
    let mut unvisited = OnlyDaughters::new();
    for rule in &rules.rules {
        if let [daughter] = rule.daughters[..] {
            unvisited.entry(rule.category).or_default().push(daughter);
            unvisited.entry(daughter).or_default();
        }
    }
    let mut order = Vec::new();
    for rule in &rules.rules {
        visit(rule.category, &mut unvisited, &mut order);
    }
    order.reverse();
    order
}

fn visit<'source>(
    name: &'source str,
    unvisited: &mut OnlyDaughters<'source>,
    order: &mut Vec<&'source str>,
) {
    if let Some(daughters) = unvisited.remove(name) {
        for daughter in daughters {
            visit(daughter, unvisited, order);
        }
        order.push(name);
    }
}
