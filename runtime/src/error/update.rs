//! Why a text was not updated.

use super::{GenerateError, ParseError};
use core::fmt;

/// Why `update` gave no text. `Display` gives the message of the error within.
///
/// ```
/// use ambigram::UpdateError;
///
/// ambigram::grammar! {
///     mod sums;
///     token number: i32 = "[0-9]+";
///     pub sum = number ++ "+";
/// }
///
/// assert!(matches!(sums::sum::update("1 +", &vec![1]), Err(UpdateError::Parse(_))));
/// assert!(matches!(sums::sum::update("1", &vec![-1]), Err(UpdateError::Generate(_))));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum UpdateError {
    /// The text does not parse.
    Parse(ParseError),
    /// The grammar cannot say the new value.
    Generate(GenerateError),
}

impl From<ParseError> for UpdateError {
    #[inline]
    fn from(error: ParseError) -> Self {
        Self::Parse(error)
    }
}

impl From<GenerateError> for UpdateError {
    #[inline]
    fn from(error: GenerateError) -> Self {
        Self::Generate(error)
    }
}

impl fmt::Display for UpdateError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parse(error) => error.fmt(f),
            Self::Generate(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for UpdateError {}
