//! Checking: from items as they were written to a [`Grammar`].
//!
//! | Module | Deals with |
//! |---|---|
//! | `spelling` | `#[before]` and `#[not_before]`, which become marks, and the spellings of literals |
//! | `phrases` | literals with spaces in a contextual grammar, which become groups of words |
//! | `declarations` | declarations, which become tokens, categories and levels |
//! | `keywords` | keywords that are names elsewhere, which become a category |
//! | `heads` | which group or rule a `^` in nested groups marks the head of |
//! | `places` | `@span`, `@start` and `@end`, which become parts of patterns |
//! | `rules`, `names`, `groups` | names and nesting: each group and repetition becomes a category |
//! | `operands`, `attributes` | `!token` and attributes, which become parts of rules and daughters |
//! | `hooks` | `with` and `if` at the end of a rule, which become parts of patterns |
//! | `meanings` | what is left implicit: heads, tuples, types, and which categories mean anything |
//! | `terms` | the same as `rules` and `meanings`, in a grammar with features |
//! | `spacing` | `layout`, which becomes marks on tokens |
//! | `free`, `order` | `#[free]` and `order`, which become marks round free daughters and their constraints |
//! | `adjacency` | `unspaced`, `adjoin` and `never`, which become a class for each token |
//! | `inlining` | categories marked `#[inline]` that cannot be written out |
//! | `interface` | display names, contexts, the error type and the user's own tokens |
//! | `lexing` | `contextual`, `prefer`, `indentation`, and what `%tight` needs |
//! | `derivations`, `cycles`, `empties`, `unused` | categories that derive nothing or themselves, huge empty trees, and unused names |
//!
//! `run_passes` gives their order, and `untyped` chooses beforehand how meanings are built.
//!
//! Most passes are methods of one `Checker`. What is wrong is replaced by a *stand-in*, a token that
//! no text matches, so that later passes still run and say nothing more about it. A *helper* is a
//! category that is made for a group or a repetition.

#[cfg(feature = "general")]
mod adjacency;
mod attributes;
mod checker;
#[cfg(feature = "general")]
mod classes;
mod cycles;
mod declarations;
mod derivations;
mod empties;
#[cfg(feature = "general")]
mod free;
mod groups;
mod heads;
mod hooks;
mod inlining;
mod interface;
mod keywords;
mod letter_case;
mod lexing;
mod meanings;
mod names;
mod operands;
#[cfg(feature = "general")]
mod order;
mod parameters;
mod phrases;
mod places;
mod rules;
mod spacing;
mod spelling;
#[cfg(feature = "general")]
mod terms;
mod untyped;
mod unused;

use crate::read::lite::Need;
use crate::read::syntax::{self, Item};
use ambigram_model::context::{Context, Package};
use ambigram_model::diagnostic::Diagnostic;
#[cfg(feature = "general")]
use ambigram_model::diagnostic::Severity;
use ambigram_model::grammar::{Engine, Grammar, TokenKind};
use checker::Checker;
use untyped::{Building, Style};

/// What a caller overrules in the grammar.
#[derive(Clone, Copy, Default)]
pub struct Overrides<'a> {
    /// The category to make the first public one.
    pub start: Option<&'a str>,
    /// The engine.
    pub engine: Option<Engine>,
}

/// Checks `items`. If that reports errors, the grammar is still whole enough for more checks.
pub fn check(mut items: Vec<Item>, overrides: Overrides<'_>, context: &mut Context) -> Grammar {
    hooks::find_among_daughters(&mut items, &mut context.sources);
    spelling::mark_conditions(&mut items, &mut context.diagnostics);
    phrases::split_literals(&mut items);
    spelling::warn_of_merged_literals(&mut items, &mut context.diagnostics);
    let style = Style::of(&items, context);
    #[cfg(feature = "general")]
    if context.package == Package::Full {
        return check_for_full(items, style, overrides, context);
    }
    debug_assert_eq!(context.package, Package::Lite);
    check_for_lite(items, style, overrides, context)
}

