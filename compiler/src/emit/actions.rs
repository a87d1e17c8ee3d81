//! One function for each one-way action, however many forms its rule has.

use super::Emitter;
use crate::grammar::{Action, ActionId, Grammar};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

pub(super) fn name(action: ActionId) -> Ident {
    format_ident!("__action{}", action.0)
}

fn contains(code: TokenStream, wanted: &str) -> bool {
    code.into_iter().any(|token| match token {
        TokenTree::Group(group) => contains(group.stream(), wanted),
        token => token.to_string() == wanted,
    })
}

/// Whether nothing in a block would fix the type of its error: it ends in `Ok(…)` and has no `Err`,
/// or it converts its errors.
fn leaves_error_open(block: &TokenStream) -> bool {
    let has = |wanted| contains(block.clone(), wanted);
    if has("Err") { converts_error(block.clone()) } else { has("Ok") }
}

/// Whether `code` has an `Err(… .into())`.
fn converts_error(code: TokenStream) -> bool {
    let mut after_err = false;
    code.into_iter().any(|token| {
        let is_argument = std::mem::replace(
            &mut after_err,
            matches!(&token, TokenTree::Ident(ident) if ident == "Err"),
        );
        let TokenTree::Group(group) = token else { return false };
        (is_argument && group.stream().to_string().replace(' ', "").ends_with(".into()"))
            || converts_error(group.stream())
    })
}

impl Emitter<'_> {
    pub(super) fn actions(&self, grammar: &Grammar) -> TokenStream {
        grammar
            .actions
            .iter()
            .enumerate()
            .map(|(index, action)| self.action(ActionId::new(index), action))
            .collect()
    }

    fn action(&self, id: ActionId, action: &Action) -> TokenStream {
        let (name, code) = (name(id), self.fragment(action.code));
        let ty = |ty: Option<_>| ty.map_or(quote!(()), |ty| self.ty(ty));
        let (names, types): (Vec<_>, Vec<_>) = action
            .parameters
            .iter()
            .map(|(name, id)| (self.context.sources.ident(name), ty(*id)))
            .unzip();
        let output = ty(action.ty);
        let head = quote! {
            #[inline]
            #[allow(unused_mut)]
            fn #name<'input>(#(mut #names: #types),*)
        };
        if !action.fallible {
            return quote!(#head -> #output #code);
        }
        let span =
            code.clone().into_iter().next().map_or_else(proc_macro2::Span::call_site, |block| {
                proc_macro2::Span::call_site().located_at(block.span())
            });
        let error = if leaves_error_open(code) { quote!(__rt::Failure) } else { quote!(_) };
        // `?` must leave a function whose error is known; `return` one whose error may be any.
        let result = if contains(code.clone(), "?") {
            code.clone()
        } else {
            quote!((|| -> __rt::Result<#output, #error> #code)())
        };
        let outcome = quote_spanned!(span=> __rt::outcome::<#output, #error>(#result));
        quote!(#head -> __rt::Result<#output, __rt::Failure> { #outcome })
    }
}
