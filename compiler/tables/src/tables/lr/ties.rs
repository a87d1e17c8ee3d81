//! Reporting two patterns that match the same text, where the rules allow both at one place.
//!
//! A state may have both among its lookaheads only because it stands for several places. So the
//! search looks for a whole stack on which both would be shifted. It builds that stack from the top
//! downwards, as far as the reductions on either token reach.

use crate::automaton::{Automaton, StateId};
use crate::tables::lexer::overlaps::Tie;
use crate::tables::lexer::ties::advice;
use ambigram_format::quote::Quoted;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Grammar, Symbol, TokenId, TokenKind};
use ambigram_model::sets::{FastSet, empty_lists};

/// How far the reductions on one token have got.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    Shifted,
    /// A rule for the category in `column` has ended, and so many states are still to be taken off.
    Popping {
        column: usize,
        states: usize,
    },
}

/// The lowest state of the part of a stack that is known, and how both tokens stand there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Descent {
    state: StateId,
    progress: [Progress; 2],
}

struct Search<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    /// For each state, those that lead to it.
    predecessors: Vec<Vec<u32>>,
    /// The states in which a token is read: the first ones, and those that a token leads to.
    reading: Vec<StateId>,
}

pub(crate) fn report(
    grammar: &Grammar,
    automaton: &Automaton,
    ties: &[Tie],
    diagnostics: &mut Diagnostics,
) {
    if ties.is_empty() && grammar.lexing.guarded_ties.is_empty() {
        return;
    }
    let search = Search::new(grammar, automaton);
    search.report_guarded(diagnostics);
    for Tie { tokens, text } in ties {
        let Some(state) = search.meeting_place_of_bases(*tokens) else { continue };
        let first = &grammar.token(tokens[0]).name.text;
        let second = &grammar.token(tokens[1]).name.text;
        let TokenKind::Pattern(pattern) = &grammar.token(tokens[1]).kind else { continue };
        let place = search.describe(state);
        let message = format!(
            "`{first}` and `{second}` both match {}, and both can come {place}",
            Quoted(text)
        );
        let is_same = matches!(&grammar.token(tokens[0]).kind, TokenKind::Pattern(own) if own.value == pattern.value);
        diagnostics.error(pattern.loc, message).help(match is_same {
            true => format!(
                "use one token for both, and let the rules tell them apart; with `prefer {first}, \
                 {second};`, `{second}` would never be read here"
            ),
            false => advice(first, second),
        });
    }
}

impl<'a> Search<'a> {
    fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let mut predecessors: Vec<Vec<u32>> = empty_lists(automaton.states.len());
        let mut reading = Vec::new();
        for entry in 0..grammar.entries.len() {
            reading.push(StateId::new(entry));
        }
        for id in automaton.state_ids() {
            for transition in &automaton.state(id).transitions {
                let known = &mut predecessors[transition.target.index()];
                if known.is_empty() && (transition.column as usize) < grammar.tokens.len() {
                    reading.push(transition.target);
                }
                known.push(id.0);
            }
        }
        Self { grammar, automaton, predecessors, reading }
    }

    /// Reports the first token that can come at one place under two guards that a text may both meet.
    fn report_guarded(&self, diagnostics: &mut Diagnostics) {
        for &tokens in &self.grammar.lexing.guarded_ties {
            let Some(state) = self.meeting_place(tokens) else { continue };
            let base = self.grammar.base_token(tokens[1]);
            let message = format!(
                "`{}` can come {} by rules that differ in `%capital` or `#[before]`",
                self.grammar.show(Symbol::Token(base)),
                self.describe(state)
            );
            diagnostics
                .error(self.grammar.token(base).name.loc, message)
                .help("give those rules the same marks, or add `ambiguous;`");
            return;
        }
    }

    /// [`meeting_place`](Self::meeting_place) for two tokens, each with any guard or none.
    fn meeting_place_of_bases(&self, bases: [TokenId; 2]) -> Option<StateId> {
        let mut forms = [Vec::new(), Vec::new()];
        for index in 0..self.grammar.written_tokens() {
            let token = TokenId::new(index);
            if let Some(side) = bases.iter().position(|&own| own == self.grammar.base_token(token))
            {
                forms[side].push(token);
            }
        }
        for &first in &forms[0] {
            for &second in &forms[1] {
                if let Some(state) = self.meeting_place([first, second]) {
                    return Some(state);
                }
            }
        }
        None
    }

    /// A state on top of a stack that allows both written `tokens`, each in any form.
    fn meeting_place(&self, tokens: [TokenId; 2]) -> Option<StateId> {
        let forms = |token: TokenId| [Some(token), self.grammar.copies(token).tight];
        for first in forms(tokens[0]) {
            for second in forms(tokens[1]) {
                if let (Some(first), Some(second)) = (first, second)
                    && let Some(state) = self.shared_top([first.index(), second.index()])
                {
                    return Some(state);
                }
            }
        }
        None
    }

    fn shared_top(&self, tokens: [usize; 2]) -> Option<StateId> {
        let mut seen = FastSet::default();
        for &top in &self.reading {
            let Some(first) = self.reduce(top, Vec::new(), tokens[0]) else { continue };
            let Some(second) = self.reduce(top, Vec::new(), tokens[1]) else { continue };
            let mut open = vec![Descent { state: top, progress: [first, second] }];
            while let Some(descent) = open.pop() {
                if descent.progress == [Progress::Shifted; 2] {
                    return Some(top);
                } else if !seen.insert(descent) {
                    continue;
                }
                for &below in &self.predecessors[descent.state.index()] {
                    let state = StateId(below);
                    if let Some(first) = self.descend(state, descent.progress[0], tokens[0])
                        && let Some(second) = self.descend(state, descent.progress[1], tokens[1])
                    {
                        open.push(Descent { state, progress: [first, second] });
                    }
                }
            }
        }
        None
    }

    /// How `token` stands once `state` is known to be the next one down, unless it is refused.
    fn descend(&self, state: StateId, progress: Progress, token: usize) -> Option<Progress> {
        match progress {
            Progress::Shifted => Some(progress),
            Progress::Popping { column, states: 1 } => {
                self.reduce(state, vec![self.automaton.state(state).goto(column)?], token)
            }
            Progress::Popping { column, states } => {
                Some(Progress::Popping { column, states: states - 1 })
            }
        }
    }

    /// Makes the reductions on `token` that leave `bottom` on a stack which has these states `above` it.
    fn reduce(&self, bottom: StateId, mut above: Vec<StateId>, token: usize) -> Option<Progress> {
        let top = |above: &[StateId]| self.automaton.state(*above.last().unwrap_or(&bottom));
        while top(&above).goto(token).is_none() {
            let rule = self.grammar.rule(top(&above).reduction_on(token)?);
            let column = self.grammar.column(Symbol::Category(rule.mother));
            if rule.daughters.len() > above.len() {
                return Some(Progress::Popping {
                    column,
                    states: rule.daughters.len() - above.len(),
                });
            }
            above.truncate(above.len() - rule.daughters.len());
            above.push(top(&above).goto(column)?);
        }
        Some(Progress::Shifted)
    }

    /// The place of `state`, in words.
    fn describe(&self, state: StateId) -> String {
        let item = self.automaton.state(state).kernel[0];
        match self.grammar.rules.get(item.rule.index()) {
            Some(rule) if item.dot > 0 => {
                let before = self.grammar.show(rule.daughters[item.dot - 1].symbol);
                format!("after `{before}` in `{}`", self.grammar.show_rule(rule))
            }
            _ => "at the start of the text".into(),
        }
    }
}
