//! What would settle a shift/reduce conflict.
//!
//! Levels settle one as soon as the rule that could end and the next token both have one (see
//! `crate::levels`). So the advice is to give a level to whichever lacks one, and never to a token that
//! has one already, which would be an error of its own.

use super::{Conflict, Explainer, Move};
use crate::automaton::Item;
use crate::levels::{LEFT, ending_level, starts_with};
use ambigram_model::diagnostic::Diagnostic;
use ambigram_model::grammar::{Role, Rule, RuleId, Symbol, TokenId, TokenKind};

impl Explainer<'_> {
    /// A token as a level would list it, unless it has a level or cannot have one.
    fn lacking_level(&self, symbol: Symbol) -> Option<String> {
        let Symbol::Token(id) = symbol else { return None };
        let token = &self.grammar.tokens[id.index()];
        let can_have = !matches!(token.kind, TokenKind::End | TokenKind::Error);
        (can_have && token.level.is_none()).then(|| self.grammar.show(symbol))
    }

    /// A name for a new level for a rule, which the advice for no other rule gives.
    fn level_name(rule: RuleId) -> String {
        format!("level_{}", rule.0 + 1)
    }

    /// The help for a conflict between two operators, or between a rule and a longer one.
    pub(super) fn operator_advice(&self, conflict: Conflict) -> Option<String> {
        let Move::Shift(Item { rule: other, dot }) = conflict.other else { return None };
        let earlier = self.rule(conflict.reduce)?;
        let later = self.rule(other)?;
        let is_open = |rule: &Rule| {
            rule.daughters.len() > 1 && !self.grammar.is_list(Symbol::Category(rule.mother))
        };
        let is_dangling =
            dot == earlier.daughters.len() && starts_with(&later.daughters, &earlier.daughters);
        let is_infix = dot == 1 && later.daughters[0].symbol.category().is_some();
        if !is_open(earlier) || !is_open(later) || !(is_dangling || is_infix) {
            return None;
        }
        // Only a rule that ends in a category has an operand to lose.
        earlier.daughters.last()?.symbol.category()?;

        let token = Symbol::Token(conflict.token);
        let next = later.daughters.get(dot)?.symbol;
        let is_direct = is_dangling || next == token;
        let has_ending = ending_level(self.grammar, earlier).is_some();
        let has_level = self.grammar.level_of(token).is_some();
        // The last token of the earlier rule that could be given a level.
        let mut operator = None;
        for daughter in &earlier.daughters {
            operator = self.lacking_level(daughter.symbol).or(operator);
        }
        let by_prec = |rule: RuleId| {
            let name = Self::level_name(rule);
            let rule = self.show(rule);
            format!("declare `left {name};` and put `#[prec({name})]` before {rule}")
        };
        let advice = if !has_ending && operator.is_none() {
            match next {
                Symbol::Category(_) if has_level && is_infix && conflict.reduce == other => {
                    format!(
                        "precedence does not reach into `{}`: write its operators in this rule, as a group",
                        self.grammar.show(next)
                    )
                }
                _ => by_prec(conflict.reduce),
            }
        } else if !is_direct && !has_level && self.grammar.operand_levels(later)[LEFT].is_none() {
            by_prec(other)
        } else {
            let operator = if has_ending { None } else { operator };
            let names = match (operator, self.lacking_level(token)) {
                (Some(first), Some(second)) if first != second => format!("{first} {second}"),
                (first, second) => first.or(second)?,
            };
            let word = if is_dangling { "right" } else { "left" };
            let place = match is_dangling {
                true if has_ending => " after the other levels, to go on with the longer rule",
                true if has_level => " before the other levels, to go on with the longer rule",
                _ => "",
            };
            return Some(format!("declare `{word} {names};`{place}, or `ambiguous;` to keep both"));
        };
        Some(format!("{advice}, or declare `ambiguous;` to keep both"))
    }

    /// For any other shift/reduce conflict, notes how to settle it for each of the two moves.
    pub(super) fn note_settlements(&self, conflict: Conflict, error: &mut Diagnostic) {
        let rule = self.grammar.rule(conflict.reduce);
        let is_written =
            matches!(self.grammar.category(rule.mother).role, Role::Named | Role::Group);
        if !is_written
            || !matches!(conflict.other, Move::Shift(_))
            || conflict.token == TokenId::END
        {
            return;
        }
        let symbol = Symbol::Token(conflict.token);
        let token = self.grammar.show(symbol);
        let shown = self.show(conflict.reduce);
        let name = Self::level_name(conflict.reduce);
        let prec = format!("and put `#[prec({name})]` before {shown}");
        let has_ending = ending_level(self.grammar, rule).is_some();
        error.note(format!(
            "`!{token}` at the end of {shown} would keep it from ever ending before that token"
        ));
        let declaration = match self.lacking_level(symbol) {
            Some(_) if has_ending => format!("`nonassoc {token};` before the other levels"),
            Some(_) => format!("`nonassoc {token}; left {name};` {prec}"),
            None if self.grammar.level_of(symbol).is_none() => return,
            None => format!("`left {name};` after the other levels {prec}"),
        };
        error.note(format!("to make it end there instead, declare {declaration}"));
    }
}
