//! The LR automaton of a grammar, with lookaheads of LR(1) strength.
//!
//! `cores` builds the LR(0) states, `lookahead` gives them their LALR(1) lookaheads and splits those
//! that need it, and `restrictions` takes out the lookaheads that a `!token` forbids.
//!
//! A *column* numbers a symbol, the tokens first and then the categories (see [`Grammar::column`]).

mod cores;
mod lookahead;
mod predictions;
pub(crate) mod restrictions;

pub(crate) use cores::MOST_STEPS;

use ambigram_model::grammar::{CategoryId, Daughter, Grammar, RuleId, Symbol, TokenId};
use ambigram_model::index::index_types;
use ambigram_model::sets::BitSet;
use ambigram_model::source::Loc;

/// How many items the closures of the states may have in all, where no other engine will do.
pub(crate) const DEMANDED_ITEMS: usize = 40_000_000;

index_types! {
    /// A state of an LR automaton.
    StateId,
}

/// A rule with so many daughters read. A rule past the grammar's own is the start of an entry:
/// its category, then the end of the text.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Item {
    pub rule: RuleId,
    pub dot: usize,
}

/// The daughters of the rule that starts the entry for `category`.
pub(crate) fn entry_daughters(category: CategoryId) -> Vec<Daughter> {
    let whole = Daughter::new(Symbol::Category(category), Loc::default());
    let end = Daughter::new(Symbol::Token(TokenId::END), Loc::default());
    vec![whole, end]
}

/// A shift if the column is a token's, and else a goto.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Transition {
    pub column: u32,
    pub target: StateId,
}

/// A rule that can end in a state.
pub(crate) struct Ending {
    pub rule: RuleId,
    /// How many of its daughters have been read.
    pub dot: usize,
    /// The tokens before which it ends.
    pub lookaheads: BitSet,
}

#[derive(Default)]
pub(crate) struct State {
    pub kernel: Vec<Item>,
    /// In the order of their columns.
    pub transitions: Vec<Transition>,
    /// The rules of which every daughter has been read.
    pub reductions: Vec<Ending>,
    /// The rules whose remaining daughters can all be empty. GLR ends those at once too.
    #[cfg(feature = "general")]
    pub nulled: Vec<Ending>,
}

impl State {
    /// The state that the symbol in `column` leads to.
    pub fn goto(&self, column: usize) -> Option<StateId> {
        let transition = self.transitions.get(place_of(&self.transitions, column as u32))?;
        if transition.column as usize == column { Some(transition.target) } else { None }
    }

    /// Whether it shifts `token` or reduces on it.
    pub fn has_move(&self, token: usize) -> bool {
        self.goto(token).is_some() || self.reduction_on(token).is_some()
    }

    /// The first rule that ends before `token`.
    pub fn reduction_on(&self, token: usize) -> Option<RuleId> {
        Some(self.reductions.iter().find(|ending| ending.lookaheads.contains(token))?.rule)
    }

    /// Whether two rules can end before the same token.
    fn reductions_clash(&self) -> bool {
        let mut rest = &self.reductions[..];
        while let [first, others @ ..] = rest {
            for other in others {
                if other.lookaheads.intersects(&first.lookaheads) {
                    return true;
                }
            }
            rest = others;
        }
        false
    }

    /// The tokens on which there is more than one move, in order.
    pub fn conflicts(&self, grammar: &Grammar) -> Vec<TokenId> {
        let mut conflicts = Vec::new();
        let [first, others @ ..] = &self.reductions[..] else { return conflicts };
        let tokens = grammar.tokens.len();
        let mut reducing = first.lookaheads.clone();
        let mut twice = BitSet::new(tokens);
        for Ending { lookaheads, .. } in others {
            if reducing.intersects(lookaheads) {
                twice.union(&reducing.intersection(lookaheads));
            }
            reducing.union(lookaheads);
        }
        let mut rest = &self.transitions[..];
        while let [Transition { column, .. }, later @ ..] = rest
            && (*column as usize) < tokens
        {
            if reducing.contains(*column as usize) {
                twice.insert(*column as usize);
            }
            rest = later;
        }
        for token in twice.members() {
            conflicts.push(TokenId::new(token));
        }
        conflicts
    }
}

/// How many of the sorted `transitions` come before `column`.
fn place_of(transitions: &[Transition], column: u32) -> usize {
    let mut low = 0;
    let mut high = transitions.len();
    while low < high {
        let middle = (low + high) / 2;
        if transitions[middle].column < column {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}

/// An LR automaton. The state for the entry at an index has that index.
pub(crate) struct Automaton {
    pub states: Vec<State>,
}

impl Automaton {
    /// Builds the automaton, unless its closures would have over `most_items` in all, or it
    /// would take over [`MOST_STEPS`].
    ///
    /// It has the states of LALR(1), split by Pager's test only where that had made two
    /// reductions clash. So it has a conflict only if the grammar is not LR(1).
    pub fn new(grammar: &Grammar, most_items: usize) -> Option<Self> {
        let cores = cores::build(grammar, most_items)?;
        let mut lalr = lookahead::finish(&cores, &lookahead::unsplit(&cores));
        restrictions::apply(grammar, &mut lalr);
        let mut clashing = Vec::new();
        for core in 0..lalr.states.len() {
            if lalr.states[core].reductions_clash() {
                clashing.push(core);
            }
        }
        // Splitting cannot mend a conflict with a shift, and only the deterministic parser needs it.
        if clashing.is_empty() || (grammar.is_ambiguous && lalr.has_shift_conflict(grammar)) {
            return Some(lalr);
        }
        let Some(graph) = lookahead::split(&cores, grammar.entries.len(), clashing) else {
            return Some(lalr);
        };
        let mut split = lookahead::finish(&cores, &graph);
        restrictions::apply(grammar, &mut split);
        Some(split)
    }

    #[inline(always)]
    pub fn state(&self, state: StateId) -> &State {
        &self.states[state.index()]
    }

    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// How many pairs of a state and a token allow more than one move.
    pub fn conflict_count(&self, grammar: &Grammar) -> usize {
        let mut count = 0;
        for state in &self.states {
            count += state.conflicts(grammar).len();
        }
        count
    }

    fn has_shift_conflict(&self, grammar: &Grammar) -> bool {
        for state in &self.states {
            for token in state.conflicts(grammar) {
                if state.goto(token.index()).is_some() {
                    return true;
                }
            }
        }
        false
    }
}
