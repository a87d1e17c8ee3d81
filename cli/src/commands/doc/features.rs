//! The features of a category's rules, as a table with a row for each rule.

use crate::picture::escape::markup;
use crate::place::Files;
use ambigram_compiler::grammar::{Feature, MEANING, Rule};
use ambigram_compiler::source::Loc;

/// A category with more rules than this is a list of words, and gets no table.
const MOST_RULES: usize = 48;

/// Whether the user wrote the feature. Checking adds the meaning, and names that start with a sign.
fn is_written(feature: &&Feature) -> bool {
    let name = &feature.name.text;
    name != MEANING && name.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

/// The source at `loc`, on one line.
fn code(files: &Files, loc: Loc) -> String {
    let text = files.place(loc).map_or("", |place| place.text());
    format!("<code>{}</code>", markup(&text.split_whitespace().collect::<Vec<_>>().join(" ")))
}

/// Each feature of the category has a column, and the last has the daughters with their features.
/// It is empty if no rule has a feature.
pub fn table(files: &Files, rules: &[&Rule]) -> String {
    let mut names: Vec<&str> = Vec::new();
    for feature in rules.iter().flat_map(|rule| &rule.features).filter(is_written) {
        if !names.contains(&feature.name.text.as_str()) {
            names.push(&feature.name.text);
        }
    }
    let daughters = rules.iter().flat_map(|rule| &rule.daughters);
    let mut of_daughters = daughters.flat_map(|daughter| &daughter.features).filter(is_written);
    if rules.len() > MOST_RULES || (names.is_empty() && of_daughters.next().is_none()) {
        return String::new();
    }
    let header: String = names.iter().map(|name| format!("<th>{}</th>", markup(name))).collect();
    let mut rows = Vec::new();
    for rule in rules {
        let mut row = String::from("<tr>");
        for name in &names {
            let feature = rule.features.iter().find(|feature| feature.name.text == *name);
            let value = feature.map(|feature| code(files, feature.value.loc));
            row += &format!("<td>{}</td>", value.unwrap_or_default());
        }
        let daughters: Vec<_> = rule.daughters.iter().map(|it| code(files, it.loc)).collect();
        rows.push(format!("{row}<td>{}</td></tr>\n", daughters.join(" ")));
    }
    // A rule with `@` is written out several times.
    rows.dedup();
    let rows = rows.concat();
    format!("<table class=\"features\">\n<tr>{header}<th>Rule</th></tr>\n{rows}</table>\n")
}
