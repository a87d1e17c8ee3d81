//! The words of an input, each with the tokens that it can be.

use super::Setup;
use super::cutting::cut;
use crate::parse::matches::candidates;
use crate::unify::list_set::ListSet;
use alloc::vec::Vec;
use ambigram_format::words::Words;
use ambigram_runtime::error::ParseError;
use ambigram_runtime::lexer::{END, Lexeme, UNKNOWN};

/// The tokens that each word can be in a contextual grammar. In any other it is empty, since a word
/// is only the token that it was read as.
#[derive(Default)]
pub(crate) struct Candidates {
    sets: ListSet<u32>,
    /// For each word, the number of its set.
    numbers: Vec<u32>,
}

impl Candidates {
    /// The tokens of the word at `position`. An unknown word has just [`UNKNOWN`].
    #[inline]
    pub fn of<'a>(&'a self, words: &'a [Lexeme], position: usize) -> &'a [u32] {
        match self.numbers.get(position) {
            Some(&number) => self.sets.get(number),
            None => core::slice::from_ref(&words[position].token),
        }
    }

    /// A number that words share if they have the same tokens.
    #[inline]
    pub fn key(&self, words: &[Lexeme], position: usize) -> u32 {
        *self.numbers.get(position).unwrap_or(&words[position].token)
    }
}

/// Which words may be tight tokens.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tightness {
    /// Those that have nothing skipped before them.
    AsWritten,
    /// All of them, since a repair may take a space away.
    Any,
}

/// Makes one unknown word of each row of `words` that is nearly a form with spaces, such as
/// `ice craem`, so that one edit mends it.
#[inline]
fn join_misspelt_forms(lexicon: &dyn Words, input: &str, mut words: &[Lexeme]) -> Vec<Lexeme> {
    const MOST_WORDS: usize = 4;
    let mut joined = Vec::new();
    while let [first, ..] = *words {
        let is_misspelt = |&count: &usize| {
            let row = &words[..count];
            let text = &input[first.start..row[count - 1].end];
            let has_as_many = |form: &str| form.split(' ').count() == count;
            row.iter().any(|word| word.token == UNKNOWN)
                && text.split_whitespace().count() == count
                && lexicon.nearby(text).iter().any(|word| has_as_many(&word.form))
        };
        // The last word is the end of the input.
        let count = (2..words.len().min(MOST_WORDS + 1)).find(is_misspelt).unwrap_or(1);
        let token = if count == 1 { first.token } else { UNKNOWN };
        joined.push(Lexeme { token, start: first.start, end: words[count - 1].end });
        words = &words[count..];
    }
    joined
}

impl Setup<'_> {
    /// The words of `input` and then [`END`], in any grammar, and their candidates.
    #[inline]
    pub(crate) fn read(
        &self,
        input: &str,
        tightness: Tightness,
    ) -> Result<(Vec<Lexeme>, Candidates), ParseError> {
        let lexer = self.parser.lexer;
        let mut all = Candidates::default();
        if !lexer.is_contextual() {
            return Ok((self.words(input)?, all));
        }
        crate::parse::check_length(input)?;
        let mut words = cut(self, input)?;
        // Text that is no token is one word as long as nothing stands between its parts.
        words.dedup_by(|next, word| {
            let is_one = word.token == UNKNOWN && next.token == UNKNOWN && word.end == next.start;
            word.end = if is_one { next.end } else { word.end };
            is_one
        });
        if tightness == Tightness::Any
            && let Some(lexicon) = lexer.words()
        {
            words = join_misspelt_forms(lexicon, input, &words);
        }
        let mut end = 0;
        for word in &mut words {
            let text = &input[word.span()];
            let mut tokens =
                candidates(lexer, text, tightness == Tightness::Any || word.start == end);
            tokens.retain(|&token| self.has_meaning(token, text));
            if word.token != END && !text.is_empty() {
                let written = lexer.contextual.written(word.token);
                let first = tokens.first().copied().unwrap_or(UNKNOWN);
                word.token = if tokens.contains(&written) { written } else { first };
            }
            if tokens.is_empty() {
                tokens.push(word.token);
            }
            all.numbers.push(all.sets.number(&tokens));
            end = word.end;
        }
        Ok((words, all))
    }
}
