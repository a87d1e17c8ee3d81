//! What may come next after the start of a sentence.
//!
//! The parsers stop at the first word that no sentence has in its place, and then work out all the
//! tokens that could have come instead. So a prefix is completed by parsing it with a word after it
//! that is no token, and reading off the syntax error.
//!
//! Cost: that of one parse, and of a few more if the prefix ends inside a word.

mod completion;
mod contextual;
mod unfinished;
mod unspaced;

pub use completion::{Completion, Next};

use crate::engine::{Parser, Sentence};
use crate::packed::{Builder, Word};
use crate::parse::{DeadEnd, check_length};
use crate::viable::Viable;
use alloc::borrow::Cow;
use alloc::vec::Vec;
use ambigram_format::index::TokenId;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::lexer::{ByTable, Cursor, END, Lexeme, UNKNOWN, syntax_error};
use ambigram_runtime::options::Options;
use core::fmt;
use unfinished::Unfinished;

/// The lexer may read the start of a long token as several short ones. So an unfinished token is
/// looked for among so many of the last words.
const MOST_PIECES: usize = 16;

/// Finds what may come next after any number of prefixes, as an editor or a prompt needs.
///
/// The `completer` function of a start symbol gives one. Keep it between keystrokes: in a grammar
/// with features, it does some work once that `complete` would do at each call.
///
/// ```
/// ambigram::grammar! {
///     mod cafe;
///     token cups: u8 = "[0-9]+";
///     pub order = "bring" drink cups?;
///     drink = "tea" | "toddy" | "coffee";
/// }
///
/// let completer = cafe::order::completer();
/// assert_eq!(completer.complete("bring ")?.tokens().count(), 3);
/// assert!(completer.complete("bring tea")?.is_sentence());
/// assert!(completer.complete("tea bring").is_err());
/// # Ok::<(), ambigram::ParseError>(())
/// ```
#[doc(alias = "autocomplete")]
#[doc(alias = "code completion")]
#[doc(alias = "tab completion")]
#[doc(alias = "predictive parsing")]
pub struct Completer<'t> {
    parser: Parser<'t>,
    /// The index of the start symbol.
    entry: usize,
    options: Options,
    /// The rules with their features compiled away, if there are any and that could be done.
    viable: Option<Cow<'t, Viable>>,
    has_features: bool,
}

impl fmt::Debug for Completer<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Completer").finish_non_exhaustive()
    }
}

/// Where a parse of some words has stopped, and what could have come there.
#[derive(Clone)]
struct Stop {
    /// The index of the word that was refused.
    index: usize,
    /// For each token, whether it could have come there.
    allowed: Vec<bool>,
    /// Whether each of those tokens is sure to lead to a sentence.
    is_exact: bool,
}

/// How to take a word at the very end of a prefix.
#[derive(Clone, Copy, PartialEq)]
enum LastWord {
    /// It is completed only if it cannot stand as it is.
    MayBeWhole,
    /// It is completed whenever it can be.
    IsUnfinished,
}

impl<'t> Completer<'t> {
    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn new(parser: Parser<'t>, entry: usize, options: &Options) -> Self {
        Self { parser, entry, options: options.clone(), viable: None, has_features: false }
    }

    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn with_features(self) -> Self {
        let viable = self.parser.engine.viable(self.entry, &self.options);
        Self { viable, has_features: true, ..self }
    }

