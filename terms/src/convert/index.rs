//! The indices of facts, as a type.

use super::{Meaning, MeaningError, Reader, Writer};
use crate::term::TermKind;

/// A thing or event that facts are about.
///
/// Only its identity counts: facts say the same if their indices are numbered otherwise. Parsing
/// numbers them from 1, in the order in which they first occur. As a term, `Index(3)` is the
/// variable `x3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Index(pub u32);

impl Meaning for Index {
    fn write_term(&self, writer: &mut Writer) -> Result<(), MeaningError> {
        writer.leaf(TermKind::Variable(&alloc::format!("x{}", self.0)))
    }

    fn read_term(reader: Reader<'_>) -> Result<Self, MeaningError> {
        let TermKind::Variable(name) = reader.term.kind() else {
            return Err(reader.misfit("Index"));
        };
        let digits = name.strip_prefix('x').filter(|rest| *rest == "0" || !rest.starts_with('0'));
        let number = digits.and_then(|digits| digits.parse().ok());
        number.map(Self).ok_or_else(|| reader.refusal("Index", "it should be `x` and a number"))
    }
}
