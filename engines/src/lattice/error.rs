//! The errors in making or reading a lattice.

use core::fmt;

/// The reason why a [`Lattice`](super::Lattice) could not be made from some words or read from text.
///
/// ```
/// let error = "0 1 set 0.4\n1 2 timer -1".parse::<ambigram::Lattice>().unwrap_err();
/// assert_eq!((error.index(), error.line()), (Some(1), Some(2)));
/// assert_eq!(error.to_string(), "line 2: a weight must be a finite number that is not negative");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LatticeError {
    pub(super) kind: LatticeErrorKind,
    pub(super) index: Option<usize>,
    pub(super) line: Option<usize>,
}

/// The kinds of [`LatticeError`].
///
/// ```
/// use ambigram::{Lattice, LatticeErrorKind};
///
/// // No word leads from point 1 to point 2.
/// let error = Lattice::new([(0, 1, "set", 1.0), (2, 3, "timer", 1.0)]).unwrap_err();
/// assert_eq!(error.kind(), &LatticeErrorKind::NoPath { start: 0, end: 3, reached: 1 });
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LatticeErrorKind {
    /// There are no words.
    Empty,
    /// A weight is negative, infinite or not a number.
    BadWeight,
    /// Some words lead from a point back to the same point.
    Cycle {
        /// One of the points on the cycle.
        point: usize,
    },
    /// No words lead from the lowest point to the highest.
    NoPath {
        /// The lowest point.
        start: usize,
        /// The highest point.
        end: usize,
        /// The highest point that can be reached from the lowest.
        reached: usize,
    },
    /// A line of text is not in the form `FROM TO WORD WEIGHT`.
    Syntax {
        /// What was expected where the line went wrong.
        expected: &'static str,
    },
}

impl LatticeError {
    #[inline]
    pub(super) fn new(kind: LatticeErrorKind, index: Option<usize>) -> Self {
        Self { kind, index, line: None }
    }

    /// What went wrong.
    #[must_use]
    #[inline]
    pub fn kind(&self) -> &LatticeErrorKind {
        &self.kind
    }

    /// The index of the word at fault, from 0, if the error is about one word.
    #[must_use]
    #[inline]
    pub fn index(&self) -> Option<usize> {
        self.index
    }

    /// The line of that word, from 1, if the lattice was read from text.
    #[must_use]
    #[inline]
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The message alone, without the word's line or index.
    #[must_use]
    #[inline]
    pub fn message(&self) -> impl fmt::Display + '_ {
        Message(&self.kind)
    }
}

struct Message<'a>(&'a LatticeErrorKind);

impl fmt::Display for Message<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            LatticeErrorKind::Empty => f.write_str("the lattice has no words"),
            LatticeErrorKind::BadWeight => {
                f.write_str("a weight must be a finite number that is not negative")
            }
            LatticeErrorKind::Cycle { point } => {
                write!(f, "this word is on a cycle, which leads from point {point} back to it")
            }
            LatticeErrorKind::NoPath { start, end, reached } => write!(
                f,
                "no words lead from point {start} to point {end}: they get no further than {reached}"
            ),
            LatticeErrorKind::Syntax { expected } => {
                write!(f, "expected {expected}, in a line such as `0 1 word 0.5`")
            }
        }
    }
}

impl fmt::Display for LatticeError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.line, self.index) {
            (Some(line), _) => write!(f, "line {line}: ")?,
            (None, Some(index)) => write!(f, "word {index}: ")?,
            (None, None) => {}
        }
        self.message().fmt(f)
    }
}

impl core::error::Error for LatticeError {}
