//! Cutting a text into rows and cells, as spreadsheets write them (RFC 4180, with any separator).
//!
//! Tables that are typed by hand have quotes that belong to their cells. So a cell is taken to be
//! quoted only if its closing quote ends it. Lines end in a line feed, as decoding has left them.

use std::borrow::Cow;

/// A cell, without the white space and the quotes round it.
#[derive(Clone)]
pub(super) struct Cell<'s> {
    pub text: Cow<'s, str>,
    /// Its bytes in the file.
    pub start: usize,
    pub end: usize,
    pub is_quoted: bool,
}

/// A place between two rows.
#[derive(Clone, Copy)]
pub(super) struct Sheet<'s> {
    pub text: &'s str,
    pub separator: u8,
    pub at: usize,
}

impl<'s> Sheet<'s> {
    /// Puts the cells of the next row in `row`, and says whether there was one.
    pub fn read_row(&mut self, row: &mut Vec<Cell<'s>>) -> bool {
        let bytes = self.text.as_bytes();
        row.clear();
        while self.at < bytes.len() {
            row.push(self.read_cell());
            self.at += 1;
            if self.at > bytes.len() || bytes[self.at - 1] == b'\n' {
                break;
            }
        }
        !row.is_empty()
    }

    /// Reads up to the next separator or line end.
    fn read_cell(&mut self) -> Cell<'s> {
        let bytes = self.text.as_bytes();
        let length = bytes.len();
        self.at = self.after_spaces(self.at);
        let start = self.at;
        if start < length
            && bytes[start] == b'"'
            && let Some(cell) = self.read_quoted()
        {
            return cell;
        }
        let mut end = start;
        while end < length && bytes[end] != self.separator && bytes[end] != b'\n' {
            end += 1;
        }
        self.at = end;
        let mut text = &self.text[start..end];
        // Trimming is slow without optimisation, and few cells need it.
        if end > start && !(bytes[start].is_ascii_graphic() && bytes[end - 1].is_ascii_graphic()) {
            text = text.trim();
        }
        Cell { text: Cow::Borrowed(text), start, end, is_quoted: false }
    }

    /// The cell that opens with a quote here, if a quote also ends it.
    fn read_quoted(&mut self) -> Option<Cell<'s>> {
        let bytes = self.text.as_bytes();
        let start = self.at;
        let mut end = start + 1;
        let mut has_quotes = false;
        loop {
            end += self.text[end..].find('"')? + 1;
            if bytes.get(end) != Some(&b'"') {
                break;
            }
            has_quotes = true;
            end += 1;
        }
        let next = self.after_spaces(end);
        if next < bytes.len() && bytes[next] != self.separator && bytes[next] != b'\n' {
            return None;
        }
        self.at = next;
        let inside = self.text[start + 1..end - 1].trim();
        let text = if has_quotes { inside.replace("\"\"", "\"").into() } else { inside.into() };
        Some(Cell { text, start, end, is_quoted: true })
    }

    fn after_spaces(&self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        while at < bytes.len() && bytes[at] == b' ' {
            at += 1;
        }
        at
    }
}

/// How many cells of a row are not empty.
pub(super) fn filled(row: &[Cell<'_>]) -> usize {
    let mut count = 0;
    for cell in row {
        count += usize::from(!cell.text.is_empty());
    }
    count
}
