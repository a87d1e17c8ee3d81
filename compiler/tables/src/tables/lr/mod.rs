//! The tables that the LR and GLR parsers run, made from an automaton.

mod cells;
pub mod contextual;
#[cfg(feature = "general")]
pub(crate) mod glr;
pub(crate) mod joining;
mod packing;
mod row;
pub(crate) mod shortcuts;
pub mod steps;
pub(crate) mod ties;

pub(crate) use packing::MOST_ENTRIES;
