//! Meanings that borrow from the text, in a grammar with features.
//!
//! A term owns its strings, so a value that is read from it cannot borrow those. But each string in
//! a parsed meaning came from a token or from the grammar. Those are gathered in [`Strings`], and a
//! `&str` is read as the gathered string that is equal to the term's.

use super::containers::{read_list, read_option, write_list, write_option};
use super::{Index, Meaning, MeaningError, Reader, Writer};
use crate::term::{Term, TermKind, TermRef};
use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::vec::Vec;
use ambigram_format::hash::TextSet;
use core::marker::PhantomData;

/// The strings that a meaning may borrow.
#[derive(Default)]
pub struct Strings<'input>(TextSet<&'input str>);

impl<'input> Strings<'input> {
    /// The strings of a term.
    #[inline]
    fn of_term(term: TermRef<'input>) -> Self {
        let mut strings = Self::default();
        for part in term.walk() {
            if let TermKind::Text(text) = part.kind() {
                strings.add(text);
            }
        }
        strings
    }

    /// Adds a string, unless an equal one is there.
    #[inline]
    pub fn add(&mut self, text: &'input str) {
        self.0.add(text);
    }
}

/// [`Meaning`] for a type that may borrow from the text. `derive(Meaning)` implements both.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot flow through features, since it is not a `Meaning`",
    note = "an enum or a struct becomes one with `#[derive(ambigram::Meaning)]`"
)]
pub trait Borrowing<'input>: Sized {
    /// Writes its term, and adds the strings that it borrows to `strings`.
    fn lend(&self, writer: &mut Writer, strings: &mut Strings<'input>) -> Result<(), MeaningError>;

    /// Reads a term, with the strings that it may borrow.
    fn borrow(reader: Reader<'_>, strings: &Strings<'input>) -> Result<Self, MeaningError>;
}

impl<'input> Borrowing<'input> for &'input str {
    #[inline]
    fn lend(&self, writer: &mut Writer, strings: &mut Strings<'input>) -> Result<(), MeaningError> {
        strings.add(self);
        writer.leaf(TermKind::Text(self))
    }

    #[inline]
    fn borrow(reader: Reader<'_>, strings: &Strings<'input>) -> Result<Self, MeaningError> {
        let TermKind::Text(text) = reader.term.kind() else { return Err(reader.misfit("&str")) };
        match strings.0.find(text) {
            Some(number) => Ok(strings.0.texts()[number]),
            None => Err(reader.refusal("&str", "no token or rule lends this string")),
        }
    }
}

impl<'input> Borrowing<'input> for Cow<'input, str> {
    #[inline]
    fn lend(&self, writer: &mut Writer, strings: &mut Strings<'input>) -> Result<(), MeaningError> {
        if let Cow::Borrowed(text) = self {
            strings.add(text);
        }
        writer.leaf(TermKind::Text(self))
    }

    #[inline]
    fn borrow(reader: Reader<'_>, strings: &Strings<'input>) -> Result<Self, MeaningError> {
        let borrowed = <&str as Borrowing<'input>>::borrow(reader, strings).map(Cow::Borrowed);
        borrowed.or_else(|_| String::read_term(reader).map(Cow::Owned))
    }
}

/// Implements the two methods of [`Borrowing`], from what looks like a closure for each.
macro_rules! methods {
    (|$value:ident, $writer:ident, $lent:pat_param| $lend:expr, |$reader:ident, $strings:pat_param| $borrow:expr) => {
        #[inline]
        fn lend(
            &self,
            $writer: &mut Writer,
            $lent: &mut Strings<'input>,
        ) -> Result<(), MeaningError> {
            let $value = self;
            $lend
        }

        #[inline]
        fn borrow($reader: Reader<'_>, $strings: &Strings<'input>) -> Result<Self, MeaningError> {
            $borrow
        }
    };
}

/// Implements [`Borrowing`] for types that borrow nothing, by their [`Meaning`].
macro_rules! owned {
    ($($ty:ty),*) => {$(
        impl<'input> Borrowing<'input> for $ty {
            methods!(|value, writer, _| value.write_term(writer), |reader, _| Self::read_term(reader));
        }
    )*};
}

owned!((), bool, char, String, Term, Index, f32, f64);
owned!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

macro_rules! lists {
    ($list:ty) => {
        impl<'input, T: Borrowing<'input>> Borrowing<'input> for $list {
            methods!(
                |items, writer, strings| {
                    write_list(items, writer, |item, writer| T::lend(item, writer, strings))
                },
                |reader, strings| {
                    read_list(reader, "a list", |item| T::borrow(item, strings)).map(Self::from)
                }
            );
        }
    };
}

macro_rules! pointers {
    ($($pointer:ident)*) => {$(
        impl<'input, T: Borrowing<'input>> Borrowing<'input> for $pointer<T> {
            methods!(
                |value, writer, strings| T::lend(value, writer, strings),
                |reader, strings| T::borrow(reader, strings).map(Self::new)
            );
        }

        lists!($pointer<[T]>);
        owned!($pointer<str>);
    )*};
}

