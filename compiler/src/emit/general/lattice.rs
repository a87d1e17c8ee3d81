//! The functions that parse a caller's lattice of words.

use crate::emit::functions::Function;
use crate::emit::number;
use ambigram_tables::Compiled;
use proc_macro2::TokenStream;
use quote::quote;

/// The functions of the public category with an index, or stand-ins if the grammar has errors.
/// `only_meaning` is an expression for the meaning that all the trees of a `forest` have.
pub(in crate::emit) fn functions(
    meaning: &TokenStream,
    only_meaning: &TokenStream,
    compiled: Option<(&Compiled, usize)>,
) -> [Function; 4] {
    let forest = compiled.map(|(compiled, index)| {
        let (entry, has_features) = (number(index), compiled.grammar.has_features);
        let parser = if has_features { quote!(__GRAMMAR.parser()) } else { quote!(__parser()) };
        quote!(super::#parser.lattice_forest(#entry, lattice, options))
    });
    let function = |name, docs, errors, output, body| Function {
        name,
        docs,
        errors,
        lifetimes: quote!('input),
        parameters: vec![(quote!(lattice), quote!(&'input __rt::Lattice))],
        output,
        body,
    };
    let each = |item| quote!(impl ::core::iter::Iterator<Item = __rt::Result<#item, __rt::ParseError>> + use<'input>);
    let of_each = "A tree on which an action fails gives that error. If there is no tree, the only item says why.";
    [
        function(
            "parse_lattice",
            "The meaning of the best reading of `lattice`, by the weights of its words and of the rules.",
            "The furthest word that any sentence gets to, or two meanings that are equally good.",
            quote!(__rt::Result<#meaning, __rt::ParseError>),
            quote!(__rt::rank::only_best_meaning(&lattice_forest_with(lattice, options)?, |forest| { #only_meaning })),
        ),
        function(
            "parse_lattice_all",
            "The meaning of each tree of each path of `lattice`, from the best down, lazily.",
            of_each,
            each(meaning.clone()),
            quote!(__rt::lattice::values(parse_lattice_ranked_with(lattice, options))),
        ),
        function(
            "parse_lattice_ranked",
            "As [`parse_lattice_all`], with the probability of each.",
            of_each,
            each(quote!(__rt::rank::Ranked<#meaning>)),
            quote! {
                let kept = options.clone();
                __rt::rank::ranked_meanings(lattice_forest_with(lattice, options), move |forest| {
                    let options = &kept;
                    #only_meaning
                })
            },
        ),
        function(
            "lattice_forest",
            "All the trees of all the paths of `lattice`, packed. No action is run.",
            "The furthest word that any sentence gets to, and what could have come there.",
            quote!(__rt::Result<__rt::forest::Forest<'static, 'input>, __rt::ParseError>),
            forest.unwrap_or_default(),
        ),
    ]
}
