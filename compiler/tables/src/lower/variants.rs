//! Making the variants that precedence leaves as few and as small as a careful author would.

use super::prune;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{
    CategoryId, Daughter, Grammar, Meaning, Pattern, Role, Rule, Symbol,
};
use ambigram_model::sets::{CollectVec, Interner, empty_lists};

/// For each category, a number for each of its rules. Two rules have one number if they are the same
/// but for their mothers, where categories count as the same if they have one leader.
fn bodies(grammar: &Grammar, leaders: &[CategoryId]) -> Vec<Vec<u32>> {
    let mut numbers = Interner::default();
    let mut bodies = empty_lists(grammar.categories.len());
    for rule in &grammar.rules {
        let mut body = Vec::new();
        body.push(rule.source.map_or(NONE, |source| source.0));
        for daughter in &rule.daughters {
            if let Symbol::Category(category) = daughter.symbol {
                body.push(leaders[category.index()].0);
            }
        }
        bodies[rule.mother.index()].push(numbers.intern(body));
    }
    bodies
}

/// Merges the variants that derive the same trees, and prunes the grammar before and after.
///
/// It starts with one class for all the variants of a written category, and splits the classes until
/// their members have the same rules. A class is known by its *leader*, which is its first member.
pub(super) fn merge(grammar: &mut Grammar) {
    prune::prune(grammar);
    let mut leaders = Vec::new();
    for category in &grammar.categories {
        leaders.push(category.source);
    }
    loop {
        let mut keys = Interner::default();
        let mut first_with_key = Vec::new();
        let mut refined = Vec::new();
        for mut key in bodies(grammar, &leaders) {
            let category = CategoryId::new(refined.len());
            key.push(leaders[category.index()].0);
            let number = keys.intern(key) as usize;
            if number == first_with_key.len() {
                first_with_key.push(category);
            }
            refined.push(first_with_key[number]);
        }
        if refined == leaders {
            break;
        }
        leaders = refined;
    }
    prune::defer_to(grammar, &leaders);
    prune::prune(grammar);
}

/// The last of the largest `variants` that have two rules or more, and only some of the `own` ones.
fn largest_within(own: &[u32], variants: &[CategoryId], bodies: &[Vec<u32>]) -> Option<CategoryId> {
    let mut largest = None;
    let mut least_rules = 2;
    for &variant in variants {
        let theirs = &bodies[variant.index()];
        if theirs.len() >= least_rules
            && theirs.len() < own.len()
            && theirs.iter().all(|body| own.contains(body))
        {
            largest = Some(variant);
            least_rules = theirs.len();
        }
    }
    largest
}

/// Where a variant has all the rules of a smaller one, replaces them by a unit rule for that one,
/// as in `sum = sum "+" product | product`. Such a rule has no `source`.
pub(super) fn chain(grammar: &mut Grammar) {
    let bodies = bodies(grammar, &grammar.category_ids().collect_vec());
    let by_mother = grammar.rules_by_mother();
    let mut variants = empty_lists(grammar.categories.len());
    for id in grammar.category_ids() {
        variants[grammar.source_of(id).index()].push(id);
    }

    let mut is_dropped = vec![false; grammar.rules.len()];
    let mut unit_rules = Vec::new();
    for outer in grammar.category_ids() {
        let category = grammar.category(outer);
        // A free daughter is known to be optional by its own empty rule.
        let may_be_free = category.role != Role::Named && !grammar.orders.is_empty();
        if category.role == Role::List || may_be_free {
            continue;
        }
        let own = &bodies[outer.index()];
        let Some(inner) = largest_within(own, &variants[category.source.index()], &bodies) else {
            continue;
        };
        for (index, rule) in by_mother[outer.index()].iter().enumerate() {
            is_dropped[rule.index()] = bodies[inner.index()].contains(&own[index]);
        }
        let loc = category.name.loc;
        let mut rule = Rule::new(outer, vec![Daughter::new(Symbol::Category(inner), loc)], loc);
        if category.ty.is_some() {
            rule.meaning = Meaning::Pattern(Pattern::variable(0, loc));
        }
        unit_rules.push(rule);
    }
    prune::retain_rules(grammar, &|id, _| !is_dropped[id.index()]);
    grammar.rules.append(&mut unit_rules);
    prune::prune(grammar);
}
