//! The invisible brackets that `macro_rules!` puts round a `$fragment`.
//!
//! rustc heeds them only in a group that comes back from us unopened. Elsewhere `$sum * 2` would
//! be read as `1 + 1 * 2`. So before an action is taken apart, they are written out: `(1 + 1) * 2`.

use crate::syntax::{is_punct, regrouped};
use ambigram_model::sets::CollectVec;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote};

/// The first words of fragments that are neither expressions, patterns nor types.
const NEVER_IN_BRACKETS: &[&str] = &[
    "#", "'", "let", "pub", "use", "fn", "const", "static", "struct", "enum", "type", "impl",
    "trait", "mod",
];

/// `code`, with brackets round each fragment that its neighbours could otherwise tear apart.
pub(super) fn written_out(code: TokenStream) -> TokenStream {
    let tokens = code.into_iter().collect_vec();
    let mut written = TokenStream::new();
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                let fragment = written_out(group.stream());
                written.extend(bracketed(fragment, &tokens[..index], &tokens[index + 1..]));
            }
            TokenTree::Group(group) if has_fragment(group) => {
                written.append(regrouped(group, written_out(group.stream())));
            }
            _ => written.append(token.clone()),
        }
    }
    written
}

/// A `fragment` with the brackets that it needs between the tokens `before` and `after` it.
fn bracketed(fragment: TokenStream, before: &[TokenTree], after: &[TokenTree]) -> TokenStream {
    // As the start of a path, any type but a plain name needs angle brackets: `<Vec<u8>>::new()`.
    let starts_path = starts_with_two(after, ':');
    match syn::parse2(fragment.clone()) {
        Ok(syn::Type::Path(ty)) if !starts_path || !has_arguments(&ty.path) => return fragment,
        Ok(_) if starts_path => return quote!(<#fragment>),
        _ => {}
    }
    // A pattern for a range allows no brackets round its bounds, even if one is negative.
    let last_two = &before[before.len().saturating_sub(2)..];
    let is_bound = starts_with_two(last_two, '.') || starts_with_two(after, '.');
    if is_bound && syn::parse2::<syn::Lit>(fragment.clone()).is_ok() {
        return fragment;
    }
    let stands_alone = is_boundary(before.last()) && is_boundary(after.first());
    if !stands_alone && takes_brackets(&fragment) { quote!((#fragment)) } else { fragment }
}

fn has_fragment(group: &Group) -> bool {
    for token in group.stream() {
        if let TokenTree::Group(inner) = token
            && (inner.delimiter() == Delimiter::None || has_fragment(&inner))
        {
            return true;
        }
    }
    false
}

fn has_arguments(path: &syn::Path) -> bool {
    for segment in &path.segments {
        if !segment.arguments.is_none() {
            return true;
        }
    }
    false
}

/// Whether no expression can go on over `neighbour`, which is `None` at the edge of a group.
fn is_boundary(neighbour: Option<&TokenTree>) -> bool {
    neighbour.is_none_or(|token| is_punct(token, ',') || is_punct(token, ';'))
}

fn starts_with_two(tokens: &[TokenTree], mark: char) -> bool {
    matches!(tokens, [first, second, ..] if is_punct(first, mark) && is_punct(second, mark))
}

/// Whether a fragment has several tokens, and is of a kind that may stand in round brackets.
fn takes_brackets(fragment: &TokenStream) -> bool {
    let mut tokens = fragment.clone().into_iter();
    let Some(first) = tokens.next() else { return false };
    !NEVER_IN_BRACKETS.contains(&first.to_string().as_str()) && tokens.next().is_some()
}
