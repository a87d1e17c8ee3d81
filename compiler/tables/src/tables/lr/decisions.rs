//! Settling shift/reduce conflicts by levels, as yacc does (Aho, Johnson and Ullman, "Deterministic
//! Parsing of Ambiguous Grammars").
//!
//! The level of the rule that could end is compared with that of the next token, and the move with
//! the looser level loses. `lower::follow_decisions` turns the outcome back into rules.

use super::{Automaton, Item, State, StateId};
use crate::lower::{Contests, may_win};
use ambigram_model::grammar::{FirstSets, Grammar, Level, Role, Rule, RuleId, Shortest, TokenId};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::{self, BitSet};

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
#[derive(Clone, Default)]
struct Losses {
    shifts: Vec<TokenId>,
    /// Each rule, with the tokens before which it does not end.
    reductions: Vec<(RuleId, Vec<TokenId>)>,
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
pub(super) fn ending_level(grammar: &Grammar, rule: &Rule) -> Option<Level> {
    match rule.symbols().next_back() {
        _ if grammar.category(rule.mother).role == Role::List => None,
        Some(last) if last.category().is_none() => rule.level.or(grammar.level_of(last)),
        _ => grammar.grips(rule)[1].or(rule.level),
    }
}

fn ends_in_operand(rule: &Rule) -> bool {
    matches!(&rule.daughters[..], [_, .., last] if last.symbol.category().is_some())
}

fn going_on(under_way: &[(Item, BitSet)], token: TokenId) -> Vec<Item> {
    under_way.iter().filter(|(_, next)| next.contains(token.index())).map(|own| own.0).collect_vec()
}

struct Judge<'a> {
    grammar: &'a Grammar,
    contests: &'a Contests,
    scope: Scope,
    shortest: Shortest,
    first: FirstSets,
    go_beyond_contests: bool,
}

