//! The function `fragments`, and the code that gives a fragment of any category its meaning.
//!
//! The categories have different types, so that code writes to a slot of whatever type was asked
//! for:
//!
//! ```text
//! match forest.category() {
//!     0 | 2 => __rt::fragments::fill(forest, options, slot, |meanings| meanings.stack1.pop()),
//!     _ => __rt::Ok(()),
//! }
//! ```

use super::repair;
use crate::emit::arms::Arms;
use crate::emit::emitter::Emitter;
use crate::emit::functions::function::{Function, Parameter, Target};
use crate::emit::parser::stacks;
use ambigram_model::grammar::{Grammar, Role, TypeId};
use proc_macro2::TokenStream;
use quote::quote;

/// The function `fragments`.
pub(super) fn function(target: &Target<'_>) -> Function {
    let checked = target.checked;
    let by_term = quote!(__rt::fragments::ByTerm);
    let by_type = quote!(__rt::fragments::ByType);
    // These are the type and the value of what gives fragments their meanings.
    let (ty, meanings) = if checked.has_features {
        (&by_term, quote!(#by_term::new(&super::__GRAMMAR)))
    } else if !checked.interface.contexts.is_empty() {
        (&quote!(()), quote!(()))
    } else if checked.draft.is_some() {
        (&by_term, quote!(#by_term::without_features(super::__fragment_meaning)))
    } else {
        (&by_type, quote!(#by_type::new(super::__fragment_meaning)))
    };
    let setup = repair::setup(target);
    Function {
        name: "fragments",
        docs: "The phrases of `input`, which need not be a sentence, and a cover by the fewest of \
               them.",
        errors: "The work limit was passed.",
        generics: quote!('input),
        parameters: vec![Parameter::input()],
        output: quote! {
            __rt::Result<__rt::fragments::Fragments<'static, 'input, #ty>, __rt::ParseError>
        },
        body: quote!(__rt::fragments::Fragments::new(&#setup, input, #meanings)),
    }
}

impl Emitter<'_> {
    /// The function `__fragment_meaning`, if `fragments` needs it.
    pub(super) fn fragment_machinery(&self, grammar: &Grammar) -> Option<TokenStream> {
        if grammar.has_features || !grammar.interface.contexts.is_empty() || !grammar.reads_text() {
            return None;
        }
        let mut by_type = Arms::default();
        for (index, category) in grammar.categories.iter().enumerate() {
            // A type that borrows cannot be `Any`.
            if let Some(ty) = category.ty
                && !self.context.types.borrows(ty)
                && category.role == Role::Named
            {
                by_type.add(ty.index(), index);
            }
        }
        let mut arms = TokenStream::new();
        for arm in by_type.all() {
            let categories = arm.pattern();
            let meaning = stacks::latest(grammar, TypeId::new(arm.key));
            arms.extend(quote! {
                #categories => __rt::fragments::fill(
                    forest,
                    options,
                    slot,
                    |meanings: &mut __Meanings<'_>| #meaning,
                ),
            });
        }
        Some(quote! {
            #[inline]
            fn __fragment_meaning(
                forest: &__rt::forest::Forest<'_, '_>,
                options: &__rt::Options,
                slot: &mut dyn ::core::any::Any,
            ) -> __rt::Result<(), __rt::ParseError> {
                match forest.category() {
                    #arms
                    _ => __rt::Ok(()),
                }
            }
        })
    }
}
