//! A repair, and the edits that it is made of.

use alloc::string::String;
use alloc::vec::Vec;
use ambigram_runtime::error::Quoted;
use core::fmt;
use core::ops::Range;

/// A corrected input: a sentence near it, the edits that lead there, and the sentence's meaning. It
/// borrows nothing from the input.
///
/// ```
/// ambigram::grammar! {
///     mod orders;
///     token number: u32 = "[0-9]+";
///     pub order = "buy" ^number "apples";
/// }
///
/// let repair = orders::order::repair("buy 3 aples")?;
/// assert_eq!(repair.text(), "buy 3 apples");
/// assert_eq!(repair.edits().len(), 1);
/// assert_eq!(repair.into_meaning(), 3);
/// # Ok::<(), ambigram::ParseError>(())
/// ```
#[doc(alias = "correction", alias = "suggestion", alias = "did you mean")]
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

    /// The value that parsing the sentence gives. If the sentence is ambiguous, this is its first
    /// meaning, or the best if rules have weights.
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

/// One word that a [`Repair`] inserts, deletes or replaces. `Display` describes it for a user.
///
/// ```
/// ambigram::grammar! {
///     mod orders;
///     token number: u32 = "[0-9]+";
///     pub order = "buy" ^number "apples";
/// }
///
/// let repair = orders::order::repair("buy 3 aples")?;
/// let edit = &repair.edits()[0];
/// assert_eq!(edit.span(), 6..11);
/// assert!(edit.is_respelling());
/// assert_eq!(edit.to_string(), "replace `aples` with `apples`");
/// # Ok::<(), ambigram::ParseError>(())
/// ```
#[doc(alias = "fix", alias = "quick fix", alias = "typo")]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    pub(super) span: Range<usize>,
    pub(super) found: Option<String>,
    pub(super) word: Option<String>,
    pub(super) placeholder: Option<String>,
    pub(super) is_respelling: bool,
}

/// Whether an [`Edit`] inserts, deletes or replaces its word.
///
/// ```
/// ambigram::grammar! {
///     mod orders;
///     token number: u32 = "[0-9]+";
///     pub order = "buy" ^number "apples";
/// }
///
/// let repair = orders::order::repair("buy 3 red apples")?;
/// assert_eq!(repair.edits()[0].kind(), ambigram::EditKind::Delete);
/// # Ok::<(), ambigram::ParseError>(())
/// ```
#[doc(alias = "insertion", alias = "deletion", alias = "substitution")]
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
    /// Whether it inserts, deletes or replaces.
    #[must_use]
    #[inline]
    pub fn kind(&self) -> EditKind {
        match (&self.found, &self.word) {
            (None, _) => EditKind::Insert,
            (_, None) => EditKind::Delete,
            _ => EditKind::Replace,
        }
    }

    /// The bytes of the input that it takes out. For an insertion the range is empty. It lies at
    /// the end of the word before, or at the start of the first word if there is none before.
    #[must_use]
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The word that it takes out, unless it is an insertion.
    #[must_use]
    #[inline]
    pub fn found(&self) -> Option<&str> {
        self.found.as_deref()
    }

    /// The word that it puts in, unless it is a deletion.
    #[must_use]
    #[inline]
    pub fn word(&self) -> Option<&str> {
        self.word.as_deref()
    }

    /// Whether it looks like the correction of a typing mistake: it changes at most half of a word,
    /// or mends the word so that it matches the pattern of a token.
    #[must_use]
    #[inline]
    pub fn is_respelling(&self) -> bool {
        self.is_respelling
    }

    /// The name of a token with a pattern, if [`word`](Self::word) is only an example of it, such
    /// as `0` for a number that is missing. The meaning then has a value that the user never gave.
    #[must_use]
    #[inline]
    pub fn placeholder(&self) -> Option<&str> {
        self.placeholder.as_deref()
    }
}

impl fmt::Display for Edit {
    #[inline]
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
