//! LR tables: the LR(0) cores, lookaheads of LR(1) strength, and the table that the parser runs.

mod cells;
pub(crate) mod conflicts;
mod cores;
pub(crate) mod decisions;
#[cfg(feature = "general")]
pub(crate) mod glr;
mod lookahead;
mod packing;
mod predictions;
pub(crate) mod restrictions;
mod shortcuts;
pub mod steps;

pub(crate) use cores::MOST_STEPS;
pub(crate) use packing::MOST_ENTRIES;

use ambigram_model::grammar::{Grammar, RuleId};
use ambigram_model::index::index_types;
use ambigram_model::sets::BitSet;
use ambigram_model::sets::CollectVec;

index_types! {
    /// A state of an LR automaton.
    StateId,
}

/// A rule with so many daughters read. A rule past the grammar's own is the start of an entry:
/// its category, then the end of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Item {
    pub rule: RuleId,
    pub dot: usize,
}

pub(crate) struct State {
    pub kernel: Vec<Item>,
    /// By column, in order.
    pub transitions: Vec<(u32, StateId)>,
    /// The rules that end here, each with the tokens that can follow.
    pub reductions: Vec<(RuleId, BitSet)>,
    /// The unfinished items whose remaining daughters can all be empty, likewise.
    pub nulled: Vec<(Item, BitSet)>,
}

impl State {
    pub fn goto(&self, column: usize) -> Option<StateId> {
        self.transitions
            .binary_search_by_key(&(column as u32), |transition| transition.0)
            .ok()
            .map(|index| self.transitions[index].1)
    }
}

/// An LR automaton. The state for the entry at an index has that index.
pub(crate) struct Automaton {
    pub states: Vec<State>,
}

impl Automaton {
    /// Builds the automaton, unless its closures would have over `budget` items in all, or it
    /// would take over [`MOST_STEPS`].
    ///
    /// It has the states of LALR(1), split by Pager's test only where that had made two
    /// reductions clash. So it has a conflict only if the grammar is not LR(1).
    pub fn new(grammar: &Grammar, budget: usize) -> Option<Self> {
        let cores = cores::build(grammar, budget)?;
        let finish = |graph: &[_]| restrictions::apply(grammar, lookahead::finish(&cores, graph));
        let lalr = finish(&lookahead::unsplit(&cores));
        let clashing = (0..lalr.states.len())
            .filter(|&core| lalr.states[core].reductions_clash())
            .collect_vec();
        // Splitting cannot mend a conflict with a shift, and only the deterministic parser needs it.
        let shifts_clash = |state: &State| {
            let conflicts = state.conflicts(grammar.tokens.len());
            conflicts.into_iter().any(|token| state.goto(token).is_some())
        };
        if clashing.is_empty() || (grammar.is_ambiguous && lalr.states.iter().any(shifts_clash)) {
            return Some(lalr);
        }
        Some(
            lookahead::split(&cores, grammar.entries.len(), clashing)
                .map_or(lalr, |graph| finish(&graph)),
        )
    }

    /// How many pairs of a state and a token allow more than one move.
    pub fn conflict_count(&self, grammar: &Grammar) -> usize {
        self.states.iter().map(|state| state.conflicts(grammar.tokens.len()).len()).sum()
    }
}

impl State {
    fn reductions_clash(&self) -> bool {
        let mut rest = &self.reductions[..];
        while let [(_, follow), others @ ..] = rest {
            if others.iter().any(|other| other.1.intersects(follow)) {
                return true;
            }
            rest = others;
        }
        false
    }

    /// The tokens on which there is more than one move.
    pub fn conflicts(&self, tokens: usize) -> Vec<usize> {
        let [(_, first), others @ ..] = &self.reductions[..] else { return Vec::new() };
        let mut reducing = first.clone();
        let mut twice = BitSet::new(tokens);
        for (_, follow) in others {
            if reducing.intersects(follow) {
                twice.union(&reducing.intersection(follow));
            }
            reducing.union(follow);
        }
        let mut rest = &self.transitions[..];
        while let [(column, _), later @ ..] = rest
            && (*column as usize) < tokens
        {
            if reducing.contains(*column as usize) {
                twice.insert(*column as usize);
            }
            rest = later;
        }
        twice.members()
    }
}
