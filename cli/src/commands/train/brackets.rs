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

type Outcome<T> = Result<T, (Range<usize>, &'static str)>;

struct Reader<'t> {
    text: &'t str,
    at: usize,
}

pub fn read(text: &str) -> Outcome<Vec<Tree<'_>>> {
    let (mut reader, mut trees) = (Reader { text, at: 0 }, Vec::new());
    while reader.skip_to_tree() {
        trees.push(reader.tree()?);
    }
    Ok(trees)
}

/// What follows the brackets that a text starts with, if it does.
pub fn first_label(text: &str) -> Option<Cow<'_, str>> {
    let mut reader = Reader { text, at: 0 };
    (reader.skip_to_tree() && reader.eat('(')).then_some(())?;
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
        let (first, rest) = match coded {
            Some((character, rest)) => (Some(character), rest),
            None => ((!piece.starts_with(['(', ')'])).then_some('\\'), piece),
        };
        text.to_mut().extend(first.into_iter().chain(rest.chars()));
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

    fn eat(&mut self, mark: char) -> bool {
        self.skip_space();
        let is_there = self.rest().starts_with(mark);
        self.at += usize::from(is_there);
        is_there
    }

    /// Moves to the next white space or bracket that is not escaped, or to one of `also`.
    fn word(&mut self, also: &[char]) -> Range<usize> {
        let (start, mut previous) = (self.at, ' ');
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
        let (mut depth, mut quote) = (0, None);
        let mut characters = self.rest().char_indices().take_while(|it| it.1 != '\n');
        while let Some((offset, character)) = characters.next() {
            match (character, quote) {
                ('\\', Some(_)) => _ = characters.next(),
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
            return Err(match self.eat(')') {
                true => (start..self.at, "this `)` closes nothing"),
                false => (self.word(&[]), "expected `(`, which starts a tree"),
            });
        }
        let is_wrapped = self.eat('(');
        let (label, span) = self.node()?;
        let (mut parts, mut depth) = (vec![Part::Open(label, span.clone())], 1);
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
        Some(self.label()?).filter(|it| !it.0.is_empty()).ok_or((bracket, "this node has no label"))
    }
}
