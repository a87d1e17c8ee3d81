//! A tree in box characters, one phrase a line, so that a long sentence needs no wide terminal.

use super::escape::visible;
use ambigram_interpreter::{Outline, Part};

/// A deeper tree would be mostly margin.
const DEEPEST: usize = 100;

/// The tree, unless it is too deep. A head hangs on a heavy line, and a gap has its filler's number.
pub fn draw(Outline(parts): &Outline) -> Option<String> {
    let mut last_daughters = vec![0; parts.len()];
    for (index, part) in parts.iter().enumerate() {
        if let Some(mother) = part.mother {
            last_daughters[mother] = index;
        }
    }
    let mut fillers: Vec<_> = parts.iter().filter_map(|part| part.filler).collect();
    fillers.sort_unstable();
    fillers.dedup();
    let number =
        |part| fillers.binary_search(&part).map_or(String::new(), |at| format!(" #{}", at + 1));

    // The phrases above the part at hand, each with the margin of its daughters.
    let mut text = String::new();
    let mut above = Vec::<(usize, String)>::new();
    for (index, part) in parts.iter().enumerate() {
        while above.pop_if(|(phrase, _)| Some(*phrase) != part.mother).is_some() {}
        if above.len() >= DEEPEST {
            return None;
        }
        let mut margin = String::new();
        if let Some((mother, outer)) = above.last() {
            let is_last = last_daughters[*mother] == index;
            // A word that is all of its phrase shares the line.
            if part.is_word && is_last && *mother + 1 == index {
                text += " ── ";
            } else {
                let branch = match (is_last, part.is_head) {
                    (false, false) => "├── ",
                    (false, true) => "┝━━ ",
                    (true, false) => "└── ",
                    (true, true) => "┕━━ ",
                };
                text.extend(["\n", outer, branch]);
            }
            margin = format!("{outer}{}", if is_last { "    " } else { "│   " });
        }
        text += &(label(part) + &number(index));
        if part.is_gap {
            text += &format!(" ── ∅{}", part.filler.map(number).unwrap_or_default());
        }
        above.push((index, margin));
    }
    Some(text)
}

fn label(part: &Part) -> String {
    let features: Vec<_> = part.features.iter().map(super::feature).collect();
    match visible(&part.label) {
        word if part.is_word => format!("\"{word}\""),
        name if features.is_empty() => name,
        name => format!("{name}[{}]", features.join(", ")),
    }
}
