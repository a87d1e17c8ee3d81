//! Terms: the meanings of Ambigram's grammars that have no Rust types. Depend on the `ambigram` or
//! `ambigram-lite` crate, not on this one.
//!
//! Every function is generic or `#[inline]`, so that rustc compiles it only for a program that calls
//! it. Most typed grammars call none.
//!
//! | Module | Has |
//! |---|---|
//! | [`term`] | the type, its text form, and NLTK's logic |
//! | [`convert`] | the conversions between terms and the user's types |
//! | [`template`] | the patterns by which an untyped grammar builds terms and takes them apart |

#![no_std]

extern crate alloc;

pub mod convert;
#[cfg(feature = "serde")]
mod serde;
pub mod template;
pub mod term;
