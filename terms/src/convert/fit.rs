//! What lets rustc check the types of a grammar with features.
//!
//! Such a grammar builds terms, and converts only the finished one. So the macro also writes code
//! that does nothing, with a [`Place`] for each field and each meaning. A place is a variable of
//! rustc's type inference, and [`Place::fit`] asks whether a meaning can stand in it.
//!
//! The answer depends on which traits the two types have. The macro cannot see that, so it lets
//! method lookup choose. Lookup tries an inherent method, then a trait's on the value, on `&` and
//! on `&mut`, and passes over any whose `impl` does not apply. This is known as autoref
//! specialisation. For a [`Fit`] the answers come in this order:
//!
//! | Tried | Applies if |
//! |---|---|
//! | the inherent methods | the two types are one |
//! | [`PeelNeeded`], [`Strict`], [`Range`] | the needed type is a pointer; both are regular; it is an integer |
//! | [`PeelGiven`] | the given type is a pointer |
//! | [`Lenient`] | always |

use super::{Borrowing, Conversion, Index, Meaning, Strings};
use crate::term::Term;
use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::marker::PhantomData;

/// A struct or a variant, as `derive(Meaning)` names it in terms.
pub struct Constructor {
    /// Its name.
    pub name: &'static str,
    /// The names of its fields, which are empty strings if they are numbered.
    pub fields: &'static [&'static str],
}

/// A type whose terms have the usual form, so that only its own values fit it.
///
/// Any other type is taken to fit everything. Such are [`Term`], and a type whose `Meaning` is
/// written by hand.
pub trait Regular {
    /// Its constructors, if it is a struct or an enum of the user's.
    const CONSTRUCTORS: &'static [Constructor] = &[];
}

/// The meaning of an optional word, as in `"mut"?`. It fits a `bool` or an `Option<()>`.
pub struct Presence;

/// Somewhere that holds a `T`.
pub struct Place<T>(PhantomData<fn() -> T>);

impl<T> Clone for Place<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Place<T> {}

impl<T> Place<T> {
    /// A place whose type is given or left to be inferred.
    pub const NEW: Self = Self(PhantomData);

    /// A place with the type of `_value`.
    pub fn of(_value: T) -> Self {
        Self::NEW
    }

    /// Stands for a value, in code that is never run.
    pub fn value(self) -> T {
        unreachable!("this code is only there to be type-checked")
    }

    /// Says that the place has exactly the type of `_value`.
    pub fn is(self, _value: T) {}

    /// A place for a list of what this one holds.
    pub fn list(self) -> Place<Vec<T>> {
        Place::NEW
    }

    /// The question whether what another place holds can stand in this one.
    #[inline(always)]
    pub fn fit<G>(self, _given: Place<G>) -> Fit<T, G> {
        Fit(PhantomData)
    }

    /// A constant of this type, to be turned into its term.
    #[inline(always)]
    pub fn constant(self, value: T) -> Constant<T> {
        Constant(value)
    }
}

impl Place<Term> {
    /// Makes this a place for any term, if nothing has told its type.
    #[inline]
    pub fn settle(self) {}
}

impl<T: Regular> Place<T> {
    /// The name in terms of the constructor with these `fields` that a grammar calls `written`.
    /// If that is no name of one, it is an alias, and `hint` may be rustc's name for the function.
    pub fn constructor(self, written: &str, fields: &[&str], hint: &str) -> Option<Term> {
        find_constructor(T::CONSTRUCTORS, written, fields, hint).map(Term::constant)
    }
}

