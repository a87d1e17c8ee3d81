//! The functions that rank readings, which a grammar with weights has.

use crate::emit::functions::Function;
use ambigram_model::grammar::Grammar;
use proc_macro2::TokenStream;
use quote::quote;

/// An expression for the meaning of `input`, given one for the meaning that all the trees of a
/// `forest` have.
pub(in crate::emit) fn choose(grammar: &Grammar, only_meaning: &TokenStream) -> TokenStream {
    if grammar.has_weights() {
        quote!(__rt::rank::only_best_meaning(&forest_with(input, options)?, |forest| { #only_meaning }))
    } else {
        quote!(let forest = &forest_with(input, options)?; #only_meaning)
    }
}

/// `only_meaning` is as for [`choose`].
pub(in crate::emit) fn functions(
    meaning: &TokenStream,
    only_meaning: &TokenStream,
) -> [Function; 3] {
    let ranked = quote!(__rt::Result<__rt::rank::Ranked<#meaning>, __rt::ParseError>);
    let function = |name, docs, errors, output, body| Function {
        name,
        docs,
        errors,
        lifetimes: quote!('input),
        parameters: vec![(quote!(input), quote!(&'input ::core::primitive::str))],
        output,
        body,
    };
    [
        function(
            "parse_best",
            "The meaning and the probability of the most probable tree of `input`, or of the first among equals.",
            "Where `input` goes wrong, and what could have come there.",
            ranked.clone(),
            quote!(__rt::rank::best_meaning(&forest_with(input, options)?, |forest| { #only_meaning })),
        ),
        function(
            "parse_ranked",
            "The meaning and the probability of each tree of `input`, from the most probable down, lazily.",
            "A tree on which an action fails gives that error. If there is no tree, the only item says why.",
            quote!(impl ::core::iter::Iterator<Item = #ranked> + use<'input>),
            quote! {
                let kept = options.clone();
                __rt::rank::ranked_meanings(forest_with(input, options), move |forest| {
                    let options = &kept;
                    #only_meaning
                })
            },
        ),
        function(
            "probability",
            "The sum of the probabilities of all the trees of `input`. No action is run.",
            "Where `input` goes wrong, and what could have come there.",
            quote!(__rt::Result<__rt::rank::Probability, __rt::ParseError>),
            quote!(forest_with(input, options)?.probability()),
        ),
    ]
}
