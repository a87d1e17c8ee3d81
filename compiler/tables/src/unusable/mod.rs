//! Finding what can never be parsed or never be generated, whatever the text or the value.
//!
//! Some of it is meant, as in a calculator whose actions compute a number. So a public category
//! that works in only one direction is merely noted, by `ambigram check` and in the docs of its
//! functions. A rule that cannot do what it was plainly written for gets a warning.

mod derivable;
mod generating;
mod parsing;

use crate::tables::lexer::LexerTables;
use ambigram_model::context::Context;
use ambigram_model::grammar::{CategoryId, Grammar};
use ambigram_model::source::Loc;

/// From text to meaning, or back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From text to meaning.
    Parse,
    /// From meaning to text.
    Generate,
}

/// A public category that always fails in one direction.
#[derive(Clone, Debug)]
pub struct Unusable {
    /// The category.
    pub category: CategoryId,
    /// The direction in which it fails.
    pub direction: Direction,
    /// A sentence that says so, and why.
    pub message: String,
    /// The rule or the daughter that is the cause.
    pub loc: Loc,
}

/// Warns of the rules of a `checked` grammar that are of no use, and lists its unusable categories.
pub(crate) fn find(checked: &Grammar, lexer: &LexerTables, context: &mut Context) -> Vec<Unusable> {
    if !checked.reads_text() {
        return Vec::new();
    }
    let mut found = parsing::find(checked, lexer, &mut context.diagnostics);
    // With features every rule is reversible, and any token can be printed by an example.
    if !checked.has_features {
        found.append(&mut generating::find(checked, lexer, context));
    }
    found
}

/// Warns of the public categories that threading the gaps has left with no rule in `lowered`.
#[cfg(feature = "general")]
pub(crate) fn find_unfilled(
    checked: &Grammar,
    lowered: &Grammar,
    context: &mut Context,
) -> Vec<Unusable> {
    let mut found = Vec::new();
    for (written, own) in checked.entries.iter().zip(&lowered.entries) {
        if checked.gaps.is_empty() || lowered.rules.iter().any(|rule| rule.mother == own.category) {
            continue;
        }
        let name = &checked.category(written.category).name;
        let text = &name.text;
        let message =
            format!("`{text}` has no sentence: a gap that it asks for can never be found");
        context.diagnostics.warning(name.loc, message.clone()).help(
            "see that the category before each `/` can hold the one after it, outside any island",
        );
        for direction in [Direction::Parse, Direction::Generate] {
            let message = message.clone();
            found.push(Unusable { category: written.category, direction, message, loc: name.loc });
        }
    }
    found
}