/// [`Place::constructor`], which is compiled once for all types.
#[inline]
fn find_constructor(
    constructors: &[Constructor],
    written: &str,
    fields: &[&str],
    hint: &str,
) -> Option<&'static str> {
    let mut candidates = Vec::new();
    for own in constructors {
        if own.fields.len() == fields.len() && fields.iter().all(|name| own.fields.contains(name)) {
            candidates.push(own.name);
        }
    }
    // The hint is a path, in which type arguments may follow the enum or the constructor.
    let mut path = String::new();
    let mut depth = 0;
    for character in hint.chars() {
        match character {
            '<' => depth += 1,
            '>' => depth -= 1,
            _ if depth == 0 => path.push(character),
            _ => {}
        }
    }
    let named = |name: &str| candidates.iter().find(|&&own| own == name).copied();
    let only = if candidates.len() == 1 { Some(candidates[0]) } else { None };
    path.rsplit("::").find_map(named).or_else(|| named(written)).or(only)
}

/// What any place answers where no inherent method applies.
pub trait AnyPlace: Sized {
    /// Leaves the type as it is.
    fn settle(self) {}

    /// The written name must do.
    fn constructor(self, _written: &str, _fields: &[&str], _hint: &str) -> Option<Term> {
        None
    }
}

impl<T> AnyPlace for Place<T> {}

/// Whether a `G` that is given can stand where an `N` is needed.
pub struct Fit<N, G>(PhantomData<fn() -> (N, G)>);

impl<T> Fit<T, T> {
    /// Equal types keep their pointers.
    #[inline(always)]
    pub fn peel(self) -> Self {
        self
    }

    /// A type fits itself.
    pub fn check(self) {}

    /// The same for a list, an option or a tuple whose parts are yet to be inferred.
    pub fn open(self) {}

    /// A place for the meanings of both.
    pub fn join(self) -> Place<T> {
        Place::NEW
    }

    /// Whether the two types are one.
    #[inline(always)]
    pub fn is_same(self) -> bool {
        true
    }
}

/// A pointer, which leaves no trace in a term.
pub trait Pointer {
    /// A type that has the same terms.
    type Target;
}

/// Takes a pointer off the needed type.
pub trait PeelNeeded<N: Pointer, G>: Sized {
    /// The question without that pointer.
    #[inline(always)]
    fn peel(self) -> Fit<N::Target, G> {
        Fit(PhantomData)
    }
}

impl<N: Pointer, G> PeelNeeded<N, G> for Fit<N, G> {}

/// Takes a pointer off the given type, if the needed one has none.
pub trait PeelGiven<N, G: Pointer>: Sized {
    /// The question without that pointer.
    #[inline(always)]
    fn peel(self) -> Fit<N, G::Target> {
        Fit(PhantomData)
    }
}

impl<N, G: Pointer> PeelGiven<N, G> for &Fit<N, G> {}

/// The answers for two regular types that differ.
pub trait Strict<N, G>: Sized {
    /// Fails to compile unless the terms of one type are those of the other.
    fn check(self)
    where
        N: Accepts<G>,
    {
    }

    /// The same for a list, an option or a tuple.
    fn open(self)
    where
        N: Accepts<G>,
    {
    }
}

impl<N: Regular, G: Regular> Strict<N, G> for Fit<N, G> {}

/// Has rustc check that a literal is in the range of an integer type.
pub trait Range<N>: Sized {
    /// Takes the literal.
    fn holds(self, _literal: N) {}
}

impl<N: Integer, G> Range<N> for Fit<N, G> {}

/// The answers where no others apply.
pub trait Lenient<N, G>: Sized {
    /// There is no pointer left.
    #[inline(always)]
    fn peel(self) -> Fit<N, G> {
        Fit(PhantomData)
    }

    /// Only the run can tell.
    fn check(self) {}

    /// No range is known.
    fn holds(self, _literal: i128) {}

    /// The parts may be anything too.
    fn open(self)
    where
        G: OfTerms,
    {
    }

    /// Meanings of two types have only this in common.
    fn join(self) -> Place<Term> {
        Place::NEW
    }

    /// The two types differ.
    #[inline(always)]
    #[allow(clippy::wrong_self_convention, reason = "the receiver decides when lookup tries it")]
    fn is_same(self) -> bool {
        false
    }
}

