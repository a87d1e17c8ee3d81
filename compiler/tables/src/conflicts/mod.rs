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
mod tight;

pub(crate) use tight::report_as_written;

use crate::automaton::{Automaton, Item, StateId, entry_daughters};
use crate::levels::{Contests, Decisions, LEFT};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{
    Daughter, FirstSets, Grammar, Rule, RuleId, Shortest, Symbol, TokenId,
};
use ambigram_model::sets::{BitSet, Interner};
use ambigram_model::source::Loc;

/// How many conflicts get an example. The search for each is bounded, so this bounds the time.
const MOST_EXPLAINED: usize = 10;

/// One of the things that the parser could do.
#[derive(Clone, Copy, PartialEq)]
enum Move {
    Reduce(RuleId),
    /// Go on with this item.
    Shift(Item),
}

/// With `token` next in `state`, the parser could end the rule `reduce` or make the `other` move.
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
    /// The daughters of the rule that starts each entry.
    entry_bodies: Vec<Vec<Daughter>>,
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
        let mut entry_bodies = Vec::new();
        for entry in &grammar.entries {
            entry_bodies.push(entry_daughters(entry.category));
        }
        Self {
            first: FirstSets::new(grammar, &shortest),
            by_mother: grammar.rules_by_mother(),
            grammar,
            automaton,
            examples,
            shortest,
            entry_bodies,
        }
    }

    /// The rule, unless it is one that starts an entry.
    fn rule(&self, rule: RuleId) -> Option<&'a Rule> {
        self.grammar.rules.get(rule.index())
    }

    /// The daughters of a rule, also of one that starts an entry.
    fn body(&self, rule: RuleId) -> &[Daughter] {
        match self.rule(rule) {
            Some(rule) => &rule.daughters,
            None => &self.entry_bodies[rule.index() - self.grammar.rules.len()],
        }
    }

    fn goto(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        self.automaton.state(state).goto(self.grammar.column(symbol))
    }

    /// The fewest tokens that `daughters` derive.
    fn length(&self, daughters: &[Daughter]) -> u32 {
        let mut sum = 0;
        for daughter in daughters {
            sum = (sum + self.shortest.length(daughter.symbol).unwrap_or(0)).min(Shortest::HUGE);
        }
        sum
    }

    /// Whether `daughters` can start with `token`, or `None` if that depends on what follows them.
    fn starts_with(&self, daughters: &[Daughter], token: TokenId) -> Option<bool> {
        for daughter in daughters {
            let can_start = match daughter.symbol {
                Symbol::Token(own) => own == token,
                Symbol::Category(category) => {
                    self.first.0[category.index()].contains(token.index())
                }
            };
            if can_start || !self.shortest.is_nullable(daughter.symbol) {
                return Some(can_start);
            }
        }
        None
    }

    /// The items that a shift of `token` carries on: those under way, or else those that it starts.
    fn shifting(&self, state: StateId, token: TokenId) -> Vec<Item> {
        let mut items = Vec::new();
        let state = self.automaton.state(state);
        let Some(target) = state.goto(token.index()) else { return items };
        for &item in &state.kernel {
            if let Some(rule) = self.rule(item.rule)
                && self.starts_with(&rule.daughters[item.dot..], token) == Some(true)
            {
                items.push(item);
            }
        }
        if items.is_empty() || state.reductions.iter().any(|ending| ending.dot == 0) {
            items.clear();
            for &Item { rule, dot } in &self.automaton.state(target).kernel {
                items.push(Item { rule, dot: dot - 1 });
            }
        }
        items
    }

    /// The pairs of moves on `token` in `state` that the levels do not choose between.
    fn open_conflicts(
        &self,
        written: Written<'_>,
        state: StateId,
        token: TokenId,
    ) -> Vec<Conflict> {
        let Written { contests, decisions, .. } = written;
        let mut reduces = Vec::new();
        for ending in &self.automaton.state(state).reductions {
            if ending.lookaheads.contains(token.index())
                && !decisions.lost_lookaheads(state, ending.rule).contains(&token)
            {
                reduces.push(ending.rule);
            }
        }
        let mut conflicts = Vec::new();
        if !decisions.forbids_shift(state, token) {
            let shifts = self.shifting(state, token);
            for &reduce in &reduces {
                for &item in &shifts {
                    if !contests.settles(self.grammar, reduce, item) {
                        conflicts.push(Conflict { state, token, reduce, other: Move::Shift(item) });
                    }
                }
            }
        }
        for later in 1..reduces.len() {
            let other = Move::Reduce(reduces[later - 1]);
            conflicts.push(Conflict { state, token, reduce: reduces[later], other });
        }
        conflicts
    }

    /// One conflict for each rule that is to blame, among those on `tokens` that levels leave open.
    fn conflicts(&self, written: Written<'_>, tokens: &BitSet) -> Vec<Conflict> {
        let loc = |rule: RuleId| self.rule(rule).map(|rule| rule.loc);
        // A conflict of a rule with itself is the easiest to understand.
        let is_plain = |conflict: Conflict| loc(conflict.reduce) == loc(conflict.other.rule());
        let mut blamed_locs: Interner<Option<Loc>> = Interner::default();
        let mut found = Vec::new();
        for state in self.automaton.state_ids() {
            for token in self.automaton.state(state).conflicts(self.grammar) {
                if !tokens.contains(token.index()) {
                    continue;
                }
                for &conflict in &self.open_conflicts(written, state, token) {
                    let place = blamed_locs.intern(loc(self.blamed(conflict))) as usize;
                    if place == found.len() {
                        found.push(conflict);
                    } else if is_plain(conflict) && !is_plain(found[place]) {
                        found[place] = conflict;
                    }
                }
            }
        }
        // Variants of one rule may clash only because of another conflict.
        let mut others = Vec::new();
        for &conflict in &found {
            if !self.is_between_variants(conflict) {
                others.push(conflict);
            }
        }
        if others.is_empty() { found } else { others }
    }

    /// Whether both moves end the same written rule, in two variants of its category.
    fn is_between_variants(&self, Conflict { reduce, other, .. }: Conflict) -> bool {
        let Move::Reduce(other) = other else { return false };
        let own = self.grammar.rule(reduce);
        let other = self.grammar.rule(other);
        own.source == other.source && own.mother != other.mother
    }

    /// The rule to point at: the one that lacks a level, if only one does.
    fn blamed(&self, Conflict { reduce, other, .. }: Conflict) -> RuleId {
        let has_level = |rule| {
            self.rule(rule).is_none_or(|rule| self.grammar.operand_levels(rule)[LEFT].is_some())
        };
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
    for state in &automaton.states {
        for token in state.conflicts(lowered) {
            tokens.insert(token.index());
        }
    }
    let contests = &Contests::default();
    let decisions = &Decisions::default();
    if let Some(written) = written {
        for token in &written.decisions.open {
            tokens.insert(token.index());
        }
        if explain(written, &tokens, examples, diagnostics)
            || explain(Written { contests, ..written }, &tokens, examples, diagnostics)
        {
            return;
        }
    }
    let unsettled = Written { grammar: lowered, automaton, contests, decisions };
    explain(unsettled, &tokens, examples, diagnostics);
}

/// Reports the open conflicts on `tokens`, and says whether there are any.
fn explain(
    written: Written<'_>,
    tokens: &BitSet,
    examples: &[Option<String>],
    diagnostics: &mut Diagnostics,
) -> bool {
    let explainer = Explainer::new(written.grammar, written.automaton, examples);
    let conflicts = explainer.conflicts(written, tokens);
    for index in 0..conflicts.len() {
        let conflict = conflicts[index];
        let readings = if index < MOST_EXPLAINED { explainer.readings(conflict) } else { None };
        explainer.describe(conflict, readings.as_ref(), diagnostics);
    }
    !conflicts.is_empty()
}
