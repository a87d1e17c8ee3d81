//! Categories whose trees for the empty text are huge, as they are if they double at each level.
//!
//! No limit on the input bounds such a tree, or the number of such trees, since it reads nothing.

use super::Checker;
use ambigram_model::grammar::{CategoryId, Grammar, Rule, Shortest, Symbol};
use ambigram_model::sets;
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;

/// The most phrases in the tree of an empty one.
const LARGEST: usize = 1 << 16;

impl Checker<'_> {
    pub(super) fn check_empty_trees(&mut self, shortest: &Shortest) {
        let grammar = &self.grammar;
        let is_empty = |rule: &&Rule| rule.symbols().all(|symbol| shortest.is_nullable(symbol));
        let all = grammar.rules.iter().filter(is_empty).collect_vec();
        if all.is_empty() {
            return;
        }
        // These have no cycle, so they show the doubling that a cycle among all the rules hides.
        let first = grammar.category_ids().filter_map(|category| shortest.rule(category));
        let first = first.map(|id| &grammar.rules[id.index()]).filter(is_empty).collect_vec();
        if let Some(category) = too_large(grammar, &all).or_else(|| too_large(grammar, &first)) {
            let name = &grammar.category(category).name;
            let message = format!("an empty `{}` can have more than {LARGEST} phrases", name.text);
            self.context.diagnostics.error(name.loc, message);
        }
    }
}

/// A lowest category for which `rules` make too large a tree, without going round a cycle.
fn too_large(grammar: &Grammar, rules: &[&Rule]) -> Option<CategoryId> {
    let daughters = |rule: &Rule| -> Vec<_> {
        rule.symbols().filter_map(Symbol::category).map(|category| category.0).collect_vec()
    };
    let mut below = vec![Vec::new(); grammar.categories.len()];
    rules.iter().for_each(|rule| below[rule.mother.index()].extend(daughters(rule)));
    let components = sets::components(&below);
    let mut rules = rules.to_vec();
    rules.merge_sort_by_key(|rule| components.of[rule.mother.index()]);
    let mut sizes = vec![1; components.members.len()];
    rules.into_iter().find_map(|rule| {
        let own = components.of[rule.mother.index()];
        let parts = daughters(rule).into_iter().map(|part| components.of[part as usize]);
        let parts = parts.map(|part| if part == own { 1 } else { sizes[part as usize] });
        let size = parts.fold(1, usize::saturating_add);
        sizes[own as usize] = size.max(sizes[own as usize]);
        (size > LARGEST).then_some(rule.mother)
    })
}
