//! Stretches of files and of inputs, for messages to point at.

use crate::lines::Line;
use ambigram_compiler::source::{Loc, Sources};
use serde_json::{Map, Value};
use std::ops::Range;
use std::sync::Arc;

/// A stretch of a file or of an input.
#[derive(Clone)]
pub struct Place<'s> {
    pub name: &'s str,
    pub source: &'s str,
    /// The number of the source's first line.
    pub first_line: usize,
    /// It is always a range of `source`.
    pub span: Range<usize>,
    /// Whether the bytes of the source were not UTF-8.
    pub is_latin_1: bool,
}

impl<'s> Place<'s> {
    pub fn whole(name: &'s str, source: &'s str) -> Self {
        Self { name, source, first_line: 1, span: 0..source.len(), is_latin_1: false }
    }

    pub fn of_line(line: &'s Line) -> Self {
        let stream = line.number.map_or("<input>", |_| "<stdin>");
        let name = line.file.as_deref().unwrap_or(stream);
        Self {
            first_line: line.number.unwrap_or(1),
            is_latin_1: line.is_latin_1 && line.text.is_ok(),
            ..Self::whole(name, line.text.as_deref().unwrap_or_default())
        }
    }

    pub fn text(&self) -> &'s str {
        &self.source[self.span.clone()]
    }

    /// Some bytes of its text, if it has them.
    pub fn within(&self, span: Range<usize>) -> Option<Self> {
        self.text().get(span.clone())?;
        let span = self.span.start + span.start..self.span.start + span.end;
        Some(Self { span, ..self.clone() })
    }

    /// The same for a place in a grammar, if this is its file.
    pub fn at(&self, loc: Loc) -> Option<Self> {
        self.within(loc.start as usize..loc.end as usize)
    }

    pub fn shares_source(&self, other: &Place<'_>) -> bool {
        std::ptr::eq(self.source, other.source)
    }

    /// The least stretch that also holds `other`, which has the same source.
    pub fn joined(self, other: &Place<'_>) -> Self {
        let span = self.span.start.min(other.span.start)..self.span.end.max(other.span.end);
        Self { span, ..self }
    }

    /// The bytes of the whole lines that hold the span.
    pub fn line_span(&self) -> Range<usize> {
        let before = &self.source[..self.span.start];
        let after = &self.source[self.span.end..];
        let start = before.rfind('\n').map_or(0, |end| end + 1);
        start..self.span.end + after.find('\n').unwrap_or(after.len())
    }

    /// Those bytes, and the number of the first line.
    pub fn lines(&self) -> (Range<usize>, usize) {
        (self.line_span(), self.first_line + self.source[..self.span.start].matches('\n').count())
    }

    /// Whether the words that it touches have accents that could be composed with their letters.
    pub fn has_loose_accents(&self) -> bool {
        let before = self.source[..self.span.start].rsplit(char::is_whitespace).next();
        let after = self.source[self.span.end..].split(char::is_whitespace).next();
        let before = before.map_or(0, str::len);
        let after = after.map_or(0, str::len);
        !unicode_normalization::is_nfc(
            &self.source[self.span.start - before..self.span.end + after],
        )
    }

    pub fn to_json(&self) -> Map<String, Value> {
        let (lines, number) = self.lines();
        let column = self.source[lines.start..self.span.start].chars().count() + 1;
        Map::from_iter([
            ("file".into(), self.name.into()),
            ("line".into(), number.into()),
            ("column".into(), column.into()),
            ("span".into(), [self.span.start, self.span.end].into()),
        ])
    }
}

/// The files of a grammar. Unlike its [`Sources`], they can be shared by threads.
#[derive(Clone)]
pub struct Files(Arc<[Place<'static>]>);

impl Files {
    pub fn of(sources: &'static Sources) -> Self {
        Self(sources.files().iter().map(|file| Place::whole(&file.name, &file.text)).collect())
    }

    pub fn place(&self, loc: Loc) -> Option<Place<'static>> {
        self.0[loc.file?.index()].at(loc)
    }
}
