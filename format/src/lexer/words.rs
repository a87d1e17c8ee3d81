//! The tokens that are classes of the words of a `lexicon` (see [`crate::words`]).

use super::{Lexer, WORD_CLASS};
use crate::words::Words;
use core::ops::Range;

impl<'t> Lexer<'t> {
    /// The lexer with the grammar's words.
    #[must_use]
    #[inline]
    pub const fn with_words(self, words: &'t dyn Words) -> Self {
        Self { words: Some(words), ..self }
    }

    /// The words, if the grammar has a `lexicon`.
    #[inline(always)]
    pub fn words(&self) -> Option<&'t dyn Words> {
        self.words
    }

    /// Whether `token` is a class of words, or a copy of one.
    #[inline]
    pub fn is_word_class(&self, token: u32) -> bool {
        self.flags.get(token as usize).is_some_and(|flags| flags & WORD_CLASS != 0)
    }

    /// The written tokens that are classes of words.
    #[inline]
    pub fn word_classes(&self) -> Range<u32> {
        let mut written = 1..self.contextual.written_count().max(1);
        let end = written.end;
        1..written.find(|&token| !self.is_word_class(token)).unwrap_or(end)
    }

    /// The words and the written token, if `token` is a class of words or a copy of one.
    #[inline]
    pub fn word_class(&self, token: u32) -> Option<(&'t dyn Words, u32)> {
        Some((self.words.filter(|_| self.is_word_class(token))?, self.contextual.base(token)))
    }
}
