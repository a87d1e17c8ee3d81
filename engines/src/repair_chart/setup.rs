//! What repairs and fragments both start from: a category that is ready for their chart.

use super::index::Index;
use super::labels::{Features, Labels, Meanings};
use crate::engine::Parser;
use crate::unify;
use alloc::boxed::Box;
use alloc::vec::Vec;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::lexer::{ByTable, Cursor, END, Lexeme, UNKNOWN};
use ambigram_runtime::options::Options;
use core::ops::Range;

type Converts<'t> = Box<dyn Fn(u32, &str) -> bool + Send + Sync + 't>;

/// A public category, with the index of its rules.
pub struct Setup<'t> {
    pub(crate) parser: Parser<'t>,
    pub(crate) entry: usize,
    pub(crate) options: Options,
    pub(crate) index: Index,
    features: Option<Box<dyn Features + 't>>,
    converts: Converts<'t>,
}

impl<'t> Setup<'t> {
    /// For a grammar without features. `converts` tells whether a token's text has a meaning.
    pub fn plain(
        parser: Parser<'t>,
        converts: impl Fn(u32, &str) -> bool + Send + Sync + 't,
        entry: usize,
        options: &Options,
    ) -> Self {
        Self::new(parser, None, Box::new(converts), entry, options)
    }

    /// For a grammar with features, which `parser` parses.
    pub fn with_features(
        parser: Parser<'t>,
        grammar: unify::Grammar<'t>,
        entry: usize,
        options: &Options,
    ) -> Self {
        let converts = move |token, text: &str| grammar.tokens.read(token, text).is_ok();
        Self::new(parser, Some(Box::new(grammar)), Box::new(converts), entry, options)
    }

    fn new(
        parser: Parser<'t>,
        features: Option<Box<dyn Features + 't>>,
        converts: Converts<'t>,
        entry: usize,
        options: &Options,
    ) -> Self {
        let index = Index::new(parser.rules, parser.rules.entries.at(entry), features.is_none());
        Self { parser, entry, options: options.clone(), index, features, converts }
    }

    pub(crate) fn has_features(&self) -> bool {
        self.features.is_some()
    }

    pub(crate) fn labels(&self, meanings: Meanings) -> Labels<'_> {
        Labels(self.features.as_ref().map(|features| features.unifier(meanings)))
    }

    /// Whether `text` alone is read as `token`, and has a meaning.
    pub(crate) fn spells(&self, token: u32, text: &str) -> bool {
        self.parser.lexer.classify(text) == Some(token) && (self.converts)(token, text)
    }

    /// The words of `input`, and then [`END`]. A word is [`UNKNOWN`] if it is no token or does not
    /// convert, and text that is no token is one word as long as nothing stands between its parts.
    pub(crate) fn words(&self, input: &str) -> Result<Vec<Lexeme>, ParseError> {
        if i32::try_from(input.len()).is_err() {
            return Err(ParseError::new(ParseErrorKind::TooLong, input, 0..0));
        } else if self.parser.lexer.is_unspaced() {
            return Err(ParseError::new(ParseErrorKind::Unspaced, input, 0..input.len()));
        }
        let lexer = self.parser.lexer;
        let (mut cursor, mut words) = (Cursor::new(lexer, input), Vec::<Lexeme>::new());
        let mut end_of_junk = None;
        loop {
            let mut word = cursor.take::<ByTable>();
            if word.token == END {
                words.push(word);
                return Ok(words);
            } else if word.token == UNKNOWN {
                if end_of_junk.replace(word.end) == Some(word.start) {
                    word.start = words.pop().map_or(word.start, |before| before.start);
                }
            } else if word.token == lexer.any_word()
                || !(lexer.is_literal(word.token)
                    || (self.converts)(word.token, &input[word.span()]))
            {
                word.token = UNKNOWN;
            }
            words.push(word);
        }
    }

    /// Parses `input` and converts its tokens, but builds no meaning.
    pub(crate) fn recognise(&self, input: &str) -> Result<(), ParseError> {
        self.parser.forest(self.entry, input, &self.options)?;
        let lexer = self.parser.lexer;
        let is_bad =
            |word: &Lexeme| word.token == UNKNOWN && lexer.classify(&input[word.span()]).is_some();
        self.words(input)?.into_iter().find(is_bad).map_or(Ok(()), |word| {
            let message = "the token is not a value of its type".into();
            Err(ParseError::new(ParseErrorKind::Invalid { message }, input, word.span()))
        })
    }

    /// The error for a search that has passed the `limit` on work.
    #[cold]
    pub(crate) fn spent(
        labels: &Labels<'_>,
        limit: usize,
        input: &str,
        span: Range<usize>,
    ) -> ParseError {
        let kind = match &labels.0 {
            Some(unifier) => ParseErrorKind::Budget { limit, circling: unifier.circling() },
            None => ParseErrorKind::TooMuchWork { limit },
        };
        ParseError::new(kind, input, span)
    }
}
