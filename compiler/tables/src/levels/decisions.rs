//! Settling shift/reduce conflicts by levels, as yacc does (Aho, Johnson and Ullman, "Deterministic
//! Parsing of Ambiguous Grammars").
//!
//! The level of the rule that could end is compared with that of the next token, and the move with
//! the looser level loses. `lower::follow_decisions` turns the outcome back into rules.

use super::{Contests, LEFT, RIGHT, Winner, winner};
use crate::automaton::{Automaton, Ending, Item, State, StateId, Transition};
use ambigram_model::grammar::{FirstSets, Grammar, Level, Role, Rule, RuleId, Shortest, TokenId};
use ambigram_model::sets::{self, BitSet, empty_lists};

/// Which conflicts levels settle.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    /// Each in which both moves have a level.
    All,
    /// Only those that the levels were plainly written for: between operators, and by a `#[prec]`
    /// on a rule that is none.
    Intended,
}

/// The moves that have lost in one state.
#[derive(Default)]
struct Losses {
    shifts: Vec<TokenId>,
    reductions: Vec<LostReduction>,
}

/// A rule, and the tokens before which it does not end.
struct LostReduction {
    rule: RuleId,
    tokens: Vec<TokenId>,
}

/// The moves that have lost in each state of an automaton.
#[derive(Default)]
pub(crate) struct Decisions {
    losses: Vec<Losses>,
    /// Whether an [intended](Scope::Intended) decision is one that no [`Contests`] make.
    pub go_beyond_contests: bool,
    /// The tokens on which a shift and a reduction still conflict, in a state that can be reached.
    pub open: Vec<TokenId>,
}

/// The level with which a rule ends.
pub(crate) fn ending_level(grammar: &Grammar, rule: &Rule) -> Option<Level> {
    match rule.daughters.last() {
        _ if grammar.category(rule.mother).role == Role::List => None,
        Some(last) if last.symbol.category().is_none() => {
            rule.level.or(grammar.level_of(last.symbol))
        }
        _ => grammar.operand_levels(rule)[RIGHT].or(rule.level),
    }
}

fn ends_in_operand(rule: &Rule) -> bool {
    matches!(&rule.daughters[..], [_, .., last] if last.symbol.category().is_some())
}

struct Judge<'a> {
    grammar: &'a Grammar,
    contests: &'a Contests,
    scope: Scope,
    shortest: Shortest,
    first: FirstSets,
    go_beyond_contests: bool,
}

/// The items of a kernel that can go on with `token`. `next_tokens` has a set for each item.
fn going_on(state: &State, next_tokens: &[BitSet], token: TokenId) -> Vec<Item> {
    let mut items = Vec::new();
    for index in 0..next_tokens.len() {
        if next_tokens[index].contains(token.index()) {
            items.push(state.kernel[index]);
        }
    }
    items
}

impl Judge<'_> {
    /// For each item of a kernel, the tokens that it can go on with. The start of an entry has none.
    fn next_tokens(&self, state: &State) -> Vec<BitSet> {
        let mut all = Vec::new();
        for item in &state.kernel {
            let mut tokens = BitSet::new(self.grammar.tokens.len());
            if let Some(rule) = self.grammar.rules.get(item.rule.index()) {
                self.first.add(&mut tokens, &self.shortest, &rule.daughters[item.dot..]);
            }
            all.push(tokens);
        }
        all
    }

    /// Whether the contests settle between `reduce` and every rule that goes on with `token`.
    fn is_contest(&self, state: &State, reduce: RuleId, token: TokenId) -> bool {
        let items = going_on(state, &self.next_tokens(state), token);
        !items.is_empty()
            && items.iter().all(|&item| self.contests.settles(self.grammar, reduce, item))
    }

    /// How tightly an item binds the operand that it has just read, if that is its first daughter.
    fn grip(&self, item: Item) -> Option<Level> {
        let rule = self.grammar.rule(item.rule);
        let has_operand = item.dot == 1 && rule.daughters[0].symbol.category().is_some();
        if has_operand { self.grammar.operand_levels(rule)[LEFT] } else { None }
    }

    /// The level with which `items` go on with `token`, where the rule `reduce` could end instead.
    ///
    /// For yacc that is the token's. Operators in contest keep their own, so that `#[prec]` on an
    /// infix rule means the same whether or not the grammar has other conflicts.
    fn shifting_level(&mut self, reduce: RuleId, token: TokenId, items: &[Item]) -> Option<Level> {
        let rule = self.grammar.rule(reduce);
        // The level with which all the items bind the last operand of the rule, if they agree.
        let mut shared = match items {
            [first, ..] if ends_in_operand(rule) => self.grip(*first),
            _ => None,
        };
        let mut contests = 0;
        let mut has_other_operator = false;
        for &item in items {
            let grip = self.grip(item);
            if grip != shared {
                shared = None;
            }
            if self.contests.settles(self.grammar, reduce, item) {
                contests += 1;
            } else if grip.is_some() {
                has_other_operator = true;
            }
        }
        if shared.is_some() && contests == items.len() {
            return shared;
        }
        let level = self.grammar.token(token).level.or(shared)?;
        let goes_beyond = if ends_in_operand(rule) {
            has_other_operator
        } else {
            rule.level.is_some() && !self.contests.is_operator(reduce)
        };
        self.go_beyond_contests |= goes_beyond;
        let is_intended = goes_beyond || contests > 0;
        if self.scope == Scope::All || is_intended { Some(level) } else { None }
    }

    fn decide(&mut self, state: &State) -> Losses {
        let mut losses = Losses::default();
        // Most states have no conflict, so this is worked out only when it is needed.
        let mut next_tokens = Vec::new();
        let mut errors = Vec::new();
        for &Ending { rule, ref lookaheads, .. } in &state.reductions {
            let mut lost = Vec::new();
            let level = ending_level(self.grammar, self.grammar.rule(rule));
            for transition in &state.transitions {
                let Some(level) = level else { break };
                let token = TokenId(transition.column);
                if token.index() >= self.grammar.tokens.len() {
                    break;
                }
                if !lookaheads.contains(token.index()) || losses.shifts.contains(&token) {
                    continue;
                }
                if next_tokens.is_empty() {
                    next_tokens = self.next_tokens(state);
                }
                let items = going_on(state, &next_tokens, token);
                let Some(other) = self.shifting_level(rule, token, &items) else { continue };
                match winner(level, other) {
                    Winner::Earlier => losses.shifts.push(token),
                    Winner::Later => lost.push(token),
                    Winner::Neither => {
                        losses.shifts.push(token);
                        errors.push(token);
                    }
                }
            }
            losses.reductions.push(LostReduction { rule, tokens: lost });
        }
        // Where a level does not associate, the token is an error, and no other rule ends either.
        for lost in &mut losses.reductions {
            lost.tokens.extend_from_slice(&errors);
        }
        losses
    }
}

