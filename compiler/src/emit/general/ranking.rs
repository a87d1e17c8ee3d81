//! The functions that rank readings, which a grammar with weights has.
//!
//! The runtime picks trees, and a closure gives them their meaning. That closure's body is called
//! `only_meaning` here, and is from `forest::only_meaning`:
//!
//! ```text
//! __rt::rank::best_meaning(&forest_with(input, options)?, |forest| { … })
//! ```

use crate::emit::functions::function::{EACH_TREE, Function, Parameter, Target, iterator_of};
use ambigram_model::grammar::Grammar;
use proc_macro2::TokenStream;
use quote::quote;

const NO_TREE: &str = "Where `input` goes wrong, and what could have come there.";

/// The body of a function for the one meaning of a `forest`, which is in a `Result`. With weights,
/// only the best trees count.
pub(super) fn choose(
    grammar: &Grammar,
    forest: &TokenStream,
    only_meaning: &TokenStream,
) -> TokenStream {
    if grammar.has_weights() {
        quote!(__rt::rank::only_best_meaning(&#forest?, |forest| { #only_meaning }))
    } else {
        quote! {
            let forest = &#forest?;
            #only_meaning
        }
    }
}

/// The type of a meaning with its probability, or an error.
pub(super) fn ranked_result(target: &Target<'_>) -> TokenStream {
    let meaning = &target.meaning;
    quote!(__rt::Result<__rt::rank::Ranked<#meaning>, __rt::ParseError>)
}

/// The body of a function for the ranked meanings of a `forest`, which is in a `Result`.
pub(super) fn ranked_meanings(forest: &TokenStream, only_meaning: &TokenStream) -> TokenStream {
    quote! {
        let kept_options = options.clone();
        __rt::rank::ranked_meanings(#forest, move |forest| {
            let options = &kept_options;
            #only_meaning
        })
    }
}

pub(super) fn functions(target: &Target<'_>, only_meaning: &TokenStream) -> Vec<Function> {
    let ranked = ranked_result(target);
    let forest = quote!(forest_with(input, options));
    let input = quote!('input);
    vec![
        Function {
            name: "parse_best",
            docs: "The meaning and the probability of the most probable tree of `input`, or of the \
                   first among equals.",
            errors: NO_TREE,
            generics: input.clone(),
            parameters: vec![Parameter::input()],
            output: ranked.clone(),
            body: quote!(__rt::rank::best_meaning(&#forest?, |forest| { #only_meaning })),
        },
        Function {
            name: "parse_ranked",
            docs: "The meaning and the probability of each tree of `input`, from the most probable \
                   down, lazily.",
            errors: EACH_TREE,
            generics: input.clone(),
            parameters: vec![Parameter::input()],
            output: iterator_of(&ranked, &input),
            body: ranked_meanings(&forest, only_meaning),
        },
        Function {
            name: "probability",
            docs: "The sum of the probabilities of all the trees of `input`. No action is run.",
            errors: NO_TREE,
            generics: input,
            parameters: vec![Parameter::input()],
            output: quote!(__rt::Result<__rt::rank::Probability, __rt::ParseError>),
            body: quote!(#forest?.probability()),
        },
    ]
}
