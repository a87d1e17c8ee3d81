//! Dropping the rules of a `.fcfg` file that could only repeat the trees of another.
//!
//! NLTK keeps one edge where two rules are equal once their daughters have bound their variables.
//! So `NP[NUM=pl] -> N[NUM=pl]` adds nothing to `NP[NUM=?n] -> N[NUM=?n]` if every `N` has a `NUM`.

use super::category::Usage;
use super::daughters::{Label, daughters};
use crate::read::syntax::{Alternative, Item};
use ambigram_model::grammar::{Feature, Functor, Value, ValueKind, value_of};
use ambigram_model::sets::{CollectVec, FastMap};
use ambigram_terms::term::logic::without_bound_name;

pub(super) fn drop_all(items: &mut Vec<Item>, usage: &Usage) {
    let mut is_repeat = find(items, usage).into_iter();
    items.retain_mut(|item| {
        let Item::Rules(rules) = item else { return true };
        rules.alternatives.retain(|_| is_repeat.next() != Some(true));
        !rules.alternatives.is_empty()
    });
}

/// For each rule in order, whether another that stays gives all its trees.
fn find(items: &[Item], usage: &Usage) -> Vec<bool> {
    let mut rules: Vec<&Alternative> = Vec::new();
    let mut by_mother = FastMap::<&str, Vec<&Alternative>>::default();
    // Only rules with the same symbols, and as many features on each, are compared.
    let mut by_outline = FastMap::<_, Vec<usize>>::default();
    for item in items {
        let Item::Rules(own) = item else { continue };
        by_mother.entry(&own.name.text).or_default().extend(&own.alternatives);
        for rule in &own.alternatives {
            let row = daughters(rule).map(|own| (own.label, own.features.len())).collect_vec();
            let outline = (&own.name.text, rule.features.len(), row);
            by_outline.entry(outline).or_default().push(rules.len());
            rules.push(rule);
        }
    }
    let shared = if usage.labels > 0 { shared_structures(&rules) } else { FastMap::default() };
    let file = RuleSet { by_mother, shared };
    // Of two rules that cover each other, the later is dropped.
    let mut is_repeat = vec![false; rules.len()];
    for group in by_outline.values() {
        for &rule in group.iter().rev() {
            let mut others = group.iter().filter(|&&other| other != rule && !is_repeat[other]);
            is_repeat[rule] = others.any(|&other| file.covers(rules[other], rules[rule]));
        }
    }
    is_repeat
}

/// What is known of all the rules of a file.
struct RuleSet<'r> {
    by_mother: FastMap<&'r str, Vec<&'r Alternative>>,
    /// The [`shared_structures`].
    shared: FastMap<&'r str, &'r Value>,
}

impl RuleSet<'_> {
    /// Whether `special` is `general` with values for variables that its daughters would bind anyway.
    fn covers(&self, general: &Alternative, special: &Alternative) -> bool {
        let mut matcher =
            Matcher { shared: &self.shared, bindings: Vec::new(), labels: Vec::new() };
        if !matcher.features(&general.features, &special.features) {
            return false;
        }
        for (own, other) in daughters(general).zip(daughters(special)) {
            if !matcher.features(own.features, other.features) {
                return false;
            }
        }
        matcher.bindings.iter().all(|&(variable, value)| {
            // A structure can gain features, so it differs from one that is equal so far. It may
            // stand only for a variable that is merely spelt otherwise.
            let name = value.as_variable();
            let alike = matcher.bindings.iter().filter(|(_, other)| other.as_variable() == name);
            let is_renamed = name.is_some() && alike.count() == 1;
            name == Some(variable) || self.is_bound_by_daughter(general, variable, is_renamed)
        })
    }

    /// Whether `variable` is a feature of a daughter, to which all that daughter's rules give a value.
    fn is_bound_by_daughter(
        &self,
        rule: &Alternative,
        variable: &str,
        may_be_structure: bool,
    ) -> bool {
        for daughter in daughters(rule) {
            let Label::Category(category) = daughter.label else { continue };
            let rules = self.by_mother.get(category).map_or(&[][..], Vec::as_slice);
            for feature in daughter.features {
                let gives_value = |rule: &&Alternative| {
                    let value = value_of(&rule.features, &feature.name.text);
                    value.is_some_and(|value| is_closed(value, may_be_structure))
                };
                if feature.value.as_variable() == Some(variable) && rules.iter().all(gives_value) {
                    return true;
                }
            }
        }
        false
    }
}

