//! Passing over the rules that only rename their one daughter, such as those between the levels of
//! precedence (Pager, "Eliminating Unit Productions from LR Parsers").
//!
//! Entering a state and ending such a rule there is entering another state from the same one. So a
//! state is replaced by one that does, for each token, what the last state on that way would do.

use crate::automaton::{Automaton, Ending, State, StateId, Transition};
use ambigram_model::grammar::{Grammar, Meaning, Rule, Symbol};
use ambigram_model::sets::{BitSet, Interner, MergeSort};

/// How many times as many states there may be afterwards.
const MOST_GROWTH: usize = 4;

/// An automaton with more transitions is left as it is, since its build matters more than its moves.
const MOST_TRANSITIONS: usize = 100_000;

/// How often it starts afresh, each time leaving in the rules that were in the way.
const MOST_TRIES: usize = 4;

/// How many old states one new state may stand for. Without a bound, a cycle of renaming rules,
/// which an ambiguous grammar may have, would go on for ever.
const MOST_MEMBERS: usize = 256;

/// Whether ending `rule` leaves the stacks of meanings as they are.
pub(crate) fn only_renames(grammar: &Grammar, rule: &Rule) -> bool {
    let [daughter] = &rule.daughters[..] else { return false };
    let own = daughter.symbol;
    let mother = Symbol::Category(rule.mother);
    let ty = grammar.type_of(own);
    let keeps_meaning = ty == grammar.type_of(mother) && (ty.is_none() || rule.head().is_some());
    own.category().is_some()
        && keeps_meaning
        && !matches!(rule.meaning, Meaning::Gathering(_))
        && !grammar.is_list(own)
        && !grammar.is_list(mother)
}

/// An automaton for the deterministic parser alone, which reads the same texts in fewer moves.
pub(super) struct Shortened {
    pub automaton: Automaton,
    /// For each state, whether a rule with `!` was passed over in it.
    pub is_restricted: Vec<bool>,
}

enum Failure {
    TooLarge,
    /// Two of these old states, which would be one new one, go on differently with a category.
    Clash(Vec<StateId>),
}

struct Shortener<'a> {
    grammar: &'a Grammar,
    old: &'a Automaton,
    /// The rules that are passed over.
    renames: BitSet,
    /// Each new state as a tree of old ones in preorder: the first, then those that its renaming
    /// rules lead to.
    merged: Interner<Vec<StateId>>,
}

impl Shortener<'_> {
    /// Adds `state` and those that it leads to, when it is entered from the old state `from`.
    fn add_members(&self, from: &State, state: StateId, members: &mut Vec<StateId>) -> Option<()> {
        if members.len() == MOST_MEMBERS {
            return None;
        }
        members.push(state);
        for ending in &self.old.state(state).reductions {
            if self.renames.contains(ending.rule.index()) {
                let mother = Symbol::Category(self.grammar.rule(ending.rule).mother);
                self.add_members(from, from.goto(self.grammar.column(mother))?, members)?;
            }
        }
        Some(())
    }

    /// Adds to `new` what the first of `members` does on `tokens`, and takes off its part of the tree.
    /// The root of the tree is given no set, since it is entered with any token next.
    fn add_moves(
        &mut self,
        new: &mut State,
        members: &mut &[StateId],
        tokens: Option<&BitSet>,
    ) -> Option<()> {
        let state = self.old.state(*members.split_off_first()?);
        for &Transition { column, target } in &state.transitions {
            let is_shift = (column as usize) < self.grammar.tokens.len();
            if is_shift && tokens.is_some_and(|tokens| !tokens.contains(column as usize)) {
                continue;
            }
            let mut tree = Vec::new();
            self.add_members(state, target, &mut tree)?;
            new.transitions.push(Transition { column, target: StateId(self.merged.intern(tree)) });
        }
        for &Ending { rule, dot, ref lookaheads } in &state.reductions {
            let lookaheads = lookaheads.intersection(tokens.unwrap_or(lookaheads));
            if self.renames.contains(rule.index()) {
                self.add_moves(new, members, Some(&lookaheads))?;
            } else if let Some(known) = new.reductions.iter_mut().find(|known| known.rule == rule) {
                known.lookaheads.union(&lookaheads);
            } else {
                new.reductions.push(Ending { rule, dot, lookaheads });
            }
        }
        Some(())
    }

    fn passes_restriction(&self, members: &[StateId]) -> bool {
        for &member in members {
            for &Ending { rule, .. } in &self.old.state(member).reductions {
                if self.renames.contains(rule.index())
                    && !self.grammar.rule(rule).not_before.is_empty()
                {
                    return true;
                }
            }
        }
        false
    }

    /// Builds all the new states.
    fn run(&mut self) -> Result<Shortened, Failure> {
        self.merged = Interner::default();
        for entry in 0..self.grammar.entries.len() {
            self.merged.intern(vec![StateId::new(entry)]);
        }
        let mut states = Vec::new();
        let mut is_restricted = Vec::new();
        while let Some(members) = self.merged.values.get(states.len()).cloned() {
            let mut new = State::default();
            if self.add_moves(&mut new, &mut &members[..], None).is_none()
                || states.len() > MOST_GROWTH * self.old.states.len()
            {
                return Err(Failure::TooLarge);
            }
            let mut all = std::mem::take(&mut new.transitions);
            all.merge_sort_by(|first, second| first.column.cmp(&second.column));
            for &transition in &all {
                match new.transitions.last() {
                    Some(&last) if last == transition => {}
                    Some(last) if last.column == transition.column => {
                        return Err(Failure::Clash(members));
                    }
                    _ => new.transitions.push(transition),
                }
            }
            is_restricted.push(self.passes_restriction(&members));
            states.push(new);
        }
        Ok(Shortened { automaton: Automaton { states }, is_restricted })
    }
}

/// There is none if no rule only renames, or if it is large or would be much larger.
pub(super) fn shorten(grammar: &Grammar, automaton: &Automaton) -> Option<Shortened> {
    let mut transitions = 0;
    for state in &automaton.states {
        transitions += state.transitions.len();
    }
    if transitions > MOST_TRANSITIONS {
        return None;
    }
    let mut renames = BitSet::new(grammar.rules.len());
    for (index, rule) in grammar.rules.iter().enumerate() {
        if only_renames(grammar, rule) {
            renames.insert(index);
        }
    }
    let mut shortener = Shortener { grammar, old: automaton, renames, merged: Interner::default() };
    for _ in 0..MOST_TRIES {
        if shortener.renames.is_empty() {
            return None;
        }
        let members = match shortener.run() {
            Ok(shortened) => return Some(shortened),
            Err(Failure::TooLarge) => return None,
            Err(Failure::Clash(members)) => members,
        };
        for &member in &members {
            for ending in &automaton.state(member).reductions {
                shortener.renames.remove(ending.rule.index());
            }
        }
    }
    None
}
