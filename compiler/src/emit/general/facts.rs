//! The functions for facts, which a grammar with `says` has, and for putting words in order.
//!
//! Those that search for texts come in pairs, of which one takes the first text of the other:
//!
//! ```text
//! say_all_with: super::__GRAMMAR.say_facts(&super::__SPEECH, 0, facts, options)
//! say_with:     super::__GRAMMAR.say_facts(&super::__SPEECH, 0, facts, options).first()
//! ```

use super::ranking;
use super::terms::GeneratorStatics;
use crate::emit::functions::function::{Function, Parameter, Target, iterator_of};
use crate::syntax::number;
use ambigram_model::grammar::Grammar;
use proc_macro2::TokenStream;
use quote::quote;

pub(super) fn functions(target: &Target<'_>) -> Vec<Function> {
    let mut functions = order(target);
    if target.checked.has_facts() {
        functions.append(&mut read_facts(target.checked));
        functions.append(&mut say(target));
        functions.append(&mut say_about(target));
    }
    functions
}

/// A function for the first of some texts, and one with this `name` and `docs` for all of them.
/// The body of `first` is as yet the iterator over all, which `captures` its type parameters.
fn first_and_all(
    mut first: Function,
    name: &'static str,
    docs: &'static str,
    captures: &TokenStream,
) -> Vec<Function> {
    let all = Function {
        name,
        docs,
        errors: "An error is the last item. It names what could not be used, or says that the \
                 search used up its budget.",
        generics: first.generics.clone(),
        parameters: first.parameters.clone(),
        output: iterator_of(&first.output, captures),
        body: first.body.clone(),
    };
    first.body.extend(quote!(.first()));
    vec![first, all]
}

fn text_or_error() -> TokenStream {
    quote!(__rt::Result<__rt::String, __rt::GenerateError>)
}

fn order(target: &Target<'_>) -> Vec<Function> {
    let entry = number(target.index);
    let texts = if target.checked.has_features {
        quote!(super::__GRAMMAR.order(&super::__SPEECH, #entry, words, options))
    } else {
        let is_restricted = target.compiled.is_some_and(|own| own.grammar.has_restrictions());
        let judged = is_restricted.then(|| quote!(.judged_by(super::__parser())));
        quote! {
            __rt::unify::facts::order(
                super::__parser().rules,
                super::__generator(#entry),
                #entry,
                words,
                options,
            )
            #judged
        }
    };
    let first = Function {
        name: "order",
        docs: "Puts `words` in an order that is of this category. Of several, it prefers the words \
               that are given first.",
        errors: "A word that the grammar lacks, or the words that are left over.",
        generics: quote!(),
        parameters: vec![Parameter::text("words")],
        output: text_or_error(),
        body: texts,
    };
    let docs = "Every different order of `words` that is of this category, lazily.";
    first_and_all(first, "order_all", docs, &quote!())
}

fn read_facts(grammar: &Grammar) -> Vec<Function> {
    let facts = quote!(__rt::Result<__rt::Vec<F>, __rt::ParseError>);
    vec![
        Function {
            name: "facts",
            docs: "The facts that `input` expresses, as `Term`s or as any type that has their \
                   constructors.",
            errors: "Where `input` goes wrong, two of its readings if their facts differ, or a \
                     fact that is no `F`.",
            generics: quote!(F: __rt::Meaning),
            parameters: vec![Parameter::text("input")],
            output: facts.clone(),
            body: ranking::choose(
                grammar,
                &quote!(forest_with(input, options)),
                &quote!(super::__GRAMMAR.only_facts(forest, options)),
            ),
        },
        Function {
            name: "facts_all",
            docs: "The facts of each tree of `input`, lazily.",
            errors: "A tree with a fact that is no `F` gives an error. If there is no tree, the \
                     only item says why.",
            generics: quote!('input, F: __rt::Meaning),
            parameters: vec![Parameter::input()],
            output: iterator_of(&facts, &quote!('input, F)),
            body: quote!(super::__GRAMMAR.all_facts(forest_with(input, options), options)),
        },
    ]
}

fn say(target: &Target<'_>) -> Vec<Function> {
    let GeneratorStatics { grammar, tables } = GeneratorStatics::new(target.checked);
    let entry = number(target.index);
    let first = Function {
        name: "say",
        docs: "The text with the smallest tree that expresses each of the `facts` once, and \
               nothing else.",
        errors: "The facts that could not be said.",
        generics: quote!(F: __rt::Meaning),
        parameters: vec![Parameter::new("facts", quote!(&[F]))],
        output: text_or_error(),
        body: quote!(#grammar.say_facts(&#tables, #entry, facts, options)),
    };
    let docs = "Every different text that expresses each of the `facts` once, lazily.";
    first_and_all(first, "say_all", docs, &quote!(F))
}

fn say_about(target: &Target<'_>) -> Vec<Function> {
    let GeneratorStatics { grammar, tables } = GeneratorStatics::new(target.checked);
    let entry = number(target.index);
    let first = Function {
        name: "say_about",
        docs: "As [`say`], for a text that is about `index`: that is the first index in the \
               features of this category.",
        errors: "The facts that could not be said, or that no text is about `index`.",
        generics: quote!(F: __rt::Meaning, I: __rt::Meaning),
        parameters: vec![Parameter::new("facts", quote!(&[F])), Parameter::new("index", quote!(I))],
        output: text_or_error(),
        body: quote!(#grammar.say_facts_about(&#tables, #entry, facts, &index, options)),
    };
    let docs = "Those texts of [`say_all`] that are about `index`, lazily.";
    first_and_all(first, "say_all_about", docs, &quote!(F, I))
}
