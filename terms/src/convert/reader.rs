//! From a term to its value.

use super::MeaningError;
use super::depth::Depth;
use crate::term::{TermKind, TermRef};
use alloc::format;

/// A term that is being read, and how deep it lies. Derived code calls this.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Reader<'t> {
    pub(super) term: TermRef<'t>,
    depth: Depth,
}

impl<'t> Reader<'t> {
    #[inline]
    pub(super) fn new(term: TermRef<'t>) -> Self {
        Self { term, depth: Depth::new() }
    }

    /// The name of the term's constructor, if it has one.
    #[inline]
    pub fn name(&self) -> Option<&'t str> {
        match self.term.kind() {
            TermKind::Constant(name) | TermKind::Compound(name) | TermKind::Record(name) => {
                Some(name)
            }
            _ => None,
        }
    }

    /// The error for a term that is nothing like the type `wanted`.
    #[inline]
    pub fn misfit(&self, wanted: &'static str) -> MeaningError {
        MeaningError::misfit(self.term, wanted, None)
    }

    /// The error for a term that is like the type `wanted`, but does not fit it for this `reason`.
    #[inline]
    pub(super) fn refusal(&self, wanted: &'static str, reason: &str) -> MeaningError {
        MeaningError::misfit(self.term, wanted, Some(reason.into()))
    }

    /// Checks that a constructor of the type `wanted` has no parts. `A`, `A()` and `A {}` all do.
    #[inline]
    pub fn unit(&self, wanted: &'static str) -> Result<(), MeaningError> {
        if self.term.parts().len() == 0 { Ok(()) } else { Err(self.wrong_arity(wanted, 0)) }
    }

    /// The parts of a tuple, or of a constructor of the type `wanted` with numbered fields.
    pub fn numbered<const N: usize>(
        &self,
        wanted: &'static str,
    ) -> Result<[Self; N], MeaningError> {
        if matches!(self.term.kind(), TermKind::Record(_)) || self.term.parts().len() != N {
            return Err(self.wrong_arity(wanted, N));
        }
        let mut found = [*self; N];
        for (slot, part) in self.parts()?.enumerate() {
            found[slot] = part;
        }
        Ok(found)
    }

    /// The fields of a constructor of the type `wanted`, in the order of `names`. The term may have
    /// them in any order.
    pub fn named<const N: usize>(
        &self,
        wanted: &'static str,
        names: &[&str; N],
    ) -> Result<[Self; N], MeaningError> {
        let depth = self.depth.deeper()?;
        let mut found = [*self; N];
        let mut seen = [false; N];
        for (place, (name, term)) in self.term.fields().enumerate() {
            // Fields mostly come in order, which spares the search.
            let in_order = (names.get(place) == Some(&name)).then_some(place);
            let Some(slot) = in_order.or_else(|| names.iter().position(|&known| known == name))
            else {
                return Err(self.wrong_field(wanted, name, "is unknown"));
            };
            if core::mem::replace(&mut seen[slot], true) {
                return Err(self.wrong_field(wanted, name, "is given twice"));
            }
            found[slot] = Self { term, depth };
        }
        match seen.iter().position(|seen| !seen) {
            Some(slot) => Err(self.wrong_field(wanted, names[slot], "is missing")),
            None => Ok(found),
        }
    }

    /// A reader for each part, unless the parts lie too deep.
    #[inline]
    pub(super) fn parts(
        &self,
    ) -> Result<impl ExactSizeIterator<Item = Self> + use<'t>, MeaningError> {
        let depth = self.depth.deeper()?;
        Ok(self.term.parts().map(move |term| Self { term, depth }))
    }

    #[cold]
    #[inline]
    fn wrong_arity(&self, wanted: &'static str, arity: usize) -> MeaningError {
        let reason = match arity {
            0 => "it should have no parts".into(),
            1 => "it should have 1 part, in round brackets".into(),
            _ => format!("it should have {arity} parts, in round brackets"),
        };
        self.refusal(wanted, &reason)
    }

    #[cold]
    #[inline]
    fn wrong_field(&self, wanted: &'static str, field: &str, fault: &str) -> MeaningError {
        self.refusal(wanted, &format!("the field `{field}` {fault}"))
    }
}
