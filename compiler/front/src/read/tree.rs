//! Rust's token trees with our locations, from the macro's input or from a file.

use ambigram_model::context::Context;
use ambigram_model::grammar::Text;
use ambigram_model::source::{Loc, Name};
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// How deeply brackets may nest in a grammar. Every recursive pass is bounded by this.
pub(super) const DEEPEST: usize = 64;

/// The message for brackets that pass [`DEEPEST`].
pub(super) fn too_deep() -> String {
    format!("brackets are nested more than {DEEPEST} deep")
}

/// A token of Rust, or a group in brackets.
pub(super) struct Tree {
    pub token: TokenTree,
    /// For a group, from its opening bracket to its closing one.
    pub loc: Loc,
    /// For a group, what stands between its brackets.
    pub children: Vec<Tree>,
}

impl Tree {
    pub fn is_punct(&self, wanted: char) -> bool {
        matches!(&self.token, TokenTree::Punct(punct) if punct.as_char() == wanted)
    }

    /// Whether it is punctuation that touches the next.
    pub fn is_joint(&self) -> bool {
        matches!(&self.token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint)
    }

    pub fn is_ident(&self) -> bool {
        matches!(self.token, TokenTree::Ident(_))
    }

    pub fn is_word(&self, wanted: &str) -> bool {
        matches!(&self.token, TokenTree::Ident(ident) if ident == wanted)
    }

    pub fn is_group(&self, delimiter: Delimiter) -> bool {
        matches!(&self.token, TokenTree::Group(group) if group.delimiter() == delimiter)
    }

    /// An identifier as a name.
    pub fn name(&self) -> Name {
        let text = self.token.to_string();
        Name { text: text.strip_prefix("r#").unwrap_or(&text).into(), loc: self.loc }
    }

    /// Its value, if it is a sound string literal.
    pub fn string(&self) -> Option<Text> {
        match syn::parse2::<syn::LitStr>(self.token.clone().into()) {
            Ok(literal) => Some(Text { value: literal.value(), loc: self.loc }),
            Err(_) => None,
        }
    }
}

/// The index of the first of `trees` that is this punctuation.
pub(super) fn find_punct(trees: &[Tree], wanted: char) -> Option<usize> {
    trees.iter().position(|tree| tree.is_punct(wanted))
}

/// Takes off the front of `trees` all up to and with the first `separator`, or else all of them.
pub(super) fn take_through<'t>(trees: &mut &'t [Tree], separator: char) -> &'t [Tree] {
    let length = match find_punct(trees, separator) {
        Some(index) => index + 1,
        None => trees.len(),
    };
    let (taken, rest) = trees.split_at(length);
    *trees = rest;
    taken
}

/// `trees` without the `separator` that they may end in.
pub(super) fn without_last(trees: &[Tree], separator: char) -> &[Tree] {
    match trees {
        [front @ .., last] if last.is_punct(separator) => front,
        _ => trees,
    }
}

/// The trees of the macro's input. The invisible groups of `macro_rules!` are opened.
pub(super) fn from_stream(stream: TokenStream, context: &mut Context) -> Vec<Tree> {
    let mut trees = Vec::new();
    add_stream(stream, 0, &mut trees, context);
    trees
}

fn add_stream(stream: TokenStream, depth: usize, trees: &mut Vec<Tree>, context: &mut Context) {
    for token in stream {
        let mut children = Vec::new();
        let TokenTree::Group(group) = &token else {
            trees.push(Tree { loc: context.sources.add_span(token.span()), token, children });
            continue;
        };
        let is_invisible = group.delimiter() == Delimiter::None;
        let open = context.sources.add_span(group.span_open());
        if depth == DEEPEST {
            context.diagnostics.error(open, too_deep());
        } else {
            let inside = if is_invisible { &mut *trees } else { &mut children };
            add_stream(group.stream(), depth + 1, inside, context);
        }
        let close = context.sources.add_close(group);
        if !is_invisible {
            trees.push(Tree { token, loc: open.to(close), children });
        }
    }
}
