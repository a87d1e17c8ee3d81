//! Where the tokens of a forest get their meanings: from their text, or from the user's own lexer.
//!
//! The spans of the user's tokens may be empty, may overlap, and may lie beyond the input.

use super::Forest;
use crate::packed::Word;
use alloc::boxed::Box;
use alloc::vec::Vec;
use ambigram_runtime::lr::Receive;
use ambigram_runtime::meaning::{Build, Fault, Spelling};
use core::ops::Range;

/// What gives the meanings of a forest's tokens to the stacks `B`, as often as trees ask for them.
pub trait TokenMeanings<'input, B> {
    /// Hands over the meaning of the word at `index`, if it has one.
    fn shift(
        &self,
        meanings: &mut B,
        index: usize,
        token: u32,
        spelling: Spelling<'input>,
    ) -> Result<(), Fault>;
}

/// Converts the text of each token.
pub struct FromText;

impl<'input, B: Build<'input>> TokenMeanings<'input, B> for FromText {
    #[inline(always)]
    fn shift(
        &self,
        meanings: &mut B,
        _index: usize,
        token: u32,
        spelling: Spelling<'input>,
    ) -> Result<(), Fault> {
        meanings.shift(token, spelling)
    }
}

/// `Clone`, with a message that says why a token type needs it.
#[diagnostic::on_unimplemented(
    message = "the token type `{Self}` of an ambiguous grammar must implement `Clone`",
    label = "each reading needs its own copy of a token",
    note = "add `#[derive(Clone)]` to `{Self}`"
)]
pub trait CloneToken {
    /// A copy of the token.
    fn clone_token(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> CloneToken for T {
    fn clone_token(&self) -> Self {
        self.clone()
    }
}

/// The user's tokens, one for each word of a forest.
pub struct OwnTokens<T> {
    tokens: Vec<T>,
    /// It stands for a bound on `T`, so that a type without `Clone` gets only one compile error.
    clone: fn(&T) -> T,
}

impl<T> OwnTokens<T> {
    /// Starts with no tokens.
    #[expect(clippy::new_without_default, reason = "only emitted code calls it")]
    pub fn new() -> Self
    where
        T: CloneToken,
    {
        Self { tokens: Vec::new(), clone: T::clone_token }
    }

    pub(crate) fn push(&mut self, token: T) {
        self.tokens.push(token);
    }
}

impl<'input, B: Receive<T>, T> TokenMeanings<'input, B> for OwnTokens<T> {
    #[inline]
    fn shift(
        &self,
        meanings: &mut B,
        index: usize,
        _token: u32,
        _spelling: Spelling<'input>,
    ) -> Result<(), Fault> {
        meanings.receive((self.clone)(&self.tokens[index]));
        Ok(())
    }
}

/// The spans of phrases over the user's tokens, of which the empty ones stretch no phrase.
#[derive(Clone)]
pub(super) struct OwnSpans {
    /// For each word, the index of the first word from it on that is not empty, or of the last word.
    next_with_text: Vec<u32>,
    /// For each word, the end of the last word before it that is not empty.
    end_before: Vec<u32>,
}

impl OwnSpans {
    #[inline]
    fn new(words: &[Word]) -> Self {
        let mut next_with_text = Vec::with_capacity(words.len());
        let mut end_before = Vec::with_capacity(words.len());
        let mut end = 0;
        for (index, word) in words.iter().enumerate() {
            end_before.push(end);
            if word.start < word.end {
                next_with_text.resize(index + 1, index as u32);
                end = word.end;
            }
        }
        next_with_text.resize(words.len(), words.len() as u32 - 1);
        Self { next_with_text, end_before }
    }

    /// The bytes of a `range` of the `words`, which does not take in the final `END`.
    pub fn of(&self, words: &[Word], range: Range<u32>) -> Range<usize> {
        let end = self.end_before[range.end as usize];
        let first = self.next_with_text[range.start as usize];
        let start = if first < range.end { words[first as usize].start } else { end };
        start.min(end) as usize..end as usize
    }
}

impl Forest<'_, '_> {
    /// Notes that its words are the user's own tokens.
    #[inline]
    pub(crate) fn over_own_tokens(mut self) -> Self {
        self.nodes.own_spans = Some(Box::new(OwnSpans::new(&self.nodes.words)));
        self
    }

    /// Whether its words are the user's own tokens, whose text says nothing of their meanings.
    pub(super) fn has_own_tokens(&self) -> bool {
        self.nodes.own_spans.is_some()
    }
}
