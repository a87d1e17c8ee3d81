//! The patterns of an untyped grammar without features, in both directions.
//!
//! A *template* is a rule's pattern as a term with numbered holes. Parsing fills the holes
//! ([`Drafts`]), and generating matches the template against a term ([`Subject`]). Emitted code
//! and the command share this module, so they give the same meanings and the same texts.

mod drafts;
mod subject;

pub use drafts::{Draft, Drafts, FillError};
pub use subject::Subject;

pub use ambigram_format::template::{Piece, Template};

use crate::term::Term;

/// What stands between the `Open` that starts `template` and the `Close` that ends it.
#[inline]
fn inside<'t, 'a>(template: &'t Template<'a>) -> &'t Template<'a> {
    &template[1..template.len() - 1]
}

/// The term for the digits of a [`Piece::Number`].
#[inline]
fn number(digits: &str) -> Term {
    // Only an exponent far beyond the range of floats has no exact term.
    Term::number(digits).unwrap_or_else(|| digits.parse().unwrap_or(f64::NAN).into())
}
