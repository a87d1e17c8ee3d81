//! Where things were written, and the pieces of Rust that a grammar carries.
//!
//! Spans and token streams stay here, so the grammar itself is plain data.

use crate::index::index_types;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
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
    /// The stretch from `start` up to `end`. Both fit in 32 bits, since the size of files is limited.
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
        let mut line = 1;
        let mut column = 1;
        for character in before.chars() {
            if character == '\n' {
                line += 1;
                column = 1;
            } else {
                column += 1;
            }
        }
        (line, column)
    }
}

/// The spans of one token of the macro's input.
#[derive(Clone, Copy)]
struct TokenSpans {
    own: Span,
    /// For a closing bracket, the span of the whole pair. For any other token, its own.
    brackets: Span,
}

/// Everything that one compilation has read.
#[derive(Default)]
pub struct Sources {
    /// The tokens of the macro's input. A [`Loc`] without a file is a range of these.
    tokens: Vec<TokenSpans>,
    files: Vec<File>,
    fragments: Vec<TokenStream>,
}

impl Sources {
    /// The files, in the order of their ids.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// Keeps a file that has been read.
    pub fn add_file(&mut self, file: File) -> FileId {
        self.files.push(file);
        FileId::new(self.files.len() - 1)
    }

    /// Adds the next token of the macro's input.
    pub fn add_span(&mut self, span: Span) -> Loc {
        self.add_token(TokenSpans { own: span, brackets: span })
    }

    /// Adds the closing bracket of a group, as the next token of the macro's input.
    pub fn add_close(&mut self, group: &Group) -> Loc {
        self.add_token(TokenSpans { own: group.span_close(), brackets: group.span() })
    }

    fn add_token(&mut self, spans: TokenSpans) -> Loc {
        self.tokens.push(spans);
        Loc::new(None, self.tokens.len() - 1, self.tokens.len())
    }

    /// Keeps a piece of Rust.
    pub fn add_fragment(&mut self, tokens: TokenStream) -> Fragment {
        self.fragments.push(tokens);
        Fragment::new(self.fragments.len() - 1)
    }

    /// The tokens of a piece of Rust.
    pub fn fragment(&self, fragment: Fragment) -> &TokenStream {
        &self.fragments[fragment.index()]
    }

    /// Whether a piece of Rust mentions the variable `name`, in a format string too.
    pub fn mentions(&self, code: Fragment, name: &str) -> bool {
        mentions(self.fragment(code).clone(), name)
    }

    /// rustc has no spans for the inside of a file, so the `include` stands for all of it.
    fn spans_at(&self, file: Option<FileId>, index: u32) -> TokenSpans {
        let span = match (file, self.tokens.get(index as usize)) {
            (Some(file), _) => self.files[file.index()].span,
            (None, Some(&spans)) => return spans,
            (None, None) => Span::call_site(),
        };
        TokenSpans { own: span, brackets: span }
    }

    fn last_spans(&self, loc: Loc) -> TokenSpans {
        let last = loc.end.saturating_sub(1).max(loc.start);
        self.spans_at(loc.file, last)
    }

    /// The span of the first token at `loc`.
    pub fn span(&self, loc: Loc) -> Span {
        self.spans_at(loc.file, loc.start).own
    }

    /// The spans of the first and last token at `loc`.
    pub fn ends(&self, loc: Loc) -> (Span, Span) {
        (self.span(loc), self.last_spans(loc).own)
    }

    /// The span of the brackets that end at `loc`, or else of its last token.
    pub fn last_brackets(&self, loc: Loc) -> Span {
        self.last_spans(loc).brackets
    }

    /// `name` as a Rust identifier, with its own span. What Rust would refuse becomes `_`.
    pub fn ident(&self, name: &Name) -> Ident {
        let mut text = String::new();
        for character in name.text.chars() {
            text.push(if unicode_ident::is_xid_continue(character) { character } else { '_' });
        }
        if !text.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first)) {
            text.insert(0, '_');
        }
        // These cannot be raw identifiers either.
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

fn mentions(code: TokenStream, name: &str) -> bool {
    code.into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions(group.stream(), name),
        TokenTree::Ident(ident) => ident.to_string().trim_start_matches("r#") == name,
        TokenTree::Literal(literal) => {
            // A format string names a variable as in `{name}`, or as a width in `{:name$}`.
            let text = literal.to_string();
            text.contains(format!("{{{name}").as_str())
                || text.contains(format!("{name}$").as_str())
        }
        TokenTree::Punct(_) => false,
    })
}
