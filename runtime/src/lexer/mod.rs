//! Cutting a text into tokens, and the errors that name tokens.
//!
//! The automaton itself is in [`ambigram_format::lexer`], since the compiler runs it too. A `cursor`
//! runs it over a text. For a contextual grammar, `reader` and `indentation` do that instead, and
//! `quick` spares the LR parser most of their work.

mod cursor;
mod indentation;
mod longest;
mod messages;
mod quick;
mod reader;
pub mod run;

pub use ambigram_format::lexer::*;
pub use cursor::Cursor;
pub(crate) use cursor::is_checkpoint;
pub(crate) use indentation::count_brackets;
pub(crate) use messages::unlocated_syntax_error;
pub use messages::{syntax_error, unknown_word};
pub(crate) use quick::Guesser;
pub use reader::{Bookmark, Context, Read, Reader};
