//! The store, which owns the parts that conversions give (see `ambigram_runtime::generate`).
//!
//! ```text
//! struct __Store<'input> {
//!     parts0: __rt::generate::Arena<__Type2>,
//! }
//! ```
//!
//! The part of each family carries a reference to it, in a second field that is bound to `store`. A
//! grammar without conversions has none of this.

use crate::emit::emitter::Emitter;
use crate::syntax::numbered;
use ambigram_model::grammar::{Hook, HookId, HookKind, Symbol};
use ambigram_tables::Compiled;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

fn is_conversion(hook: &Hook) -> bool {
    hook.kind != HookKind::Condition
}

/// Whether the grammar has a store.
pub fn is_needed(compiled: &Compiled) -> bool {
    compiled.grammar.hooks.iter().any(is_conversion)
}

/// What follows the meaning in the part for `symbol`, in an expression or a pattern.
pub(super) fn field(compiled: &Compiled, symbol: Symbol) -> Option<TokenStream> {
    (symbol.category().is_some() && is_needed(compiled)).then(|| quote!(, store))
}

/// What follows the meaning among the parameters of a family's function.
pub(super) fn parameter(compiled: &Compiled) -> Option<TokenStream> {
    is_needed(compiled).then(|| quote!(, store: &'value __Store<'input>))
}

/// The field of the store that has the parts of a conversion.
pub(super) fn arena(conversion: HookId) -> Ident {
    numbered("parts", conversion.index())
}

impl Emitter<'_> {
    /// The type `__Store`, if it is needed.
    pub(super) fn store(&self, compiled: &Compiled) -> Option<TokenStream> {
        if !is_needed(compiled) {
            return None;
        }
        let mut arenas = Vec::new();
        let mut types = Vec::new();
        for (index, hook) in compiled.grammar.hooks.iter().enumerate() {
            if is_conversion(hook) {
                arenas.push(arena(HookId::new(index)));
                types.push(self.ty(hook.input?));
            }
        }
        Some(quote! {
            #[derive(::core::default::Default)]
            struct __Store<'input> {
                #(#arenas: __rt::generate::Arena<#types>,)*
                input: ::core::marker::PhantomData<&'input ()>,
            }

            impl __Store<'_> {
                fn count(&self) -> ::core::primitive::usize {
                    #(self.#arenas.count())+*
                }
            }
        })
    }
}
