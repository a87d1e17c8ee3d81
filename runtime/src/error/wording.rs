//! A parse error in words: on one line, or over the line of text that it is about.

use super::{Expected, ParseError, ParseErrorKind};
use alloc::string::String;
use ambigram_format::quote::{Quoted, is_unseen};
use core::fmt::{self, Write};

/// Writes the rules that a search was circling, each in backquotes and after a space.
pub(super) fn write_rules(rules: &[String], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut comma = "";
    for rule in rules {
        write!(f, "{comma} `{rule}`")?;
        comma = ",";
    }
    Ok(())
}

/// Shows an error on one line, without its place.
pub(super) struct Message<'a>(pub &'a ParseError);

impl Message<'_> {
    /// A lexicon would otherwise fill the screen.
    const MOST_LISTED: usize = 12;

    /// Writes what was expected and what was found.
    fn syntax(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let expected = self.0.expected_summary();
        let cut = expected.len() > Self::MOST_LISTED;
        let listed = if cut { &expected[..Self::MOST_LISTED - 2] } else { expected };
        for (index, token) in listed.iter().enumerate() {
            let before = match index {
                0 => "expected ",
                _ if index + 1 == expected.len() => " or ",
                _ => ", ",
            };
            write!(f, "{before}{token}")?;
        }
        if cut {
            write!(f, " or one of {} more", expected.len() - listed.len())?;
        }
        f.write_str(match self.0.kind() {
            _ if !expected.is_empty() => ", found ",
            ParseErrorKind::UnknownToken => "unknown word ",
            _ => "did not expect ",
        })?;
        match self.0.found() {
            _ if self.0.description().is_some() => {
                f.write_str(self.0.description().unwrap_or_default())
            }
            Some(found) => write!(f, "{}", Quoted(found)),
            None if *self.0.kind() == ParseErrorKind::UnknownToken => f.write_str("a bad token"),
            None => write!(f, "{}", Expected::End),
        }?;
        if let Some(word) = self.0.suggestion() {
            write!(f, "; did you mean {}?", Quoted(word))?;
        }
        Ok(())
    }
}

impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.kind() {
            ParseErrorKind::UnexpectedToken
            | ParseErrorKind::UnexpectedEnd
            | ParseErrorKind::UnknownToken => self.syntax(f),
            ParseErrorKind::Invalid { message } => match self.0.found() {
                Some(found) => write!(f, "{message}, in {}", Quoted(found)),
                None => f.write_str(message),
            },
            ParseErrorKind::TooMuchWork { limit } => write!(
                f,
                "the input has too many readings or is too long: the work limit is {limit} steps"
            ),
            ParseErrorKind::Budget { limit, circling } => {
                write!(f, "the parse used up its work limit of {limit} steps, circling")?;
                write_rules(circling, f)
            }
            ParseErrorKind::Unbounded => {
                f.write_str("no tree is best: a category derives itself with a weight above 1")
            }
            ParseErrorKind::NoRepair { max_edits } => {
                let plural = if *max_edits == 1 { "" } else { "s" };
                write!(f, "no sentence is within {max_edits} edit{plural} of the input")
            }
            ParseErrorKind::UnfinishedToken => {
                write!(f, "nothing closes this {}", Quoted(self.0.found().unwrap_or_default()))
            }
            ParseErrorKind::Unspaced => f.write_str(
                "repair and fragments need the words set apart, and the grammar is unspaced",
            ),
            ParseErrorKind::TooLong => f.write_str("the input is 2 GiB or more"),
            ParseErrorKind::Ambiguous { readings: [first, second] } => {
                write!(f, "the input has several meanings, such as `{first}` and `{second}`")
            }
            ParseErrorKind::TooDeep { limit } => {
                write!(f, "the input is nested too deeply: the nesting limit is {limit}")
            }
        }
    }
}

/// Shows an error over the line of text that it is about.
pub(super) struct Report<'a> {
    pub error: &'a ParseError,
    pub name: &'a str,
    pub input: &'a str,
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Characters shown on each side of the place; a file may be a single line.
        const AROUND: usize = 50;
        let Self { error, name, input } = *self;
        let line = error.line();
        let column = error.column();
        let margin = line.ilog10() as usize + 1;
        writeln!(f, "error: {}", error.message())?;
        writeln!(f, "{:margin$}--> {name}:{line}:{column}", "")?;
        write!(f, "{:margin$} |\n{line} | ", "")?;

        // Only what is shown is read, so that the reports of all a text's errors take linear time.
        let indent = (column - 1).min(AROUND);
        let mut start = error.span().start.min(input.len());
        let mut before = 0;
        while before < indent && start > 0 {
            start -= 1;
            before += usize::from(input.is_char_boundary(start));
        }
        let mut shown = 0;
        for character in input.get(start..).unwrap_or_default().chars() {
            if shown == 2 * AROUND || matches!(character, '\n' | '\r') {
                break;
            }
            f.write_char(if is_unseen(character) { ' ' } else { character })?;
            shown += 1;
        }
        // The marks stop where the line that is shown does, but there is always one.
        let mut marked = 0;
        let mut found = error.found().unwrap_or_default().chars();
        while indent + marked < shown && found.next().is_some() {
            marked += 1;
        }
        let marked = marked.max(1);
        write!(f, "\n{:margin$} | {:indent$}{:^<marked$}", "", "", "")
    }
}
