//! The meanings of tokens. Each token with a type has a function that converts its text:
//!
//! ```text
//! fn __token1<'input>(text: &'input str) -> __rt::Result<__Type0, __rt::Fault> {
//!     __rt::from_str(text).map_err(__rt::Fault::Token)
//! }
//! ```
//!
//! Tokens from the user's own lexer bring their meanings with them, and are matched by `Receive`.

use super::stacks::stack;
use crate::emit::emitter::Emitter;
use crate::syntax::{number, numbered};
use ambigram_model::grammar::{Grammar, Symbol, TokenId, TokenKind, Types};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

/// The name of the function that converts the text of a token.
pub fn conversion_name(token: TokenId) -> Ident {
    numbered("__token", token.index())
}

/// Whether a token means a `String`, which may be kept as any owner of a `str`.
pub fn is_text(grammar: &Grammar, types: &Types, token: TokenId) -> bool {
    let token = &grammar.tokens[token.index()];
    token.with.is_none() && !token.is_word_class() && token.ty.is_some_and(|ty| types.is_string(ty))
}

/// For each token with a type, an arm that pushes its meaning.
pub(super) fn shift_arms(grammar: &Grammar) -> TokenStream {
    let mut arms = TokenStream::new();
    for (index, token) in grammar.tokens.iter().enumerate() {
        let Some(ty) = token.ty else { continue };
        let stack = stack(ty);
        let conversion = conversion_name(TokenId::new(index));
        let index = number(index);
        arms.extend(quote!(#index => self.#stack.push(#conversion(spelling.text())?),));
    }
    arms
}

impl Emitter<'_> {
    /// For each token with a type, the function that converts its text.
    pub(super) fn token_conversions(&self, grammar: &Grammar) -> TokenStream {
        let mut functions = TokenStream::new();
        for (index, token) in grammar.tokens.iter().enumerate() {
            let Some(ty) = token.ty else { continue };
            let id = TokenId::new(index);
            let name = conversion_name(id);
            let ty = self.ty(ty);
            // The type of a token that only the user's lexer makes need not have `FromStr`.
            let result = if grammar.reads_text() || token.means_text(&self.context.types) {
                self.convert(grammar, id)
            } else {
                quote!(__rt::Result::Err(__rt::Failure::from("this grammar reads no text")))
            };
            functions.extend(quote! {
                #[inline]
                fn #name<'input>(
                    text: &'input ::core::primitive::str,
                ) -> __rt::Result<#ty, __rt::Fault> {
                    #result.map_err(__rt::Fault::Token)
                }
            });
        }
        functions
    }

    /// A `Result` with the meaning of a token, whose text is in the variable `text`.
    pub fn convert(&self, grammar: &Grammar, token: TokenId) -> TokenStream {
        let conversion = self.convert_as_written(grammar, token);
        if !grammar.token(token).loses_capital(&self.context.types) {
            return conversion;
        }
        let token = number(token.0);
        quote!(({
            let word = __LEXER.uncapitalised(#token, text);
            let text = &*word;
            #conversion
        }))
    }

    fn convert_as_written(&self, grammar: &Grammar, token: TokenId) -> TokenStream {
        let token = &grammar.tokens[token.index()];
        let span = self.at(token.name.loc);
        let text = quote!(text);
        if let TokenKind::WordClass(class) = token.kind {
            let words = self.words();
            let class = number(class.0);
            return quote!(__rt::lexicon::read_lemma(#words, #class, text));
        }
        let module = token.with.map(|module| self.fragment(module));
        if module.is_none() && token.ty.is_some_and(|ty| self.context.types.is_str(ty)) {
            return quote_spanned!(span=> __rt::Result::<_, __rt::Failure>::Ok(#text));
        }
        let parse = match (module, token.ty) {
            (Some(module), _) => quote_spanned!(span=> #module::parse),
            (None, Some(ty)) if grammar.interface.error.is_some() => {
                let ty = self.ty(ty);
                quote_spanned!(span=> <#ty as ::core::str::FromStr>::from_str)
            }
            (None, _) => return quote_spanned!(span=> __rt::from_str(#text)),
        };
        self.outcome(grammar, &quote_spanned!(span=> #parse(#text)), span)
    }

    /// The implementation of `Receive`, if the grammar takes the user's own tokens.
    pub(super) fn receive_implementation(&self, grammar: &Grammar) -> Option<TokenStream> {
        let own_tokens = grammar.interface.tokens.as_ref()?;
        let ty = self.ty(own_tokens.ty);
        let mut classify_arms = TokenStream::new();
        let mut receive_arms = TokenStream::new();
        for arm in &own_tokens.arms {
            let pattern = self.fragment(arm.pattern);
            let token = number(arm.token.0);
            let variables = self.idents(&arm.variables);
            classify_arms.extend(quote! {
                #pattern => {
                    #(let _ = #variables;)*
                    #token
                }
            });
            let push = grammar.type_of(Symbol::Token(arm.token)).map(|ty| {
                let stack = stack(ty);
                let span = self.at(arm.variables[0].loc);
                quote_spanned!(span=> self.#stack.push((#(#variables),*)))
            });
            receive_arms.extend(quote!(#pattern => { #push }));
        }
        Some(quote! {
            impl<'input> __rt::lr::Receive<#ty> for __Meanings<'input> {
                #[inline]
                fn classify(token: &#ty) -> ::core::primitive::u32 {
                    match token {
                        #classify_arms
                        _ => __rt::UNKNOWN
                    }
                }

                #[inline]
                fn receive(&mut self, token: #ty) {
                    match token {
                        #receive_arms
                        _ => {}
                    }
                }
            }
        })
    }
}
