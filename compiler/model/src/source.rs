//! Where things were written, and the pieces of Rust that a grammar carries.
//!
//! Spans and token streams stay here, so the grammar itself is plain data.

use crate::index::index_types;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use std::collections::BTreeMap;
use std::path::PathBuf;

index_types! {
    /// A file that was read.
    FileId,
    /// A piece of Rust, such as a type or an action.
    Fragment,
}

/// The words that some edition of Rust reserves, and that `r#` makes names of.
const KEYWORDS: [&str; 48] = [
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

/// A stretch of source: bytes of a file, or tokens of the macro's input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Loc {
    /// The file, or `None` for the macro's input.
    pub file: Option<FileId>,
    /// The first byte or token.
    pub start: u32,
    /// The one after the last.
    pub end: u32,
}

impl Loc {
    pub fn new(file: Option<FileId>, start: usize, end: usize) -> Self {
        Self { file, start: start as u32, end: end as u32 }
    }

    /// From the start of this to the end of `other`.
    pub fn to(self, other: Self) -> Self {
        Self { end: other.end.max(self.end), ..self }
    }
}

/// An identifier, without any `r#`.
#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    /// Its spelling.
    pub text: String,
    /// Where it stands.
    pub loc: Loc,
}

/// A file and its decoded text.
pub struct File {
    /// Where it was read from.
    pub path: PathBuf,
    /// The name by which messages know it.
    pub name: String,
    /// Its text.
    pub text: String,
    /// The `include` in the macro's input that led to it.
    pub span: Span,
}

impl File {
    /// The line and column of a byte offset, from 1.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        let before = self.text.get(..offset as usize).unwrap_or(&self.text);
        let line = before.rsplit('\n').next().unwrap_or_default();
        (before.matches('\n').count() + 1, line.chars().count() + 1)
    }
}

/// Everything that one compilation has read.
#[derive(Default)]
pub struct Sources {
    spans: Vec<Span>,
    /// The span of each pair of brackets, by the end of its `Loc`.
    brackets: BTreeMap<u32, Span>,
    files: Vec<File>,
    fragments: Vec<TokenStream>,
    pub constructors: Vec<crate::grammar::Constructor>,
}

impl Sources {
    /// The files, in the order of their ids.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    pub fn add_file(&mut self, file: File) -> FileId {
        self.files.push(file);
        FileId::new(self.files.len() - 1)
    }

    pub fn add_span(&mut self, span: Span) -> Loc {
        self.spans.push(span);
        Loc::new(None, self.spans.len() - 1, self.spans.len())
    }

    /// Adds the closing bracket of a group.
    pub fn add_close(&mut self, group: &proc_macro2::Group) -> Loc {
        let loc = self.add_span(group.span_close());
        self.brackets.insert(loc.end, group.span());
        loc
    }

    /// The span of the brackets that end at `loc`, or else of its last token.
    pub fn last_brackets(&self, loc: Loc) -> Span {
        let brackets = self.brackets.get(&loc.end).filter(|_| loc.file.is_none());
        brackets.copied().unwrap_or_else(|| self.ends(loc).1)
    }

    pub fn add_fragment(&mut self, tokens: TokenStream) -> Fragment {
        self.fragments.push(tokens);
        Fragment::new(self.fragments.len() - 1)
    }

    pub fn fragment(&self, fragment: Fragment) -> &TokenStream {
        &self.fragments[fragment.index()]
    }

    /// The spans of the first and last token at `loc`.
    pub fn ends(&self, loc: Loc) -> (Span, Span) {
        let at = |index: u32| match loc.file {
            Some(file) => self.files[file.index()].span,
            None => self.spans.get(index as usize).copied().unwrap_or_else(Span::call_site),
        };
        (at(loc.start), at(loc.end.saturating_sub(1).max(loc.start)))
    }

    pub fn span(&self, loc: Loc) -> Span {
        self.ends(loc).0
    }

    /// `name` as a Rust identifier, with its own span. What Rust would refuse becomes `_`.
    pub fn ident(&self, name: &Name) -> Ident {
        let mut text: String = name
            .text
            .chars()
            .map(|c| if unicode_ident::is_xid_continue(c) { c } else { '_' })
            .collect();
        if !text.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c)) {
            text.insert(0, '_');
        }
        if matches!(text.as_str(), "_" | "self" | "Self" | "super" | "crate") {
            text.push('_');
        }
        let span = self.span(name.loc);
        if KEYWORDS.contains(&text.as_str()) {
            Ident::new_raw(&text, span)
        } else {
            Ident::new(&text, span)
        }
    }
}

/// Whether `code` mentions the variable `name`, in a format string too.
fn mentions(code: TokenStream, name: &str) -> bool {
    code.into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions(group.stream(), name),
        TokenTree::Ident(ident) => ident.to_string().trim_start_matches("r#") == name,
        TokenTree::Literal(literal) => [format!("{{{name}"), format!("{name}$")]
            .iter()
            .any(|form| literal.to_string().contains(form)),
        TokenTree::Punct(_) => false,
    })
}

impl Sources {
    /// Whether a piece of Rust mentions the variable `name`.
    pub fn mentions(&self, code: Fragment, name: &str) -> bool {
        mentions(self.fragment(code).clone(), name)
    }
}
