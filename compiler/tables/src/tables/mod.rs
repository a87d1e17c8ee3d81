//! The table builders. They read only the lowered grammar.

#[cfg(feature = "general")]
mod chart;
#[cfg(feature = "general")]
mod features;
#[cfg(feature = "general")]
mod general;
pub mod generator;
pub mod growth;
#[cfg(feature = "general")]
pub(crate) mod guide;
#[cfg(feature = "general")]
mod instructions;
#[cfg(feature = "general")]
pub mod language;
pub(crate) mod layouts;
pub mod lexer;
pub mod lr;
pub mod parsing;
#[cfg(feature = "general")]
mod rules;
pub(crate) mod syntax;

pub(crate) use ambigram_model::writer::TableWriter;
