//! The Rust types and functions that random grammars name.

use std::convert::Infallible;
use std::fmt::{self, Debug, Display};
use std::ops::Range;
use std::str::FromStr;

/// The type of a token that is read with `FromStr`.
#[derive(Clone, Debug, PartialEq, ambigram::Meaning)]
pub struct Tag(pub String);

impl FromStr for Tag {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(Self(text.into()))
    }
}

impl Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// What `@span` gives. All are equal, since the law does not hold for places.
#[derive(Clone, Debug)]
pub struct Span(pub usize, pub usize);

/// The same for `@start` and `@end`.
#[derive(Clone, Debug)]
pub struct Offset(pub usize);

impl From<Range<usize>> for Span {
    fn from(span: Range<usize>) -> Self {
        Self(span.start, span.end)
    }
}

impl From<usize> for Offset {
    fn from(offset: usize) -> Self {
        Self(offset)
    }
}

impl PartialEq for Span {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl PartialEq for Offset {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// The error of a fallible action.
pub struct Refusal;

impl Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the action refuses")
    }
}

/// A fallible action, which refuses a quarter of all values.
pub fn vet<T: Debug>(value: T) -> Result<T, Refusal> {
    if format!("{value:?}").len().is_multiple_of(4) { Err(Refusal) } else { Ok(value) }
}

/// A condition, which refuses a quarter of all values. It ignores digits, and so any span.
pub fn is_lucky<T: Debug>(value: &T) -> bool {
    !format!("{value:?}").matches(char::is_alphabetic).count().is_multiple_of(4)
}

/// A conversion.
pub mod swap {
    use std::convert::Infallible;

    /// The parts in the other order.
    pub fn parse<A, B>((first, second): (A, B)) -> Result<(B, A), Infallible> {
        Ok((second, first))
    }

    /// Copies of the parts, in their first order.
    pub fn print<A: Clone, B: Clone>((second, first): &(B, A)) -> Option<(A, B)> {
        Some((first.clone(), second.clone()))
    }
}

/// The length of a text between backticks.
pub fn backticks(text: &str) -> Option<usize> {
    Some(text[1..].find('`')? + 2)
}

/// Numbers such as `#ff`.
pub mod hex {
    use std::fmt::{self, Write};

    pub fn parse(text: &str) -> Result<u32, std::num::ParseIntError> {
        u32::from_str_radix(&text[1..], 16)
    }

    pub fn print(number: &u32, out: &mut String) -> fmt::Result {
        write!(out, "#{number:x}")
    }
}

/// Strings such as `'it\'s'`.
pub mod quoted {
    use std::fmt::{self, Write};

    pub fn parse(text: &str) -> Result<String, std::convert::Infallible> {
        let pieces = text[1..text.len() - 1].split(r"\\").map(|piece| piece.replace(r"\'", "'"));
        Ok(pieces.collect::<Vec<_>>().join(r"\"))
    }

    pub fn print(text: &str, out: &mut String) -> fmt::Result {
        write!(out, "'{}'", text.replace('\\', r"\\").replace('\'', r"\'"))
    }
}

/// Even numbers, written as how many pairs they are. An odd one is printed wrongly, which the
/// generator must notice.
pub mod pairs {
    use std::fmt::{self, Write};

    pub fn parse(text: &str) -> Result<u32, std::num::ParseIntError> {
        Ok(2 * text.trim_start_matches('§').parse::<u32>()?)
    }

    pub fn print(number: &u32, out: &mut String) -> fmt::Result {
        write!(out, "§{}", number / 2)
    }
}

/// A token of the user's own lexer: its name in the grammar, and its meaning.
#[derive(Clone)]
pub enum Token<'a> {
    Word(&'a str),
    U8(&'a str, u8),
    U32(&'a str, u32),
    I64(&'a str, i64),
    F64(&'a str, f64),
    Char(&'a str, char),
    String(&'a str, String),
    Quoted(&'a str, String),
    Str(&'a str, &'a str),
    Tag(&'a str, Tag),
}

/// The tokens of a text that parses, as the leaves of its tree have them.
pub fn tokens<'a>(forest: &'a ambigram::Forest<'a, 'a>) -> Vec<(Token<'a>, Range<usize>)> {
    let tree = forest.trees().next().expect("a forest has a tree");
    let leaves = tree.nodes().filter(|node| node.is_token());
    let tokens = leaves.map(|leaf| Some((token(leaf.name(), leaf.text())?, leaf.span())));
    tokens.collect::<Option<_>>().expect("the tokens of a text that parses can be converted")
}

fn token<'a>(name: &'a str, text: &'a str) -> Option<Token<'a>> {
    Some(match name {
        "byte" => Token::U8(name, text.parse().ok()?),
        "count" => Token::U32(name, text.parse().ok()?),
        "hex" => Token::U32(name, hex::parse(text).ok()?),
        "pairs" => Token::U32(name, pairs::parse(text).ok()?),
        "signed" => Token::I64(name, text.parse().ok()?),
        "float" => Token::F64(name, text.parse().ok()?),
        "greek" => Token::Char(name, text.parse().ok()?),
        "name" | "code" => Token::String(name, text.into()),
        "quoted" => Token::Quoted(name, quoted::parse(text).ok()?),
        "label" => Token::Str(name, text),
        "tag" => Token::Tag(name, Tag(text.into())),
        _ => Token::Word(name),
    })
}
