//! Untyped meanings.
//!
//! A term is a flat list of cells in preorder, and each cell knows the size of its subtree. So
//! nothing here recurses, and a term may be as deep as memory allows.

mod builder;
mod error;
#[doc(hidden)]
pub mod logic;
mod number;
mod print;
mod read;
mod scan;
mod view;

pub use ambigram_format::template::TermKind;
#[doc(hidden)]
pub use builder::Builder;
pub use error::TermError;
#[doc(hidden)]
pub use logic::{ReduceError, reduce};
pub use print::unquoted;
pub use view::{Parts, TermRef};

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

/// An untyped AST: the value of a grammar that names no Rust types. It is written as in Rust, without
/// paths.
///
/// ```
/// use ambigram::Term;
///
/// let term = Term::compound("Add", [Term::from(1), Term::variable("x")]);
/// assert_eq!(term.to_string(), "Add(1, x)");
/// assert_eq!("Expr::Add(1, x)".parse::<Term>()?, term);
/// # Ok::<(), ambigram::TermError>(())
/// ```
///
/// | Form | Examples |
/// |---|---|
/// | constant | `Ann`, `true`, `None`; any other name in backquotes, as `` `sg` `` |
/// | compound | `CallUp(Ann, Boys)` |
/// | record | `Call { name: "f", args: [] }` |
/// | tuple | `(Ann, Boys)`, `(Ann,)`, `()` |
/// | list | `[Ann, Boys]`; with an unknown rest, `[Ann, ..rest]` |
/// | string, character | `"two\nlines"`, `'x'` |
/// | number | `-7`, `2.5`, `3.0`, `inf` |
/// | variable | `x`, `_`; any other name as `` ?`X` `` |
/// | formula, in NLTK's logic | `<all x.(dog(x) -> bark(x))>` |
///
/// `Display` and `FromStr` are inverse. `FromStr` also takes paths, which it drops, so it reads
/// what a derived `Debug` prints. Terms are equal if they are printed alike, so the order of fields
/// counts. `Ord` is a fixed order with no further meaning.
#[doc(alias = "AST")]
#[doc(alias = "value")]
#[doc(alias = "S-expression")]
#[doc(alias = "untyped")]
#[derive(Clone)]
pub struct Term {
    /// Never empty.
    cells: Vec<Cell>,
    /// For each cell in turn: the name of the field that it fills, then its own text.
    text: String,
}

/// One node of a term.
#[derive(Clone, Copy)]
struct Cell {
    form: Form,
    /// How many cells its subtree has, itself included.
    size: usize,
    /// How many parts it has.
    arity: usize,
    /// How many cells earlier its previous sibling stands, or 0 if it has none.
    previous: usize,
    /// Where its own text starts and ends. Its field's name starts where the cell before it ends.
    start: usize,
    end: usize,
}

/// A [`TermKind`] without its text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Constant,
    Compound,
    Record,
    Tuple,
    List,
    OpenList,
    Text,
    Character,
    Number,
    Variable,
    Formula,
}

impl Term {
    /// How many cells and bytes of text it has, which is what a copy costs.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.cells.len() + self.text.len()
    }

    #[inline]
    fn leaf(kind: TermKind<'_>) -> Self {
        let mut builder = Builder::new();
        builder.leaf(kind);
        builder.finish()
    }

    fn node(kind: TermKind<'_>, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut builder = Builder::new();
        builder.open(kind);
        for part in parts {
            builder.term(part.view());
        }
        builder.finish()
    }

    /// A constant, such as `Ann`.
    #[must_use]
    #[inline]
    pub fn constant(name: &str) -> Self {
        Self::leaf(TermKind::Constant(name))
    }

    /// A variable, such as `x`.
    #[must_use]
    #[inline]
    pub fn variable(name: &str) -> Self {
        Self::leaf(TermKind::Variable(name))
    }

    /// A string.
    #[must_use]
    #[inline]
    pub fn text(text: &str) -> Self {
        Self::leaf(TermKind::Text(text))
    }

    /// The number that `literal` spells in Rust, if it spells one. It may have any number of digits.
    #[must_use]
    #[inline]
    pub fn number(literal: &str) -> Option<Self> {
        let digits = number::canonical(literal).ok()?;
        Some(Self::leaf(TermKind::Number(&digits)))
    }

    /// A constructor with numbered parts, such as `CallUp(Ann, Boys)`. The parts are copied.
    #[must_use]
    pub fn compound(name: &str, parts: impl IntoIterator<Item = Self>) -> Self {
        Self::node(TermKind::Compound(name), parts)
    }

    /// A constructor with named parts, such as `Call { name: "f" }`. The parts are copied.
    #[must_use]
    pub fn record<'f>(name: &str, fields: impl IntoIterator<Item = (&'f str, Self)>) -> Self {
        let mut builder = Builder::new();
        builder.open(TermKind::Record(name));
        for (field, part) in fields {
            builder.field(field);
            builder.term(part.view());
        }
        builder.finish()
    }

    /// A tuple. The parts are copied.
    #[must_use]
    pub fn tuple(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::node(TermKind::Tuple, parts)
    }

    /// A list. The items are copied.
    #[must_use]
    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self::node(TermKind::List, items)
    }

    /// The whole term, to be looked into.
    #[must_use]
    #[inline]
    pub fn view(&self) -> TermRef<'_> {
        TermRef::new(self, 0)
    }
}

impl From<bool> for Term {
    #[inline]
    fn from(truth: bool) -> Self {
        Self::constant(if truth { "true" } else { "false" })
    }
}

impl From<char> for Term {
    #[inline]
    fn from(character: char) -> Self {
        Self::leaf(TermKind::Character(character))
    }
}

macro_rules! from_integers {
    ($($ty:ty)*) => {$(
        impl From<$ty> for Term {
            #[inline]
            fn from(number: $ty) -> Self {
                Self::leaf(TermKind::Number(&number.to_string()))
            }
        }
    )*};
}

from_integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! from_floats {
    ($($ty:ty)*) => {$(
        /// What is not a number becomes the constant `NaN`.
        impl From<$ty> for Term {
            #[inline]
            fn from(number: $ty) -> Self {
                Self::number(&alloc::format!("{number:?}")).unwrap_or_else(|| Self::constant("NaN"))
            }
        }
    )*};
}

from_floats!(f32 f64);

impl PartialEq for Term {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.view() == other.view()
    }
}

impl Eq for Term {}

impl PartialOrd for Term {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Term {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.view().cmp(&other.view())
    }
}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.view().hash(state);
    }
}

#[cfg(test)]
mod tests;
