//! The passes from source to tables, in order.

use crate::context::Context;
use crate::diagnostic::Diagnostics;
use crate::grammar::Grammar;
use crate::lower::{self, Contests};
use crate::read::{Reader, syntax::Item};
use crate::tables::lexer::Lexicon;
use crate::tables::lr::{Automaton, conflicts, steps::Steps};
use crate::tables::speech::Speech;
use crate::{check, source::Loc};
use proc_macro2::TokenStream;
use std::path::Path;

/// How many items the closures of a deterministic grammar's states may have in all.
const LR_BUDGET: usize = 4_000_000;

/// The outcome of compiling one grammar.
pub struct Compilation {
    /// The sources and the diagnostics.
    pub context: Context,
    /// The grammar as it was checked, which may hold stand-ins for errors.
    pub checked: Grammar,
    /// The tables, unless there were errors.
    pub compiled: Option<Compiled>,
}

/// A lowered grammar and its tables.
pub struct Compiled {
    /// The grammar that the parser's tables are for.
    pub grammar: Grammar,
    /// The generator's grammar, if layout keeps apart helpers that the parser shares.
    spoken: Option<Grammar>,
    pub(crate) lexicon: Lexicon,
    pub(crate) steps: Steps,
    pub(crate) speech: Speech,
    /// How many states the LR automaton has.
    pub states: usize,
}

impl Compilation {
    /// Compiles the body of a macro. Included paths start from `base`.
    pub fn of_tokens(input: TokenStream, base: &Path) -> Self {
        let mut context = Context::default();
        let items =
            Reader::new(base, &mut context.sources, &mut context.diagnostics).macro_input(input);
        Self::new(items, context)
    }

    /// Compiles `text`, which was read from `path`. Included paths start from `base`.
    pub fn of_file(path: &Path, text: String, base: &Path) -> Self {
        let mut context = Context::default();
        let items =
            Reader::new(base, &mut context.sources, &mut context.diagnostics).file(path, text);
        Self::new(items, context)
    }

    fn new(items: Vec<Item>, mut context: Context) -> Self {
        let checked = check::check(items, &mut context);
        let compiled = Compiled::new(&checked, &mut context);
        Self { context, checked, compiled }
    }
}

fn too_large<T>(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<T> {
    let loc = grammar
        .entries
        .first()
        .map_or(Loc::default(), |entry| grammar.category(entry.category).name.loc);
    diagnostics
        .error(loc, "this grammar is too large for LR tables")
        .help("declare `ambiguous;` to parse it with the chart");
    None
}

impl Compiled {
    fn new(checked: &Grammar, context: &mut Context) -> Option<Self> {
        let diagnostics = &mut context.diagnostics;
        let lexicon = Lexicon::new(checked, diagnostics);
        let mut flat = lower::flatten(checked.clone(), diagnostics);
        let mut spoken = None;
        if checked.rules.iter().any(|rule| !rule.layout.is_empty()) {
            let mut bare = checked.clone();
            bare.rules.iter_mut().for_each(|rule| rule.layout.clear());
            let bare = lower::flatten(bare, diagnostics);
            if bare.categories.len() < flat.categories.len() {
                let full = std::mem::replace(&mut flat, bare);
                spoken = Some(lower::stratify(&full, &Contests::new(&full)).unwrap_or(full));
            }
        }
        let contests = Contests::new(&flat);
        let stratified = lower::stratify(&flat, &contests);
        let grammar = stratified.as_ref().unwrap_or(&flat);

        let automaton =
            Automaton::new(grammar, LR_BUDGET).or_else(|| too_large(checked, diagnostics))?;
        if automaton.conflict_count(grammar) > 0 {
            let unsplit = stratified.as_ref().and_then(|_| Automaton::new(&flat, LR_BUDGET));
            conflicts::report(
                unsplit.as_ref().map(|unsplit| (&flat, unsplit, &contests)),
                grammar,
                &automaton,
                &lexicon.examples,
                diagnostics,
            );
        }
        if diagnostics.error_count() > 0 {
            return None;
        }
        let steps = Steps::new(grammar, &context.types, &automaton)
            .or_else(|| too_large(checked, diagnostics))?;
        let speech = Speech::new(spoken.as_ref().unwrap_or(grammar), &context.types, &lexicon);
        Some(Self {
            grammar: stratified.unwrap_or(flat),
            spoken,
            lexicon,
            steps,
            speech,
            states: automaton.states.len(),
        })
    }

    /// The grammar that the generator's tables are for.
    pub fn spoken(&self) -> &Grammar {
        self.spoken.as_ref().unwrap_or(&self.grammar)
    }

    /// The table for `ambigram_runtime::lexer::Lexer`.
    pub fn lexer_table(&self) -> &[u8] {
        &self.lexicon.table
    }

    /// The table for `ambigram_runtime::lr::Tables`.
    pub fn lr_table(&self) -> &[u8] {
        &self.steps.table
    }
}
