//! Using one helper for all that are written alike. An LR parser could not choose between two.

use super::prune;
use ambigram_model::grammar::{CategoryId, Grammar, Meaning, Role, Symbol};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::FastMap;

pub(super) fn share(grammar: &mut Grammar) {
    let by_mother = grammar.rules_by_mother();
    let mut leaders: Vec<CategoryId> = grammar.category_ids().collect_vec();
    // Each round finds the helpers one level further out.
    loop {
        let mut seen = FastMap::default();
        let mut changed = false;
        for helper in grammar.category_ids().filter(|&id| grammar.category(id).role != Role::Named)
        {
            let rules = by_mother[helper.index()].iter().map(|rule| {
                let rule = &grammar.rules[rule.index()];
                let leader = |symbol: Symbol| match symbol {
                    Symbol::Category(category) => {
                        (category != helper).then(|| Symbol::Category(leaders[category.index()]))
                    }
                    token => Some(token),
                };
                let meaning = rule.pattern().map(|pattern| pattern.show(&usize::to_string));
                (
                    rule.symbols().map(leader).collect_vec(),
                    rule.layout.clone(),
                    meaning,
                    rule.level.map(|level| level.rank),
                    rule.operand_levels().map(|own| Some(own?.rank)).collect_vec(),
                    (&rule.not_first, &rule.not_before),
                    (rule.weight.map(f64::to_bits), &rule.keys),
                )
            });
            let category = grammar.category(helper);
            let leader =
                *seen.entry((category.role, category.ty, rules.collect_vec())).or_insert(helper);
            changed |= std::mem::replace(&mut leaders[helper.index()], leader) != leader;
        }
        if !changed {
            return prune::defer_to(grammar, &leaders);
        }
    }
}

/// Keeps one of each set of rules that have no meaning and would give the same trees, as NLTK does.
/// It gets the sum of their weights.
pub(super) fn merge_rules(grammar: &mut Grammar) {
    let (has_weights, mut places) = (grammar.has_weights(), FastMap::default());
    let mut is_kept = vec![true; grammar.rules.len()];
    for (index, is_kept) in is_kept.iter_mut().enumerate() {
        let rule = &grammar.rules[index];
        if !matches!(rule.meaning, Meaning::None) || rule.is_restricted() {
            continue;
        }
        let mut key = Vec::with_capacity(rule.daughters.len() + 2);
        key.extend([rule.mother.index(), rule.level.map_or(0, |level| level.rank as usize)]);
        rule.daughters.iter().for_each(|daughter| key.push(grammar.column(daughter.symbol)));
        for row in rule.free_rows() {
            key.extend([usize::MAX, row.order, row.daughters.start]);
        }
        let (first, weight) = (*places.entry(key).or_insert(index), rule.weight.unwrap_or(1.0));
        *is_kept = first == index;
        if has_weights && first != index {
            *grammar.rules[first].weight.get_or_insert(1.0) += weight;
        }
    }
    let mut is_kept = is_kept.into_iter();
    grammar.rules.retain(|_| is_kept.next() == Some(true));
}
