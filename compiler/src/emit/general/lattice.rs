//! The functions that parse a caller's lattice of words. All build on `lattice_forest`:
//!
//! ```text
//! super::__parser().lattice_forest(0, lattice, options)
//! ```

use super::{forest, ranking};
use crate::emit::functions::function::{EACH_TREE, Function, Parameter, Target, iterator_of};
use crate::syntax::number;
use proc_macro2::TokenStream;
use quote::quote;

fn parameters() -> Vec<Parameter> {
    vec![Parameter::new("lattice", quote!(&'input __rt::Lattice))]
}

/// The function `lattice_forest`.
pub(super) fn forest_function(target: &Target<'_>) -> Function {
    let parser = forest::parser(target);
    let entry = number(target.index);
    Function {
        name: "lattice_forest",
        docs: "All the trees of all the paths of `lattice`, packed. No action is run.",
        errors: "The furthest word that any sentence gets to, and what could have come there.",
        generics: quote!('input),
        parameters: parameters(),
        output: quote!(__rt::Result<__rt::forest::Forest<'static, 'input>, __rt::ParseError>),
        body: quote!(#parser.lattice_forest(#entry, lattice, options)),
    }
}

/// The functions that give meanings. `only_meaning` is from [`forest::only_meaning`].
pub(super) fn parsing_functions(target: &Target<'_>, only_meaning: &TokenStream) -> Vec<Function> {
    let meaning = &target.meaning;
    let result = quote!(__rt::Result<#meaning, __rt::ParseError>);
    let forest = quote!(lattice_forest_with(lattice, options));
    let input = quote!('input);
    vec![
        Function {
            name: "parse_lattice",
            docs: "The meaning of the best reading of `lattice`, by the weights of its words and \
                   of the rules.",
            errors: "The furthest word that any sentence gets to, or two meanings that are equally \
                     good.",
            generics: input.clone(),
            parameters: parameters(),
            output: result.clone(),
            body: quote!(__rt::rank::only_best_meaning(&#forest?, |forest| { #only_meaning })),
        },
        Function {
            name: "parse_lattice_all",
            docs: "The meaning of each tree of each path of `lattice`, from the best down, lazily.",
            errors: EACH_TREE,
            generics: input.clone(),
            parameters: parameters(),
            output: iterator_of(&result, &input),
            body: quote!(__rt::lattice::values(parse_lattice_ranked_with(lattice, options))),
        },
        Function {
            name: "parse_lattice_ranked",
            docs: "As [`parse_lattice_all`], with the probability of each.",
            errors: EACH_TREE,
            generics: input.clone(),
            parameters: parameters(),
            output: iterator_of(&ranking::ranked_result(target), &input),
            body: ranking::ranked_meanings(&forest, only_meaning),
        },
    ]
}
