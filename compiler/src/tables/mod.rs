//! The table builders. They read only the lowered grammar.

mod blob;
pub(crate) mod lexer;
pub(crate) mod lr;
pub(crate) mod speech;

pub(crate) use blob::Blob;
