//! Choosing between LR, GLR and the chart.
//!
//! A grammar with features gets the chart, and one that names an engine gets that. Any other gets LR
//! if it has no conflict, GLR if it has few, and else the chart. An LR grammar gets the tables of GLR
//! too, for the functions that need a forest.

use super::lexer::LexerTables;
use super::lr::glr;
use super::parsing::{
    ParserTables, Sizes, check_conflicts, deterministic, engine_loc, report_too_large,
};
use super::{chart, features, rules};
use crate::automaton::{Automaton, DEMANDED_ITEMS};
use ambigram_model::context::Context;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Engine, Grammar, Shortest};

/// How many items the closures of the LR states may have in all, where the chart would do instead.
const OPTIONAL_ITEMS: usize = 100_000;

/// Past this many rules, tables are not even tried unless they are demanded.
const OPTIONAL_RULES: usize = 2000;

/// Chooses the engine and builds its tables. `automaton` is the grammar's, if it has been built.
pub(super) fn choose(
    grammar: &Grammar,
    shortest: &Shortest,
    automaton: Option<Automaton>,
    lexer: &LexerTables,
    context: &mut Context,
) -> Option<ParserTables> {
    let diagnostics = &mut context.diagnostics;
    let demanded = demanded_engine(grammar, diagnostics);
    if grammar.has_features {
        return with_features(grammar, shortest, demanded, diagnostics);
    }
    let automaton = match demanded {
        Some(Engine::Chart) => None,
        Some(_) => automaton.or_else(|| Automaton::new(grammar, DEMANDED_ITEMS)),
        None if grammar.rules.len() <= OPTIONAL_RULES => Automaton::new(grammar, OPTIONAL_ITEMS),
        None => None,
    };
    let must_be_lr = demanded == Some(Engine::Lr);
    let sizes = check_conflicts(grammar, automaton.as_ref(), must_be_lr, lexer, diagnostics)?;

    let can_be_lr =
        sizes.conflicts == Some(0) && demanded != Some(Engine::Glr) && !grammar.needs_forest();
    let by_tables = |automaton: Automaton| {
        let general = glr::write(grammar, shortest, &automaton)?;
        let steps =
            if can_be_lr { Some(deterministic(grammar, automaton, lexer, context)?) } else { None };
        let engine = if can_be_lr { Engine::Lr } else { Engine::Glr };
        Some(ParserTables { engine, sizes, steps, rules: rules::write(grammar, shortest), general })
    };
    let automaton =
        automaton.filter(|automaton| demanded.is_some() || suits_glr(grammar, automaton));
    match (automaton.and_then(by_tables), demanded) {
        (Some(parsing), _) => Some(parsing),
        (None, Some(engine @ (Engine::Lr | Engine::Glr))) => {
            report_too_large(grammar, engine, &mut context.diagnostics);
            None
        }
        (None, _) => by_chart(grammar, shortest, sizes, &mut context.diagnostics),
    }
}

/// The engine that the grammar names, or the only one that can parse it as it is declared.
fn demanded_engine(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Engine> {
    let named = grammar.engine.map(|(engine, _)| engine);
    let restricted = grammar.rules.iter().find(|rule| !rule.not_before.is_empty());
    if let (Some(rule), Some(Engine::Chart)) = (restricted, named) {
        diagnostics.error(rule.loc, "the chart cannot parse a rule with `!`").help("use GLR");
    }
    named.or((!grammar.is_ambiguous).then_some(Engine::Lr)).or(restricted.map(|_| Engine::Glr))
}

/// GLR is quick while it runs on a plain stack, so it is chosen if most states have one move.
fn suits_glr(grammar: &Grammar, automaton: &Automaton) -> bool {
    const FEW_STATES: usize = 16;
    let mut with_conflicts = 0;
    for state in &automaton.states {
        with_conflicts += usize::from(!state.conflicts(grammar).is_empty());
    }
    with_conflicts <= FEW_STATES || 4 * with_conflicts <= automaton.states.len()
}

fn with_features(
    grammar: &Grammar,
    shortest: &Shortest,
    demanded: Option<Engine>,
    diagnostics: &mut Diagnostics,
) -> Option<ParserTables> {
    if demanded.is_some_and(|engine| engine != Engine::Chart) {
        diagnostics.error(engine_loc(grammar), "only the chart parses a grammar with features");
    }
    if diagnostics.error_count() > 0 {
        return None;
    }
    let general = features::write(grammar, shortest, diagnostics)?;
    let rules = rules::write(grammar, shortest);
    Some(ParserTables {
        engine: Engine::Chart,
        sizes: Sizes::default(),
        steps: None,
        rules,
        general,
    })
}

fn by_chart(
    grammar: &Grammar,
    shortest: &Shortest,
    sizes: Sizes,
    diagnostics: &mut Diagnostics,
) -> Option<ParserTables> {
    let Some((general, prefixes)) = chart::write(grammar, shortest) else {
        let message = format!("this grammar has more than {} categories", chart::MOST_CATEGORIES);
        diagnostics.error(engine_loc(grammar), message);
        return None;
    };
    let sizes = Sizes { prefixes: Some(prefixes), ..sizes };
    let rules = rules::write(grammar, shortest);
    Some(ParserTables { engine: Engine::Chart, sizes, steps: None, rules, general })
}
