//! The middle of the Ambigram compiler: from a checked grammar to the tables of its lexer, parser
//! and generator. Depend on the `ambigram` crate, not on this one.
//!
//! [`Compiled::new`] lists the passes in order. Each module imports only from those above it here:
//!
//! | Module | Job |
//! |---|---|
//! | `automaton` | builds the LR automaton of a grammar |
//! | `levels` | works out what precedence levels forbid |
//! | `conflicts` | explains the conflicts of an automaton |
//! | `lower` | rewrites the grammar into plain rules |
//! | `settling` | chooses how precedence is lowered |
//! | [`tables`] | builds the tables of a lowered grammar |
//! | [`unusable`] | finds what can never be parsed or generated |
//!
//! Users build this crate, and run it, without optimisation. Iterator adapters then cost both build
//! time and run time, so the code prefers plain loops (see [`ambigram_model::sets`]).

#![allow(clippy::needless_range_loop, reason = "each adapter costs build time")]

mod automaton;
mod compiled;
mod conflicts;
mod glue;
mod levels;
mod lower;
mod settling;
pub mod tables;
pub mod unusable;

pub use compiled::{Compiled, FeatureGeneratorTables};
