//! What the formatter keeps of a text: its words, its remarks, its blank lines and its line ends.

use crate::generate::{self, Skipped};
use crate::syntax::{Label, SyntaxKind, SyntaxTree, is_line_end, is_skipped};
use alloc::vec::Vec;
use core::ops::Range;

/// A tab moves on to a multiple of this column.
const TAB: usize = 8;

/// Where a remark stands in its line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// It has the line to itself.
    Alone,
    /// It starts the line, and a word follows.
    First,
    /// It has words on both sides.
    Within,
    /// It follows a word, and ends the line.
    Last,
}

/// The comments of one gap that stand on one line.
#[derive(Clone)]
pub(super) struct Remark {
    pub boundary: usize,
    pub span: Range<usize>,
    pub place: Place,
    pub follows_blank_line: bool,
    /// Whether its `span` ends in a line end that would not be skipped by itself, as that of a
    /// backslash which continues its line does.
    pub owns_line_end: bool,
    /// How far it is indented, if it starts its line.
    pub column: usize,
    /// Whether it is alone on its line, and indented further than the line of the next word.
    pub is_deeper: bool,
}

/// A text that is to be formatted.
pub(super) struct Source<'a> {
    pub tree: &'a SyntaxTree<'a>,
    /// The mark that the text starts with, if that is no part of a token.
    pub byte_order_mark: &'a str,
    pub words: Vec<Range<u32>>,
    pub remarks: Vec<Remark>,
    /// For each boundary, whether a blank line comes right before the line of its word.
    pub follows_blank_line: Vec<bool>,
    /// Whether a line end is skipped text wherever it is not a token of `indentation`.
    skips_line_ends: bool,
}

/// How many line ends a text has.
#[inline]
fn count_line_ends(text: &str) -> usize {
    let mut count = 0;
    let mut previous = 0;
    for byte in text.bytes() {
        count += usize::from(byte == b'\r' || (byte == b'\n' && previous != b'\r'));
        previous = byte;
    }
    count
}

impl<'a> Source<'a> {
    #[inline]
    pub fn new(tree: &'a SyntaxTree<'a>, tables: &generate::Tables<'_>) -> Self {
        let text = tree.text();
        let is_indented = tree.syntax.lexer.contextual.is_indented();
        let mut source = Self {
            tree,
            byte_order_mark: &text[..tree.syntax.unread_mark(text)],
            words: Vec::with_capacity(tree.entries().len() / 2),
            remarks: Vec::new(),
            follows_blank_line: Vec::with_capacity(tree.entries().len() / 2),
            skips_line_ends: !is_indented && Skipped::among(tables.separators).line_end,
        };
        let mut at = source.byte_order_mark.len();
        for entry in tree.entries() {
            if matches!(entry.label(), Label::Token(_)) && entry.start < entry.end {
                source.read_gap(at..entry.start as usize);
                source.words.push(entry.start..entry.end);
                at = entry.end as usize;
            }
        }
        source.read_gap(at..text.len());
        source
    }

