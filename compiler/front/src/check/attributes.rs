//! `#[island]`, `#[conjunct]` and `#[scattered]`, which stand before one daughter.

use super::Checker;
use crate::read::syntax::{DaughterAttribute, Features};
use ambigram_format::script::Mark;
use ambigram_model::grammar::{Daughter, Layout, Role, Rule, Symbol, TokenId};
use ambigram_model::sets::CollectVec;
use ambigram_model::source::Loc;

/// A message and its help.
type Mistake = (&'static str, &'static str);

impl Checker<'_> {
    /// Gives an attribute to the `daughter` that is about to be added to `rule`.
    pub(super) fn apply_attribute(
        &mut self,
        rule: &Rule,
        daughter: &mut Daughter,
        attribute: DaughterAttribute,
        loc: Loc,
    ) {
        let outcome = match attribute {
            _ if self.is_stand_in(daughter.symbol) => Ok(()),
            DaughterAttribute::Scattered => self.scatter(rule, daughter),
            DaughterAttribute::Conjunct | DaughterAttribute::Island => {
                self.steer_gaps(daughter, attribute == DaughterAttribute::Island)
            }
        };
        let conflict = (daughter.is_scattered && daughter.is_conjunct).then_some((
            "a scattered list cannot be a conjunct",
            "remove one of the two attributes",
        ));
        if let Some((message, help)) = outcome.err().or(conflict) {
            self.context.diagnostics.error(loc, message).help(help);
        }
    }

    /// The indices of the rules of a `?`, `*` or `+`, with those of the `+` in a `*`.
    fn repetition_rules(&self, daughter: &Daughter) -> Vec<usize> {
        let role =
            |daughter: &Daughter| Some(self.grammar.category(daughter.symbol.category()?).role);
        if !matches!(role(daughter), Some(Role::Optional | Role::Star | Role::List)) {
            return Vec::new();
        }
        // They have just been added.
        let rules = &self.grammar.rules;
        let is_own = |&index: &usize| daughter.symbol.category() == Some(rules[index].mother);
        let mut own = (0..rules.len()).rev().filter(is_own).take(2).collect_vec();
        if role(daughter) == Some(Role::Star) {
            own.extend(self.repetition_rules(&rules[own[0]].daughters[0]));
        }
        own
    }

    /// Makes a daughter an island or else a conjunct. For a repetition, that is each of its items.
    fn steer_gaps(&mut self, daughter: &mut Daughter, is_island: bool) -> Result<(), Mistake> {
        if !self.declarations.iter().any(|item| matches!(item, Features::Gap(_))) {
            let help = "declare one, as in `gap np;`, or remove the attribute";
            return Err(("this attribute is about gaps, and the grammar has none", help));
        }
        // The end of the text stands in for the category of an `@` daughter.
        let is_chosen = daughter.symbol == Symbol::Token(TokenId::END);
        if daughter.symbol.category().is_none() && !is_chosen {
            let help = "put the attribute before a category or a group";
            return Err(("a token holds no gap", help));
        }
        let rules = self.repetition_rules(daughter);
        daughter.is_conjunct |= !is_island;
        daughter.is_island |= is_island && rules.is_empty();
        for index in rules {
            let count = self.grammar.rules[index].daughters.len();
            // The middle one of three is a separator.
            for position in (0..count).filter(|&position| count < 3 || position != 1) {
                let is_item = self
                    .repetition_rules(&self.grammar.rules[index].daughters[position])
                    .is_empty();
                let inner = &mut self.grammar.rules[index].daughters[position];
                inner.is_conjunct |= !is_island;
                inner.is_island |= is_island && is_item;
            }
        }
        Ok(())
    }

    fn scatter(&mut self, rule: &Rule, daughter: &mut Daughter) -> Result<(), Mistake> {
        let mut marks = rule.layout.iter().rev().map(|mark| mark.1);
        if matches!(marks.find(|mark| mark.is_order()), None | Some(Layout::Mark(Mark::EndFree))) {
            let help = "put `#[free]` before the rule, which needs at least two daughters";
            return Err(("only a free daughter can be scattered", help));
        }
        let mut rules = self.repetition_rules(daughter).into_iter();
        let Some(index) = rules.find(|&index| self.grammar.rules[index].daughters.len() > 1) else {
            return Err(("only a list can be scattered", "write `*` or `+` after the daughter"));
        };
        let next_item = &mut self.grammar.rules[index];
        if next_item.daughters.len() > 2 {
            let help = "write `*` or `+`, and make the separator a part of each item";
            return Err(("a list with a separator cannot be scattered", help));
        }
        if !std::mem::replace(&mut daughter.is_scattered, true) {
            next_item.layout.push((1, Layout::Mark(Mark::NextItem)));
        }
        Ok(())
    }

    /// Warns of a conjunct that has no other to share a gap with.
    pub(super) fn check_conjuncts(&mut self, rule: &Rule) {
        let mut conjuncts = rule.daughters.iter().filter(|daughter| daughter.is_conjunct);
        if let (Some(only), None) = (conjuncts.next(), conjuncts.next())
            && self.repetition_rules(only).is_empty()
        {
            self.context
                .diagnostics
                .warning(only.loc, "this is the only conjunct of its rule, so it shares no gap")
                .help("put `#[conjunct]` before each conjunct, or before a group that holds the others");
        }
    }
}
