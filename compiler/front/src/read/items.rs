//! Parsing trees into items. Each item is parsed alone, so one syntax error hides no other.

use super::builder::Builder;
use super::conditions::Conditions;
use super::mistakes::{self, SyntaxError};
use super::notation::ItemParser;
use super::syntax::Item;
use super::token::{self, Kind, Token};
use super::tree::{self, Tree};
use ambigram_model::context::Context;
use lalrpop_util::ParseError;
use std::cell::Cell;

/// How many missing `;`s in a row are each reported. Each takes a few parses of all that follows.
const MOST_MISSING: usize = 16;

/// How many trees of an item can stand before the first that shows it to be a new item.
const LONGEST_HEADER: usize = 64;

pub(super) fn parse(
    mut trees: &[Tree],
    conditions: &mut Conditions,
    context: &mut Context,
) -> Vec<Item> {
    let mut reader = ItemReader { items: Vec::new(), conditions, context };
    while !trees.is_empty() {
        let mut stretch = tree::take_through(&mut trees, ';');
        let mut missing = 0;
        while let Outcome::SecondItemAt(second) = reader.read(stretch, missing < MOST_MISSING) {
            reader.read(&stretch[..second], false);
            stretch = &stretch[second..];
            missing += 1;
        }
    }
    reader.items
}

struct ItemReader<'r> {
    items: Vec<Item>,
    conditions: &'r mut Conditions,
    context: &'r mut Context,
}

/// What came of reading some trees as one item.
enum Outcome {
    /// The item was added or left out, or its syntax error was reported.
    Done,
    /// A `;` is missing before the tree with this index, and no item was added.
    SecondItemAt(usize),
}

impl ItemReader<'_> {
    /// Reads an item, with its `;` if it has one. It looks for a second item only if it `may_split`.
    fn read(&mut self, trees: &[Tree], may_split: bool) -> Outcome {
        let last = &trees[trees.len() - 1];
        let body = tree::without_last(trees, ';');
        let mut tokens = token::flatten(body);
        let diagnostics = &mut self.context.diagnostics;
        if tokens.iter().all(|token| token.kind == Kind::Attribute)
            || !self.conditions.admit_item(&mut tokens, diagnostics)
        {
            return Outcome::Done;
        }
        if let Some(loc) = token::too_many_angles(&tokens) {
            diagnostics.error(loc, tree::too_deep());
            self.items.push(Item::Unread);
            return Outcome::Done;
        }
        match self.parse_item(&tokens) {
            Ok(item) => {
                if may_split
                    && matches!(item, Item::Use(_))
                    && let Some(second) = end_of_use(body)
                {
                    return Outcome::SecondItemAt(second);
                }
                if !last.is_punct(';') {
                    self.context.diagnostics.error(last.loc, "expected `;` after this");
                }
                mistakes::report_calls(&tokens, &mut self.context.diagnostics);
                self.items.push(item);
            }
            Err(error) => {
                let fault = tree_of(body, &tokens, error.index);
                if may_split && let Some(second) = self.second_item(body, fault) {
                    return Outcome::SecondItemAt(second);
                }
                error.report(&tokens, last.loc, &mut self.context.diagnostics);
                self.add_broken(body, &tokens);
            }
        }
        Outcome::Done
    }

    fn parse_item(&mut self, tokens: &[Token<'_>]) -> Result<Item, SyntaxError> {
        let lookahead = &Cell::new(0);
        let terminals = Terminals { tokens, next: 0, lookahead };
        let mut builder =
            Builder { tokens, lookahead, conditions: self.conditions, context: self.context };
        let expected = match ItemParser::new().parse(&mut builder, terminals) {
            Ok(item) => return Ok(item),
            Err(ParseError::UnrecognizedToken { expected, .. }) => expected,
            Err(ParseError::UnrecognizedEof { expected, .. }) => expected,
            Err(_) => Vec::new(),
        };
        Err(SyntaxError { index: lookahead.get(), expected })
    }

    /// The index of the tree at which `trees` go wrong as one item, if they do. It reports nothing.
    fn first_fault(&mut self, trees: &[Tree]) -> Option<usize> {
        let tokens = token::flatten(trees);
        let earlier = self.context.diagnostics.len();
        let parsed = self.parse_item(&tokens);
        self.context.diagnostics.split_off(earlier);
        match parsed {
            Ok(_) => None,
            Err(error) => Some(tree_of(trees, &tokens, error.index)),
        }
    }

    /// Where a second item starts in `trees`, which go wrong as one at the index `fault`.
    ///
    /// The earliest place wins, since `token n: u8 = "1"` ends in what could be a rule.
    fn second_item(&mut self, trees: &[Tree], fault: usize) -> Option<usize> {
        let earliest = fault.saturating_sub(LONGEST_HEADER).max(1);
        for at in earliest..trees.len().min(fault + 1) {
            if !trees[at].is_ident() && !trees[at].is_punct('#') {
                continue;
            }
            let (first, second) = trees.split_at(at);
            let is_item = match self.first_fault(second) {
                None => true,
                // An item that gets past its `=` has a mistake of its own, such as no `;` either.
                Some(later) => {
                    at + later > fault && tree::find_punct(&second[..later], '=').is_some()
                }
            };
            if is_item && self.first_fault(first).is_none() {
                return Some(at);
            }
        }
        None
    }

    /// Keeps what can be told of an item with a syntax error, so that nothing else is blamed for it.
    fn add_broken(&mut self, body: &[Tree], tokens: &[Token<'_>]) {
        let mut names = Vec::new();
        for tree in body {
            if tree.is_ident() {
                names.push(tree.name());
            }
        }
        let mut header = None;
        if let Some(equals) = token::find(tokens, 0, "=")
            && let Ok(Item::Rules(mut rules)) = self.parse_item(&tokens[..equals + 1])
        {
            rules.alternatives.clear();
            header = Some(rules);
        }
        self.items.push(Item::Broken { names, header });
    }
}

/// The input of the generated parser.
struct Terminals<'a, 't> {
    tokens: &'a [Token<'t>],
    next: usize,
    /// The index of the token that was last asked for. At the end, that is the number of tokens.
    lookahead: &'a Cell<usize>,
}

impl Iterator for Terminals<'_, '_> {
    type Item = (usize, Kind, usize);

    fn next(&mut self) -> Option<Self::Item> {
        let index = self.next;
        self.lookahead.set(index);
        let token = self.tokens.get(index)?;
        self.next += 1;
        Some((index, token.kind, index + 1))
    }
}

/// The index of the tree that holds the token at `index`, or the number of trees for the end.
fn tree_of(trees: &[Tree], tokens: &[Token<'_>], index: usize) -> usize {
    let Some(token) = tokens.get(index) else { return trees.len() };
    trees.iter().position(|tree| tree.loc.end > token.loc.start).unwrap_or(trees.len())
}

/// Where another item starts after a `use` line. The parser takes all that follows `use` as its path.
fn end_of_use(trees: &[Tree]) -> Option<usize> {
    let keyword = trees.iter().position(|tree| tree.is_word("use"))?;
    for at in keyword + 2..trees.len() {
        let before = &trees[at - 1];
        let next = &trees[at];
        let can_end = !before.is_punct(':') && !before.is_word("as");
        let can_start = (next.is_ident() && !next.is_word("as")) || next.is_punct('#');
        if can_end && can_start {
            return Some(at);
        }
    }
    None
}
