//! Dropping an import that an earlier line has made, as happens when files are put together.

use super::syntax::Item;
use ambigram_model::sets::{CollectVec, FastSet};
use ambigram_model::source::Sources;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};

fn followed_by(prefix: &TokenStream, tokens: &[TokenTree]) -> TokenStream {
    let mut stream = prefix.clone();
    for token in tokens {
        token.to_tokens(&mut stream);
    }
    stream
}

/// Adds the paths that a tree such as `a::{b, c::{d, e}}` imports, each with `prefix` before it.
pub(crate) fn add_paths(prefix: &TokenStream, tree: &[TokenTree], paths: &mut Vec<TokenStream>) {
    match tree {
        [] => {}
        [front @ .., TokenTree::Group(list)] if list.delimiter() == Delimiter::Brace => {
            let prefix = followed_by(prefix, front);
            let mut branch = Vec::new();
            for token in list.stream() {
                if matches!(&token, TokenTree::Punct(punct) if punct.as_char() == ',') {
                    add_paths(&prefix, &branch, paths);
                    branch.clear();
                } else {
                    branch.push(token);
                }
            }
            add_paths(&prefix, &branch, paths);
        }
        // Rust allows `a::{self}`, but not `a::self`.
        [TokenTree::Ident(first), ..] if first == "self" => {
            let branch = followed_by(&TokenStream::new(), tree);
            paths.push(quote!(#prefix {#branch}));
        }
        _ => paths.push(followed_by(prefix, tree)),
    }
}

/// Replaces each `use` line that repeats an import by one line for each of its other imports.
pub(super) fn drop_repeats(items: &mut Vec<Item>, sources: &mut Sources) {
    let mut seen = FastSet::default();
    for item in std::mem::take(items) {
        let Item::Use(line) = item else {
            items.push(item);
            continue;
        };
        let tokens = sources.fragment(line).clone().into_iter().collect_vec();
        let mut paths = Vec::new();
        add_paths(&TokenStream::new(), &tokens, &mut paths);
        let mut new_paths = Vec::new();
        for path in &paths {
            if seen.insert(path.to_string().replace(' ', "")) {
                new_paths.push(path.clone());
            }
        }
        if new_paths.len() == paths.len() {
            items.push(item);
            continue;
        }
        for path in &new_paths {
            items.push(Item::Use(sources.add_fragment(path.clone())));
        }
    }
}
