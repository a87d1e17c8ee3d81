//! Putting words in order: the chart as a parser for which any word is next to any other.

use super::bag::{Bag, Node, Seed, usable_rules};
use super::features::{FeatureLabels, Input};
use super::orders::WordOrders;
use super::plain::PlainLabels;
use super::request::Request;
use super::texts::{BagSearch, Texts, TreeSource};
use crate::packed::Rules;
use crate::parse::matches::candidates;
use crate::unify::Grammar;
use crate::unify::list_set::ListSet;
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use ambigram_format::hash::Map;
use ambigram_format::index::{RuleId, TokenId};
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::generate::{Generator, Tables};
use ambigram_runtime::lexer::contextual::Line;
use ambigram_runtime::lexer::{ByTable, Cursor, END, Lexeme, Lexer, UNKNOWN};
use ambigram_runtime::options::Options;
use ambigram_terms::term::Term;

/// The words of a text as a bag.
struct Words {
    bag: Bag,
    /// Each token that a piece can be.
    readings: Vec<Reading>,
    /// The rules that need no other token.
    rules: Vec<RuleId>,
}

/// A piece as one token. It has several only in a contextual grammar.
struct Reading {
    token: TokenId,
    /// It is `None` for a token of `indentation`, which has no text and may be used freely.
    piece: Option<u32>,
}

impl Words {
    #[inline]
    fn read(request: &Request<'_>, text: &str) -> Result<Self, GenerateError> {
        let lexer = request.generator.lexer;
        if lexer.is_unspaced() {
            return Err(request.error(GenerateErrorKind::Unspaced, Some(text.into())));
        }
        let mut bag = Bag::default();
        let mut readings = Vec::new();
        // A piece is known by its token and the number of its text.
        let mut texts = ListSet::default();
        let mut pieces = Map::default();
        for lexeme in lexemes(lexer, text) {
            if lexeme.token == UNKNOWN || lexeme.token == lexer.any_word() {
                let word = text[lexeme.start..].split(char::is_whitespace).next();
                return Err(request.error(GenerateErrorKind::UnknownWord, word.map(Into::into)));
            }
            let word = &text[lexeme.span()];
            let fresh = bag.names.len() as u32;
            let piece =
                pieces.add((lexeme.token, texts.number(word.as_bytes())), fresh).unwrap_or(fresh);
            if piece == fresh {
                let tokens = if lexer.is_contextual() {
                    candidates(lexer, word, true)
                } else {
                    alloc::vec![lexeme.token]
                };
                for token in tokens {
                    readings.push(Reading { token: TokenId(token), piece: Some(piece) });
                }
                bag.add(word.into(), Vec::new());
            }
            bag.counts[piece as usize] += 1;
        }
        if lexer.contextual.is_indented() {
            for line in [Line::Newline, Line::Indent, Line::Dedent] {
                readings.push(Reading {
                    token: TokenId(lexer.contextual.line_token(line)),
                    piece: None,
                });
            }
        }
        let mut is_at_hand = alloc::vec![false; request.rules.layout.tokens as usize];
        for reading in &readings {
            is_at_hand[reading.token.index()] = true;
        }
        let rules = usable_rules(request.rules, request.entry, &|token| is_at_hand[token.index()]);
        Ok(Self { bag, readings, rules })
    }

    #[inline]
    fn text(&self, reading: &Reading) -> &str {
        reading.piece.map_or("", |piece| &self.bag.names[piece as usize])
    }

    /// The first edge for a word.
    #[inline]
    fn seed(&self, reading: &Reading, label: u32) -> Seed {
        let node = Node::Word(reading.token, self.text(reading).into());
        Seed { label, node, pieces: reading.piece.as_slice().to_vec() }
    }
}

/// The words of `text`. In a contextual grammar the plain lexer cuts them too. What it cannot
/// read is a word up to the next white space, if some token matches that.
#[inline]
fn lexemes(lexer: &Lexer<'_>, text: &str) -> Vec<Lexeme> {
    let mut lexemes = Vec::new();
    let mut cursor = Cursor::new(lexer, text);
    let mut offset = 0;
    loop {
        let Lexeme { token, start, end } = cursor.take::<ByTable>();
        let mut lexeme = Lexeme { token, start: offset + start, end: offset + end };
        if token == END {
            return lexemes;
        } else if let Some(word) = lexicon_word(lexer, text, lexeme) {
            offset = word.end;
            lexeme = word;
            cursor = Cursor::new(lexer, &text[offset..]);
        } else if token == UNKNOWN && lexer.is_contextual() {
            let word = text[lexeme.start..].split(char::is_whitespace).next().unwrap_or_default();
            if let Some(&token) = candidates(lexer, word, false).first() {
                offset = lexeme.start + word.len();
                lexeme = Lexeme { token, end: offset, ..lexeme };
                cursor = Cursor::new(lexer, &text[offset..]);
            }
        }
        if lexer.contextual.line(token).is_none() {
            lexemes.push(lexeme);
        }
    }
}

