//! The left-corner chart parser, over rules merged by prefix (Moore, "Improved Left-Corner Chart
//! Parsing for Large Context-Free Grammars").
//!
//! A *prefix* is the first daughters of some rules. Rules that start alike share their prefixes, so
//! their common part is parsed once. An *active edge* is a prefix that has been found over some
//! words, and that waits for one more daughter. A *phrase* is a whole category over some words.
//!
//! Phrases are built bottom-up, from left to right, and two filters keep the chart small:
//!
//! - Top-down, one of an edge's mothers must be *predicted* at the edge's start: it must be a left
//!   corner, at any depth, of a category that some edge waits for there.
//! - Bottom-up, the next word must be able to carry the edge on, or to follow the phrase.
//!
//! An empty daughter is stepped over at once, so every phrase on the agenda covers a word or more.
//! Cost: at worst cubic, and linear for right recursion by the shortcuts in `leo`.

mod edges;
mod leo;
mod net;
mod predictions;
mod tables;
pub(crate) mod waiting;

pub use tables::Tables;

use crate::engine::{Engine, NetResults, NetSentence, Refusal, Sentence};
use crate::packed::{Builder, Label, NodeId, Word};
use alloc::vec::Vec;
use ambigram_format::budget::Spent;
use ambigram_format::hash::Map;
use ambigram_format::index::{CategoryId, Column, TokenId};
use ambigram_format::table::Memberships;
use predictions::Predictions;
use tables::Gate;
use waiting::{ActiveEdge, ActiveEdges};

/// A phrase or word that ends at the current position.
#[derive(Clone, Copy)]
struct Found {
    column: Column,
    start: u32,
    node: NodeId,
}

/// The state of one parse.
struct LeftCornerChart<'a, 't> {
    tables: &'a Tables<'a>,
    forest: &'a mut Builder<'t>,
    /// The start symbol.
    goal: CategoryId,
    predictions: Predictions,
    waiting: ActiveEdges,
    /// The position at which all that is being built ends.
    position: u32,
    /// The token after that position, or `None` if there may be several.
    token: Option<TokenId>,
    /// The sets of tokens that a token after that position is in.
    next: Memberships<'a>,
    /// The nodes that end here, by [`Label::starting_at`]. A prefix that was found to lead nowhere
    /// has `NodeId::NONE`.
    made: Map<u64, NodeId>,
    /// The phrases and words that are yet to be combined with the edges before them.
    agenda: Vec<Found>,
    /// The edges that are yet to step over an empty daughter, each with that daughter.
    skips: Vec<(ActiveEdge, NodeId)>,
    links: Vec<leo::Link>,
}

impl<'a, 't> LeftCornerChart<'a, 't> {
    #[inline(always)]
    fn new(
        tables: &'a Tables<'a>,
        forest: &'a mut Builder<'t>,
        entry: usize,
        positions: usize,
    ) -> Self {
        Self {
            tables,
            goal: forest.rules.entries.at(entry),
            predictions: Predictions::new(forest.rules.category_count(), positions),
            forest,
            waiting: ActiveEdges::new(positions),
            position: 0,
            token: None,
            next: tables.token_sets.all(),
            made: Map::with_capacity(64),
            agenda: Vec::with_capacity(32),
            skips: Vec::new(),
            links: Vec::new(),
        }
    }

    /// Moves on to `position`. `token` and `next` say what comes after it, as the fields do.
    #[inline(always)]
    fn open(&mut self, position: usize, token: Option<TokenId>, next: Memberships<'a>) {
        self.position = position as u32;
        self.token = token;
        self.next = next;
        self.made.clear();
        self.predictions.open(position);
        if position == 0 {
            self.predict(self.goal);
        }
    }

    /// Builds all that ends with the word before `position` and can go on with `token`, or with any
    /// token if that is `None`. Returns whether the word could be used.
    fn parse_word(
        &mut self,
        words: &[Word],
        position: usize,
        token: Option<TokenId>,
    ) -> Result<bool, Spent> {
        let sets = self.tables.token_sets;
        self.open(position, token, token.map_or(sets.all(), |token| sets.of(token.0)));
        if let Some(last) = position.checked_sub(1) {
            let column = words[last].token.column();
            self.agenda.push(Found { column, start: last as u32, node: NodeId::of_word(last) });
        }
        Ok(self.run_agenda()? || position == 0)
    }

    /// The phrase for all the words so far.
    fn root(&mut self) -> Option<NodeId> {
        if self.position > 0 {
            return self.made.get(Label::category(self.goal).starting_at(0));
        }
        let is_nullable = !self.forest.rules.empty_rules.at(self.goal.index()).is_empty();
        is_nullable.then(|| self.forest.empty(self.goal))
    }

    /// The refusal for a syntax error at the word with the index `position`.
    fn syntax_error(&mut self, words: &[Word], position: usize) -> Refusal {
        // The edges that end there were filtered by the wrong word, so they are built again.
        match self.parse_word(words, position, None) {
            Ok(_) => Refusal::Syntax(position, self.expected()),
            Err(Spent) => Refusal::Work(position),
        }
    }

    /// For each token, whether it could come after the position that was built last.
    fn expected(&mut self) -> Vec<bool> {
        let tables = self.tables;
        let mut allowed = alloc::vec![false; self.forest.rules.layout.tokens as usize];
        // Many edges wait for categories that start alike, so their tokens are gathered as bits.
        let mut bit_set = alloc::vec![0_u32; allowed.len().div_ceil(32)];
        let mut allow = |gate: Gate| match gate.token() {
            Some(token) => allowed[token.index()] = true,
            None => {
                for (index, bits) in tables.first_tokens.at(gate.first_set() as usize).pairs() {
                    bit_set[index as usize] |= bits;
                }
            }
        };
        for waiter in self.waiting.last_closed() {
            allow(tables.gates.at(waiter.prefix as usize));
        }
        if self.position == 0 {
            allow(tables.first.at(self.goal.index()));
        }
        for (allowed, mut bits) in allowed.chunks_mut(32).zip(bit_set) {
            while bits != 0 {
                allowed[bits.trailing_zeros() as usize] = true;
                bits &= bits - 1;
            }
        }
        allowed[TokenId::END.index()] = self.root().is_some();
        allowed
    }
}

impl Engine for Tables<'_> {
    fn parse(&self, sentence: &Sentence<'_>, forest: &mut Builder<'_>) -> Result<NodeId, Refusal> {
        let words = sentence.words;
        let mut chart = LeftCornerChart::new(self, forest, sentence.entry, words.len());
        for (position, word) in words.iter().enumerate() {
            match chart.parse_word(words, position, Some(word.token)) {
                Ok(true) => {}
                Ok(false) => return Err(chart.syntax_error(words, position - 1)),
                Err(Spent) => return Err(Refusal::Work(position)),
            }
        }
        let last = words.len() - 1;
        match chart.root() {
            Some(root) if words[last].token == TokenId::END => {
                chart.unfold_shortcuts(root).map_err(|Spent| Refusal::Work(last))?;
                Ok(root)
            }
            _ => Err(chart.syntax_error(words, last)),
        }
    }

    fn parse_net(
        &self,
        pass: &NetSentence<'_>,
        findings: &mut NetResults,
        forest: &mut Builder<'_>,
    ) -> Result<(), Refusal> {
        net::parse(self, pass, findings, forest)
    }
}
