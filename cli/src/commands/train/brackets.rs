//! Reading trees in brackets, as NLTK, the Penn Treebank and `parse --trees` write them.
//!
//! A tree may take many lines, and stand in one more pair of brackets with no label. Between trees,
//! `#` starts a comment. What a label has in square brackets is passed over.

use std::borrow::Cow;
use std::ops::Range;

/// Something met on the way round a tree. A text comes with its bytes.
pub enum Part<'t> {
    Open(Cow<'t, str>, Range<usize>),
    Word(Cow<'t, str>, Range<usize>),
    Close,
}

/// The bytes of a tree's first label, and its parts.
type Tree<'t> = (Range<usize>, Vec<Part<'t>>);

/// An error has the bytes at fault and a message.
type Outcome<T> = Result<T, (Range<usize>, &'static str)>;

struct Reader<'t> {
    text: &'t str,
    at: usize,
}

pub fn read(text: &str) -> Outcome<Vec<Tree<'_>>> {
    let mut reader = Reader { text, at: 0 };
    let mut trees = Vec::new();
    while reader.skip_to_tree() {
        trees.push(reader.tree()?);
    }
    Ok(trees)
}

/// What follows the brackets that a text starts with, if it does.
pub fn first_label(text: &str) -> Option<Cow<'_, str>> {
    let mut reader = Reader { text, at: 0 };
    if !reader.skip_to_tree() || !reader.eat('(') {
        return None;
    }
    reader.eat('(');
    Some(reader.label().unwrap_or_default().0)
}

/// A word without its escapes: `\(`, `\)` and `\u{20}`. Any other backslash is itself.
fn unescaped(word: &str) -> Cow<'_, str> {
    let mut pieces = word.split('\\');
    let mut text = Cow::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let coded = piece.strip_prefix("u{").and_then(|rest| {
            let (digits, rest) = rest.split_once('}')?;
            let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
            (character.is_whitespace() || character.is_control()).then_some((character, rest))
        });
        let text = text.to_mut();
        if let Some((character, rest)) = coded {
            text.push(character);
            text.push_str(rest);
        } else {
            if !piece.starts_with(['(', ')']) {
                text.push('\\');
            }
            text.push_str(piece);
        }
    }
    text
}

impl<'t> Reader<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn skip_space(&mut self) {
        // Files that were joined have their byte-order marks in the middle.
        let is_space = |character: char| character.is_whitespace() || character == '\u{FEFF}';
        self.at = self.text.len() - self.rest().trim_start_matches(is_space).len();
    }

    /// Says whether anything but comments is left.
    fn skip_to_tree(&mut self) -> bool {
        while self.eat('#') {
            self.at += self.rest().find('\n').unwrap_or(self.rest().len());
        }
        !self.rest().is_empty()
    }

    /// Moves past white space, and past `mark` if it comes next. Says whether it did.
    fn eat(&mut self, mark: char) -> bool {
        self.skip_space();
        let is_there = self.rest().starts_with(mark);
        self.at += usize::from(is_there);
        is_there
    }

    /// Moves to the next white space or bracket that is not escaped, or to one of `also`.
    fn word(&mut self, also: &[char]) -> Range<usize> {
        let start = self.at;
        let mut previous = ' ';
        let is_end = |character: char| {
            let is_escaped = std::mem::replace(&mut previous, character) == '\\';
            character.is_whitespace()
                || also.contains(&character)
                || (matches!(character, '(' | ')') && !is_escaped)
        };
        self.at += self.rest().find(is_end).unwrap_or(self.rest().len());
        start..self.at
    }

    /// Moves past the features that start here, in which NLTK leaves spaces and brackets bare.
    fn skip_features(&mut self) -> Outcome<()> {
        let mut depth = 0;
        let mut quote = None;
        let mut characters = self.rest().char_indices().take_while(|it| it.1 != '\n');
        while let Some((offset, character)) = characters.next() {
            match (character, quote) {
                ('\\', Some(_)) => {
                    characters.next();
                }
                (_, Some(opening)) => quote = quote.filter(|_| character != opening),
                ('"' | '\'', _) => quote = Some(character),
                ('[', _) => depth += 1,
                (']', _) if depth == 1 => {
                    self.at += offset + 1;
                    return Ok(());
                }
                (']', _) => depth -= 1,
                _ => {}
            }
        }
        Err((self.at..self.at + 1, "this `[` is not closed on its line"))
    }

    /// A label without its features, and its bytes with them.
    fn label(&mut self) -> Outcome<(Cow<'t, str>, Range<usize>)> {
        self.skip_space();
        let start = self.at;
        let mut label = unescaped(&self.text[self.word(&['['])]);
        while self.rest().starts_with('[') {
            self.skip_features()?;
            label += unescaped(&self.text[self.word(&['['])]);
        }
        Ok((label, start..self.at))
    }

    fn tree(&mut self) -> Outcome<Tree<'t>> {
        let start = self.at;
        if !self.eat('(') {
            return Err(if self.eat(')') {
                (start..self.at, "this `)` closes nothing")
            } else {
                (self.word(&[]), "expected `(`, which starts a tree")
            });
        }
        let is_wrapped = self.eat('(');
        let (label, span) = self.node()?;
        let mut parts = vec![Part::Open(label, span.clone())];
        let mut depth = 1;
        let unclosed = (start..start + 1, "the brackets of this tree are never closed");
        while depth > 0 {
            if self.eat('(') {
                // No tree has a node without a label, so that is the next tree in its wrapper.
                if self.rest().trim_start().starts_with('(') && is_wrapped {
                    return Err(unclosed);
                }
                let (label, span) = self.node()?;
                parts.push(Part::Open(label, span));
                depth += 1;
            } else if self.eat(')') {
                parts.push(Part::Close);
                depth -= 1;
            } else if self.rest().is_empty() {
                return Err(unclosed);
            } else {
                let span = self.word(&[]);
                parts.push(Part::Word(unescaped(&self.text[span.clone()]), span));
            }
        }
        if is_wrapped && !self.eat(')') { Err(unclosed) } else { Ok((span, parts)) }
    }

    /// The label after a `(`.
    fn node(&mut self) -> Outcome<(Cow<'t, str>, Range<usize>)> {
        let bracket = self.at - 1..self.at;
        let (label, span) = self.label()?;
        if label.is_empty() { Err((bracket, "this node has no label")) } else { Ok((label, span)) }
    }
}