impl<N, G> Lenient<N, G> for &mut Fit<N, G> {}

/// A type that is read from the terms of another type `G`.
#[diagnostic::on_unimplemented(
    message = "mismatched types: `{Self}` is needed here, but the meaning is `{G}`",
    label = "this means `{G}`",
    note = "only `Box`, `Rc` and `Arc` are added unasked"
)]
pub trait Accepts<G> {}

/// A list, an option or a tuple of terms.
pub trait OfTerms {}

impl OfTerms for Vec<Term> {}
impl OfTerms for Option<Term> {}

/// A number. Its term fits any type of number whose range it is in, but a float fits no integer.
pub trait Number {}

/// A whole number.
pub trait Integer {}

macro_rules! numbers {
    ($accepted:ident: $($ty:ty)*) => {$(
        impl Regular for $ty {}
        impl Number for $ty {}
        #[diagnostic::do_not_recommend]
        impl<G: $accepted> Accepts<G> for $ty {}
    )*};
}

macro_rules! integers {
    ($($ty:ty)*) => {
        numbers!(Integer: $($ty)*);
        $(impl Integer for $ty {})*
    };
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
numbers!(Number: f32 f64);

macro_rules! accepts {
    ($($needed:ty: $given:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Accepts<$given> for $needed {}
    )*};
}

accepts! {
    String: &str;
    String: Cow<'_, str>;
    Cow<'_, str>: &str;
    Cow<'_, str>: String;
    bool: Presence;
    Option<()>: Presence;
}

macro_rules! pointers {
    ($($pointer:ident)*) => {$(
        impl<T> Pointer for $pointer<T> {
            type Target = T;
        }

        impl<T> Pointer for $pointer<[T]> {
            type Target = Vec<T>;
        }

        impl Pointer for $pointer<str> {
            type Target = String;
        }
    )*};
}

pointers!(Box Rc);
#[cfg(target_has_atomic = "ptr")]
pointers!(Arc);

impl Regular for Presence {}
impl Regular for Index {}
impl Regular for bool {}
impl Regular for char {}
impl Regular for String {}
impl Regular for &str {}
impl Regular for Cow<'_, str> {}
impl<T> Regular for Vec<T> {}
impl<T> Regular for Option<T> {}

macro_rules! tuples {
    (@term $part:ident) => { Term };
    (@one $($part:ident)*) => {
        impl<$($part),*> Regular for ($($part,)*) {}
        impl OfTerms for ($(tuples!(@term $part),)*) {}
    };
    () => { tuples!(@one); };
    ($first:ident $($rest:ident)*) => {
        tuples!(@one $first $($rest)*);
        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H);

/// The value of a constant that a grammar names.
pub struct Constant<T>(T);

impl<T: Meaning> Constant<T> {
    /// Its term.
    pub fn term(&self, _strings: &mut Strings<'_>) -> Option<Term> {
        self.0.to_term().ok()
    }
}

/// A constant that holds a `&str`.
pub trait BorrowingConstant<'input> {
    /// Its term. Its strings are added to those that a meaning may borrow.
    fn term(&self, strings: &mut Strings<'input>) -> Option<Term>;
}

impl<'input, T: Borrowing<'input>> BorrowingConstant<'input> for Constant<T> {
    fn term(&self, strings: &mut Strings<'input>) -> Option<Term> {
        Conversion::borrowing().write(&self.0, strings).ok()
    }
}

/// A constant that is no `Meaning`, and so stands for its name.
pub trait NamedConstant {
    /// The written name must do.
    fn term(&self, _strings: &mut Strings<'_>) -> Option<Term> {
        None
    }
}

impl<T> NamedConstant for &Constant<T> {}

/// The term for whether an optional word is there, if that is kept as an `Option<()>` and not a `bool`.
pub fn presence(is_there: bool, is_option: bool) -> Option<Term> {
    if is_option { is_there.then_some(()).to_term().ok() } else { None }
}
