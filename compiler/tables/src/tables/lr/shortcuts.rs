//! Passing over the rules that only rename their one daughter, such as those between the levels of
//! precedence (Pager, "Eliminating Unit Productions from LR Parsers").
//!
//! Entering a state and ending such a rule there is entering another state from the same one. So a
//! state is replaced by one that does, for each token, what the last state on that way would do.

use super::{Automaton, State, StateId};
use ambigram_model::grammar::{Grammar, Meaning, Rule, RuleId, Symbol};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;
use ambigram_model::sets::{BitSet, Interner};

/// How many times as many states there may be afterwards.
const MOST_GROWTH: usize = 4;

/// An automaton with more transitions is left as it is, since its build matters more than its moves.
const MOST_TRANSITIONS: usize = 100_000;

/// How often it starts afresh, each time leaving in the rules that were in the way.
const MOST_TRIES: usize = 4;

/// Whether ending `rule` leaves the stacks of meanings as they are.
fn only_renames(grammar: &Grammar, rule: &Rule) -> bool {
    let [daughter] = &rule.daughters[..] else { return false };
    let (own, mother) = (daughter.symbol, Symbol::Category(rule.mother));
    let is_same =
        |ty: Option<_>| ty == grammar.type_of(mother) && (ty.is_none() || rule.head().is_some());
    own.category().is_some()
        && !matches!(rule.meaning, Meaning::Gathering(_))
        && is_same(grammar.type_of(own))
        && !grammar.is_list(own)
        && !grammar.is_list(mother)
}

struct Shortener<'a> {
    grammar: &'a Grammar,
    states: &'a [State],
    renames: Vec<bool>,
    /// Each new state as a tree of old ones in preorder: the first, then those that its renaming
    /// rules lead to.
    merged: Interner<Vec<StateId>>,
}

impl Shortener<'_> {
    fn renaming(&self, state: StateId) -> impl Iterator<Item = &(RuleId, BitSet)> {
        self.states[state.index()].reductions.iter().filter(|(rule, _)| self.renames[rule.index()])
    }

    /// Adds `state` and those that it leads to, when it is entered from the old state `from`.
    fn ways(&self, from: &State, state: StateId, members: &mut Vec<StateId>) -> Option<()> {
        // A cycle of such rules, which an ambiguous grammar may have, would go on for ever.
        (members.len() < 256).then(|| members.push(state))?;
        self.renaming(state).try_for_each(|(rule, _)| {
            let mother = Symbol::Category(self.grammar.rules[rule.index()].mother);
            self.ways(from, from.goto(self.grammar.column(mother))?, members)
        })
    }

    /// Adds to `new` what the first of `members` does on `tokens`, and takes off its part of the tree.
    fn add(
        &mut self,
        new: &mut State,
        members: &mut &[StateId],
        tokens: Option<&BitSet>,
    ) -> Option<()> {
        let (&id, states) = (members.split_off_first()?, self.states);
        let (state, count) = (&states[id.index()], self.grammar.tokens.len());
        for &(column, target) in &state.transitions {
            let mut own = Vec::new();
            if (column as usize) < count
                && tokens.is_some_and(|tokens| !tokens.contains(column as usize))
            {
                continue;
            }
            self.ways(state, target, &mut own)?;
            new.transitions.push((column, StateId(self.merged.intern(own))));
        }
        for (rule, follow) in &state.reductions {
            let follow =
                tokens.map_or_else(|| follow.clone(), |tokens| tokens.intersection(follow));
            if self.renames[rule.index()] {
                self.add(new, members, Some(&follow))?;
            } else if let Some(known) = new.reductions.iter_mut().find(|known| known.0 == *rule) {
                known.1.union(&follow);
            } else {
                new.reductions.push((*rule, follow));
            }
        }
        Some(())
    }
}

/// An automaton for the deterministic parser alone, which reads the same texts in fewer moves.
pub(super) struct Shortened {
    pub automaton: Automaton,
    /// For each state, whether a rule with `!` was passed over in it.
    pub is_restricted: Vec<bool>,
}

impl Shortener<'_> {
    /// All the new states. If two on one way go on differently with a category, it gives that way.
    fn run(&mut self) -> Result<Shortened, Vec<StateId>> {
        for entry in 0..self.grammar.entries.len() {
            self.merged.intern(vec![StateId::new(entry)]);
        }
        let (mut states, mut is_restricted) = (Vec::new(), Vec::new());
        while let Some(members) = self.merged.values.get(states.len()).cloned() {
            let (kernel, nulled) = Default::default();
            let mut new = State { kernel, transitions: Vec::new(), reductions: Vec::new(), nulled };
            if self.add(&mut new, &mut &members[..], None).is_none()
                || states.len() > MOST_GROWTH * self.states.len()
            {
                return Err(Vec::new());
            }
            new.transitions.merge_sort();
            new.transitions.dedup();
            if new.transitions.windows(2).any(|pair| pair[0].0 == pair[1].0) {
                return Err(members);
            }
            let mut passed = members.iter().flat_map(|&member| self.renaming(member));
            is_restricted.push(
                passed.any(|(rule, _)| !self.grammar.rules[rule.index()].not_before.is_empty()),
            );
            states.push(new);
        }
        Ok(Shortened { automaton: Automaton { states }, is_restricted })
    }
}

/// There is none if no rule only renames, or if it is large or would be much larger.
pub(super) fn shorten(grammar: &Grammar, automaton: &Automaton) -> Option<Shortened> {
    if automaton.states.iter().map(|state| state.transitions.len()).sum::<usize>()
        > MOST_TRANSITIONS
    {
        return None;
    }
    let renames = grammar.rules.iter().map(|rule| only_renames(grammar, rule)).collect_vec();
    let mut shortener =
        Shortener { grammar, states: &automaton.states, renames, merged: Interner::default() };
    for _ in 0..MOST_TRIES {
        let way = match shortener.renames.contains(&true).then(|| shortener.run())? {
            Ok(shortened) => return Some(shortened),
            Err(way) => Some(way).filter(|way| !way.is_empty())?,
        };
        for (rule, _) in way.iter().flat_map(|state| &automaton.states[state.index()].reductions) {
            shortener.renames[rule.index()] = false;
        }
        shortener.merged = Interner::default();
    }
    None
}
