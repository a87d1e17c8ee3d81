//! `#[island]`, `#[conjunct]` and `#[scattered]`, which stand before one daughter.

use super::checker::Checker;
use crate::read::syntax::{DaughterAttribute, Features};
use ambigram_format::script::Mark;
use ambigram_model::grammar::{Daughter, Layout, Role, Rule, Symbol, TokenId};
use ambigram_model::source::Loc;

/// Why an attribute cannot stand where it does.
struct Mistake {
    message: &'static str,
    help: &'static str,
}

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
        if let Err(Mistake { message, help }) = outcome {
            self.error(loc, message).help(help);
        } else if daughter.is_scattered && daughter.is_conjunct {
            self.error(loc, "a scattered list cannot be a conjunct")
                .help("remove one of the two attributes");
        }
    }

    /// The indices of the rules of a `?`, `*` or `+`, with those of the `+` in a `*`. Any other
    /// daughter has none.
    fn repetition_rules(&self, daughter: &Daughter) -> Vec<usize> {
        let mut indices = Vec::new();
        let Symbol::Category(helper) = daughter.symbol else { return indices };
        if !matches!(self.role(helper), Role::Optional | Role::Star | Role::List) {
            return indices;
        }
        // A helper has two rules, which have just been added, so the search starts at the end.
        let rules = &self.grammar.rules;
        let mut index = rules.len();
        while index > 0 && indices.len() < 2 {
            index -= 1;
            if rules[index].mother == helper {
                indices.push(index);
            }
        }
        if self.role(helper) == Role::Star {
            let list = &rules[indices[0]].daughters[0];
            indices.append(&mut self.repetition_rules(list));
        }
        indices
    }

    /// Makes a daughter an island or else a conjunct. For a repetition, that is each of its items.
    fn steer_gaps(&mut self, daughter: &mut Daughter, is_island: bool) -> Result<(), Mistake> {
        if !self.declarations.iter().any(|item| matches!(item, Features::Gap(_))) {
            let help = "declare one, as in `gap np;`, or remove the attribute";
            return Err(Mistake {
                message: "this attribute is about gaps, and the grammar has none",
                help,
            });
        }
        // The end of the text stands in for the category of an `@` daughter.
        let is_chosen = daughter.symbol == Symbol::Token(TokenId::END);
        if daughter.symbol.category().is_none() && !is_chosen {
            let help = "put the attribute before a category or a group";
            return Err(Mistake { message: "a token holds no gap", help });
        }
        let rules = self.repetition_rules(daughter);
        daughter.is_conjunct |= !is_island;
        daughter.is_island |= is_island && rules.is_empty();
        for &index in &rules {
            let count = self.grammar.rules[index].daughters.len();
            for position in 0..count {
                let is_separator = count == 3 && position == 1;
                if is_separator {
                    continue;
                }
                let inner = &self.grammar.rules[index].daughters[position];
                let is_item = self.repetition_rules(inner).is_empty();
                let inner = &mut self.grammar.rules[index].daughters[position];
                inner.is_conjunct |= !is_island;
                inner.is_island |= is_island && is_item;
            }
        }
        Ok(())
    }

    fn scatter(&mut self, rule: &Rule, daughter: &mut Daughter) -> Result<(), Mistake> {
        let mut is_free = false;
        for &(_, mark) in &rule.layout {
            if mark.is_order() {
                is_free = !matches!(mark, Layout::Mark(Mark::EndFree));
            }
        }
        if !is_free {
            let help = "put `#[free]` before the rule, which needs at least two daughters";
            return Err(Mistake { message: "only a free daughter can be scattered", help });
        }
        let rules = self.repetition_rules(daughter);
        let adds_item = |&&index: &&usize| self.grammar.rules[index].daughters.len() > 1;
        let Some(&index) = rules.iter().find(adds_item) else {
            let help = "write `*` or `+` after the daughter";
            return Err(Mistake { message: "only a list can be scattered", help });
        };
        let next_item = &mut self.grammar.rules[index];
        if next_item.daughters.len() > 2 {
            let help = "write `*` or `+`, and make the separator a part of each item";
            return Err(Mistake { message: "a list with a separator cannot be scattered", help });
        }
        if !daughter.is_scattered {
            daughter.is_scattered = true;
            next_item.layout.push((1, Layout::Mark(Mark::NextItem)));
        }
        Ok(())
    }

    /// Warns of a conjunct that has no other to share a gap with.
    pub(super) fn check_conjuncts(&mut self, rule: &Rule) {
        let is_conjunct = |daughter: &&Daughter| daughter.is_conjunct;
        let mut daughters = rule.daughters.iter();
        if let Some(only) = daughters.find(is_conjunct)
            && daughters.find(is_conjunct).is_none()
            && self.repetition_rules(only).is_empty()
        {
            self.warning(only.loc, "this is the only conjunct of its rule, so it shares no gap").help(
                "put `#[conjunct]` before each conjunct, or before a group that holds the others",
            );
        }
    }
}
