//! The outcome of a parse that goes on after errors.

use super::ParseError;
use super::position::Position;
use alloc::vec::Vec;

/// All the errors of a text, and as much of its meaning as the `error` rules could save.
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

impl<T> Recovered<T> {
    /// The `errors` are yet to be located, which takes one pass for all.
    pub(crate) fn new(meaning: Option<T>, mut errors: Vec<ParseError>, input: &str) -> Self {
        errors.sort_by_key(|error| error.span().start);
        let mut position = Position::START;
        errors.iter_mut().for_each(|error| error.locate(input, &mut position));
        Self { meaning, errors }
    }

    /// The meaning if the text is sound, or else its errors.
    ///
    /// # Errors
    ///
    /// All of [`errors`](Self::errors), if there is any.
    pub fn into_result(self) -> Result<T, Vec<ParseError>> {
        self.meaning.filter(|_| self.errors.is_empty()).ok_or(self.errors)
    }

    #[doc(hidden)]
    pub fn strictly(self) -> Result<T, ParseError> {
        self.into_result().map_err(|mut errors| errors.swap_remove(0))
    }
}
