//! The tokens that can come next in a grammar with features, found by an Earley recogniser (Earley,
//! "An Efficient Context-Free Parsing Algorithm").
//!
//! A parser with features knows which tokens agree with the words so far, but not whether the rest
//! of each rule can still be satisfied. So it may expect a token that leads to no sentence. This
//! module works on the grammar with its features compiled away, where every rule can be satisfied.
//! There, the words so far followed by any expected token are a *viable prefix*: the start of some
//! sentence. Completion asks for these tokens, and so does a parse that has failed.
//!
//! Nullable symbols are stepped over at once (Aycock and Horspool, "Practical Earley Parsing").
//! Cost: at worst cubic.

use crate::packed::Word;
use crate::plain::measures::Measures;
use crate::plain::{Plain, Symbol};
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::Map;
use ambigram_format::index::TokenId;
use ambigram_format::table::NONE;

/// How many transitions an item can be compared with in one step of work.
const TRANSITIONS_PER_STEP: usize = 16;

/// The rules of one start symbol, with their features compiled away.
#[derive(Clone)]
pub struct Viable {
    plain: Plain,
    measures: Measures,
    /// For each rule, the class that it asks of a token with computed features.
    classes: Vec<Option<u32>>,
    tokens: usize,
}

/// A token between two points of the input. In a sentence, the points are the words' indices.
pub(crate) struct Transition {
    pub from: usize,
    pub to: usize,
    pub token: TokenId,
    /// The class of the word, if its token has computed features.
    pub class: Option<u32>,
}

impl Viable {
    /// `plain` has the features compiled away, and the grammar has so many `tokens`.
    pub(crate) fn new(plain: Plain, classes: Vec<Option<u32>>, tokens: usize) -> Self {
        Self { measures: Measures::new(&plain), plain, classes, tokens }
    }

    /// Corrects a parser's claim that the tokens in `allowed` can come at the word index `place`.
    ///
    /// Tokens that lead to no sentence are removed. If one of the `words` before `place` already
    /// leads to none, `place` moves back to that word. Returns whether the outcome is exact.
    pub(crate) fn narrow(
        &self,
        words: &[Word],
        class_of: &dyn Fn(Word) -> Option<u32>,
        place: &mut usize,
        allowed: &mut Vec<bool>,
        limit: usize,
    ) -> bool {
        let mut transitions = Vec::with_capacity(*place);
        for (from, word) in words[..*place].iter().enumerate() {
            transitions.push(Transition {
                from,
                to: from + 1,
                token: word.token,
                class: class_of(*word),
            });
        }
        let mut furthest = 0;
        let mut viable = Vec::new();
        let outcome = self.run(&transitions, &mut Budget::new(limit), &mut |point, tokens| {
            furthest = point;
            viable = tokens;
        });
        if outcome.is_err() {
            return false;
        }
        if furthest < *place {
            *place = furthest;
            *allowed = viable;
        } else {
            keep_viable(allowed, &viable);
        }
        !self.plain.is_loose
    }

    /// Calls `visit` with point 0 and with each later point that a sentence can reach, in order, and
    /// with the tokens that can come there.
    ///
    /// The `transitions` must lead forwards, and be sorted by their starts.
    pub(crate) fn run(
        &self,
        mut transitions: &[Transition],
        budget: &mut Budget,
        visit: &mut dyn FnMut(usize, Vec<bool>),
    ) -> Result<(), Spent> {
        let last = transitions.iter().map(|transition| transition.to).max().unwrap_or(0);
        let mut earley = Earley {
            grammar: self,
            agenda: Vec::new(),
            seen: Map::default(),
            scanned: alloc::vec![Vec::new(); last + 1],
            waiting: Vec::new(),
            latest_waiting: Map::default(),
        };
        earley.predict(self.plain.root, 0);
        for point in 0..=last {
            let count = transitions.partition_point(|transition| transition.from == point);
            let (leaving, later) = transitions.split_at(count);
            transitions = later;
            if point > 0 {
                earley.agenda = core::mem::take(&mut earley.scanned[point]);
                if earley.agenda.is_empty() {
                    continue;
                }
            }
            visit(point, earley.close(point as u32, leaving, budget)?);
        }
        Ok(())
    }
}

