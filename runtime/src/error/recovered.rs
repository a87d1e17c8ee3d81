//! The outcome of a parse that goes on after errors.

use super::ParseError;
use super::position::Position;
use alloc::vec::Vec;
use ambigram_format::sort::sort_by;

/// The result of `recover`: all the errors of a text, and as much of its value as the grammar's
/// `error` rules could save.
///
/// ```
/// ambigram::grammar! {
///     mod numbers;
///     token number: u32 = "[0-9]+";
///     pub file = line*;
///     line: u32 = n:number ";" => { n } | error ";" => { 0 };
/// }
///
/// let recovered = numbers::file::recover("1;\n;\n3;");
/// assert_eq!(recovered.errors.len(), 1);
/// assert_eq!(recovered.errors[0].line(), 2);
/// assert_eq!(recovered.meaning, Some(vec![1, 0, 3]));
/// ```
#[doc(alias = "error recovery")]
#[doc(alias = "partial AST")]
#[doc(alias = "multiple errors")]
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "it may hold errors"]
#[non_exhaustive]
pub struct Recovered<T> {
    /// The meaning, with that of an `error` rule for each stretch that was given up. It is `None`
    /// if the parse could not go on after the last error.
    pub meaning: Option<T>,
    /// The errors, in the order of the text. It is empty only if the text is sound.
    pub errors: Vec<ParseError>,
}

/// Sorts `errors` by their places, and finds their lines and columns in one pass over `input`.
#[inline]
fn locate_all(errors: &mut [ParseError], input: &str) {
    sort_by(errors, |one, other| one.span().start < other.span().start);
    let mut position = Position::START;
    for error in errors {
        error.locate(input, &mut position);
    }
}

impl<T> Recovered<T> {
    /// The `errors` have no lines and columns yet.
    pub(crate) fn new(meaning: Option<T>, mut errors: Vec<ParseError>, input: &str) -> Self {
        locate_all(&mut errors, input);
        Self { meaning, errors }
    }

    /// The meaning if the text is sound, or else its errors.
    ///
    /// # Errors
    ///
    /// All of [`errors`](Self::errors), if there is any.
    pub fn into_result(self) -> Result<T, Vec<ParseError>> {
        match self.meaning {
            Some(meaning) if self.errors.is_empty() => Ok(meaning),
            _ => Err(self.errors),
        }
    }

    /// The meaning if the text is sound, or else its first error.
    #[doc(hidden)]
    pub fn strictly(self) -> Result<T, ParseError> {
        self.into_result().map_err(|mut errors| errors.swap_remove(0))
    }
}
