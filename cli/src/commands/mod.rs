//! One module for each command.

pub mod check;
pub mod complete;
pub mod completions;
pub mod diff;
pub mod doc;
pub mod expand;
pub mod facts;
pub mod format;
pub mod fragments;
pub mod generate;
pub mod parse;
pub mod rank;
pub mod repair;
pub mod repl;
pub mod sample;
pub mod sentences;
pub mod test;
pub mod train;
pub mod update;
