//! Cutting a text into tokens, and the errors that name tokens.
//!
//! The automaton itself is in [`ambigram_format::lexer`], since the compiler runs it too.

mod cursor;
mod messages;

pub use ambigram_format::lexer::*;
pub use cursor::Cursor;
pub use messages::{syntax_error, unknown_word, unlocated_syntax_error};
