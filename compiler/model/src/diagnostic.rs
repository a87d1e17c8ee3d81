//! Errors and warnings about a grammar.

use crate::sets::MergeSort;
use crate::source::{Loc, Sources};
use std::fmt::Display;

/// Whether a diagnostic stops the compilation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// What is wrong, where, and what to do.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// Where.
    pub loc: Loc,
    /// Further facts.
    pub notes: Vec<String>,
    /// What to do.
    pub help: Option<String>,
}

impl Diagnostic {
    /// Adds a further fact.
    pub fn note(&mut self, note: impl Into<String>) -> &mut Self {
        self.notes.push(note.into());
        self
    }

    /// Says what to do, in place of any earlier advice.
    pub fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help = Some(help.into());
        self
    }

    /// Suggests the nearest of the `known` names in place of any earlier advice, if one is near.
    pub fn suggest<'k>(
        &mut self,
        name: &str,
        known: impl IntoIterator<Item = &'k str>,
    ) -> &mut Self {
        let mut names = Vec::new();
        for name in known {
            names.push(name);
        }
        self.suggest_among(name, &names)
    }

    /// [`Self::suggest`] for a slice, which is compiled only once.
    pub fn suggest_among(&mut self, name: &str, known: &[&str]) -> &mut Self {
        match ambigram_format::spelling::nearest(name, known.iter().copied()) {
            Some(nearest) => self.help(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }

    /// The whole diagnostic as plain lines. One about a file names its place there.
    pub fn to_text(&self, sources: &Sources) -> String {
        let mut text = String::new();
        if let Some(id) = self.loc.file {
            let file = &sources.files()[id.index()];
            let (line, column) = file.position(self.loc.start);
            text = format!("{}:{line}:{column}: ", file.name);
        }
        text += &self.message;
        for note in &self.notes {
            text += "\n= ";
            text += note;
        }
        if let Some(help) = &self.help {
            text += "\n= help: ";
            text += help;
        }
        text
    }
}

/// The diagnostics of one compilation, in the order in which they were reported.
#[derive(Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    /// Reports something, and gives the report so that notes and advice can be added.
    pub fn add(&mut self, severity: Severity, loc: Loc, message: String) -> &mut Diagnostic {
        let index = self.0.len();
        self.0.push(Diagnostic { severity, message, loc, notes: Vec::new(), help: None });
        &mut self.0[index]
    }

    /// Reports an error.
    pub fn error(&mut self, loc: Loc, message: impl Into<String>) -> &mut Diagnostic {
        self.add(Severity::Error, loc, message.into())
    }

    /// Reports a warning.
    pub fn warning(&mut self, loc: Loc, message: impl Into<String>) -> &mut Diagnostic {
        self.add(Severity::Warning, loc, message.into())
    }

    /// How many errors and warnings there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether nothing has been reported.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Takes back all but the first `count`.
    pub fn split_off(&mut self, count: usize) -> Vec<Diagnostic> {
        self.0.split_off(count)
    }

    /// Reports again what was taken back.
    pub fn extend(&mut self, more: impl IntoIterator<Item = Diagnostic>) {
        for diagnostic in more {
            self.0.push(diagnostic);
        }
    }

    /// The errors, without the warnings.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter().filter(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// How many are errors.
    pub fn error_count(&self) -> usize {
        let mut count = 0;
        for diagnostic in &self.0 {
            count += usize::from(diagnostic.severity == Severity::Error);
        }
        count
    }

    /// The diagnostics in source order. One that repeats the one before it is left out.
    pub fn sorted(&self) -> Vec<&Diagnostic> {
        let mut all = Vec::new();
        for diagnostic in &self.0 {
            all.push(diagnostic);
        }
        all.merge_sort_by_key(|diagnostic| (diagnostic.loc.file, diagnostic.loc.start));
        let mut distinct: Vec<&Diagnostic> = Vec::new();
        for &next in &all {
            match distinct.last() {
                Some(last) if last.loc == next.loc && last.message == next.message => {}
                _ => distinct.push(next),
            }
        }
        distinct
    }
}

/// "`a`, `b` and `c`", with the rest of a long list counted.
pub fn listed<T: Display>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    let mut texts = Vec::new();
    for item in items {
        texts.push(item.to_string());
    }
    join_list(texts, conjunction)
}

/// The part of [`listed`] that is compiled only once.
fn join_list(mut items: Vec<String>, conjunction: &str) -> String {
    const MOST_SHOWN: usize = 8;
    if items.len() > MOST_SHOWN {
        let more = items.len() - (MOST_SHOWN - 1);
        items.truncate(MOST_SHOWN - 1);
        items.push(format!("{more} more"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
