//! Choosing the engine, and building its tables.

#[cfg(feature = "general")]
use super::general;
use super::lexer::LexerTables;
use super::lr::steps::LrTables;
use super::lr::{MOST_ENTRIES, joining, ties};
use crate::automaton::{Automaton, DEMANDED_ITEMS, MOST_STEPS, restrictions};
use crate::conflicts;
use ambigram_format::lr::{MOST_ROWS, Reduction};
use ambigram_model::context::Context;
#[cfg(feature = "general")]
use ambigram_model::context::Package;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Engine, Grammar, Shortest};
use ambigram_model::source::Loc;

/// The figures by which an engine is chosen. One that was not worked out is `None`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sizes {
    /// The states of the LR automaton.
    pub states: Option<usize>,
    /// Its pairs of a state and a token that have several moves.
    pub conflicts: Option<usize>,
    /// The distinct prefixes of rules, in the chart.
    pub prefixes: Option<usize>,
}

/// The engine that was chosen, and its tables.
pub struct ParserTables {
    /// The engine behind `parse`.
    pub engine: Engine,
    /// The figures by which it was chosen.
    pub sizes: Sizes,
    /// The deterministic parser, if that is the engine.
    pub steps: Option<LrTables>,
    /// The table of rules that forests read. For `ambigram-lite` it is empty, and so is the next.
    pub rules: Vec<u8>,
    /// The table that builds forests: that of the features if there are any, else the chart's
    /// if that is the engine, and else GLR's.
    pub general: Vec<u8>,
}

impl ParserTables {
    /// `automaton` is that of the grammar, if it has been built already.
    pub(crate) fn new(
        grammar: &Grammar,
        automaton: Option<Automaton>,
        lexer: &LexerTables,
        context: &mut Context,
    ) -> Option<Self> {
        let shortest = Shortest::new(grammar);
        restrictions::check_empty(grammar, &shortest, &mut context.diagnostics);
        #[cfg(feature = "general")]
        if context.package == Package::Full {
            return general::choose(grammar, &shortest, automaton, lexer, context);
        }
        let automaton = automaton.or_else(|| Automaton::new(grammar, DEMANDED_ITEMS));
        let sizes =
            check_conflicts(grammar, automaton.as_ref(), true, lexer, &mut context.diagnostics)?;
        let steps =
            automaton.and_then(|automaton| deterministic(grammar, automaton, lexer, context));
        if steps.is_none() {
            report_too_large(grammar, Engine::Lr, &mut context.diagnostics);
            return None;
        }
        Some(Self { engine: Engine::Lr, sizes, steps, rules: Vec::new(), general: Vec::new() })
    }
}

/// The LR table for an `automaton` without conflicts. There is none if it would be too large, or if
/// its contextual lexer has errors, which are reported.
pub(super) fn deterministic(
    grammar: &Grammar,
    mut automaton: Automaton,
    lexer: &LexerTables,
    context: &mut Context,
) -> Option<LrTables> {
    if let Some(overlaps) = &lexer.overlaps {
        automaton = joining::join(grammar, automaton, &lexer.examples, &mut context.diagnostics)?;
        ties::report(grammar, &automaton, &overlaps.ties, &mut context.diagnostics);
        if context.diagnostics.error_count() > 0 {
            return None;
        }
    }
    LrTables::new(grammar, &context.types, lexer, &automaton)
}

/// Counts the conflicts of the `automaton`, and reports them if the grammar `must_be_lr`. It gives
/// nothing if there has been any error.
pub(super) fn check_conflicts(
    grammar: &Grammar,
    automaton: Option<&Automaton>,
    must_be_lr: bool,
    lexer: &LexerTables,
    diagnostics: &mut Diagnostics,
) -> Option<Sizes> {
    let conflicts = automaton.map(|automaton| automaton.conflict_count(grammar));
    if let Some(automaton) = automaton
        && must_be_lr
        && conflicts != Some(0)
    {
        conflicts::report(None, grammar, automaton, &lexer.examples, diagnostics);
        return None;
    }
    let states = automaton.map(|automaton| automaton.states.len());
    (diagnostics.error_count() == 0).then_some(Sizes { states, conflicts, prefixes: None })
}

/// Where an error about the engine points: at the line that asks for it, or else at the start symbol.
pub(super) fn engine_loc(grammar: &Grammar) -> Loc {
    let start = grammar.entries.first().map(|entry| grammar.category(entry.category).name.loc);
    grammar.engine.map(|(_, loc)| loc).or(start).unwrap_or_default()
}

/// Reports that the tables of `engine`, which is LR or GLR, would pass their limits, unless they
/// were given up for an error.
pub(super) fn report_too_large(grammar: &Grammar, engine: Engine, diagnostics: &mut Diagnostics) {
    if diagnostics.error_count() > 0 {
        return;
    }
    let message = format!("this grammar is too large for {engine} tables");
    let error = diagnostics.error(engine_loc(grammar), message);
    error.note(format!(
        "their states may have {DEMANDED_ITEMS} items in all and take {MOST_STEPS} steps \
         to build, and a packed table may have {MOST_ENTRIES} entries"
    ));
    if engine == Engine::Lr {
        error.note(format!(
            "an LR table may have {MOST_ROWS} rows and {} columns, and a rule {} daughters",
            u16::MAX,
            Reduction::MOST_DAUGHTERS
        ));
    }
    error.help("use the chart, with `ambiguous chart;` or `--engine chart`");
}
