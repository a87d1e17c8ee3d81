//! Reporting two patterns that match the same text.

use super::patterns::{Candidate, Patterns, Rank};
use super::subsets::Matcher;
use ambigram_format::lexer::{SKIP, START};
use ambigram_format::quote::Quoted;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::Grammar;

/// Those of the `matched` candidates that no rule chooses between. Two or more are a tie.
fn rivals(patterns: &Patterns, matched: &[u32]) -> Vec<Candidate> {
    let unbeaten = patterns.unbeaten(matched, false);
    let has_opening = unbeaten.iter().any(|candidate| candidate.rank == Rank::Opening);
    let mut rivals: Vec<Candidate> = Vec::new();
    for &candidate in &unbeaten {
        let gives_way = matches!(candidate.rank, Rank::DefaultSkip | Rank::AnyWord)
            || (has_opening && candidate.token == SKIP);
        // Two `skip`s may well match the same text.
        if !gives_way && rivals.last().is_none_or(|last| last.token != candidate.token) {
            rivals.push(candidate);
        }
    }
    rivals
}

/// Reports each tie once, with a shortest text that shows it.
pub(super) fn report(
    grammar: &Grammar,
    matcher: &Matcher,
    patterns: &Patterns,
    diagnostics: &mut Diagnostics,
) {
    if matcher.matches.iter().all(|matched| rivals(patterns, matched).len() < 2) {
        return;
    }
    let name = |rival: Candidate| match grammar.tokens.get(rival.token as usize) {
        Some(token) => token.name.text.as_str(),
        None => "skip",
    };
    let mut reported = Vec::new();
    matcher.dfa.search(START, 1, &mut |text, state| {
        let rivals = rivals(patterns, &matcher.matches[state]);
        for later in 1..rivals.len() {
            let first = rivals[later - 1];
            let second = rivals[later];
            if reported.contains(&(first.token, second.token)) {
                continue;
            }
            reported.push((first.token, second.token));
            let message =
                format!("`{}` and `{}` both match {}", name(first), name(second), Quoted(text));
            let error = diagnostics.error(first.loc.max(second.loc), message);
            error.help(advice(name(first), name(second)));
            // Skipped text can stand everywhere, and a word of an NLTK grammar knows no context.
            if first.token != SKIP && second.token != SKIP && !grammar.needs_forest() {
                error.note("if the rules never allow both at one place, add `contextual;` instead");
            }
        }
        true
    });
}

/// How to settle a tie between the tokens with these names.
pub(crate) fn advice(first: &str, second: &str) -> String {
    format!("add `prefer {first}, {second};` to read such a text as `{first}`, or narrow a pattern")
}
