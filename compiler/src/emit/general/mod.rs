//! What is emitted only for the full package: all that needs a forest, a chart or unification.
//!
//! The rest of `emit` calls only the methods in this file, `forest_interpreter`, `gather` and
//! `lexicon_items`. `without_general` has the same seven for a build without this module. With the module, they must
//! still give nothing for `ambigram-lite`.

mod explain;
mod facts;
mod forest;
mod fragments;
mod gathering;
mod interpreter;
mod language;
mod lattice;
mod lexicon;
mod ranking;
mod repair;
mod source;
mod stream;
mod terms;

use super::emitter::Emitter;
use super::functions::function::{Bodies, Functions, Target};
use ambigram_model::context::Package;
use ambigram_model::grammar::Grammar;
use ambigram_tables::Compiled;
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// The tables and code that the functions of all public categories share.
    pub fn general_machinery(&self, checked: &Grammar, compiled: &Compiled) -> TokenStream {
        if self.context.package == Package::Lite {
            return TokenStream::new();
        }
        let parser = if compiled.grammar.has_features {
            self.term_machinery(compiled)
        } else {
            forest::machinery(compiled)
        };
        let language = checked.reads_text().then(|| language::machinery(checked, compiled));
        let fragments = self.fragment_machinery(&compiled.grammar);
        let stream = self.stream_machinery(checked);
        quote!(#parser #language #fragments #stream)
    }

    /// The functions of a public category, other than those that `ambigram-lite` has too.
    pub fn general_functions(&self, target: &Target<'_>) -> Functions {
        let checked = target.checked;
        if self.context.package == Package::Lite {
            return Functions::default();
        }
        let mut list = self.stream_functions(target);
        if !checked.reads_text() {
            return Functions { list, others: TokenStream::new() };
        }
        list.push(forest::function(target));
        list.push(lattice::forest_function(target));
        // What builds meanings from a forest has no contexts to give the actions.
        if checked.interface.contexts.is_empty() {
            let only_meaning = forest::only_meaning(target, &forest::from_text());
            list.append(&mut lattice::parsing_functions(target, &only_meaning));
            if checked.has_weights() {
                list.append(&mut ranking::functions(target, &only_meaning));
            }
        }
        if checked.has_features || checked.draft.is_some() {
            list.push(explain::function(target));
        }
        list.push(fragments::function(target));
        list.append(&mut facts::functions(target));

        let mut others = language::functions(target);
        others.extend(repair::functions(target));
        Functions { list, others }
    }

    /// The bodies of `parse` and `parse_all`, if they read a forest.
    pub fn general_parsing(&self, target: &Target<'_>) -> Option<Bodies> {
        let compiled = target.compiled?;
        let forest = quote!(forest_with(input, options));
        compiled
            .parsing
            .steps
            .is_none()
            .then(|| forest::parsing(target, &forest, &forest::from_text()))
    }

    /// The bodies of `generate` and `generate_all`, if the grammar has features.
    pub fn general_generating(&self, target: &Target<'_>) -> Option<Bodies> {
        let grammar = &target.compiled?.grammar;
        grammar.has_features.then(|| terms::generating(grammar, target.index))
    }
}
