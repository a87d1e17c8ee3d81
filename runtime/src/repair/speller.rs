//! The texts of the words that a repair brings in, and the spaces around them.

use super::setup::Setup;
use crate::language::patterns::Patterns;
use crate::language::plain::Symbol;
use crate::language::{Language, Plain};
use crate::lexer::END;
use crate::spelling::Ruler;
use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

/// What making up a value costs, in characters, on top of its spelling.
const INVENTION: usize = 2;

/// A longer word is not tried without each of its characters.
const LONGEST_MENDED: usize = 40;

/// What the generator knows of the tokens.
pub(super) struct Spellings {
    /// The tokens that have some text, and a short text for each of those with a pattern.
    pub tokens: Vec<u32>,
    examples: Vec<(u32, String)>,
    /// For each token, whether every rule has `~` before it, and after it.
    glue: Vec<[bool; 2]>,
    is_spaced: bool,
    /// Texts that are skipped, to try between tokens that would run together.
    pub separators: Vec<String>,
}

impl Spellings {
    pub fn new(language: Language<'_>) -> Self {
        let (lexer, speech) = (language.generator.lexer, language.generator.tables);
        let mut patterns = Patterns::new(language, &[], false).ok();
        let (mut tokens, mut examples) = (Vec::new(), Vec::new());
        for token in 1..lexer.token_count() as u32 {
            if token == lexer.any_word() || speech.spellings.bytes(token as usize).is_empty() {
                continue;
            } else if !lexer.is_literal(token) {
                let texts = patterns.as_mut().and_then(|patterns| patterns.texts(token).ok());
                let Some(text) = texts.and_then(|mut texts| texts.pop()) else { continue };
                examples.push((token, text));
            }
            tokens.push(token);
        }
        let (plain, mut glue) = (Plain::of(language, 0), vec![[true; 2]; lexer.token_count()]);
        for body in plain.rules.iter().map(|rule| plain.body(rule)) {
            for (place, &symbol) in body.iter().enumerate() {
                if let Symbol::Token(token) = symbol {
                    let [before, after] = &mut glue[token as usize];
                    *before &= body[..place].last() == Some(&Symbol::Glue);
                    *after &= body.get(place + 1) == Some(&Symbol::Glue);
                }
            }
        }
        let separators = (0..speech.separators.count()).map(|at| speech.separators.at(at).into());
        Self { tokens, examples, glue, is_spaced: speech.spaced, separators: separators.collect() }
    }

    /// Whether the grammar may print a space between two tokens. [`END`] stands for either end.
    pub fn are_spaced(&self, first: u32, second: u32) -> bool {
        let is_glued = |token: u32, side: usize| {
            token == END || self.glue.get(token as usize).is_some_and(|glue| glue[side])
        };
        self.is_spaced && !is_glued(first, 1) && !is_glued(second, 0)
    }
}

pub(super) struct Speller<'a> {
    pub setup: &'a Setup<'a>,
    pub spellings: &'a Spellings,
}

/// The text for a token.
pub(super) struct Spelt<'a> {
    pub text: Cow<'a, str>,
    /// Whether it is an example, which has nothing of the user's in it.
    pub is_made_up: bool,
}

impl<'a> Speller<'a> {
    pub fn is_literal(&self, token: u32) -> bool {
        self.setup.parser.lexer.is_literal(token)
    }

    /// The text for `token` in the place of `old`, which is empty for an insertion.
    pub fn spell(&self, token: u32, old: &str) -> Spelt<'a> {
        let examples = &self.spellings.examples;
        let Ok(index) = examples.binary_search_by_key(&token, |example| example.0) else {
            return Spelt { text: self.setup.parser.lexer.name(token).into(), is_made_up: false };
        };
        let example = &examples[index].1;
        match self.mend(token, old, example) {
            Some(text) => Spelt { text: text.into(), is_made_up: false },
            None => Spelt { text: example.into(), is_made_up: true },
        }
    }

    /// A text of `token` that is nearly `old`: in another case, closed as the `example` is, without
    /// one of its characters, or enclosed as the example is.
    fn mend(&self, token: u32, old: &str, example: &str) -> Option<String> {
        old.chars().nth(1)?;
        let mark = |end: Option<char>| end.filter(|end| !end.is_alphanumeric());
        let (open, close) = (mark(example.chars().next()), mark(example.chars().next_back()));
        let cased = [old.to_lowercase(), old.to_uppercase()];
        let closed = close.map(|close| format!("{old}{close}"));
        let opened = open.map(|open| format!("{open}{old}"));
        let shortened = old.char_indices().rev().filter(|_| old.len() <= LONGEST_MENDED);
        let shortened =
            shortened.map(|(at, own)| [&old[..at], &old[at + own.len_utf8()..]].concat());
        let enclosed = open.zip(close).map(|(open, close)| format!("{open}{old}{close}"));
        let mut texts =
            cased.into_iter().chain(closed).chain(opened).chain(shortened).chain(enclosed);
        texts.find(|text| text != old && self.setup.spells(token, text))
    }

    /// How many characters change if `token` takes the place of `old`, which `ruler` measures from,
    /// and whether it is the shorter.
    pub fn distance(&self, token: u32, old: &str, ruler: &Ruler) -> (usize, bool) {
        let Spelt { text, is_made_up } = self.spell(token, old);
        let distance = match &text {
            _ if is_made_up => text.chars().count().max(old.chars().count()) + INVENTION,
            // The ruler is for words, and a mended token may be a long string.
            Cow::Owned(mended) => mended.chars().count().abs_diff(old.chars().count()),
            Cow::Borrowed(literal) => ruler.distance(literal),
        };
        (distance, text.len() < old.len())
    }
}
