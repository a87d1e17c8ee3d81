//! Lowering levels and start restrictions, in the first way that settles the grammar's conflicts.
//!
//! 1. Categories stand for them (`lower::stratify`). That needs no automaton, and is enough for
//!    operators that can be each other's operands.
//! 2. If an LR parser cannot choose between two variants that start alike, they are made disjoint.
//! 3. Levels settle the shift/reduce conflicts of the rules as they were written, as in yacc, and
//!    the outcome is turned back into categories (`lower::follow_decisions`).
//!
//! The third way can take a sentence from the language, where one token of lookahead is too little.
//! So a grammar that is declared ambiguous takes it only if a level would otherwise go unheeded.

use crate::diagnostic::Diagnostics;
use crate::grammar::{Engine, Grammar, Role, Rule, Symbol};
use crate::lower::{self, Contests, Starts};
use crate::sets::FastMap;
use crate::tables::lr::decisions::Decisions;
use crate::tables::lr::{Automaton, conflicts};
use crate::tables::parsing::DEMANDED_ITEMS;

/// A grammar without groups, in the forms that its parser and its generator start from.
pub(crate) struct Flat {
    pub parsed: Grammar,
    /// The generator's, if layout keeps apart helpers that the parser shares.
    pub spoken: Option<Grammar>,
}

/// A grammar without levels and start restrictions.
pub(crate) struct Settled {
    pub parsed: Grammar,
    /// The generator's, if it is another. It derives the same trees.
    pub spoken: Option<Grammar>,
    /// The automaton of `parsed`, if it has been built.
    pub automaton: Option<Automaton>,
}

/// What becomes of a conflict that no level settles.
#[derive(Clone, Copy, PartialEq)]
enum Conflicts {
    Refused,
    /// The caller has asked for a general engine. If the grammar is deterministic as it is written,
    /// that engine must read it as LR does.
    Tolerated,
    Declared,
}

/// The rules as they were written, with the moves that lose in their automaton.
struct Decided {
    grammar: Grammar,
    contests: Contests,
    automaton: Automaton,
    decisions: Decisions,
}

/// Settles a grammar, or reports its conflicts. It is `overruled` if it is ambiguous only because
/// the caller has asked for a general engine. `examples` has a text for each token.
pub(crate) fn settle(
    flat: Flat,
    is_overruled: bool,
    examples: &[Option<String>],
    diagnostics: &mut Diagnostics,
) -> Option<Settled> {
    let grammar = &flat.parsed;
    if !grammar.has_levels() && !grammar.has_start_restrictions() {
        return Some(Settled { parsed: flat.parsed, spoken: flat.spoken, automaton: None });
    }
    let settled = if grammar.orders.is_empty() {
        first_way(&flat, conflicts_of(grammar, is_overruled), examples, diagnostics)?
    } else {
        // An automaton would know of only one order of free daughters.
        by_categories(&flat, diagnostics)
    };
    report_losses(grammar, &settled.parsed, diagnostics);
    Some(settled)
}

fn conflicts_of(grammar: &Grammar, is_overruled: bool) -> Conflicts {
    let needs_forest = grammar.splits_on_space || grammar.adjacency.is_some();
    match grammar.engine {
        _ if grammar.has_features => Conflicts::Declared,
        Some((Engine::Lr, _)) => Conflicts::Refused,
        _ if !grammar.is_ambiguous => Conflicts::Refused,
        _ if is_overruled && !needs_forest => Conflicts::Tolerated,
        _ => Conflicts::Declared,
    }
}

fn first_way(
    flat: &Flat,
    conflicts: Conflicts,
    examples: &[Option<String>],
    diagnostics: &mut Diagnostics,
) -> Option<Settled> {
    let grammar = &flat.parsed;
    if conflicts == Conflicts::Declared {
        let decided = grammar.has_levels().then(|| Decided::new(grammar, diagnostics)).flatten();
        return Some(match decided.filter(|own| own.decisions.go_beyond_contests) {
            Some(decided) => {
                let settled = decided.settle(flat, diagnostics);
                for_general_engine(settled, grammar, conflicts, diagnostics)
            }
            None => by_categories(flat, diagnostics),
        });
    }
    let mut stratified = None;
    if !lower::is_sure_to_conflict(grammar) {
        let mut settled = by_categories(flat, diagnostics);
        if settled.is_deterministic() {
            return Some(settled);
        } else if grammar.has_start_restrictions() && conflicts == Conflicts::Refused {
            let parsed = lower::stratify(grammar, Starts::Disjoint, diagnostics);
            let mut disjoint = Settled { parsed, spoken: None, automaton: None };
            if disjoint.is_deterministic() {
                return Some(Settled {
                    spoken: settled.spoken.or(Some(settled.parsed)),
                    ..disjoint
                });
            }
        }
        stratified = Some(settled);
    }
    let Some(decided) = Decided::new(grammar, diagnostics) else {
        return Some(stratified.unwrap_or_else(|| by_categories(flat, diagnostics)));
    };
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
            conflicts::report(Some(written), &settled.parsed, automaton, examples, diagnostics);
            None
        }
        (Conflicts::Refused, _) => Some(settled),
        _ if is_deterministic || decided.decisions.go_beyond_contests => {
            Some(for_general_engine(settled, grammar, conflicts, diagnostics))
        }
        _ => Some(stratified.unwrap_or_else(|| by_categories(flat, diagnostics))),
    }
}

