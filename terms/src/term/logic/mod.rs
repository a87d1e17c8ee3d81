//! The values that NLTK's grammars compute: formulas, concatenations and sets.
//!
//! The unifier knows nothing of them. A grammar holds them *encoded*, as ordinary compounds whose
//! names start with `<`, and [`reduce()`] works them out once a parse has bound their variables.
//! A bound variable of a formula is encoded as its de Bruijn index, so whatever unification puts
//! under a binder cannot be captured by it. Nothing here recurses.

mod expand;
mod names;
mod normalise;
mod print;
mod read;
mod reduce;
mod scan;
mod scopes;

pub use expand::expand;
pub use read::{FormulaError, encode};
pub use reduce::{ReduceError, reduce, unreduced};
pub use scan::length;

use super::{Builder, TermKind, TermRef};
use alloc::format;
use alloc::string::String;
use names::FreshNames;

/// The constructor of `(a + b)`.
pub const CONCATENATION: &str = "<concatenation";
/// The constructor of `{a, b}`.
pub const SET: &str = "<set";
/// The constructor of `{a + b}`.
pub const UNION: &str = "<union";
/// The constructor of `f(a)`.
pub const APPLICATION: &str = "<apply";

/// The variable that this constructor stands for, if it is one that its formula does not bind.
#[must_use]
#[inline]
pub fn free_variable(constructor: &str) -> Option<&str> {
    constructor.strip_prefix("<name ").filter(|name| scan::is_variable(name))
}

/// The constructor without the name of the variable that it binds, if it is a binder's. Formulas
/// that differ only in those names are equal.
#[must_use]
#[inline]
pub fn without_bound_name(constructor: &str) -> &str {
    let (tag, _) = split_tag(constructor);
    let is_binder = tag.strip_prefix("<").and_then(Binder::spelt).is_some();
    if is_binder { tag } else { constructor }
}

/// What stands before and after the first space of a constructor, as in `<all x`.
#[inline]
fn split_tag(constructor: &str) -> (&str, &str) {
    constructor.split_once(' ').unwrap_or((constructor, ""))
}

/// What reducing does to a value with this constructor, if [`expand()`] cannot undo it.
#[must_use]
#[inline]
pub fn loss(constructor: &str) -> Option<&'static str> {
    match constructor {
        CONCATENATION => Some("concatenation"),
        SET | UNION => Some("the forming of sets"),
        "<unique" => Some("the naming of `@` variables"),
        _ => constructor.starts_with("<\\").then_some("beta reduction"),
    }
}

/// The formula in `text`, spelt as NLTK prints it.
#[inline]
pub(super) fn canonical(text: &str) -> Result<String, FormulaError> {
    Ok(print::text(encode(text)?.view(), &mut FreshNames::as_written()))
}

/// An operator that binds a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Binder {
    Lambda,
    All,
    Exists,
    Iota,
}

impl Binder {
    /// The one that has this [`spelling`](Self::spelling).
    #[inline]
    fn spelt(spelling: &str) -> Option<Self> {
        let all = [Self::Lambda, Self::All, Self::Exists, Self::Iota];
        all.iter().find(|binder| binder.spelling() == spelling).copied()
    }

    #[inline]
    fn spelling(self) -> &'static str {
        match self {
            Self::Lambda => "\\",
            Self::All => "all",
            Self::Exists => "exists",
            Self::Iota => "iota",
        }
    }
}

/// An infix operator.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Connective {
    Equals,
    And,
    Or,
    Implies,
    Iff,
}

impl Connective {
    /// The one that has this [`spelling`](Self::spelling).
    #[inline]
    fn spelt(spelling: &str) -> Option<Self> {
        let all = [Self::Equals, Self::And, Self::Or, Self::Implies, Self::Iff];
        all.iter().find(|connective| connective.spelling() == spelling).copied()
    }

    #[inline]
    fn spelling(self) -> &'static str {
        match self {
            Self::Equals => "=",
            Self::And => "&",
            Self::Or => "|",
            Self::Implies => "->",
            Self::Iff => "<->",
        }
    }
}

/// The outermost node of an encoded formula.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Node<'t> {
    /// A constant or a free variable.
    Name(&'t str),
    /// The variable of the binder that lies beyond this many others.
    Bound(usize),
    /// `?x`, a variable of the grammar.
    Hole(&'t str),
    /// `@x`. Its part is a variable of the grammar, which tells one use of a rule from another.
    Unique,
    /// A function and one argument.
    Apply,
    /// A negation.
    Not,
    /// Two formulas and the operator between them.
    Join(Connective),
    /// A binder and its body. The name of the variable matters only in print.
    Bind(Binder, &'t str),
}

impl<'t> Node<'t> {
    /// `None` if `term` is no formula. A string or number that could be a name is one.
    #[inline]
    fn of(term: TermRef<'t>) -> Option<Self> {
        let code = match term.kind() {
            TermKind::Variable(name) => return Some(Self::Hole(name)),
            TermKind::Text(name) | TermKind::Number(name) => {
                return scan::is_name(name).then_some(Self::Name(name));
            }
            TermKind::Constant(code) | TermKind::Compound(code) => code.strip_prefix("<")?,
            _ => return None,
        };
        let (tag, text) = split_tag(code);
        Some(match (tag, term.parts().len()) {
            ("name", 0) => Self::Name(text),
            ("bound", 0) => Self::Bound(text.parse().ok()?),
            ("unique", 1) => Self::Unique,
            ("apply", 2) => Self::Apply,
            ("not", 1) => Self::Not,
            (_, 1) => Self::Bind(Binder::spelt(tag)?, text),
            (_, 2) => Self::Join(Connective::spelt(tag)?),
            _ => return None,
        })
    }

    /// Adds the node, and leaves it open if it has parts.
    #[inline]
    fn write(self, builder: &mut Builder) {
        match self {
            Self::Name(name) => builder.leaf(TermKind::Constant(&format!("<name {name}"))),
            Self::Bound(index) => builder.leaf(TermKind::Constant(&format!("<bound {index}"))),
            Self::Hole(name) => builder.leaf(TermKind::Variable(name)),
            Self::Unique => builder.open(TermKind::Compound("<unique")),
            Self::Apply => builder.open(TermKind::Compound(APPLICATION)),
            Self::Not => builder.open(TermKind::Compound("<not")),
            Self::Join(connective) => {
                builder.open(TermKind::Compound(&format!("<{}", connective.spelling())));
            }
            Self::Bind(binder, name) => {
                builder.open(TermKind::Compound(&format!("<{} {name}", binder.spelling())));
            }
        }
    }
}

/// The first and the last part of a node that has one or two.
#[inline]
fn operands(term: TermRef<'_>) -> (TermRef<'_>, TermRef<'_>) {
    let mut parts = term.parts();
    let first = parts.next().unwrap_or(term);
    (first, parts.next().unwrap_or(first))
}

#[cfg(test)]
mod tests;
