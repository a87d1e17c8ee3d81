//! Errors, warnings and notes, in the manner of rustc or as JSON.

use crate::lines::Line;
use ambigram_compiler::diagnostic::{self, Diagnostic};
use ambigram_compiler::interpret::{InputError, InputErrorKind};
use ambigram_compiler::source::{Loc, Sources};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use serde_json::{Map, Value};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// What is wrong, where, and what to do.
pub struct Message<'s> {
    pub severity: Severity,
    text: String,
    place: Option<Place<'s>>,
    notes: Vec<String>,
    help: Option<String>,
    /// What could have come next. The text lists only some of it.
    expected: Vec<String>,
}

/// A stretch of a file or of an input.
struct Place<'s> {
    name: &'s str,
    source: &'s str,
    /// The number of the source's first line.
    first_line: usize,
    span: Range<usize>,
}

impl Place<'_> {
    /// The whole lines that hold the span, and the number of the first.
    fn lines(&self) -> (Range<usize>, usize) {
        let (before, after) = (&self.source[..self.span.start], &self.source[self.span.end..]);
        let start = before.rfind('\n').map_or(0, |end| end + 1);
        let end = self.span.end + after.find('\n').unwrap_or(after.len());
        (start..end, self.first_line + before.matches('\n').count())
    }
}

impl<'s> Message<'s> {
    pub fn new(severity: Severity, text: impl ToString) -> Self {
        let text = text.to_string();
        Self { severity, text, place: None, notes: Vec::new(), help: None, expected: Vec::new() }
    }

    pub fn error(text: impl ToString) -> Self {
        Self::new(Severity::Error, text)
    }

    pub fn of_diagnostic(diagnostic: &Diagnostic, sources: &'s Sources) -> Self {
        let severity = match diagnostic.severity {
            diagnostic::Severity::Error => Severity::Error,
            diagnostic::Severity::Warning => Severity::Warning,
        };
        let message = Self::new(severity, &diagnostic.message).in_grammar(diagnostic.loc, sources);
        Self { notes: diagnostic.notes.clone(), help: diagnostic.help.clone(), ..message }
    }

    pub fn of_input(severity: Severity, error: InputError, line: &'s Line) -> Self {
        let help = match error.kind {
            InputErrorKind::Work => Some("`--work-limit` raises it".into()),
            InputErrorKind::Nesting => Some("`--nesting-limit` raises it".into()),
            _ => None,
        };
        let (notes, expected) = (Vec::from_iter(error.note), error.expected);
        let message = Self { notes, help, expected, ..Self::new(severity, error.message) };
        match error.span {
            Some(span) => message.in_line(line, span),
            None => message.about_line(line),
        }
    }

    fn at(self, place: Place<'s>) -> Self {
        Self { place: place.source.get(place.span.clone()).map(|_| place), ..self }
    }

    pub fn in_grammar(self, loc: Loc, sources: &'s Sources) -> Self {
        let Some(file) = loc.file.map(|id| &sources.files()[id.index()]) else { return self };
        let span = loc.start as usize..loc.end as usize;
        self.at(Place { name: &file.name, source: &file.text, first_line: 1, span })
    }

    fn in_line(self, line: &'s Line, span: Range<usize>) -> Self {
        let name = line.number.map_or("<input>", |_| "<stdin>");
        let source = line.text.as_deref().unwrap_or_default();
        let message = self.at(Place { name, source, first_line: line.number.unwrap_or(1), span });
        match line.is_latin_1 && line.text.is_ok() {
            true => message.note("this input is not UTF-8, so it was read as Latin-1"),
            false => message,
        }
    }

    /// Places the message at the whole of an input.
    pub fn about_line(self, line: &'s Line) -> Self {
        self.in_line(line, 0..line.text.as_deref().map_or(0, str::len))
    }

    pub fn note(mut self, note: impl ToString) -> Self {
        self.notes.push(note.to_string());
        self
    }

    pub fn help(self, help: impl ToString) -> Self {
        Self { help: Some(help.to_string()), ..self }
    }

    /// The message in colours, which standard error drops unless it is a terminal.
    pub fn render(&self) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let snippet = self.place.as_ref().map(|place| {
            let (lines, number) = place.lines();
            let span = place.span.start - lines.start..place.span.end - lines.start;
            let snippet = Snippet::source(&place.source[lines]).path(place.name);
            snippet.line_start(number).annotation(AnnotationKind::Primary.span(span))
        });
        let group = Group::with_title(level.primary_title(&self.text))
            .elements(snippet)
            .elements(self.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(self.help.iter().map(|help| Level::HELP.message(help)));
        Renderer::styled().render(&[group]) + "\n\n"
    }

    pub fn to_json(&self) -> Value {
        let mut object = Map::new();
        let mut add = |key: &str, value: Value| object.insert(key.into(), value);
        add("message", self.text.as_str().into());
        if let Some(place) = &self.place {
            let (lines, number) = place.lines();
            add("file", place.name.into());
            add("line", number.into());
            add("column", (place.source[lines.start..place.span.start].chars().count() + 1).into());
            add("span", [place.span.start, place.span.end].into());
        }
        for (key, list) in [("expected", &self.expected), ("notes", &self.notes)] {
            if !list.is_empty() {
                add(key, list.as_slice().into());
            }
        }
        if let Some(help) = &self.help {
            add("help", help.as_str().into());
        }
        object.into()
    }
}

/// Messages as the members `errors`, `warnings` and `notes` of a JSON object, where there are any.
pub fn by_severity(messages: &[Message<'_>]) -> Map<String, Value> {
    let keys =
        [(Severity::Error, "errors"), (Severity::Warning, "warnings"), (Severity::Note, "notes")];
    let member = |(severity, key): (Severity, &str)| {
        let alike = messages.iter().filter(|message| message.severity == severity);
        let list: Vec<_> = alike.map(Message::to_json).collect();
        (!list.is_empty()).then(|| (key.into(), list.into()))
    };
    keys.into_iter().filter_map(member).collect()
}

/// "1 rule", "2 rules".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
