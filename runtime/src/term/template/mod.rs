//! The patterns of an untyped grammar without features, in both directions.
//!
//! A *template* is a rule's pattern as a term with numbered holes. Parsing fills the holes
//! ([`Drafts`]), and generating matches the template against a term ([`Subject`]). Emitted code
//! and the command share this module, so they give the same meanings and the same texts.

mod drafts;
mod subject;

pub use drafts::{Draft, Drafts, FillError};
pub use subject::Subject;

use super::{Term, TermKind};

/// A term with holes, written out from left to right.
pub type Template<'a> = [Piece<'a>];

/// One piece of a [`Template`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece<'a> {
    /// The hole with this number. It may occur several times.
    Hole(usize),
    /// A hole that holds a list, whose items join the list that is open: `..rest`.
    Splice(usize),
    /// A constant, a string or a character.
    Leaf(TermKind<'a>),
    /// A number, as the grammar spells it.
    Number(&'a str),
    /// Whether something without a meaning is there, as in `"mut"?`.
    Flag(bool),
    /// A term whose parts follow, up to the matching `Close`.
    Open(TermKind<'a>),
    /// The name of the field that the next part of a record fills.
    Field(&'a str),
    /// The end of the innermost open term.
    Close,
}

/// What stands between the `Open` that starts `template` and the `Close` that ends it.
fn inside<'t, 'a>(template: &'t Template<'a>) -> &'t Template<'a> {
    &template[1..template.len() - 1]
}

/// The term for the digits of a [`Piece::Number`].
fn number(digits: &str) -> Term {
    // Only an exponent far beyond the range of floats has no exact term.
    Term::number(digits).unwrap_or_else(|| digits.parse().unwrap_or(f64::NAN).into())
}
