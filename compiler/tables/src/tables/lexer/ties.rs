//! Reporting two patterns that match the same text.

use super::patterns::{Candidate, Rank};
use super::subsets::Matcher;
use ambigram_format::lexer::SKIP;
use ambigram_format::quote::Quoted;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::Grammar;

/// Those of the `matched` candidates that no rule chooses between. Two or more are a tie.
fn rivals(candidates: &[Candidate], matched: &[u32]) -> Vec<Candidate> {
    let has_opening = matched.iter().any(|&index| candidates[index as usize].rank == Rank::Opening);
    let mut rivals: Vec<Candidate> = Vec::new();
    for &index in matched {
        let candidate = candidates[index as usize];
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
    candidates: &[Candidate],
    diagnostics: &mut Diagnostics,
) {
    if matcher.matches.iter().all(|matched| rivals(candidates, matched).len() < 2) {
        return;
    }
    let name = |rival: Candidate| match grammar.tokens.get(rival.token as usize) {
        Some(token) => token.name.text.as_str(),
        None => "skip",
    };
    let mut reported = Vec::new();
    matcher.dfa.search(1, &mut |text, state| {
        let rivals = rivals(candidates, &matcher.matches[state]);
        for later in 1..rivals.len() {
            let first = rivals[later - 1];
            let second = rivals[later];
            if reported.contains(&(first.token, second.token)) {
                continue;
            }
            reported.push((first.token, second.token));
            let message =
                format!("`{}` and `{}` both match {}", name(first), name(second), Quoted(text));
            diagnostics
                .error(first.loc.max(second.loc), message)
                .help("only a literal wins a tie; narrow one of the patterns");
        }
        true
    });
}
