//! Rust's token trees with our locations, from the macro's input or from a file.

use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::source::{Loc, Sources};
use proc_macro2::{TokenStream, TokenTree};

/// How deeply brackets may nest in a grammar. Every recursive pass is bounded by this.
pub(super) const DEEPEST: usize = 64;

pub(super) struct Tree {
    pub token: TokenTree,
    /// For a group, from its opening bracket to its closing one.
    pub loc: Loc,
    pub children: Vec<Tree>,
}

impl Tree {
    pub fn is_punct(&self, wanted: char) -> bool {
        matches!(&self.token, TokenTree::Punct(punct) if punct.as_char() == wanted)
    }

    pub fn is_word(&self, wanted: &str) -> bool {
        matches!(&self.token, TokenTree::Ident(ident) if ident == wanted)
    }

    pub fn is_group(&self, delimiter: proc_macro2::Delimiter) -> bool {
        matches!(&self.token, TokenTree::Group(group) if group.delimiter() == delimiter)
    }
}

pub(super) fn too_deep(loc: Loc, diagnostics: &mut Diagnostics) {
    diagnostics.error(loc, format!("brackets are nested more than {DEEPEST} deep"));
}

/// The trees of the macro's input. The invisible groups of `macro_rules!` are opened.
pub(super) fn from_stream(
    stream: TokenStream,
    depth: usize,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Vec<Tree> {
    let mut trees = Vec::new();
    for token in stream {
        let TokenTree::Group(group) = &token else {
            trees.push(Tree { loc: sources.add_span(token.span()), token, children: Vec::new() });
            continue;
        };
        let open = sources.add_span(group.span_open());
        let mut children = Vec::new();
        if depth < DEEPEST {
            children = from_stream(group.stream(), depth + 1, sources, diagnostics);
        } else {
            too_deep(open, diagnostics);
        }
        let loc = open.to(sources.add_close(group));
        match group.delimiter() {
            proc_macro2::Delimiter::None => trees.append(&mut children),
            _ => trees.push(Tree { token, loc, children }),
        }
    }
    trees
}
