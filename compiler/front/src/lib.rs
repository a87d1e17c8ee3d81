//! The front end of the Ambigram compiler: from tokens or files to a checked grammar. Depend on the
//! `ambigram` crate, not on this one.
//!
//! [`read`] gives the items as they were written, and [`check`] makes a grammar of them.

// Some of what is read is looked at only by the passes for grammars that are not deterministic.
#![cfg_attr(not(feature = "general"), allow(dead_code))]

pub mod check;
pub mod facade;
pub mod read;
mod types;
