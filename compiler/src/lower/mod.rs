//! Lowering: from a checked grammar to the plain one that the table builders read.
//!
//! | Pass | Removes |
//! |---|---|
//! | `spacing` | the layout of tokens, by writing it into the rules |
//! | `gaps` | gaps, by giving a category a variant for each set of them |
//! | `inline` | groups, `?`, `*` and `#[inline]` categories, by writing each rule out with and without them |
//! | `share` | lists and rules that are written alike, but for one |
//! | `precedence` | levels, by splitting each category by what may stand at its edges |
//! | `variants` | the split categories that came out alike, and the rules that they repeat |
//! | `order` | free daughters, from the parser's grammar, by helpers that know which are past |
//! | `prune` | what derives nothing or is never used |

mod gaps;
mod inline;
mod order;
mod precedence;
mod prune;
mod share;
mod spacing;
mod variants;

pub(crate) use order::spread;
pub(crate) use precedence::Contests;
pub(crate) use spacing::space_tokens;

use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Role, RuleId};

/// Removes everything but precedence.
pub(crate) fn flatten(mut grammar: Grammar, diagnostics: &mut Diagnostics) -> Grammar {
    if let Some(first) = grammar.gaps.first().map(|gap| gap.category.loc) {
        grammar = gaps::thread(&grammar).unwrap_or_else(|| {
            diagnostics
                .error(
                    first,
                    format!(
                        "threading the gaps takes more than {} rules, daughters and features",
                        gaps::MOST_PARTS
                    ),
                )
                .help("declare islands");
            grammar
        });
    }
    if !grammar.has_features
        && grammar
            .categories
            .iter()
            .any(|category| category.role != Role::Named || category.is_inline)
    {
        inline::inline(&mut grammar, diagnostics);
        share::share(&mut grammar);
    }
    if grammar.is_ambiguous && !grammar.has_features && !grammar.is_in_training {
        share::merge_rules(&mut grammar);
    }
    for (index, rule) in grammar.rules.iter_mut().enumerate() {
        rule.source = Some(RuleId::new(index));
    }
    prune::prune(&mut grammar);
    grammar
}

/// Removes precedence from a flat grammar, unless it has none that matters.
pub(crate) fn stratify(flat: &Grammar, contests: &Contests) -> Option<Grammar> {
    let mut grammar = precedence::split(flat, contests)?;
    prune::prune(&mut grammar);
    variants::merge(&mut grammar);
    prune::prune(&mut grammar);
    if !grammar.has_features {
        variants::chain(&mut grammar);
    }
    Some(grammar)
}
