//! Free daughters: the orders that precedence constraints permit (Shieber, "Direct Parsing of ID/LP
//! Grammars").
//!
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
    /// For each, the daughters that have come or no longer can, as bits.
    pub pasts: Vec<u32>,
    /// For each state, whether the row may end there.
    pub is_final: Vec<bool>,
    /// In the order of the states that they come in.
    pub moves: Vec<Move>,
}

impl Order {
    /// The numbers that a table holds it as.
    pub fn encode(&self) -> Vec<u32> {
        [&[self.optional, self.scattered][..], &self.before, &self.needs].concat()
    }

    /// The part of those numbers that is [`before`](Self::before).
    pub fn encoded_before(numbers: U32s<'_>) -> U32s<'_> {
        numbers.slice(2..1 + numbers.len() / 2)
    }

    pub fn decode(numbers: U32s<'_>) -> Self {
        let before: Vec<_> = Self::encoded_before(numbers).iter().collect();
        let needs = numbers.iter().skip(2 + before.len()).collect();
        Self { optional: numbers.at(0), scattered: numbers.at(1), before, needs }
    }

    /// The automaton, unless it has more than `most` states.
    pub fn states(&self, most: usize) -> Option<States> {
        let count = self.before.len();
        let required = ((1_u64 << count) - 1) as u32 & !self.optional;
        let mut found = alloc::vec![State { closed: 0, begun: 0 }];
        let mut known = Map::<(u32, u32), u32>::default();
        let mut states = States { pasts: Vec::new(), is_final: Vec::new(), moves: Vec::new() };
        while let Some(&state) = found.get(states.pasts.len()) {
            let from = states.pasts.len() as u32;
            for daughter in 0..count {
                let Some(next) = self.step(state, daughter, required) else { continue };
                let to =
                    known.add((next.closed, next.begun), found.len() as u32).unwrap_or_else(|| {
                        found.push(next);
                        found.len() as u32 - 1
                    });
                states.moves.push(Move { from, daughter: daughter as u32, to });
            }
            let past = state.closed | state.begun;
            states.pasts.push(past);
            states.is_final.push(required & !past == 0);
            (found.len() <= most).then_some(())?;
        }
        Some(states)
    }

    /// The state after `daughter`, if that can come in `state`.
    fn step(
        &self,
        State { closed, begun }: State,
        daughter: usize,
        required: u32,
    ) -> Option<State> {
        let own = 1 << daughter;
        let skipped = self.before[daughter] & !(closed | begun);
        if closed & own != 0 || skipped & (required | self.needs[daughter]) != 0 {
            return None;
        }
        let mut closed = closed | self.before[daughter] | own & !self.scattered;
        if skipped != 0 {
            for (other, needs) in self.needs.iter().enumerate() {
                closed |= u32::from(needs & skipped != 0) << other;
            }
        }
        Some(State { closed, begun: (begun | own) & !closed })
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
