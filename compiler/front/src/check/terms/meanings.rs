//! Deciding which categories have a meaning, and giving each of their rules one.
//!
//! A rule that has none of its own, in a category that has, means `()`.

use super::rules::CHOSEN_BY;
use crate::check::checker::Checker;
use ambigram_model::grammar::{
    Daughter, Feature, Functor, Literal, MEANING, Role, Rule, Symbol, Value, ValueKind, value_of,
};
use ambigram_model::sets::CollectVec;

/// Whether a daughter is a token with a variable. In a grammar with facts it is on its way into one,
/// which is no reason for its mother to have a meaning.
fn is_named_token(daughter: &Daughter) -> bool {
    daughter.symbol.category().is_none() && daughter.name.is_some()
}

impl Checker<'_> {
    fn means(&self, daughter: &Daughter, means: &[bool]) -> bool {
        match daughter.symbol {
            Symbol::Category(category) => means[category.index()],
            Symbol::Token(token) => {
                self.grammar.tokens[token.index()].ty.is_some()
                    || value_of(&daughter.features, CHOSEN_BY).is_some()
            }
        }
    }

    /// The daughters from which the rule at `index` could take its meaning.
    fn term_sources(&self, index: usize, means: &[bool]) -> Vec<usize> {
        let rule = &self.grammar.rules[index];
        let meaningful = (0..rule.daughters.len())
            .filter(|&position| self.means(&rule.daughters[position], means));
        let is_unspoken_for = |&position: &usize| {
            rule.daughters[position].name.is_none()
                && value_of(&rule.daughters[position].features, CHOSEN_BY).is_none()
        };
        match (self.rules[index].head, self.grammar.category(rule.mother).role) {
            (Some(head), _) => meaningful.filter(|&position| position == head).collect_vec(),
            (None, Role::List) => meaningful.filter(|&position| position == 0).collect_vec(),
            (None, Role::Named)
                if meaningful.clone().any(|position| is_unspoken_for(&position)) =>
            {
                meaningful.filter(is_unspoken_for).collect_vec()
            }
            (None, _) => meaningful.collect_vec(),
        }
    }

    fn find_term_meaningful(&self) -> Vec<bool> {
        let (rules, categories) = (&self.grammar.rules, &self.grammar.categories);
        let mut given = categories
            .iter()
            .zip(&self.categories)
            .map(|(category, draft)| {
                draft.asked || category.ty.is_some_and(|ty| !self.context.types.is_unit(ty))
            })
            .collect_vec();
        rules.iter().for_each(|rule| {
            given[rule.mother.index()] |= value_of(&rule.features, MEANING).is_some()
        });
        let has_facts = self.grammar.has_facts();
        // Whether a daughter is the only one with a meaning is judged by the round before.
        let mut before = vec![false; categories.len()];
        for _ in 0..8 {
            let (mut means, mut changed) = (given.clone(), true);
            while std::mem::take(&mut changed) {
                for (index, rule) in rules.iter().enumerate().rev() {
                    if !means[rule.mother.index()]
                        && !self.is_nltk(rule.loc)
                        && self.term_sources(index, &means).iter().any(|&source| {
                            self.rules[index].head.is_some()
                                || !has_facts
                                || !is_named_token(&rule.daughters[source])
                        })
                        && (categories[rule.mother.index()].role != Role::Named
                            || self.term_sources(index, &before).len() < 2)
                    {
                        (means[rule.mother.index()], changed) = (true, true);
                    }
                }
            }
            if std::mem::replace(&mut before, means) == before {
                break;
            }
        }
        before
    }

    pub(super) fn settle_term_meanings(&mut self) {
        let means = self.find_term_meaningful();
        for index in 0..self.grammar.rules.len() {
            let rule = &self.grammar.rules[index];
            if !self.is_nltk(rule.loc) {
                self.check_term_variables(index, &means);
                if means[self.grammar.rules[index].mother.index()]
                    && value_of(&self.grammar.rules[index].features, MEANING).is_none()
                {
                    self.imply_meaning(index, &means);
                }
            }
            let rule = &self.grammar.rules[index];
            let own = value_of(&rule.features, MEANING).and_then(Value::as_variable);
            let shares = |daughter: &Daughter| {
                own.is_some()
                    && value_of(&daughter.features, MEANING).and_then(Value::as_variable) == own
            };
            self.grammar.rules[index].term_head =
                self.rules[index].head.or_else(|| rule.daughters.iter().position(shares));
        }
        for entry in &mut self.grammar.entries {
            entry.ty = self.grammar.categories[entry.category.index()]
                .ty
                .filter(|_| means[entry.category.index()]);
        }
        let mut meaningful = ambigram_model::sets::BitSet::new(means.len());
        for (index, &has_meaning) in means.iter().enumerate() {
            if has_meaning {
                meaningful.insert(index);
            }
        }
        self.warn_of_lost_meanings(&meaningful);
        for (category, means) in self.grammar.categories.iter_mut().zip(means) {
            category.means = means;
        }
    }

    fn check_term_variables(&mut self, index: usize, means: &[bool]) {
        for daughter in self.grammar.rules[index]
            .daughters
            .iter()
            .filter(|daughter| !self.rules[index].faulty && daughter.name.is_some())
        {
            if !self.means(daughter, means)
                && daughter
                    .symbol
                    .category()
                    .is_none_or(|category| !self.categories[category.index()].faulty)
            {
                let message = format!(
                    "`{}` has no meaning for this variable to name",
                    self.grammar.show(daughter.symbol)
                );
                self.context.diagnostics.error(daughter.loc, message);
            }
        }
    }

    fn imply_meaning(&mut self, index: usize, means: &[bool]) {
        let sources = self.term_sources(index, means);
        let Rule { mother, loc, ref daughters, .. } = self.grammar.rules[index];
        let category = self.grammar.category(mother);
        let (role, count) = (category.role, daughters.len());
        if role == Role::Named && sources.len() > 1 && !self.rules[index].faulty {
            let error = self.context.diagnostics.error(
                loc,
                format!("this rule has no meaning, but `{}` has one", category.name.text),
            );
            error.help(format!(
                "{} of its daughters have one: mark the head with `^`, or add `<=> pattern`",
                sources.len()
            ));
        }
        let is_flag =
            role == Role::Optional && self.term_sources(index + 1 - count, means).is_empty();
        let mut meaning_of = |position: usize| {
            let daughter = &mut self.grammar.rules[index].daughters[position];
            value_of(&daughter.features, MEANING).cloned().unwrap_or_else(|| {
                let variable = Value::variable(format!("${position}"), daughter.loc);
                daughter.features.push(Feature::new(MEANING, variable.clone()));
                variable
            })
        };
        let mut parts = sources.iter().map(|&position| meaning_of(position)).collect_vec();
        let (named, nil) = (
            |name: &str| Functor::Named(name.into()),
            Value::compound(Functor::Nil, Vec::new(), loc),
        );
        let meaning = match role {
            Role::Optional if is_flag => {
                Value::new(ValueKind::Literal(Literal::Truth(count > 0)), loc)
            }
            Role::Optional => {
                Value::compound(named(if count == 0 { "None" } else { "Some" }), parts, loc)
            }
            Role::Star if count == 0 => nil,
            Role::List => {
                let item = parts.pop().unwrap_or(Value::compound(Functor::Tuple, Vec::new(), loc));
                Value::compound(
                    Functor::Cons,
                    vec![item, if count == 1 { nil } else { meaning_of(count - 1) }],
                    loc,
                )
            }
            _ if parts.len() == 1 => parts.remove(0),
            _ => Value::compound(Functor::Tuple, parts, loc),
        };
        self.grammar.rules[index].features.push(Feature::new(MEANING, meaning));
    }
}
