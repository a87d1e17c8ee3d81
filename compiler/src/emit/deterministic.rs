//! What only the deterministic parser offers: prefixes, recovery from errors, and the user's own tokens.

use super::contexts::Contexts;
use super::functions::{Function, Signature};
use super::{Emitter, number, parser};
use ambigram_model::grammar::{Grammar, Symbol};
use ambigram_model::sets::CollectVec;
use ambigram_tables::Compiled;
use ambigram_tables::tables::lr::steps::Steps;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use std::collections::BTreeMap;

impl Emitter<'_> {
    /// The method that drops the meaning of a daughter, if the grammar has `error`.
    pub(super) fn discard(&self, grammar: &Grammar) -> Option<TokenStream> {
        grammar.error_token()?;
        let mut alike = BTreeMap::<_, Vec<_>>::new();
        for column in 0..grammar.tokens.len() + grammar.categories.len() {
            let symbol = grammar.symbol(column);
            alike
                .entry((grammar.type_of(symbol), grammar.is_list(symbol)))
                .or_default()
                .push(column);
        }
        let arms = alike.into_values().filter_map(|columns| {
            let pop = self.pop(grammar, grammar.symbol(columns[0]))?;
            let columns = columns.into_iter().map(number);
            Some(quote!(#(#columns)|* => __rt::discard(#pop, self.is_tall),))
        });
        Some(quote! {
            #[inline]
            fn discard(&mut self, column: ::core::primitive::u32) {
                match column { #(#arms)* _ => {} }
            }
        })
    }

    /// The code that takes the user's own tokens, if the grammar has any.
    pub(super) fn receive(&self, grammar: &Grammar) -> Option<TokenStream> {
        let own = grammar.interface.tokens.as_ref()?;
        let (ty, mut classes, mut meanings) = (self.ty(own.ty), Vec::new(), Vec::new());
        for arm in &own.arms {
            let (pattern, token) = (self.fragment(arm.pattern), number(arm.token.0));
            let names =
                arm.variables.iter().map(|name| self.context.sources.ident(name)).collect_vec();
            classes.push(quote!(#pattern => { #(let _ = #names;)* #token }));
            let keep = grammar.type_of(Symbol::Token(arm.token)).map(|ty| {
                let (stack, span) = (parser::stack(ty), self.at(arm.variables[0].loc));
                quote_spanned!(span=> self.#stack.push((#(#names),*)))
            });
            meanings.push(quote!(#pattern => { #keep }));
        }
        Some(quote! {
            impl<'input> __rt::lr::Receive<#ty> for __Meanings<'input> {
                #[inline]
                fn classify(token: &#ty) -> ::core::primitive::u32 {
                    match token { #(#classes)* _ => __rt::UNKNOWN }
                }

                #[inline]
                fn receive(&mut self, token: #ty) {
                    match token { #(#meanings)* _ => {} }
                }
            }
        })
    }

    /// The functions of the public category whose index comes with the tables, if there are tables.
    pub(super) fn deterministic_functions(
        &self,
        checked: &Grammar,
        signature: &Signature,
        compiled: Option<(&Compiled, usize)>,
    ) -> Vec<Function> {
        if checked.is_ambiguous {
            return Vec::new();
        }
        let Contexts { lifetimes, names, types, .. } = self.contexts(checked, &quote!(super::));
        let (meaning, start) =
            (&signature.meaning, number(Steps::start(compiled.map_or(0, |own| own.1))));
        let result = compiled.map(|(compiled, index)| parser::result(&compiled.grammar, index));
        let function = |name, docs, errors, tokens: Option<&TokenStream>, output, body| Function {
            name,
            docs,
            errors,
            lifetimes: quote!('input, #(#lifetimes),*),
            parameters: [(quote!(input), quote!(&'input ::core::primitive::str))]
                .into_iter()
                .chain(tokens.map(|ty| (quote!(tokens), ty.clone())))
                .chain(names.iter().map(|name| quote!(#name)).zip(types.clone()))
                .collect_vec(),
            output,
            body,
        };
        let careful = |source: &TokenStream, recovery: TokenStream| {
            quote! {
                __rt::lr::Careful { tables: (&super::__LEXER, &super::__LR), start: #start, input, source: #source, recovery: #recovery }
                    .run((#(#names,)*), options, |meanings: &mut super::__Meanings<'input>| #result)
            }
        };
        let recovery = checked
            .error_token()
            .map(|error| number(error.0))
            .map(|error| quote!(__rt::Some(#error)));
        let recovered = quote!(__rt::Recovered<#meaning>);
        let every_error = "They are in the result, in the order of the text.";
        let mut functions = Vec::new();
        if checked.reads_text() {
            functions.push(function(
                "parse_prefix",
                "The meaning of the longest run of tokens at the front of `input` that is of this category, and the text after it.",
                "Where `input` goes wrong, if no run of its first tokens is of this category.",
                None,
                quote!(__rt::Result<(#meaning, &'input ::core::primitive::str), __rt::ParseError>),
                quote! {
                    let __parts = input.split_at(__rt::lr::longest_prefix(&super::__LEXER, &super::__LR, #start, input)?);
                    __rt::Ok((parse_with(__parts.0, #(#names,)* options)?, __parts.1))
                },
            ));
            functions.extend(recovery.clone().map(|recovery| {
                let body = careful(&quote!(__rt::lr::Lexed::new(&super::__LEXER, input)), recovery);
                let docs = "Every error of `input`, and as much of its meaning as the `error` rules can save.";
                function("recover", docs, every_error, None, recovered.clone(), body)
            }));
        }
        if let Some(own) = &checked.interface.tokens {
            let ty = self.ty(own.ty);
            let tokens = quote!(impl ::core::iter::IntoIterator<Item = impl __rt::lr::SpannedToken<super::#ty>>);
            let source = quote!(__rt::lr::Stream::<_, super::#ty>::new(tokens));
            let strict = careful(&source, quote!(__rt::None));
            functions.push(function(
                "parse_tokens",
                "The meaning of your own `tokens`. Their spans are bytes of `input`, which serves only for messages and may be empty.",
                "The first token that does not fit or is an error, and what could have come there.",
                Some(&tokens),
                quote!(__rt::Result<#meaning, __rt::ParseError>),
                quote!(#strict.strictly()),
            ));
            functions.extend(recovery.map(|recovery| {
                let docs = "Every error among your own `tokens`, and as much of their meaning as the `error` rules can save.";
                function("recover_tokens", docs, every_error, Some(&tokens), recovered, careful(&source, recovery))
            }));
        }
        functions
    }
}
