//! Taking meanings off the stacks of `__Meanings`.
//!
//! ```text
//! let daughter2 = self.stack0.pop();
//! let daughter1 = self.stack1.pop_list(self.counts.pop());
//! ```

use super::tokens::conversion_name;
use crate::emit::emitter::Emitter;
use crate::syntax::{daughter, numbered};
use ambigram_model::grammar::{Grammar, Rule, Symbol, TypeId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// The field that holds the stack for a type.
pub fn stack(ty: TypeId) -> Ident {
    numbered("stack", ty.index())
}

/// An expression that takes the meaning of the public category at `index` from `meanings`.
pub fn result(grammar: &Grammar, index: usize) -> TokenStream {
    match grammar.category(grammar.entries[index].category).ty {
        Some(ty) => latest(grammar, ty),
        None => quote!(()),
    }
}

/// An expression that takes the latest meaning of a type from `meanings`, as a user gets it.
pub fn latest(grammar: &Grammar, ty: TypeId) -> TokenStream {
    let stack = stack(ty);
    let latest = quote!(meanings.#stack.pop());
    if grammar.draft == Some(ty) { quote!(meanings.drafts.finish(#latest)) } else { latest }
}

impl Emitter<'_> {
    /// A statement that binds the meaning of the daughter at `position`, if it has one.
    ///
    /// If the step `converts`, the last daughter is a token that was never shifted. Its meaning is
    /// then made from its text.
    pub fn take(
        &self,
        grammar: &Grammar,
        rule: &Rule,
        position: usize,
        converts: bool,
    ) -> Option<TokenStream> {
        let symbol = rule.daughters[position].symbol;
        let ty = grammar.type_of(symbol)?;
        let name = daughter(position, Span::call_site());
        if let Symbol::Token(token) = symbol
            && converts
            && position + 1 == rule.daughters.len()
        {
            let conversion = conversion_name(token);
            let ty = self.ty(ty);
            return Some(quote! { let #name: #ty = #conversion(spelling.text())?; });
        }
        let pop = self.pop(grammar, symbol)?;
        Some(quote! { let #name = #pop; })
    }

    /// An expression that takes the latest meaning of `symbol` off the stacks, if it has any.
    pub(super) fn pop(&self, grammar: &Grammar, symbol: Symbol) -> Option<TokenStream> {
        let ty = grammar.type_of(symbol)?;
        if grammar.is_list(symbol) {
            let items = stack(self.context.types.inside(ty, "Vec")?);
            return Some(quote!(self.#items.pop_list(self.counts.pop())));
        }
        let stack = stack(ty);
        Some(quote!(self.#stack.pop()))
    }
}
