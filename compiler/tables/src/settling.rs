//! Turning precedence levels and start restrictions (a `!token` first in a rule) into plain rules.
//!
//! Three ways are tried in turn, until one leaves the grammar without conflicts:
//!
//! 1. Each category is split into variants, one for each set of operators or first tokens that a
//!    place allows (`lower::stratify`). That needs no automaton. It settles the *contests*, which are
//!    the conflicts between operators that can be each other's operands.
//! 2. If an LR parser cannot choose between two variants that start alike, they are made disjoint.
//! 3. Levels settle the shift/reduce conflicts of the rules as they were written, as in yacc, and
//!    the outcome is turned back into categories (`lower::follow_decisions`). A rule that loses a
//!    reduction gets a follow restriction, which is a `!token` at its end.
//!
//! The third way can take a sentence from the language, where one token of lookahead is too little.
//! So a grammar that is declared ambiguous takes it only if a level would otherwise go unheeded,
//! and only for the conflicts that its levels were plainly written for.

use crate::automaton::{Automaton, DEMANDED_ITEMS};
use crate::conflicts;
use crate::levels::{Contests, Decisions, Scope};
use crate::lower::{self, Starts};
use ambigram_model::diagnostic::{Diagnostics, Severity};
use ambigram_model::grammar::{Engine, Grammar, Role, Rule, Symbol};
use ambigram_model::sets::FastSet;

/// A grammar without groups, in the forms that its parser and its generator start from.
pub(crate) struct Flat {
    pub for_parser: Grammar,
    /// The generator's, if layout keeps apart helpers that the parser shares.
    pub for_generator: Option<Grammar>,
}

/// A grammar without levels and start restrictions.
pub(crate) struct Settled {
    pub for_parser: Grammar,
    /// The generator's, if it is another. It derives the same trees.
    pub for_generator: Option<Grammar>,
    /// The automaton of `for_parser`, if it has been built.
    pub automaton: Option<Automaton>,
}

/// What becomes of a conflict that no level settles.
#[derive(Clone, Copy, PartialEq)]
enum Conflicts {
    /// It is an error.
    Refused,
    /// The caller has asked for a general engine. If the grammar is deterministic as it is written,
    /// that engine must read it as LR does.
    Tolerated,
    /// The grammar is meant to be ambiguous, so the conflict stays.
    Declared,
}

/// The rules as they were written, with the moves that lose in their automaton.
struct Decided {
    grammar: Grammar,
    contests: Contests,
    automaton: Automaton,
    decisions: Decisions,
}

/// Settles a grammar, or reports its conflicts. `is_overruled` says that it is ambiguous only because
/// the caller has asked for a general engine. `examples` has a text for each token.
pub(crate) fn settle(
    flat: Flat,
    is_overruled: bool,
    examples: &[Option<String>],
    diagnostics: &mut Diagnostics,
) -> Option<Settled> {
    let grammar = &flat.for_parser;
    if !grammar.has_levels() && !grammar.has_start_restrictions() {
        return Some(Settled {
            for_parser: flat.for_parser,
            for_generator: flat.for_generator,
            automaton: None,
        });
    }
    let settled = match conflicts_of(grammar, is_overruled) {
        // An automaton would know of only one order of free daughters.
        _ if !grammar.orders.is_empty() => by_categories(&flat, diagnostics),
        Conflicts::Declared => keep_conflicts(&flat, diagnostics),
        conflicts => remove_conflicts(&flat, conflicts, examples, diagnostics)?,
    };
    report_losses(grammar, &settled.for_parser, diagnostics);
    Some(settled)
}

fn conflicts_of(grammar: &Grammar, is_overruled: bool) -> Conflicts {
    match grammar.engine {
        _ if grammar.has_features => Conflicts::Declared,
        Some((Engine::Lr, _)) => Conflicts::Refused,
        _ if !grammar.is_ambiguous => Conflicts::Refused,
        // A grammar that LR never parses has no deterministic reading to keep to.
        _ if is_overruled && !grammar.needs_forest() => Conflicts::Tolerated,
        _ => Conflicts::Declared,
    }
}

