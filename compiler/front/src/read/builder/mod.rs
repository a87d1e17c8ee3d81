//! The actions of `notation.lalrpop`: from stretches of tokens to pieces of syntax.
//!
//! An action runs when its production is reduced. A parameter `start` is the index of the first token
//! of that production, and [`Builder::end`] is the index after its last. An action that finds a
//! mistake reports it and gives a substitute, so that parsing goes on.

mod attributes;
mod marks;
mod patterns;
mod rules;
mod values;
mod words;

pub(crate) use patterns::Field;
pub(crate) use rules::Definition;
pub(crate) use values::Entry;

use crate::read::conditions::Conditions;
use crate::read::syntax::Item;
use crate::read::token::{Kind, Token};
use ambigram_model::context::Context;
use ambigram_model::diagnostic::Diagnostic;
use ambigram_model::grammar::{Associativity, Module, Path, Text};
use ambigram_model::source::{Fragment, Loc, Name};
use proc_macro2::TokenStream;
use quote::ToTokens;
use std::cell::Cell;
use std::ops::Range;

/// The state of the actions while one item is parsed.
pub(crate) struct Builder<'b, 't> {
    pub(super) tokens: &'b [Token<'t>],
    /// The index of the parser's lookahead, which the source of its tokens keeps up to date.
    pub(super) lookahead: &'b Cell<usize>,
    pub(super) conditions: &'b mut Conditions,
    pub(super) context: &'b mut Context,
}

impl Builder<'_, '_> {
    /// The index after the last token of the production. The parser always looks one token ahead
    /// before it reduces, so that is the index of the lookahead.
    pub(super) fn end(&self) -> usize {
        self.lookahead.get()
    }

    /// The index of the last token of the production.
    pub(super) fn last(&self) -> usize {
        self.end() - 1
    }

    /// Where some tokens stand. For none, that is the token before.
    fn loc(&self, range: Range<usize>) -> Loc {
        let last = self.loc_of(range.end.saturating_sub(1));
        if range.is_empty() { last } else { self.loc_of(range.start).to(last) }
    }

    pub(super) fn loc_of(&self, index: usize) -> Loc {
        self.tokens[index].loc
    }

    pub(super) fn loc_from(&self, start: usize) -> Loc {
        self.loc(start..self.end())
    }

    fn error(&mut self, loc: Loc, message: &str) -> &mut Diagnostic {
        self.context.diagnostics.error(loc, message)
    }

    /// Adds some tokens to `stream` as the Rust that they were. `#![…]` becomes `#[…]`.
    fn write(&self, range: Range<usize>, stream: &mut TokenStream) {
        // An opening bracket stands for its whole group, so the tokens inside are not added again.
        let mut depth = 0;
        for token in &self.tokens[range] {
            if depth == 0 {
                for tree in token.trees {
                    if !(token.kind == Kind::Attribute && tree.is_punct('!')) {
                        tree.token.to_tokens(stream);
                    }
                }
            }
            match token.kind {
                Kind::Fixed("(" | "[" | "{") => depth += 1,
                Kind::Fixed(")" | "]" | "}") => depth -= 1,
                _ => {}
            }
        }
    }

    fn fragment(&mut self, range: Range<usize>) -> Fragment {
        let mut stream = TokenStream::new();
        self.write(range, &mut stream);
        self.context.sources.add_fragment(stream)
    }

    pub(super) fn fragment_from(&mut self, start: usize) -> Fragment {
        self.fragment(start..self.end())
    }

    /// Whether the production, which ends in a bracket, has a comma just before that.
    fn has_trailing_comma(&self) -> bool {
        self.tokens[self.last() - 1].is(",")
    }

    pub(super) fn name(&self, index: usize) -> Name {
        self.tokens[index].trees[0].name()
    }

    pub(super) fn text(&mut self, index: usize) -> Text {
        if let Some(text) = self.tokens[index].trees[0].string() {
            return text;
        }
        let loc = self.loc_of(index);
        self.error(loc, "this string is malformed");
        Text { value: "?".into(), loc }
    }

    pub(super) fn path(&mut self, start: usize) -> Path {
        let mut segments = Vec::new();
        for index in start..self.end() {
            if !self.tokens[index].is("::") {
                segments.push(self.name(index).text);
            }
        }
        Path { segments, rust: self.fragment_from(start) }
    }

    pub(super) fn associativity(&self, index: usize) -> Associativity {
        match self.name(index).text.as_str() {
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            _ => Associativity::None,
        }
    }

    /// The `mod` line. All that stands before `mod` is passed on to Rust, except for `#[local]`.
    pub(super) fn module(&mut self, attributes: Range<usize>, name: Name) -> Item {
        let mut prefix = TokenStream::new();
        let mut documented = false;
        let mut is_local = false;
        for index in attributes.clone() {
            let attribute = &self.tokens[index];
            documented |= attribute.is_attribute("doc");
            if !is_local && attribute.is_attribute("local") && attribute.inside().len() == 1 {
                is_local = true;
            } else {
                self.write(index..index + 1, &mut prefix);
            }
        }
        let keyword = self.last() - 1;
        self.write(attributes.end..keyword, &mut prefix);
        let prefix = self.context.sources.add_fragment(prefix);
        Item::Module(Module { name, prefix, documented, is_local })
    }
}
