//! From a value to its term.

use super::depth::Depth;
use super::{Meaning, MeaningError};
use crate::term::{Builder, Term, TermKind, TermRef};

/// A term that is being written. Derived code calls this.
#[doc(hidden)]
pub struct Writer {
    builder: Builder,
    depth: Depth,
}

impl Writer {
    pub(super) fn new() -> Self {
        Self { builder: Builder::new(), depth: Depth::new() }
    }

    pub(super) fn finish(self) -> Term {
        self.builder.finish()
    }

    pub(super) fn term(&mut self, term: TermRef<'_>) {
        self.builder.term(term);
    }

    /// Adds a term without parts.
    pub fn leaf(&mut self, kind: TermKind<'_>) -> Result<(), MeaningError> {
        self.builder.leaf(kind);
        Ok(())
    }

    /// Adds a term whose parts follow, up to the matching [`close`](Self::close).
    pub fn open(&mut self, kind: TermKind<'_>) -> Result<(), MeaningError> {
        self.depth = self.depth.deeper()?;
        self.builder.open(kind);
        Ok(())
    }

    /// Adds a field of the open record.
    pub fn field<T: Meaning>(&mut self, name: &str, value: &T) -> Result<(), MeaningError> {
        self.builder.field(name);
        value.write_term(self)
    }

    /// Ends the innermost open term.
    pub fn close(&mut self) -> Result<(), MeaningError> {
        self.depth = self.depth.shallower();
        self.builder.close();
        Ok(())
    }
}
