//! The packed forest for Graphviz: each phrase once, and a dot for each reading of one that has
//! several.

use super::escape::visible;
use ambigram_engines::forest::{Forest, Phrase};
use ambigram_interpreter::{InputError, InputErrorKind};
use std::collections::HashMap;

/// A rule of many daughters has far more readings than the forest has entries.
const MOST_ARCS: usize = 1_000_000;

/// Graphviz refuses a much longer string, but joins several.
const LONGEST_STRING: usize = 1000;

/// The text as a string that Graphviz shows as it is. It would read `\N` and `&lt;` otherwise.
fn quoted(text: &str) -> String {
    let characters: Vec<_> = visible(text).chars().collect();
    let piece = |piece: &[char]| {
        String::from_iter(piece).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    let pieces: Vec<_> = characters.chunks(LONGEST_STRING).map(piece).collect();
    format!("\"{}\"", pieces.join("\" + \""))
}

pub fn draw(forest: &Forest<'_, '_>) -> Result<String, InputError> {
    let mut text = String::from("digraph forest {\n  ordering=out\n");
    text += "  node [shape=box, style=rounded, fontname=\"sans-serif\"]\n  edge [arrowsize=0.6]\n";
    // A breadth-first search. The index of a phrase in this list is the number of its node.
    let mut phrases: Vec<Phrase<'_>> = vec![forest.root()];
    let mut numbers = HashMap::from([(forest.root(), 0)]);
    let mut words = Vec::new();
    let mut next = 0;
    let mut arcs = 0;
    while let Some(&phrase) = phrases.get(next) {
        let name = format!("n{next}");
        let span = phrase.span();
        next += 1;
        if phrase.is_token() {
            // The tokens of `indentation` have no text, and show as their names.
            let word = if phrase.text().is_empty() { phrase.name() } else { phrase.text() };
            text += &format!("  {name} [label={}, shape=plaintext]\n", quoted(word));
            words.push((span.start, name));
            continue;
        }
        let label = quoted(&format!("{} {}..{}", phrase.name(), span.start, span.end));
        text += &format!("  {name} [label={label}]\n");
        let is_packed = phrase.readings().nth(1).is_some();
        for (index, reading) in phrase.readings().enumerate() {
            let from = if is_packed { format!("{name}r{index}") } else { name.clone() };
            if is_packed {
                text += &format!("  {from} [shape=point, width=0.1]\n");
                text += &format!("  {name} -> {from} [style=dashed, arrowhead=none]\n");
            }
            arcs += 1 + reading.len();
            if arcs > MOST_ARCS {
                let message = format!("the forest has more than {MOST_ARCS} arcs to draw");
                return Err(InputError::new(InputErrorKind::Invalid, message));
            }
            for daughter in reading {
                let number = *numbers.entry(daughter).or_insert_with(|| {
                    phrases.push(daughter);
                    phrases.len() - 1
                });
                text += &format!("  {from} -> n{number}\n");
            }
        }
    }
    // Invisible arcs keep the words in one row, in the order of the text.
    words.sort();
    if words.len() > 1 {
        let row: Vec<_> = words.into_iter().map(|(_, name)| name).collect();
        text += &format!("  {{ rank=same; {} [style=invis] }}\n", row.join(" -> "));
    }
    Ok(text + "}")
}
