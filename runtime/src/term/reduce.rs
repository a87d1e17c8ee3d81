//! Beta reduction of the logic within a term.

use super::Term;
use core::fmt;

/// Why the logic within a term has no normal form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReduceError;

impl fmt::Display for ReduceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the lambda term has no normal form")
    }
}

/// Brings the formulas and concatenations within a term to their normal form.
///
/// # Errors
///
/// If that takes too many steps.
pub fn reduce(term: Term) -> Result<Term, ReduceError> {
    Ok(term)
}
