//! Probabilistic LR: a tree's probability is that of the moves by which an LR parser would build it.
//!
//! As Briscoe and Carroll have it, a move depends on the state and the next token, and ending a rule
//! also on the state that this uncovers. The next token itself has a probability just once, in the
//! state that the token before it led to. The moves are found by walking the finished forest, so
//! it makes no difference which engine built that.

use super::product::TreeAutomaton;
use super::{Hypergraph, RankError};
use crate::forest::Forest;
use crate::packed::{NO_START, Rules};
use ambigram_format::index::{RuleId, TokenId};
use ambigram_format::moves::{ACCEPT, NEXT, OTHER, SHIFT};
use ambigram_format::table::{Lists, NONE, Sections, U32s};

/// The tables of an automaton over the written rules. Its state is [`NONE`] within a rule that it
/// could not follow, where each rule counts by its weight.
struct Moves<'t> {
    rules: &'t Rules<'t>,
    /// The first state for each start symbol.
    starts: U32s<'t>,
    /// The automaton's symbol for each category. A token is its own symbol.
    symbols: U32s<'t>,
    /// The move that ends each rule.
    endings: U32s<'t>,
    /// For each state: the symbols that lead on from it, in order, and where they lead.
    exits: Lists<'t>,
    targets: Lists<'t>,
    /// Each has a key of four numbers and then the logarithm of a probability. The key is a state, a
    /// token, a move and an uncovered state. It is big-endian, so the records are sorted as bytes.
    records: &'t [[u8; 24]],
}

impl<'t> Moves<'t> {
    #[inline]
    fn read(rules: &'t Rules<'t>) -> Self {
        let mut sections = Sections::new(rules.moves);
        Self {
            rules,
            starts: sections.u32s(),
            symbols: sections.u32s(),
            endings: sections.u32s(),
            exits: sections.lists(),
            targets: sections.lists(),
            records: sections.bytes().as_chunks().0,
        }
    }

    /// The logarithm that is recorded for `key`.
    #[inline]
    fn record(&self, key: [u32; 4]) -> Option<f64> {
        let key = key.map(u32::to_be_bytes);
        let key = key.as_flattened();
        let found = self.records.binary_search_by(|record| record[..key.len()].cmp(key));
        self.records[found.ok()?].last_chunk().copied().map(f64::from_le_bytes)
    }

    /// The logarithm of the probability of a move.
    ///
    /// A move that training never saw before `token` backs off: some probability is left over for all
    /// such moves, and it is shared out by how likely each is in the state before any token.
    #[inline]
    fn of_move(&self, state: u32, token: TokenId, action: u32, uncovered: u32) -> f64 {
        self.record([state, token.0, action, uncovered]).unwrap_or_else(|| {
            let left_over = self.record([state, token.0, OTHER, OTHER]);
            let share = self.record([state, OTHER, action, OTHER]);
            let share = share.or_else(|| self.record([state, OTHER, OTHER, OTHER]));
            left_over.unwrap_or(0.0) + share.unwrap_or(0.0)
        })
    }

    /// The logarithm of the probability that `token` comes next in `state`.
    #[inline]
    fn of_next(&self, state: u32, token: TokenId) -> f64 {
        let seen = self.record([state, token.0, NEXT, OTHER]);
        seen.or_else(|| self.record([state, OTHER, NEXT, OTHER])).unwrap_or(0.0)
    }

    /// The state after `symbol`, or `NONE` if the automaton cannot follow.
    #[inline]
    fn goto(&self, state: u32, symbol: u32) -> u32 {
        if state == NONE {
            return NONE;
        }
        let exit = self.exits.at(state as usize).position(symbol);
        exit.map_or(NONE, |exit| self.targets.at(state as usize).at(exit))
    }
}

impl TreeAutomaton for Moves<'_> {
    #[inline]
    fn open(&self, state: u32, _rule: RuleId) -> Option<u32> {
        Some(state)
    }

    #[inline]
    fn shift(&self, state: u32, token: TokenId, next: TokenId) -> Option<(u32, f64)> {
        let target = self.goto(state, token.0);
        Some((target, self.of_move(state, token, SHIFT, OTHER) + self.of_next(target, next)))
    }

    #[inline]
    fn close(&self, state: u32, outer: u32, rule: RuleId, next: TokenId) -> Option<(u32, f64)> {
        let log = match state {
            NONE => self.rules.log_weight(rule),
            _ => self.of_move(state, next, self.endings.at(rule.index()), outer),
        };
        Some((self.goto(outer, self.symbols.at(self.rules.mother(rule).index())), log))
    }
}

/// The readings of a forest, weighted by their moves, if the grammar has probabilities for moves.
/// A lattice has no one next token, and a fragment no first state, so those are left to the weights
/// of the rules.
#[inline]
pub(super) fn graph(forest: &Forest<'_, '_>) -> Result<Option<Hypergraph>, RankError> {
    if forest.rules().moves.is_empty() || !forest.is_row() || forest.entry() == NO_START {
        return Ok(None);
    }
    let moves = Moves::read(forest.rules());
    let start = moves.starts.at(forest.entry());
    let Some((mut graph, last)) = forest.product(&moves, start)? else { return Ok(None) };
    // Every tree has the same first token and the same last move.
    let first_token = moves.of_next(start, forest.token(0));
    graph.shared = first_token + moves.of_move(last, TokenId::END, ACCEPT, OTHER);
    Ok(Some(graph))
}
