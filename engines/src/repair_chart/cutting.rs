//! Cutting an input that has mistakes into words, in a contextual grammar.
//!
//! Up to the first mistake the words are those that the parser reads. After it no sentence gives a
//! context, so a finite automaton stands in for the rules. Its states are the places in their
//! bodies, and it forgets which rule has called which (Nederhof, "Practical Experiments with Regular
//! Approximation of Context-Free Languages"). That is enough to tell an opening quote from a closing
//! one. Where it allows nothing that matches, the plain lexer cuts a word, and it starts afresh.
//!
//! Cost: the size of the grammar for each word.

use super::Setup;
use crate::parse::matches::candidates;
use crate::plain::{Plain, Symbol};
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::index::TokenId;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::guide::Guide;
use ambigram_runtime::lexer::contextual::Line;
use ambigram_runtime::lexer::{Bookmark, Context, END, Lexeme, Lexer, Read, Reader, UNKNOWN};

/// The place before the daughter with the index `dot` in a rule.
#[derive(Clone, Copy)]
struct Item {
    rule: usize,
    dot: usize,
}

/// The automaton, in the states that the words so far lead to.
#[derive(Clone)]
struct Approximation {
    plain: Plain,
    /// For each category, the starts of its rules, and the items just after it.
    starts: Vec<Vec<Item>>,
    returns: Vec<Vec<Item>>,
    /// For each token, the items just after it: anywhere, and from the present states.
    anywhere: Vec<Vec<Item>>,
    onward: Vec<Vec<Item>>,
    /// The token `newline`, if sentences have it. It is always allowed, so that the last line ends.
    newline: Option<u32>,
}

impl Approximation {
    #[inline]
    fn new(setup: &Setup<'_>) -> Self {
        let parser = setup.parser;
        let tables = &parser.lexer.contextual;
        let newline = tables.is_indented().then(|| tables.line_token(Line::Newline));
        let newline = newline.filter(|&token| setup.index.is_reachable(TokenId(token).column()));
        let plain = Plain::of_parser(parser.rules, setup.entry);
        let mut starts = vec![Vec::new(); plain.kinds.len()];
        let mut returns = starts.clone();
        let onward = vec![Vec::new(); parser.lexer.token_count()];
        let mut anywhere = onward.clone();
        for (index, rule) in plain.rules.iter().enumerate() {
            starts[rule.mother as usize].push(Item { rule: index, dot: 0 });
            for (dot, &symbol) in plain.body(rule).iter().enumerate() {
                let after = Item { rule: index, dot: dot + 1 };
                match symbol {
                    Symbol::Category(category) => returns[category as usize].push(after),
                    Symbol::Token(token) => anywhere[token as usize].push(after),
                    Symbol::Glue | Symbol::Tight => {}
                }
            }
        }
        let first = starts[plain.root as usize].clone();
        let mut automaton = Self { plain, starts, returns, anywhere, onward, newline };
        automaton.enter(first);
        automaton
    }

    /// Moves on over a word that is any of `tokens`. If none is allowed, it starts afresh with them.
    #[inline]
    fn advance(&mut self, tokens: &[u32]) {
        let mut items = Vec::new();
        for moves in [&self.onward, &self.anywhere] {
            for &token in tokens {
                items.extend_from_slice(moves.get(token as usize).map_or(&[], Vec::as_slice));
            }
            if !items.is_empty() {
                break;
            }
        }
        if !items.is_empty() {
            self.enter(items);
        }
    }

    /// Makes the states those of `items`, and all that they lead to without a token.
    #[inline]
    fn enter(&mut self, mut items: Vec<Item>) {
        self.onward.iter_mut().for_each(Vec::clear);
        let mut has_started = vec![false; self.starts.len()];
        let mut has_ended = has_started.clone();
        while let Some(Item { rule: index, dot }) = items.pop() {
            let rule = &self.plain.rules[index];
            let (is_done, next) = match self.plain.body(rule).get(dot) {
                Some(&Symbol::Category(id)) => {
                    (&mut has_started[id as usize], &self.starts[id as usize])
                }
                Some(&Symbol::Token(token)) => {
                    self.onward[token as usize].push(Item { rule: index, dot: dot + 1 });
                    continue;
                }
                _ => (&mut has_ended[rule.mother as usize], &self.returns[rule.mother as usize]),
            };
            if !core::mem::replace(is_done, true) {
                items.extend_from_slice(next);
            }
        }
    }
}

impl Context for Approximation {
    #[inline]
    fn allows(&mut self, token: u32) -> bool {
        self.newline == Some(token)
            || self.onward.get(token as usize).is_some_and(|items| !items.is_empty())
    }

    #[inline]
    fn allows_pair(&mut self, _token: u32, _next: &[u32]) -> bool {
        true
    }
}

/// The words of `input`, and then [`END`].
#[inline]
pub(super) fn cut(setup: &Setup<'_>, input: &str) -> Result<Vec<Lexeme>, ParseError> {
    let lexer = setup.parser.lexer;
    let limit = setup.options.work(input.len());
    let mut automaton = Approximation::new(setup);
    let mut guide = Guide::new(lexer, setup.entry);
    let mut reader = Reader::new(lexer, input);
    let mut from = Bookmark::default();
    let mut words = Vec::new();
    loop {
        let read = guide.read(&mut reader, from);
        if guide.work() > limit {
            let kind = ParseErrorKind::TooMuchWork { limit };
            return Err(ParseError::new(kind, input, read.lexeme.span()));
        } else if read.lexeme.token == END && guide.allows(END) {
            words.push(read.lexeme);
            return Ok(words);
        } else if read.lexeme.token == END || !guide.advance(reader.ties()) {
            break;
        }
        automaton.advance(reader.ties());
        words.push(read.lexeme);
        from = read.next;
    }
    while words.last().is_none_or(|word| word.token != END) {
        let mut read = reader.read(from, &mut automaton);
        if read.lexeme.token == UNKNOWN {
            read = resume(&mut automaton, &mut reader, from, lexer, input);
        } else {
            automaton.advance(reader.ties());
        }
        words.push(read.lexeme);
        from = read.next;
    }
    Ok(words)
}

/// Reads a word where the `automaton` allows none that matches, and moves that on.
#[inline]
fn resume(
    automaton: &mut Approximation,
    reader: &mut Reader<'_>,
    from: Bookmark,
    lexer: &Lexer<'_>,
    input: &str,
) -> Read {
    let plain = reader.read_plainly(from);
    // If just one token is missing here, the plain lexer may have run two after it together.
    let mut ahead = automaton.clone();
    ahead.enter(automaton.onward.concat());
    let first = reader.read(from, &mut ahead);
    if first.lexeme.token != UNKNOWN && first.lexeme.end < plain.lexeme.end {
        ahead.advance(reader.ties());
        let second = reader.read(first.next, &mut ahead).lexeme;
        if second.token != UNKNOWN && second.end == plain.lexeme.end {
            *automaton = ahead;
            return first;
        }
    }
    let touches = plain.lexeme.start == from.at;
    let mut tokens = candidates(lexer, &input[plain.lexeme.span()], touches);
    // A quote that touches the word before it is likelier to close than to open.
    let is_tight = |&token: &u32| lexer.contextual.written(token) != token;
    if tokens.iter().any(is_tight) {
        tokens.retain(is_tight);
    }
    automaton.advance(&tokens);
    plain
}
