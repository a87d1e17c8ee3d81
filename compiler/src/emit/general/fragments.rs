//! The function `fragments`, and the code that gives a fragment of any category its meaning.

use super::repair;
use crate::emit::functions::Function;
use crate::emit::{Emitter, number, parser};
use ambigram_model::grammar::{Grammar, Role};
use ambigram_tables::Compiled;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeMap;

pub(in crate::emit) fn function(
    checked: &Grammar,
    compiled: Option<(&Compiled, usize)>,
) -> Function {
    let (kind, meanings) = if checked.has_features {
        (quote!(__rt::fragments::ByTerm), quote!(__rt::fragments::ByTerm::new(&super::__GRAMMAR)))
    } else if checked.interface.contexts.is_empty() && checked.draft.is_some() {
        (
            quote!(__rt::fragments::ByTerm),
            quote!(__rt::fragments::ByTerm::without_features(super::__fragment_meaning)),
        )
    } else if checked.interface.contexts.is_empty() {
        (
            quote!(__rt::fragments::ByType),
            quote!(__rt::fragments::ByType::new(super::__fragment_meaning)),
        )
    } else {
        (quote!(()), quote!(()))
    };
    let setup = compiled.map(|(compiled, index)| repair::setup(compiled, index));
    Function {
        name: "fragments",
        docs: "The phrases of `input`, which need not be a sentence, and a cover by the fewest of them.",
        errors: "The work limit was passed.",
        lifetimes: quote!('input),
        parameters: vec![(quote!(input), quote!(&'input ::core::primitive::str))],
        output: quote!(__rt::Result<__rt::fragments::Fragments<'static, 'input, #kind>, __rt::ParseError>),
        body: quote!(__rt::fragments::Fragments::new(&#setup, input, #meanings)),
    }
}

impl Emitter<'_> {
    /// A function that takes a meaning from the stack of its category, unless the grammar has
    /// features or contexts.
    pub(in crate::emit) fn fragment_meanings(&self, compiled: &Compiled) -> TokenStream {
        let (grammar, mut by_type) = (&compiled.grammar, BTreeMap::<_, Vec<_>>::new());
        if grammar.has_features || !grammar.interface.contexts.is_empty() || !grammar.reads_text() {
            return TokenStream::new();
        }
        for (index, category) in grammar.categories.iter().enumerate() {
            if let Some(ty) = category.ty.filter(|&ty| !self.context.types.borrows(ty))
                && category.role == Role::Named
            {
                by_type.entry(ty).or_default().push(number(index));
            }
        }
        let arms = by_type.into_iter().map(|(ty, categories)| {
            let meaning = parser::latest(grammar, ty);
            quote!(#(#categories)|* => __rt::fragments::fill(forest, options, slot, |meanings: &mut __Meanings<'_>| #meaning),)
        });
        quote! {
            #[inline]
            fn __fragment_meaning(forest: &__rt::forest::Forest<'_, '_>, options: &__rt::Options, slot: &mut dyn ::core::any::Any) -> __rt::Result<(), __rt::ParseError> {
                match forest.category() {
                    #(#arms)*
                    _ => __rt::Ok(()),
                }
            }
        }
    }
}