fn by_categories(flat: &Flat, diagnostics: &mut Diagnostics) -> Settled {
    let mut stratify = |grammar| lower::stratify(grammar, Starts::Overlapping, diagnostics);
    let parsed = stratify(&flat.parsed);
    Settled { parsed, spoken: flat.spoken.as_ref().map(stratify), automaton: None }
}

impl Settled {
    /// Builds the automaton, and says whether it has no conflict.
    fn is_deterministic(&mut self) -> bool {
        self.automaton = Automaton::new(&self.parsed, DEMANDED_ITEMS);
        self.automaton.as_ref().is_some_and(|own| own.conflict_count(&self.parsed) == 0)
    }
}

impl Decided {
    /// There is none if the automaton would be too large.
    fn new(flat: &Grammar, diagnostics: &mut Diagnostics) -> Option<Self> {
        let mut grammar = lower::restrict_operands(flat, diagnostics);
        // The states must be split in one way whatever the engine, since levels act on them.
        grammar.is_ambiguous = false;
        let automaton = Automaton::new(&grammar, DEMANDED_ITEMS)?;
        grammar.is_ambiguous = flat.is_ambiguous;
        let contests = Contests::new(&grammar);
        let decisions = Decisions::new(&grammar, &automaton, &contests);
        Some(Self { grammar, contests, automaton, decisions })
    }

    fn settle(&self, flat: &Flat, diagnostics: &mut Diagnostics) -> Settled {
        let follow = |grammar: &Grammar| {
            lower::follow_decisions(grammar, &self.grammar, &self.automaton, &self.decisions)
        };
        let parsed = follow(&self.grammar);
        let spoken =
            flat.spoken.as_ref().map(|own| follow(&lower::restrict_operands(own, diagnostics)));
        // With these bans the grammar may no longer be LR(1), so they are for the generator.
        let spoken = lower::ban_before_known_tokens(spoken.as_ref().unwrap_or(&parsed)).or(spoken);
        Settled { parsed, spoken, automaton: None }
    }
}

/// Frees the parser's grammar of the restrictions that levels have put at the ends of its rules, if
/// that can be done or its engine needs it. `written` is the grammar before.
fn for_general_engine(
    settled: Settled,
    written: &Grammar,
    conflicts: Conflicts,
    diagnostics: &mut Diagnostics,
) -> Settled {
    let needs_chart = written.has_features || matches!(written.engine, Some((Engine::Chart, _)));
    let generator = settled.spoken.as_ref().unwrap_or(&settled.parsed);
    let keeps_some = written.has_restrictions() || (generator.has_restrictions() && !needs_chart);
    if keeps_some {
        return settled;
    }
    let Some(mut parsed) = lower::ban_before_known_tokens(&settled.parsed) else { return settled };
    for rule in &parsed.rules {
        let Some(&token) = rule.not_before.first() else { continue };
        let token = parsed.show(Symbol::Token(token));
        let message = format!("the chart cannot keep this rule from ending before `{token}`");
        let diagnostic = match conflicts {
            Conflicts::Declared => diagnostics.warning(rule.loc, message),
            _ => diagnostics.error(rule.loc, message),
        };
        diagnostic.note("its level asks for that, but a category that follows may start otherwise");
        diagnostic.help(match written.has_features {
            true => "write the token itself after the rule, or accept both readings",
            false => "use GLR",
        });
    }
    parsed.rules.iter_mut().for_each(|rule| rule.not_before.clear());
    let mut spoken = settled.spoken.filter(|_| !written.has_features);
    spoken.iter_mut().flat_map(|own| &mut own.rules).for_each(|rule| rule.not_before.clear());
    Settled { parsed, spoken, automaton: None }
}

/// Reports the written rules that no text can use any more. A rule that may only not start in the
/// place where it is used is not reported, since levels and restrictions are written to that end.
fn report_losses(written: &Grammar, settled: &Grammar, diagnostics: &mut Diagnostics) {
    let mother = |grammar: &Grammar, rule: &Rule| grammar.category(rule.mother).name.loc;
    let opening = |grammar: &Grammar, rule: &Rule| {
        (mother(grammar, rule), rule.symbols().next().map(|first| grammar.show(first)))
    };
    let kept: FastMap<_, _> = settled.rules.iter().map(|rule| (rule.loc, ())).collect();
    let mothers: FastMap<_, _> =
        settled.rules.iter().map(|rule| (mother(settled, rule), ())).collect();
    let has_rules = |category| mothers.contains_key(&written.category(category).name.loc);
    let is_lost = |rule: &&Rule| {
        let starts_alike = |other: &Rule| {
            mother(settled, other) == mother(written, rule)
                && opening(settled, other) == opening(written, rule)
        };
        written.category(rule.mother).role == Role::Named
            && !kept.contains_key(&rule.loc)
            && has_rules(rule.mother)
            && (!rule.not_first.is_empty() || settled.rules.iter().any(starts_alike))
    };
    const HELP: &str = "change the levels, `#[above]` or `!` that rule it out";
    for rule in written.rules.iter().filter(is_lost) {
        diagnostics.warning(rule.loc, "no text can use this rule").help(HELP);
    }
    for entry in written.entries.iter().filter(|entry| !has_rules(entry.category)) {
        if written.rules.iter().any(|rule| rule.mother == entry.category) {
            let name = &written.category(entry.category).name;
            diagnostics.error(name.loc, format!("no text is left for `{}`", name.text)).help(HELP);
        }
    }
}
