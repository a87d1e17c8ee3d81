//! Turning precedence into categories, so that every engine obeys it without knowing of it.
//!
//! [`Contests`] say which operators are banned from the edges of which daughters. A *variant* of a
//! category is the category with the bans on its two edges. It lacks the banned rules, and its other
//! rules pass the bans down to their first and last daughters.

use super::{prune, variants};
use crate::levels::{Contests, LEFT, RIGHT};
use ambigram_model::grammar::{CategoryId, Grammar, Rule, RuleId, Symbol};
use ambigram_model::sets::{BitSet, Interner};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Variant {
    category: CategoryId,
    /// The operators that are banned from each edge.
    left: BitSet,
    right: BitSet,
}

struct Stratifier<'c> {
    contests: &'c Contests,
    /// The variants that have been asked for, by their ids in the new grammar.
    variants: Interner<Variant>,
}

impl Stratifier<'_> {
    fn variant(&mut self, category: CategoryId, left: &BitSet, right: &BitSet) -> CategoryId {
        // A ban on what can never stand there would only make needless variants.
        let left = left.intersection(self.contests.on_edge(LEFT, category));
        let right = right.intersection(self.contests.on_edge(RIGHT, category));
        CategoryId(self.variants.intern(Variant { category, left, right }))
    }

    /// A copy of the `written` rule, whose daughters keep to its own bans and to those of `mother`.
    fn restrict(&mut self, id: RuleId, written: &Rule, mother: &Variant) -> Rule {
        let mut rule = written.clone();
        for position in 0..rule.daughters.len() {
            let Symbol::Category(category) = &mut rule.daughters[position].symbol else { continue };
            let mut left = self.contests.bans(id, position, LEFT);
            let mut right = self.contests.bans(id, position, RIGHT);
            let is_fixed = !written.is_free(position);
            if is_fixed && position == 0 {
                left.union(&mother.left);
            }
            if is_fixed && position + 1 == written.daughters.len() {
                right.union(&mother.right);
            }
            *category = self.variant(*category, &left, &right);
        }
        rule
    }
}

/// The grammar with a category for each variant that is used, unless nothing is banned.
pub(super) fn split(flat: &Grammar, contests: &Contests) -> Option<Grammar> {
    if contests.banned().is_empty() {
        return None;
    }
    let mut stratifier = Stratifier { contests, variants: Interner::default() };
    let mut grammar = flat.without_rules();
    let no_bans = contests.no_operators();
    for entry in &mut grammar.entries {
        entry.category = stratifier.variant(entry.category, &no_bans, &no_bans);
    }

    let by_mother = flat.rules_by_mother();
    let mut first_variant = vec![None; flat.categories.len()];
    while let Some(variant) = stratifier.variants.values.get(grammar.categories.len()).cloned() {
        let mother = CategoryId::new(grammar.categories.len());
        let mut category = flat.category(variant.category).clone();
        category.source = *first_variant[variant.category.index()].get_or_insert(mother);
        grammar.categories.push(category);
        for &id in &by_mother[variant.category.index()] {
            if !contests.is_among(id, &variant.left) && !contests.is_among(id, &variant.right) {
                let mut rule = stratifier.restrict(id, flat.rule(id), &variant);
                rule.mother = mother;
                grammar.rules.push(rule);
            }
        }
    }
    prune::sort_rules(&mut grammar);
    variants::merge(&mut grammar);
    Some(grammar)
}
