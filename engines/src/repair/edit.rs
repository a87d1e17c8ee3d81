//! A repair, and the edits that it is made of.

use alloc::string::String;
use alloc::vec::Vec;
use ambigram_runtime::error::Quoted;
use core::fmt;
use core::ops::Range;

/// A sentence near the input, the edits that lead to it, and its meaning. It borrows nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair<T> {
    pub(super) text: String,
    pub(super) edits: Vec<Edit>,
    pub(super) meaning: T,
}

impl<T> Repair<T> {
    /// The sentence. Apart from the edits it is the input, with its spaces and comments.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The edits from left to right. There are none if the input is a sentence.
    #[must_use]
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// The meaning of the sentence. Of several it is the first, or the best if rules have weights.
    #[must_use]
    pub fn meaning(&self) -> &T {
        &self.meaning
    }

    /// [`meaning`](Self::meaning) by value.
    #[must_use]
    pub fn into_meaning(self) -> T {
        self.meaning
    }
}

/// One word that is inserted, deleted or replaced.
///
/// `Display` gives a phrase such as ``replace `these` with `this` ``.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    pub(super) span: Range<usize>,
    pub(super) found: Option<String>,
    pub(super) word: Option<String>,
    pub(super) placeholder: Option<String>,
    pub(super) is_respelling: bool,
}

/// The kinds of [`Edit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EditKind {
    /// A word was missing.
    Insert,
    /// A word was one too many.
    Delete,
    /// A word was the wrong one.
    Replace,
}

impl Edit {
    /// What it does.
    #[must_use]
    pub fn kind(&self) -> EditKind {
        match (&self.found, &self.word) {
            (None, _) => EditKind::Insert,
            (_, None) => EditKind::Delete,
            _ => EditKind::Replace,
        }
    }

    /// The bytes of the input that it takes out. For an insertion there are none, at the end of
    /// the word before, or else at the start of the first.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The word that it takes out, unless it is an insertion.
    #[must_use]
    pub fn found(&self) -> Option<&str> {
        self.found.as_deref()
    }

    /// The word that it puts in, unless it is a deletion.
    #[must_use]
    pub fn word(&self) -> Option<&str> {
        self.word.as_deref()
    }

    /// Whether it replaces a word by one that it may be a slip for, as at most half of it differs,
    /// or mends it into a token with a pattern.
    #[must_use]
    pub fn is_respelling(&self) -> bool {
        self.is_respelling
    }

    /// The name of a token with a pattern, if [`word`](Self::word) is only an example of it, such
    /// as `0` for a number that is missing. The meaning then has a value that the user never gave.
    #[must_use]
    pub fn placeholder(&self) -> Option<&str> {
        self.placeholder.as_deref()
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.found(), self.word()) {
            (Some(found), None) => return write!(f, "delete {}", Quoted(found)),
            (Some(found), _) => write!(f, "replace {} with ", Quoted(found))?,
            (None, _) => f.write_str("insert ")?,
        }
        let word = Quoted(self.word().unwrap_or_default());
        match self.placeholder() {
            Some(token) => write!(f, "any {token}, such as {word}"),
            None => word.fmt(f),
        }
    }
}
