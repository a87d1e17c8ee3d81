//! Why a text was not parsed, and where.

use super::failure::{Custom, Failure};
use super::position::Position;
use super::wording::{Message, Report};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::quote::Quoted;
use core::fmt;
use core::ops::Range;

/// Why a text was not parsed, and where. It borrows nothing from the text.
///
/// `Display` gives one line, such as ``1:5: expected `(` or number, found `*` ``;
/// [`report`](Self::report) adds the line of text with the place marked.
///
/// ```
/// ambigram::grammar! {
///     mod sums;
///     token number: u32 = "[0-9]+";
///     pub sum = number ++ "+";
/// }
///
/// let error = sums::sum::parse("1 + + 2").unwrap_err();
/// assert_eq!(error.to_string(), "1:5: expected number, found `+`");
/// assert_eq!(error.span(), 4..5);
/// assert_eq!(error.found(), Some("+"));
/// ```
#[doc(alias = "syntax error")]
#[doc(alias = "SyntaxError")]
#[doc(alias = "diagnostic")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ParseErrorKind,
    span: Range<usize>,
    line: usize,
    column: usize,
    /// The text in the span, or the name of the token if the span has no text.
    found: String,
    /// How the message describes what was found, if it does not just quote it.
    description: Option<String>,
    expected: Vec<Expected>,
    /// `expected` with display names. It is empty if none applies.
    summary: Vec<Expected>,
    suggestion: Option<String>,
    custom: Option<Custom>,
}

/// The kinds of [`ParseError`].
///
/// ```
/// use ambigram::ParseErrorKind;
///
/// ambigram::grammar! {
///     mod sums;
///     token number: u32 = "[0-9]+";
///     pub sum = number ++ "+";
/// }
///
/// // A prompt can ask for another line when the input only ends too soon.
/// let error = sums::sum::parse("1 +").unwrap_err();
/// assert_eq!(*error.kind(), ParseErrorKind::UnexpectedEnd);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// A token stands where the grammar does not allow it.
    UnexpectedToken,
    /// The text ends too soon.
    #[doc(alias = "EOF")]
    #[doc(alias = "incomplete")]
    UnexpectedEnd,
    /// The text at this place is no token of the grammar.
    UnknownToken,
    /// A token that is scanned by a function starts here, and does not end.
    UnfinishedToken,
    /// A token could not be converted to its type, or a fallible action failed.
    Invalid {
        /// The text of the error that it returned.
        message: String,
    },
    /// The text is nested more deeply than [`Options::nesting_limit`](crate::options::Options::nesting_limit) allows.
    TooDeep {
        /// The limit that was in force.
        limit: usize,
    },
    /// The parse needs more steps than [`Options::work_limit`](crate::options::Options::work_limit) allows.
    TooMuchWork {
        /// The limit that was in force.
        limit: usize,
    },
    /// The same limit was passed in a grammar with features, whose rules may apply without end.
    Budget {
        /// The limit that was in force.
        limit: usize,
        /// The rules that were applied last.
        circling: Vec<String>,
    },
    /// The text is 2 GiB or more, or a token ends that far in, which a forest cannot index.
    TooLong,
    /// Repair or fragments were asked of an unspaced grammar.
    Unspaced,
    /// No sentence is within [`Options::max_edits`](crate::options::Options::max_edits) of the
    /// text. The span is where the parser stopped.
    NoRepair {
        /// The limit that was in force.
        max_edits: usize,
    },
    /// The text has several different meanings.
    Ambiguous {
        /// Two of them: the starts of their `Debug` forms, or else their trees.
        readings: [String; 2],
    },
    /// No tree is the most probable, because a category derives itself with a weight above 1.
    Unbounded,
}

/// Something that could have come next, where a text has a syntax error.
///
/// ```
/// use ambigram::Expected;
///
/// ambigram::grammar! {
///     mod sums;
///     token number: u32 = "[0-9]+";
///     pub sum = number ++ "+";
/// }
///
/// let error = sums::sum::parse("1 2").unwrap_err();
/// assert_eq!(error.expected(), [Expected::Literal("+".into()), Expected::End]);
/// ```
#[doc(alias = "expected tokens")]
#[doc(alias = "lookahead")]
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Expected {
    /// A literal token, by its text.
    Literal(String),
    /// A token declared with a pattern, by its name.
    Token(String),
    /// The end of the text.
    End,
    /// A display name, which only [`ParseError::expected_summary`] gives.
    Named(String),
}

impl Expected {
    /// The text of a literal or the name of a token, with no quotes. It is empty for the end.
    #[must_use]
    pub fn as_str(&self) -> &str {
        match self {
            Self::Literal(text) | Self::Token(text) | Self::Named(text) => text,
            Self::End => "",
        }
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(text) => Quoted(text).fmt(f),
            Self::Token(name) | Self::Named(name) => f.write_str(name),
            Self::End => f.write_str("the end of the input"),
        }
    }
}

