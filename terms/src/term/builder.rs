//! Writing a term from left to right, in linear time.

use super::{Cell, Form, Term, TermKind, TermRef};
use alloc::string::String;
use alloc::vec::Vec;

/// Writes one term in preorder. The text of a number or formula must be canonical already.
#[derive(Default)]
pub struct Builder {
    cells: Vec<Cell>,
    text: String,
    /// The terms that are still getting parts, outermost first.
    open: Vec<Open>,
}

/// A term that is still getting parts, by the indices of cells.
struct Open {
    cell: usize,
    last_part: Option<usize>,
}

impl Builder {
    /// Starts with nothing.
    #[must_use]
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the field that the next part of a record fills.
    #[inline]
    pub fn field(&mut self, name: &str) {
        self.text.push_str(name);
    }

    /// Adds a term without parts.
    #[inline]
    pub fn leaf(&mut self, kind: TermKind<'_>) {
        let previous = self.add_part();
        self.push(kind, 1, 0, previous);
    }

    /// Adds a term whose parts follow, up to the matching [`close`](Self::close).
    #[inline]
    pub fn open(&mut self, kind: TermKind<'_>) {
        self.leaf(kind);
        self.open.push(Open { cell: self.cells.len() - 1, last_part: None });
    }

    /// Says that the next part of the open list stands for the rest of it, and is its last.
    #[inline]
    pub fn rest(&mut self) {
        if let Some(list) = self.open.last() {
            self.cells[list.cell].form = Form::OpenList;
        }
    }

    /// Ends the innermost open term.
    #[inline]
    pub fn close(&mut self) {
        if let Some(Open { cell, .. }) = self.open.pop() {
            self.cells[cell].size = self.cells.len() - cell;
        }
    }

    /// Adds a copy of a whole term.
    #[inline]
    pub fn term(&mut self, term: TermRef<'_>) {
        // Only the root has new neighbours. The cells below it keep their distances.
        let mut previous = self.add_part();
        for part in term.walk() {
            if part.position() != term.position() {
                self.field(part.field());
                previous = part.position() - part.previous_sibling().position();
            }
            self.push(part.kind(), part.walk().len(), part.parts().len(), previous);
        }
    }

    /// The term, with whatever is still open closed. It is `()` if nothing was added.
    #[must_use]
    #[inline]
    pub fn finish(mut self) -> Term {
        if self.cells.is_empty() {
            self.leaf(TermKind::Tuple);
        }
        while !self.open.is_empty() {
            self.close();
        }
        Term { cells: self.cells, text: self.text }
    }

    /// Counts the next cell as a part of the open term, and gives its [`Cell::previous`].
    #[inline]
    fn add_part(&mut self) -> usize {
        let Some(parent) = self.open.last_mut() else { return 0 };
        self.cells[parent.cell].arity += 1;
        let next = self.cells.len();
        parent.last_part.replace(next).map_or(0, |last| next - last)
    }

    /// Appends a cell and its text.
    #[inline]
    fn push(&mut self, kind: TermKind<'_>, size: usize, arity: usize, previous: usize) {
        let mut buffer = [0; 4];
        let (form, text) = match kind {
            TermKind::Constant(name) => (Form::Constant, name),
            TermKind::Compound(name) => (Form::Compound, name),
            TermKind::Record(name) => (Form::Record, name),
            TermKind::Tuple => (Form::Tuple, ""),
            TermKind::List => (Form::List, ""),
            TermKind::OpenList => (Form::OpenList, ""),
            TermKind::Text(text) => (Form::Text, text),
            TermKind::Character(character) => {
                (Form::Character, &*character.encode_utf8(&mut buffer))
            }
            TermKind::Number(digits) => (Form::Number, digits),
            TermKind::Formula(text) => (Form::Formula, text),
            TermKind::Variable(name) => (Form::Variable, name),
            // `TermKind` belongs to another crate, and is not exhaustive.
            _ => unreachable!("{kind:?} is no kind of term"),
        };
        let start = self.text.len();
        self.text.push_str(text);
        self.cells.push(Cell { form, size, arity, previous, start, end: self.text.len() });
    }
}
