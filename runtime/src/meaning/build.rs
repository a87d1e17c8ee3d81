//! What a parser asks of the code that builds meanings.

use super::Places;
use crate::error::{Failure, ParseError};
use crate::lexer::Scan;
use core::ops::Range;

/// The text of a token, which is sliced only if its meaning is needed.
#[derive(Clone, Copy)]
pub struct Spelling<'input> {
    input: &'input str,
    start: usize,
    end: usize,
}

impl<'input> Spelling<'input> {
    /// The token that covers `span` in `input`.
    #[inline(always)]
    pub fn new(input: &'input str, span: Range<usize>) -> Self {
        Self { input, start: span.start, end: span.end }
    }

    /// The text.
    #[inline(always)]
    pub fn text(self) -> &'input str {
        &self.input[self.start..self.end]
    }
}

/// The stacks of meanings of one grammar, and its rules' ways of building them.
pub trait Build<'input>: Default {
    /// The grammar's scanner.
    type Scanner: Scan;

    /// Whether a recursive category has a meaning that needs dropping.
    const DROP_RECURSES: bool;

    /// Whether a meaning that needs dropping can grow tall while the text is not nested.
    const CHAINS: bool;

    /// Whether a rule without `error` has a span in its meaning.
    const HAS_SPANS: bool = false;

    /// The spans of the waiting daughters, if any rule asks for one.
    #[inline(always)]
    fn places(&mut self) -> Option<&mut Places> {
        None
    }

    /// Notes the span of a token that the LR parser shifts, if spans are kept.
    #[inline(always)]
    fn place_token(&mut self, spelling: Spelling<'input>) {
        if let Some(places) = self.places().filter(|_| Self::HAS_SPANS) {
            places.token(spelling.start..spelling.end);
        }
    }

    /// Notes the span of a rule that the LR parser has ended, if spans are kept.
    #[inline(always)]
    fn place_rule(&mut self, daughters: usize) {
        if let Some(places) = self.places().filter(|_| Self::HAS_SPANS) {
            places.end(daughters);
        }
    }

    /// Notes that some meaning is now too tall to be dropped.
    fn mark_tall(&mut self);

    /// Converts a token that has a meaning.
    fn shift(&mut self, token: u32, spelling: Spelling<'input>) -> Result<(), Fault>;
}

/// Why a meaning could not be built.
pub enum Fault {
    /// A token could not be converted.
    Token(Failure),
    /// A fallible action failed.
    Action(Failure),
}

impl Fault {
    /// The error for the token or rule at `span`, whose line is yet to be found.
    #[cold]
    pub(crate) fn unlocated(self, input: &str, span: Range<usize>) -> ParseError {
        let (Self::Token(failure) | Self::Action(failure)) = self;
        ParseError::failed(failure, input, span)
    }

    /// The error for the token or rule at `span`.
    #[cold]
    pub fn at(self, input: &str, span: Range<usize>) -> ParseError {
        self.unlocated(input, span).located(input)
    }
}

impl From<Failure> for Fault {
    #[inline]
    fn from(failure: Failure) -> Self {
        Self::Action(failure)
    }
}
