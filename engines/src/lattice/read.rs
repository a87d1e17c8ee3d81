//! Reading a lattice from lines of the form `FROM TO WORD WEIGHT`.

use super::{Lattice, LatticeError, LatticeErrorKind};
use alloc::string::String;
use alloc::vec::Vec;
use core::str::FromStr;

/// The first field of `line`, which is taken off it.
fn field<'l>(line: &mut &'l str) -> &'l str {
    let first;
    (first, *line) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    *line = line.trim_start();
    first
}

/// A word, which is in quotes if it is empty, has white space or starts with a quote.
fn word(line: &mut &str) -> Result<String, &'static str> {
    let Some(quoted) = line.strip_prefix('"') else {
        return Some(field(line)).filter(|word| !word.is_empty()).map(String::from).ok_or("a word");
    };
    let (mut word, mut characters) = (String::new(), quoted.chars());
    loop {
        match characters.next().ok_or("a `\"` at the end of the word")? {
            '"' => break,
            '\\' => word.push(
                (characters.next().filter(|next| matches!(next, '"' | '\\')))
                    .ok_or("`\"` or `\\` after a backslash")?,
            ),
            character => word.push(character),
        }
    }
    *line = characters.as_str().trim_start();
    Ok(word)
}

fn read(mut line: &str) -> Result<(usize, usize, String, f64), &'static str> {
    let from = field(&mut line).parse().or(Err("the number of the point where a word starts"))?;
    let to = field(&mut line).parse().or(Err("the number of the point where the word ends"))?;
    let word = word(&mut line)?;
    let weight = match field(&mut line) {
        "" => 1.0,
        weight => weight.parse().or(Err("a weight, or quotes round a word with spaces"))?,
    };
    if line.is_empty() { Ok((from, to, word, weight)) } else { Err("nothing after the weight") }
}

impl FromStr for Lattice {
    type Err = LatticeError;

    fn from_str(text: &str) -> Result<Self, LatticeError> {
        let (mut words, mut numbers) = (Vec::new(), Vec::new());
        let lines = (1..).zip(text.trim_start_matches('\u{FEFF}').lines().map(str::trim));
        for (number, line) in lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#')) {
            numbers.push(number);
            words.push(read(line).map_err(|expected| LatticeError {
                kind: LatticeErrorKind::Syntax { expected },
                index: Some(words.len()),
                line: Some(number),
            })?);
        }
        let mut lattice = Self::new(words).map_err(|error| LatticeError {
            line: error.index.map(|index| numbers[index]),
            ..error
        })?;
        lattice.words.iter_mut().for_each(|word| word.line = Some(numbers[word.index]));
        Ok(lattice)
    }
}
