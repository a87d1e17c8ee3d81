//! The table of the deterministic parser (see `ambigram_runtime::lr`).

use super::cells::Cells;
use super::contextual::{Guesses, Rows};
use super::row::{Entry, Spread};
use super::shortcuts;
use crate::automaton::{Automaton, Ending, State, Transition};
use crate::tables::TableWriter;
use crate::tables::growth::Growth;
use crate::tables::lexer::LexerTables;
use ambigram_format::cells::ERROR;
use ambigram_format::lr::{MOST_ROWS, Reduction};
use ambigram_model::grammar::{Grammar, RuleId, Symbol, Types};
use ambigram_model::sets::Interner;

/// A reduction, as the emitted code must make it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Step {
    /// The rule that ends.
    pub rule: RuleId,
    /// Whether the last daughter is the lookahead, a token with a meaning that is yet to be converted.
    pub converts: bool,
}

/// The deterministic parser. A cell below `rows` names the row to go to, and any other a step.
pub struct LrTables {
    /// The steps in the order of their cells, each with what it does to the parser's stack.
    pub steps: Vec<(Step, Reduction)>,
    /// How many rows there are.
    pub rows: usize,
    /// The cells row by row, if the table is dense.
    pub dense: Option<Vec<u16>>,
    /// The table as the runtime reads it.
    pub table: Vec<u8>,
    /// The tokens of each row, if the lexer is contextual.
    pub guesses: Option<Guesses>,
}

/// What becomes of a state.
#[derive(Clone, Copy)]
enum Kind {
    Row(u32),
    /// It can only end this rule, so it needs no row: the cells that lead to it make the step.
    Ends(RuleId),
}

/// The rule that a state can only end, with a daughter just read and whatever comes next.
fn sole_reduction(grammar: &Grammar, state: &State) -> Option<RuleId> {
    let [Ending { rule: id, .. }] = state.reductions[..] else { return None };
    let rule = grammar.rule(id);
    // The meaning of a user's own token cannot be made from its text when the rule ends.
    let is_handed_over = |last: Symbol| {
        grammar.interface.tokens.is_some()
            && last.category().is_none()
            && grammar.type_of(last).is_some()
    };
    let last = rule.daughters.last()?.symbol;
    let is_sole = state.transitions.is_empty() && rule.not_before.is_empty();
    if is_sole && !is_handed_over(last) { Some(id) } else { None }
}

impl LrTables {
    /// The table for an automaton without conflicts, unless it would be too large.
    pub(crate) fn new(
        grammar: &Grammar,
        types: &Types,
        lexer: &LexerTables,
        automaton: &Automaton,
    ) -> Option<Self> {
        if let Some(short) = shortcuts::shorten(grammar, automaton)
            && let Some(steps) =
                Self::of(grammar, types, lexer, &short.automaton, &short.is_restricted)
        {
            return Some(steps);
        }
        Self::of(grammar, types, lexer, automaton, &[])
    }

    /// The states that are `restricted` must look at the next token, whatever else they do.
    fn of(
        grammar: &Grammar,
        types: &Types,
        lexer: &LexerTables,
        automaton: &Automaton,
        restricted: &[bool],
    ) -> Option<Self> {
        let columns = grammar.tokens.len() + grammar.categories.len();
        // Row 0 is never used, so that 0 can mean an error.
        let mut rows = 1;
        let mut kinds = Vec::new();
        for state in &automaton.states {
            let is_restricted = restricted.get(kinds.len()) == Some(&true);
            match sole_reduction(grammar, state) {
                Some(rule) if !is_restricted => kinds.push(Kind::Ends(rule)),
                _ => {
                    kinds.push(Kind::Row(rows as u32));
                    rows += 1;
                }
            }
        }
        let longest = grammar.most_daughters();
        if rows > MOST_ROWS || columns > u16::MAX.into() || longest > Reduction::MOST_DAUGHTERS {
            return None;
        }
        // A rule has at most two steps: one that converts the lookahead, and one that does not.
        let mut cells = Cells::new(grammar, rows, rows + 2 * grammar.rules.len());
        let mark = cells.mark();
        let mut contextual = lexer.overlaps.as_ref().map(|overlaps| Rows::new(grammar, overlaps));
        let mut steps = Interner::default();
        let mut step = |rule, converts| rows as u32 + steps.intern(Step { rule, converts });
        // The cell that leads to each state, once it is known. All that lead there are in one column.
        let entering = &mut vec![ERROR; kinds.len()][..];
        for id in automaton.state_ids() {
            let Kind::Row(_) = kinds[id.index()] else { continue };
            let state = automaton.state(id);
            let mut entries = Vec::with_capacity(state.transitions.len());
            let mut rest = &state.transitions[..];
            while let [Transition { column, target }, later @ ..] = rest {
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
            let mut spreads = Vec::new();
            for ending in &state.reductions {
                spreads.push(Spread { cell: step(ending.rule, false), tokens: &ending.lookaheads });
            }
            if let Some(contextual) = &mut contextual {
                contextual.push(&entries, &spreads);
            }
            cells.push(entries, &spreads)?;
        }
        let growth = Growth::new(grammar, types);
        let mut reductions = Vec::new();
        let mut codes = Vec::new();
        for &step in &steps.values {
            let rule = grammar.rule(step.rule);
            let column = grammar.column(Symbol::Category(rule.mother)) as u16;
            let reduction = Reduction::new(rule.daughters.len() as u16, column, growth.wraps(rule));
            reductions.push((step, reduction));
            codes.push(reduction.0);
        }
        let table = cells.write(TableWriter::default().number(rows)).u32s(&codes);
        let (table, guesses) = match contextual {
            Some(contextual) => {
                let (table, guesses) = contextual.write(table);
                (table, Some(guesses))
            }
            None => (table.u32s(&[]).bytes(&[]), None),
        };
        Some(Self {
            steps: reductions,
            rows,
            dense: cells.into_dense(),
            table: table.finish(),
            guesses,
        })
    }

    /// The state in which the entry at `index` starts.
    pub fn start(index: usize) -> u16 {
        index as u16 + 1
    }
}
