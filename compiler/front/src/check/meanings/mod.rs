//! Deciding which categories have a meaning, and spelling out the meaning of each of their rules.
//!
//! A category has one if it is given a type, a pattern or an action. Otherwise it has one only if
//! each of its rules passes one up from a daughter, so a grammar that just recognises needs no types.
//!
//! | Module | Does |
//! |---|---|
//! | `implicit` | finds the categories that have a meaning, and the meanings that were not written |
//! | `inference` | finds the types that were not written |
//! | `typing` | requires the types that are needed, or erases them in an untyped grammar |
//! | `reports` | reports the rules and variables that lack a meaning |

mod implicit;
mod inference;
mod reports;
mod typing;

use super::checker::Checker;
use ambigram_model::grammar::{Meaning, RuleId};
use ambigram_model::sets::BitSet;
use implicit::Meaningful;

impl Checker<'_> {
    pub(super) fn settle_meanings(&mut self) {
        let mut meaningful = self.explicit_meanings();
        let has_typed_token = self.grammar.tokens.iter().any(|token| token.ty.is_some());
        if meaningful.explicit.members().is_empty() && !has_typed_token {
            return self.check_variables(&meaningful);
        }
        // A category that would pass up two types has no meaning after all, which may change others.
        let mut meanings = Vec::new();
        loop {
            self.find_meaningful(&mut meaningful);
            meanings.clear();
            for index in 0..self.rules.len() {
                let meaning = self.meaning_of(index, &meaningful);
                meanings.push(self.hooked(meaning, self.rules[index].conversion));
            }
            let Some(blocker) = self.infer_types(&meanings, &meaningful) else { break };
            let mother = self.grammar.rules[blocker.index()].mother;
            meaningful.blockers[mother.index()] = Some(blocker);
        }
        for (index, meaning) in meanings.iter_mut().enumerate() {
            let mother = self.grammar.rules[index].mother;
            if matches!(meaning, Meaning::None) && meaningful.categories.contains(mother.index()) {
                self.report_meaningless(index, &meaningful);
            }
            std::mem::swap(&mut self.grammar.rules[index].meaning, meaning);
        }
        self.check_variables(&meaningful);
        self.erase_types(&meaningful);
        self.require_types(&meaningful);
        self.attach_conditions();
        self.wrap_meaningless_items();
        self.warn_of_lost_meanings(&meaningful.categories);
    }

    /// What is written about meanings. The type `()` without a pattern says that there is none.
    fn explicit_meanings(&mut self) -> Meaningful {
        let count = self.grammar.categories.len();
        let mut explicit = BitSet::new(count);
        let mut blockers = vec![None; count];
        for (index, rule) in self.grammar.rules.iter().enumerate() {
            if rule.pattern().is_some() || self.rules[index].has_hook() {
                explicit.insert(rule.mother.index());
            }
        }
        for (index, category) in self.grammar.categories.iter_mut().enumerate() {
            let has_value = matches!(category.ty, Some(ty) if !self.context.types.is_unit(ty));
            if has_value || self.categories[index].asked {
                explicit.insert(index);
            } else if category.ty.is_some() && !explicit.contains(index) {
                category.ty = None;
                let first = self.grammar.rules.iter().position(|rule| rule.mother.index() == index);
                blockers[index] = first.map(RuleId::new);
            }
        }
        Meaningful { categories: BitSet::new(count), explicit, blockers }
    }
}
