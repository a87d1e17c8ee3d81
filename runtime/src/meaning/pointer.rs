//! Adding `Box`, `Rc` and `Arc` unasked, and looking through them.
//!
//! A grammar may write `Expr::Neg(e)` where the field is a `Box<Expr>`. The macro cannot see the types
//! of fields, so emitted code converts through these traits, and trait selection finds the pointer.
//! Each trait has a method that adds the pointer, for parsing. All but [`Owns`] also have one that
//! looks through it, for generating.

use super::Row;
use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::vec::Vec;

/// A `T`, or a pointer to one.
#[diagnostic::on_unimplemented(
    message = "mismatched types: `{Self}` is needed here, but the meaning is `{T}`",
    label = "this means `{T}`",
    note = "only `Box`, `Rc` and `Arc` are added unasked"
)]
pub trait Holds<T>: Sized {
    /// Adds the pointer, if there is one.
    fn hold(meaning: T) -> Self;

    /// Looks through the pointer, if there is one.
    fn held(&self) -> &T;

    /// Looks through the pointer of each.
    fn row(items: &[Self]) -> Row<'_, T>;

    /// Puts the pointer, if there is one, in the place of a `Box`.
    #[inline(always)]
    #[allow(clippy::boxed_local, reason = "the meaning comes boxed")]
    fn rebox(meaning: Box<T>) -> Self {
        Self::hold(*meaning)
    }

    /// Adds the pointer to each.
    #[inline]
    fn hold_all(meanings: Vec<T>) -> Vec<Self> {
        meanings.into_iter().map(Self::hold).collect()
    }
}

#[diagnostic::do_not_recommend]
impl<T> Holds<T> for T {
    #[inline(always)]
    fn hold(meaning: T) -> T {
        meaning
    }

    #[inline(always)]
    fn held(&self) -> &T {
        self
    }

    #[inline(always)]
    fn row(items: &[T]) -> Row<'_, T> {
        Row::Plain(items)
    }

    #[inline(always)]
    fn hold_all(meanings: Vec<T>) -> Vec<T> {
        meanings
    }
}

/// A `Vec`, or a pointer to one or to a slice.
#[diagnostic::on_unimplemented(
    message = "mismatched types: `{Self}` is needed here, but the meaning is a list",
    label = "this means a `Vec`"
)]
pub trait List: Sized {
    /// What the list holds.
    type Item;

    /// Adds the pointer.
    fn from_items(items: Vec<Self::Item>) -> Self;

    /// Looks through the pointer.
    fn items(&self) -> &[Self::Item];
}

#[diagnostic::do_not_recommend]
impl<I> List for Vec<I> {
    type Item = I;

    #[inline(always)]
    fn from_items(items: Self) -> Self {
        items
    }

    #[inline(always)]
    fn items(&self) -> &[I] {
        self
    }
}

/// [`Holds::rebox`] for each item.
#[inline]
#[allow(clippy::vec_box, reason = "the meanings come boxed")]
pub fn rebox_all<T, I: Holds<T>>(meanings: Vec<Box<T>>) -> Vec<I> {
    meanings.into_iter().map(I::rebox).collect()
}

/// The items of `[before, ..rest, after]`.
#[inline(always)]
pub fn splice<I, const B: usize, const A: usize>(
    before: [I; B],
    mut rest: Vec<I>,
    after: [I; A],
) -> Vec<I> {
    if B > 0 {
        rest.splice(..0, before);
    }
    rest.extend(after);
    rest
}

/// A `String`, or another owner of a `str`.
#[diagnostic::on_unimplemented(
    message = "mismatched types: `{Self}` is needed here, but the meaning is `String`",
    label = "this means `String`"
)]
pub trait Text: Sized {
    /// Adds the pointer.
    fn from_text(text: String) -> Self;

    /// Looks through the pointer.
    fn text(&self) -> &str;
}

/// Implements [`Text`] for owners of a `str`.
macro_rules! texts {
    ($($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Text for $type {
            #[inline(always)]
            fn from_text(text: String) -> Self {
                text.into()
            }

            #[inline(always)]
            fn text(&self) -> &str {
                self
            }
        }
    )*};
}

/// What [`Holds`] a `T`, and for a `String` also any other owner of a `str`. Unlike [`Text`], it
/// serves a type of the user's that is also named `String`.
#[diagnostic::on_unimplemented(
    message = "mismatched types: `{Self}` is needed here, but the meaning is `{T}`",
    label = "this means `{T}`"
)]
pub trait Owns<T> {
    /// Adds the pointer, if there is one.
    fn own(meaning: T) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T, H: Holds<T>> Owns<T> for H {
    #[inline(always)]
    fn own(meaning: T) -> Self {
        Self::hold(meaning)
    }
}

/// Implements [`Owns`] for an owner of a `str` that holds no `String`.
macro_rules! owners {
    ($type:ty) => {
        #[diagnostic::do_not_recommend]
        impl Owns<String> for $type {
            #[inline(always)]
            fn own(text: String) -> Self {
                text.into()
            }
        }
    };
}

/// Implements every trait here for one kind of pointer, which may have its own [`Holds::rebox`].
macro_rules! pointer {
    ($pointer:ident $(, $rebox:item)?) => {
        #[diagnostic::do_not_recommend]
        impl<T> Holds<T> for $pointer<T> {
            #[inline(always)]
            fn hold(meaning: T) -> Self {
                Self::new(meaning)
            }

            $($rebox)?

            #[inline(always)]
            fn held(&self) -> &T {
                self
            }

            #[inline(always)]
            fn row(items: &[Self]) -> Row<'_, T> {
                Row::$pointer(items)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<F: Flag> Flag for $pointer<F> {
            #[inline(always)]
            fn from_flag(present: bool) -> Self {
                Self::new(F::from_flag(present))
            }

            #[inline(always)]
            fn flag(&self) -> bool {
                F::flag(self)
            }
        }

        pointer!(list $pointer<[I]>);
        pointer!(list $pointer<Vec<I>>);
        texts!($pointer<str>, $pointer<String>);
        owners!($pointer<str>);
    };
    (list $type:ty) => {
        #[diagnostic::do_not_recommend]
        impl<I> List for $type {
            type Item = I;

            #[inline(always)]
            fn from_items(items: Vec<I>) -> Self {
                items.into()
            }

            #[inline(always)]
            fn items(&self) -> &[I] {
                self
            }
        }
    };
}

texts!(String, Cow<'_, str>);
owners!(Cow<'_, str>);
pointer!(
    Box,
    #[inline(always)]
    fn rebox(meaning: Box<T>) -> Self {
        meaning
    }
);
pointer!(Rc);
#[cfg(target_has_atomic = "ptr")]
pointer!(Arc);

/// Whether something with no meaning was there, as in `"mut"?`.
#[diagnostic::on_unimplemented(
    message = "mismatched types: `{Self}` is needed here, but the meaning is `bool` or `Option<()>`",
    label = "this says only whether something is there"
)]
pub trait Flag {
    /// The meaning of its being there or not.
    fn from_flag(present: bool) -> Self;

    /// Whether it is there.
    fn flag(&self) -> bool;
}

impl Flag for bool {
    #[inline(always)]
    fn from_flag(present: bool) -> Self {
        present
    }

    #[inline(always)]
    fn flag(&self) -> bool {
        *self
    }
}

impl Flag for Option<()> {
    #[inline(always)]
    fn from_flag(present: bool) -> Self {
        present.then_some(())
    }

    #[inline(always)]
    fn flag(&self) -> bool {
        self.is_some()
    }
}
