//! Why some words are no lattice.

use core::fmt;

/// Why some words are no [`Lattice`](super::Lattice).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LatticeError {
    pub(super) kind: LatticeErrorKind,
    pub(super) index: Option<usize>,
    pub(super) line: Option<usize>,
}

/// The kinds of [`LatticeError`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LatticeErrorKind {
    /// There is no word.
    Empty,
    /// A weight is negative, infinite or not a number.
    BadWeight,
    /// Words lead from a point back to it.
    Cycle {
        /// One of the points on the way.
        point: usize,
    },
    /// No words lead from the lowest point to the highest.
    NoPath {
        /// The lowest point.
        start: usize,
        /// The highest point.
        end: usize,
        /// The highest point that they do lead to.
        reached: usize,
    },
    /// A line of text is not in the form `FROM TO WORD WEIGHT`.
    Syntax {
        /// What was wanted there.
        expected: &'static str,
    },
}

impl LatticeError {
    pub(super) fn new(kind: LatticeErrorKind, index: Option<usize>) -> Self {
        Self { kind, index, line: None }
    }

    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> &LatticeErrorKind {
        &self.kind
    }

    /// Which of the words is at fault, from 0, if one is.
    #[must_use]
    pub fn index(&self) -> Option<usize> {
        self.index
    }

    /// The line of that word, from 1, if the lattice was read from text.
    #[must_use]
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The message alone, without the word's line or index.
    #[must_use]
    pub fn message(&self) -> impl fmt::Display + '_ {
        Message(&self.kind)
    }
}

struct Message<'a>(&'a LatticeErrorKind);

impl fmt::Display for Message<'_> {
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
