//! The middle of the Ambigram compiler: from a checked grammar to the tables of its lexer, parser
//! and generator. Depend on the `ambigram` crate, not on this one.
//!
//! [`Compiled::new`] lists the passes in order.

mod compiled;
mod lower;
mod settling;
pub mod tables;
pub mod unusable;

pub use compiled::{Compiled, GeneratorTables};
