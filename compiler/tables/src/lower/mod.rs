//! Lowering: from a checked grammar to the plain one that the table builders read.
//!
//! | Pass | Removes |
//! |---|---|
//! | `spacing` | the layout of tokens, by writing it into the rules |
//! | `gaps` | gaps, by giving a category a variant for each set of them |
//! | `inline` | groups, `?`, `*` and `#[inline]` categories, by writing each rule out with and without them |
//! | `share` | helpers that are written alike, but for one |
//! | `duplicates` | rules of an ambiguous grammar that give the same trees, but for one |
//! | `precedence` | levels, by splitting each category by what may stand at its edges |
//! | `starts` | `!token` at the start of a rule, by splitting each category by its first token |
//! | `states` | levels that settle conflicts as in yacc, by splitting each category by its LR state |
//! | `follows` | `!token` at the end of a rule, where the next token is known |
//! | `variants` | the split categories that came out alike, and the rules that they repeat |
//! | `order` | free daughters, from the parser's grammar, by helpers that know which are past |
//! | `guards` | `%capital`, `#[before]` and `#[not_before]`, by guarded tokens and the variants that `pending` makes |
//! | `tight` | `%tight`, from the parser's grammar, by copies of tokens and such variants |
//! | `prune` | what derives nothing or is never used |
//!
//! A *variant* is one of the categories that a written one is split into.
//! `crate::settling` chooses between `precedence` and `states`.

mod certainty;
#[cfg(feature = "general")]
mod duplicates;
mod follows;
#[cfg(feature = "general")]
mod gaps;
pub(crate) mod guards;
mod inline;
#[cfg(feature = "general")]
mod order;
pub(crate) mod pending;
mod precedence;
mod prune;
mod share;
mod spacing;
mod splitter;
mod starts;
mod states;
pub(crate) mod tight;
mod variants;

pub(crate) use certainty::is_sure_to_conflict;
pub(crate) use follows::ban_before_known_tokens;
#[cfg(feature = "general")]
pub(crate) use order::spread;
pub(crate) use spacing::space_tokens;
pub(crate) use starts::Starts;
pub(crate) use states::follow_decisions;

use crate::levels::Contests;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Category, Grammar, Origin, Role, RuleId};

/// Removes everything but precedence.
pub(crate) fn flatten(mut grammar: Grammar, diagnostics: &mut Diagnostics) -> Grammar {
    #[cfg(feature = "general")]
    if let Some(first) = grammar.gaps.first() {
        match gaps::thread(&grammar) {
            Some(threaded) => grammar = threaded,
            None => {
                let most = gaps::MOST_PARTS;
                let message = format!(
                    "threading the gaps takes more than {most} rules, daughters and features"
                );
                diagnostics.error(first.category.loc, message).help("declare islands");
            }
        }
    }
    let is_helper = |category: &Category| category.role != Role::Named || category.is_inline;
    let writes_out = !grammar.has_features && grammar.categories.iter().any(is_helper);
    if writes_out {
        inline::inline(&mut grammar, diagnostics);
    }
    number_alternatives(&mut grammar);
    if writes_out {
        share::share(&mut grammar);
    }
    #[cfg(feature = "general")]
    if grammar.is_ambiguous && !grammar.has_features && !grammar.is_in_training {
        duplicates::merge_rules(&mut grammar);
    }
    for index in 0..grammar.rules.len() {
        grammar.rules[index].source = Some(RuleId::new(index));
    }
    prune::prune(&mut grammar);
    grammar
}

/// Gives each rule its index among those of its mother. Marks of layout make no difference to these
/// numbers, but they do to which helpers are shared and which rules are merged.
fn number_alternatives(grammar: &mut Grammar) {
    let mut counts = vec![0; grammar.categories.len()];
    for rule in &mut grammar.rules {
        rule.origin = Origin::Alternative(counts[rule.mother.index()]);
        counts[rule.mother.index()] += 1;
    }
}

/// Removes levels and start restrictions from a flat grammar, by splitting its categories.
pub(crate) fn stratify(flat: &Grammar, starts: Starts, diagnostics: &mut Diagnostics) -> Grammar {
    let Some(mut grammar) = split(flat, &Contests::new(flat), starts, diagnostics) else {
        return flat.clone();
    };
    if !grammar.has_features {
        variants::chain(&mut grammar);
    }
    grammar
}

/// Removes only `#[above]` and start restrictions, and leaves the other levels to an automaton.
pub(crate) fn restrict_operands(flat: &Grammar, diagnostics: &mut Diagnostics) -> Grammar {
    split(flat, &Contests::of_operands(flat), Starts::Overlapping, diagnostics)
        .unwrap_or_else(|| flat.clone())
}

/// The grammar with its categories split, if any needs to be.
fn split(
    flat: &Grammar,
    contests: &Contests,
    starts: Starts,
    diagnostics: &mut Diagnostics,
) -> Option<Grammar> {
    let stratified = precedence::split(flat, contests);
    starts::restrict(stratified.as_ref().unwrap_or(flat), starts, diagnostics).or(stratified)
}