impl Decisions {
    /// Settles the conflicts in `scope`. `contests` are those of `grammar`.
    pub fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        contests: &Contests,
        scope: Scope,
    ) -> Self {
        let shortest = Shortest::new(grammar);
        let first = FirstSets::new(grammar, &shortest);
        let mut judge =
            Judge { grammar, contests, scope, shortest, first, go_beyond_contests: false };
        let mut decisions = Self::default();
        for state in &automaton.states {
            decisions.losses.push(judge.decide(state));
        }
        decisions.go_beyond_contests = judge.go_beyond_contests;
        decisions.open = decisions.find_open(&judge, automaton);
        decisions
    }

    fn find_open(&self, judge: &Judge<'_>, automaton: &Automaton) -> Vec<TokenId> {
        let mut open = Vec::new();
        let mut reached = None;
        for id in automaton.state_ids() {
            let state = automaton.state(id);
            for token in state.conflicts(judge.grammar) {
                let shifts = state.goto(token.index()).is_some() && !self.forbids_shift(id, token);
                let still_reduces = |ending: &Ending| {
                    ending.lookaheads.contains(token.index())
                        && !self.lost_lookaheads(id, ending.rule).contains(&token)
                        && !judge.is_contest(state, ending.rule, token)
                };
                if shifts && state.reductions.iter().any(still_reduces) {
                    let reached =
                        reached.get_or_insert_with(|| self.reached(judge.grammar, automaton));
                    if reached.contains(id.index()) {
                        open.push(token);
                    }
                }
            }
        }
        open
    }

    /// The states that can be reached without a shift that has lost.
    fn reached(&self, grammar: &Grammar, automaton: &Automaton) -> BitSet {
        let mut edges = empty_lists(automaton.states.len());
        for id in automaton.state_ids() {
            for &Transition { column, target } in &automaton.state(id).transitions {
                if !self.forbids_shift(id, TokenId(column)) {
                    edges[id.index()].push(target.0);
                }
            }
        }
        sets::reachable(&edges, 0..grammar.entries.len())
    }

    pub fn forbids_shift(&self, state: StateId, token: TokenId) -> bool {
        self.losses.get(state.index()).is_some_and(|losses| losses.shifts.contains(&token))
    }

    /// The tokens before which `rule` does not end in `state`.
    pub fn lost_lookaheads(&self, state: StateId, rule: RuleId) -> &[TokenId] {
        let Some(losses) = self.losses.get(state.index()) else { return &[] };
        for lost in &losses.reductions {
            if lost.rule == rule {
                return &lost.tokens;
            }
        }
        &[]
    }

    /// The items that have lost a move in `state`.
    pub fn losers(&self, grammar: &Grammar, automaton: &Automaton, state: StateId) -> Vec<Item> {
        let losses = &self.losses[state.index()];
        let mut losers = Vec::new();
        for &LostReduction { rule, ref tokens } in &losses.reductions {
            if !tokens.is_empty() {
                losers.push(Item { rule, dot: grammar.rule(rule).daughters.len() });
            }
        }
        for token in &losses.shifts {
            let Some(target) = automaton.state(state).goto(token.index()) else { continue };
            for &Item { rule, dot } in &automaton.state(target).kernel {
                losers.push(Item { rule, dot: dot - 1 });
            }
        }
        losers
    }
}
