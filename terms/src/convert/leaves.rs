//! The meanings of types without parts: terms, strings, characters, truth values and numbers.

use super::{Meaning, MeaningError, Reader, Writer};
use crate::term::{Term, TermKind, TermRef};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::{String, ToString};

const OUT_OF_RANGE: &str = "it is out of range";

/// A term is copied as it is, at any depth and with any variables.
impl Meaning for Term {
    #[inline]
    fn to_term(&self) -> Result<Term, MeaningError> {
        Ok(self.clone())
    }

    #[inline]
    fn from_term(term: TermRef<'_>) -> Result<Self, MeaningError> {
        Ok(term.to_term())
    }

    #[inline]
    fn write_term(&self, writer: &mut Writer) -> Result<(), MeaningError> {
        writer.term(self.view());
        Ok(())
    }

    #[inline]
    fn read_term(reader: Reader<'_>) -> Result<Self, MeaningError> {
        Self::from_term(reader.term)
    }
}

macro_rules! strings {
    ($($ty:ty => $name:literal),*) => {$(
        impl Meaning for $ty {
            #[inline]
            fn write_term(&self, writer: &mut Writer) -> Result<(), MeaningError> {
                writer.leaf(TermKind::Text(self))
            }

            #[inline]
            fn read_term(reader: Reader<'_>) -> Result<Self, MeaningError> {
                match reader.term.kind() {
                    TermKind::Text(text) => Ok(text.into()),
                    _ => Err(reader.misfit($name)),
                }
            }
        }
    )*};
}

strings!(String => "String", Box<str> => "Box<str>", Rc<str> => "Rc<str>");
#[cfg(target_has_atomic = "ptr")]
strings!(alloc::sync::Arc<str> => "Arc<str>");

impl Meaning for char {
    #[inline]
    fn write_term(&self, writer: &mut Writer) -> Result<(), MeaningError> {
        writer.leaf(TermKind::Character(*self))
    }

    #[inline]
    fn read_term(reader: Reader<'_>) -> Result<Self, MeaningError> {
        match reader.term.kind() {
            TermKind::Character(character) => Ok(character),
            _ => Err(reader.misfit("char")),
        }
    }
}

impl Meaning for bool {
    #[inline]
    fn write_term(&self, writer: &mut Writer) -> Result<(), MeaningError> {
        writer.leaf(TermKind::Constant(if *self { "true" } else { "false" }))
    }

    #[inline]
    fn read_term(reader: Reader<'_>) -> Result<Self, MeaningError> {
        match reader.term.kind() {
            TermKind::Constant("true") => Ok(true),
            TermKind::Constant("false") => Ok(false),
            _ => Err(reader.misfit("bool")),
        }
    }
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        impl Meaning for $ty {
            #[inline]
            fn write_term(&self, writer: &mut Writer) -> Result<(), MeaningError> {
                writer.leaf(TermKind::Number(&self.to_string()))
            }

            #[inline]
            fn read_term(reader: Reader<'_>) -> Result<Self, MeaningError> {
                let wanted = stringify!($ty);
                match reader.term.kind() {
                    TermKind::Number(digits) if !digits.contains('.') => {
                        digits.parse().map_err(|_| reader.refusal(wanted, OUT_OF_RANGE))
                    }
                    _ => Err(reader.misfit(wanted)),
                }
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! floats {
    ($($ty:ty)*) => {$(
        /// A number is rounded to the nearest float, but a finite one never to infinity. What is not
        /// a number is the constant `NaN`.
        impl Meaning for $ty {
            #[inline]
            fn write_term(&self, writer: &mut Writer) -> Result<(), MeaningError> {
                Term::from(*self).write_term(writer)
            }

            #[inline]
            fn read_term(reader: Reader<'_>) -> Result<Self, MeaningError> {
                let wanted = stringify!($ty);
                match reader.term.kind() {
                    TermKind::Constant("NaN") => Ok(Self::NAN),
                    TermKind::Number(digits) => match digits.parse::<Self>() {
                        Ok(number) if number.is_finite() || digits.ends_with("inf") => Ok(number),
                        _ => Err(reader.refusal(wanted, OUT_OF_RANGE)),
                    },
                    _ => Err(reader.misfit(wanted)),
                }
            }
        }
    )*};
}

floats!(f32 f64);
