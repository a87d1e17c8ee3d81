//! The words that are nearly spelt as a text is (Oflazer, "Error-Tolerant Finite-State Recognition
//! with Applications to Morphological Analysis and Spelling Correction").
//!
//! The search keeps the textbook's table of edit distances, with a row for each character of the
//! prefix that it has come to. It turns back where a row has no cell within the limit.

use super::Words;
use alloc::string::String;
use alloc::vec::Vec;

/// How many characters may differ. Each further one would make the search many times as long.
const MOST_CHANGES: usize = 2;

/// A word that is nearly spelt as a text is.
pub struct Neighbour {
    /// How many characters differ in more than their case.
    pub changes: usize,
    /// Its form.
    pub form: String,
    /// Its class.
    pub token: u32,
}

#[inline]
fn lower(character: char) -> char {
    character.to_lowercase().next().unwrap_or(character)
}

struct Distances {
    text: Vec<char>,
    /// The characters of the latest prefix.
    prefix: Vec<char>,
    /// The rows, of which the first is for the empty prefix.
    cells: Vec<usize>,
}

impl Distances {
    /// Makes the rows for `prefix`, and gives the last one.
    #[inline]
    fn row(&mut self, prefix: &str) -> &[usize] {
        let width = self.text.len() + 1;
        let mut length = 0;
        for character in prefix.chars().map(lower) {
            if self.prefix.get(length) != Some(&character) {
                self.prefix.truncate(length);
                self.cells.truncate((length + 1) * width);
                self.add_row(character);
            }
            length += 1;
        }
        &self.cells[length * width..][..width]
    }

    #[inline]
    fn add_row(&mut self, character: char) {
        let width = self.text.len() + 1;
        let previous = self.prefix.last().copied();
        self.prefix.push(character);
        self.cells.push(self.prefix.len());
        for (column, &own) in self.text.iter().enumerate() {
            let at = self.cells.len();
            let kept = self.cells[at - width - 1] + usize::from(own != character);
            let mut least = kept.min(self.cells[at - 1] + 1).min(self.cells[at - width] + 1);
            if column > 0 && previous == Some(own) && self.text[column - 1] == character {
                least = least.min(self.cells[at - 2 * width - 2] + 1);
            }
            self.cells.push(least);
        }
    }
}

/// The words other than `text` that it may be a misspelling of, the nearest first.
#[inline]
pub(super) fn find<W: Words + ?Sized>(words: &W, text: &str) -> Vec<Neighbour> {
    let characters: Vec<char> = text.chars().map(lower).collect();
    let most = MOST_CHANGES.min(characters.len() / 2);
    let cells = (0..=characters.len()).collect();
    let mut distances = Distances { text: characters, prefix: Vec::new(), cells };
    let mut found = Vec::new();
    words.search(
        &mut |prefix| distances.row(prefix).iter().any(|&changes| changes <= most),
        &mut |token, form| found.push(Neighbour { changes: 0, form: form.into(), token }),
    );
    found.retain_mut(|word| {
        word.changes = distances.row(&word.form).last().copied().unwrap_or_default();
        word.changes <= most && word.form != text
    });
    crate::sort::sort_by(&mut found, |first, second| first.changes < second.changes);
    found
}
