//! The functions that take a category as a set of sentences: `sentences`, `sample` and `complete`.
//!
//! Most cannot fail, and `complete` has no form with options. So they are written out below as they
//! are emitted, and not made from a `Function`.

use super::forest;
use crate::emit::functions::function::Target;
use crate::syntax::{number, table};
use ambigram_model::grammar::Grammar;
use ambigram_tables::Compiled;
use ambigram_tables::tables::language;
use proc_macro2::TokenStream;
use quote::quote;

/// The table and the function `__language`, which the functions of all categories share.
pub(super) fn machinery(checked: &Grammar, compiled: &Compiled) -> TokenStream {
    let bytes = language::write(checked, compiled.generator_grammar());
    let table = table("__LANGUAGE", &quote!(__rt::language::Tables), &bytes);
    let converts;
    let drop_recurses;
    let features;
    if checked.has_features {
        converts = quote!(__rt::unify::Tokens::read(&__Tokens, token, text).is_ok());
        drop_recurses = quote!(true);
        features = quote!(__rt::Some(&__GRAMMAR));
    } else {
        converts = quote!(__rt::language::converts::<__Meanings<'_>>(token, text));
        drop_recurses = quote!(__drop_recurses());
        features = quote!(__rt::None);
    }
    let is_restricted = compiled.grammar.has_restrictions();
    let mut restricted =
        if is_restricted { quote!(__rt::Some(__parser())) } else { quote!(__rt::None) };
    let mut validates = quote!(__rt::None);
    // Meanings cannot be built without the contexts of their actions.
    if !checked.has_features && checked.interface.contexts.is_empty() {
        let may_refuse = quote!(<__Meanings<'_> as __rt::forest::Interpret<'_>>::may_refuse());
        let validate = quote!(|forest, options| forest.validate::<__Meanings<'_>>(options));
        restricted = quote!(if #may_refuse { __rt::Some(__parser()) } else { #restricted });
        validates = quote!(if #may_refuse { __rt::Some(#validate) } else { __rt::None });
    }
    quote! {
        #table

        #[inline]
        fn __language(entry: ::core::primitive::usize) -> __rt::language::Language<'static> {
            __rt::language::Language {
                generator: __rt::generate::Generator { lexer: &__LEXER, tables: &__SPEECH, entry },
                tables: &__LANGUAGE,
                entry,
                converts: &|token, text| #converts,
                drop_recurses: #drop_recurses,
                features: #features,
                restricted: #restricted,
                validates: #validates,
            }
        }
    }
}

pub(super) fn functions(target: &Target<'_>) -> TokenStream {
    let entry = number(target.index);
    let parser = forest::parser(target);
    let has_features = target.compiled.is_some_and(|compiled| compiled.grammar.has_features);
    let with_features = has_features.then(|| quote!(.with_features()));
    let or_stand_in = |body| match target.compiled {
        Some(_) => body,
        None => quote!(::core::unreachable!()),
    };
    let language = quote!(super::__language(#entry));
    let sentences = or_stand_in(quote!(__rt::Sentences::new(#language, options)));
    let sample = or_stand_in(quote!(__rt::Samples::new(#language, seed, options)));
    let completer =
        or_stand_in(quote!(__rt::Completer::new(#parser, #entry, options) #with_features));
    quote! {
        /// Every sentence, lazily: shortest first, and none twice. The iterator's own methods
        /// restrict it.
        #[inline]
        pub fn sentences() -> __rt::Sentences<'static> {
            sentences_with(&__rt::Options::new())
        }

        /// [`sentences`] within the limits of `options`.
        #[inline]
        pub fn sentences_with(options: &__rt::Options) -> __rt::Sentences<'static> {
            #sentences
        }

        /// Random sentences, without end. The iterator's own methods steer it.
        #[inline]
        pub fn sample(seed: ::core::primitive::u64) -> __rt::Samples<'static> {
            sample_with(seed, &__rt::Options::new())
        }

        /// [`sample`] within the limits of `options`.
        #[inline]
        pub fn sample_with(
            seed: ::core::primitive::u64,
            options: &__rt::Options,
        ) -> __rt::Samples<'static> {
            #sample
        }

        /// The tokens that can follow `prefix`, or that its unfinished last word can become.
        ///
        /// # Errors
        ///
        /// Where `prefix` goes wrong, if no sentence starts so.
        #[inline]
        pub fn complete(
            prefix: &::core::primitive::str,
        ) -> __rt::Result<__rt::Completion<'static>, __rt::ParseError> {
            completer().complete(prefix)
        }

        /// What [`complete`] uses, to be kept for many prefixes.
        #[inline]
        #[must_use]
        pub fn completer() -> __rt::Completer<'static> {
            completer_with(&__rt::Options::new())
        }

        /// [`completer`] within the limits of `options`.
        #[inline]
        #[must_use]
        pub fn completer_with(options: &__rt::Options) -> __rt::Completer<'static> {
            #completer
        }
    }
}
