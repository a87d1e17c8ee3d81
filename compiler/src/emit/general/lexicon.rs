//! The words of `lexicon` categories. They stand in the grammar's own module, and not among the
//! machinery, since the function of an open category must reach them in a `#[local]` grammar too.
//!
//! ```text
//! pub static __WORDS: Table<&[u8]> = Table(b"…");
//! pub fn contact_words() -> Lexicon { Lexicon::new(&__WORDS, &Classes { … }) }
//! ```

use crate::emit::emitter::Emitter;
use crate::syntax::number;
use ambigram_model::grammar::{FeatureCell, Grammar, OpenCategory};
use ambigram_model::source::Name;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Emitter<'_> {
    /// The static `__WORDS` and the functions of open categories. `facade` is the path of `ambigram`.
    pub fn lexicon_items(&self, checked: &Grammar, facade: &TokenStream) -> TokenStream {
        let Some(lexicon) = &checked.lexicon else { return TokenStream::new() };
        let module = quote!(#facade::__private::lexicon);
        let bytes = Literal::byte_string(&lexicon.table.0);
        if lexicon.open.is_empty() {
            return quote! {
                #[doc(hidden)]
                pub static __WORDS: #module::Table<&[::core::primitive::u8]> = #module::Table(#bytes);
            };
        }
        // No user's code runs under the lock, so a panic elsewhere leaves the words sound.
        let unpoisoned = quote!(unwrap_or_else(::std::sync::PoisonError::into_inner));
        let mut items = quote! {
            static __ADDED: ::std::sync::RwLock<#module::Added> =
                ::std::sync::RwLock::new(#module::Added::new());
            #[doc(hidden)]
            pub static __WORDS: #module::Open = #module::Open {
                table: #module::Table(#bytes),
                read: |visit| visit(&__ADDED.read().#unpoisoned),
                write: |change| change(&mut __ADDED.write().#unpoisoned),
            };
        };
        for category in &lexicon.open {
            items.extend(self.open_function(category, &module));
        }
        items
    }

    fn open_function(&self, category: &OpenCategory, module: &TokenStream) -> TokenStream {
        let Name { text, loc } = &category.name;
        let name = self.context.sources.ident(&Name { text: format!("{text}_words"), loc: *loc });
        let summary = format!("The words that are added to `{text}` at run time.");
        let first_token = number(category.first_token.0);
        let layers = number(category.layers);
        let mut features = TokenStream::new();
        for FeatureCell { feature, values } in &category.features {
            features.extend(quote!((#feature, &[#(#values),*]),));
        }
        quote! {
            #[doc = #summary]
            #[allow(dead_code, non_snake_case)]
            pub fn #name() -> #module::Lexicon {
                #module::Lexicon::new(
                    &__WORDS,
                    &#module::Classes { first_token: #first_token, layers: #layers, features: &[#features] },
                )
            }
        }
    }
}
