//! Free daughters: the orders that precedence constraints permit (Shieber, "Direct Parsing of ID/LP
//! Grammars").
//!
//! A rule's *free* daughters may stand in any order that the grammar's constraints allow.
//! What may come next depends only on the set of daughters that are past, and not on their order. So
//! there are at most 2ⁿ states where there are n! orders. The compiler makes the parser's rules
//! from these states, and listing and sampling make theirs.

use crate::hash::Map;
use crate::table::U32s;
use alloc::vec::Vec;

/// How many daughters a set can hold.
pub const MOST_DAUGHTERS: usize = 32;

/// With features: how the name of the slot starts that says whether a daughter is past.
pub const PAST: &str = "$past";

/// How many numbers of an encoded [`Order`] come before its two lists.
const HEADER: usize = 2;

/// The constraints on some free daughters. A set has a bit for each, and they are numbered in an
/// order that is permitted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Order {
    /// The daughters that may be left out.
    pub optional: u32,
    /// The daughters that are lists whose items may stand apart. They move an item at a time.
    pub scattered: u32,
    /// For each daughter, all that must not come after it.
    pub before: Vec<u32>,
    /// For each daughter, those of `before` that may be left out only if it is too.
    pub needs: Vec<u32>,
}

/// A daughter that can come next, or an item of it if it is scattered.
#[derive(Clone, Copy)]
pub struct Move {
    /// The state that it comes in. State 0 is the start.
    pub from: u32,
    /// Which it is.
    pub daughter: u32,
    /// The state after it.
    pub to: u32,
}

/// An automaton that takes each permitted row of daughters in one way.
pub struct States {
    /// For each state, the daughters that have come or no longer can, as bits.
    pub pasts: Vec<u32>,
    /// For each state, whether the row may end there.
    pub is_final: Vec<bool>,
    /// In the order of the states that they come in.
    pub moves: Vec<Move>,
}

impl Order {
    /// The numbers that a table holds it as: `optional`, `scattered`, all of `before`, and all of
    /// `needs`.
    pub fn encode(&self) -> Vec<u32> {
        let mut numbers = alloc::vec![self.optional, self.scattered];
        numbers.extend_from_slice(&self.before);
        numbers.extend_from_slice(&self.needs);
        numbers
    }

    /// The part of those numbers that is [`before`](Self::before).
    pub fn encoded_before(numbers: U32s<'_>) -> U32s<'_> {
        let daughters = (numbers.len() - HEADER) / 2;
        numbers.slice(HEADER..HEADER + daughters)
    }

    /// The constraints that [`encode`](Self::encode) gave `numbers` for.
    pub fn decode(numbers: U32s<'_>) -> Self {
        let daughters = Self::encoded_before(numbers).len();
        let mut before = Vec::with_capacity(daughters);
        let mut needs = Vec::with_capacity(daughters);
        for daughter in 0..daughters {
            before.push(numbers.at(HEADER + daughter));
            needs.push(numbers.at(HEADER + daughters + daughter));
        }
        Self { optional: numbers.at(0), scattered: numbers.at(1), before, needs }
    }

    /// The automaton, unless it has more than `most` states.
    pub fn states(&self, most: usize) -> Option<States> {
        let count = self.before.len();
        let all = ((1_u64 << count) - 1) as u32;
        let required = all & !self.optional;
        let mut found = alloc::vec![State { closed: 0, begun: 0 }];
        let mut numbers = Map::<(u32, u32), u32>::default();
        let mut states = States { pasts: Vec::new(), is_final: Vec::new(), moves: Vec::new() };
        // The search is breadth-first: its queue is those of `found` that have no past yet.
        while let Some(&state) = found.get(states.pasts.len()) {
            let from = states.pasts.len() as u32;
            for daughter in 0..count {
                let Some(next) = self.step(state, daughter, required) else { continue };
                let fresh = found.len() as u32;
                let to = numbers.add((next.closed, next.begun), fresh).unwrap_or(fresh);
                if to == fresh {
                    found.push(next);
                }
                states.moves.push(Move { from, daughter: daughter as u32, to });
            }
            let past = state.closed | state.begun;
            states.pasts.push(past);
            states.is_final.push(required & !past == 0);
            if found.len() > most {
                return None;
            }
        }
        Some(states)
    }

    /// The state after `daughter`, if that can come in `state`.
    fn step(&self, state: State, daughter: usize, required: u32) -> Option<State> {
        let own = 1 << daughter;
        // Those that would have to come before this daughter, and have not, are left out for good.
        let skipped = self.before[daughter] & !(state.closed | state.begun);
        let indispensable = required | self.needs[daughter];
        if state.closed & own != 0 || skipped & indispensable != 0 {
            return None;
        }
        // A scattered list stays open after an item, since more may follow.
        let mut closed = state.closed | self.before[daughter] | (own & !self.scattered);
        if skipped != 0 {
            for (other, needs) in self.needs.iter().enumerate() {
                if needs & skipped != 0 {
                    closed |= 1 << other;
                }
            }
        }
        Some(State { closed, begun: (state.begun | own) & !closed })
    }
}

/// How far a row has got.
#[derive(Clone, Copy)]
struct State {
    /// The daughters that cannot come, or not again.
    closed: u32,
    /// The scattered lists that have had an item, and may have more.
    begun: u32,
}
