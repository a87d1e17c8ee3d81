//! Deciding which categories have a meaning, and giving each of their rules one.
//!
//! A rule that has none of its own, in a category that has, means `()`.

use super::rules::CHOSEN_BY;
use crate::check::checker::Checker;
use ambigram_model::grammar::{
    Daughter, Feature, Functor, Literal, MEANING, Role, Rule, Symbol, Value, ValueKind, value_of,
};
use ambigram_model::sets::BitSet;

/// How often the meaningful categories are found again, in case that never settles.
const MOST_ROUNDS: usize = 8;

fn is_chosen(daughter: &Daughter) -> bool {
    value_of(&daughter.features, CHOSEN_BY).is_some()
}

/// The variable that is the meaning among these features, if one is.
fn meaning_variable(features: &[Feature]) -> Option<&str> {
    value_of(features, MEANING)?.as_variable()
}

/// The meaning of the daughter at `position`. If it has none yet, it is given a new variable.
fn meaning_at(rule: &mut Rule, position: usize) -> Value {
    let daughter = &mut rule.daughters[position];
    if let Some(meaning) = value_of(&daughter.features, MEANING) {
        return meaning.clone();
    }
    let variable = Value::variable(format!("${position}"), daughter.loc);
    daughter.features.push(Feature::new(MEANING, variable.clone()));
    variable
}

