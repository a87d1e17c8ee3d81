//! What is emitted only for the full package: all that needs a forest, a chart or unification.

mod explain;
mod facts;
mod fragments;
mod language;
mod lattice;
mod ranking;
mod repair;
mod terms;

use super::functions::{Function, Functions, Signature, Target};
use super::{Emitter, number, parser, table};
use ambigram_model::context::Package;
use ambigram_model::grammar::{Engine, Grammar};
use ambigram_tables::Compiled;
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// The tables and code that the functions of all public categories share.
    pub(super) fn general_machinery(&self, checked: &Grammar, compiled: &Compiled) -> TokenStream {
        if self.context.package == Package::Lite {
            return TokenStream::new();
        }
        let parser = match compiled.grammar.has_features {
            true => self.term_machinery(compiled),
            false => forest_parser(compiled),
        };
        let language = checked.reads_text().then(|| language::machinery(checked, compiled));
        let fragments = self.fragment_meanings(compiled);
        quote!(#parser #language #fragments)
    }

    /// The functions of a public category, other than those that `ambigram-lite` has too.
    pub(super) fn general_functions(&self, target: &Target<'_>) -> Functions {
        let &Target { checked, signature, compiled } = target;
        if self.context.package == Package::Lite || !checked.reads_text() {
            return Functions::default();
        }
        let only = compiled.map(|(compiled, index)| only_meaning(signature, compiled, index));
        let only = only.unwrap_or_default();
        // What builds meanings from a forest has no contexts to give the actions.
        let builds_meanings = checked.interface.contexts.is_empty();
        let [lattice_meanings @ .., lattice_forest] =
            lattice::functions(&signature.meaning, &only, compiled);

        let mut list = vec![forest_function(compiled), lattice_forest];
        if builds_meanings {
            list.extend(lattice_meanings);
        }
        if builds_meanings && checked.has_weights() {
            list.extend(ranking::functions(&signature.meaning, &only));
        }
        list.extend(explain::function(checked, compiled));
        list.push(fragments::function(checked, compiled));
        list.extend(facts::functions(checked, compiled));

        let mut others = language::functions(compiled);
        others.extend(repair::functions(signature, builds_meanings, compiled));
        Functions { list, others }
    }
}

/// The tables of GLR or the chart, for a grammar without features.
fn forest_parser(compiled: &Compiled) -> TokenStream {
    let engine = match compiled.engine() {
        Engine::Chart => quote!(__rt::chart::Tables),
        Engine::Lr | Engine::Glr => quote!(__rt::glr::Tables),
    };
    let rules = table("__RULES", &quote!(__rt::forest::Rules), &compiled.parsing.rules);
    let engine = table("__ENGINE", &engine, &compiled.parsing.general);
    quote! {
        #rules
        #engine

        #[inline]
        fn __parser() -> __rt::Parser<'static> {
            __rt::Parser { lexer: &__LEXER, rules: &__RULES, engine: &__ENGINE }
        }
    }
}

fn forest_function(compiled: Option<(&Compiled, usize)>) -> Function {
    let body = compiled.map(|(compiled, index)| {
        if compiled.grammar.has_features {
            let [forest, ..] = Emitter::term_parsing(compiled, index);
            return forest;
        }
        let entry = number(index);
        quote!(super::__parser().scanned_forest::<super::__Scanner>(#entry, input, options))
    });
    Function {
        name: "forest",
        docs: "All the trees of `input`, packed, to be counted, listed or walked. No action is run.",
        errors: "Where `input` goes wrong, and what could have come there.",
        lifetimes: quote!('input),
        parameters: vec![(quote!(input), quote!(&'input ::core::primitive::str))],
        output: quote!(__rt::Result<__rt::forest::Forest<'static, 'input>, __rt::ParseError>),
        body: body.unwrap_or_default(),
    }
}

/// The bodies of `parse` and `parse_all` for the public category at `index`, where they read a forest.
pub(super) fn parsing(
    signature: &Signature,
    compiled: &Compiled,
    index: usize,
) -> [TokenStream; 2] {
    let grammar = &compiled.grammar;
    if grammar.has_features {
        let [_, parse, parse_all] = Emitter::term_parsing(compiled, index);
        return [parse, parse_all];
    }
    let parse = match grammar.has_meanings() {
        true => ranking::choose(grammar, &only_meaning(signature, compiled, index)),
        false => quote!(forest_with(input, options).map(|_| ())),
    };
    let result = parser::result(grammar, index);
    let parse_all = quote! {
        __rt::forest::Meanings::<super::__Meanings<'_>, _>::new(forest_with(input, options), options, |meanings| #result)
    };
    [parse, parse_all]
}

/// An expression for the meaning that all the trees of `forest` have, within `options`.
fn only_meaning(signature: &Signature, compiled: &Compiled, index: usize) -> TokenStream {
    if compiled.grammar.has_features {
        return terms::only_meaning(compiled, index);
    }
    let meaning = &signature.meaning;
    let result = parser::result(&compiled.grammar, index);
    quote! {
        use __rt::Lacking as _;
        let compare = __rt::forest::Compare::<#meaning> {
            equals: |a, b| __rt::Probe(a).equals(b),
            describe: |value| __rt::Probe(value).describe(),
        };
        forest.only_meaning::<super::__Meanings<'_>, _>(options, |meanings| #result, &compare)
    }
}