/// Settles an ambiguous grammar, as far as its levels are meant to.
fn keep_conflicts(flat: &Flat, diagnostics: &mut Diagnostics) -> Settled {
    let grammar = &flat.for_parser;
    if grammar.has_levels()
        && let Some(decided) = Decided::new(grammar, Scope::Intended, diagnostics)
        && decided.decisions.go_beyond_contests
    {
        let settled = decided.settle(flat, diagnostics);
        return for_general_engine(settled, grammar, Severity::Warning, diagnostics);
    }
    by_categories(flat, diagnostics)
}

/// Settles a grammar that is meant to be deterministic.
fn remove_conflicts(
    flat: &Flat,
    conflicts: Conflicts,
    examples: &[Option<String>],
    diagnostics: &mut Diagnostics,
) -> Option<Settled> {
    let grammar = &flat.for_parser;
    // A start restriction that could not be lowered would show again as conflicts.
    let errors = diagnostics.error_count();
    if !lower::is_sure_to_conflict(grammar) {
        let mut settled = by_categories(flat, diagnostics);
        if diagnostics.error_count() > errors {
            return None;
        } else if settled.is_deterministic() {
            return Some(settled);
        } else if grammar.has_start_restrictions() {
            // If this way needs too many categories, the next may still work.
            let mut attempt = Diagnostics::default();
            let for_parser = lower::stratify(grammar, Starts::Disjoint, &mut attempt);
            // Only a parser must choose between variants, so the generator keeps the fewer.
            let for_generator = settled.for_generator.or(Some(settled.for_parser));
            let mut disjoint = Settled { for_parser, for_generator, automaton: None };
            if attempt.error_count() == 0 && disjoint.is_deterministic() {
                return Some(disjoint);
            }
        }
    }
    let Some(decided) = Decided::new(grammar, Scope::All, diagnostics) else {
        return Some(by_categories(flat, diagnostics));
    };
    if diagnostics.error_count() > errors {
        return None;
    }
    let mut settled = decided.settle(flat, diagnostics);
    // One decision may remove the texts that led to another conflict. That is no way to settle it.
    let is_deterministic = settled.is_deterministic() && decided.decisions.open.is_empty();
    match (conflicts, &settled.automaton) {
        (Conflicts::Refused, Some(automaton)) if !is_deterministic => {
            let written = conflicts::Written {
                grammar: &decided.grammar,
                automaton: &decided.automaton,
                contests: &decided.contests,
                decisions: &decided.decisions,
            };
            conflicts::report(Some(written), &settled.for_parser, automaton, examples, diagnostics);
            None
        }
        (Conflicts::Refused, _) => Some(settled),
        _ if is_deterministic => {
            Some(for_general_engine(settled, grammar, Severity::Error, diagnostics))
        }
        _ => Some(keep_conflicts(flat, diagnostics)),
    }
}

fn by_categories(flat: &Flat, diagnostics: &mut Diagnostics) -> Settled {
    let mut stratify = |grammar| lower::stratify(grammar, Starts::Overlapping, diagnostics);
    let for_parser = stratify(&flat.for_parser);
    Settled {
        for_parser,
        for_generator: flat.for_generator.as_ref().map(stratify),
        automaton: None,
    }
}

impl Settled {
    /// Builds the automaton, and says whether it has no conflict.
    fn is_deterministic(&mut self) -> bool {
        self.automaton = Automaton::new(&self.for_parser, DEMANDED_ITEMS);
        self.automaton.as_ref().is_some_and(|own| own.conflict_count(&self.for_parser) == 0)
    }
}

impl Decided {
    /// There is none if the automaton would be too large.
    fn new(flat: &Grammar, scope: Scope, diagnostics: &mut Diagnostics) -> Option<Self> {
        let mut grammar = lower::restrict_operands(flat, diagnostics);
        // The states must be split in one way whatever the engine, since levels act on them.
        grammar.is_ambiguous = false;
        let automaton = Automaton::new(&grammar, DEMANDED_ITEMS)?;
        grammar.is_ambiguous = flat.is_ambiguous;
        let contests = Contests::new(&grammar);
        let decisions = Decisions::new(&grammar, &automaton, &contests, scope);
        Some(Self { grammar, contests, automaton, decisions })
    }

    fn settle(&self, flat: &Flat, diagnostics: &mut Diagnostics) -> Settled {
        let follow = |grammar: &Grammar| {
            lower::follow_decisions(grammar, &self.grammar, &self.automaton, &self.decisions)
        };
        let for_parser = follow(&self.grammar);
        let for_generator = flat
            .for_generator
            .as_ref()
            .map(|own| follow(&lower::restrict_operands(own, diagnostics)));
        // With these bans the grammar may no longer be LR(1), so they are for the generator.
        let for_generator =
            lower::ban_before_known_tokens(for_generator.as_ref().unwrap_or(&for_parser))
                .or(for_generator);
        Settled { for_parser, for_generator, automaton: None }
    }
}