impl Judge<'_> {
    /// The rules that are under way in a state, each with the tokens that it can go on with.
    fn under_way(&self, state: &State) -> Vec<(Item, BitSet)> {
        let next_tokens = |&item: &Item| {
            let rest = self.grammar.rules.get(item.rule.index())?.symbols().skip(item.dot);
            let mut tokens = BitSet::new(self.grammar.tokens.len());
            self.first.add(&mut tokens, &self.shortest, rest);
            Some((item, tokens))
        };
        state.kernel.iter().filter_map(next_tokens).collect_vec()
    }

    /// Whether the contests settle between `reduce` and this item.
    fn settles(&self, reduce: RuleId, item: Item) -> bool {
        item.dot > 0 && self.contests.settles(reduce, item.rule, item.dot - 1)
    }

    /// Whether they settle between `reduce` and every rule that goes on with `token`.
    fn is_contest(&self, state: &State, reduce: RuleId, token: TokenId) -> bool {
        let items = going_on(&self.under_way(state), token);
        !items.is_empty() && items.iter().all(|&item| self.settles(reduce, item))
    }

    /// How tightly an item binds the operand that it has just read, if that is its first daughter.
    fn grip(&self, item: Item) -> Option<Level> {
        let rule = &self.grammar.rules[item.rule.index()];
        let has_operand = item.dot == 1 && rule.daughters[0].symbol.category().is_some();
        self.grammar.grips(rule)[0].filter(|_| has_operand)
    }

    /// The level with which `items` go on with `token`, where the rule `reduce` could end instead.
    ///
    /// For yacc that is the token's. Operators in contest keep their own, so that `#[prec]` on an
    /// infix rule means the same whether or not the grammar has other conflicts.
    fn shifting_level(&mut self, reduce: RuleId, token: TokenId, items: &[Item]) -> Option<Level> {
        let rule = &self.grammar.rules[reduce.index()];
        let grips = items.iter().map(|&item| self.grip(item)).collect_vec();
        let is_shared = ends_in_operand(rule) && grips.windows(2).all(|pair| pair[0] == pair[1]);
        let shared = grips.first().copied().flatten().filter(|_| is_shared);
        let is_contest = |item: &Item| self.settles(reduce, *item);
        if shared.is_some() && items.iter().all(is_contest) {
            return shared;
        }
        let level = self.grammar.tokens[token.index()].level.or(shared)?;
        let goes_beyond = match ends_in_operand(rule) {
            true => items.iter().zip(&grips).any(|(item, own)| own.is_some() && !is_contest(item)),
            false => rule.level.is_some() && !self.contests.is_operator(reduce),
        };
        let is_intended = goes_beyond || items.iter().any(is_contest);
        self.go_beyond_contests |= goes_beyond;
        (self.scope == Scope::All || is_intended).then_some(level)
    }

    fn decide(&mut self, state: &State) -> Losses {
        let mut losses = Losses::default();
        let mut under_way = None;
        let mut errors = Vec::new();
        for (reduce, follow) in &state.reductions {
            let mut lost = Vec::new();
            let level = ending_level(self.grammar, &self.grammar.rules[reduce.index()]);
            for (column, _) in state.transitions.iter().take_while(|_| level.is_some()) {
                let token = TokenId(*column);
                if token.index() >= self.grammar.tokens.len() {
                    break;
                } else if !follow.contains(token.index()) || losses.shifts.contains(&token) {
                    continue;
                }
                let under_way = under_way.get_or_insert_with(|| self.under_way(state));
                let items = going_on(under_way, token);
                let Some((level, other)) = level.zip(self.shifting_level(*reduce, token, &items))
                else {
                    continue;
                };
                match may_win(level, other) {
                    (true, _) => losses.shifts.push(token),
                    (false, true) => lost.push(token),
                    (false, false) => {
                        losses.shifts.push(token);
                        errors.push(token);
                    }
                }
            }
            losses.reductions.push((*reduce, lost));
        }
        // Where a level does not associate, the token is an error, and no other rule ends either.
        losses.reductions.iter_mut().for_each(|(_, lost)| lost.extend(&errors));
        losses.reductions.retain(|(_, lost)| !lost.is_empty());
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
        let losses = automaton.states.iter().map(|state| judge.decide(state)).collect_vec();
        let mut decisions =
            Self { losses, go_beyond_contests: judge.go_beyond_contests, open: Vec::new() };
        decisions.open = decisions.find_open(&judge, automaton);
        decisions
    }

    fn find_open(&self, judge: &Judge<'_>, automaton: &Automaton) -> Vec<TokenId> {
        let grammar = judge.grammar;
        let mut open = Vec::new();
        for (index, state) in automaton.states.iter().enumerate() {
            let id = StateId::new(index);
            for token in state.conflicts(grammar.tokens.len()).into_iter().map(TokenId::new) {
                let is_open = |(reduce, follow): &(RuleId, BitSet)| {
                    follow.contains(token.index())
                        && !self.lost_lookaheads(id, *reduce).contains(&token)
                        && !judge.is_contest(state, *reduce, token)
                };
                let shifts = state.goto(token.index()).is_some() && !self.forbids_shift(id, token);
                open.extend(
                    (shifts && state.reductions.iter().any(is_open)).then_some((id, token)),
                );
            }
        }
        if !open.is_empty() {
            let targets = |(index, state): (usize, &State)| {
                let is_kept =
                    |column: u32| !self.forbids_shift(StateId::new(index), TokenId(column));
                state
                    .transitions
                    .iter()
                    .filter(|own| is_kept(own.0))
                    .map(|own| own.1.0)
                    .collect_vec()
            };
            let edges = automaton.states.iter().enumerate().map(targets).collect_vec();
            let reached = sets::reachable(&edges, 0..grammar.entries.len());
            open.retain(|(state, _)| reached.contains(state.index()));
        }
        open.into_iter().map(|(_, token)| token).collect_vec()
    }

    pub fn forbids_shift(&self, state: StateId, token: TokenId) -> bool {
        self.losses.get(state.index()).is_some_and(|own| own.shifts.contains(&token))
    }

    /// The tokens before which `rule` does not end in `state`.
    pub fn lost_lookaheads(&self, state: StateId, rule: RuleId) -> &[TokenId] {
        let mut reductions =
            self.losses.get(state.index()).into_iter().flat_map(|it| &it.reductions);
        reductions.find(|own| own.0 == rule).map_or(&[], |own| &own.1)
    }

    /// The items that have lost a move, each with its state.
    pub fn losers(&self, grammar: &Grammar, automaton: &Automaton) -> Vec<(StateId, Item)> {
        let mut losers = Vec::new();
        for (index, losses) in self.losses.iter().enumerate() {
            let state = StateId::new(index);
            for &(rule, _) in &losses.reductions {
                let dot = grammar.rules[rule.index()].daughters.len();
                losers.push((state, Item { rule, dot }));
            }
            let shift = |token: &TokenId| automaton.states[index].goto(token.index());
            for target in losses.shifts.iter().filter_map(shift) {
                let shifted = automaton.states[target.index()].kernel.iter();
                losers.extend(shifted.map(|item| (state, Item { dot: item.dot - 1, ..*item })));
            }
        }
        losers
    }
}
