//! Which categories derive something, if only some rules and daughters count.

use ambigram_model::grammar::{CategoryId, Grammar, Rule, RuleId};
use ambigram_model::sets::{BitSet, empty_lists};

/// The categories that have a rule of which every need is again such a category. `needs` lists
/// those of a rule, or gives `None` to rule it out. It takes time linear in the grammar.
pub(super) fn derivable(
    grammar: &Grammar,
    needs: &dyn Fn(&Rule) -> Option<Vec<CategoryId>>,
) -> BitSet {
    let mut users: Vec<Vec<RuleId>> = empty_lists(grammar.categories.len());
    let mut unmet = vec![0; grammar.rules.len()];
    let mut ready = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        let Some(needed) = needs(rule) else { continue };
        unmet[index] = needed.len();
        for category in &needed {
            users[category.index()].push(RuleId::new(index));
        }
        if needed.is_empty() {
            ready.push(rule.mother);
        }
    }
    let mut found = BitSet::new(grammar.categories.len());
    while let Some(category) = ready.pop() {
        if !found.insert(category.index()) {
            continue;
        }
        for &user in &users[category.index()] {
            unmet[user.index()] -= 1;
            if unmet[user.index()] == 0 {
                ready.push(grammar.rule(user).mother);
            }
        }
    }
    found
}
