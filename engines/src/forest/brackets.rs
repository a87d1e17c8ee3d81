//! Printing a tree in the labelled brackets that NLTK's `Tree.fromstring` reads.
//!
//! That reader splits at white space and round brackets, so neither may stand bare in a word or in
//! a label.

use super::{Node, Tree};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use ambigram_terms::term::Term;
use core::fmt::{self, Write};

fn write_word(f: &mut fmt::Formatter<'_>, word: &str) -> fmt::Result {
    for character in word.chars() {
        if matches!(character, '(' | ')') {
            write!(f, "\\{character}")?;
        } else if character.is_whitespace() || character.is_control() {
            write!(f, "{}", character.escape_unicode())?;
        } else {
            f.write_char(character)?;
        }
    }
    Ok(())
}

/// A printed term as one word that needs few escapes.
///
/// The spaces that only set its parts apart are dropped. In a formula, which stands between `<` and
/// `>`, round brackets become square ones and the other spaces become `_`.
fn compact(term: &str) -> String {
    let mut word = String::new();
    let mut is_quoted = false;
    let mut is_formula = false;
    let mut previous = ' ';
    for (offset, character) in term.char_indices() {
        match character {
            '"' if previous != '\\' => is_quoted = !is_quoted,
            '<' => is_formula = !is_quoted,
            // The arrow `->` does not end a formula.
            '>' if previous != '-' => is_formula = false,
            _ => {}
        }
        let is_between_words =
            || previous.is_alphanumeric() && term[offset + 1..].starts_with(char::is_alphanumeric);
        match character {
            ' ' if !is_quoted && !is_between_words() => {}
            ' ' if is_formula => word.push('_'),
            '(' if is_formula => word.push('['),
            ')' if is_formula => word.push(']'),
            _ => word.push(character),
        }
        previous = character;
    }
    word
}

/// Writes `[name=value,name=value]`, or nothing if there are no features.
fn write_features(f: &mut fmt::Formatter<'_>, features: &[(String, Term)]) -> fmt::Result {
    if features.is_empty() {
        return Ok(());
    }
    let mut separator = '[';
    for (name, value) in features {
        write!(f, "{separator}{name}=")?;
        write_word(f, &compact(&value.to_string()))?;
        separator = ',';
    }
    f.write_char(']')
}

impl fmt::Display for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // For each open bracket, the index of the first cell after it.
        let mut ends = Vec::new();
        for (index, cell) in self.cells.iter().enumerate() {
            if index > 0 {
                f.write_char(' ')?;
            }
            // A token of the user's own lexer may have no text, and then shows as its name.
            let word = match self.input.get(cell.span.clone()) {
                Some(text) if cell.is_token && !text.is_empty() => text,
                _ => cell.name,
            };
            if !cell.is_token {
                f.write_char('(')?;
                ends.push(index + cell.size);
            }
            write_word(f, word)?;
            write_features(f, &cell.features)?;

            // NLTK prints an empty node with a space before its closing bracket. It would also take
            // a bracket right after a backslash for text.
            let is_closing = ends.last() == Some(&(index + 1));
            if is_closing && (!cell.is_token || word.ends_with('\\')) {
                f.write_char(' ')?;
            }
            while ends.pop_if(|end| *end == index + 1).is_some() {
                f.write_char(')')?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
