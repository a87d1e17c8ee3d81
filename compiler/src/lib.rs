//! The Ambigram compiler. Depend on the `ambigram` crate, not on this one: its API may change in
//! any release.
//!
//! Data flows one way: `read` → `check` → `lower` → `tables` → `emit`. [`Compilation`] runs the
//! first four, for the macro and the command line alike, and [`expand`] adds the last.

mod check;
mod compilation;
mod context;
mod derive;
pub mod diagnostic;
mod emit;
mod facade;
pub mod grammar;
mod index;
#[cfg(feature = "interpret")]
pub mod interpret;
mod language;
mod lower;
mod read;
mod sets;
mod settling;
pub mod source;
mod tables;
mod unusable;
pub mod weights;

pub use compilation::{Compilation, Compiled, Settings, Tables};
pub use context::Context;
pub use derive::derive_meaning;
pub use emit::expand;
pub use language::Start;
pub use read::{encoding, load, load_bytes, load_from};
pub use tables::parsing::Sizes;
pub use unusable::{Direction, Unusable};
