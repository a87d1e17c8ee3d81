//! From an input to its forest: the methods of [`Parser`].
//!
//! A text is cut into words, the engine is run on them, and a refusal becomes a [`ParseError`]. A
//! lattice or an unspaced text has many rows of words, and is parsed as a net (see `nets`).

pub(crate) mod contextual;
mod cuts;
mod frontier;
pub mod matches;
mod nets;
mod points;
mod stream;

pub(crate) use cuts::Cuts;
pub(crate) use frontier::Expectation;

use crate::engine::{Parser, Refusal, Sentence};
use crate::forest::Forest;
use crate::packed::{Builder, Word};
use crate::viable::Viable;
use alloc::borrow::Cow;
use alloc::vec::Vec;
use ambigram_format::index::TokenId;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::lexer::{
    ByTable, Cursor, END, Lexeme, Scan, UNKNOWN, syntax_error, unknown_word,
};
use ambigram_runtime::options::Options;

impl<'t> Parser<'t> {
    /// Every reading of `input` as the start symbol with the index `entry`.
    pub fn forest<'input>(
        self,
        entry: usize,
        input: &'input str,
        options: &Options,
    ) -> Result<Forest<'t, 'input>, ParseError> {
        self.scanned_forest::<ByTable>(entry, input, options)
    }

    /// [`forest`](Self::forest) with an emitted scanner.
    pub fn scanned_forest<'input, S: Scan>(
        self,
        entry: usize,
        input: &'input str,
        options: &Options,
    ) -> Result<Forest<'t, 'input>, ParseError> {
        if S::MAY_BE_UNSPACED && self.lexer.is_unspaced() {
            return self.unspaced_forest(entry, input, options);
        } else if (S::MAY_BE_UNSPACED || S::IS_CONTEXTUAL) && self.lexer.is_contextual() {
            return self.contextual_forest(entry, input, options);
        }
        check_length(input)?;
        let mut cursor = Cursor::new(self.lexer, input);
        let mut words = Vec::new();
        loop {
            let Lexeme { token, start, end } = cursor.take::<S>();
            if words.is_empty() {
                words.reserve(input.len() / 8 + 8);
            }
            // No parse gets past a word that the grammar lacks, so the words end there.
            let token = if token == self.lexer.any_word() { UNKNOWN } else { token };
            words.push(Word::new(Lexeme { token, start, end }));
            if token == END || token == UNKNOWN {
                return self.run(words, entry, input, options);
            }
        }
    }

    /// The recogniser that makes the expected tokens of an error exact, if the grammar needs one and
    /// the caller will look at them.
    #[cold]
    pub(crate) fn viable_for_error(
        self,
        entry: usize,
        options: &Options,
    ) -> Option<Cow<'t, Viable>> {
        if options.has_rough_errors { None } else { self.engine.viable(entry, options) }
    }

    /// Runs the engine on `words`, of which the last is `END` or `UNKNOWN`.
    fn run<'input>(
        self,
        words: Vec<Word>,
        entry: usize,
        input: &'input str,
        options: &Options,
    ) -> Result<Forest<'t, 'input>, ParseError> {
        let last = words[words.len() - 1];
        // In a sentence, a word that the grammar lacks is the likeliest reason for any other failure.
        if last.token == TokenId::UNKNOWN && self.lexer.splits_on_space() {
            return Err(unknown_word(self.lexer, input, last.lexeme()));
        }
        let limit = options.work(words.len());
        let mut builder = Builder::new(self.rules, limit, words.len());
        let sentence = Sentence { input, words: &words, entry, options };
        let refusal = match self.engine.parse(&sentence, &mut builder) {
            Ok(root) => return Ok(Forest::new(builder, self, input, words, entry, root)),
            Err(refusal) => refusal,
        };
        let DeadEnd { mut index, mut allowed } = refusal.into_dead_end(&sentence, limit)?;
        if let Some(viable) = self.viable_for_error(entry, options) {
            viable.narrow(
                &words,
                &|word| self.class_of(input, word),
                &mut index,
                &mut allowed,
                limit,
            );
        }
        let found = words[index].lexeme();
        Err(syntax_error(self.lexer, input, found, &mut |token| allowed[token as usize]))
    }
}

/// Refuses an input whose offsets do not fit the 31 bits that a forest has for a word.
#[inline]
pub(crate) fn check_length(input: &str) -> Result<(), ParseError> {
    match i32::try_from(input.len()) {
        Ok(_) => Ok(()),
        Err(_) => Err(ParseError::new(ParseErrorKind::TooLong, input, 0..0)),
    }
}

/// A syntax error before it is worded.
pub(crate) struct DeadEnd {
    /// The index of the word that cannot come where it stands.
    pub index: usize,
    /// For each token, whether it could have come there.
    pub allowed: Vec<bool>,
}

impl Refusal {
    /// The dead end, if this is a syntax error. Any other refusal becomes the error to report.
    pub(crate) fn into_dead_end(
        self,
        sentence: &Sentence<'_>,
        limit: usize,
    ) -> Result<DeadEnd, ParseError> {
        let input = sentence.input;
        let span = |index: usize| sentence.words[index].lexeme().span();
        match self {
            Self::Syntax(index, allowed) => Ok(DeadEnd { index, allowed }),
            Self::Work(index) => {
                Err(ParseError::new(ParseErrorKind::TooMuchWork { limit }, input, span(index)))
            }
            Self::WorkInRules(index, circling) => {
                Err(ParseError::new(ParseErrorKind::Budget { limit, circling }, input, span(index)))
            }
            Self::Invalid(index, failure) => {
                Err(ParseError::failed(failure, input, span(index)).located(input))
            }
        }
    }
}
