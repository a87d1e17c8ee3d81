//! From a value to its term.

use super::MeaningError;
use super::depth::Depth;
use crate::term::{Builder, Term, TermKind, TermRef};

/// A term that is being written. Derived code calls this.
#[doc(hidden)]
pub struct Writer {
    builder: Builder,
    depth: Depth,
}

impl Writer {
    #[inline]
    pub(super) fn new() -> Self {
        Self { builder: Builder::new(), depth: Depth::new() }
    }

    #[inline]
    pub(super) fn finish(self) -> Term {
        self.builder.finish()
    }

    #[inline]
    pub(super) fn term(&mut self, term: TermRef<'_>) {
        self.builder.term(term);
    }

    #[inline]
    pub(super) fn leaf(&mut self, kind: TermKind<'_>) -> Result<(), MeaningError> {
        self.builder.leaf(kind);
        Ok(())
    }

    #[inline]
    pub(super) fn open(&mut self, kind: TermKind<'_>) -> Result<(), MeaningError> {
        self.depth = self.depth.deeper()?;
        self.builder.open(kind);
        Ok(())
    }

    /// Adds a constructor without parts.
    #[inline]
    pub fn constant(&mut self, name: &str) -> Result<(), MeaningError> {
        self.leaf(TermKind::Constant(name))
    }

    /// Adds a constructor whose numbered parts follow, up to the matching [`close`](Self::close).
    #[inline]
    pub fn compound(&mut self, name: &str) -> Result<(), MeaningError> {
        self.open(TermKind::Compound(name))
    }

    /// Adds a constructor whose named parts follow, up to the matching [`close`](Self::close).
    #[inline]
    pub fn record(&mut self, name: &str) -> Result<(), MeaningError> {
        self.open(TermKind::Record(name))
    }

    /// Names the next part of the open record.
    #[inline]
    pub fn field(&mut self, name: &str) {
        self.builder.field(name);
    }

    /// Ends the innermost open term.
    #[inline]
    pub fn close(&mut self) -> Result<(), MeaningError> {
        self.depth = self.depth.shallower();
        self.builder.close();
        Ok(())
    }
}
