//! What a parser asks of the code that builds meanings.

use crate::error::{Failure, ParseErrorKind};
use crate::lexer::Scan;

/// The text of a token, which is sliced only if its meaning is needed.
#[derive(Clone, Copy)]
pub struct Spelling<'input> {
    input: &'input str,
    start: usize,
    end: usize,
}

impl<'input> Spelling<'input> {
    #[inline(always)]
    pub(crate) fn new(input: &'input str, span: core::ops::Range<usize>) -> Self {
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

impl From<Failure> for Fault {
    #[inline]
    fn from(failure: Failure) -> Self {
        Self::Action(failure)
    }
}

impl From<Fault> for ParseErrorKind {
    fn from(fault: Fault) -> Self {
        let (Fault::Token(failure) | Fault::Action(failure)) = fault;
        failure.into()
    }
}