/// Frees the parser's grammar of the restrictions that levels have put at the ends of its rules, if
/// that can be done or its engine needs it. `written` is the grammar before. A restriction that
/// the chart must do without is reported with this `severity`.
fn for_general_engine(
    settled: Settled,
    written: &Grammar,
    severity: Severity,
    diagnostics: &mut Diagnostics,
) -> Settled {
    let needs_chart = written.has_features || matches!(written.engine, Some((Engine::Chart, _)));
    // `Decided::settle` has made bans of all that it could for the generator. So a restriction that
    // is left there would be left for the parser too, and GLR may as well keep them all.
    let generator = settled.for_generator.as_ref().unwrap_or(&settled.for_parser);
    let cannot_all_be_banned = generator.has_restrictions();
    let keeps_some = written.has_restrictions() || (cannot_all_be_banned && !needs_chart);
    if keeps_some || !settled.for_parser.has_restrictions() {
        return settled;
    }
    let mut for_parser =
        lower::ban_before_known_tokens(&settled.for_parser).unwrap_or(settled.for_parser);
    for rule in &for_parser.rules {
        if rule.not_before.is_empty() {
            continue;
        }
        let mut tokens = Vec::new();
        for &token in &rule.not_before {
            tokens.push(format!("`{}`", for_parser.show(Symbol::Token(token))));
        }
        let tokens = tokens.join(" or ");
        let message = format!("the chart cannot keep this rule from ending before {tokens}");
        let diagnostic = diagnostics.add(severity, rule.loc, message);
        diagnostic.note("its level asks for that, but a category that follows may start otherwise");
        diagnostic.help(match written.has_features {
            true => "write the token itself after the rule, or accept both readings",
            false => "use GLR",
        });
    }
    clear_restrictions(&mut for_parser);
    // With features, one table serves the parser and the generator.
    let mut for_generator = settled.for_generator.filter(|_| !written.has_features);
    if let Some(grammar) = &mut for_generator {
        clear_restrictions(grammar);
    }
    Settled { for_parser, for_generator, automaton: None }
}

fn clear_restrictions(grammar: &mut Grammar) {
    for rule in &mut grammar.rules {
        rule.not_before.clear();
    }
}

/// Reports the written rules that no text can use any more.
///
/// A rule is often lost on purpose, because the place where its category is used forbids its first
/// symbol. That is not reported. It was lost for another reason if a rule that starts alike is kept,
/// or if it has a start restriction of its own.
///
/// Settling numbers the rules and the categories afresh, so they are known by where they were written.
fn report_losses(written: &Grammar, settled: &Grammar, diagnostics: &mut Diagnostics) {
    const HELP: &str = "change the levels, `#[above]` or `!` that rule it out";
    let mother = |grammar: &Grammar, rule: &Rule| grammar.category(rule.mother).name.loc;
    let opening =
        |grammar: &Grammar, rule: &Rule| Some(grammar.show(rule.daughters.first()?.symbol));
    let mut kept_rules = FastSet::default();
    let mut kept_mothers = FastSet::default();
    for rule in &settled.rules {
        kept_rules.insert(rule.loc);
        kept_mothers.insert(mother(settled, rule));
    }
    for rule in &written.rules {
        let is_lost = written.category(rule.mother).role == Role::Named
            && !kept_rules.contains(&rule.loc)
            && kept_mothers.contains(&mother(written, rule));
        let starts_alike = |other: &Rule| {
            mother(settled, other) == mother(written, rule)
                && opening(settled, other) == opening(written, rule)
        };
        if is_lost && (!rule.not_first.is_empty() || settled.rules.iter().any(starts_alike)) {
            diagnostics.warning(rule.loc, "no text can use this rule").help(HELP);
        }
    }
    for entry in &written.entries {
        let name = &written.category(entry.category).name;
        if !kept_mothers.contains(&name.loc)
            && written.rules.iter().any(|rule| rule.mother == entry.category)
        {
            diagnostics.error(name.loc, format!("no text is left for `{}`", name.text)).help(HELP);
        }
    }
}
