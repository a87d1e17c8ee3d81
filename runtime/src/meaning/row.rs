//! The items of a list, seen through their pointers.

use alloc::boxed::Box;
use alloc::rc::Rc;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use core::fmt;
use core::ops::Range;

/// A slice of items, each perhaps behind a pointer. The generator's code for a category that means a
/// list takes this, and so serves every field that can keep that list.
pub enum Row<'v, T> {
    /// The items themselves.
    Plain(&'v [T]),
    /// Each in a `Box`.
    Box(&'v [Box<T>]),
    /// Each in an `Rc`.
    Rc(&'v [Rc<T>]),
    /// Each in an `Arc`.
    #[cfg(target_has_atomic = "ptr")]
    Arc(&'v [Arc<T>]),
}

/// Evaluates `$body` with `$items` as the slice of a row, and `$same` as the maker of its kind of row.
macro_rules! with_slice {
    ($row:expr, |$items:ident, $same:pat_param| $body:expr) => {
        match $row {
            Row::Plain($items) => with_slice!(@ Plain, $same, $body),
            Row::Box($items) => with_slice!(@ Box, $same, $body),
            Row::Rc($items) => with_slice!(@ Rc, $same, $body),
            #[cfg(target_has_atomic = "ptr")]
            Row::Arc($items) => with_slice!(@ Arc, $same, $body),
        }
    };
    (@ $kind:ident, $same:pat_param, $body:expr) => {{
        let $same = Self::$kind;
        $body
    }};
}

/// The items at the front of a row, the rest, and the items at its back.
type Split<'v, T, const FRONT: usize, const BACK: usize> =
    ([&'v T; FRONT], Row<'v, T>, [&'v T; BACK]);

impl<'v, T> Row<'v, T> {
    /// How many items it has.
    #[inline]
    pub fn len(self) -> usize {
        with_slice!(self, |items, _| items.len())
    }

    /// Whether it has no item.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    fn item(self, index: usize) -> &'v T {
        with_slice!(self, |items, _| &items[index])
    }

    #[inline]
    fn stretch(self, range: Range<usize>) -> Self {
        with_slice!(self, |items, same| same(&items[range]))
    }

    /// Its items.
    #[inline]
    pub fn iter(self) -> impl ExactSizeIterator<Item = &'v T> {
        (0..self.len()).map(move |index| self.item(index))
    }

    /// The parts of `[front, ..rest, back]`, unless it has too few items.
    #[inline]
    pub fn split<const FRONT: usize, const BACK: usize>(self) -> Option<Split<'v, T, FRONT, BACK>> {
        let end = FRONT + self.len().checked_sub(FRONT + BACK)?;
        let front = core::array::from_fn(|index| self.item(index));
        let back = core::array::from_fn(|index| self.item(end + index));
        Some((front, self.stretch(FRONT..end), back))
    }

    /// Its [`Part::identity`](crate::generate::Part::identity).
    #[inline]
    pub fn identity(self, kind: u32) -> (u32, usize, usize) {
        with_slice!(self, |items, _| slice_identity(kind, items))
    }
}

impl<T> Clone for Row<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Row<'_, T> {}

impl<T: PartialEq> PartialEq for Row<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<T: fmt::Debug> fmt::Debug for Row<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// The identity of a slice, whose items may have no size.
#[inline]
pub fn slice_identity<T>(kind: u32, items: &[T]) -> (u32, usize, usize) {
    (kind, items.as_ptr().addr(), items.len())
}
