//! Free daughters: the orders that precedence constraints permit (Shieber, "Direct Parsing of ID/LP
//! Grammars").
//!
//! What may come next depends only on the set of daughters that are past, and not on their order. So
//! there are at most 2ⁿ states where there are n! orders. The compiler makes the parser's rules
//! from these states, and listing and sampling make theirs.

mod scribe;
mod tape;

pub(crate) use scribe::Scribe;
pub(crate) use tape::Orders;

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
    /// For each daughter, all that must not come after it.
    pub before: Vec<u32>,
    /// For each daughter, those of `before` that may be left out only if it is too.
    pub needs: Vec<u32>,
}

/// A daughter that can come next.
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
        [&[self.optional][..], &self.before, &self.needs].concat()
    }

    pub(crate) fn decode(numbers: U32s<'_>) -> Self {
        let sets = |from: usize| numbers.iter().skip(from).take(numbers.len() / 2).collect();
        Self { optional: numbers.at(0), before: sets(1), needs: sets(1 + numbers.len() / 2) }
    }

    /// The automaton, unless it has more than `most` states.
    pub fn states(&self, most: usize) -> Option<States> {
        let (before, needs, count) = (&self.before[..], &self.needs[..], self.before.len());
        let required = ((1_u64 << count) - 1) as u32 & !self.optional;
        // A state is the daughters that have come, or that no longer can.
        let (mut pasts, mut known) = (alloc::vec![0_u32], Map::<u32, u32>::default());
        let mut states = States { pasts: Vec::new(), is_final: Vec::new(), moves: Vec::new() };
        while let Some(&past) = pasts.get(states.is_final.len()) {
            for daughter in 0..count {
                let skipped = before[daughter] & !past;
                if past >> daughter & 1 != 0 || skipped & (required | needs[daughter]) != 0 {
                    continue;
                }
                let mut next = past | skipped | 1 << daughter;
                if skipped != 0 {
                    (0..count)
                        .for_each(|other| next |= u32::from(needs[other] & skipped != 0) << other);
                }
                let to = known.add(next, pasts.len() as u32).unwrap_or_else(|| {
                    pasts.push(next);
                    pasts.len() as u32 - 1
                });
                states.moves.push(Move {
                    from: states.is_final.len() as u32,
                    daughter: daughter as u32,
                    to,
                });
            }
            states.is_final.push(required & !past == 0);
            (pasts.len() <= most).then_some(())?;
        }
        Some(States { pasts, ..states })
    }
}
