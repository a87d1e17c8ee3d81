//! The meanings of a forest whose grammar has features.
//!
//! A forest holds no terms. `replay` finds those of one tree by unifying its rules again, and
//! `merging` leaves out the trees whose meanings are sure to equal those of another.

mod merging;
mod replay;

pub use merging::Sameness;
pub use replay::Meanings;
