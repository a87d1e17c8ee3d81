//! The AST. It has the shape of the text: a document is a list of lines, in their order.

use super::time::{Date, DateTime, Time};
use std::borrow::Cow;
use std::ops::Range;

/// A line, or several if a value runs over them.
#[derive(Clone, Debug, PartialEq)]
pub enum Line<'a> {
    /// `key = value`
    Pair(Pair<'a>),
    /// The header `[key]`.
    Table(Key<'a>),
    /// The header `[[key]]`.
    ArrayTable(Key<'a>),
    /// Nothing but white space or a comment. A text that ends with a line end has one last.
    Blank,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pair<'a> {
    pub key: Key<'a>,
    pub value: Value<'a>,
}

/// `a.b.c` has the parents `a` and `b`.
#[derive(Clone, Debug, PartialEq)]
pub struct Key<'a> {
    pub parents: Vec<Name<'a>>,
    pub last: Name<'a>,
}

/// One part of a key, without its quotes and escapes.
#[derive(Clone, Debug)]
pub struct Name<'a> {
    pub text: Cow<'a, str>,
    pub span: Range<usize>,
}

/// A name is the same wherever it stands.
impl PartialEq for Name<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    String(Cow<'a, str>, Quotes),
    Boolean(bool),
    Integer(i64),
    Float(f64),
    DateTime(DateTime),
    Date(Date),
    Time(Time),
    Array(Vec<Value<'a>>),
    InlineTable(Vec<Pair<'a>>),
}

/// How a string is written: between `"`, `"""`, `'` or `'''`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quotes {
    Basic,
    MultilineBasic,
    Literal,
    MultilineLiteral,
}
