//! Putting words in order: the chart as a parser for which any word is next to any other.

use super::bag::{Bag, Node, Seed, usable_rules};
use super::orders::Orders;
use super::plain::Plain;
use super::terms::{Input, Terms};
use super::texts::{Manner, Request, Search, Texts};
use crate::packed::Rules;
use crate::unify::Grammar;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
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
    fn read(request: &Request<'_>, text: &str) -> Result<Self, GenerateError> {
        let lexer = request.generator.lexer;
        if lexer.is_unspaced() {
            return Err(request.error(GenerateErrorKind::Unspaced, Some(text.into())));
        }
        let (mut bag, mut tokens, mut pieces) = (Bag::default(), Vec::new(), BTreeMap::new());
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
            let piece = *pieces.entry((lexeme.token, &text[lexeme.span()])).or_insert_with(|| {
                tokens.push(TokenId(lexeme.token));
                bag.add(text[lexeme.span()].into(), Vec::new())
            });
            bag.counts[piece as usize] += 1;
            is_at_hand[lexeme.token as usize] = true;
        }
        let rules = usable_rules(request.rules, request.entry, |token| is_at_hand[token.index()]);
        Ok(Self { bag, tokens, rules })
    }

    /// The first edges, given the label of each piece and then of each rule.
    fn seeds(&self, labels: &[Option<u32>]) -> Vec<Seed> {
        let words = (0..)
            .zip(&self.tokens)
            .zip(&self.bag.names)
            .map(|((piece, &token), text)| (Node::Word(token, text.clone()), alloc::vec![piece]));
        let rules = self.rules.iter().map(|&rule| (Node::Rule(rule), Vec::new()));
        let seed = |((node, pieces), &label): (_, &Option<u32>)| {
            Some(Seed { label: label?, node, pieces })
        };
        words.chain(rules).zip(labels).filter_map(seed).collect()
    }
}

/// The orders of the words of `text` that are the public category with the index `entry`, in a
/// grammar without features.
pub fn order<'t>(
    rules: &'t Rules<'t>,
    generator: Generator<'t>,
    entry: usize,
    text: &str,
    options: &Options,
) -> Texts<'t> {
    let request = Request {
        rules,
        generator,
        entry,
        limit: options.generation_work(text.len()),
        style: options.style,
    };
    Texts::new(Words::read(&request, text).and_then(|words| {
        let mut plain = Plain::new(rules);
        let mut labels: Vec<_> =
            words.tokens.iter().map(|&token| Some(plain.column(token.column()))).collect();
        labels.extend(words.rules.iter().map(|&rule| Some(plain.rule(rule, 0))));
        let (seeds, bag) = (words.seeds(&labels), words.bag);
        let (chart, roots) =
            request.fill((&bag, &seeds), &mut plain, &mut Budget::allowing(request.limit))?;
        let manner = Manner::Words { orders: Orders::new(&roots), has_scripts: false };
        Ok(Search { request, manner, bag, seeds, chart })
    }))
}

impl<'t> Grammar<'t> {
    /// The orders of the words of `text` that are the public category with the index `entry`.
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

    fn arrange(self, request: Request<'t>, words: Words) -> Result<Search<'t>, GenerateError> {
        let meaning = |(&token, text): (&TokenId, &String)| {
            let read =
                self.rules.has_meaning(token.column()).then(|| self.tokens.read(token.0, text));
            read.transpose().map_err(|_| {
                let name = self.lexer.name(token.0);
                GenerateError::new(GenerateErrorKind::BadToken, Some(text.clone()), name)
            })
        };
        let meanings: Vec<_> =
            words.tokens.iter().zip(&words.bag.names).map(meaning).collect::<Result<_, _>>()?;
        let mut hides = true;
        loop {
            let mut terms = Terms::new(self, request.entry, Input::Words { hides });
            let mut labels = Vec::new();
            for (&token, meaning) in words.tokens.iter().zip(&meanings) {
                labels.push(Some(terms.word(token, meaning.as_ref().map(Term::view))));
            }
            for &rule in &words.rules {
                terms.store.start_rule();
                labels.push(terms.reach(self.tables.items(rule).start, terms.store.mark()));
            }
            let seeds = words.seeds(&labels);
            let filled = request.fill(
                (&words.bag, &seeds),
                &mut terms,
                &mut Budget::allowing(request.limit),
            );
            if !terms.store.met_hidden {
                let ((chart, roots), bag) = (filled?, words.bag);
                let manner = Manner::Words { orders: Orders::new(&roots), has_scripts: true };
                return Ok(Search { request, manner, bag, seeds, chart });
            }
            hides = false;
        }
    }
}
