//! From an input to its forest: the methods of [`Parser`].
//!
//! A text is cut into words, the engine is run on them, and a refusal becomes a [`ParseError`]. A
//! lattice or an unspaced text has many rows of words, and is parsed as a net (see `nets`).

mod cuts;
mod nets;
mod outlook;
mod points;

pub(crate) use outlook::Next;

use crate::engine::{Parser, Refusal, Sentence};
use crate::forest::Forest;
use crate::packed::{Builder, Word};
use crate::viable::Viable;
use alloc::borrow::Cow;
use alloc::vec::Vec;
use ambigram_format::index::TokenId;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::lexer::{ByTable, Cursor, END, Lexeme, Scan, UNKNOWN};
use ambigram_runtime::options::Options;

impl<'t> Parser<'t> {
    /// Every reading of `input` as the public category with the index `entry`.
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
        } else if i32::try_from(input.len()).is_err() {
            return Err(ParseError::new(ParseErrorKind::TooLong, input, 0..0));
        }
        let (mut cursor, mut words) = (Cursor::new(self.lexer, input), Vec::new());
        loop {
            let Lexeme { token, start, end } = cursor.take::<S>();
            if words.is_empty() {
                words.reserve(input.len() / 8 + 8);
            }
            let token = if token == self.lexer.any_word() { UNKNOWN } else { token };
            words.push(Word::new(Lexeme { token, start, end }));
            if token == END || token == UNKNOWN {
                return self.run(words, entry, input, options);
            }
        }
    }

    /// What narrows the tokens that an error expects, unless the caller will not look at them.
    #[cold]
    pub(crate) fn viable_for_error(
        self,
        entry: usize,
        options: &Options,
    ) -> Option<Cow<'t, Viable>> {
        if options.has_rough_errors { None } else { self.engine.viable(entry, options) }
    }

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
            return Err(ambigram_runtime::lexer::unknown_word(self.lexer, input, last.lexeme()));
        }
        let limit = options.work(words.len());
        let mut builder = Builder::new(self.rules, limit, words.len());
        match self.engine.parse(&Sentence { input, words: &words, entry, options }, &mut builder) {
            Ok(root) => Ok(Forest::new(builder, self, input, words, entry, root)),
            Err(Refusal::Circling(index, circling)) => Err(ParseError::new(
                ParseErrorKind::Budget { limit, circling },
                input,
                words[index].lexeme().span(),
            )),
            Err(Refusal::Invalid(index, failure)) => {
                Err(ParseError::failed(failure, input, words[index].lexeme().span()).located(input))
            }
            Err(Refusal::Syntax(mut index, mut allowed)) => {
                if let Some(viable) = self.viable_for_error(entry, options) {
                    viable.narrow(&words, &mut index, &mut allowed, limit);
                }
                Err(ambigram_runtime::lexer::syntax_error(
                    self.lexer,
                    input,
                    words[index].lexeme(),
                    &mut |token| allowed[token as usize],
                ))
            }
            Err(Refusal::Work(index)) => Err(ParseError::new(
                ParseErrorKind::TooMuchWork { limit },
                input,
                words[index].lexeme().span(),
            )),
        }
    }
}