/// Whether `value` has no variable in it, and no structure unless it `may_be_structure`.
fn is_closed(value: &Value, may_be_structure: bool) -> bool {
    match value.kind {
        ValueKind::Literal(_) => true,
        ValueKind::Record(..) | ValueKind::Compound(Functor::Cons, _) if !may_be_structure => false,
        ValueKind::Record(..) | ValueKind::Compound(..) => {
            value.parts().all(|part| is_closed(part, may_be_structure))
        }
        _ => false,
    }
}

/// The structure of each label that a `->(1)` refers to. No two rules have a label in common.
fn shared_structures<'r>(rules: &[&'r Alternative]) -> FastMap<&'r str, &'r Value> {
    let mut labelled = FastMap::default();
    let mut shared = FastMap::default();
    for rule in rules {
        for feature in
            rule.features.iter().chain(daughters(rule).flat_map(|daughter| daughter.features))
        {
            feature.value.walk(&mut |part| match &part.kind {
                ValueKind::Shared(label, structure) => {
                    labelled.insert(&**label, &**structure);
                }
                ValueKind::Variable(name) => {
                    shared.extend(labelled.get(&**name).map(|&structure| (&**name, structure)))
                }
                _ => {}
            });
        }
    }
    shared
}

/// Finds the values for the variables of one rule that make it another.
struct Matcher<'r> {
    shared: &'r FastMap<&'r str, &'r Value>,
    /// The value in the special rule for each variable of the general one.
    bindings: Vec<(&'r str, &'r Value)>,
    /// The labels of the two rules that have been found in the same place.
    labels: Vec<(&'r str, &'r str)>,
}

impl<'r> Matcher<'r> {
    fn features(&mut self, general: &'r [Feature], special: &'r [Feature]) -> bool {
        general.len() == special.len()
            && general.iter().all(|Feature { name, value }| {
                value_of(special, &name.text).is_some_and(|other| self.value(value, other))
            })
    }

    /// The label of `value`, if it is a structure that stands in several places.
    fn label(&self, value: &'r Value) -> Option<&'r str> {
        value.as_variable().filter(|name| self.shared.contains_key(name))
    }

    /// Whether two shared structures are alike, and have stood in the same places so far.
    fn shared_pair(&mut self, general: &'r str, special: &'r str) -> bool {
        let has_either = |&&(first, second): &&(&str, &str)| first == general || second == special;
        if let Some(&known) = self.labels.iter().find(has_either) {
            return known == (general, special);
        }
        self.labels.push((general, special));
        self.value(self.shared[general], self.shared[special])
    }

    fn value(&mut self, general: &'r Value, special: &'r Value) -> bool {
        use ValueKind::{Compound, Literal, Record, Shared, Variable};
        match (self.label(general), self.label(special)) {
            (Some(general), Some(special)) => return self.shared_pair(general, special),
            (None, None) => {}
            _ => return false,
        }
        match (&general.kind, &special.kind) {
            // A label that nothing refers to changes nothing.
            (Shared(_, structure), _) => self.value(structure, special),
            (_, Shared(_, structure)) => self.value(general, structure),
            (Literal(first), Literal(second)) => first == second,
            (Variable(name), Literal(_) | Variable(_)) => {
                let Some((_, known)) = self.bindings.iter().find(|(bound, _)| bound == name) else {
                    self.bindings.push((name, special));
                    return true;
                };
                match (&known.kind, &special.kind) {
                    (Literal(first), Literal(second)) => first == second,
                    (Variable(first), Variable(second)) => first == second,
                    _ => false,
                }
            }
            (Compound(functor, parts), Compound(other, others)) => {
                let is_same_functor = match (functor, other) {
                    (Functor::Named(first), Functor::Named(second)) => {
                        without_bound_name(first) == without_bound_name(second)
                    }
                    _ => functor == other,
                };
                is_same_functor
                    && parts.len() == others.len()
                    && parts.iter().zip(others).all(|(part, other)| self.value(part, other))
            }
            (Record(name, features), Record(other, others)) => {
                name.as_ref().map(|name| &name.text) == other.as_ref().map(|name| &name.text)
                    && self.features(features, others)
            }
            _ => false,
        }
    }
}
