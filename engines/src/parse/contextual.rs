//! Cutting the text of a contextual grammar into words, before an engine is run on them.
//!
//! The longest match wins among the tokens that any reading allows. So all readings have their words
//! at the same places, and differ only where tokens tie. If none do, the words are one row. Otherwise
//! they are a net, whose points are the places between them.

use super::cuts::Cuts;
use super::nets::NetInput;
use crate::engine::Parser;
use crate::forest::Forest;
use crate::packed::Word;
use alloc::vec::Vec;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::guide::Guide;
use ambigram_runtime::lexer::{Bookmark, END, Lexeme, Reader, syntax_error};
use ambigram_runtime::options::Options;

/// The words of a text, as far as the rules allow them.
pub(crate) struct Words {
    /// The words that tie stand next to each other.
    pub all: Vec<Word>,
    /// For each of those, how many places come before it.
    pub places: Vec<u32>,
    /// What comes after them: the end of the text, or something that the rules do not allow.
    pub last: Lexeme,
}

impl Words {
    fn has_ties(&self) -> bool {
        self.places.last().is_some_and(|&last| last as usize + 1 < self.all.len())
    }
}

impl<'t> Parser<'t> {
    /// The words of `input`, and the guide after them.
    #[inline]
    pub(crate) fn read_in_context(
        self,
        entry: usize,
        input: &str,
        options: &Options,
    ) -> Result<(Words, Guide<'t>), ParseError> {
        super::check_length(input)?;
        let limit = options.work(input.len());
        let mut guide = Guide::new(self.lexer, entry);
        let mut reader = Reader::new(self.lexer, input);
        let mut from = Bookmark::default();
        let mut all = Vec::new();
        let mut places = Vec::new();
        let mut place = 0;
        loop {
            let read = guide.read(&mut reader, from);
            if guide.work() > limit {
                let kind = ParseErrorKind::TooMuchWork { limit };
                return Err(ParseError::new(kind, input, read.lexeme.span()));
            } else if read.lexeme.token == END || !guide.advance(reader.ties()) {
                return Ok((Words { all, places, last: read.lexeme }, guide));
            }
            for &token in reader.ties() {
                all.push(Word::new(Lexeme { token, ..read.lexeme }));
                places.push(place);
            }
            place += 1;
            from = read.next;
        }
    }

    /// [`forest`](Self::forest) for a contextual grammar.
    pub(super) fn contextual_forest<'input>(
        self,
        entry: usize,
        input: &'input str,
        options: &Options,
    ) -> Result<Forest<'t, 'input>, ParseError> {
        let (mut words, mut guide) = self.read_in_context(entry, input, options)?;
        let is_sentence = words.last.token == END && guide.allows(END);
        // Features may have gone wrong at an earlier word, which only the engine can tell.
        if !is_sentence && !self.engine.has_features() {
            return Err(syntax_error(self.lexer, input, words.last, &mut |token| {
                guide.allows(token)
            }));
        }
        drop(guide);
        if words.has_ties() {
            let cuts = Cuts::of_words(input, &words, options)?;
            return NetInput::new(self, entry, cuts, options)?.forest();
        }
        words.all.push(Word::new(words.last));
        self.run(words.all, entry, input, options)
    }
}
