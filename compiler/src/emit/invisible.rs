//! The invisible brackets that `macro_rules!` puts round a `$fragment`.
//!
//! rustc heeds them only in a group that comes back from us unopened. Elsewhere `$sum * 2` would
//! be read as `1 + 1 * 2`, so an action that is taken apart first has them written out.

use ambigram_model::sets::CollectVec;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

/// The first words of fragments that are neither expressions, patterns nor types.
const NEVER_IN_BRACKETS: &[&str] = &[
    "#", "'", "let", "pub", "use", "fn", "const", "static", "struct", "enum", "type", "impl",
    "trait", "mod",
];

/// `code`, with brackets round each fragment that its neighbours could otherwise tear apart.
pub(super) fn written_out(code: TokenStream) -> TokenStream {
    let tokens = code.into_iter().collect_vec();
    let rewrite = |(index, token): (usize, &TokenTree)| {
        let TokenTree::Group(group) = token else { return token.clone().into() };
        if group.delimiter() != Delimiter::None && !has_fragment(group) {
            return token.clone().into();
        }
        let inside = written_out(group.stream());
        if group.delimiter() != Delimiter::None {
            let mut rewritten = Group::new(group.delimiter(), inside);
            rewritten.set_span(group.span());
            return TokenTree::from(rewritten).into();
        }
        let (before, after) = (&tokens[..index], &tokens[index + 1..]);
        let starts_path = is_twice(after.iter(), ':');
        let is_bound = is_twice(before.iter().rev(), '.') || is_twice(after.iter(), '.');
        let stands_alone = ends_fragment(before.last()) && ends_fragment(after.first());
        match syn::parse2(inside.clone()) {
            Ok(syn::Type::Path(ty)) if starts_path && has_arguments(&ty.path) => quote!(<#inside>),
            Ok(syn::Type::Path(_)) => inside,
            Ok(_) if starts_path => quote!(<#inside>),
            _ if is_bound && syn::parse2::<syn::Lit>(inside.clone()).is_ok() => inside,
            _ if !stands_alone && takes_brackets(&inside) => quote!((#inside)),
            _ => inside,
        }
    };
    tokens.iter().enumerate().flat_map::<TokenStream, _>(rewrite).collect()
}

fn has_fragment(group: &Group) -> bool {
    group.stream().into_iter().any(|token| match token {
        TokenTree::Group(inner) => inner.delimiter() == Delimiter::None || has_fragment(&inner),
        _ => false,
    })
}

fn has_arguments(path: &syn::Path) -> bool {
    path.segments.iter().any(|segment| !segment.arguments.is_none())
}

fn ends_fragment(neighbour: Option<&TokenTree>) -> bool {
    neighbour.is_none_or(|token| matches!(token, TokenTree::Punct(p) if ",;".contains(p.as_char())))
}

fn is_twice<'t>(tokens: impl Iterator<Item = &'t TokenTree>, mark: char) -> bool {
    let is_mark = |token: &&TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == mark);
    tokens.take(2).filter(is_mark).count() == 2
}

fn takes_brackets(fragment: &TokenStream) -> bool {
    let mut tokens = fragment.clone().into_iter();
    tokens.next().is_some_and(|first| !NEVER_IN_BRACKETS.contains(&first.to_string().as_str()))
        && tokens.next().is_some()
}
