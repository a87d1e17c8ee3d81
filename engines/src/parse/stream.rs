//! Parsing the tokens of the user's own lexer.
//!
//! The tokens are read to their end and kept. An engine parses their kinds as it does the words of a
//! text, and each tree that is given a meaning gets its own copies of the tokens.

use crate::engine::Parser;
use crate::forest::{Forest, OwnTokens};
use crate::packed::Word;
use alloc::vec::Vec;
use ambigram_runtime::error::{Custom, ParseError, ParseErrorKind};
use ambigram_runtime::lexer::{END, Lexeme, UNKNOWN};
use ambigram_runtime::lr::{Receive, SpannedToken};
use ambigram_runtime::options::Options;

impl<'t> Parser<'t> {
    /// Every reading of `tokens` as the start symbol with the index `entry`. The tokens are put in
    /// `kept`, which must be empty. `B` tells their kinds.
    pub fn tokens_forest<'input, B: Receive<T>, T>(
        self,
        entry: usize,
        input: &'input str,
        tokens: impl IntoIterator<Item: SpannedToken<T>>,
        kept: &mut OwnTokens<T>,
        options: &Options,
    ) -> Result<Forest<'t, 'input>, ParseError> {
        let mut words = Vec::new();
        let mut end = 0;
        for item in tokens {
            let (own, span) = item.into_parts();
            // An error that has no span is placed at the end of the token before it.
            let span = span.unwrap_or(end..end);
            end = span.end.max(span.start);
            let token = own.as_ref().map_or(UNKNOWN, B::classify);
            let lexeme = Lexeme { token, start: span.start, end };
            check_limits(lexeme, words.len(), input, options)?;
            words.push(Word::new(lexeme));
            match own {
                Ok(own) if token != UNKNOWN => kept.push(own),
                // No parse gets past a token that the grammar lacks, so the words end there.
                _ => return self.run_on_tokens(words, own.err(), entry, input, options),
            }
        }
        words.push(Word::new(Lexeme { token: END, start: end, end }));
        self.run_on_tokens(words, None, entry, input, options)
    }

    /// Runs the engine. `cause` is the error that the lexer gave in place of the last word.
    #[inline]
    fn run_on_tokens<'input>(
        self,
        words: Vec<Word>,
        cause: Option<Custom>,
        entry: usize,
        input: &'input str,
        options: &Options,
    ) -> Result<Forest<'t, 'input>, ParseError> {
        use ParseErrorKind::{TooMuchWork, UnexpectedToken};
        match self.run(words, entry, input, options) {
            Ok(forest) => Ok(forest.over_own_tokens()),
            // The parse has ended before the lexer's error.
            Err(error) if matches!(error.kind(), UnexpectedToken | TooMuchWork { .. }) => {
                Err(error)
            }
            Err(error) => Err(error.caused_by(cause)),
        }
    }
}

/// Refuses a token whose offsets do not fit a forest. The `count` tokens before it are a step of
/// work each, so the limit on work also bounds how many are read.
#[inline]
fn check_limits(
    lexeme: Lexeme,
    count: usize,
    input: &str,
    options: &Options,
) -> Result<(), ParseError> {
    let limit = options.work(count);
    let kind = if i32::try_from(lexeme.end).is_err() {
        ParseErrorKind::TooLong
    } else if count > limit {
        ParseErrorKind::TooMuchWork { limit }
    } else {
        return Ok(());
    };
    Err(ParseError::new(kind, input, lexeme.span()))
}