/// An Earley item.
#[derive(Clone, Copy)]
struct Item {
    rule: u32,
    /// The index of its next symbol in [`Plain::symbols`].
    dot: u32,
    /// The point at which the rule started.
    start: u32,
}

/// A link in the list of the items that wait for one category at one point.
#[derive(Clone, Copy)]
struct WaitingItem {
    /// The item with its dot already moved past the category.
    advanced: Item,
    /// The link before it, or `NONE`.
    earlier: u32,
}

/// The state of the recogniser.
struct Earley<'v> {
    grammar: &'v Viable,
    /// The items at the current point that are yet to be handled, and those that have been.
    agenda: Vec<Item>,
    seen: Map<(u32, u32, u32), ()>,
    /// For each later point, the items that a word has brought there.
    scanned: Vec<Vec<Item>>,
    waiting: Vec<WaitingItem>,
    /// For a point and a category, the head of its list in `waiting`.
    latest_waiting: Map<(u32, u32), u32>,
}

impl Earley<'_> {
    /// Handles all the items at `point`, and returns for each token whether it can come next.
    fn close(
        &mut self,
        point: u32,
        leaving: &[Transition],
        budget: &mut Budget,
    ) -> Result<Vec<bool>, Spent> {
        let Viable { plain, measures, tokens, .. } = self.grammar;
        let mut allowed = alloc::vec![false; *tokens];
        self.seen.clear();
        while let Some(item) = self.agenda.pop() {
            budget.charge(1 + leaving.len() / TRANSITIONS_PER_STEP)?;
            if self.seen.add((item.rule, item.dot, item.start), ()).is_some() {
                continue;
            }
            let rule = &plain.rules[item.rule as usize];
            if item.dot == rule.end {
                allowed[TokenId::END.index()] |= item.start == 0 && rule.mother == plain.root;
                self.complete(rule.mother, item.start);
                continue;
            }
            let symbol = plain.symbols[item.dot as usize];
            let advanced = Item { dot: item.dot + 1, ..item };
            if measures.length(symbol) == 0 {
                self.agenda.push(advanced);
            }
            if let Symbol::Token(token) = symbol {
                allowed[token as usize] = true;
                self.scan(TokenId(token), advanced, leaving);
            } else if let Symbol::Category(category) = symbol {
                self.wait(category, point, advanced);
            }
        }
        Ok(allowed)
    }

    fn predict(&mut self, category: u32, start: u32) {
        for &rule in &self.grammar.measures.rules[category as usize] {
            let dot = self.grammar.plain.rules[rule as usize].start;
            self.agenda.push(Item { rule, dot, start });
        }
    }

    fn scan(&mut self, token: TokenId, advanced: Item, leaving: &[Transition]) {
        let wanted = self.grammar.classes[advanced.rule as usize];
        for transition in leaving {
            if transition.token == token && transition.class.is_none_or(|own| wanted == Some(own)) {
                self.scanned[transition.to].push(advanced);
            }
        }
    }

    /// Makes an item wait for `category`. The first to do so at `point` predicts the category.
    fn wait(&mut self, category: u32, point: u32, advanced: Item) {
        let earlier = self.latest_waiting.set((point, category), self.waiting.len() as u32);
        self.waiting.push(WaitingItem { advanced, earlier: earlier.unwrap_or(NONE) });
        if earlier.is_none() {
            self.predict(category, point);
        }
    }

    fn complete(&mut self, category: u32, start: u32) {
        let mut link = self.latest_waiting.get((start, category)).unwrap_or(NONE);
        while let Some(waiting) = self.waiting.get(link as usize) {
            self.agenda.push(waiting.advanced);
            link = waiting.earlier;
        }
    }
}

/// Removes from `allowed` the tokens that are not `viable`.
///
/// The end of the input is left as it is: the parser has checked all the features of a whole
/// sentence, so its answer is already exact.
pub(crate) fn keep_viable(allowed: &mut [bool], viable: &[bool]) {
    for token in TokenId::END.index() + 1..allowed.len().min(viable.len()) {
        allowed[token] &= viable[token];
    }
}
