//! Why a word cannot be added to a lexicon.

use alloc::string::String;
use ambigram_format::quote::Quoted;
use core::fmt;

/// A word that a [`Lexicon`](super::Lexicon) has refused. Its `Display` names the word and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordError {
    pub(super) kind: WordErrorKind,
    pub(super) index: usize,
    pub(super) form: String,
}

/// The cause of a [`WordError`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WordErrorKind {
    /// The form is empty, or has a control character.
    BadForm,
    /// The words of the category have no feature of this name.
    UnknownFeature(String),
    /// A feature does not have this value.
    UnknownValue {
        /// The feature.
        feature: String,
        /// The value.
        value: String,
    },
    /// The meaning has a variable, or is no string though the table has lemmas.
    BadMeaning,
    /// Too many added words with the same features have its form or its meaning.
    TooManyAlike {
        /// How many may.
        limit: usize,
    },
}

impl WordError {
    /// The cause.
    #[must_use]
    #[inline]
    pub fn kind(&self) -> &WordErrorKind {
        &self.kind
    }

    /// The position of the word among those that were given, from 0.
    #[must_use]
    #[inline]
    pub fn index(&self) -> usize {
        self.index
    }
}

impl fmt::Display for WordError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot add the word {}: ", Quoted(&self.form))?;
        match &self.kind {
            WordErrorKind::BadForm => f.write_str("it is empty or has a control character"),
            WordErrorKind::UnknownFeature(name) => {
                write!(f, "the table has no column {}", Quoted(name))
            }
            WordErrorKind::UnknownValue { feature, value } => {
                write!(f, "{} is not a value of {}", Quoted(value), Quoted(feature))
            }
            WordErrorKind::BadMeaning => f.write_str(
                "its meaning has a variable, or is no string though the table has lemmas",
            ),
            WordErrorKind::TooManyAlike { limit } => {
                write!(f, "{limit} words with its features have its form or its meaning already")
            }
        }
    }
}

impl core::error::Error for WordError {}
