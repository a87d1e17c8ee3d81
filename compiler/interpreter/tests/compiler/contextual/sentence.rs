//! Random sentences of a grammar, as their words and their meaning.

use super::Term;
use super::grammar::{Grammar, Symbol};
use super::reading::LONGEST;
use fastrand::Rng;
use std::collections::BTreeSet;

/// Texts for the patterns. Any two patterns that overlap share one that no literal has.
pub const WORDS: [&str; 19] = [
    "a", "b", "ab", "aa", "abb", "a1", "1", "11", "-1", "-", "--", "---", "a-b", "aa-b", " ", "a ",
    " a", "a a", "1a",
];

pub struct Sentence {
    pub words: Vec<&'static str>,
    pub meaning: Term,
    /// Whether a pattern stands for a word that is reserved against it.
    pub has_reserved_word: bool,
}

impl Sentence {
    /// It takes no notice of `!token`, or of what the words would be read as.
    pub fn random(grammar: &Grammar, rng: &mut Rng) -> Self {
        let mut writer =
            Writer { grammar, rng, words: Vec::new(), fuel: 4, has_reserved_word: false };
        let meaning = writer.category(0);
        Self { words: writer.words, meaning, has_reserved_word: writer.has_reserved_word }
    }

    /// The words, with `gap` before each one whose bit is set in `gaps`.
    pub fn spaced(&self, gaps: u32, gap: &str) -> String {
        let spaced = |(index, word): (usize, &&'static str)| {
            [if (gaps >> (index % 32)) & 1 == 1 { gap } else { "" }, word].concat()
        };
        self.words.iter().enumerate().map(spaced).collect()
    }
}

/// Sentences with random gaps, half of them with a character put in or replaced.
pub fn texts(grammar: &Grammar, rng: &mut Rng) -> BTreeSet<String> {
    let text = |_| {
        let gap = [" ", " ", " ", "  ", "-", "--"][rng.usize(..6)];
        let mut text = Sentence::random(grammar, rng).spaced(rng.u32(..) & rng.u32(..), gap);
        if rng.bool() {
            let start = rng.usize(..=text.len());
            let end = text.len().min(start + rng.usize(..2));
            text.replace_range(start..end, ["a", "b", "1", "-", " ", "A", ""][rng.usize(..7)]);
        }
        text.truncate(LONGEST);
        text
    };
    (0..40).map(text).collect()
}

struct Writer<'a> {
    grammar: &'a Grammar,
    rng: &'a mut Rng,
    words: Vec<&'static str>,
    /// How many more rules are chosen freely. After that each is the first of its category.
    fuel: usize,
    has_reserved_word: bool,
}

impl Writer<'_> {
    fn category(&mut self, category: usize) -> Term {
        let rules = &self.grammar.rules;
        let own: Vec<_> = (0..rules.len()).filter(|&rule| rules[rule].mother == category).collect();
        let rule = own[if self.fuel > 0 { self.rng.usize(..own.len()) } else { 0 }];
        self.fuel = self.fuel.saturating_sub(1);
        let mut fields = vec![Term::from(0)];
        fields.extend(rules[rule].symbols.iter().filter_map(|symbol| self.symbol(symbol)));
        Term::compound(&format!("R{rule}"), fields)
    }

    fn symbol(&mut self, symbol: &Symbol) -> Option<Term> {
        match symbol {
            Symbol::Token(token) => self.token(*token),
            Symbol::Words(first, second) => self.token(*first).or(self.token(*second)),
            Symbol::Category(category) => Some(self.category(*category)),
            Symbol::Tight => None,
            Symbol::List(item, separator) => {
                let mut items = Vec::from_iter(self.token(*item));
                if self.rng.bool() {
                    items.extend(separator.iter().filter_map(|part| self.symbol(part)));
                    items.extend(self.token(*item));
                }
                Some(Term::list(items))
            }
        }
    }

    fn token(&mut self, token: usize) -> Option<Term> {
        let token = &self.grammar.tokens[token];
        let matching: Vec<_> = WORDS.iter().filter(|word| token.regex.is_match(word)).collect();
        let word = if token.is_literal { token.source } else { self.rng.choice(matching)? };
        self.words.push(word);
        let is_word = |&literal: &usize| self.grammar.tokens[literal].source == word;
        self.has_reserved_word |= token.reserved.iter().any(is_word);
        (!token.is_literal).then(|| Term::text(word))
    }
}
