//! The form of a grammar with `#[local]`, which may name the items of the function that it is in.
//!
//! No module can name those, but a block can, and an `impl` may stand in any block. So the
//! machinery goes in an unnamed constant, and each public category is a type with functions.

use super::functions::module_name;
use ambigram_model::grammar::Grammar;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::quote;

/// The contents of the module that the public categories are exported from.
pub(super) fn categories(checked: &Grammar) -> TokenStream {
    let names = checked.entries.iter().map(module_name);
    quote!(#(#[derive(::core::fmt::Debug)] pub enum #names {})*)
}

/// Gives `functions` to a category of `module`. They also stand beside it, with the `private`
/// items, since they call each other by their plain names.
pub(super) fn category(
    module: &Ident,
    category: &Ident,
    private: TokenStream,
    functions: TokenStream,
) -> TokenStream {
    let (private, functions) = (without_super(private), without_super(functions));
    quote! {
        const _: () = {
            #private
            #functions
            impl #module::__grammar::#category { #functions }
        };
    }
}

/// The attributes of the `mod` line that set lints, which must reach the actions too.
pub(super) fn lints(prefix: &TokenStream) -> TokenStream {
    let sets_lint = |token: &TokenTree| {
        let TokenTree::Group(group) = token else { return false };
        let inside = group.stream().to_string();
        ["allow", "warn", "deny", "forbid"].iter().any(|level| inside.starts_with(level))
    };
    let attributes = prefix.clone().into_iter().filter(sets_lint);
    quote!(#(# #attributes)*)
}

/// Our own code, written for a module within the machinery, for use in a block within it.
fn without_super(tokens: TokenStream) -> TokenStream {
    let (mut tokens, mut kept) = (tokens.into_iter(), Vec::new());
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Ident(ident) if ident == "super" => drop(tokens.nth(1)),
            TokenTree::Group(group) => {
                let mut inner = Group::new(group.delimiter(), without_super(group.stream()));
                inner.set_span(group.span());
                kept.push(inner.into());
            }
            token => kept.push(token),
        }
    }
    kept.into_iter().collect()
}
