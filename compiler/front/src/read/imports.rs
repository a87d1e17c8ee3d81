//! Dropping an import that an earlier line has made, as happens when files are put together.

use super::syntax::Item;
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::FastMap;
use ambigram_model::source::Sources;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

/// Adds the paths that a tree such as `a::{b, c::{d, e}}` imports, each with `prefix` before it.
pub(crate) fn add_paths(prefix: &TokenStream, tree: &[TokenTree], paths: &mut Vec<TokenStream>) {
    match tree {
        [] => {}
        [front @ .., TokenTree::Group(list)] if list.delimiter() == Delimiter::Brace => {
            let (prefix, list): (_, Vec<_>) =
                (quote!(#prefix #(#front)*), list.stream().into_iter().collect_vec());
            list.split(|token| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ','))
                .for_each(|branch| add_paths(&prefix, branch, paths));
        }
        [TokenTree::Ident(first), ..] if first == "self" => paths.push(quote!(#prefix {#(#tree)*})),
        _ => paths.push(quote!(#prefix #(#tree)*)),
    }
}

pub(super) fn drop_repeats(items: &mut Vec<Item>, sources: &mut Sources) {
    let mut seen = FastMap::default();
    for item in std::mem::take(items) {
        let Item::Use(line) = item else {
            items.push(item);
            continue;
        };
        let (tokens, mut paths): (Vec<_>, _) =
            (sources.fragment(line).clone().into_iter().collect_vec(), Vec::new());
        add_paths(&TokenStream::new(), &tokens, &mut paths);
        let count = paths.len();
        paths.retain(|path| seen.insert(path.to_string().replace(' ', ""), ()).is_none());
        if paths.len() == count {
            items.push(item);
        } else {
            items.extend(paths.into_iter().map(|path| Item::Use(sources.add_fragment(path))));
        }
    }
}
