//! Running the two moves of a conflict side by side, best first, to a text that both accept.

use super::{Conflict, Explainer, Move};
use crate::tables::lr::StateId;
use ambigram_model::grammar::{RuleId, Symbol, TokenId};
use ambigram_model::sets::CollectVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

/// Bounds on the search: tokens in an example, moves tried for one token, and pairs of parsers.
const LONGEST: usize = 80;
const MOST_MOVES: usize = 200;
const MOST_PAIRS: usize = 250;

/// A parse, finished or under way.
#[derive(Clone)]
pub(super) struct Reading {
    pub tokens: Vec<TokenId>,
    /// The rules that have ended since the conflict, with the tokens that they cover.
    pub phrases: Vec<(RuleId, Range<usize>)>,
    /// The states, each with the token at which its symbol starts.
    stack: Vec<(StateId, usize)>,
}

impl Reading {
    fn is_finished(&self) -> bool {
        self.tokens.last() == Some(&TokenId::END)
    }
}

impl Explainer<'_> {
    /// A reading for each move: of one text if one is found, and else of two that start alike.
    pub(super) fn readings(&self, conflict: Conflict) -> Option<[Reading; 2]> {
        let moves = [Move::Reduce(conflict.reduce), conflict.other];
        let mut apart = [None, None];
        for own in moves {
            let Move::Reduce(rule) = own else { continue };
            let Some(start) = self
                .prefix(conflict.state, rule, conflict.token)
                .and_then(|(state, symbols)| self.replay(state, &symbols))
            else {
                continue;
            };
            let after = moves.map(|first| self.advance(&start, conflict.token, Some(first)));
            if let Some(both) = self.unify(&after[0], &after[1]) {
                return Some(both);
            }
            for (slot, readings) in apart.iter_mut().zip(after) {
                *slot = slot
                    .take()
                    .or_else(|| readings.into_iter().find_map(|reading| self.finish(reading)));
            }
        }
        let [first, second] = apart;
        Some([first?, second?])
    }

    fn goto(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        self.automaton.states[state.index()].goto(self.grammar.column(symbol))
    }

    fn replay(&self, mut state: StateId, symbols: &[Symbol]) -> Option<Reading> {
        let mut reading =
            Reading { tokens: Vec::new(), phrases: Vec::new(), stack: vec![(state, 0)] };
        for &symbol in symbols.iter().filter(|_| self.length(symbols) as usize <= LONGEST) {
            state = self.goto(state, symbol)?;
            reading.stack.push((state, reading.tokens.len()));
            let mut open = vec![symbol];
            while let Some(symbol) = open.pop() {
                match symbol {
                    Symbol::Token(token) => reading.tokens.push(token),
                    _ if self.shortest.is_nullable(symbol) => {}
                    Symbol::Category(category) => {
                        open.extend(self.bodies[self.shortest.rule(category)?.index()].iter().rev())
                    }
                }
            }
        }
        (reading.stack.len() > symbols.len()).then_some(reading)
    }

    /// The ways to take `token`, starting with the move `first` if one is given.
    fn advance(&self, reading: &Reading, token: TokenId, mut first: Option<Move>) -> Vec<Reading> {
        let (mut open, mut results) =
            (std::collections::VecDeque::from([reading.clone()]), Vec::new());
        for _ in 0..MOST_MOVES {
            let Some(mut reading) = open.pop_front() else { break };
            let (state, end, only) =
                (reading.stack[reading.stack.len() - 1].0, reading.tokens.len(), first.take());
            for &(rule, ref follow) in &self.automaton.states[state.index()].reductions {
                if follow.contains(token.index())
                    && only.is_none_or(|only| only == Move::Reduce(rule))
                {
                    let mut next = reading.clone();
                    let kept = next.stack.len() - self.bodies[rule.index()].len();
                    let start = next.stack.drain(kept..).next().map_or(end, |frame| frame.1);
                    let target = self.goto(
                        next.stack[kept - 1].0,
                        Symbol::Category(self.grammar.rules[rule.index()].mother),
                    );
                    next.stack.extend(target.map(|target| (target, start)));
                    next.phrases.push((rule, start..end));
                    open.push_back(next);
                }
            }
            if let Some(target) = self
                .goto(state, Symbol::Token(token))
                .filter(|_| !matches!(only, Some(Move::Reduce(_))))
            {
                reading.stack.push((target, end));
                reading.tokens.push(token);
                results.push(reading);
            }
        }
        results.truncate(4);
        results
    }

    /// The fewest tokens that finish a reading, the end included.
    fn remaining(&self, reading: &Reading) -> u32 {
        let top = reading.stack.len() - 1;
        let (mut queue, mut seen) =
            (BinaryHeap::from([Reverse((0, top, Some(reading.stack[top].0)))]), Vec::new());
        while let Some(Reverse((cost, depth, state))) = queue.pop() {
            let Some(state) = state else { return cost };
            if seen.contains(&(depth, state)) {
                continue;
            }
            seen.push((depth, state));
            for item in &self.automaton.states[state.index()].kernel {
                let (cost, below) = (
                    cost + self.length(&self.bodies[item.rule.index()][item.dot..]),
                    depth - item.dot,
                );
                let next = self.rule(item.rule).and_then(|rule| {
                    self.goto(reading.stack[below].0, Symbol::Category(rule.mother))
                });
                queue.push(Reverse((cost, below + 1, next)));
            }
        }
        u32::MAX
    }

    /// The tokens on which the state of a reading has a move.
    fn candidates(&self, reading: &Reading) -> impl Iterator<Item = TokenId> {
        let state = &self.automaton.states[reading.stack[reading.stack.len() - 1].0.index()];
        let has_move = move |token: &usize| {
            state.goto(*token).is_some()
                || state.reductions.iter().any(|reduction| reduction.1.contains(*token))
        };
        (0..self.grammar.tokens.len()).filter(has_move).map(TokenId::new)
    }

    fn finish(&self, mut reading: Reading) -> Option<Reading> {
        while !reading.is_finished() {
            let nearer =
                self.remaining(&reading).checked_sub(1).filter(|&left| left as usize <= LONGEST)?;
            let next = self
                .candidates(&reading)
                .flat_map(|token| self.advance(&reading, token, None))
                .find(|next| self.remaining(next) == nearer);
            reading = next?;
        }
        Some(reading)
    }

    /// Queues each pair of readings by the least length of a text that could finish both.
    fn offer(
        &self,
        pairs: &mut Vec<[Reading; 2]>,
        queue: &mut BinaryHeap<Reverse<[usize; 3]>>,
        first: &[Reading],
        second: &[Reading],
    ) {
        for pair in first
            .iter()
            .flat_map(|first| second.iter().map(|second| [first.clone(), second.clone()]))
        {
            let left = self.remaining(&pair[0]).max(self.remaining(&pair[1])) as usize;
            queue.push(Reverse([pair[0].tokens.len() + left, left, pairs.len()]));
            pairs.push(pair);
        }
    }

    fn unify(&self, first: &[Reading], second: &[Reading]) -> Option<[Reading; 2]> {
        let (mut pairs, mut queue) = (Vec::new(), BinaryHeap::new());
        let mut taken = Vec::new();
        self.offer(&mut pairs, &mut queue, first, second);
        loop {
            let Reverse([_, _, index]) = queue.pop()?;
            let pair = pairs[index].clone();
            let states = pair
                .each_ref()
                .map(|reading| reading.stack.iter().map(|frame| frame.0).collect_vec());
            if pair[0].is_finished() {
                return Some(pair);
            } else if states[0] == states[1] {
                return self.finish_alike(pair);
            } else if taken.contains(&states) || pairs.len() > MOST_PAIRS {
                continue;
            }
            taken.push(states);
            for token in self.candidates(&pair[0]) {
                let second = self.advance(&pair[1], token, None);
                if !second.is_empty() {
                    self.offer(
                        &mut pairs,
                        &mut queue,
                        &self.advance(&pair[0], token, None),
                        &second,
                    );
                }
            }
        }
    }

    /// Finishes two readings that have come to the same states, in the same way.
    fn finish_alike(&self, [first, mut second]: [Reading; 2]) -> Option<[Reading; 2]> {
        let known = first.tokens.len();
        let first = self.finish(first)?;
        for &token in &first.tokens[known..] {
            second = self
                .advance(&second, token, None)
                .into_iter()
                .min_by_key(|next| self.remaining(next))?;
        }
        Some([first, second])
    }
}
