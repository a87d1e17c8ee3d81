//! What is emitted for a grammar whose meanings are terms: its tables, the conversions of its
//! tokens, and code that is never run but lets rustc check its constructors.

use super::{Emitter, number, table};
use crate::compilation::Compiled;
use crate::grammar::{Constructor, Grammar, Shape, TokenId};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

/// The statics that generate, as a category's module names them. With free daughters they are not
/// the parser's.
pub(super) fn speaker(grammar: &Grammar) -> [TokenStream; 2] {
    match grammar.orders.is_empty() {
        true => [quote!(super::__GRAMMAR), quote!(super::__SPEECH)],
        false => [quote!(super::__VOICE), quote!(super::__VOICE_SPEECH)],
    }
}

impl Emitter<'_> {
    /// The bodies of `forest`, `parse` and `parse_all` for the entry at `index`.
    pub(super) fn term_parsing(compiled: &Compiled, index: usize) -> [TokenStream; 3] {
        let entry = number(index);
        let forest = quote!(super::__GRAMMAR.parser().scanned_forest::<super::__Scanner>(#entry, input, options));
        let parse = match compiled.grammar.category(compiled.grammar.entries[index].category).means
        {
            true => super::ranking::choose(
                &compiled.grammar,
                &quote!(super::__GRAMMAR.only_meaning(forest, options)),
            ),
            false => quote!(forest_with(input, options).map(|_| ())),
        };
        [
            forest,
            parse,
            quote!(__rt::unify::Meanings::new(
                &super::__GRAMMAR,
                forest_with(input, options),
                options
            )),
        ]
    }

    /// An iterator over the texts for `value` as the entry at `index`.
    pub(super) fn term_texts(compiled: &Compiled, index: usize) -> TokenStream {
        let (entry, [grammar, speech]) = (number(index), speaker(&compiled.grammar));
        quote!(#grammar.say_typed(&#speech, #entry, value, options))
    }

    fn constructor(
        &self,
        Constructor { shape, arity, loc }: &Constructor,
        checks_bare: bool,
    ) -> Option<TokenStream> {
        let (Shape::Constant(path) | Shape::Positional(path) | Shape::Named(path, _)) = shape
        else {
            return None;
        };
        let (span, rust) = (self.at(*loc), self.fragment(path.rust));
        let parts = (0..*arity).map(|_| quote_spanned!(span=> __rt::anything()));
        (checks_bare || path.segments.len() > 1).then(|| match shape {
            Shape::Positional(_) => quote_spanned!(span=> let _ = #rust(#(#parts),*);),
            Shape::Named(_, fields) => {
                let fields = fields.iter().map(|field| self.context.sources.ident(field));
                quote_spanned!(span=> let _ = #rust { #(#fields: #parts),* };)
            }
            _ => quote_spanned!(span=> let _ = #rust;),
        })
    }

    /// The arms of `read` and `print` for a token with a type.
    fn token_conversion(
        &self,
        grammar: &Grammar,
        id: TokenId,
    ) -> Option<(TokenStream, TokenStream)> {
        let token = &grammar.tokens[id.index()];
        let (span, constant) = (self.at(token.name.loc), number(id.0));
        if self.context.types.is_str(token.ty?) && token.with.is_none() {
            let print = quote!(
                <__rt::String as __rt::Meaning>::from_term(meaning)
                    .is_ok_and(|value| __rt::display(&value, out))
            );
            return Some((
                quote!(#constant => __rt::Ok(__rt::Term::text(text)),),
                quote!(#constant => #print,),
            ));
        }
        let (ty, conversion) = (self.ty(token.ty?), self.convert(grammar, id, &quote!(text)));
        let print = match token.with.map(|module| self.fragment(module)) {
            Some(module) => {
                quote_spanned!(span=> ::core::fmt::Result::is_ok(&#module::print(&value, out)))
            }
            None => quote_spanned!(span=> __rt::display(&value, out)),
        };
        Some((
            quote_spanned!(span=> #constant => __rt::outcome(<#ty as __rt::Meaning>::to_term(&#conversion?)),),
            quote_spanned!(span=> #constant => <#ty as __rt::Meaning>::from_term(meaning).is_ok_and(|value| #print),),
        ))
    }

    pub(super) fn term_machinery(&self, compiled: &Compiled) -> TokenStream {
        let grammar = &compiled.grammar;
        let (reads, prints): (TokenStream, TokenStream) = (0..grammar.tokens.len())
            .filter_map(|index| self.token_conversion(grammar, TokenId::new(index)))
            .unzip();
        let is_typed = grammar
            .entries
            .iter()
            .filter_map(|entry| entry.ty)
            .any(|ty| self.context.types.name(ty) != Some("Term"));
        let constructors = self
            .context
            .sources
            .constructors
            .iter()
            .filter_map(|constructor| self.constructor(constructor, is_typed));
        let rules = table("__RULES", &quote!(__rt::forest::Rules), &compiled.parsing.rules);
        let features = table("__FEATURES", &quote!(__rt::unify::Tables), &compiled.parsing.general);
        let speech = table("__SPEECH", &quote!(__rt::generate::Tables), &compiled.speech.table);
        let voice = compiled.voice.as_ref().map(|voice| {
            let rules = table("__VOICE_RULES", &quote!(__rt::forest::Rules), &voice.rules);
            let features = table("__VOICE_FEATURES", &quote!(__rt::unify::Tables), &voice.features);
            let speech = table("__VOICE_SPEECH", &quote!(__rt::generate::Tables), &voice.speech);
            quote! {
                #rules #features #speech
                static __VOICE: __rt::unify::Grammar<'static> = __rt::unify::Grammar { lexer: &__LEXER, rules: &__VOICE_RULES, tables: &__VOICE_FEATURES, tokens: &__Tokens };
            }
        });
        quote! {
            #voice
            #rules
            #features
            #speech

            static __GRAMMAR: __rt::unify::Grammar<'static> = __rt::unify::Grammar { lexer: &__LEXER, rules: &__RULES, tables: &__FEATURES, tokens: &__Tokens };

            struct __Tokens;

            impl __rt::unify::Tokens for __Tokens {
                fn read<'input>(&self, token: ::core::primitive::u32, text: &'input ::core::primitive::str) -> __rt::Result<__rt::Term, __rt::Failure> {
                    match token { #reads _ => __rt::Ok(__rt::Term::text(text)) }
                }

                fn print<'input>(&self, token: ::core::primitive::u32, meaning: __rt::TermRef<'input>, out: &mut __rt::String) -> ::core::primitive::bool {
                    match token { #prints _ => false }
                }
            }

            const _: fn() = || { #(#constructors)* };
        }
    }
}
