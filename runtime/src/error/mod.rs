//! The errors that users meet at run time.

mod explanation;
mod failure;
mod generate;
#[cfg(feature = "miette")]
mod miette;
mod parse;
mod position;
mod quote;
mod recovered;
mod wording;

pub use explanation::{Clash, ClashSide, Explanation};
pub use failure::{Custom, Failure, Kept, Unkept};
pub use generate::{GenerateError, GenerateErrorKind};
pub use parse::{Expected, ParseError, ParseErrorKind};
pub use quote::Quoted;
pub use quote::excerpt;
pub use recovered::Recovered;
