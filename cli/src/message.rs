//! Errors, warnings and notes, in the manner of rustc or as JSON.

use crate::lines::Line;
use crate::place::Place;
use ambigram_compiler::diagnostic::{self, Diagnostic};
use ambigram_compiler::source::{Loc, Sources};
use ambigram_interpreter::{InputError, InputErrorKind};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use serde_json::{Map, Value};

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
    /// Places that the text marks with some words.
    labels: Vec<(Place<'s>, String)>,
    /// Further members of the JSON object.
    members: Vec<(&'static str, Value)>,
}

impl<'s> Message<'s> {
    pub fn new(severity: Severity, text: impl ToString) -> Self {
        Self {
            severity,
            text: text.to_string(),
            place: None,
            notes: Vec::new(),
            help: None,
            expected: Vec::new(),
            labels: Vec::new(),
            members: Vec::new(),
        }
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

    /// An error in the `input`.
    pub fn of_input(severity: Severity, error: InputError, input: &Place<'s>) -> Self {
        let help = match error.kind {
            InputErrorKind::Work => Some("`--work-limit` raises it".into()),
            InputErrorKind::Nesting => Some("`--nesting-limit` raises it".into()),
            _ => error.help.map(Into::into),
        };
        let notes = Vec::from_iter(error.note);
        let expected = error.expected;
        let message = Self { notes, help, expected, ..Self::new(severity, error.message) };
        let place = error.span.map_or(Some(input.clone()), |span| input.within(span));
        if place.as_ref().is_some_and(Place::has_loose_accents) {
            message.at(place).note(
                "an accent here is a character of its own (NFD), so the word differs from one \
             with composed letters (NFC), except in an NLTK grammar",
            )
        } else {
            message.at(place)
        }
    }

    pub fn at(self, place: Option<Place<'s>>) -> Self {
        if place.as_ref().is_some_and(|place| place.is_latin_1) {
            Self { place, ..self }.note("this input is not UTF-8, so it was read as Latin-1")
        } else {
            Self { place, ..self }
        }
    }

    pub fn in_grammar(self, loc: Loc, sources: &'s Sources) -> Self {
        let file = loc.file.map(|id| &sources.files()[id.index()]);
        self.at(file.and_then(|file| Place::whole(&file.name, &file.text).at(loc)))
    }

    /// Places the message at the whole of an input, or at the start of one that is a file.
    pub fn about_line(self, line: &'s Line) -> Self {
        let place = Place::of_line(line);
        self.at(if line.file.is_some() { place.within(0..0) } else { Some(place) })
    }

    /// Marks a place with some words, in the text alone.
    pub fn label(mut self, place: Option<Place<'s>>, label: impl ToString) -> Self {
        self.labels.extend(place.map(|place| (place, label.to_string())));
        self
    }

    /// Adds a member to the JSON alone.
    pub fn member(mut self, key: &'static str, value: impl Into<Value>) -> Self {
        self.members.push((key, value.into()));
        self
    }

    /// Gives the message another text, and keeps its own as a note after `lead`.
    pub fn retitled(mut self, text: impl ToString, lead: &str) -> Self {
        let own = std::mem::replace(&mut self.text, text.to_string());
        self.notes.insert(0, format!("{lead}{own}"));
        self
    }

    pub fn note(mut self, note: impl ToString) -> Self {
        self.notes.push(note.to_string());
        self
    }

    pub fn help(self, help: impl ToString) -> Self {
        Self { help: Some(help.to_string()), ..self }
    }

    /// The places that the message underlines.
    fn marks(&self) -> Vec<Mark<'_>> {
        let mut marks = Vec::new();
        // Labels in the message's own source stand for its place.
        if let Some(place) = &self.place
            && !self.labels.iter().any(|(labelled, _)| labelled.shares_source(place))
        {
            marks.push(Mark { place, label: None });
        }
        for (place, label) in &self.labels {
            marks.push(Mark { place, label: Some(label) });
        }
        marks
    }

    /// The message in colours, which standard error drops unless it is a terminal.
    pub fn render(&self) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let marks = self.marks();
        let sources = marks.chunk_by(|first, second| first.place.shares_source(second.place));
        let snippets = sources.enumerate().map(|(index, marks)| {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            snippet(marks, kind)
        });
        let group = Group::with_title(level.primary_title(&self.text))
            .elements(snippets)
            .elements(self.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(self.help.iter().map(|help| Level::HELP.message(help)));
        Renderer::styled().render(&[group]) + "\n\n"
    }

    pub fn to_json(&self) -> Value {
        let mut object = self.place.as_ref().map(Place::to_json).unwrap_or_default();
        object.extend(self.members.iter().map(|(key, value)| (key.to_string(), value.clone())));
        let mut add = |key: &str, value: Value| object.insert(key.into(), value);
        add("message", self.text.as_str().into());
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

/// A place that a message underlines, with any words that it writes there.
struct Mark<'m> {
    place: &'m Place<'m>,
    label: Option<&'m str>,
}

/// The lines that hold `marks`, which are all in one source, with each mark underlined.
fn snippet<'m>(marks: &[Mark<'m>], kind: AnnotationKind) -> Snippet<'m, Annotation<'m>> {
    let first = marks[0].place;
    let whole = marks.iter().fold(first.clone(), |whole, mark| whole.joined(mark.place));
    let (lines, line_number) = whole.lines();
    let annotations = marks.iter().map(|Mark { place, label }| {
        let span = place.span.start - lines.start..place.span.end - lines.start;
        kind.span(span).label(*label)
    });
    let snippet = Snippet::source(&first.source[lines.clone()]).path(first.name);
    snippet.line_start(line_number).annotations(annotations)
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
