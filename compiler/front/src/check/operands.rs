//! What a rule asks of the text round and within it: `!token`, and `#[above(level)]`.

use super::Checker;
use crate::read::syntax::{DaughterAttribute, Mention};
use ambigram_model::grammar::{Daughter, Level, Role, Rule, StartRestriction, TokenId};
use ambigram_model::source::Loc;

/// What has been written in a rule since its latest daughter.
#[derive(Default)]
pub(super) struct Pending {
    /// The tokens after `!`.
    pub forbidden: Vec<Mention>,
    /// The levels in `#[above]`.
    pub above: Vec<Mention>,
    pub attributes: Vec<(DaughterAttribute, Loc)>,
}

impl Checker<'_> {
    /// Adds a daughter to a rule, with what was written before it.
    pub(super) fn push_daughter(
        &mut self,
        rule: &mut Rule,
        mut daughter: Daughter,
        pending: &mut Pending,
    ) {
        let Pending { forbidden, above, attributes } = std::mem::take(pending);
        if !forbidden.is_empty() && !rule.daughters.is_empty() {
            self.context
                .diagnostics
                .error(daughter.loc, "a `!` cannot stand between two daughters")
                .help("put it at the start or the end of the rule, or of a group");
        }
        if let Some(second) = above.get(1) {
            self.context.diagnostics.error(second.loc(), "a daughter has only one `#[above]`");
        }
        if let Some(level) = above.first().and_then(|mention| self.level(mention)) {
            self.bind_operand(&mut daughter, level);
        }
        for (attribute, loc) in attributes {
            self.apply_attribute(rule, &mut daughter, attribute, loc);
        }
        rule.daughters.push(daughter);
        for token in forbidden.into_iter().filter_map(|mention| self.forbidden_token(mention)) {
            rule.not_first.push(StartRestriction { daughters: 0..1, token });
        }
        for restriction in &mut rule.not_first {
            restriction.daughters.end = rule.daughters.len();
        }
    }

    /// Enters what was written after the last daughter of a rule.
    pub(super) fn end_daughters(&mut self, rule: &mut Rule, pending: Pending) {
        if let Some(level) = pending.above.first() {
            self.context
                .diagnostics
                .error(level.loc(), "no daughter follows this `#[above]`")
                .help("put it before the operand that it is for");
        }
        if let Some(&(_, loc)) = pending.attributes.first() {
            self.context
                .diagnostics
                .error(loc, "no daughter follows this attribute")
                .help("put it before the daughter that it is for");
        }
        self.check_conjuncts(rule);
        for mention in pending.forbidden {
            if self.grammar.has_features {
                self.context
                    .diagnostics
                    .error(mention.loc(), "a grammar with features has no `!` at the end of a rule")
                    .help("settle the conflict with precedence or with a feature");
            } else {
                rule.not_before.extend(self.forbidden_token(mention));
            }
        }
    }

    fn forbidden_token(&mut self, mention: Mention) -> Option<TokenId> {
        let loc = mention.loc();
        let symbol = self.symbol(mention);
        let token = self.keywords.token(symbol);
        if token.is_none() {
            self.context.diagnostics.error(loc, "only a token can stand after `!`");
        }
        token
    }

    /// Gives a level to a daughter, or to each item of it if it is repeated.
    fn bind_operand(&mut self, daughter: &mut Daughter, level: Level) {
        let Some(category) = daughter.symbol.category() else {
            if !self.is_stand_in(daughter.symbol) {
                self.context
                    .diagnostics
                    .error(daughter.loc, "`#[above]` is for a category, and this is a token")
                    .help("put it before the operand that it is for");
            }
            return;
        };
        match self.grammar.category(category).role {
            Role::Group => {
                self.context
                    .diagnostics
                    .error(daughter.loc, "`#[above]` is for a category, and this is a group")
                    .help("put it inside the group, before the operand that it is for");
            }
            Role::Optional | Role::Star | Role::List => {
                // A repetition has a helper of its own, in which the item also stands alone.
                let is_own = |rule: &Rule| rule.mother == category;
                let mut rules = self.grammar.rules.iter().rev();
                let alone = rules.find(|rule| is_own(rule) && rule.daughters.len() == 1);
                let Some(mut item) = alone.map(|rule| rule.daughters[0].clone()) else { return };
                self.bind_operand(&mut item, level);
                let rules = self.grammar.rules.iter_mut().filter(|rule| is_own(rule));
                for own in rules.flat_map(|rule| &mut rule.daughters) {
                    if own.symbol == item.symbol {
                        own.above = item.above;
                    }
                }
            }
            _ => daughter.above = Some(level),
        }
    }
}
