//! The engines behind the code that Ambigram emits. Depend on the `ambigram` crate, not on this one.
//!
//! Every engine reads tables that the compiler wrote as one byte string (see [`table`]), so the
//! macro can place them in a `static` and the command line can hand them over in memory.

#![no_std]

pub extern crate alloc;

pub mod cells;
pub mod chart;
pub mod complete;
pub mod convert;
pub mod error;
pub mod forest;
pub mod fragments;
pub mod generate;
pub mod glr;
pub mod hash;
pub mod language;
pub mod lattice;
pub mod lexer;
pub mod listing;
pub mod lr;
pub mod meaning;
pub mod options;
pub mod order;
pub mod parser;
pub mod rank;
pub mod repair;
pub mod sample;
#[cfg(feature = "serde")]
mod serde;
pub mod spelling;
pub mod table;
pub mod term;
pub mod unify;
