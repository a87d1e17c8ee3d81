//! Categories whose trees for the empty text are huge, as they are if they double at each level.
//!
//! No limit on the input bounds such a tree, or the number of such trees, since it reads nothing.

use super::checker::Checker;
use ambigram_model::grammar::{CategoryId, Grammar, Rule, Shortest, Symbol};
use ambigram_model::sets::{self, MergeSort};

/// The most phrases in the tree of an empty one.
const LARGEST: usize = 1 << 16;

impl Checker<'_> {
    pub(super) fn check_empty_trees(&mut self, shortest: &Shortest) {
        let grammar = &self.grammar;
        let can_be_empty = |rule: &Rule| {
            rule.daughters.iter().all(|daughter| shortest.is_nullable(daughter.symbol))
        };
        let mut all = Vec::new();
        for rule in &grammar.rules {
            if can_be_empty(rule) {
                all.push(rule);
            }
        }
        if all.is_empty() {
            return;
        }
        // The rules of shortest derivations have no cycle, so they show the doubling that a cycle
        // among all the rules hides.
        let mut acyclic = Vec::new();
        for index in 0..grammar.categories.len() {
            if let Some(id) = shortest.rule(CategoryId::new(index))
                && can_be_empty(&grammar.rules[id.index()])
            {
                acyclic.push(&grammar.rules[id.index()]);
            }
        }
        if let Some(category) =
            too_large(grammar, &mut all).or_else(|| too_large(grammar, &mut acyclic))
        {
            let name = &grammar.category(category).name;
            let message = format!("an empty `{}` can have more than {LARGEST} phrases", name.text);
            self.error(name.loc, message);
        }
    }
}

/// A lowest category for which `rules` make too large a tree, without going round a cycle.
fn too_large(grammar: &Grammar, rules: &mut [&Rule]) -> Option<CategoryId> {
    let mut below = vec![Vec::new(); grammar.categories.len()];
    for rule in rules.iter() {
        for daughter in &rule.daughters {
            if let Symbol::Category(category) = daughter.symbol {
                below[rule.mother.index()].push(category.0);
            }
        }
    }
    // A component is numbered after those below it, so their sizes are final when it is reached.
    let components = sets::components(&below);
    let component = |category: CategoryId| components.of[category.index()] as usize;
    rules.merge_sort_by_key(|rule| component(rule.mother));
    let mut sizes = vec![1; components.members.len()];
    for rule in rules.iter() {
        let own = component(rule.mother);
        let mut size = 1_usize;
        for daughter in &rule.daughters {
            let Symbol::Category(category) = daughter.symbol else { continue };
            let part = component(category);
            size = size.saturating_add(if part == own { 1 } else { sizes[part] });
        }
        if size > LARGEST {
            return Some(rule.mother);
        }
        sizes[own] = size.max(sizes[own]);
    }
    None
}
