//! Why an input was not parsed or not said.

use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_terms::term::TermError;
use std::fmt;
use std::ops::Range;

/// Why an input was not parsed or not said.
#[derive(Clone, Debug)]
pub struct InputError {
    /// The kind of fault.
    pub kind: InputErrorKind,
    /// What is wrong.
    pub message: String,
    /// The bytes of the input that are at fault, unless it is the whole.
    pub span: Option<Range<usize>>,
    /// All that could have come there.
    pub expected: Vec<String>,
    /// A further fact.
    pub note: Option<String>,
    /// How the grammar could be changed to take the input.
    pub help: Option<Box<str>>,
}

/// The kinds of [`InputError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputErrorKind {
    /// The text has no tree, though the grammar knows its words so far.
    Syntax,
    /// The text has no tree, because the grammar lacks a word of it.
    UnknownWord,
    /// The limit on work was passed.
    Work,
    /// The limit on nesting was passed.
    Nesting,
    /// The grammar builds its meanings by a step that cannot be undone.
    Irreversible,
    /// The text has no meaning, or the meaning no text.
    Invalid,
}

impl InputError {
    /// An error about the whole input.
    pub fn new(kind: InputErrorKind, message: impl ToString) -> Self {
        Self {
            kind,
            message: message.to_string(),
            span: None,
            expected: Vec::new(),
            note: None,
            help: None,
        }
    }

    /// The same error about these bytes.
    #[must_use]
    pub fn at(self, span: Range<usize>) -> Self {
        Self { span: Some(span), ..self }
    }
}

impl From<ParseError> for InputError {
    fn from(error: ParseError) -> Self {
        let kind = match error.kind() {
            ParseErrorKind::UnexpectedToken
            | ParseErrorKind::UnexpectedEnd
            | ParseErrorKind::NoRepair { .. } => InputErrorKind::Syntax,
            ParseErrorKind::UnknownToken => InputErrorKind::UnknownWord,
            ParseErrorKind::TooMuchWork { .. } | ParseErrorKind::Budget { .. } => {
                InputErrorKind::Work
            }
            ParseErrorKind::TooDeep { .. } => InputErrorKind::Nesting,
            _ => InputErrorKind::Invalid,
        };
        let expected = error.expected().iter().map(|token| token.as_str().into()).collect();
        Self { expected, ..Self::new(kind, error.message()).at(error.span()) }
    }
}

impl From<TermError> for InputError {
    fn from(error: TermError) -> Self {
        Self::new(InputErrorKind::Invalid, error.message()).at(error.span())
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for InputError {}
