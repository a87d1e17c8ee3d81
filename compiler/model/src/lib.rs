//! The data that the passes of the Ambigram compiler share: the grammar, its sources and the
//! diagnostics. Depend on the `ambigram` crate, not on this one.

pub mod context;
pub mod diagnostic;
pub mod grammar;
pub mod index;
pub mod sets;
pub mod source;
pub mod writer;
