//! What the code of a pivot is made of, in small and large grammars alike.
//!
//! That code is a block `'pivot`, which matches the rule's pattern and then hands on the parts that
//! it has bound, such as `__Part::Family0(daughter2)`. The *script* of a rule is the row of pieces
//! that it prints. A pivot may have several rules, which are the *variants* that precedence made of
//! one. They say the same daughters in the same order, so the first stands for all.

use super::forms::{Form, Forms};
use super::{matching, store};
use crate::emit::emitter::Emitter;
use crate::syntax::{daughter, numbered_at};
use ambigram_format::script::Piece;
use ambigram_model::grammar::{CategoryId, Rule, Symbol, TokenId};
use ambigram_tables::Compiled;
use ambigram_tables::tables::generator::{List, Pivot};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// The variant of `__Part` that holds the meaning of `symbol`.
pub(super) fn variant(compiled: &Compiled, symbol: Symbol, span: Span) -> Ident {
    match symbol {
        Symbol::Token(token) => numbered_at("Token", token.index(), span),
        Symbol::Category(category) => {
            let family = compiled.generator.family_of[category.index()];
            numbered_at("Family", family.unwrap_or_default(), span)
        }
    }
}

/// The symbol of a piece that says one part.
pub(super) fn symbol_of(piece: Piece) -> Option<Symbol> {
    match piece {
        Piece::Token(token) => Some(Symbol::Token(TokenId(token))),
        Piece::Category(category) => Some(Symbol::Category(CategoryId(category))),
        _ => None,
    }
}

/// What the items of some `lists` are, if any can be said.
pub(super) fn item_of(lists: &[&List]) -> Option<Symbol> {
    for list in lists {
        for piece in &list.items {
            if let Some(symbol) = piece.and_then(symbol_of) {
                return Some(symbol);
            }
        }
    }
    None
}

/// What writes the pivots of one grammar.
#[derive(Clone, Copy)]
pub(super) struct Pivots<'a> {
    pub emitter: &'a Emitter<'a>,
    pub compiled: &'a Compiled,
    pub forms: &'a Forms<'a>,
}

impl Pivots<'_> {
    fn has_terms(&self) -> bool {
        self.compiled.grammar.draft.is_some()
    }

    /// The type of a part that is held in `form`.
    pub fn part_type(&self, form: &Form) -> TokenStream {
        if self.has_terms() {
            return quote!(__rt::template::Subject<'value>);
        }
        self.emitter.form_type(form)
    }

    /// Statements that bind the daughters of `rule` to their parts of `value`, which is held in
    /// `form`, or else leave the block `'pivot`. It is `None` for a rule without a pattern.
    pub fn match_rule(&self, rule: &Rule, form: &Form) -> Option<TokenStream> {
        let pattern = rule.pattern()?;
        if self.has_terms() {
            return Some(matching::template(self.emitter, self.compiled.generator_grammar(), rule));
        }
        Some(matching::pattern(*self, rule, pattern, form))
    }

    /// The part for the `symbol` at `position` in `rule`.
    pub fn part(&self, symbol: Symbol, rule: &Rule, position: usize) -> TokenStream {
        let span = self.use_of(rule, position);
        let name = daughter(position, span);
        self.wrapped(symbol, &quote!(#name), span)
    }

    /// The part for a `symbol` whose meaning is `held` in its form.
    fn wrapped(&self, symbol: Symbol, held: &TokenStream, span: Span) -> TokenStream {
        let variant = variant(self.compiled, symbol, span);
        let store = store::field(self.compiled, symbol);
        quote_spanned!(span=> __Part::#variant(#held #store))
    }

    /// A closure that tells whether a text can be an item of the `list`, for a `String` that has to
    /// be cut into items. Where an item may hold such a list again, that test might never end.
    pub fn item_test(&self, list: CategoryId, span: Span) -> TokenStream {
        let never = quote!(|_| false);
        let Some(list) = &self.compiled.generator.lists[list.index()] else { return never };
        let Some(item) = item_of(&[list]) else { return never };
        if !matches!(self.forms.of(item), Some(Form::Text | Form::Str(_))) {
            return never;
        }
        let (kind, id) = match item {
            Symbol::Token(token) => (quote!(Token), token.0),
            Symbol::Category(category) if self.forms.is_recursive(category) => return never,
            Symbol::Category(category) => (quote!(Category), category.0),
        };
        let part = self.wrapped(item, &quote!(text), span);
        // Whether a part can be said does not depend on the start symbol.
        quote!(|text| __generator(0).can_say(#part, __rt::generate::Piece::#kind(#id)))
    }

    /// An iterator over the parts for the list of `item`s at `position` in `rule`.
    pub fn list_parts(&self, item: Symbol, rule: &Rule, position: usize) -> TokenStream {
        let span = self.use_of(rule, position);
        let name = daughter(position, span);
        let variant = variant(self.compiled, item, span);
        if self.has_terms() {
            return quote!(#name.items().map(__Part::#variant));
        }
        let form = self.forms.of(item).expect("the item of a list that is said has a meaning");
        let part = self.wrapped(item, &self.emitter.item_in_form(&form, span), span);
        quote_spanned!(span=> ::core::iter::Iterator::map(#name, |item| #part))
    }

    /// The lists that the variants of a pivot have at `index` in their scripts.
    pub fn lists(&self, pivot: &Pivot, index: usize) -> Vec<&List> {
        let generator = &self.compiled.generator;
        let mut lists = Vec::new();
        for rule in &pivot.rules {
            if let (Piece::List(category), _) = generator.scripts[rule.index()][index]
                && let Some(list) = &generator.lists[category as usize]
            {
                lists.push(list);
            }
        }
        lists
    }

    /// Where the pattern of `rule` first uses the daughter at `position`.
    fn use_of(&self, rule: &Rule, position: usize) -> Span {
        if let Some(pattern) = rule.pattern() {
            for &(&variable, loc) in &pattern.variables() {
                if variable == position {
                    return self.emitter.at(loc);
                }
            }
        }
        Span::call_site()
    }
}
