//! Reading a lattice from lines of the form `FROM TO WORD WEIGHT`.

use super::{Lattice, LatticeError, LatticeErrorKind};
use alloc::string::String;
use alloc::vec::Vec;
use core::str::FromStr;

/// The error of a line: what was expected where it went wrong.
type Expected = &'static str;

/// Takes the text before the first white space off `line`, and that white space too.
#[inline]
fn take_field<'l>(line: &mut &'l str) -> &'l str {
    let (field, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    *line = rest.trim_start();
    field
}

/// Takes a word off `line`. It must be quoted if it is empty, has white space or starts with a quote.
#[inline]
fn take_word(line: &mut &str) -> Result<String, Expected> {
    let Some(quoted) = line.strip_prefix('"') else {
        let word = take_field(line);
        return if word.is_empty() { Err("a word") } else { Ok(word.into()) };
    };
    let mut word = String::new();
    let mut characters = quoted.chars();
    loop {
        match characters.next().ok_or("a `\"` at the end of the word")? {
            '"' => break,
            '\\' => match characters.next() {
                Some(escaped @ ('"' | '\\')) => word.push(escaped),
                _ => return Err("`\"` or `\\` after a backslash"),
            },
            character => word.push(character),
        }
    }
    *line = characters.as_str().trim_start();
    Ok(word)
}

/// The word on a line, as [`Lattice::new`] takes it.
#[inline]
fn read_line(mut line: &str) -> Result<(usize, usize, String, f64), Expected> {
    let from =
        take_field(&mut line).parse().or(Err("the number of the point where a word starts"))?;
    let to =
        take_field(&mut line).parse().or(Err("the number of the point where the word ends"))?;
    let word = take_word(&mut line)?;
    let weight = match take_field(&mut line) {
        "" => 1.0,
        weight => weight.parse().or(Err("a weight, or quotes round a word with spaces"))?,
    };
    if line.is_empty() { Ok((from, to, word, weight)) } else { Err("nothing after the weight") }
}

impl FromStr for Lattice {
    type Err = LatticeError;

    #[inline]
    fn from_str(text: &str) -> Result<Self, LatticeError> {
        const BYTE_ORDER_MARK: char = '\u{FEFF}';
        let mut words = Vec::new();
        let mut line_numbers = Vec::new();
        for (index, line) in text.trim_start_matches(BYTE_ORDER_MARK).lines().enumerate() {
            let line = line.trim();
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            let word = read_line(line).map_err(|expected| LatticeError {
                kind: LatticeErrorKind::Syntax { expected },
                index: Some(words.len()),
                line: Some(index + 1),
            })?;
            words.push(word);
            line_numbers.push(index + 1);
        }
        let mut lattice = Self::new(words).map_err(|error| LatticeError {
            line: error.index.map(|index| line_numbers[index]),
            ..error
        })?;
        for word in &mut lattice.words {
            word.line = Some(line_numbers[word.index]);
        }
        Ok(lattice)
    }
}
