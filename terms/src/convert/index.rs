//! The indices of facts, as a type.

use super::{Meaning, MeaningError, Reader, Writer};
use crate::term::TermKind;

/// A thing or event that facts are about.
///
/// Only its identity counts: facts say the same if their indices are numbered otherwise. Parsing
/// numbers them from 1, in the order in which they first occur. As a term, `Index(3)` is the
/// variable `x3`.
///
/// ```
/// use ambigram::{Index, Meaning};
///
/// #[derive(Meaning)]
/// enum Fact { Run(Index, Index) }
///
/// let event = Index(1);
/// let runner = Index(2);
/// assert_eq!(Fact::Run(event, runner).to_term()?.to_string(), "Run(x1, x2)");
/// # Ok::<(), ambigram::MeaningError>(())
/// ```
#[doc(alias = "discourse referent")]
#[doc(alias = "event variable")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Index(pub u32);

impl Meaning for Index {
    #[inline]
    fn write_term(&self, writer: &mut Writer) -> Result<(), MeaningError> {
        writer.leaf(TermKind::Variable(&alloc::format!("x{}", self.0)))
    }

    #[inline]
    fn read_term(reader: Reader<'_>) -> Result<Self, MeaningError> {
        let TermKind::Variable(name) = reader.term.kind() else {
            return Err(reader.misfit("Index"));
        };
        // `x1` and `x01` are different variables, and must not become one index.
        if let Some(digits) = name.strip_prefix("x")
            && (digits == "0" || !digits.starts_with("0"))
            && let Ok(number) = digits.parse()
        {
            return Ok(Self(number));
        }
        Err(reader.refusal("Index", "it should be `x` and a number"))
    }
}
