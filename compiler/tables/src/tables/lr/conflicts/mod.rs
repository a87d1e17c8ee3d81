//! Explaining conflicts by example (after Isradisaikul and Myers, "Finding Counterexamples from
//! Parsing Conflicts").
//!
//! `prefix` finds the shortest way into the conflict, `reading` runs both moves from there in
//! search of one text that they both accept, `message` words the result, and `advice` says
//! what would settle it.

mod advice;
mod message;
mod prefix;
mod reading;

use super::decisions::Decisions;
use super::{Automaton, Item, StateId};
use crate::lower::Contests;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{FirstSets, Grammar, Rule, RuleId, Shortest, Symbol, TokenId};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::{BitSet, FastMap};

/// How many conflicts get an example. The search for each is bounded, so this bounds the time.
const MOST_EXPLAINED: usize = 10;

/// One of the things that the parser could do.
#[derive(Clone, Copy, PartialEq)]
enum Move {
    Reduce(RuleId),
    /// Go on with this item.
    Shift(Item),
}

#[derive(Clone, Copy)]
struct Conflict {
    state: StateId,
    token: TokenId,
    reduce: RuleId,
    other: Move,
}

struct Explainer<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    examples: &'a [Option<String>],
    shortest: Shortest,
    first: FirstSets,
    by_mother: Vec<Vec<RuleId>>,
    /// The daughters of each rule, those that start entries included.
    bodies: Vec<Vec<Symbol>>,
}

impl Move {
    fn rule(self) -> RuleId {
        match self {
            Self::Reduce(rule) | Self::Shift(Item { rule, .. }) => rule,
        }
    }
}

impl<'a> Explainer<'a> {
    fn new(grammar: &'a Grammar, automaton: &'a Automaton, examples: &'a [Option<String>]) -> Self {
        let shortest = Shortest::new(grammar);
        let starts = grammar
            .entries
            .iter()
            .map(|entry| vec![Symbol::Category(entry.category), Symbol::Token(TokenId::END)]);
        let bodies = grammar
            .rules
            .iter()
            .map(|rule| rule.symbols().collect_vec())
            .chain(starts)
            .collect_vec();
        Self {
            first: FirstSets::new(grammar, &shortest),
            by_mother: grammar.rules_by_mother(),
            grammar,
            automaton,
            examples,
            shortest,
            bodies,
        }
    }

