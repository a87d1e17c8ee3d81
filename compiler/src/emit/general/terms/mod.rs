//! What is emitted for a grammar whose meanings are terms: its tables, the conversions of its
//! tokens, and code that is never run but lets rustc check its constructors.

mod typing;

use crate::emit::{Emitter, number, table};
use ambigram_model::grammar::{Constructor, Grammar, Shape, TokenId, TypeId};
use ambigram_tables::Compiled;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use std::collections::BTreeSet;

/// The statics that generate, as a category's module names them. With free daughters they are not
/// the parser's.
pub(in crate::emit) fn speaker(grammar: &Grammar) -> [TokenStream; 2] {
    match grammar.orders.is_empty() {
        true => [quote!(super::__GRAMMAR), quote!(super::__SPEECH)],
        false => [quote!(super::__VOICE), quote!(super::__VOICE_SPEECH)],
    }
}

/// A `static` that holds the table of features, whose names `__resolve` resolves.
fn feature_table(name: &str, bytes: &[u8]) -> TokenStream {
    let (name, bytes) = (format_ident!("{name}"), proc_macro2::Literal::byte_string(bytes));
    quote!(static #name: __rt::unify::Tables<'static> = __rt::unify::Tables::read(#bytes).resolved_by(__resolve);)
}

/// The function that gives the `Conversion` of a type.
fn conversion(ty: TypeId) -> Ident {
    format_ident!("__conversion{}", ty.0)
}

/// An expression for the `Conversion` of the entry at `index`, in that entry's module.
fn entry_conversion(compiled: &Compiled, index: usize) -> TokenStream {
    let function = compiled.grammar.entries[index].ty.map(conversion);
    function.map_or(quote!(__rt::Conversion::owned()), |function| quote!(super::#function()))
}

/// An expression for the meaning that all the trees of a `forest` of the entry at `index` have.
pub(in crate::emit) fn only_meaning(compiled: &Compiled, index: usize) -> TokenStream {
    let conversion = entry_conversion(compiled, index);
    quote!(super::__GRAMMAR.only_meaning(forest, &#conversion, options))
}

impl Emitter<'_> {
    /// The bodies of `forest`, `parse` and `parse_all` for the entry at `index`.
    pub(in crate::emit) fn term_parsing(compiled: &Compiled, index: usize) -> [TokenStream; 3] {
        let entry = number(index);
        let forest = quote!(super::__GRAMMAR.parser().scanned_forest::<super::__Scanner>(#entry, input, options));
        let parse = match compiled.grammar.category(compiled.grammar.entries[index].category).means
        {
            true => super::ranking::choose(&compiled.grammar, &only_meaning(compiled, index)),
            false => quote!(forest_with(input, options).map(|_| ())),
        };
        let conversion = entry_conversion(compiled, index);
        let parse_all = quote!(__rt::unify::Meanings::new(&super::__GRAMMAR, forest_with(input, options), #conversion, options));
        [forest, parse, parse_all]
    }

    /// An iterator over the texts for `value` as the entry at `index`.
    pub(in crate::emit) fn term_texts(compiled: &Compiled, index: usize) -> TokenStream {
        let (entry, [grammar, speech]) = (number(index), speaker(&compiled.grammar));
        let conversion = entry_conversion(compiled, index);
        quote!(#grammar.say_typed(&#speech, #entry, value, &#conversion, options))
    }

    /// The function that gives the `Conversion` of a type. If the type is no `Meaning`, this alone
    /// fails to compile, at the place where the type was written.
    fn conversion_function(&self, ty: TypeId) -> TokenStream {
        let types = &self.context.types;
        let written = types.tokens(ty).clone().into_iter().next();
        let span = written.map_or(Span::call_site(), |it| Span::call_site().located_at(it.span()));
        let body = match types.borrows(ty) {
            true => quote_spanned!(span=> __rt::Conversion::borrowing()),
            false => quote_spanned!(span=> __rt::Conversion::owned()),
        };
        let (name, ty) = (conversion(ty), self.ty(ty));
        quote!(#[inline] fn #name<'input>() -> __rt::Conversion<'input, #ty> { #body })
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

    /// The arms of `read`, `print` and `lend` for a token with a type.
    fn token_conversion(&self, grammar: &Grammar, id: TokenId) -> Option<[TokenStream; 3]> {
        let token = &grammar.tokens[id.index()];
        let (span, constant) = (self.at(token.name.loc), number(id.0));
        let conversion = conversion(token.ty?);
        let value = self.convert(grammar, id, &quote!(text));
        let print = match token.with.map(|module| self.fragment(module)) {
            Some(module) => {
                quote_spanned!(span=> ::core::fmt::Result::is_ok(&#module::print(&value, out)))
            }
            None => quote_spanned!(span=> __rt::display(&value, out)),
        };
        let lend = self.context.types.borrows(token.ty?).then(|| {
            quote_spanned!(span=> #constant => _ = #value.map(|value| #conversion().write(&value, strings)),)
        });
        Some([
            quote_spanned!(span=> #constant => __rt::outcome(#conversion().write(&#value?, &mut __rt::Strings::default())),),
            quote_spanned!(span=> #constant => #conversion().read_in_place(meaning).is_ok_and(|value| #print),),
            lend.unwrap_or_default(),
        ])
    }

    pub(in crate::emit) fn term_machinery(&self, compiled: &Compiled) -> TokenStream {
        let grammar = &compiled.grammar;
        let mut arms = [const { Vec::new() }; 3];
        for index in 0..grammar.tokens.len() {
            let own = self.token_conversion(grammar, TokenId::new(index));
            arms.iter_mut().zip(own.into_iter().flatten()).for_each(|(all, arm)| all.push(arm));
        }
        let [reads, prints, lends] = arms;
        let token_types = grammar.tokens.iter().filter_map(|token| token.ty);
        let converted: BTreeSet<_> =
            grammar.entries.iter().filter_map(|entry| entry.ty).chain(token_types).collect();
        let conversions = converted.into_iter().map(|ty| self.conversion_function(ty));
        let resolver = self.resolver(&grammar.typing);
        let is_typed = grammar
            .entries
            .iter()
            .filter_map(|entry| entry.ty)
            .any(|ty| self.context.types.name(ty) != Some("Term"));
        let constructors = self
            .context
            .constructors
            .iter()
            .filter(|constructor| grammar.typing.covered.binary_search(&constructor.loc).is_err())
            .filter_map(|constructor| self.constructor(constructor, is_typed));
        let rules = table("__RULES", &quote!(__rt::forest::Rules), &compiled.parsing.rules);
        let features = feature_table("__FEATURES", &compiled.parsing.general);
        let speech = table("__SPEECH", &quote!(__rt::generate::Tables), &compiled.speech.table);
        let voice = compiled.voice.as_ref().map(|voice| {
            let rules = table("__VOICE_RULES", &quote!(__rt::forest::Rules), &voice.rules);
            let features = feature_table("__VOICE_FEATURES", &voice.features);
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
                    match token { #(#reads)* _ => __rt::Ok(__rt::Term::text(text)) }
                }

                fn print<'input>(&self, token: ::core::primitive::u32, meaning: __rt::TermRef<'input>, out: &mut __rt::String) -> ::core::primitive::bool {
                    match token { #(#prints)* _ => false }
                }

                fn lend<'input>(&self, token: ::core::primitive::u32, text: &'input ::core::primitive::str, strings: &mut __rt::Strings<'input>) {
                    match token { #(#lends)* _ => strings.add(text) }
                }
            }

            #(#conversions)*
            #resolver

            const _: fn() = || { #(#constructors)* };
        }
    }
}
