//! What takes the place of the module `general` when its feature is off.
//!
//! These methods are all the ways into that module, where they are documented. Each gives here what
//! it gives there for `ambigram-lite`.

use super::emitter::Emitter;
use super::functions::function::{Bodies, Functions, Target};
use super::parser::Methods;
use ambigram_model::grammar::{Gathering, Grammar, Rule};
use ambigram_tables::Compiled;
use proc_macro2::TokenStream;

impl Emitter<'_> {
    pub fn general_machinery(&self, _: &Grammar, _: &Compiled) -> TokenStream {
        TokenStream::new()
    }

    pub fn general_functions(&self, _: &Target<'_>) -> Functions {
        Functions::default()
    }

    pub fn general_parsing(&self, _: &Target<'_>) -> Option<Bodies> {
        None
    }

    pub fn general_generating(&self, _: &Target<'_>) -> Option<Bodies> {
        None
    }

    pub fn forest_interpreter(&self, _: &Compiled, _: &mut Methods<'_>) -> TokenStream {
        TokenStream::new()
    }

    pub fn lexicon_items(&self, _: &Grammar, _: &TokenStream) -> TokenStream {
        TokenStream::new()
    }

    pub fn gather(&self, _: &Grammar, _: &Rule, _: &Gathering, _: bool) -> TokenStream {
        unreachable!("`ambigram-lite` refuses free word order")
    }
}
