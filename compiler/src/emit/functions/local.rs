//! The form of a grammar with `#[local]`, which may name the items of the function that it is in.
//!
//! No module can name those, but a block can, and an `impl` may stand in any block. So the
//! machinery goes in an unnamed constant, and each public category is a type with functions:
//!
//! ```text
//! mod calc {
//!     pub use self::__grammar::__category0 as expr;
//!     pub(super) mod __grammar { pub enum __category0 {} }
//! }
//! const _: () = {
//!     const _: () = { impl calc::__grammar::__category0 { pub fn parse(…) … } };
//!     static __LEXER: … = …;
//! };
//! ```

use super::exports::module_name;
use crate::syntax::{is_word, regrouped};
use ambigram_model::grammar::Grammar;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote};

/// A type for each public category.
pub fn category_types(checked: &Grammar) -> TokenStream {
    let mut types = TokenStream::new();
    for entry in &checked.entries {
        let name = module_name(entry);
        types.extend(quote! {
            #[derive(::core::fmt::Debug)]
            pub enum #name {}
        });
    }
    types
}

/// Gives `functions` to a category of `module`. They also stand beside it, with the `private`
/// items, since they call each other by their plain names.
pub(super) fn category_block(
    module: &Ident,
    category: &Ident,
    private: TokenStream,
    functions: TokenStream,
) -> TokenStream {
    let private = without_super(private);
    let functions = without_super(functions);
    quote! {
        const _: () = {
            #private
            #functions
            impl #module::__grammar::#category {
                #functions
            }
        };
    }
}

/// The attributes in the `prefix` of the `mod` line that set lints, which must reach the actions
/// too.
pub fn lint_attributes(prefix: &TokenStream) -> TokenStream {
    let mut attributes = TokenStream::new();
    for token in prefix.clone() {
        let TokenTree::Group(brackets) = token else { continue };
        let inside = brackets.stream().to_string();
        if ["allow", "warn", "deny", "forbid"].iter().any(|level| inside.starts_with(level)) {
            attributes.extend(quote!(# #brackets));
        }
    }
    attributes
}

/// Our own code, written for a module within the machinery, for use in a block within it.
fn without_super(tokens: TokenStream) -> TokenStream {
    let mut kept = TokenStream::new();
    let mut tokens = tokens.into_iter();
    while let Some(token) = tokens.next() {
        match &token {
            // The two colons after it go too.
            _ if is_word(&token, "super") => {
                tokens.next();
                tokens.next();
            }
            TokenTree::Group(group) => kept.append(regrouped(group, without_super(group.stream()))),
            _ => kept.append(token),
        }
    }
    kept
}
