//! Cutting a text into tokens, and the errors that name tokens.
//!
//! The automaton itself is in [`ambigram_format::lexer`], since the compiler runs it too.

mod cursor;
mod messages;
pub mod run;

pub use ambigram_format::lexer::*;
pub use cursor::Cursor;
pub(crate) use cursor::is_checkpoint;
pub(crate) use messages::unlocated_syntax_error;
pub use messages::{syntax_error, unknown_word};
