//! Dropping the rules that derive nothing and the categories that are never used.

use ambigram_model::grammar::{CategoryId, Grammar, Rule, RuleId, Shortest, Symbol};
use ambigram_model::sets::{CollectVec, Interner, MergeSort};

/// Keeps the rules of which `is_kept` holds. It is given the ids that they had before.
pub(super) fn retain_rules(grammar: &mut Grammar, is_kept: &dyn Fn(RuleId, &Rule) -> bool) {
    let mut count = 0;
    grammar.rules.retain(|rule| {
        count += 1;
        is_kept(RuleId(count - 1), rule)
    });
}

/// Puts the rules in the order in which they were written.
pub(super) fn sort_rules(grammar: &mut Grammar) {
    grammar.rules.merge_sort_by(|first, second| first.source.cmp(&second.source));
}

/// Renumbers what is left. Each `source` becomes the first of those that shared it.
pub(super) fn prune(grammar: &mut Grammar) {
    let shortest = Shortest::new(grammar);
    retain_rules(grammar, &|_, rule| shortest.is_productive(rule));
    let reachable = grammar.reachable();
    retain_rules(grammar, &|_, rule| reachable.contains(rule.mother.index()));

    // Nothing that is kept refers to a category that is dropped, so that needs no new id.
    let mut renamed = grammar.category_ids().collect_vec();
    let mut first_variant = vec![None; grammar.categories.len()];
    let mut kept = 0;
    for index in reachable.members() {
        renamed[index] = CategoryId::new(kept);
        let source = &mut grammar.categories[index].source;
        *source = *first_variant[source.index()].get_or_insert(renamed[index]);
        grammar.categories.swap(kept, index);
        kept += 1;
    }
    grammar.categories.truncate(kept);
    rename(grammar, &renamed);

    let mut sources = Interner::default();
    let mut first_with_source = Vec::new();
    for id in grammar.rule_ids() {
        let Some(source) = &mut grammar.rules[id.index()].source else { continue };
        let number = sources.intern(source.0) as usize;
        if number == first_with_source.len() {
            first_with_source.push(id);
        }
        *source = first_with_source[number];
    }
}

/// Puts `renamed[category]` for each category in the rules and entries.
fn rename(grammar: &mut Grammar, renamed: &[CategoryId]) {
    for rule in &mut grammar.rules {
        rule.mother = renamed[rule.mother.index()];
        for daughter in &mut rule.daughters {
            if let Symbol::Category(category) = &mut daughter.symbol {
                *category = renamed[category.index()];
            }
        }
    }
    for entry in &mut grammar.entries {
        entry.category = renamed[entry.category.index()];
    }
}

/// Makes each category give way to `leaders[category]`, which has the same rules.
pub(super) fn defer_to(grammar: &mut Grammar, leaders: &[CategoryId]) {
    retain_rules(grammar, &|_, rule| leaders[rule.mother.index()] == rule.mother);
    rename(grammar, leaders);
}
