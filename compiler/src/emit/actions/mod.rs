//! One function for each one-way action, however many forms lowering gives its rule.
//!
//! For an action `{ a + b }` with two variables:
//!
//! ```text
//! fn __action0<'input>((mut a, mut b): (__Type0, __Type0)) -> __Type0 {
//!     let _ = (&mut a, &mut b);
//!     a + b
//! }
//! ```

mod fallible;
mod invisible;

use super::emitter::Emitter;
use crate::syntax::{numbered_at, pointing_at};
use ambigram_model::grammar::{Action, ActionId, Grammar, TypeId};
use ambigram_model::sets::CollectVec;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

/// The name of the function of an action.
pub fn function_name(action: ActionId, span: Span) -> Ident {
    numbered_at("__action", action.index(), span)
}

impl Emitter<'_> {
    /// The functions of all actions.
    pub fn actions(&self, grammar: &Grammar) -> TokenStream {
        let mut functions = TokenStream::new();
        for (index, action) in grammar.actions.iter().enumerate() {
            functions.extend(self.action(grammar, ActionId::new(index), action));
        }
        functions
    }

    fn action(&self, grammar: &Grammar, id: ActionId, action: &Action) -> TokenStream {
        let name = function_name(id, Span::call_site());
        let mut variables = TokenStream::new();
        let mut types = TokenStream::new();
        // Borrowing each argument keeps it, or its `mut`, from being reported as not needed.
        let mut borrows = TokenStream::new();
        for (variable, ty) in &action.parameters {
            let variable = self.context.sources.ident(variable);
            let ty = self.type_or_unit(*ty);
            variables.extend(quote!(mut #variable,));
            types.extend(quote!(#ty,));
            borrows.extend(quote!(&mut #variable,));
        }
        let all_contexts = self.contexts(grammar, &quote!());
        let lifetimes = &all_contexts.lifetimes;
        let mut contexts = TokenStream::new();
        for &index in &self.contexts_of(grammar, action) {
            let context = &all_contexts.names[index];
            let ty = &all_contexts.types[index];
            contexts.extend(quote!(#context: #ty,));
            borrows.extend(quote!(&#context,));
        }

        let written = self.context.sources.fragment(action.code).clone();
        let block = self.moved(&invisible::written_out(written));
        let mut output = self.type_or_unit(action.ty);
        let body;
        if action.fallible {
            body = self.fallible_body(grammar, &block, &output);
            output = quote!(__rt::Result<#output, __rt::Failure>);
        } else {
            body = statements_of(block);
        }
        quote! {
            #[inline]
            fn #name<'input, #(#lifetimes),*>((#variables): (#types), #contexts) -> #output {
                let _ = (#borrows);
                #body
            }
        }
    }

    fn type_or_unit(&self, ty: Option<TypeId>) -> TokenStream {
        match ty {
            Some(ty) => self.ty(ty),
            None => quote!(()),
        }
    }

    /// An expression that runs the user's `block`, which gives a `Result` with a `value` or any
    /// error, and turns that error into a `Failure`.
    fn fallible_body(
        &self,
        grammar: &Grammar,
        block: &TokenStream,
        value: &TokenStream,
    ) -> TokenStream {
        if let Some(error) = grammar.interface.error {
            let error = self.fragment(error);
            return quote! {
                (|| -> __rt::Result<#value, #error> #block)().map_err(__rt::Failure::keeping)
            };
        }
        let tokens = block.clone().into_iter().collect_vec();
        let span = pointing_at(tokens.first().map_or(Span::call_site(), TokenTree::span));
        // A `?` needs to know the error type of the function that it leaves. So a block with one
        // stands in the action's own function, where that is `Failure`. Any other block is put in a
        // closure, so that its `return` may give any error.
        let has_question_mark = fallible::has_question_mark(&tokens);
        let can_be_inferred = fallible::end_fixes_error(&tokens)
            || (!has_question_mark && fallible::return_fixes_error(&tokens));
        let error = if can_be_inferred { quote!(_) } else { quote!(__rt::Failure) };
        let result = if has_question_mark {
            fallible::convert_returns(&tokens)
        } else {
            quote! { (|| -> __rt::Result<#value, #error> #block)() }
        };
        quote_spanned!(span=> __rt::outcome::<#value, #error>(#result))
    }
}

/// A block without its braces.
fn statements_of(block: TokenStream) -> TokenStream {
    let mut statements = TokenStream::new();
    for token in block {
        if let TokenTree::Group(group) = token {
            statements.extend(group.stream());
        }
    }
    statements
}
