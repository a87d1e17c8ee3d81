//! What the grammar's files say of a category: its doc comment, and the lines of its rules.

use crate::place::{Files, Place};
use ambigram_compiler::grammar::Rule;
use ambigram_compiler::source::Loc;

/// The `///` lines above the one at `loc`.
pub fn comment(files: &Files, loc: Loc) -> Vec<&'static str> {
    let Some(place) = files.place(loc) else { return Vec::new() };
    let above = place.source[..place.line_span().start].lines().rev().map(str::trim);
    let comments =
        above.filter(|line| !line.starts_with("#[")).map_while(|line| line.strip_prefix("///"));
    let mut lines: Vec<_> = comments.map(str::trim).collect();
    lines.reverse();
    lines
}

/// The lines that hold some rules, with their features and meanings, and the name at `first`.
pub fn source(files: &Files, first: Loc, rules: &[&Rule]) -> Vec<&'static str> {
    let whole = |rule: &&Rule| {
        let features = rule.features.iter().map(|feature| feature.value.loc);
        let facts = rule.facts.iter().map(|fact| fact.loc);
        let others = features.chain(facts).chain(rule.pattern().map(|pattern| pattern.loc));
        let others =
            others.filter(|loc| loc.file == rule.loc.file).filter_map(|loc| files.place(loc));
        Some(others.fold(files.place(rule.loc)?, |all, other| all.joined(&other)))
    };
    let mut stretches: Vec<Place<'_>> = Vec::new();
    for place in files.place(first).into_iter().chain(rules.iter().filter_map(whole)) {
        let touches = |last: &Place<'_>| {
            last.shares_source(&place)
                && (last.span.start..=last.span.end + 1).contains(&place.span.start)
        };
        if stretches.last().is_some_and(|last| touches(last) && place.span.end <= last.span.end) {
            continue;
        }
        let lines = Place { span: place.line_span(), ..place.clone() };
        match stretches.pop_if(|last| touches(last)) {
            Some(last) => stretches.push(last.joined(&lines)),
            None => stretches.push(lines),
        }
    }
    let lines: Vec<_> = stretches.iter().flat_map(|place| place.text().lines()).collect();
    let indents = lines.iter().filter(|line| !line.trim().is_empty());
    let indent = indents.map(|line| line.len() - line.trim_start_matches(' ').len()).min();
    lines.iter().map(|line| line.get(indent.unwrap_or(0)..).unwrap_or_default()).collect()
}
