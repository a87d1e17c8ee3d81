//! The functions for facts, which a grammar with `says` has, and for putting words in order.

use crate::emit::functions::Function;
use crate::emit::number;
use ambigram_model::grammar::Grammar;
use ambigram_tables::Compiled;
use proc_macro2::TokenStream;
use quote::quote;

/// A function for the first of some `texts`, and one for all of them.
/// The iterator has the type `parameters` of the first.
fn first_and_all(
    first: Function,
    name: &'static str,
    docs: &'static str,
    parameters: &TokenStream,
) -> [Function; 2] {
    let (texts, generics) = (&first.body, &first.lifetimes);
    let item = &first.output;
    let all = Function {
        name,
        docs,
        errors: "An error is the last item. It names what could not be used, or says that the search used up its budget.",
        lifetimes: generics.clone(),
        parameters: first.parameters.clone(),
        output: quote!(impl ::core::iter::Iterator<Item = #item> + use<#parameters>),
        body: texts.clone(),
    };
    [Function { body: quote!(#texts.first()), ..first }, all]
}

fn reading(grammar: &Grammar) -> [Function; 2] {
    let facts = quote!(__rt::Result<__rt::Vec<F>, __rt::ParseError>);
    [
        Function {
            name: "facts",
            docs: "The facts that `input` expresses, as `Term`s or as any type that has their constructors.",
            errors: "Where `input` goes wrong, two of its readings if their facts differ, or a fact that is no `F`.",
            lifetimes: quote!(F: __rt::Meaning),
            parameters: vec![(quote!(input), quote!(&::core::primitive::str))],
            output: facts.clone(),
            body: super::ranking::choose(
                grammar,
                &quote!(super::__GRAMMAR.only_facts(forest, options)),
            ),
        },
        Function {
            name: "facts_all",
            docs: "The facts of each tree of `input`, lazily.",
            errors: "A tree with a fact that is no `F` gives an error. If there is no tree, the only item says why.",
            lifetimes: quote!('input, F: __rt::Meaning),
            parameters: vec![(quote!(input), quote!(&'input ::core::primitive::str))],
            output: quote!(impl ::core::iter::Iterator<Item = #facts> + use<'input, F>),
            body: quote!(super::__GRAMMAR.all_facts(forest_with(input, options), options)),
        },
    ]
}

/// The functions of the entry whose index comes with the tables, if there are tables.
pub(in crate::emit) fn functions(
    checked: &Grammar,
    compiled: Option<(&Compiled, usize)>,
) -> Vec<Function> {
    let entry = number(compiled.map_or(0, |(_, index)| index));
    let text: TokenStream = quote!(__rt::Result<__rt::String, __rt::GenerateError>);
    let order = Function {
        name: "order",
        docs: "Puts `words` in an order that is of this category. Of several, it prefers the words that are given first.",
        errors: "A word that the grammar lacks, or the words that are left over.",
        lifetimes: quote!(),
        parameters: vec![(quote!(words), quote!(&::core::primitive::str))],
        output: text.clone(),
        body: if checked.has_features {
            quote!(super::__GRAMMAR.order(&super::__SPEECH, #entry, words, options))
        } else {
            let is_restricted = compiled.is_some_and(|(own, _)| own.grammar.has_restrictions());
            let judged = is_restricted.then(|| quote!(.judged_by(super::__parser())));
            quote!(__rt::unify::facts::order(super::__parser().rules, super::__generator(), #entry, words, options) #judged)
        },
    };
    let docs = "Every different order of `words` that is of this category, lazily.";
    let mut functions = Vec::from(first_and_all(order, "order_all", docs, &quote!()));
    if checked.has_facts() {
        let [grammar, speech] = super::terms::speaker(checked);
        let say = Function {
            name: "say",
            docs: "The text with the smallest tree that expresses each of the `facts` once, and nothing else.",
            errors: "The facts that could not be said.",
            lifetimes: quote!(F: __rt::Meaning),
            parameters: vec![(quote!(facts), quote!(&[F]))],
            output: text.clone(),
            body: quote!(#grammar.say_facts(&#speech, #entry, facts, options)),
        };
        let docs = "Every different text that expresses each of the `facts` once, lazily.";
        functions.extend(reading(checked));
        functions.extend(first_and_all(say, "say_all", docs, &quote!(F)));
        let say_about = Function {
            name: "say_about",
            docs: "As [`say`], for a text that is about `index`: that is the first index in the features of this category.",
            errors: "The facts that could not be said, or that no text is about `index`.",
            lifetimes: quote!(F: __rt::Meaning, I: __rt::Meaning),
            parameters: vec![(quote!(facts), quote!(&[F])), (quote!(index), quote!(I))],
            output: text,
            body: quote!(#grammar.say_facts_about(&#speech, #entry, facts, &index, options)),
        };
        let docs = "Those texts of [`say_all`] that are about `index`, lazily.";
        functions.extend(first_and_all(say_about, "say_all_about", docs, &quote!(F, I)));
    }
    functions
}
