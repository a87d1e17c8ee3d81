//! The functions that find the nearest sentence: `repair` and `repairer`.

use crate::emit::functions::Signature;
use crate::emit::number;
use ambigram_tables::Compiled;
use proc_macro2::TokenStream;
use quote::quote;

/// An expression for the public category at `index`, ready for the chart.
pub(in crate::emit) fn setup(compiled: &Compiled, index: usize) -> TokenStream {
    let entry = number(index);
    match compiled.grammar.has_features {
        true => {
            quote!(__rt::repair::Setup::with_features(super::__GRAMMAR.parser(), super::__GRAMMAR, #entry, options))
        }
        false => {
            quote!(__rt::repair::Setup::plain(super::__parser(), super::__language(#entry).converts, #entry, options))
        }
    }
}

/// The functions of the public category with an index, or stand-ins if the grammar has errors.
/// Its actions are run only if it `is_free` of contexts.
pub(in crate::emit) fn functions(
    signature: &Signature,
    is_free: bool,
    compiled: Option<(&Compiled, usize)>,
) -> TokenStream {
    let parse = match compiled.is_some_and(|(compiled, _)| compiled.grammar.has_weights()) {
        true => quote!(parse_best_with(text, options).map(__rt::rank::Ranked::into_value)),
        false => quote!(parse_with(text, options)),
    };
    let mut read = quote!(__rt::repair::any_meaning(#parse, || parse_all_with(text, options)));
    let (mut meaning, mut note) = (signature.meaning.clone(), "");
    if !is_free {
        (meaning, note) =
            (quote!(()), "No action is run, so [`parse`] the sentence for its meaning.");
    } else if signature.lifetime.is_some() {
        // With features, a typed meaning is never too tall to be dropped.
        let is_tall = match compiled.is_some_and(|(compiled, _)| compiled.grammar.has_features) {
            true => quote!(false),
            false => quote!(
                text.len() > __rt::Options::NESTING_LIMIT
                    && <super::__Meanings<'_> as __rt::Build<'_>>::CHAINS
            ),
        };
        read = quote!(#read.map(|meaning| __rt::discard(meaning, #is_tall)));
        (meaning, note) =
            (quote!(()), "The meaning borrows from the text, so [`parse`] that for it.");
    }
    let repairer = compiled.map_or(quote!(::core::unreachable!()), |(compiled, index)| {
        let (setup, entry) = (setup(compiled, index), number(index));
        match is_free {
            true => quote!(__rt::repair::Repairer::new(#setup, super::__language(#entry), |text, options| #read)),
            false => quote!(__rt::repair::Repairer::without_meanings(#setup, super::__language(#entry))),
        }
    });
    quote! {
        /// The sentence that the fewest insertions, deletions and replacements of words make of
        /// `input`, with those edits.
        #[doc = #note]
        ///
        /// # Errors
        ///
        /// No sentence is within three edits, or the work limit was passed.
        #[inline]
        pub fn repair(input: &::core::primitive::str) -> __rt::Result<__rt::repair::Repair<#meaning>, __rt::ParseError> {
            repairer().repair(input)
        }

        /// [`repair`] within the limits of `options`.
        ///
        /// # Errors
        ///
        /// No sentence is near enough, or the work limit was passed.
        #[inline]
        pub fn repair_with(input: &::core::primitive::str, options: &__rt::Options) -> __rt::Result<__rt::repair::Repair<#meaning>, __rt::ParseError> {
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
