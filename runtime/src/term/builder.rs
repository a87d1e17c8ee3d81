//! Writing a term from left to right, in linear time.

use super::{Cell, Form, Term, TermKind, TermRef};
use alloc::string::String;
use alloc::vec::Vec;

/// Writes one term in preorder. The text of a number or formula must be canonical already.
#[derive(Default)]
pub struct Builder {
    cells: Vec<Cell>,
    text: String,
    /// The cells that are still getting parts, outermost first.
    open: Vec<usize>,
}

impl Builder {
    /// Starts with nothing.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the field that the next part of a record fills.
    pub fn field(&mut self, name: &str) {
        self.text.push_str(name);
    }

    /// Adds a term without parts.
    pub fn leaf(&mut self, kind: TermKind<'_>) {
        if let Some(&parent) = self.open.last() {
            self.cells[parent].arity += 1;
        }
        self.push(kind, 1, 0);
    }

    /// Adds a term whose parts follow, up to the matching [`close`](Self::close).
    pub fn open(&mut self, kind: TermKind<'_>) {
        self.leaf(kind);
        self.open.push(self.cells.len() - 1);
    }

    /// Says that the next part of the open list stands for the rest of it, and is its last.
    pub fn rest(&mut self) {
        if let Some(&list) = self.open.last() {
            self.cells[list].form = Form::OpenList;
        }
    }

    /// Ends the innermost open term.
    pub fn close(&mut self) {
        if let Some(index) = self.open.pop() {
            self.cells[index].size = self.cells.len() - index;
        }
    }

    /// Adds a copy of a whole term.
    pub fn term(&mut self, term: TermRef<'_>) {
        if let Some(&parent) = self.open.last() {
            self.cells[parent].arity += 1;
        }
        for (index, part) in term.walk().enumerate() {
            if index > 0 {
                self.field(part.field());
            }
            self.push(part.kind(), part.walk().len(), part.parts().len());
        }
    }

    /// The term, with whatever is still open closed. It is `()` if nothing was added.
    #[must_use]
    pub fn finish(mut self) -> Term {
        if self.cells.is_empty() {
            self.leaf(TermKind::Tuple);
        }
        while !self.open.is_empty() {
            self.close();
        }
        Term { cells: self.cells, text: self.text }
    }

    fn push(&mut self, kind: TermKind<'_>, size: usize, arity: usize) {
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
        };
        let start = self.text.len();
        self.text.push_str(text);
        self.cells.push(Cell { form, size, arity, start, end: self.text.len() });
    }
}