    /// The rule, unless it is one that starts an entry.
    fn rule(&self, rule: RuleId) -> Option<&'a Rule> {
        self.grammar.rules.get(rule.index())
    }

    fn length(&self, symbols: &[Symbol]) -> u32 {
        symbols.iter().fold(0, |sum, &symbol| {
            (sum + self.shortest.length(symbol).unwrap_or(0)).min(Shortest::HUGE)
        })
    }

    /// Whether `symbols` can start with `token`, or `None` if that depends on what follows them.
    fn starts_with(&self, symbols: &[Symbol], token: TokenId) -> Option<bool> {
        for &symbol in symbols {
            if symbol.category().map_or(symbol == Symbol::Token(token), |category| {
                self.first.0[category.index()].contains(token.index())
            }) {
                return Some(true);
            } else if !self.shortest.is_nullable(symbol) {
                return Some(false);
            }
        }
        None
    }

    /// The items that a shift of `token` carries on: those under way, or else those that it starts.
    fn shifting(&self, state: StateId, token: TokenId) -> Vec<Item> {
        let state = &self.automaton.states[state.index()];
        let Some(target) = state.goto(token.index()) else { return Vec::new() };
        let goes_on = |item: &&Item| {
            self.rule(item.rule).is_some()
                && self.starts_with(&self.bodies[item.rule.index()][item.dot..], token)
                    == Some(true)
        };
        let under_way = state.kernel.iter().filter(goes_on).copied().collect_vec();
        let started = self.automaton.states[target.index()]
            .kernel
            .iter()
            .map(|item| Item { dot: item.dot - 1, ..*item });
        if under_way.is_empty()
            || state.reductions.iter().any(|(rule, _)| self.bodies[rule.index()].is_empty())
        {
            started.collect_vec()
        } else {
            under_way
        }
    }

    /// One conflict for each rule that is to blame, among those on `tokens` that levels leave open.
    fn conflicts(
        &self,
        contests: &Contests,
        decisions: &Decisions,
        tokens: &BitSet,
    ) -> Vec<Conflict> {
        let (mut found, mut places) = (Vec::<Conflict>::new(), FastMap::default());
        let loc = |rule| self.rule(rule).map(|rule| rule.loc);
        for (index, state) in self.automaton.states.iter().enumerate() {
            for token in state
                .conflicts(self.grammar.tokens.len())
                .into_iter()
                .filter(|&token| tokens.contains(token))
            {
                let mut reduces = state
                    .reductions
                    .iter()
                    .filter(|reduction| reduction.1.contains(token))
                    .map(|reduction| reduction.0)
                    .collect_vec();
                let (state, token) = (StateId::new(index), TokenId::new(token));
                reduces.retain(|&rule| !decisions.lost_lookaheads(state, rule).contains(&token));
                let is_open = |reduce, item: &Item| {
                    item.dot == 0 || !contests.settles(reduce, item.rule, item.dot - 1)
                };
                let mut shifts = self.shifting(state, token);
                shifts.retain(|_| !decisions.forbids_shift(state, token));
                let with_shifts = reduces.iter().flat_map(|&reduce| {
                    shifts
                        .iter()
                        .filter(move |item| is_open(reduce, item))
                        .map(move |&item| (reduce, Move::Shift(item)))
                });
                for (reduce, other) in with_shifts
                    .chain(reduces.windows(2).map(|pair| (pair[1], Move::Reduce(pair[0]))))
                {
                    let conflict = Conflict { state, token, reduce, other };
                    let place = *places.entry(loc(self.blamed(conflict))).or_insert(found.len());
                    let is_plain =
                        |conflict: &Conflict| loc(conflict.reduce) == loc(conflict.other.rule());
                    match found.get_mut(place) {
                        None => found.push(conflict),
                        Some(known) if is_plain(&conflict) && !is_plain(known) => *known = conflict,
                        Some(_) => {}
                    }
                }
            }
        }
        // Variants of one rule may clash only because of another conflict.
        if !found.iter().all(|&conflict| self.is_between_variants(conflict)) {
            found.retain(|&conflict| !self.is_between_variants(conflict));
        }
        found
    }

    /// Whether both moves end the same written rule, in two variants of its category.
    fn is_between_variants(&self, Conflict { reduce, other, .. }: Conflict) -> bool {
        let Move::Reduce(other) = other else { return false };
        self.rule(reduce)
            .zip(self.rule(other))
            .is_some_and(|(own, other)| own.source == other.source && own.mother != other.mother)
    }

    /// The rule to point at: the one that lacks a level, if only one does.
    fn blamed(&self, Conflict { reduce, other, .. }: Conflict) -> RuleId {
        let has_level =
            |rule| self.rule(rule).is_none_or(|rule| self.grammar.grips(rule)[0].is_some());
        let is_operator = matches!(other, Move::Shift(Item { dot: 1, .. }));
        if is_operator && has_level(reduce) && !has_level(other.rule()) {
            other.rule()
        } else {
            reduce
        }
    }
}

/// The rules as they were written, with their automaton and what their levels settle.
#[derive(Clone, Copy)]
pub(crate) struct Written<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    pub contests: &'a Contests,
    pub decisions: &'a Decisions,
}

/// Reports the conflicts of `automaton`, which is for the `lowered` grammar.
///
/// Where precedence has split categories, a missing level shows as many clashes between their
/// variants. So the conflicts are sought in the `written` rules first, less those that are settled.
pub(crate) fn report(
    written: Option<Written<'_>>,
    lowered: &Grammar,
    automaton: &Automaton,
    examples: &[Option<String>],
    diagnostics: &mut Diagnostics,
) {
    let mut tokens = BitSet::new(lowered.tokens.len());
    automaton
        .states
        .iter()
        .flat_map(|state| state.conflicts(lowered.tokens.len()))
        .for_each(|token| _ = tokens.insert(token));
    for token in written.iter().flat_map(|written| &written.decisions.open) {
        tokens.insert(token.index());
    }
    let contests = &Contests::default();
    let decisions = &Decisions::default();
    let views = [
        written,
        written.map(|written| Written { contests, ..written }),
        Some(Written { grammar: lowered, automaton, contests, decisions }),
    ];
    for Written { grammar, automaton, contests, decisions } in views.into_iter().flatten() {
        let explainer = Explainer::new(grammar, automaton, examples);
        let conflicts = explainer.conflicts(contests, decisions, &tokens);
        for (index, &conflict) in conflicts.iter().enumerate() {
            explainer.describe(
                conflict,
                (index < MOST_EXPLAINED).then(|| explainer.readings(conflict)).flatten(),
                diagnostics,
            );
        }
        if !conflicts.is_empty() {
            return;
        }
    }
}