impl Checker<'_> {
    pub(super) fn settle_term_meanings(&mut self) {
        let meaningful = self.find_term_meaningful();
        for index in 0..self.grammar.rules.len() {
            let Rule { mother, loc, ref features, .. } = self.grammar.rules[index];
            let lacks_meaning =
                meaningful.contains(mother.index()) && value_of(features, MEANING).is_none();
            if !self.is_nltk(loc) {
                self.check_term_variables(index, &meaningful);
                if lacks_meaning {
                    self.imply_meaning(index, &meaningful);
                }
            }
            self.grammar.rules[index].term_head = self.term_head(index);
        }
        for entry in &mut self.grammar.entries {
            let index = entry.category.index();
            entry.ty =
                if meaningful.contains(index) { self.grammar.categories[index].ty } else { None };
        }
        self.warn_of_lost_meanings(&meaningful);
        for (index, category) in self.grammar.categories.iter_mut().enumerate() {
            category.means = meaningful.contains(index);
        }
    }

    /// The position of the daughter marked `^`, or else of one whose meaning is the rule's.
    fn term_head(&self, index: usize) -> Option<usize> {
        if let Some(head) = self.rules[index].head {
            return Some(head);
        }
        let rule = &self.grammar.rules[index];
        let own = meaning_variable(&rule.features)?;
        rule.daughters.iter().position(|daughter| meaning_variable(&daughter.features) == Some(own))
    }

    fn means(&self, daughter: &Daughter, meaningful: &BitSet) -> bool {
        match daughter.symbol {
            Symbol::Category(category) => meaningful.contains(category.index()),
            Symbol::Token(token) => {
                self.grammar.tokens[token.index()].ty.is_some() || is_chosen(daughter)
            }
        }
    }

    /// The positions of the daughters from which the rule at `index` could take its meaning.
    fn term_sources(&self, index: usize, meaningful: &BitSet) -> Vec<usize> {
        let rule = &self.grammar.rules[index];
        let role = self.role(rule.mother);
        let only = match self.rules[index].head {
            None if role == Role::List => Some(0),
            head => head,
        };
        let mut sources = Vec::new();
        // A daughter with a variable has its meaning used elsewhere, so the others come first.
        let mut unclaimed = Vec::new();
        for (position, daughter) in rule.daughters.iter().enumerate() {
            if only.unwrap_or(position) == position && self.means(daughter, meaningful) {
                sources.push(position);
                if role == Role::Named && daughter.name.is_none() && !is_chosen(daughter) {
                    unclaimed.push(position);
                }
            }
        }
        if unclaimed.is_empty() { sources } else { unclaimed }
    }

    /// The categories that are given a meaning in so many words.
    fn explicit_term_meanings(&self) -> BitSet {
        let mut explicit = BitSet::new(self.grammar.categories.len());
        for (index, category) in self.grammar.categories.iter().enumerate() {
            let has_value = matches!(category.ty, Some(ty) if !self.context.types.is_unit(ty));
            if has_value || self.categories[index].asked {
                explicit.insert(index);
            }
        }
        for rule in &self.grammar.rules {
            if value_of(&rule.features, MEANING).is_some() {
                explicit.insert(rule.mother.index());
            }
        }
        explicit
    }

    /// A named category passes up the meaning of a daughter only if no other daughter has one. That
    /// is not monotone, so each round finds a fixed point, and judges it by the round before.
    fn find_term_meaningful(&self) -> BitSet {
        let explicit = self.explicit_term_meanings();
        let has_facts = self.grammar.has_facts();
        let mut before = explicit.emptied();
        for _ in 0..MOST_ROUNDS {
            let mut meaningful = explicit.clone();
            let mut has_changed = true;
            while has_changed {
                has_changed = false;
                for (index, rule) in self.grammar.rules.iter().enumerate().rev() {
                    if meaningful.contains(rule.mother.index())
                        || self.is_nltk(rule.loc)
                        || !self.has_term_source(index, &meaningful, has_facts)
                    {
                        continue;
                    }
                    if self.role(rule.mother) != Role::Named
                        || self.term_sources(index, &before).len() < 2
                    {
                        meaningful.insert(rule.mother.index());
                        has_changed = true;
                    }
                }
            }
            if meaningful == before {
                break;
            }
            before = meaningful;
        }
        before
    }

    /// In a grammar with facts, a token with a variable is on its way into a fact, which is no
    /// reason for its mother to have a meaning.
    fn has_term_source(&self, index: usize, meaningful: &BitSet, has_facts: bool) -> bool {
        let has_head = self.rules[index].head.is_some();
        self.term_sources(index, meaningful).iter().any(|&position| {
            let daughter = &self.grammar.rules[index].daughters[position];
            let is_named_token = daughter.symbol.category().is_none() && daughter.name.is_some();
            has_head || !(has_facts && is_named_token)
        })
    }

    fn check_term_variables(&mut self, index: usize, meaningful: &BitSet) {
        if self.rules[index].faulty {
            return;
        }
        for daughter in &self.grammar.rules[index].daughters {
            let is_faulty = matches!(daughter.symbol, Symbol::Category(id) if self.categories[id.index()].faulty);
            if daughter.name.is_some() && !self.means(daughter, meaningful) && !is_faulty {
                let shown = self.grammar.show(daughter.symbol);
                let message = format!("`{shown}` has no meaning for this variable to name");
                self.context.diagnostics.error(daughter.loc, message);
            }
        }
    }

    /// Gives the rule at `index` the meaning that was not written.
    fn imply_meaning(&mut self, index: usize, meaningful: &BitSet) {
        let sources = self.term_sources(index, meaningful);
        let Rule { mother, loc, .. } = self.grammar.rules[index];
        let count = self.grammar.rules[index].daughters.len();
        let role = self.role(mother);
        if role == Role::Named && sources.len() > 1 && !self.rules[index].faulty {
            let name = &self.grammar.category(mother).name.text;
            self.error(loc, format!("this rule has no meaning, but `{name}` has one")).help(
                format!(
                    "{} of its daughters have one: mark the head with `^`, or add `<=> pattern`",
                    sources.len()
                ),
            );
        }
        // The rule of an `x?` that has the `x` comes just after the empty one.
        let with_item = if count == 0 { index + 1 } else { index };
        let is_flag = role == Role::Optional && self.term_sources(with_item, meaningful).is_empty();

        let rule = &mut self.grammar.rules[index];
        let mut parts = Vec::new();
        for &position in &sources {
            parts.push(meaning_at(rule, position));
        }
        let compound = |functor, parts| Value::compound(functor, parts, loc);
        let meaning = match role {
            Role::Optional if is_flag => {
                Value::new(ValueKind::Literal(Literal::Truth(count > 0)), loc)
            }
            Role::Optional if count == 0 => compound(Functor::Named("None".into()), parts),
            Role::Optional => compound(Functor::Named("Some".into()), parts),
            Role::Star if count == 0 => compound(Functor::Nil, Vec::new()),
            Role::List => {
                let item = parts.pop().unwrap_or(compound(Functor::Tuple, Vec::new()));
                let rest = match count {
                    1 => compound(Functor::Nil, Vec::new()),
                    _ => meaning_at(rule, count - 1),
                };
                compound(Functor::Cons, vec![item, rest])
            }
            _ if parts.len() == 1 => parts.remove(0),
            _ => compound(Functor::Tuple, parts),
        };
        rule.features.push(Feature::new(MEANING, meaning));
    }
}
