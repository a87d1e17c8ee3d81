//! The functions that find the nearest sentence: `repair` and `repairer`.
//!
//! Unlike a `Function`, `repair` has other errors with options than without, and `repairer` has
//! none. So they are written out below as they are emitted.

use super::forest;
use crate::emit::functions::function::Target;
use crate::syntax::number;
use ambigram_model::grammar::Grammar;
use proc_macro2::TokenStream;
use quote::quote;

/// An expression for the `Setup` by which the chart parses a public category.
pub(super) fn setup(target: &Target<'_>) -> TokenStream {
    let parser = forest::parser(target);
    let entry = number(target.index);
    if target.compiled.is_some_and(|compiled| compiled.grammar.has_features) {
        quote!(__rt::repair::Setup::with_features(#parser, super::__GRAMMAR, #entry, options))
    } else {
        let converts = quote!(super::__language(#entry).converts);
        quote!(__rt::repair::Setup::plain(#parser, #converts, #entry, options))
    }
}

/// An expression for the `Repairer` of a public category of the lowered `grammar`.
fn repairer(target: &Target<'_>, grammar: &Grammar) -> TokenStream {
    let setup = setup(target);
    let entry = number(target.index);
    let language = quote!(super::__language(#entry));
    if !target.checked.interface.contexts.is_empty() {
        return quote!(__rt::repair::Repairer::without_meanings(#setup, #language));
    }
    let parse = if grammar.has_weights() {
        quote!(parse_best_with(text, options).map(__rt::rank::Ranked::into_value))
    } else {
        quote!(parse_with(text, options))
    };
    let mut read = quote!(__rt::repair::any_meaning(#parse, || parse_all_with(text, options)));
    // A meaning that borrows from the repaired text cannot be returned with it, and is dropped.
    if target.lifetime.is_some() {
        // With features, a typed meaning is never too tall for a plain drop.
        let is_tall = if grammar.has_features {
            quote!(false)
        } else {
            quote! {
                text.len() > __rt::Options::NESTING_LIMIT
                    && <super::__Meanings<'_> as __rt::Build<'_>>::CHAINS
            }
        };
        read.extend(quote!(.map(|meaning| __rt::discard(meaning, #is_tall))));
    }
    quote!(__rt::repair::Repairer::new(#setup, #language, |text, options| #read))
}

/// Why a repair has no meaning, in a sentence for its documentation, if it has none.
fn why_no_meaning(target: &Target<'_>) -> Option<&'static str> {
    if !target.checked.interface.contexts.is_empty() {
        Some("No action is run, so [`parse`] the sentence for its meaning.")
    } else if target.lifetime.is_some() {
        Some("The meaning borrows from the text, so [`parse`] that for it.")
    } else {
        None
    }
}

pub(super) fn functions(target: &Target<'_>) -> TokenStream {
    let note = why_no_meaning(target);
    let meaning = if note.is_some() { &quote!(()) } else { &target.meaning };
    let note = note.unwrap_or_default();
    let result = quote!(__rt::Result<__rt::repair::Repair<#meaning>, __rt::ParseError>);
    let repairer = match target.compiled {
        Some(compiled) => repairer(target, &compiled.grammar),
        None => quote!(::core::unreachable!()),
    };
    quote! {
        /// The sentence that the fewest insertions, deletions and replacements of words make of
        /// `input`, with those edits.
        #[doc = #note]
        ///
        /// # Errors
        ///
        /// No sentence is within three edits, or the work limit was passed.
        #[inline]
        pub fn repair(input: &::core::primitive::str) -> #result {
            repairer().repair(input)
        }

        /// [`repair`] within the limits of `options`.
        ///
        /// # Errors
        ///
        /// No sentence is near enough, or the work limit was passed.
        #[inline]
        pub fn repair_with(input: &::core::primitive::str, options: &__rt::Options) -> #result {
            repairer_with(options).repair(input)
        }

        /// What [`repair`] uses, to be kept for many inputs.
        #[inline]
        #[must_use]
        pub fn repairer() -> __rt::repair::Repairer<'static, #meaning> {
            repairer_with(&__rt::Options::new())
        }

        /// [`repairer`] within the limits of `options`.
        #[inline]
        #[must_use]
        pub fn repairer_with(options: &__rt::Options) -> __rt::repair::Repairer<'static, #meaning> {
            #repairer
        }
    }
}
