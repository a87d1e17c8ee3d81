//! The format of Ambigram's tables, which the compiler writes and the parsers read. Depend on the
//! `ambigram` crate, not on this one.
//!
//! Every table is one byte string (see [`table`]). So the macro can place it in a `static`, and the
//! command line can hand it over in memory. This crate also holds the little code that both the
//! compiler and the parsers run, such as the [`lexer`]'s automaton.

#![no_std]

extern crate alloc;

pub mod budget;
pub mod cells;
pub mod chart;
pub mod features;
pub mod forest;
pub mod graph;
pub mod hash;
pub mod index;
pub mod lexer;
pub mod lr;
pub mod moves;
pub mod order;
pub mod prefixes;
pub mod quote;
pub mod script;
pub mod spelling;
pub mod table;
pub mod template;
