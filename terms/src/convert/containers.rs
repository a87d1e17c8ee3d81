//! The meanings of types that hold others: pointers, lists, options and tuples.

use super::{Meaning, MeaningError, Reader, Writer};
use crate::term::TermKind;
use alloc::boxed::Box;
use alloc::rc::Rc;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::vec::Vec;

macro_rules! pointers {
    ($($pointer:ident)*) => {$(
        /// A pointer leaves no trace in the term.
        impl<T: Meaning> Meaning for $pointer<T> {
            #[inline]
            fn write_term(&self, writer: &mut Writer) -> Result<(), MeaningError> {
                T::write_term(self, writer)
            }

            #[inline]
            fn read_term(reader: Reader<'_>) -> Result<Self, MeaningError> {
                T::read_term(reader).map(Self::new)
            }
        }

        impl<T: Meaning> Meaning for $pointer<[T]> {
            #[inline]
            fn write_term(&self, writer: &mut Writer) -> Result<(), MeaningError> {
                write_list(self, writer, T::write_term)
            }

            #[inline]
            fn read_term(reader: Reader<'_>) -> Result<Self, MeaningError> {
                read_list(reader, concat!(stringify!($pointer), "<[_]>"), T::read_term).map(Self::from)
            }
        }
    )*};
}

pointers!(Box Rc);
#[cfg(target_has_atomic = "ptr")]
pointers!(Arc);

impl<T: Meaning> Meaning for Vec<T> {
    fn write_term(&self, writer: &mut Writer) -> Result<(), MeaningError> {
        write_list(self, writer, T::write_term)
    }

    fn read_term(reader: Reader<'_>) -> Result<Self, MeaningError> {
        read_list(reader, "Vec<_>", T::read_term)
    }
}

/// Writes a list, with `write` for each item.
pub(super) fn write_list<T>(
    items: &[T],
    writer: &mut Writer,
    mut write: impl FnMut(&T, &mut Writer) -> Result<(), MeaningError>,
) -> Result<(), MeaningError> {
    writer.open(TermKind::List)?;
    for item in items {
        write(item, writer)?;
    }
    writer.close()
}

/// Reads a list of the type `wanted`, with `read` for each item.
pub(super) fn read_list<'t, T>(
    reader: Reader<'t>,
    wanted: &'static str,
    read: impl Fn(Reader<'t>) -> Result<T, MeaningError>,
) -> Result<Vec<T>, MeaningError> {
    if reader.term.kind() != TermKind::List {
        return Err(no_list(reader, wanted));
    }
    let parts = reader.parts()?;
    let mut items = Vec::with_capacity(parts.len());
    for part in parts {
        items.push(read(part)?);
    }
    Ok(items)
}

/// The error for a term that is no list. In `[a, ..rest]` it is the rest that is at fault.
#[cold]
#[inline]
fn no_list(reader: Reader<'_>, wanted: &'static str) -> MeaningError {
    let rest = reader.term.parts().last().filter(|_| reader.term.kind() == TermKind::OpenList);
    MeaningError::misfit(rest.unwrap_or(reader.term), wanted, None)
}

impl<T: Meaning> Meaning for Option<T> {
    fn write_term(&self, writer: &mut Writer) -> Result<(), MeaningError> {
        write_option(self.as_ref(), writer, T::write_term)
    }

    fn read_term(reader: Reader<'_>) -> Result<Self, MeaningError> {
        read_option(reader, T::read_term)
    }
}

/// Writes `None`, or `Some` with `write` for its part.
pub(super) fn write_option<T>(
    value: Option<&T>,
    writer: &mut Writer,
    write: impl FnOnce(&T, &mut Writer) -> Result<(), MeaningError>,
) -> Result<(), MeaningError> {
    let Some(value) = value else { return writer.leaf(TermKind::Constant("None")) };
    writer.open(TermKind::Compound("Some"))?;
    write(value, writer)?;
    writer.close()
}

/// Reads `None`, or `Some` with `read` for its part.
pub(super) fn read_option<'t, T>(
    reader: Reader<'t>,
    read: impl FnOnce(Reader<'t>) -> Result<T, MeaningError>,
) -> Result<Option<T>, MeaningError> {
    let wanted = "Option<_>";
    match reader.name() {
        Some("None") => reader.unit(wanted).map(|()| None),
        Some("Some") => {
            let [part] = reader.numbered(wanted)?;
            read(part).map(Some)
        }
        _ => Err(reader.misfit(wanted)),
    }
}

impl Meaning for () {
    #[inline]
    fn write_term(&self, writer: &mut Writer) -> Result<(), MeaningError> {
        writer.leaf(TermKind::Tuple)
    }

    #[inline]
    fn read_term(reader: Reader<'_>) -> Result<Self, MeaningError> {
        match reader.term.kind() {
            TermKind::Tuple => reader.unit("()"),
            _ => Err(reader.misfit("()")),
        }
    }
}

macro_rules! tuples {
    ($($name:literal: $($ty:ident $part:ident)*;)*) => {$(
        impl<$($ty: Meaning),*> Meaning for ($($ty,)*) {
            #[inline]
            fn write_term(&self, writer: &mut Writer) -> Result<(), MeaningError> {
                let ($($part,)*) = self;
                writer.open(TermKind::Tuple)?;
                $($part.write_term(writer)?;)*
                writer.close()
            }

            #[inline]
            fn read_term(reader: Reader<'_>) -> Result<Self, MeaningError> {
                if reader.term.kind() != TermKind::Tuple {
                    return Err(reader.misfit($name));
                }
                let [$($part),*] = reader.numbered($name)?;
                Ok(($($ty::read_term($part)?,)*))
            }
        }
    )*};
}

tuples! {
    "(_,)": A a;
    "(_, _)": A a B b;
    "(_, _, _)": A a B b C c;
    "(_, _, _, _)": A a B b C c D d;
    "(_, _, _, _, _)": A a B b C c D d E e;
    "(_, _, _, _, _, _)": A a B b C c D d E e F f;
    "(_, _, _, _, _, _, _)": A a B b C c D d E e F f G g;
    "(_, _, _, _, _, _, _, _)": A a B b C c D d E e F f G g H h;
}
