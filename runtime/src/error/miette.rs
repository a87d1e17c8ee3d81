//! The errors as diagnostics of the `miette` crate.

use super::{GenerateError, ParseError, ParseErrorKind};
use alloc::boxed::Box;
use alloc::format;
use core::fmt::Display;
use miette::{Diagnostic, LabeledSpan};

/// The error borrows nothing from the text, so add that with `Report::with_source_code`.
impl Diagnostic for ParseError {
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        let help = match self.kind() {
            ParseErrorKind::TooDeep { .. } => "`Options::nesting_limit` sets the limit",
            ParseErrorKind::TooMuchWork { .. } | ParseErrorKind::Budget { .. } => {
                "`Options::work_limit` sets the limit"
            }
            _ => return None,
        };
        Some(Box::new(help))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = match (self.kind(), self.suggestion(), self.expected_summary()) {
            (_, Some(word), _) => format!("did you mean `{word}`?"),
            (_, _, [only]) => format!("expected {only}"),
            (ParseErrorKind::UnfinishedToken, ..) => "opened here".into(),
            _ => "here".into(),
        };
        let label = LabeledSpan::new_primary_with_span(Some(label), self.span());
        Some(Box::new(core::iter::once(label)))
    }
}

impl Diagnostic for GenerateError {}
