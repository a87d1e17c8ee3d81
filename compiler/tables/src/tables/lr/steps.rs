//! The table of the deterministic parser (see `ambigram_runtime::lr`).

use super::cells::{Cells, Entry, Spread};
use super::{Automaton, State, shortcuts};
use crate::tables::{Blob, growth::Growth};
use ambigram_format::cells::ERROR;
use ambigram_format::lr::{MOST_ROWS, Reduction};
use ambigram_model::grammar::{Grammar, RuleId, Symbol, Types};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::Interner;

/// A reduction, as the emitted code must make it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Step {
    pub rule: RuleId,
    /// Whether the last daughter is the lookahead, a token with a meaning that is yet to be converted.
    pub converts: bool,
}

pub struct Steps {
    pub steps: Vec<(Step, Reduction)>,
    /// How many rows there are, and if the table is dense its cells row by row.
    pub rows: usize,
    pub dense: Option<Vec<u16>>,
    pub table: Vec<u8>,
}

/// What becomes of a state.
#[derive(Clone, Copy)]
enum Kind {
    Row(u32),
    Ends(RuleId),
}

/// The rule that a state can only end, with a daughter just read and whatever comes next.
fn sole_reduction(grammar: &Grammar, state: &State) -> Option<RuleId> {
    let ([], [(id, _)]) = (&state.transitions[..], &state.reductions[..]) else { return None };
    let rule = &grammar.rules[id.index()];
    // The meaning of a user's own token cannot be made from its text when the rule ends.
    let is_handed_over = |last: Symbol| {
        grammar.interface.tokens.is_some()
            && last.category().is_none()
            && grammar.type_of(last).is_some()
    };
    let last = rule.symbols().next_back()?;
    (rule.not_before.is_empty() && !is_handed_over(last)).then_some(*id)
}

impl Steps {
    /// The table for an automaton without conflicts, unless it would be too large.
    pub fn new(grammar: &Grammar, types: &Types, automaton: &Automaton) -> Option<Self> {
        let shortened = shortcuts::shorten(grammar, automaton);
        shortened
            .and_then(|short| Self::of(grammar, types, &short.automaton, &short.is_restricted))
            .or_else(|| Self::of(grammar, types, automaton, &[]))
    }

    /// The states that are `restricted` must look at the next token, whatever else they do.
    fn of(
        grammar: &Grammar,
        types: &Types,
        automaton: &Automaton,
        restricted: &[bool],
    ) -> Option<Self> {
        let columns = grammar.tokens.len() + grammar.categories.len();
        // Row 0 is never used, so that 0 can mean an error.
        let mut rows = 1;
        let mut kinds = Vec::new();
        for (index, state) in automaton.states.iter().enumerate() {
            let rule =
                sole_reduction(grammar, state).filter(|_| restricted.get(index) != Some(&true));
            kinds.push(rule.map_or(Kind::Row(rows as u32), Kind::Ends));
            rows += usize::from(rule.is_none());
        }
        let longest = grammar.rules.iter().map(|rule| rule.daughters.len()).max().unwrap_or(0);
        if rows > MOST_ROWS || columns > u16::MAX.into() || longest > Reduction::MOST_DAUGHTERS {
            return None;
        }
        // A rule has at most two steps: one that converts the lookahead, and one that does not.
        let mut cells = Cells::new(grammar, rows, rows + 2 * grammar.rules.len());
        let mark = cells.mark();
        let mut steps = Interner::default();
        let mut step = |rule, converts| rows as u32 + steps.intern(Step { rule, converts });
        // The cell that leads to each state, once it is known. All that lead there are in one column.
        let entering = &mut vec![ERROR; kinds.len()][..];
        for (state, kind) in automaton.states.iter().zip(&kinds) {
            let Kind::Row(_) = kind else { continue };
            let mut entries = Vec::with_capacity(state.transitions.len());
            let mut rest = &state.transitions[..];
            while let [(column, target), later @ ..] = rest {
                let cell = &mut entering[target.index()];
                if *cell == ERROR {
                    *cell = match (kinds[target.index()], grammar.symbol(*column as usize)) {
                        (Kind::Row(row), _) => row,
                        (Kind::Ends(rule), Symbol::Token(token)) => {
                            mark | step(rule, grammar.tokens[token.index()].ty.is_some())
                        }
                        (Kind::Ends(rule), Symbol::Category(_)) => step(rule, false),
                    };
                }
                entries.push(Entry { column: *column, cell: *cell });
                rest = later;
            }
            let reductions = state.reductions.iter();
            let spreads = reductions
                .map(|(rule, tokens)| Spread { cell: step(*rule, false), tokens })
                .collect_vec();
            cells.push(entries, &spreads)?;
        }
        let growth = Growth::new(grammar, types);
        let reduction = |step: Step| {
            let rule = &grammar.rules[step.rule.index()];
            (
                step,
                Reduction::new(
                    rule.daughters.len() as u16,
                    grammar.column(Symbol::Category(rule.mother)) as u16,
                    growth.wraps(rule),
                ),
            )
        };
        let steps = steps.values.into_iter().map(reduction).collect_vec();
        let codes = steps.iter().map(|step| step.1.0).collect_vec();

        let table = cells.write(Blob::default().number(rows)).u32s(&codes).0;
        Some(Self { steps, rows, dense: cells.into_dense(), table })
    }

    /// The state in which the entry at `index` starts.
    pub fn start(index: usize) -> u16 {
        index as u16 + 1
    }
}
