//! What a rule asks of the text round and within it: `!token`, and `#[above(level)]`.

use super::checker::Checker;
use crate::read::syntax::{DaughterAttribute, Element, Mention};
use ambigram_model::grammar::{CategoryId, Daughter, Level, Role, Rule, StartRestriction, TokenId};
use ambigram_model::source::Loc;

/// What has been written in a rule since its latest daughter.
#[derive(Default)]
pub(super) struct Pending {
    /// The tokens after `!`.
    forbidden: Vec<Mention>,
    /// The levels in `#[above]`.
    above: Vec<Mention>,
    attributes: Vec<(DaughterAttribute, Loc)>,
}

impl Pending {
    /// Takes an element that stands between daughters. A mark goes straight to the `rule`.
    pub fn add(&mut self, element: Element, rule: &mut Rule) {
        match element {
            Element::Layout(layout) => rule.layout.push((rule.daughters.len(), layout)),
            Element::NotBefore(mention) => self.forbidden.push(mention),
            Element::Above(mention) => self.above.push(mention),
            Element::Attribute(attribute, loc) => self.attributes.push((attribute, loc)),
            Element::Daughter(_) | Element::Place { .. } => {}
        }
    }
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
            self.error(daughter.loc, "a `!` cannot stand between two daughters")
                .help("put it at the start or the end of the rule, or of a group");
        }
        if let Some(second) = above.get(1) {
            self.error(second.loc(), "a daughter has only one `#[above]`");
        }
        if let Some(mention) = above.first()
            && let Some(level) = self.level(mention)
        {
            self.bind_operand(&mut daughter, level);
        }
        for &(attribute, loc) in &attributes {
            self.apply_attribute(rule, &mut daughter, attribute, loc);
        }
        rule.daughters.push(daughter);
        for mention in &forbidden {
            if let Some(token) = self.forbidden_token(mention) {
                rule.not_first.push(StartRestriction { daughters: 0..1, token });
            }
        }
        // A restriction is about the text of the whole rule, whose first daughters may be empty.
        for restriction in &mut rule.not_first {
            restriction.daughters.end = rule.daughters.len();
        }
    }

    /// Enters what was written after the last daughter of a rule.
    pub(super) fn end_daughters(&mut self, rule: &mut Rule, pending: &Pending) {
        if let Some(level) = pending.above.first() {
            self.error(level.loc(), "no daughter follows this `#[above]`")
                .help("put it before the operand that it is for");
        }
        if let Some(&(_, loc)) = pending.attributes.first() {
            self.error(loc, "no daughter follows this attribute")
                .help("put it before the daughter that it is for");
        }
        self.check_conjuncts(rule);
        for mention in &pending.forbidden {
            if self.grammar.has_features {
                self.error(
                    mention.loc(),
                    "a grammar with features has no `!` at the end of a rule",
                )
                .help("settle the conflict with precedence or with a feature");
            } else if let Some(token) = self.forbidden_token(mention) {
                rule.not_before.push(token);
            }
        }
    }

    fn forbidden_token(&mut self, mention: &Mention) -> Option<TokenId> {
        let symbol = self.symbol(mention);
        let token = self.token_of(symbol);
        if token.is_none() {
            self.error(mention.loc(), "only a token can stand after `!`");
        }
        token
    }

    /// Gives a level to a daughter, or to each item of it if it is repeated.
    fn bind_operand(&mut self, daughter: &mut Daughter, level: Level) {
        let Some(category) = daughter.symbol.category() else {
            if !self.is_stand_in(daughter.symbol) {
                self.error(daughter.loc, "`#[above]` is for a category, and this is a token")
                    .help("put it before the operand that it is for");
            }
            return;
        };
        match self.role(category) {
            Role::Group => {
                self.error(daughter.loc, "`#[above]` is for a category, and this is a group")
                    .help("put it inside the group, before the operand that it is for");
            }
            Role::Optional | Role::Star | Role::List => self.bind_items(category, level),
            _ => daughter.above = Some(level),
        }
    }

    /// Each repetition has a `helper` of its own, so the level can go on the daughters of its rules.
    fn bind_items(&mut self, helper: CategoryId, level: Level) {
        let has_only_item = |rule: &&Rule| rule.mother == helper && rule.daughters.len() == 1;
        let Some(alone) = self.grammar.rules.iter().rfind(has_only_item) else { return };
        let mut item = alone.daughters[0].clone();
        self.bind_operand(&mut item, level);
        for rule in &mut self.grammar.rules {
            if rule.mother != helper {
                continue;
            }
            for daughter in &mut rule.daughters {
                if daughter.symbol == item.symbol {
                    daughter.above = item.above;
                }
            }
        }
    }
}