lists!(Vec<T>);
pointers!(Box Rc);
#[cfg(target_has_atomic = "ptr")]
pointers!(Arc);

impl<'input, T: Borrowing<'input>> Borrowing<'input> for Option<T> {
    methods!(
        |value, writer, strings| {
            write_option(value.as_ref(), writer, |part, writer| T::lend(part, writer, strings))
        },
        |reader, strings| read_option(reader, |part| T::borrow(part, strings))
    );
}

macro_rules! tuples {
    () => {};
    ($first:ident $first_part:ident $($ty:ident $part:ident)*) => {
        impl<'input, $first: Borrowing<'input>, $($ty: Borrowing<'input>),*> Borrowing<'input>
            for ($first, $($ty,)*)
        {
            methods!(
                |value, writer, strings| {
                    let ($first_part, $($part,)*) = value;
                    writer.open(TermKind::Tuple)?;
                    $first_part.lend(writer, strings)?;
                    $($part.lend(writer, strings)?;)*
                    writer.close()
                },
                |reader, strings| {
                    if reader.term.kind() != TermKind::Tuple {
                        return Err(reader.misfit("a tuple"));
                    }
                    let [$first_part, $($part),*] = reader.numbered("a tuple")?;
                    Ok(($first::borrow($first_part, strings)?, $($ty::borrow($part, strings)?,)*))
                }
            );
        }

        tuples!($($ty $part)*);
    };
}

tuples!(A a B b C c D d E e F f G g H h);

/// A field of a derived type. Method lookup converts it as [`Borrowing`] if it can, and else as a
/// [`Meaning`] that is written by hand.
pub struct Field<T>(PhantomData<fn() -> T>);

impl<T> Field<T> {
    /// The field.
    pub const NEW: Self = Self(PhantomData);
}

impl<'input, T: Borrowing<'input>> Field<T> {
    /// See [`Borrowing::lend`].
    #[inline(always)]
    pub fn write(
        self,
        value: &T,
        writer: &mut Writer,
        strings: &mut Strings<'input>,
    ) -> Result<(), MeaningError> {
        value.lend(writer, strings)
    }

    /// See [`Borrowing::borrow`].
    #[inline(always)]
    pub fn read(self, reader: Reader<'_>, strings: &Strings<'input>) -> Result<T, MeaningError> {
        T::borrow(reader, strings)
    }
}

/// The conversions of a [`Field`] that borrows nothing.
pub trait OwnedField<T>: Sized {
    /// Writes its term.
    #[inline(always)]
    fn write(self, value: &T, writer: &mut Writer, _: &mut Strings<'_>) -> Result<(), MeaningError>
    where
        T: Meaning,
    {
        value.write_term(writer)
    }

    /// Reads its term.
    #[inline(always)]
    fn read(self, reader: Reader<'_>, _: &Strings<'_>) -> Result<T, MeaningError>
    where
        T: Meaning,
    {
        T::read_term(reader)
    }
}

impl<T> OwnedField<T> for Field<T> {}

/// How emitted code converts one type. It asks for each conversion once, so that a type which has
/// none is reported once.
pub struct Conversion<'input, T> {
    write: fn(&T, &mut Strings<'input>) -> Result<Term, MeaningError>,
    read: fn(TermRef<'_>, &Strings<'input>) -> Result<T, MeaningError>,
    /// Whether reading needs any strings.
    pub borrows: bool,
}

impl<'input, T> Conversion<'input, T> {
    /// That of a type which borrows nothing.
    #[inline]
    pub fn owned() -> Self
    where
        T: Meaning,
    {
        Self {
            write: |value, _| value.to_term(),
            read: |term, _| T::from_term(term),
            borrows: false,
        }
    }

    /// That of a type which may borrow from the text.
    #[inline]
    pub fn borrowing() -> Self
    where
        T: Borrowing<'input>,
    {
        let write = |value: &T, strings: &mut Strings<'input>| {
            let mut writer = Writer::new();
            value.lend(&mut writer, strings)?;
            Ok(writer.finish())
        };
        Self { write, read: |term, strings| T::borrow(Reader::new(term), strings), borrows: true }
    }

    /// The term for a value, whose strings are added to `strings`.
    #[inline]
    pub fn write(&self, value: &T, strings: &mut Strings<'input>) -> Result<Term, MeaningError> {
        (self.write)(value, strings)
    }

    /// The value of a term.
    #[inline]
    pub fn read(&self, term: TermRef<'_>, strings: &Strings<'input>) -> Result<T, MeaningError> {
        (self.read)(term, strings)
    }

    /// The value of a term, which borrows from that term.
    #[inline]
    pub fn read_in_place(&self, term: TermRef<'input>) -> Result<T, MeaningError> {
        let strings = if self.borrows { Strings::of_term(term) } else { Strings::default() };
        self.read(term, &strings)
    }
}
