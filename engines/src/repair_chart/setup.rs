//! What repairs and fragments both start from: a category that is ready for their chart.

use super::index::RuleIndex;
use super::labels::{Features, Labels, Meanings};
use crate::engine::Parser;
use crate::packed::Word;
use crate::unify;
use alloc::boxed::Box;
use alloc::vec::Vec;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::lexer::{ByTable, Cursor, END, Lexeme, UNKNOWN};
use ambigram_runtime::options::Options;

/// Says whether the text of a token converts to the token's type.
type Converts<'t> = Box<dyn Fn(u32, &str) -> bool + Send + Sync + 't>;

/// A public category, with the index of its rules.
pub struct Setup<'t> {
    pub(crate) parser: Parser<'t>,
    /// The index of the category among the public ones.
    pub(crate) entry: usize,
    pub(crate) options: Options,
    pub(crate) index: RuleIndex,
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
    #[inline]
    pub fn with_features(
        parser: Parser<'t>,
        grammar: unify::Grammar<'t>,
        entry: usize,
        options: &Options,
    ) -> Self {
        let converts = move |token, text: &str| grammar.tokens.read(token, text).is_ok();
        Self::new(parser, Some(Box::new(grammar)), Box::new(converts), entry, options)
    }

    #[inline]
    fn new(
        parser: Parser<'t>,
        features: Option<Box<dyn Features + 't>>,
        converts: Converts<'t>,
        entry: usize,
        options: &Options,
    ) -> Self {
        // Rules that start with the same categories may still differ in their features.
        let shares_prefixes = features.is_none();
        let index = RuleIndex::new(parser.rules, parser.rules.entries.at(entry), shares_prefixes);
        Self { parser, entry, options: options.clone(), index, features, converts }
    }

    #[inline]
    pub(crate) fn has_features(&self) -> bool {
        self.features.is_some()
    }

    /// Fresh labels for a run of the chart.
    #[inline]
    pub(crate) fn labels(&self, meanings: Meanings) -> Labels<'_> {
        match &self.features {
            Some(features) => Labels::with_features(features.unifier(meanings)),
            None => Labels::without_features(),
        }
    }

    /// Whether `text` alone is read as `token`, and has a meaning.
    #[inline]
    pub(crate) fn spells(&self, token: u32, text: &str) -> bool {
        self.parser.lexer.is_text_of(token, text) && (self.converts)(token, text)
    }

    /// The words of `input` by the plain lexer, and then [`END`]. A word is [`UNKNOWN`] if it is no
    /// token or does not convert. Text that is no token is one word as long as nothing stands between
    /// its parts.
    #[inline]
    pub(crate) fn words(&self, input: &str) -> Result<Vec<Lexeme>, ParseError> {
        let lexer = self.parser.lexer;
        if i32::try_from(input.len()).is_err() {
            return Err(ParseError::new(ParseErrorKind::TooLong, input, 0..0));
        }
        if lexer.is_unspaced() {
            return Err(ParseError::new(ParseErrorKind::Unspaced, input, 0..input.len()));
        }
        let mut cursor = Cursor::new(lexer, input);
        let mut words = Vec::<Lexeme>::new();
        // Where the last text that is no token ended.
        let mut end_of_junk = None;
        loop {
            let mut word = cursor.take::<ByTable>();
            if word.token == END {
                words.push(word);
                return Ok(words);
            }
            if word.token == UNKNOWN {
                if end_of_junk == Some(word.start)
                    && let Some(before) = words.pop()
                {
                    word.start = before.start;
                }
                end_of_junk = Some(word.end);
            } else if !self.has_meaning(word.token, &input[word.span()]) {
                word.token = UNKNOWN;
            }
            words.push(word);
        }
    }

    /// Whether `text`, which the lexer has read as `token`, is a word of the grammar and converts.
    #[inline]
    pub(super) fn has_meaning(&self, token: u32, text: &str) -> bool {
        let lexer = self.parser.lexer;
        token != lexer.any_word() && (lexer.is_literal(token) || (self.converts)(token, text))
    }

    /// Parses `input` and converts its tokens, but builds no meaning.
    #[inline]
    pub(crate) fn recognise(&self, input: &str) -> Result<(), ParseError> {
        self.parser.forest(self.entry, input, &self.options)?;
        if self.parser.lexer.is_contextual() {
            let (words, _) = self.parser.read_in_context(self.entry, input, &self.options)?;
            return self.convert_in_context(&words.all, input);
        }
        for word in self.words(input)? {
            // An unknown word that the lexer does read as a token has failed to convert.
            if word.token == UNKNOWN && self.parser.lexer.classify(&input[word.span()]).is_some() {
                return Err(unconverted(input, word));
            }
        }
        Ok(())
    }

    /// Makes sure that each of the `words` converts, as one at least of the tokens that tie for it.
    #[inline]
    fn convert_in_context(&self, words: &[Word], input: &str) -> Result<(), ParseError> {
        for ties in words.chunk_by(|one, next| (one.start, one.end) == (next.start, next.end)) {
            let text = &input[ties[0].lexeme().span()];
            if !text.is_empty() && !ties.iter().any(|word| self.has_meaning(word.token.0, text)) {
                return Err(unconverted(input, ties[0].lexeme()));
            }
        }
        Ok(())
    }
}

#[cold]
#[inline]
fn unconverted(input: &str, word: Lexeme) -> ParseError {
    let message = "the token is not a value of its type".into();
    ParseError::new(ParseErrorKind::Invalid { message }, input, word.span())
}
