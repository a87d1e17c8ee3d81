//! Dropping the rules that derive nothing and the categories that are never used.

use ambigram_model::grammar::{CategoryId, Grammar, RuleId, Shortest, Symbol};
use ambigram_model::sets::FastMap;

/// Renumbers what is left. Each `source` becomes the first of those that shared it.
pub(super) fn prune(grammar: &mut Grammar) {
    let shortest = Shortest::new(grammar);
    grammar.rules.retain(|rule| shortest.is_productive(rule));
    let reachable = grammar.reachable();
    grammar.rules.retain(|rule| reachable.contains(rule.mother.index()));

    let mut renamed = vec![CategoryId(u32::MAX); grammar.categories.len()];
    let mut first_variant = vec![None; grammar.categories.len()];
    for (index, mut category) in std::mem::take(&mut grammar.categories).into_iter().enumerate() {
        if reachable.contains(index) {
            renamed[index] = CategoryId::new(grammar.categories.len());
            category.source = *first_variant[category.source.index()].get_or_insert(renamed[index]);
            grammar.categories.push(category);
        }
    }
    rename(grammar, &renamed);
    let mut first_variant = FastMap::default();
    for (index, rule) in grammar.rules.iter_mut().enumerate() {
        rule.source =
            rule.source.map(|source| *first_variant.entry(source).or_insert(RuleId::new(index)));
    }
}

/// Puts `renamed[category]` for each category in the rules and entries.
pub(super) fn rename(grammar: &mut Grammar, renamed: &[CategoryId]) {
    for rule in &mut grammar.rules {
        rule.mother = renamed[rule.mother.index()];
        for daughter in &mut rule.daughters {
            if let Symbol::Category(category) = &mut daughter.symbol {
                *category = renamed[category.index()];
            }
        }
    }
    grammar.entries.iter_mut().for_each(|entry| entry.category = renamed[entry.category.index()]);
}

/// Makes each category give way to `leaders[category]`, which has the same rules.
pub(super) fn defer_to(grammar: &mut Grammar, leaders: &[CategoryId]) {
    grammar.rules.retain(|rule| leaders[rule.mother.index()] == rule.mother);
    rename(grammar, leaders);
}