/// Unification gives a sense to some rules that templates have none for, such as one with no meaning
/// or with one variable on two daughters. So what fails as templates is checked again as a grammar
/// with features. If it passes then, its errors become warnings.
#[cfg(feature = "general")]
fn check_for_full(
    items: Vec<Item>,
    style: Style,
    overrides: Overrides<'_>,
    context: &mut Context,
) -> Grammar {
    if style.building != Building::Templates {
        return run_passes(items, style, overrides, context).grammar;
    }
    let earlier = context.diagnostics.len();
    let as_templates = run_passes(items.clone(), style, overrides, context);
    if as_templates.rule_errors.is_empty() {
        return as_templates.grammar;
    }
    let template_diagnostics = context.diagnostics.split_off(earlier);
    let unified =
        run_passes(items, Style { building: Building::Unification, ..style }, overrides, context);
    if context.diagnostics.error_count() > 0 {
        context.diagnostics.split_off(earlier);
        context.diagnostics.extend(template_diagnostics);
        return as_templates.grammar;
    }
    for mut error in as_templates.rule_errors {
        error.severity = Severity::Warning;
        error.note("so the grammar is parsed and generated as one with features, which is slower");
        context.diagnostics.extend([error]);
    }
    unified.grammar
}

/// `ambigram-lite` has no unification. Reading has refused the grammars that have features. That
/// leaves the untyped ones that convert their terms to a Rust type, and those whose rules fail as
/// templates. Each gets one error that names `ambigram`.
fn check_for_lite(
    mut items: Vec<Item>,
    style: Style,
    overrides: Overrides<'_>,
    context: &mut Context,
) -> Grammar {
    if let Some(loc) = style.converted_type {
        let what = "converting the terms of an untyped grammar to a Rust type";
        Need { what, loc }.refuse(&mut items, &mut context.diagnostics);
    }
    let was_sound = context.diagnostics.error_count() == 0;
    let earlier = context.diagnostics.len();
    let Checked { grammar, mut rule_errors } = run_passes(items, style, overrides, context);

    // Only a second check could tell whether unification allows the rules that templates do not.
    // It surely would not after a syntax error, or with an unknown name.
    let has_stand_in = grammar.tokens.iter().any(|token| matches!(token.kind, TokenKind::StandIn));
    if style.building == Building::Templates
        && was_sound
        && !has_stand_in
        && !rule_errors.is_empty()
    {
        rule_errors.truncate(1);
        rule_errors[0]
            .note("the package `ambigram` may accept this rule, and parse it by unification");
        context.diagnostics.split_off(earlier);
        context.diagnostics.extend(rule_errors);
    }
    grammar
}

struct Checked {
    grammar: Grammar,
    /// The errors that had been reported when the rules and their meanings were done.
    rule_errors: Vec<Diagnostic>,
}

fn run_passes(
    items: Vec<Item>,
    style: Style,
    overrides: Overrides<'_>,
    context: &mut Context,
) -> Checked {
    let is_whole = syntax::is_whole(&items);
    let mut checker = Checker::new(&items, style, overrides.engine, context);
    let mut definitions = checker.declare(items);
    heads::confine(&mut definitions);
    #[cfg(feature = "general")]
    checker.mark_free_daughters(&mut definitions);
    if !is_whole {
        // A part of the grammar is unread or was refused, so errors in its rules would mislead.
        checker.grammar.is_ambiguous |= checker.grammar.has_features;
        return Checked { grammar: checker.grammar, rule_errors: Vec::new() };
    }

    if style.building == Building::Unification {
        #[cfg(feature = "general")]
        checker.check_terms(definitions, overrides.start);
    } else {
        for definition in definitions {
            checker.add_rules(definition.category, definition.alternatives);
        }
        if let Some(start) = overrides.start {
            checker.start_at(start);
        }
        checker.settle_meanings();
    }
    let mut rule_errors = Vec::new();
    for error in checker.context.diagnostics.errors() {
        rule_errors.push(error.clone());
    }

    checker.declare_spacing();
    #[cfg(feature = "general")]
    {
        let arrangements = std::mem::take(&mut checker.arrangements);
        checker.settle_orders(&arrangements);
        checker.settle_adjacency(&arrangements);
    }
    checker.check_inlining();
    checker.add_soft_keywords();
    checker.check_interface();
    checker.check_lexing();
    checker.check_derivations();
    Checked { grammar: checker.grammar, rule_errors }
}
