//! The items of a list that are not in memory as the grammar means them.
//!
//! The generator mostly holds a part by a reference. But a map has no `(K, V)` to refer to, and a
//! `String` has no `char` and no shorter `String`. So pairs, characters and texts are held in forms
//! that every kind of collection can give.

use super::{Holds, Text};
use alloc::string::String;
use alloc::vec::{IntoIter, Vec};
use core::fmt;

/// A tuple of two.
pub trait Halves {
    /// The type of `.0`.
    type First;
    /// The type of `.1`.
    type Second;

    /// Refers to each.
    fn halves(&self) -> Pair<'_, Self>;
}

impl<A, B> Halves for (A, B) {
    type First = A;
    type Second = B;

    #[inline(always)]
    fn halves(&self) -> Pair<'_, Self> {
        Pair(&self.0, &self.1)
    }
}

/// The halves of a tuple `T`, or a key and its value.
pub struct Pair<'v, T: Halves + ?Sized>(pub &'v T::First, pub &'v T::Second);

impl<T: Halves> Pair<'_, T> {
    /// Its [`Part::identity`](crate::generate::Part::identity).
    #[inline]
    pub fn identity(self, kind: u32) -> (u32, usize, usize) {
        (kind, core::ptr::from_ref(self.0).addr(), core::ptr::from_ref(self.1).addr())
    }
}

impl<T: Halves> Clone for Pair<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Halves> Copy for Pair<'_, T> {}

impl<A: PartialEq, B: PartialEq> PartialEq for Pair<'_, (A, B)> {
    fn eq(&self, other: &Self) -> bool {
        (self.0, self.1) == (other.0, other.1)
    }
}

impl<A: fmt::Debug, B: fmt::Debug> fmt::Debug for Pair<'_, (A, B)> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.0, self.1).fmt(f)
    }
}

/// One of the texts that a `String` is cut into.
pub struct Substring<'v>(&'v str);

/// An item that means a `T`, and that the generator holds as a `Held`.
#[diagnostic::on_unimplemented(
    message = "mismatched types: `{Self}` is needed here, but the meaning is `{T}`",
    label = "this means a list of `{T}`"
)]
pub trait ListItem<T, Held> {
    /// The item as it is held.
    fn part(self) -> Held;
}

/// Implements [`ListItem`], from what looks like a closure.
macro_rules! list_item {
    ([$($generics:tt)*] $meaning:ty, |$item:ident: $given:ty| -> $held:ty $body:block) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> ListItem<$meaning, $held> for $given {
            #[inline(always)]
            fn part(self) -> $held {
                let $item = self;
                $body
            }
        }
    };
}

list_item!(['v, T: Halves + 'v, H: Holds<T>] T, |item: &'v H| -> Pair<'v, T> { H::held(item).halves() });
list_item!(['v, T: Halves] T, |item: Pair<'v, T>| -> Pair<'v, T> { item });
list_item!([H: Holds<char>] char, |item: &H| -> char { *H::held(item) });
list_item!([] char, |item: char| -> char { item });
list_item!(['v, H: Text] String, |item: &'v H| -> &'v str { item.text() });
list_item!(['v, 'i: 'v, H: Holds<&'i str>] &'i str, |item: &H| -> &'v str { H::held(item) });
list_item!(['v, T] T, |item: Substring<'v>| -> &'v str { item.0 });

/// The characters of `text`, in an iterator that knows how many they are.
#[inline]
pub fn characters(text: &str) -> IntoIter<char> {
    Vec::from_iter(text.chars()).into_iter()
}

/// How many characters are tried for the shortest item at one place.
const LONGEST_START: usize = 32;

/// Cuts `text` from the left into items that are as long as can be found. Where no item starts, the
/// next character stands for one, so that the generator's error can name it.
#[inline]
pub fn substrings<'v>(
    mut text: &'v str,
    is_item: &dyn Fn(&'v str) -> bool,
) -> IntoIter<Substring<'v>> {
    let mut items = Vec::new();
    while let Some(first) = text.chars().next() {
        let mut ends = text.char_indices().map(|(start, last)| start + last.len_utf8());
        let shortest = ends.by_ref().take(LONGEST_START).find(|&end| is_item(&text[..end]));
        let end = shortest.map_or(first.len_utf8(), |end| lengthen(text, end, is_item));
        items.push(Substring(&text[..end]));
        text = &text[end..];
    }
    items.into_iter()
}

/// The end of a longer item than `text[..end]`, if there is one. The steps double while they succeed
/// and then halve, so an item of `n` bytes takes about `2 log n` tests.
#[inline]
fn lengthen<'v>(text: &'v str, mut end: usize, is_item: &dyn Fn(&'v str) -> bool) -> usize {
    let mut step = 1;
    let mut has_failed = false;
    while step > 0 && end < text.len() {
        let mut longer = text.len().min(end + step);
        while !text.is_char_boundary(longer) {
            longer += 1;
        }
        if is_item(&text[..longer]) {
            end = longer;
            step *= if has_failed { 1 } else { 2 };
        } else {
            has_failed = true;
            step /= 2;
        }
    }
    end
}
