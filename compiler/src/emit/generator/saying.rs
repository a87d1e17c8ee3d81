//! The pivots of a small grammar, with a statement for each piece of their scripts.
//!
//! Each family has a function that tries its pivots in turn. For `a:expr "+" b:expr <=> Add(a, b)`:
//!
//! ```text
//! 'pivot: {
//!     let Add(field0, field1, ..) = __rt::Holds::held(value) else { break 'pivot };
//!     …
//!     let __rt::Some(plan) = speaker.open(wanted, 0) else { break 'pivot };
//!     speaker.category(__Part::Family0(daughter0), 0)?;
//!     speaker.word(2, "+", false);
//!     speaker.category(__Part::Family0(daughter2), 3)?;
//!     if speaker.close(plan) { return __rt::Ok(()); }
//! }
//! ```

use super::forms::Form;
use super::pivots::{Pivots, item_of};
use super::store;
use crate::syntax::{number, numbered};
use ambigram_format::script::{Mark, Piece};
use ambigram_model::grammar::{CategoryId, Symbol, TokenId};
use ambigram_tables::tables::generator::{List, Pivot};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

impl Pivots<'_> {
    /// Adds the function of a family to `functions`, and gives a call of it.
    pub fn say_family(
        &self,
        family: usize,
        form: &Form,
        functions: &mut TokenStream,
    ) -> TokenStream {
        let name = numbered("__say", family);
        let ty = self.part_type(form);
        let parameter = store::parameter(self.compiled);
        let mut blocks = TokenStream::new();
        for (index, pivot) in self.compiled.generator.families[family].pivots.iter().enumerate() {
            blocks.extend(self.say_pivot(index, pivot, form).unwrap_or_default());
        }
        functions.extend(quote! {
            #[inline]
            fn #name<'value, 'input: 'value>(
                speaker: &mut impl __rt::Speaker<__Part<'value, 'input>>,
                value: #ty #parameter,
                wanted: ::core::primitive::u32,
            ) -> __rt::Result<(), __rt::Stop> {
                #blocks
                __rt::Err(__rt::Stop)
            }
        });
        let store = parameter.map(|_| quote!(, store));
        quote!(#name(speaker, value #store, wanted))
    }

    fn say_pivot(&self, index: usize, pivot: &Pivot, form: &Form) -> Option<TokenStream> {
        let rule = pivot.rules.first()?.index();
        let matching = self.match_rule(&self.compiled.generator_grammar().rules[rule], form)?;
        let index = number(index);
        let open = if pivot.plain {
            quote! { let plan = speaker.open_plain(#index); }
        } else {
            quote! { let __rt::Some(plan) = speaker.open(wanted, #index) else { break 'pivot }; }
        };
        let mut pieces = TokenStream::new();
        for piece in 0..self.compiled.generator.scripts[rule].len() {
            pieces.extend(self.say_piece(pivot, piece));
        }
        Some(quote! {
            'pivot: {
                #matching
                #open
                #pieces
                if speaker.close(plan) {
                    return __rt::Ok(());
                }
            }
        })
    }

    /// The statement for the piece at `index` in the script of a pivot.
    fn say_piece(&self, pivot: &Pivot, index: usize) -> TokenStream {
        let first = pivot.rules[0].index();
        let rule = &self.compiled.generator_grammar().rules[first];
        let (piece, position) = self.compiled.generator.scripts[first][index];
        match piece {
            Piece::Token(token) => {
                let part = self.part(Symbol::Token(TokenId(token)), rule, position);
                let wanted = self.wanted(pivot, index, token);
                let may_merge = self.compiled.generator.may_merge[token as usize];
                quote! { speaker.token(#part, #wanted, #may_merge)?; }
            }
            Piece::Category(category) => {
                let part = self.part(Symbol::Category(CategoryId(category)), rule, position);
                let wanted = self.wanted(pivot, index, category);
                quote! { speaker.category(#part, #wanted)?; }
            }
            Piece::Filler(category) => {
                let wanted = self.wanted(pivot, index, category);
                quote! { speaker.filler(#wanted); }
            }
            Piece::List(category) => {
                let lists = self.lists(pivot, index);
                let Some(item) = item_of(&lists) else { return self.say_fixed(piece) };
                let parts = self.list_parts(item, rule, position);
                let items = self.items(&lists, item, &self.wanted(pivot, index, category));
                let separator = self.separator(&lists);
                quote! { speaker.list(#parts, #items, |speaker| { #separator })?; }
            }
            _ => self.say_fixed(piece),
        }
    }

    /// An expression for the number of the symbol at `index` in the script. That is the constant
    /// `first` if all variants have it there, and else it depends on the plan.
    fn wanted(&self, pivot: &Pivot, index: usize, first: u32) -> TokenStream {
        let scripts = &self.compiled.generator.scripts;
        let (piece, _) = scripts[pivot.rules[0].index()][index];
        for rule in &pivot.rules {
            let (other, _) = scripts[rule.index()][index];
            if other != piece {
                let index = number(index);
                return quote!(speaker.wanted(plan, #index));
            }
        }
        let first = number(first);
        quote!(#first)
    }

    /// An expression for what the items of the `wanted` one of some `lists` are to be said as.
    fn items(&self, lists: &[&List], item: Symbol, wanted: &TokenStream) -> TokenStream {
        // Precedence may have restricted the first or last item, or those of some variants.
        let same_everywhere = [lists[0].items[0]; 4];
        if lists.iter().any(|list| list.items != same_everywhere) {
            return quote!(__rt::Items::ByPlace(#wanted));
        }
        match item {
            Symbol::Token(token) => {
                let may_merge = self.compiled.generator.may_merge[token.index()];
                let token = number(token.0);
                quote!(__rt::Items::Token(#token, #may_merge))
            }
            Symbol::Category(category) => {
                let category = number(category.0);
                quote!(__rt::Items::Category(#category))
            }
        }
    }

    /// The statements for the longest separator of some `lists`.
    fn separator(&self, lists: &[&List]) -> TokenStream {
        let mut longest: &[Piece] = &[];
        for list in lists {
            if list.separator.len() >= longest.len() {
                longest = &list.separator;
            }
        }
        let mut statements = TokenStream::new();
        for &piece in longest {
            statements.extend(self.say_fixed(piece));
        }
        statements
    }

    /// The statement for a piece that says no part, and is the same in all variants.
    fn say_fixed(&self, piece: Piece) -> TokenStream {
        match piece {
            Piece::Word(token) => {
                let text = self.compiled.lexer.examples[token as usize].as_deref();
                let may_merge = self.compiled.generator.may_merge[token as usize];
                let token = number(token);
                quote! { speaker.word(#token, #text, #may_merge); }
            }
            Piece::Filler(category) => {
                let category = number(category);
                quote! { speaker.filler(#category); }
            }
            Piece::Mark(Mark::NotBefore(token)) => {
                let token = number(token);
                quote! { speaker.mark(__rt::generate::Mark::NotBefore(#token)); }
            }
            Piece::Mark(mark) if mark.is_order() => TokenStream::new(),
            Piece::Mark(mark) => {
                let mark = Ident::new(&format!("{mark:?}"), Span::call_site());
                quote! { speaker.mark(__rt::generate::Mark::#mark); }
            }
            _ => quote! { speaker.glue(); },
        }
    }
}
