//! Dropping the rules of a `.fcfg` file that could only repeat the trees of another.
//!
//! NLTK keeps one edge where two rules are equal once their daughters have bound their variables.
//! So `NP[NUM=pl] -> N[NUM=pl]` adds nothing to `NP[NUM=?n] -> N[NUM=?n]` if every `N` has a `NUM`.

use crate::grammar::{Feature, Value, ValueKind, value_of};
use crate::read::syntax::{Alternative, Element, Item, Mention, Primary};
use crate::sets::FastMap;

/// Each daughter's name or word, whether it is a word, and its features.
fn daughters(rule: &Alternative) -> impl Iterator<Item = (&str, bool, &[Feature])> {
    rule.elements.iter().filter_map(|element| {
        let Element::Daughter(daughter) = element else { return None };
        match &daughter.primary {
            Primary::Symbol(Mention::Name(name)) => Some((&*name.text, false, &*daughter.features)),
            Primary::Symbol(Mention::Literal(word)) => Some((&*word.value, true, &[][..])),
            _ => None,
        }
    })
}

pub(super) fn drop_all(items: &mut Vec<Item>) {
    let mut is_repeat = find(items).into_iter();
    items.retain_mut(|item| {
        let Item::Rules(rules) = item else { return true };
        rules.alternatives.retain(|_| is_repeat.next() != Some(true));
        !rules.alternatives.is_empty()
    });
}

/// For each rule in order, whether another that stays gives all its trees.
fn find(items: &[Item]) -> Vec<bool> {
    let mut rules: Vec<&Alternative> = Vec::new();
    let mut by_mother = FastMap::<&str, Vec<&Alternative>>::default();
    let mut by_outline = FastMap::<_, Vec<usize>>::default();
    for item in items {
        let Item::Rules(own) = item else { continue };
        by_mother.entry(&own.name.text).or_default().extend(&own.alternatives);
        for rule in &own.alternatives {
            let row: Vec<_> = daughters(rule).map(|it| (it.0, it.1, it.2.len())).collect();
            let outline = (&own.name.text, rule.features.len(), row);
            by_outline.entry(outline).or_default().push(rules.len());
            rules.push(rule);
        }
    }
    let is_always_given = |category: &str, feature: &str| {
        by_mother.get(category).into_iter().flatten().all(|rule| {
            let value = value_of(&rule.features, feature);
            value.is_some_and(|value| matches!(value.kind, ValueKind::Literal(_)))
        })
    };
    let covers = |general: &Alternative, special: &Alternative| {
        let mut matcher = Matcher::default();
        let is_bound_by_daughter = |variable: &str| {
            daughters(general).any(|(category, _, features)| {
                features.iter().any(|feature| {
                    feature.value.as_variable() == Some(variable)
                        && is_always_given(category, &feature.name.text)
                })
            })
        };
        matcher.features(&general.features, &special.features)
            && daughters(general).zip(daughters(special)).all(|(a, b)| matcher.features(a.2, b.2))
            && matcher.bindings.iter().all(|(variable, value)| {
                value.as_variable() == Some(variable) || is_bound_by_daughter(variable)
            })
    };
    let mut is_repeat = vec![false; rules.len()];
    for group in by_outline.values() {
        for &rule in group.iter().rev() {
            let mut others = group.iter().filter(|&&other| other != rule && !is_repeat[other]);
            is_repeat[rule] = others.any(|&other| covers(rules[other], rules[rule]));
        }
    }
    is_repeat
}

/// Finds the values for the variables of one rule that make it another.
#[derive(Default)]
struct Matcher<'r> {
    bindings: Vec<(&'r str, &'r Value)>,
}

impl<'r> Matcher<'r> {
    fn features(&mut self, general: &'r [Feature], special: &'r [Feature]) -> bool {
        general.len() == special.len()
            && general.iter().all(|Feature { name, value }| {
                value_of(special, &name.text).is_some_and(|other| self.value(value, other))
            })
    }

    fn value(&mut self, general: &'r Value, special: &'r Value) -> bool {
        use ValueKind::{Compound, Literal, Record, Variable};
        match (&general.kind, &special.kind) {
            (Literal(first), Literal(second)) => first == second,
            (Variable(name), Literal(_) | Variable(_)) => {
                let Some((_, known)) = self.bindings.iter().find(|known| known.0 == name) else {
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
                (functor, parts.len()) == (other, others.len())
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
