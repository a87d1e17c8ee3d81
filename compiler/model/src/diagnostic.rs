//! Errors and warnings about a grammar.

use crate::sets::CollectVec;
use crate::sets::MergeSort;
use crate::source::{Loc, Sources};
use std::fmt::Write;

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
    pub fn note(&mut self, note: impl Into<String>) -> &mut Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help = Some(help.into());
        self
    }

    /// Suggests the nearest of the `known` names, if one is near.
    pub fn suggest<'k>(
        &mut self,
        name: &str,
        known: impl IntoIterator<Item = &'k str>,
    ) -> &mut Self {
        match ambigram_format::spelling::nearest(name, known) {
            Some(nearest) => self.help(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }

    /// The whole diagnostic as plain lines. One about a file names its place there.
    pub fn to_text(&self, sources: &Sources) -> String {
        let mut text = self.message.clone();
        if let Some(file) = self.loc.file.map(|id| &sources.files()[id.index()]) {
            let (line, column) = file.position(self.loc.start);
            text = format!("{}:{line}:{column}: {text}", file.name);
        }
        for note in &self.notes {
            let _ = write!(text, "\n= {note}");
        }
        if let Some(help) = &self.help {
            let _ = write!(text, "\n= help: {help}");
        }
        text
    }
}

/// The diagnostics of one compilation.
#[derive(Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub fn add(&mut self, severity: Severity, loc: Loc, message: String) -> &mut Diagnostic {
        let index = self.0.len();
        self.0.push(Diagnostic { severity, message, loc, notes: Vec::new(), help: None });
        &mut self.0[index]
    }

    pub fn error(&mut self, loc: Loc, message: impl Into<String>) -> &mut Diagnostic {
        self.add(Severity::Error, loc, message.into())
    }

    pub fn warning(&mut self, loc: Loc, message: impl Into<String>) -> &mut Diagnostic {
        self.add(Severity::Warning, loc, message.into())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Takes back all but the first `count`.
    pub fn split_off(&mut self, count: usize) -> Vec<Diagnostic> {
        self.0.split_off(count)
    }

    pub fn extend(&mut self, more: impl IntoIterator<Item = Diagnostic>) {
        self.0.extend(more);
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter().filter(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// How many are errors.
    pub fn error_count(&self) -> usize {
        self.errors().count()
    }

    /// Each once, in source order.
    pub fn sorted(&self) -> Vec<&Diagnostic> {
        let mut all = self.0.iter().collect_vec();
        all.merge_sort_by_key(|diagnostic| (diagnostic.loc.file, diagnostic.loc.start));
        all.dedup_by(|a, b| a.loc == b.loc && a.message == b.message);
        all
    }
}

/// "`a`, `b` and `c`", with the rest of a long list counted.
pub fn listed<T: std::fmt::Display>(
    items: impl IntoIterator<Item = T>,
    conjunction: &str,
) -> String {
    const MOST: usize = 8;
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect_vec();
    if items.len() > MOST {
        let more = items.split_off(MOST - 1).len();
        items.push(format!("{more} more"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
