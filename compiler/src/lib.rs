//! The Ambigram compiler. Depend on the `ambigram` crate, not on this one: its API may change in
//! any release.
//!
//! Data flows one way: `read` → `check` → `lower` → `tables` → `emit`. The first two passes are in
//! `ambigram-front`, the next two in `ambigram-tables`, and the last is here. [`Compilation`] runs
//! the first four, for the macro and the command line alike, and [`expand`] adds the last.
//!
//! The feature `general` adds the passes for grammars that are not deterministic. `ambigram-lite`
//! leaves it off, but another package in the same build may turn it on. So it is the [`Package`]
//! that decides what is accepted and emitted, and the feature only leaves out code that cannot run.

mod compilation;
mod derive;
mod emit;
mod syntax;
#[cfg(feature = "general")]
pub mod weights;

pub use ambigram_front::read::{encoding, load, load_bytes, load_from};
pub use ambigram_model::context::{Context, Package};
pub use ambigram_model::{diagnostic, grammar, source};
pub use ambigram_tables::Compiled;
pub use ambigram_tables::tables::parsing::Sizes;
pub use ambigram_tables::unusable::{Direction, Unusable};
pub use compilation::{Compilation, Settings};
pub use derive::derive_meaning;
pub use emit::expand;
