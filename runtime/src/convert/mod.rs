//! Between Rust values and terms, so that a type can flow through features.
//!
//! Both directions take linear time. They recurse over the value, so both count their depth.

mod containers;
mod depth;
mod error;
mod leaves;
mod reader;
mod writer;

pub use error::MeaningError;
pub use reader::Reader;
pub use writer::Writer;

use crate::term::{Term, TermRef};

/// A type that can flow through features, because it converts to a [`Term`] and back.
///
/// Derive it for enums and structs. The term is what a derived `Debug` would print.
pub trait Meaning: Sized {
    /// The term for this value.
    ///
    /// # Errors
    ///
    /// If the value is nested too deeply.
    fn to_term(&self) -> Result<Term, MeaningError> {
        let mut writer = Writer::new();
        self.write_term(&mut writer)?;
        Ok(writer.finish())
    }

    /// The value that `term` stands for.
    ///
    /// # Errors
    ///
    /// If a part of the term is unbound or does not fit its type, or if it is nested too deeply.
    fn from_term(term: TermRef<'_>) -> Result<Self, MeaningError> {
        Self::read_term(Reader::new(term))
    }

    #[doc(hidden)]
    fn write_term(&self, writer: &mut Writer) -> Result<(), MeaningError>;

    #[doc(hidden)]
    fn read_term(reader: Reader<'_>) -> Result<Self, MeaningError>;
}
