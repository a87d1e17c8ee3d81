//! The table builders. They read only the lowered grammar.

mod blob;
mod chart;
mod features;
pub(crate) mod growth;
mod instructions;
pub(crate) mod language;
pub(crate) mod lexer;
pub(crate) mod lr;
pub(crate) mod parsing;
mod rules;
pub(crate) mod speech;

pub(crate) use blob::Blob;
