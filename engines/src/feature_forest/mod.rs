//! The meanings of a forest whose grammar has features.
//!
//! A forest holds no terms. `meanings` finds those of one tree by unifying its rules again, and
//! `typed` converts them to Rust values. `merging` leaves out the trees whose meanings are sure to
//! equal those of another. It compares the `summaries` of readings, which are made of `pieces`.

mod meanings;
mod merging;
mod pieces;
mod summaries;
mod typed;

pub(crate) use meanings::{REPLAY_STEPS_PER_NODE, changed_token};
pub use merging::Sameness;
pub use typed::Meanings;
