//! Putting words in order: the chart as a parser for which any word is next to any other.

use super::bag::{Bag, Node, Seed, usable_rules};
use super::features::{FeatureLabels, Input};
use super::orders::WordOrders;
use super::plain::PlainLabels;
use super::request::Request;
use super::texts::{BagSearch, Texts, TreeSource};
use crate::packed::Rules;
use crate::unify::Grammar;
use crate::unify::list_set::ListSet;
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use ambigram_format::hash::Map;
use ambigram_format::index::{RuleId, TokenId};
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::generate::{Generator, Tables};
use ambigram_runtime::lexer::{ByTable, Cursor, END, UNKNOWN};
use ambigram_runtime::options::Options;
use ambigram_terms::term::Term;

/// The words of a text as a bag.
struct Words {
    bag: Bag,
    /// The token of each piece.
    tokens: Vec<TokenId>,
    /// The rules that need no other token.
    rules: Vec<RuleId>,
}

impl Words {
    #[inline]
    fn read(request: &Request<'_>, text: &str) -> Result<Self, GenerateError> {
        let lexer = request.generator.lexer;
        if lexer.is_unspaced() {
            return Err(request.error(GenerateErrorKind::Unspaced, Some(text.into())));
        }
        let mut bag = Bag::default();
        let mut tokens = Vec::new();
        // A piece is known by its token and the number of its text.
        let mut texts = ListSet::default();
        let mut pieces = Map::default();
        let mut is_at_hand = alloc::vec![false; request.rules.layout.tokens as usize];
        let mut cursor = Cursor::new(lexer, text);
        loop {
            let lexeme = cursor.take::<ByTable>();
            if lexeme.token == END {
                break;
            } else if lexeme.token == UNKNOWN || lexeme.token == lexer.any_word() {
                let word = text[lexeme.start..].split(char::is_whitespace).next();
                return Err(request.error(GenerateErrorKind::UnknownWord, word.map(Into::into)));
            }
            let word = &text[lexeme.span()];
            let fresh = tokens.len() as u32;
            let piece =
                pieces.add((lexeme.token, texts.number(word.as_bytes())), fresh).unwrap_or(fresh);
            if piece == fresh {
                tokens.push(TokenId(lexeme.token));
                bag.add(word.into(), Vec::new());
            }
            bag.counts[piece as usize] += 1;
            is_at_hand[lexeme.token as usize] = true;
        }
        let rules = usable_rules(request.rules, request.entry, &|token| is_at_hand[token.index()]);
        Ok(Self { bag, tokens, rules })
    }

    /// The first edge for the word that is the piece with this number.
    #[inline]
    fn seed(&self, piece: usize, label: u32) -> Seed {
        let node = Node::Word(self.tokens[piece], self.bag.names[piece].clone());
        Seed { label, node, pieces: alloc::vec![piece as u32] }
    }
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
    for (piece, token) in words.tokens.iter().enumerate() {
        seeds.push(words.seed(piece, labels.column(token.column())));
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

    /// The meaning of each piece whose token has a type.
    #[inline]
    fn meanings(self, words: &Words) -> Result<Vec<Option<Term>>, GenerateError> {
        let mut meanings = Vec::new();
        for (token, text) in words.tokens.iter().zip(&words.bag.names) {
            if !self.rules.has_meaning(token.column()) {
                meanings.push(None);
            } else if let Ok(meaning) = self.tokens.read(token.0, text) {
                meanings.push(Some(meaning));
            } else {
                let name = self.lexer.name(token.0);
                return Err(GenerateError::new(
                    GenerateErrorKind::BadToken,
                    Some(text.clone()),
                    name,
                ));
            }
        }
        Ok(meanings)
    }

    #[inline]
    fn arrange(self, request: Request<'t>, words: Words) -> Result<BagSearch<'t>, GenerateError> {
        let meanings = self.meanings(&words)?;
        // If a rule looks into a hidden meaning, the chart is built once more with none hidden.
        let mut hides = true;
        loop {
            let mut labels = FeatureLabels::new(self, request.entry, Input::Words { hides });
            let mut seeds = Vec::new();
            for (piece, meaning) in meanings.iter().enumerate() {
                let label = labels.word(words.tokens[piece], meaning.as_ref().map(Term::view));
                seeds.push(words.seed(piece, label));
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
