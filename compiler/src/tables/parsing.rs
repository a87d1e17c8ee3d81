//! Choosing the engine, and building its tables.

use super::lr::{Automaton, MOST_ENTRIES, MOST_STEPS, conflicts, glr, restrictions, steps::Steps};
use super::{chart, features, lexer::Lexicon, rules};
use crate::context::Context;
use crate::grammar::{Engine, Grammar, Shortest};
use crate::source::Loc;
use ambigram_runtime::lr::{MOST_ROWS, Reduction};

/// How many items the closures of the LR states may have in all: where tables are demanded, and
/// where the chart would do instead.
pub(crate) const DEMANDED_ITEMS: usize = 40_000_000;
const OPTIONAL_ITEMS: usize = 100_000;

/// Past this many rules, tables are not even tried unless they are demanded.
const OPTIONAL_RULES: usize = 2000;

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

pub(crate) struct Parsing {
    pub engine: Engine,
    pub sizes: Sizes,
    /// The deterministic parser, if that is the engine.
    pub steps: Option<Steps>,
    pub rules: Vec<u8>,
    /// The table that builds forests: that of the features if there are any, else the chart's
    /// if that is the engine, and else GLR's.
    pub general: Vec<u8>,
}

/// GLR is quick while it runs on a plain stack, so it is chosen if most states have one move.
fn suits_glr(grammar: &Grammar, automaton: &Automaton) -> bool {
    let torn = automaton
        .states
        .iter()
        .filter(|state| !state.conflicts(grammar.tokens.len()).is_empty())
        .count();
    torn <= 16 || 4 * torn <= automaton.states.len()
}

impl Parsing {
    /// `automaton` is that of the grammar, if it has been built already.
    pub fn new(
        grammar: &Grammar,
        automaton: Option<Automaton>,
        lexicon: &Lexicon,
        context: &mut Context,
    ) -> Option<Self> {
        let (diagnostics, shortest) = (&mut context.diagnostics, Shortest::new(grammar));
        let first = grammar
            .entries
            .first()
            .map_or(Loc::default(), |entry| grammar.category(entry.category).name.loc);
        let (demanded, loc) =
            grammar.engine.map_or((None, first), |(engine, loc)| (Some(engine), loc));
        let demanded = demanded.or((!grammar.is_ambiguous).then_some(Engine::Lr));
        let restricted = grammar.rules.iter().find(|rule| !rule.not_before.is_empty());
        if let (Some(rule), Some(Engine::Chart)) = (restricted, demanded) {
            diagnostics.error(rule.loc, "the chart cannot parse a rule with `!`").help("use GLR");
        }
        restrictions::check_empty(grammar, &shortest, diagnostics);
        let demanded = demanded.or(restricted.map(|_| Engine::Glr));
        if grammar.has_features {
            if demanded.is_some_and(|engine| engine != Engine::Chart) {
                diagnostics.error(loc, "only the chart parses a grammar with features");
            }
            let general = (diagnostics.error_count() == 0)
                .then(|| features::write(grammar, &shortest, diagnostics))??;
            return Some(Self {
                engine: Engine::Chart,
                sizes: Sizes::default(),
                steps: None,
                rules: rules::write(grammar, &shortest),
                general,
            });
        }
        let automaton = match demanded {
            Some(Engine::Chart) => None,
            Some(_) => automaton.or_else(|| Automaton::new(grammar, DEMANDED_ITEMS)),
            None => (grammar.rules.len() <= OPTIONAL_RULES)
                .then(|| Automaton::new(grammar, OPTIONAL_ITEMS))
                .flatten(),
        };
        let conflicts = automaton.as_ref().map(|automaton| automaton.conflict_count(grammar));
        if let (Some(automaton), Some(1..), Some(Engine::Lr)) = (&automaton, conflicts, demanded) {
            conflicts::report(None, grammar, automaton, &lexicon.examples, diagnostics);
            return None;
        } else if diagnostics.error_count() > 0 {
            return None;
        }

        let mut sizes = Sizes {
            states: automaton.as_ref().map(|automaton| automaton.states.len()),
            conflicts,
            prefixes: None,
        };
        let by_tables = automaton
            .filter(|automaton| demanded.is_some() || suits_glr(grammar, automaton))
            .and_then(|automaton| {
                let general = glr::write(grammar, &shortest, &automaton)?;
                if conflicts == Some(0) && demanded != Some(Engine::Glr) && !grammar.needs_forest()
                {
                    return Some((
                        Engine::Lr,
                        Some(Steps::new(grammar, &context.types, &automaton)?),
                        general,
                    ));
                }
                Some((Engine::Glr, None, general))
            });
        let (engine, steps, general) = match (by_tables, demanded) {
            (Some(chosen), _) => chosen,
            (None, Some(engine @ (Engine::Lr | Engine::Glr))) => {
                let error = diagnostics
                    .error(loc, format!("this grammar is too large for {engine} tables"));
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
                return None;
            }
            (None, _) => {
                let Some((table, prefixes)) = chart::write(grammar, &shortest) else {
                    diagnostics.error(
                        loc,
                        format!("this grammar has more than {} categories", chart::MOST_CATEGORIES),
                    );
                    return None;
                };
                sizes.prefixes = Some(prefixes);
                (Engine::Chart, None, table)
            }
        };
        Some(Self { engine, sizes, steps, rules: rules::write(grammar, &shortest), general })
    }
}
