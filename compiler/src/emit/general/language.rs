//! The functions that take a category as a set of sentences: `sentences`, `sample` and `complete`.

use crate::emit::{number, table};
use ambigram_model::grammar::Grammar;
use ambigram_tables::Compiled;
use proc_macro2::TokenStream;
use quote::quote;

/// What the functions of all categories share.
pub(in crate::emit) fn machinery(checked: &Grammar, compiled: &Compiled) -> TokenStream {
    let bytes = ambigram_tables::tables::language::write(checked, compiled.spoken());
    let table = table("__LANGUAGE", &quote!(__rt::language::Tables), &bytes);
    let (converts, drop_recurses, features) = if checked.has_features {
        let converts = quote!(__rt::unify::Tokens::read(&__Tokens, token, text).is_ok());
        (converts, quote!(true), quote!(__rt::Some(&__GRAMMAR)))
    } else {
        let converts = quote!(__rt::language::converts::<__Meanings<'_>>(token, text));
        (converts, quote!(__drop_recurses()), quote!(__rt::None))
    };
    let is_restricted = compiled.grammar.has_restrictions();
    let restricted =
        if is_restricted { quote!(__rt::Some(__parser())) } else { quote!(__rt::None) };
    quote! {
        #table

        #[inline]
        fn __language(entry: ::core::primitive::usize) -> __rt::language::Language<'static> {
            __rt::language::Language {
                generator: __rt::generate::Generator { lexer: &__LEXER, tables: &__SPEECH },
                tables: &__LANGUAGE,
                entry,
                converts: &|token, text| #converts,
                drop_recurses: #drop_recurses,
                features: #features,
                restricted: #restricted,
            }
        }
    }
}

/// The functions of the public category with an index, or stand-ins if the grammar has errors.
pub(in crate::emit) fn functions(compiled: Option<(&Compiled, usize)>) -> TokenStream {
    let [sentences, sample, completer] = match compiled {
        None => std::array::from_fn(|_| quote!(::core::unreachable!())),
        Some((compiled, index)) => {
            let entry = number(index);
            let completer = if compiled.grammar.has_features {
                quote!(__rt::Completer::new(super::__GRAMMAR.parser(), #entry, options).with_features())
            } else {
                quote!(__rt::Completer::new(super::__parser(), #entry, options))
            };
            [
                quote!(__rt::Sentences::new(super::__language(#entry), options)),
                quote!(__rt::Samples::new(super::__language(#entry), seed, options)),
                completer,
            ]
        }
    };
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
        pub fn sample_with(seed: ::core::primitive::u64, options: &__rt::Options) -> __rt::Samples<'static> {
            #sample
        }

        /// The tokens that can follow `prefix`, or that its unfinished last word can become.
        ///
        /// # Errors
        ///
        /// Where `prefix` goes wrong, if no sentence starts so.
        #[inline]
        pub fn complete(prefix: &::core::primitive::str) -> __rt::Result<__rt::Completion<'static>, __rt::ParseError> {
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
