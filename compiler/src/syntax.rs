//! Writing and recognising the smallest pieces of Rust syntax.

use proc_macro2::{Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{TokenStreamExt, format_ident, quote};

/// An integer without a suffix, which takes whatever type its place needs.
pub fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

/// The name that is a `stem` and an `index`, such as `stack3`.
pub fn numbered(stem: &str, index: usize) -> Ident {
    numbered_at(stem, index, Span::call_site())
}

/// The same with a span.
pub fn numbered_at(stem: &str, index: usize, span: Span) -> Ident {
    Ident::new(&format!("{stem}{index}"), span)
}

/// The variable for the meaning of the daughter at `position` in its rule.
pub fn daughter(position: usize, span: Span) -> Ident {
    numbered_at("daughter", position, span)
}

/// A `static` that holds a table, read by the runtime type at `path`.
pub fn table(name: &str, path: &TokenStream, bytes: &[u8]) -> TokenStream {
    let name = format_ident!("{name}");
    let bytes = Literal::byte_string(bytes);
    quote! { static #name: #path<'static> = #path::read(#bytes); }
}

/// A span for our own code that makes errors point at `span`. Since it still counts as the macro's,
/// it raises no lints in the user's crate.
pub fn pointing_at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// `tokens`, each with the span that `change` makes of its own. Those within groups keep theirs.
pub fn respanned(tokens: TokenStream, change: &dyn Fn(Span) -> Span) -> TokenStream {
    let mut changed = TokenStream::new();
    for mut token in tokens {
        token.set_span(change(token.span()));
        changed.append(token);
    }
    changed
}

/// A group with the brackets and span of `group`, and other `contents`.
pub fn regrouped(group: &Group, contents: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), contents);
    new.set_span(group.span());
    new.into()
}

/// Whether `token` is this punctuation mark.
pub fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

/// Whether `token` is this identifier or keyword.
pub fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}
