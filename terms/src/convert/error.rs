//! Why a value has no term, or a term no value.

use super::depth::LEVELS;
use crate::term::{TermKind, TermRef};
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt;

/// How many characters of a part the message shows.
const SHOWN: usize = 120;

/// Why a [`Meaning`](super::Meaning) could not be converted.
///
/// `Display` gives one line, such as ``expected `Who`, found `Sleep(Ann)` ``.
///
/// ```
/// use ambigram::{Meaning, Term};
///
/// let term: Term = "[1, 300]".parse()?;
/// let error = Vec::<u8>::from_term(term.view()).unwrap_err();
/// assert_eq!(error.part(), Some("300"));
/// assert_eq!(error.to_string(), "expected `u8`, found `300`: it is out of range");
/// # Ok::<(), ambigram::TermError>(())
/// ```
#[doc(alias = "conversion error")]
#[doc(alias = "type mismatch")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MeaningError(Box<Fault>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Fault {
    /// The conversion was stopped at this level of nesting.
    TooDeep { level: usize },
    /// A variable stands where a value of the type `wanted` should.
    Unbound { part: String, wanted: &'static str },
    /// Any other part is no value of the type `wanted`.
    Misfit { part: String, wanted: &'static str, reason: Option<String> },
}

impl MeaningError {
    #[cold]
    #[inline]
    pub(super) fn too_deep(level: usize) -> Self {
        Self(Box::new(Fault::TooDeep { level }))
    }

    #[cold]
    #[inline]
    pub(super) fn misfit(term: TermRef<'_>, wanted: &'static str, reason: Option<String>) -> Self {
        let part = term.to_string();
        Self(Box::new(match term.kind() {
            TermKind::Variable(_) => Fault::Unbound { part, wanted },
            _ => Fault::Misfit { part, wanted, reason },
        }))
    }

    /// The smallest part of the term that does not fit its type, unless the fault is depth.
    #[must_use]
    #[inline]
    pub fn part(&self) -> Option<&str> {
        match &*self.0 {
            Fault::TooDeep { .. } => None,
            Fault::Unbound { part, .. } | Fault::Misfit { part, .. } => Some(part),
        }
    }

    /// Whether the meaning is nested too deeply.
    #[must_use]
    #[inline]
    pub fn is_too_deep(&self) -> bool {
        matches!(*self.0, Fault::TooDeep { .. })
    }
}

impl fmt::Display for MeaningError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Fault::TooDeep { level: LEVELS } => {
                write!(f, "the meaning is nested more than {LEVELS} deep")
            }
            Fault::TooDeep { level } => write!(
                f,
                "the meaning is nested more than {level} deep, which is all that the stack \
                 allows for types so large; put their large fields in a `Box`"
            ),
            Fault::Unbound { part, wanted } => {
                write!(f, "expected `{wanted}`, found the unbound variable `{part}`")
            }
            Fault::Misfit { part, wanted, reason } => {
                match part.char_indices().nth(SHOWN) {
                    Some((end, _)) => write!(f, "expected `{wanted}`, found `{}…`", &part[..end]),
                    None => write!(f, "expected `{wanted}`, found `{part}`"),
                }?;
                if let Some(reason) = reason {
                    write!(f, ": {reason}")?;
                }
                Ok(())
            }
        }
    }
}

impl core::error::Error for MeaningError {}
