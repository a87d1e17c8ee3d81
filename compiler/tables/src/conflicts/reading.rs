//! Running the two moves of a conflict side by side, best first, to a text that both accept.

use super::{Conflict, Explainer, Move};
use crate::automaton::{Ending, StateId};
use ambigram_format::table::NONE;
use ambigram_model::grammar::{Rule, RuleId, Symbol, TokenId};
use ambigram_model::sets::PriorityQueue;

/// Bounds on the search: tokens in an example, moves tried for one token, the ways of taking one
/// token that are kept, and pairs of parsers.
const LONGEST: u32 = 80;
const MOST_MOVES: usize = 200;
const MOST_WAYS: usize = 4;
const MOST_PAIRS: usize = 250;

/// A rule that has ended, and the tokens that it covers.
#[derive(Clone, Copy)]
pub(super) struct Phrase {
    pub rule: RuleId,
    pub start: usize,
    pub end: usize,
}

/// A parse, finished or under way.
#[derive(Clone)]
pub(super) struct Reading {
    pub tokens: Vec<TokenId>,
    /// Those that have ended since the conflict.
    pub phrases: Vec<Phrase>,
    /// The parser's stack, and for each state there the token at which its symbol starts.
    stack: Vec<StateId>,
    starts: Vec<usize>,
}

impl Reading {
    fn is_finished(&self) -> bool {
        self.tokens.last() == Some(&TokenId::END)
    }

    fn top(&self) -> StateId {
        self.stack[self.stack.len() - 1]
    }

    fn push(&mut self, state: StateId, start: usize) {
        self.stack.push(state);
        self.starts.push(start);
    }
}

/// Pairs of readings of the same tokens, one for each move of the conflict.
#[derive(Default)]
struct Pairs {
    all: Vec<[Reading; 2]>,
    /// For each that is yet to be tried: the least length of a text that could finish both, how
    /// much of that is still to come, and its index.
    queue: PriorityQueue,
}

