//! Between Rust values and terms, so that a type can flow through features.
//!
//! Both directions take linear time. They recurse over the value, so both count their depth.

mod borrowing;
mod containers;
pub mod depth;
mod error;
pub mod fit;
mod index;
mod leaves;
mod reader;
mod writer;

pub use borrowing::{Borrowing, Conversion, Field, OwnedField, Strings};
pub use error::MeaningError;
pub use index::Index;
pub use reader::Reader;
pub use writer::Writer;

use crate::term::{Term, TermRef};

/// A type that can flow through features, because it converts to a [`Term`] and back.
///
/// A grammar with features builds its values as terms, and converts only the finished one. So its AST
/// types need this trait. Derive it for enums and structs. The term is what a derived `Debug` would
/// print.
///
/// ```
/// use ambigram::Meaning;
///
/// #[derive(Debug, PartialEq, Meaning)]
/// struct Point { x: i32, y: i32 }
///
/// let term = Point { x: 1, y: -2 }.to_term()?;
/// assert_eq!(term.to_string(), "Point { x: 1, y: -2 }");
/// assert_eq!(Point::from_term(term.view())?, Point { x: 1, y: -2 });
/// # Ok::<(), ambigram::MeaningError>(())
/// ```
///
/// | Type | Term |
/// |---|---|
/// | `String`, `Box<str>`, `Rc<str>`, `Arc<str>`; `char` | a string; a character |
/// | `bool`, `Option<T>` | `true`, `false`, `None`, `Some(x)` |
/// | integers, floats | a number within the type's range; for floats also `inf`, `-inf` and `NaN` |
/// | `Vec<T>`, `Box<[T]>`, `Rc<[T]>`, `Arc<[T]>` | a list |
/// | tuples of up to 8 parts | a tuple |
/// | `Box<T>`, `Rc<T>`, `Arc<T>` | that of `T` |
/// | [`Term`] | itself |
///
/// A derived type with a lifetime may also hold a `&str` or a `Cow<str>` from the text. A grammar
/// can parse and generate such a type, but it has no `from_term`, since a term lends nothing.
///
/// Constructors, lists and tuples may be nested 512 deep, or less if their types are so large that
/// this would take more than 1.5 MiB of stack. Deeper nesting is an error. A [`Term`] has no limit.
#[doc(alias = "ToTerm")]
#[doc(alias = "FromTerm")]
#[doc(alias = "semantic value")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot flow through features, since it is not a `Meaning`",
    note = "an enum or a struct becomes one with `#[derive(ambigram::Meaning)]`"
)]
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

    /// Adds the term for this value to the one that is being written.
    #[doc(hidden)]
    fn write_term(&self, writer: &mut Writer) -> Result<(), MeaningError>;

    /// The value for the part of a term that is being read.
    #[doc(hidden)]
    fn read_term(reader: Reader<'_>) -> Result<Self, MeaningError>;
}