    /// The text of the word with this index. It is empty if there is none.
    #[inline]
    pub fn word(&self, index: usize) -> &'a str {
        let text = self.tree.text();
        self.words.get(index).map_or("", |word| &text[word.start as usize..word.end as usize])
    }

    /// The text of a remark.
    #[inline]
    pub fn remark(&self, remark: &Remark) -> &'a str {
        &self.tree.text()[remark.span.clone()]
    }

    /// The bytes of the gap at a `boundary`.
    #[inline]
    pub fn gap(&self, boundary: usize) -> Range<usize> {
        let before = self.words.get(boundary.wrapping_sub(1));
        let start = before.map_or(self.byte_order_mark.len(), |word| word.end as usize);
        start..self.words.get(boundary).map_or(self.tree.text().len(), |word| word.start as usize)
    }

    /// Whether the gap at a `boundary` starts a line: it is the first, or a word has ended the line.
    #[inline]
    pub fn starts_line(&self, boundary: usize) -> bool {
        let before = self.word(boundary.wrapping_sub(1));
        boundary == 0 || before[before.trim_end().len()..].contains(is_line_end)
    }

    /// The indentation of the line that has the byte at `offset`.
    #[inline]
    pub fn indentation(&self, offset: usize) -> usize {
        let before = &self.tree.text()[..offset];
        let line = before.rfind(is_line_end).map_or(self.byte_order_mark.len(), |end| end + 1);
        let mut column = 0;
        for byte in before[line..].bytes() {
            match byte {
                b' ' => column += 1,
                b'\t' => column += TAB - column % TAB,
                _ => break,
            }
        }
        column
    }

    /// The first line end of the text, if the lexer allows that between lines.
    #[inline]
    pub fn line_end(&self) -> &'static str {
        let text = self.tree.text();
        let line_end = match text.find(is_line_end).map(|at| &text.as_bytes()[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        let lexer = self.tree.syntax.lexer;
        if lexer.contextual.is_indented() || is_skipped(lexer, line_end) { line_end } else { "\n" }
    }

    /// Notes what is in the `gap` after the latest word.
    #[inline(always)]
    fn read_gap(&mut self, gap: Range<usize>) {
        let bytes = &self.tree.text().as_bytes()[gap.clone()];
        let line_ends = if matches!(bytes, [] | [b' ']) {
            0
        } else if bytes.iter().all(u8::is_ascii_whitespace) {
            count_line_ends(&self.tree.text()[gap])
        } else {
            self.read_remarks(gap)
        };
        self.follows_blank_line.push(line_ends > 1);
    }

    /// Notes the remarks of a `gap`, and gives how many line ends come before the line of the next word.
    #[inline]
    fn read_remarks(&mut self, gap: Range<usize>) -> usize {
        let text = self.tree.text();
        let boundary = self.words.len();
        let first = self.remarks.len();
        // The line ends since the latest word or remark.
        let mut line_ends = 0;
        for stretch in self.tree.stretches(gap.clone()) {
            if stretch.kind == SyntaxKind::Whitespace {
                line_ends += count_line_ends(&text[stretch.span]);
                continue;
            }
            if line_ends > 0 || self.remarks.len() == first {
                let starts_line = line_ends > 0 || self.starts_line(boundary);
                self.remarks.push(Remark {
                    boundary,
                    span: stretch.span.clone(),
                    place: if starts_line { Place::Alone } else { Place::Last },
                    follows_blank_line: core::mem::take(&mut line_ends) > 1,
                    owns_line_end: false,
                    column: if starts_line { self.indentation(stretch.span.start) } else { 0 },
                    is_deeper: false,
                });
            }
            let latest = self.remarks.last_mut().expect("there is one for this line");
            let tail = &text[stretch.span.end..stretch.match_end];
            latest.owns_line_end = !self.skips_line_ends && tail.ends_with('\n');
            latest.span.end =
                if latest.owns_line_end { stretch.match_end } else { stretch.span.end };
        }
        if self.remarks.len() == first {
            return line_ends;
        }

        let ends_line = line_ends > 0 || text[gap.end..].chars().next().is_none_or(is_line_end);
        if let Some(last) = self.remarks.last_mut().filter(|_| !ends_line) {
            last.place = if last.place == Place::Alone { Place::First } else { Place::Within };
            line_ends = if core::mem::take(&mut last.follows_blank_line) { 2 } else { 0 };
        }
        if self.remarks[first..].iter().any(|remark| remark.place == Place::Alone) {
            let margin = if gap.end == text.len() { 0 } else { self.indentation(gap.end) };
            for remark in &mut self.remarks[first..] {
                remark.is_deeper = remark.place == Place::Alone && remark.column > margin;
            }
        }
        line_ends
    }

    /// The bytes of the word with this index, or else the end of the text.
    #[inline]
    fn word_span(&self, index: usize) -> Range<usize> {
        let end = self.tree.text().len();
        self.words.get(index).map_or(end..end, |word| word.start as usize..word.end as usize)
    }

    /// The bytes of the word that comes next after `start`, which is how another layout of this text
    /// starts. Layouts differ in their white space, so only the other characters are counted.
    #[inline]
    pub fn word_after(&self, start: &str) -> Range<usize> {
        let text = self.tree.text();
        let count = start.chars().filter(|character| !character.is_whitespace()).count();
        let mut visible = text.char_indices().filter(|(_, character)| !character.is_whitespace());
        let offset = visible.nth(count).map_or(text.len(), |(offset, _)| offset);
        self.word_span(self.words.partition_point(|word| word.end as usize <= offset))
    }

    /// The bytes of the first word that the `other` text does not have in its place, or else of the
    /// first such remark or rule.
    #[inline]
    pub fn first_difference(&self, other: &Source<'_>) -> Option<Range<usize>> {
        // No word is empty, so the one past the last differs if the other text has more.
        let word = (0..self.words.len() + 1).find(|&index| self.word(index) != other.word(index));
        if let Some(index) = word {
            return Some(self.word_span(index));
        }
        for (index, own) in self.remarks.iter().enumerate() {
            let theirs = other.remarks.get(index).map(|remark| other.remark(remark));
            if theirs != Some(self.remark(own)) {
                return Some(own.span.clone());
            }
        }
        if let Some(added) = other.remarks.get(self.remarks.len()) {
            return Some(self.word_span(added.boundary));
        }
        let entries = self.tree.entries();
        let theirs = other.tree.entries();
        match entries.iter().zip(theirs).find(|(own, other)| own.label() != other.label()) {
            Some((own, _)) => Some(own.span()),
            None => (entries.len() != theirs.len()).then(|| self.word_span(self.words.len())),
        }
    }

    /// Whether each remark stands as it does in the `other` text.
    #[inline]
    pub fn has_places_of(&self, other: &Source<'_>) -> bool {
        let place = |remark: &Remark| (remark.boundary, remark.place, remark.is_deeper);
        self.remarks.iter().map(place).eq(other.remarks.iter().map(place))
    }
}
