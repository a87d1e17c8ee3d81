//! A grammar with features, and the conversions of its tokens.

use super::cell::Cell;
use super::store::Store;
use super::tables::Tables;
use crate::packed::Rules;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::index::{CategoryId, RuleId, TokenId};
use ambigram_runtime::error::Failure;
use ambigram_runtime::lexer::Lexer;
use ambigram_terms::convert::Strings;
use ambigram_terms::term::{Term, TermRef};

/// Converts the tokens that have a type.
pub trait Tokens: Sync {
    /// The meaning of a token with this text. If features are computed from that, it comes
    /// [with its class](super::with_class).
    fn read(&self, token: u32, text: &str) -> Result<Term, Failure>;

    /// Writes the text for a meaning to an empty string, and says whether the token's type has it.
    fn print(&self, token: u32, meaning: TermRef<'_>, out: &mut String) -> bool;

    /// Adds the strings that the meaning of a token with this text borrows.
    fn lend<'input>(&self, _token: u32, text: &'input str, strings: &mut Strings<'input>) {
        strings.add(text);
    }
}

/// Tokens that mean their texts, and that no meaning is printed as.
pub struct Verbatim;

impl Tokens for Verbatim {
    fn read(&self, _token: u32, text: &str) -> Result<Term, Failure> {
        Ok(Term::text(text))
    }

    fn print(&self, _token: u32, _meaning: TermRef<'_>, _out: &mut String) -> bool {
        false
    }
}

/// A grammar with features. It is an [`Engine`](crate::engine::Engine).
#[derive(Clone, Copy)]
pub struct Grammar<'t> {
    /// The lexer.
    pub lexer: &'t Lexer<'t>,
    /// The rules without their features.
    pub rules: &'t Rules<'t>,
    /// The features.
    pub tables: &'t Tables<'t>,
    /// The conversions of its tokens.
    pub tokens: &'t dyn Tokens,
}

impl<'t> Grammar<'t> {
    /// Builds the meaning of a token in the store. It is [`Cell::UNSET`] if the token has no type.
    pub(crate) fn import_token(
        &self,
        store: &mut Store<'_>,
        token: TokenId,
        text: &str,
    ) -> Result<Cell, Failure> {
        if !self.rules.has_meaning(token.column()) {
            return Ok(Cell::UNSET);
        }
        Ok(store.import(self.tokens.read(token.0, text)?.view()))
    }

    /// A rule as a message shows it.
    pub(crate) fn show(&self, rule: RuleId) -> String {
        self.show_as(rule, |_, category| self.rules.name(category))
    }

    /// The same, where `name` names the category of an item.
    pub(crate) fn show_as<'n>(
        &self,
        rule: RuleId,
        name: impl Fn(usize, CategoryId) -> &'n str,
    ) -> String {
        let items = self.tables.items(rule);
        let mut text = String::from(name(items.end, self.tables.mother(rule))) + " =";
        for item in items {
            let column = self.tables.columns.at(item);
            text += &match self.rules.layout.category(column) {
                Some(category) if self.rules.name(category).is_empty() => continue,
                Some(category) => alloc::format!(" {}", name(item, category)),
                None if self.lexer.is_literal(column.0) => {
                    alloc::format!(" {:?}", self.lexer.name(column.0))
                }
                None => alloc::format!(" {}", self.lexer.name(column.0)),
            };
        }
        text
    }
}

/// The rules that a search has applied last, to be named if it runs out of budget.
#[derive(Default)]
pub(crate) struct Recent {
    /// A ring, in which the oldest is overwritten.
    rules: [Option<RuleId>; Self::KEPT],
    next: usize,
}

impl Recent {
    const KEPT: usize = 16;
    const MOST_SHOWN: usize = 4;

    #[inline(always)]
    pub fn note(&mut self, rule: RuleId) {
        self.rules[self.next % Self::KEPT] = Some(rule);
        self.next += 1;
    }

    pub fn show(&self, grammar: &Grammar<'_>) -> Vec<String> {
        let mut shown = Vec::new();
        for rule in self.rules {
            let Some(rule) = rule else { continue };
            let text = grammar.show(rule);
            if shown.len() < Self::MOST_SHOWN && !shown.contains(&text) {
                shown.push(text);
            }
        }
        shown
    }
}