    /// The tokens that can follow `prefix`. If its last word cannot stand as it is, they are the
    /// tokens that start with that word.
    ///
    /// # Errors
    ///
    /// No sentence starts with `prefix`, or the limit on work was passed.
    #[inline]
    pub fn complete(&self, prefix: &str) -> Result<Completion<'t>, ParseError> {
        self.run(prefix, LastWord::MayBeWhole)
    }

    /// As [`complete`](Self::complete), but a word at the very end is always taken to be
    /// unfinished, as an editor needs: `the` gives `the` and `these`.
    ///
    /// # Errors
    ///
    /// No sentence starts with `prefix`, or the limit on work was passed.
    #[inline]
    pub fn complete_word(&self, prefix: &str) -> Result<Completion<'t>, ParseError> {
        self.run(prefix, LastWord::IsUnfinished)
    }

    /// Parses `words` as far as they can be. The last must be `UNKNOWN`, so the parse always stops.
    #[inline]
    fn parse(&self, prefix: &str, words: &[Word]) -> Result<Stop, ParseError> {
        let limit = self.options.work(words.len());
        let mut forest = Builder::new(self.parser.rules, limit, words.len());
        let sentence = Sentence { input: prefix, words, entry: self.entry, options: &self.options };
        let Err(refusal) = self.parser.engine.parse(&sentence, &mut forest) else {
            let span = words[words.len() - 1].lexeme().span();
            return Err(ParseError::new(ParseErrorKind::UnknownToken, prefix, span));
        };
        let DeadEnd { mut index, mut allowed } = refusal.into_dead_end(&sentence, limit)?;
        let is_exact = match &self.viable {
            Some(viable) => viable.narrow(
                words,
                &|word| self.parser.class_of(prefix, word),
                &mut index,
                &mut allowed,
                limit,
            ),
            None => !self.has_features,
        };
        Ok(Stop { index, allowed, is_exact })
    }

    /// The words of `prefix`, and whether they are all known. An `UNKNOWN` word ends the list. It
    /// stands for the first word that the grammar lacks, or else for the end of the prefix.
    #[inline]
    fn words(&self, prefix: &str) -> (Vec<Word>, bool) {
        let lexer = self.parser.lexer;
        let mut cursor = Cursor::new(lexer, prefix);
        let mut words = Vec::with_capacity(16);
        loop {
            let lexeme = cursor.take::<ByTable>();
            let token = lexeme.token;
            if token == END || token == UNKNOWN || token == lexer.any_word() {
                words.push(Word::new(Lexeme { token: UNKNOWN, ..lexeme }));
                return (words, token == END);
            }
            words.push(Word::new(lexeme));
        }
    }

    #[inline]
    fn run(&self, prefix: &str, last_word: LastWord) -> Result<Completion<'t>, ParseError> {
        let lexer = self.parser.lexer;
        if lexer.is_unspaced() {
            return self.run_unspaced(prefix, last_word);
        } else if lexer.is_contextual() {
            return self.run_in_context(prefix, last_word);
        }
        check_length(prefix)?;
        let (mut words, are_all_known) = self.words(prefix);
        let whole = self.parse(prefix, &words)?;
        let found = words[whole.index].lexeme();
        let is_all_parsed = are_all_known && whole.index + 1 == words.len();
        let is_sentence = is_all_parsed && whole.allowed[END as usize];
        let completion = |stop: Stop, start: usize| {
            let Stop { mut allowed, is_exact, .. } = stop;
            allowed[END as usize] = false;
            Completion::new(lexer, allowed, start..prefix.len(), is_sentence, is_exact)
        };

        if (last_word == LastWord::IsUnfinished || !is_all_parsed)
            && let Some(stop) = self.unfinished_word(prefix, &mut words, &whole)?
        {
            let start = words[stop.index].start as usize;
            return Ok(completion(stop, start));
        }
        if is_all_parsed {
            return Ok(completion(whole, prefix.len()));
        }
        Err(syntax_error(lexer, prefix, found, &mut |token| whole.allowed[token as usize]))
    }

    /// The shortest end of `prefix` that is the start of a token which could come there, and all such
    /// tokens. `whole` is where the parse of all the `words` has stopped.
    #[inline]
    fn unfinished_word(
        &self,
        prefix: &str,
        words: &mut [Word],
        whole: &Stop,
    ) -> Result<Option<Stop>, ParseError> {
        for index in (whole.index.saturating_sub(MOST_PIECES)..=whole.index).rev() {
            let front = &prefix[words[index].start as usize..];
            let Some(unfinished) = Unfinished::new(self.parser.lexer, front) else { continue };
            let mut stop = if index == whole.index {
                whole.clone()
            } else {
                words[index].token = TokenId::UNKNOWN;
                self.parse(prefix, &words[..=index])?
            };
            for (token, is_allowed) in stop.allowed.iter_mut().enumerate() {
                *is_allowed = *is_allowed && unfinished.can_become(token as u32);
            }
            if stop.index == index && stop.allowed.contains(&true) {
                return Ok(Some(stop));
            }
        }
        Ok(None)
    }
}
