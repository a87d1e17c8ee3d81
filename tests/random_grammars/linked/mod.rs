//! The crate that every batch of grammars is linked with. It is built once for a run.
//!
//! It is also a module of the test, which shares the types of requests with it.

mod from_term;
mod map;
mod server;
mod tokens;

pub use from_term::*;
pub use map::*;
pub use server::*;
pub use tokens::*;
