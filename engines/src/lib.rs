//! The engines that only the `ambigram` crate needs: forests, GLR, charts, unification, repair and
//! listing. Depend on that crate, not on this one.

#![no_std]

extern crate alloc;

pub mod chart;
pub mod complete;
pub mod explanation;
pub mod forest;
pub mod fragments;
pub mod glr;
pub mod language;
pub mod lattice;
pub mod listing;
pub mod parser;
pub mod rank;
pub mod repair;
pub mod sample;
#[cfg(feature = "serde")]
mod serde;
pub mod unify;
