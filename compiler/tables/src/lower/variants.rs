//! Making the variants that precedence leaves as few and as small as a careful author would.

use super::prune;
use ambigram_model::grammar::{
    CategoryId, Daughter, Grammar, Meaning, Pattern, Role, Rule, Symbol,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::{FastMap, Interner};

/// Numbers the rules so that two have one number if they are the same but for their mothers, where
/// categories count as the same if they have one leader.
fn bodies(grammar: &Grammar, leaders: &[CategoryId]) -> Vec<Vec<u32>> {
    let (mut numbers, mut bodies) =
        (Interner::default(), vec![Vec::new(); grammar.categories.len()]);
    for rule in &grammar.rules {
        let daughters = rule
            .symbols()
            .filter_map(Symbol::category)
            .map(|category| leaders[category.index()])
            .collect_vec();
        bodies[rule.mother.index()].push(numbers.intern((rule.source, daughters)));
    }
    bodies
}

/// Merges the variants that derive the same trees, by refining a partition until it is stable.
pub(super) fn merge(grammar: &mut Grammar) {
    let mut leaders = grammar.categories.iter().map(|category| category.source).collect_vec();
    loop {
        let mut seen = FastMap::default();
        let keys = leaders.iter().zip(bodies(grammar, &leaders)).zip(grammar.category_ids());
        let refined =
            keys.map(|(key, category)| *seen.entry(key).or_insert(category)).collect_vec();
        if refined == leaders {
            return prune::defer_to(grammar, &leaders);
        }
        leaders = refined;
    }
}

/// Where a variant has all the rules of a smaller one, replaces them by a rule that is that one.
pub(super) fn chain(grammar: &mut Grammar) {
    let bodies = bodies(grammar, &grammar.category_ids().collect_vec());
    let mut variants = vec![Vec::new(); grammar.categories.len()];
    grammar.category_ids().for_each(|id| variants[grammar.category(id).source.index()].push(id));

    let (mut dropped, mut links) = (vec![false; grammar.rules.len()], Vec::new());
    for (outer, rules) in grammar.category_ids().zip(grammar.rules_by_mother()) {
        let (category, own) = (grammar.category(outer), &bodies[outer.index()]);
        let is_within = |inner: &&CategoryId| {
            let theirs = &bodies[inner.index()];
            (2..own.len()).contains(&theirs.len()) && theirs.iter().all(|body| own.contains(body))
        };
        let largest = variants[category.source.index()]
            .iter()
            .filter(is_within)
            .max_by_key(|inner| bodies[inner.index()].len());
        // A free daughter is known to be optional by its own empty rule.
        let may_be_free = category.role != Role::Named && !grammar.orders.is_empty();
        let Some(&inner) = largest.filter(|_| category.role != Role::List && !may_be_free) else {
            continue;
        };
        rules
            .iter()
            .zip(own)
            .for_each(|(rule, body)| dropped[rule.index()] = bodies[inner.index()].contains(body));
        let loc = category.name.loc;
        let meaning =
            category.ty.map_or(Meaning::None, |_| Meaning::Pattern(Pattern::variable(0, loc)));
        links.push(Rule {
            meaning,
            ..Rule::new(outer, vec![Daughter::new(Symbol::Category(inner), loc)], loc)
        });
    }
    let mut dropped = dropped.into_iter();
    grammar.rules.retain(|_| dropped.next() == Some(false));
    grammar.rules.append(&mut links);
    prune::prune(grammar);
}
