//! The texts of the words that a repair brings in, and the spaces around them.

use crate::language::Language;
use crate::language::patterns::Patterns;
use crate::plain::{Plain, Symbol};
use crate::repair_chart::Setup;
use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use ambigram_format::spelling::{Ruler, letters};
use ambigram_runtime::lexer::{END, Lexer};

/// What it costs in spelling to insert or delete a word. A word that may be a slip for another, as
/// at most half of it differs, costs the characters that change. Any other costs those and this.
pub(super) const WHOLE_WORD: usize = 32;

/// A longer word is not tried without each of its characters.
const LONGEST_MENDED: usize = 40;

/// What the generator knows of the tokens.
pub(super) struct Spellings<'t> {
    /// The tokens that have some text.
    pub tokens: Vec<u32>,
    /// For each token: its text or a short example, and its characters if it is a literal, or 0.
    texts: Vec<Cow<'t, str>>,
    lengths: Vec<u32>,
    /// For each token, the [`letters`] of its text.
    letters: Vec<u32>,
    /// For each token, whether every rule has `~` before it, and after it.
    glue: Vec<[bool; 2]>,
    is_spaced: bool,
    /// Texts that are skipped, to try between tokens that would run together.
    pub separators: Vec<String>,
}

impl<'t> Spellings<'t> {
    /// The `lexer` is that of the `language`.
    pub fn new(lexer: &Lexer<'t>, language: Language<'_>) -> Self {
        let speech = language.generator.tables;
        let mut patterns = Patterns::new(language, &[], false).ok();
        let (mut tokens, mut texts, mut lengths) = (Vec::new(), Vec::new(), Vec::new());
        for token in 0..lexer.token_count() as u32 {
            let is_spelt = token != END
                && token != lexer.any_word()
                && !speech.spellings.bytes(token as usize).is_empty();
            let is_literal = is_spelt && lexer.is_literal(token);
            let example =
                || patterns.as_mut().filter(|_| is_spelt)?.texts(token).ok()?.pop().map(Cow::from);
            let text =
                is_literal.then(|| lexer.name(token).into()).or_else(example).unwrap_or_default();
            tokens.extend((!text.is_empty()).then_some(token));
            lengths.push(if is_literal { text.chars().count() as u32 } else { 0 });
            texts.push(text);
        }
        let letters = texts.iter().map(|text: &Cow<'_, str>| letters(text)).collect();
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
        Self {
            tokens,
            texts,
            lengths,
            letters,
            glue,
            is_spaced: speech.spaced,
            separators: separators.collect(),
        }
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
    pub spellings: &'a Spellings<'a>,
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
        let own: &str = &self.spellings.texts[token as usize];
        let is_pattern = !self.is_literal(token);
        match is_pattern.then(|| self.mend(token, old, own)).flatten() {
            Some(text) => Spelt { text: text.into(), is_made_up: false },
            None => Spelt { text: own.into(), is_made_up: is_pattern },
        }
    }

    /// A text of `token` that is nearly `old`: in another case, closed as the `example` is, without
    /// one of its characters, or enclosed as the example is.
    fn mend(&self, token: u32, old: &str, example: &str) -> Option<String> {
        // A lone mark is no slip for a value.
        (old.chars().nth(1).is_some() || old.starts_with(char::is_alphanumeric)).then_some(())?;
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
}

/// What it costs in spelling if a token takes the place of one word, or of none.
pub(super) struct Distances<'a> {
    speller: &'a Speller<'a>,
    old: &'a str,
    ruler: Ruler,
    length: usize,
    /// For each token, once it is known: twice one more than that, plus one if it cuts a value short.
    known: Vec<u32>,
}

impl<'a> Distances<'a> {
    pub fn new(speller: &'a Speller<'a>, old: &'a str) -> Self {
        let known = vec![0; speller.spellings.lengths.len()];
        Self { speller, old, ruler: Ruler::new(old), length: old.chars().count(), known }
    }

    #[inline(always)]
    fn cost(&self, distance: usize) -> usize {
        match distance {
            _ if self.length == 0 => WHOLE_WORD,
            ..WHOLE_WORD if 2 * distance <= self.length => distance,
            _ => WHOLE_WORD + distance,
        }
    }

    /// The cost of `token` and whether it cuts a value short, unless that cost is over `most`.
    #[inline(always)]
    pub fn within(&mut self, token: u32, most: usize) -> Option<(usize, bool)> {
        if self.known[token as usize] == 0 {
            let length = self.speller.spellings.lengths[token as usize] as usize;
            if length != 0 && self.cost(self.length.abs_diff(length)) > most {
                return None;
            }
            let (cost, cuts) = self.measure(token);
            self.known[token as usize] = 2 * (cost.min(1 << 30) as u32 + 1) + u32::from(cuts);
        }
        let known = self.known[token as usize] as usize;
        (known / 2 - 1 <= most).then_some((known / 2 - 1, known % 2 == 1))
    }

    /// The other tokens that the word may be a slip for.
    pub fn respellings(&self) -> Vec<u32> {
        let Spellings { tokens, texts, lengths, letters: all, .. } = self.speller.spellings;
        let (own, most) = (letters(self.old), self.length / 2);
        let is_near = |&token: &u32| {
            let (length, other) = (lengths[token as usize] as usize, all[token as usize]);
            // Each letter that only one of the two has takes an edit.
            let lacking = (own & !other).count_ones().max((other & !own).count_ones()) as usize;
            let may_be = length == 0 || lacking.max(self.length.abs_diff(length)) <= most;
            may_be
                && (length == 0 || texts[token as usize] != self.old)
                && self.measure(token).0 < WHOLE_WORD
        };
        tokens.iter().copied().filter(is_near).collect()
    }

    fn measure(&self, token: u32) -> (usize, bool) {
        let Spellings { texts, lengths, .. } = self.speller.spellings;
        if lengths[token as usize] != 0 {
            let distance =
                if self.length == 0 { 0 } else { self.ruler.distance(&texts[token as usize]) };
            return (self.cost(distance), false);
        }
        match self.speller.spell(token, self.old) {
            Spelt { is_made_up: true, .. } => (WHOLE_WORD + self.length + 1, false),
            Spelt { text, .. } => {
                (text.chars().count().abs_diff(self.length), text.len() < self.old.len())
            }
        }
    }
}