impl Explainer<'_> {
    /// A reading for each move: of one text if one is found, and else of two that start alike.
    pub(super) fn readings(&self, conflict: Conflict) -> Option<[Reading; 2]> {
        let Conflict { state, token, reduce, other } = conflict;
        let mut first_alone = None;
        let mut second_alone = None;
        // Each reduction has its own shortest way into the conflict.
        for &own in &[Move::Reduce(reduce), other] {
            let Move::Reduce(rule) = own else { continue };
            let Some((first_state, symbols)) = self.prefix(state, rule, token) else { continue };
            let Some(start) = self.replay(first_state, &symbols) else { continue };
            let first = self.advance(&start, token, Some(Move::Reduce(reduce)));
            let second = self.advance(&start, token, Some(other));
            if let Some(both) = self.unify(&first, &second) {
                return Some(both);
            }
            if first_alone.is_none() {
                first_alone = self.finish_any(&first);
            }
            if second_alone.is_none() {
                second_alone = self.finish_any(&second);
            }
        }
        Some([first_alone?, second_alone?])
    }

    /// The reading that has read the shortest text of each of the `symbols`, unless that is long.
    fn replay(&self, state: StateId, symbols: &[Symbol]) -> Option<Reading> {
        let mut reading = Reading {
            tokens: Vec::new(),
            phrases: Vec::new(),
            stack: Vec::new(),
            starts: Vec::new(),
        };
        reading.push(state, 0);
        for &symbol in symbols {
            if reading.tokens.len() as u32 + self.shortest.length(symbol).unwrap_or(0) > LONGEST {
                return None;
            }
            reading.push(self.goto(reading.top(), symbol)?, reading.tokens.len());
            let mut open = vec![symbol];
            while let Some(symbol) = open.pop() {
                match symbol {
                    Symbol::Token(token) => reading.tokens.push(token),
                    _ if self.shortest.is_nullable(symbol) => {}
                    Symbol::Category(category) => {
                        let mut rest = self.body(self.shortest.rule(category)?);
                        while let [earlier @ .., last] = rest {
                            open.push(last.symbol);
                            rest = earlier;
                        }
                    }
                }
            }
        }
        Some(reading)
    }

    fn reduce(&self, reading: &Reading, ending: &Ending) -> Reading {
        let end = reading.tokens.len();
        let kept = reading.stack.len() - ending.dot;
        let start = if ending.dot > 0 { reading.starts[kept] } else { end };
        let mut next = reading.clone();
        next.stack.truncate(kept);
        next.starts.truncate(kept);
        let mother = Symbol::Category(self.grammar.rule(ending.rule).mother);
        if let Some(target) = self.goto(next.top(), mother) {
            next.push(target, start);
        }
        next.phrases.push(Phrase { rule: ending.rule, start, end });
        next
    }

    /// The ways to take `token`, starting with the move `first` if one is given.
    fn advance(&self, reading: &Reading, token: TokenId, mut first: Option<Move>) -> Vec<Reading> {
        let mut results = Vec::new();
        // The readings before the shift, those with the fewest reductions first.
        let mut open = vec![reading.clone()];
        for index in 0..MOST_MOVES {
            if index == open.len() || results.len() == MOST_WAYS {
                break;
            }
            let state = open[index].top();
            let only = first.take();
            for ending in &self.automaton.state(state).reductions {
                let is_allowed = only.is_none_or(|only| only == Move::Reduce(ending.rule));
                if is_allowed && ending.lookaheads.contains(token.index()) {
                    open.push(self.reduce(&open[index], ending));
                }
            }
            if let Some(target) = self.goto(state, Symbol::Token(token))
                && !matches!(only, Some(Move::Reduce(_)))
            {
                let mut shifted = open[index].clone();
                shifted.push(target, shifted.tokens.len());
                shifted.tokens.push(token);
                results.push(shifted);
            }
        }
        results
    }

    /// The fewest tokens that finish a reading, the end included.
    ///
    /// It is Dijkstra's algorithm. Finishing an item of the top state leaves a lower part of the
    /// stack with one new state on it, so a node is that state and its depth.
    fn remaining(&self, reading: &Reading) -> u32 {
        let mut queue = PriorityQueue::default();
        queue.push([0, reading.stack.len() as u32 - 1, reading.top().0]);
        let mut seen = Vec::new();
        while let Some([cost, depth, state]) = queue.pop() {
            // Only the rule that starts an entry leads to no state.
            if state == NONE {
                return cost;
            }
            if seen.contains(&(depth, state)) {
                continue;
            }
            seen.push((depth, state));
            for item in &self.automaton.state(StateId(state)).kernel {
                let cost = cost + self.length(&self.body(item.rule)[item.dot..]);
                let below = depth as usize - item.dot;
                let goto =
                    |rule: &Rule| self.goto(reading.stack[below], Symbol::Category(rule.mother));
                let next = self.rule(item.rule).and_then(goto).unwrap_or(StateId(NONE));
                queue.push([cost, below as u32 + 1, next.0]);
            }
        }
        u32::MAX
    }

    /// The tokens on which the state of a reading has a move.
    fn candidates(&self, reading: &Reading) -> Vec<TokenId> {
        let state = self.automaton.state(reading.top());
        let mut tokens = Vec::new();
        for token in self.grammar.token_ids() {
            let reduces = |ending: &Ending| ending.lookaheads.contains(token.index());
            if state.goto(token.index()).is_some() || state.reductions.iter().any(reduces) {
                tokens.push(token);
            }
        }
        tokens
    }

    /// The first of the `readings` that can be finished, with as few more tokens as can be.
    fn finish_any(&self, readings: &[Reading]) -> Option<Reading> {
        for reading in readings {
            if let Some(finished) = self.finish(reading.clone()) {
                return Some(finished);
            }
        }
        None
    }

    fn finish(&self, mut reading: Reading) -> Option<Reading> {
        while !reading.is_finished() {
            reading = self.one_token_nearer(&reading)?;
        }
        Some(reading)
    }

    fn one_token_nearer(&self, reading: &Reading) -> Option<Reading> {
        let nearer = self.remaining(reading).checked_sub(1)?;
        if nearer > LONGEST {
            return None;
        }
        for token in self.candidates(reading) {
            for next in &self.advance(reading, token, None) {
                if self.remaining(next) == nearer {
                    return Some(next.clone());
                }
            }
        }
        None
    }

    /// Queues each of the `firsts` with each of the `seconds`.
    fn offer(&self, pairs: &mut Pairs, firsts: &[Reading], seconds: &[Reading]) {
        for first in firsts {
            for second in seconds {
                let left = self.remaining(first).max(self.remaining(second));
                let length = left.saturating_add(first.tokens.len() as u32);
                pairs.queue.push([length, left, pairs.all.len() as u32]);
                pairs.all.push([first.clone(), second.clone()]);
            }
        }
    }

    /// One of the `firsts` and one of the `seconds`, finished with the same tokens.
    fn unify(&self, firsts: &[Reading], seconds: &[Reading]) -> Option<[Reading; 2]> {
        let mut pairs = Pairs::default();
        let mut tried = Vec::new();
        self.offer(&mut pairs, firsts, seconds);
        loop {
            let [_, _, index] = pairs.queue.pop()?;
            let [first, second] = &pairs.all[index as usize];
            let first = first.clone();
            let second = second.clone();
            if first.is_finished() {
                return Some([first, second]);
            }
            if first.stack == second.stack {
                return self.finish_alike(first, second);
            }
            let has_same_stacks = |&earlier: &usize| {
                pairs.all[earlier][0].stack == first.stack
                    && pairs.all[earlier][1].stack == second.stack
            };
            if pairs.all.len() > MOST_PAIRS || tried.iter().any(has_same_stacks) {
                continue;
            }
            tried.push(index as usize);
            for token in self.candidates(&first) {
                let seconds = self.advance(&second, token, None);
                if !seconds.is_empty() {
                    self.offer(&mut pairs, &self.advance(&first, token, None), &seconds);
                }
            }
        }
    }

    /// Finishes two readings that have come to the same states, in the same way.
    fn finish_alike(&self, first: Reading, mut second: Reading) -> Option<[Reading; 2]> {
        let known = first.tokens.len();
        let first = self.finish(first)?;
        for &token in &first.tokens[known..] {
            let ways = self.advance(&second, token, None);
            let mut nearest = ways.first()?;
            for way in &ways[1..] {
                if self.remaining(way) < self.remaining(nearest) {
                    nearest = way;
                }
            }
            second = nearest.clone();
        }
        Some([first, second])
    }
}
