//! Parsing to a packed forest of all trees, and from there to meanings.
//!
//! ```text
//! pub fn forest_with<'input>(input: &'input str, options: &__rt::Options) -> … {
//!     super::__parser().scanned_forest::<super::__Scanner>(0, input, options)
//! }
//! ```

use super::{ranking, terms};
use crate::emit::functions::function::{Bodies, Function, Parameter, Target};
use crate::emit::parser::stacks;
use crate::syntax::{number, table};
use ambigram_model::grammar::Engine;
use ambigram_tables::Compiled;
use proc_macro2::TokenStream;
use quote::quote;

/// The tables of GLR or the chart, for a grammar without features.
pub(super) fn machinery(compiled: &Compiled) -> TokenStream {
    let engine_type = match compiled.engine() {
        Engine::Chart => quote!(__rt::chart::Tables),
        Engine::Lr | Engine::Glr => quote!(__rt::glr::Tables),
    };
    let rules = table("__RULES", &quote!(__rt::forest::Rules), &compiled.parsing.rules);
    let engine = table("__ENGINE", &engine_type, &compiled.parsing.general);
    quote! {
        #rules
        #engine

        #[inline]
        fn __parser() -> __rt::Parser<'static> {
            __rt::Parser { lexer: &__LEXER, rules: &__RULES, engine: &__ENGINE }
        }
    }
}

/// An expression for the `Parser` that builds forests, in the module of a public category.
pub(super) fn parser(target: &Target<'_>) -> TokenStream {
    match target.compiled {
        Some(compiled) if compiled.grammar.has_features => quote!(super::__GRAMMAR.parser()),
        _ => quote!(super::__parser()),
    }
}

/// The function `forest`.
pub(super) fn function(target: &Target<'_>) -> Function {
    let parser = parser(target);
    let entry = number(target.index);
    Function {
        name: "forest",
        docs: "All the trees of `input`, packed, to be counted, listed or walked. No action is \
               run.",
        errors: "Where `input` goes wrong, and what could have come there.",
        generics: quote!('input),
        parameters: vec![Parameter::input()],
        output: quote!(__rt::Result<__rt::forest::Forest<'static, 'input>, __rt::ParseError>),
        body: quote!(#parser.scanned_forest::<super::__Scanner>(#entry, input, options)),
    }
}

/// An expression for the `TokenMeanings` that converts the text of each token.
pub(super) fn from_text() -> TokenStream {
    quote!(__rt::forest::FromText)
}

/// The bodies of `parse` and `parse_all`, where they read a `forest`, which is in a `Result`.
/// `tokens` is an expression for its `TokenMeanings`, here and below.
pub(super) fn parsing(target: &Target<'_>, forest: &TokenStream, tokens: &TokenStream) -> Bodies {
    let Some(Compiled { grammar, .. }) = target.compiled else { return Bodies::default() };
    let has_meaning;
    let all;
    if grammar.has_features {
        let conversion = terms::entry_conversion(grammar, target.index);
        has_meaning = grammar.category(grammar.entries[target.index].category).means;
        all = quote!(__rt::unify::Meanings::new(&super::__GRAMMAR, #forest, #conversion, options));
    } else {
        let result = stacks::result(grammar, target.index);
        has_meaning = grammar.has_meanings();
        all = quote! {
            __rt::forest::Meanings::<super::__Meanings<'_>, _, _>::new(
                #forest,
                #tokens,
                options,
                |meanings| #result,
            )
        };
    }
    let one = if has_meaning {
        ranking::choose(grammar, forest, &only_meaning(target, tokens))
    } else {
        quote!(#forest.map(|_| ()))
    };
    Bodies { one, all }
}

/// The body of a block that gives the meaning that all the trees of `forest` have, within
/// `options`.
pub(super) fn only_meaning(target: &Target<'_>, tokens: &TokenStream) -> TokenStream {
    let Some(Compiled { grammar, .. }) = target.compiled else { return TokenStream::new() };
    if grammar.has_features {
        let conversion = terms::entry_conversion(grammar, target.index);
        return quote!(super::__GRAMMAR.only_meaning(forest, &#conversion, options));
    }
    let meaning = &target.meaning;
    let result = stacks::result(grammar, target.index);
    quote! {
        use __rt::Lacking as _;
        let compare = __rt::forest::Compare::<#meaning> {
            equals: |a, b| __rt::Probe(a).equals(b),
            describe: |value| __rt::Probe(value).describe(),
        };
        forest.only_meaning::<super::__Meanings<'_>, _>(
            &#tokens, options, |meanings| #result, &compare,
        )
    }
}
