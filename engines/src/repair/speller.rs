//! The texts of the words that a repair brings in, and the spaces around them.

use super::words::WordFinder;
use crate::language::Language;
use crate::language::patterns::{Controls, Patterns};
use crate::plain::{Plain, Symbol};
use crate::repair_chart::Setup;
use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use ambigram_format::spelling::letters;
use ambigram_runtime::lexer::{END, Lexer};

/// A word of more bytes than this is not tried without each of its characters.
const LONGEST_MENDED: usize = 40;

/// Whether every rule with a token has `~` or `%tight` on that side of it.
#[derive(Clone, Copy)]
struct Glue {
    before: bool,
    after: bool,
}

/// What the generator knows of the tokens.
pub(super) struct Spellings<'t> {
    /// The tokens that have some text, which are those that a repair can bring in.
    pub tokens: Vec<u32>,
    /// For each token: its text if it is a literal, or else a short example, or else nothing.
    pub texts: Vec<Cow<'t, str>>,
    /// For each token, how many characters it has if it is a literal, and otherwise 0.
    pub lengths: Vec<u32>,
    /// For each token, the [`letters`] of its text.
    pub letters: Vec<u32>,
    /// The tokens with computed features, each with a text for every class that it has.
    pub of_classes: Vec<(u32, String)>,
    glue: Vec<Glue>,
    /// Whether the grammar prints spaces between words at all.
    is_spaced: bool,
    /// Texts that the lexer skips, to try between tokens that would run together.
    pub separators: Vec<String>,
}

impl<'t> Spellings<'t> {
    /// The `lexer` is that of the `language`.
    #[inline]
    pub fn new(lexer: &Lexer<'t>, language: Language<'_>) -> Self {
        let tables = language.generator.tables;
        let mut spellings = Self {
            tokens: Vec::new(),
            texts: Vec::new(),
            lengths: Vec::new(),
            letters: Vec::new(),
            of_classes: Vec::new(),
            glue: find_glue(language, lexer.token_count()),
            is_spaced: tables.spaced,
            separators: Vec::new(),
        };
        let mut patterns = Patterns::new(language, &[], Controls::Avoided).ok();
        for token in 0..lexer.token_count() as u32 {
            let mut text = Cow::Borrowed("");
            let mut length = 0;
            let is_word = lexer.contextual.written(token) != END && token != lexer.any_word();
            let has_text = lexer.contextual.line(token).is_none();
            if is_word && has_text && language.can_spell(token) {
                if lexer.is_literal(token) {
                    text = lexer.name(token).into();
                    length = text.chars().count() as u32;
                } else if let Some(word) = language.first_word(token) {
                    text = word.into();
                } else if let Some(patterns) = &mut patterns
                    && let Ok(mut examples) = patterns.texts(token)
                    && let Some(example) = examples.pop()
                {
                    text = example.into();
                }
            }
            for class in 0..language.class_count(token) {
                let example = patterns.as_mut().and_then(|own| own.texts_in(token, class).pop());
                spellings.of_classes.extend(example.map(|example| (token, example)));
            }
            if !text.is_empty() {
                spellings.tokens.push(token);
            }
            spellings.lengths.push(length);
            spellings.letters.push(letters(&text));
            spellings.texts.push(text);
        }
        for index in 0..tables.separators.count() {
            spellings.separators.push(tables.separators.at(index).into());
        }
        spellings
    }

    /// Whether the grammar may print a space between two tokens. [`END`] stands for either end.
    #[inline]
    pub fn are_spaced(&self, first: u32, second: u32) -> bool {
        let glue = |token: u32| self.glue.get(token as usize);
        self.is_spaced
            && first != END
            && second != END
            && !glue(first).is_some_and(|glue| glue.after)
            && !glue(second).is_some_and(|glue| glue.before)
    }
}

#[inline]
fn find_glue(language: Language<'_>, token_count: usize) -> Vec<Glue> {
    // Only the rules are read, so any root will do.
    let plain = Plain::of(language, 0);
    let tables = &language.generator.lexer.contextual;
    let mut glue = vec![Glue { before: true, after: true }; token_count];
    for rule in &plain.rules {
        let body = plain.body(rule);
        for (place, &symbol) in body.iter().enumerate() {
            if let Symbol::Token(token) = symbol {
                let glue = &mut glue[tables.written(token) as usize];
                glue.before &= body[..place].last().is_some_and(|symbol| symbol.is_mark());
                glue.after &= body.get(place + 1).is_some_and(|symbol| symbol.is_mark());
            }
        }
    }
    // No space stands before a tight copy, and none next to a token of `indentation`.
    for token in 0..token_count {
        let written = tables.written(token as u32) as usize;
        if written != token {
            glue[token] = Glue { before: true, ..glue[written] };
        } else if tables.line(token as u32).is_some() {
            glue[token] = Glue { before: true, after: true };
        }
    }
    glue
}

/// Chooses the text for a token that is brought in.
pub(super) struct Speller<'a> {
    pub setup: &'a Setup<'a>,
    pub spellings: &'a Spellings<'a>,
    pub words: WordFinder,
}

/// The text for a token.
pub(super) struct Spelt<'a> {
    pub text: Cow<'a, str>,
    /// Whether it is an example, which has nothing of the user's in it.
    pub is_made_up: bool,
}

impl<'a> Speller<'a> {
    #[inline]
    pub fn is_literal(&self, token: u32) -> bool {
        self.setup.parser.lexer.is_literal(token)
    }

    /// The text for `token` in the place of `old`, which is empty for an insertion.
    #[inline]
    pub fn spell(&self, token: u32, old: &str) -> Spelt<'a> {
        let own: &str = &self.spellings.texts[token as usize];
        if self.is_literal(token) {
            return Spelt { text: own.into(), is_made_up: false };
        }
        let lexer = self.setup.parser.lexer;
        let mended = if lexer.is_word_class(token) {
            self.words.replacement(lexer, token, old)
        } else {
            self.mend(token, old, own)
        };
        match mended {
            Some(mended) => Spelt { text: mended.into(), is_made_up: false },
            None => Spelt { text: own.into(), is_made_up: true },
        }
    }

    /// A text of `token` that is nearly `old`. It tries these in turn: another case, the closing or
    /// the opening quote of the `example`, one character less, and both quotes.
    #[inline]
    fn mend(&self, token: u32, old: &str, example: &str) -> Option<String> {
        // A lone punctuation mark is no mistyped value.
        if old.chars().nth(1).is_none() && !old.starts_with(char::is_alphanumeric) {
            return None;
        }
        let checked =
            |text: String| (text != old && self.setup.spells(token, &text)).then_some(text);
        let as_quote = |end: Option<char>| end.filter(|end| !end.is_alphanumeric());
        let open = as_quote(example.chars().next());
        let close = as_quote(example.chars().next_back());

        let mended = checked(old.to_lowercase())
            .or_else(|| checked(old.to_uppercase()))
            .or_else(|| checked(format!("{old}{}", close?)))
            .or_else(|| checked(format!("{}{old}", open?)));
        if mended.is_some() {
            return mended;
        }
        if old.len() <= LONGEST_MENDED {
            for (start, dropped) in old.char_indices().rev() {
                let shorter = checked([&old[..start], &old[start + dropped.len_utf8()..]].concat());
                if shorter.is_some() {
                    return shorter;
                }
            }
        }
        checked(format!("{}{old}{}", open?, close?))
    }
}
