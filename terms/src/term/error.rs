//! Why a text is not a term, and where.

use alloc::string::String;
use core::fmt;
use core::ops::Range;

/// Why a text is not a [`Term`](super::Term), and where.
///
/// `Display` gives one line, such as ``1:12: expected `,` or `)`, found `Boys` ``.
///
/// ```
/// let error = "CallUp(Ann Boys)".parse::<ambigram::Term>().unwrap_err();
/// assert_eq!(error.to_string(), "1:12: expected `,` or `)`, found `Boys`");
/// assert_eq!(error.span(), 11..15);
/// ```
#[doc(alias = "ParseTermError")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TermError {
    message: String,
    span: Range<usize>,
    line: usize,
    column: usize,
}

impl TermError {
    #[cold]
    #[inline]
    pub(super) fn new(input: &str, span: Range<usize>, message: &str) -> Self {
        let mut line = 1;
        let mut column = 1;
        let mut previous = ' ';
        for character in input[..span.start].chars() {
            match (previous, character) {
                ('\r', '\n') => {}
                (_, '\r' | '\n') => {
                    line += 1;
                    column = 1;
                }
                _ => column += 1,
            }
            previous = character;
        }
        Self { message: message.into(), span, line, column }
    }

    /// The message alone, without the line and column.
    #[must_use]
    #[inline]
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The bytes of the text that are at fault. It is empty at the end of the text.
    #[must_use]
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line where the span starts, from 1. A line ends with LF, CRLF or CR.
    #[must_use]
    #[inline]
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column where the span starts, from 1, in characters.
    #[must_use]
    #[inline]
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for TermError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.message)
    }
}

impl core::error::Error for TermError {}
