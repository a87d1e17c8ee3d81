//! The code that prints the meaning of a token, and checks that the text means it.
//!
//! ```text
//! print:      __rt::display(value, out)
//! reads_back: __token1(text).is_ok_and(|again| __rt::Probe(value).equals(…) != __rt::Some(false))
//! ```

use super::forms::{Form, Scrutinee};
use crate::emit::emitter::Emitter;
use crate::emit::parser::conversion_name;
use crate::syntax::{number, respanned};
use ambigram_model::grammar::{Grammar, Token, TokenId, TokenKind};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

/// The bodies of the methods of `Part` with these names, for a token whose meaning is `value`.
pub(super) struct TokenPrinting {
    pub print: TokenStream,
    pub reads_back: TokenStream,
    /// It is `None` for a token that has only one spelling.
    pub is_spelt: Option<TokenStream>,
}

impl Emitter<'_> {
    /// The code for a token whose meaning is held in `form`.
    pub(super) fn token_printing(
        &self,
        grammar: &Grammar,
        id: TokenId,
        form: &Form,
    ) -> TokenPrinting {
        let token = &grammar.tokens[id.index()];
        let typed = |condition| self.with_typed_value(grammar, token, condition);
        if let Form::Char(ty) = *form {
            let by_reference = self.token_printing(grammar, id, &Form::Plain(ty));
            let by_value = |body| quote!({ let value = &value; #body });
            return TokenPrinting {
                print: by_value(by_reference.print),
                reads_back: by_value(by_reference.reads_back),
                is_spelt: by_reference.is_spelt.map(by_value),
            };
        }
        if token.means_text(&self.context.types) {
            let print = quote! {{
                out.push_str(value);
                true
            }};
            return TokenPrinting { print: typed(print), reads_back: quote!(true), is_spelt: None };
        }

        let conversion = conversion_name(id);
        let again = self.in_form(form, &quote!(&again), Scrutinee::Field, None);
        // This is `None` if the type lacks `PartialEq`.
        let is_equal = match form {
            Form::Optional(_) => quote!(__rt::Probe(&value).equals(&#again)),
            _ => quote!(__rt::Probe(value).equals(#again)),
        };
        let read_back = |test| typed(quote!(#conversion(text).is_ok_and(|again| #is_equal #test)));
        // Such a type gets the benefit of the doubt for the text that it prints, and for no other.
        let reads_back =
            if token.is_trusted { quote!(true) } else { read_back(quote!(!= __rt::Some(false))) };
        let is_spelt = token.with.is_none().then(|| read_back(quote!(== __rt::Some(true))));
        let print = self.print_token(token, &quote!(value));
        TokenPrinting { print: typed(print), reads_back, is_spelt }
    }

    /// An expression that prints the meaning of a `token` to `out`, and says whether it could.
    /// `value` is a reference to that meaning, and is given the span of the token.
    pub fn print_token(&self, token: &Token, value: &TokenStream) -> TokenStream {
        let span = self.at(token.name.loc);
        let value = respanned(value.clone(), &|_| span);
        if let TokenKind::WordClass(class) = token.kind {
            let words = self.words();
            let class = number(class.0);
            return quote!(__rt::lexicon::print_lemma(#words, #class, #value, out));
        }
        let Some(module) = token.with else {
            return quote_spanned!(span=> __rt::display(#value, out));
        };
        let module = self.fragment(module);
        quote_spanned!(span=> ::core::fmt::Result::is_ok(&#module::print(#value, out)))
    }

    /// A `condition` on the `value` of a `token`, made to work where that value is a term. The term
    /// must then fit the type of the token, and is converted first.
    fn with_typed_value(
        &self,
        grammar: &Grammar,
        token: &Token,
        condition: TokenStream,
    ) -> TokenStream {
        if grammar.draft.is_none() {
            return condition;
        }
        let types = &self.context.types;
        let ty = token.ty.expect("only a token with a meaning is printed");
        let mut owned = quote!(__rt::String);
        let mut borrowed = quote!(&value);
        if !token.means_text(types) {
            if types.is_str(ty) {
                borrowed = quote!(&value.as_str());
            } else {
                owned = self.ty(ty);
                borrowed =
                    self.in_form(&Form::shallow(types, ty), &borrowed, Scrutinee::Field, None);
            }
        }
        let span = self.token_with_type(grammar, ty);
        let converted = quote_spanned!(span=> value.value::<#owned>());
        quote! {
            #converted.is_some_and(|value| {
                let value = #borrowed;
                #condition
            })
        }
    }
}