impl ParseError {
    /// The error for the bytes `span` of `input`.
    #[cold]
    #[doc(hidden)]
    pub fn new(kind: ParseErrorKind, input: &str, span: Range<usize>) -> Self {
        Self::unlocated(kind, input, span).located(input)
    }

    /// An error whose line and column are yet to be found. Finding them reads all the text before
    /// the error, so a parse that may have many errors does that once for all.
    #[cold]
    pub(crate) fn unlocated(kind: ParseErrorKind, input: &str, span: Range<usize>) -> Self {
        Self(Box::new(Details {
            kind,
            found: input.get(span.clone()).unwrap_or_default().into(),
            span,
            line: 1,
            column: 1,
            expected: Vec::new(),
            summary: Vec::new(),
            suggestion: None,
            description: None,
            custom: None,
        }))
    }

    /// An error of the user's, whose line and column are yet to be found.
    #[cold]
    #[doc(hidden)]
    pub fn failed(failure: Failure, input: &str, span: Range<usize>) -> Self {
        let span = failure.span(input, span);
        let (kind, custom) = failure.into_parts();
        Self::unlocated(kind, input, span).caused_by(custom)
    }

    /// Finds the line and column, from a `position` that is not past them.
    pub(super) fn locate(&mut self, input: &str, position: &mut Position) {
        let Position { line, column, .. } = position.advance(input, self.0.span.start);
        self.0.line = line;
        self.0.column = column;
    }

    /// The error with its line and column.
    #[doc(hidden)]
    pub fn located(mut self, input: &str) -> Self {
        let mut position = Position::START;
        self.locate(input, &mut position);
        self
    }

    /// The same error in a text that has so many more `bytes` at its front, which take no column.
    #[inline]
    pub(crate) fn shifted(mut self, bytes: usize) -> Self {
        self.0.span = self.0.span.start + bytes..self.0.span.end + bytes;
        self
    }

    /// Keeps the error that the user's lexer gave.
    #[doc(hidden)]
    #[must_use]
    pub fn caused_by(mut self, custom: Option<Custom>) -> Self {
        self.0.custom = custom;
        self
    }

    /// `summary` is empty where it would be the same as `expected`.
    pub(crate) fn expecting(mut self, expected: Vec<Expected>, summary: Vec<Expected>) -> Self {
        self.0.expected = expected;
        self.0.summary = summary;
        self
    }

    /// Names what was found, if the text does not show it.
    pub(crate) fn finding(mut self, name: &str) -> Self {
        if self.0.found.is_empty() {
            self.0.found = name.into();
        }
        self
    }

    /// Gives the words by which the message says what was found.
    pub(crate) fn describing(mut self, description: String) -> Self {
        self.0.description = Some(description);
        self
    }

    pub(super) fn description(&self) -> Option<&str> {
        self.0.description.as_deref()
    }

    pub(crate) fn suggesting(mut self, word: Option<&str>) -> Self {
        self.0.suggestion = word.map(String::from);
        self
    }

    /// For a word that the grammar lacks, the nearest one that it has.
    #[must_use]
    pub fn suggestion(&self) -> Option<&str> {
        self.0.suggestion.as_deref()
    }

    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> &ParseErrorKind {
        &self.0.kind
    }

    /// The bytes of the text that are at fault. It is empty at the end of the text.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line where the span starts, from 1. A line ends with LF, CRLF or CR.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column where the span starts, from 1, in characters.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// The text in the span, or `None` at the end of the text.
    #[must_use]
    pub fn found(&self) -> Option<&str> {
        if self.0.found.is_empty() { None } else { Some(&self.0.found) }
    }

    /// Exactly what could have come next: literals in order, then other tokens, then the end.
    /// It is empty unless the error is one of syntax, and for an unknown word of an NLTK grammar.
    /// With features it may also hold words that would fail to agree.
    #[must_use]
    pub fn expected(&self) -> &[Expected] {
        &self.0.expected
    }

    /// [`expected`](Self::expected) as the message gives it: display names first, each in the place
    /// of its tokens.
    #[must_use]
    pub fn expected_summary(&self) -> &[Expected] {
        if self.0.summary.is_empty() { &self.0.expected } else { &self.0.summary }
    }

    /// The error that a fallible action or a token gave, if the grammar declares its type with
    /// `error E;`, or the error that stood in a token stream.
    #[must_use]
    pub fn downcast_ref<E: 'static>(&self) -> Option<&E> {
        self.0.custom.as_ref()?.downcast_ref()
    }

    /// The message alone, without the line and column.
    #[must_use]
    pub fn message(&self) -> impl fmt::Display + '_ {
        Message(self)
    }

    /// The message over the line of `input` that it is about, in the manner of rustc.
    /// `name` says where the input came from.
    #[must_use]
    pub fn report<'a>(&'a self, name: &'a str, input: &'a str) -> impl fmt::Display + 'a {
        Report { error: self, name, input }
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line(), self.column(), self.message())
    }
}

impl core::error::Error for ParseError {}
