//! The errors that users meet at run time.

mod failure;
mod generate;
#[cfg(feature = "miette")]
mod miette;
mod parse;
mod position;
mod recovered;
mod update;
mod wording;

pub use ambigram_format::quote::{Quoted, excerpt};
pub use failure::{Custom, Failure, Kept, Unkept};
pub use generate::{GenerateError, GenerateErrorKind};
pub use parse::{Expected, ParseError, ParseErrorKind};
pub use recovered::Recovered;
pub use update::UpdateError;