/// The longest word of a lexicon that starts where a `plain` token does, unless that is longer.
#[inline]
fn lexicon_word(lexer: &Lexer<'_>, text: &str, plain: Lexeme) -> Option<Lexeme> {
    let mut longest = None;
    let mut least = if plain.token == UNKNOWN { 0 } else { plain.end };
    lexer.words()?.tokens_at(text, plain.start, &mut |token, end| {
        if end > least && !Lexer::splits_word(text.as_bytes(), end) {
            least = end;
            longest = Some(Lexeme { token, start: plain.start, end });
        }
    });
    longest
}

/// The first edge for a rule, which uses no word by itself.
#[inline]
fn rule_seed(rule: RuleId, label: u32) -> Seed {
    Seed { label, node: Node::Rule(rule), pieces: Vec::new() }
}

/// The orders of the words of `text` that are the public category with the index `entry`, in a
/// grammar without features.
#[inline]
pub fn order<'t>(
    rules: &'t Rules<'t>,
    generator: Generator<'t>,
    entry: usize,
    text: &str,
    options: &Options,
) -> Texts<'t> {
    let request = Request::new(rules, generator, entry, text.len(), options);
    Texts::new(Words::read(&request, text).and_then(|words| arrange_plain(request, words)))
}

#[inline]
fn arrange_plain(request: Request<'_>, words: Words) -> Result<BagSearch<'_>, GenerateError> {
    let mut labels = PlainLabels::new(request.rules);
    let mut seeds = Vec::new();
    for reading in &words.readings {
        seeds.push(words.seed(reading, labels.column(reading.token.column())));
    }
    for &rule in &words.rules {
        seeds.push(rule_seed(rule, labels.rule(rule, 0)));
    }
    let mut budget = Budget::allowing(request.limit);
    let (chart, roots) = request.fill(&words.bag, &seeds, &mut labels, &mut budget)?;
    let source = TreeSource::Words { orders: WordOrders::new(&roots), has_scripts: false };
    Ok(BagSearch { request, source, bag: words.bag, seeds, chart })
}

impl<'t> Grammar<'t> {
    /// The orders of the words of `text` that are the public category with the index `entry`.
    #[inline]
    pub fn order(
        self,
        spacing: &'t Tables<'t>,
        entry: usize,
        text: &str,
        options: &Options,
    ) -> Texts<'t> {
        let request = self.request(spacing, entry, text.len(), options);
        Texts::new(Words::read(&request, text).and_then(|words| self.arrange(request, words)))
    }

    /// The meaning of each reading whose token has a type. One that does not convert is dropped,
    /// unless its piece has no other.
    #[inline]
    fn meanings(self, words: &mut Words) -> Result<Vec<Option<Term>>, GenerateError> {
        let mut meanings = Vec::new();
        let mut index = 0;
        while let Some(reading @ &Reading { token, piece }) = words.readings.get(index) {
            let text = words.text(reading);
            if !self.rules.has_meaning(token.column()) {
                meanings.push(None);
            } else if let Ok(meaning) = self.tokens.read(token.0, text) {
                meanings.push(Some(meaning));
            } else if words.readings.iter().filter(|other| other.piece == piece).count() > 1 {
                words.readings.remove(index);
                continue;
            } else {
                let name = self.lexer.name(token.0);
                return Err(GenerateError::new(
                    GenerateErrorKind::BadToken,
                    Some(text.into()),
                    name,
                ));
            }
            index += 1;
        }
        Ok(meanings)
    }

    #[inline]
    fn arrange(
        self,
        request: Request<'t>,
        mut words: Words,
    ) -> Result<BagSearch<'t>, GenerateError> {
        let meanings = self.meanings(&mut words)?;
        // If a rule looks into a hidden meaning, the chart is built once more with none hidden.
        let mut hides = true;
        loop {
            let mut labels = FeatureLabels::new(self, request.entry, Input::Words { hides });
            let mut seeds = Vec::new();
            for (reading, meaning) in words.readings.iter().zip(&meanings) {
                let label = labels.word(reading.token, meaning.as_ref().map(Term::view));
                seeds.push(words.seed(reading, label));
            }
            for &rule in &words.rules {
                labels.store.start_rule();
                if let Some(label) =
                    labels.reach(self.tables.items(rule).start, labels.store.mark())
                {
                    seeds.push(rule_seed(rule, label));
                }
            }
            let mut budget = Budget::allowing(request.limit);
            let filled = request.fill(&words.bag, &seeds, &mut labels, &mut budget);
            if !labels.store.met_hidden {
                let (chart, roots) = filled?;
                let source =
                    TreeSource::Words { orders: WordOrders::new(&roots), has_scripts: true };
                return Ok(BagSearch { request, source, bag: words.bag, seeds, chart });
            }
            hides = false;
        }
    }
}
