//! Using one helper for all that are written alike. An LR parser could not choose between two.

use super::prune;
use crate::grammar::{CategoryId, Grammar, Role, Symbol};
use crate::sets::FastMap;

pub(super) fn share(grammar: &mut Grammar) {
    let by_mother = grammar.rules_by_mother();
    let mut leaders: Vec<CategoryId> = grammar.category_ids().collect();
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
                    rule.symbols().map(leader).collect::<Vec<_>>(),
                    rule.layout.clone(),
                    meaning,
                    rule.level.map(|level| level.rank),
                )
            });
            let category = grammar.category(helper);
            let leader = *seen
                .entry((category.role, category.ty, rules.collect::<Vec<_>>()))
                .or_insert(helper);
            changed |= std::mem::replace(&mut leaders[helper.index()], leader) != leader;
        }
        if !changed {
            return prune::defer_to(grammar, &leaders);
        }
    }
}
