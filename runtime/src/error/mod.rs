//! The errors that users meet at run time.

mod generate;
mod parse;
mod quote;

pub use generate::{GenerateError, GenerateErrorKind};
pub use parse::{Expected, Failure, ParseError, ParseErrorKind};
pub use quote::Quoted;
pub(crate) use quote::excerpt;
