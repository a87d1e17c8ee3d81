//! The tables that the LR and GLR parsers run, made from an automaton.

mod cells;
#[cfg(feature = "general")]
pub(crate) mod glr;
mod packing;
mod row;
mod shortcuts;
pub mod steps;

pub(crate) use packing::MOST_ENTRIES;
