//! Reading: from the macro's tokens or from files to one list of items, with includes followed,
//! `cfg`s heeded and rules with parameters written out.
//!
//! | Step | Gives | Modules |
//! |---|---|---|
//! | decoding | the text of a file | `encoding` |
//! | lexing | Rust's token trees, with locations | `text` for a file, `tree` for the macro's input |
//! | flattening | the terminals of the notation | `token` |
//! | parsing | [`syntax`] | `items`, `notation`, `builder`, `conditions`, `mistakes` |
//! | finishing | items without repeated imports, lexicons or parameters | `imports`, `lexicon`, `parameters`, `lite` |
//!
//! `reader` runs the steps. `nltk` goes from the text of an NLTK grammar straight to [`syntax`].

mod builder;
mod conditions;
pub mod encoding;
mod files;
pub(crate) mod imports;
mod items;
#[cfg(feature = "general")]
mod lexicon;
pub(crate) mod lite;
mod mistakes;
#[cfg(feature = "general")]
mod nltk;
#[rustfmt::skip]
#[allow(clippy::all, unused, missing_docs)]
mod notation;
mod parameters;
mod reader;
pub(crate) mod survey;
pub mod syntax;
mod text;
mod token;
mod tree;
mod weights;

pub use conditions::Conditions;
pub use files::{load, load_bytes, load_from};
#[cfg(feature = "general")]
pub use nltk::TYPE;
pub use reader::Reader;
pub use weights::{WEIGHTS_FORMAT, Weights, is_weights_file};
