//! Keeping a list as a `Vec`, a map, a set or a `String`.
//!
//! The macro cannot see the type of a field, so trait selection finds out which of those it is. A
//! map or a set is known by the traits that it has, and not by its name, so those of other crates
//! need no dependency. Such blanket implementations would overlap. Each therefore implements the
//! trait for another *kind*, a marker type that rustc infers as well.

use super::item::{Pair, Substring, characters, substrings};
use super::{Holds, List};
use crate::error::Failure;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::iter::once;
use core::marker::PhantomData;
use core::ops::Sub;

/// The kind of a [`List`].
pub struct AsList;

/// The kind of a map from `K` to `V`.
pub struct AsMap<K, V>(PhantomData<(K, V)>);

/// The kind of a set of `T`.
pub struct AsSet<T>(PhantomData<T>);

/// The kind of a `String`.
pub struct AsText;

/// What can keep the empty list.
#[diagnostic::on_unimplemented(
    message = "mismatched types: `{Self}` is needed here, but the meaning is a list",
    label = "this means a `Vec`"
)]
pub trait Collection<Kind> {
    /// One with no item.
    fn empty() -> Self;

    /// Whether it has no item.
    fn is_empty(&self) -> bool;
}

/// What can keep a list of `T`.
#[diagnostic::on_unimplemented(
    message = "mismatched types: `{Self}` is needed here, but the meaning is a list of `{T}`",
    label = "this means `Vec<{T}>`",
    note = "a list is kept as a `Vec` or a set of its items, a map of its pairs, or a `String`"
)]
pub trait Collects<T, Kind>: Sized {
    /// Whether some lists are refused, since they repeat a key or a member.
    const MAY_REFUSE: bool = false;

    /// How the generator sees an item.
    type Item<'v>
    where
        Self: 'v,
        T: 'v;

    /// Keeps the `items`.
    fn collect(items: Vec<T>) -> Result<Self, Failure>;

    /// Its items. A `String` is cut into texts for which `is_item` holds.
    fn items<'v>(
        &'v self,
        is_item: impl Fn(&'v str) -> bool,
    ) -> impl ExactSizeIterator<Item = Self::Item<'v>>
    where
        T: 'v;
}

#[diagnostic::do_not_recommend]
impl<L: List> Collection<AsList> for L {
    #[inline(always)]
    fn empty() -> Self {
        Self::from_items(Vec::new())
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        List::items(self).is_empty()
    }
}

#[diagnostic::do_not_recommend]
impl<T, L: List<Item: Holds<T>>> Collects<T, AsList> for L {
    type Item<'v>
        = &'v <L as List>::Item
    where
        L: 'v,
        T: 'v;

    #[inline(always)]
    fn collect(items: Vec<T>) -> Result<Self, Failure> {
        Ok(Self::from_items(Holds::hold_all(items)))
    }

    #[inline(always)]
    fn items<'v>(
        &'v self,
        _is_item: impl Fn(&'v str) -> bool,
    ) -> impl ExactSizeIterator<Item = &'v <L as List>::Item>
    where
        T: 'v,
    {
        List::items(self).iter()
    }
}

/// A map or a set with the `items`. One that does not grow has met a duplicate, and `repeated` says
/// what such an item has in common with another.
fn distinct<C, T>(items: Vec<T>, len: fn(&C) -> usize, repeated: &str) -> Result<C, Failure>
where
    C: Default + Extend<T>,
{
    let mut collection = C::default();
    for (index, item) in items.into_iter().enumerate() {
        collection.extend(once(item));
        if len(&collection) == index {
            let number = index + 1;
            return Err(
                format!("duplicate {repeated}: item {number} repeats an earlier one").into()
            );
        }
    }
    Ok(collection)
}

#[diagnostic::do_not_recommend]
impl<K, V, M> Collection<AsMap<K, V>> for M
where
    M: Default + IntoIterator<Item = (K, V)>,
    for<'v> &'v M: IntoIterator<Item = (&'v K, &'v V)>,
{
    fn empty() -> Self {
        Self::default()
    }

    fn is_empty(&self) -> bool {
        self.into_iter().next().is_none()
    }
}

#[diagnostic::do_not_recommend]
impl<K, V, M> Collects<(K, V), AsMap<K, V>> for M
where
    M: Default + Extend<(K, V)>,
    for<'v> &'v M: IntoIterator<Item = (&'v K, &'v V), IntoIter: ExactSizeIterator>,
{
    const MAY_REFUSE: bool = true;

    type Item<'v>
        = Pair<'v, (K, V)>
    where
        M: 'v,
        (K, V): 'v;

    fn collect(items: Vec<(K, V)>) -> Result<Self, Failure> {
        distinct(items, |map: &M| map.into_iter().len(), "key")
    }

    fn items<'v>(
        &'v self,
        _is_item: impl Fn(&'v str) -> bool,
    ) -> impl ExactSizeIterator<Item = Pair<'v, (K, V)>>
    where
        (K, V): 'v,
    {
        self.into_iter().map(|(key, value)| Pair(key, value))
    }
}

// A set is told from a `Vec` by having a difference.
#[diagnostic::do_not_recommend]
impl<T, S> Collection<AsSet<T>> for S
where
    S: Default + IntoIterator<Item = T>,
    for<'v> &'v S: Sub<Output = S> + IntoIterator<Item = &'v T>,
{
    fn empty() -> Self {
        Self::default()
    }

    fn is_empty(&self) -> bool {
        self.into_iter().next().is_none()
    }
}

#[diagnostic::do_not_recommend]
impl<T, S> Collects<T, AsSet<T>> for S
where
    S: Default + Extend<T>,
    for<'v> &'v S: Sub<Output = S> + IntoIterator<Item = &'v T, IntoIter: ExactSizeIterator>,
{
    const MAY_REFUSE: bool = true;

    type Item<'v>
        = &'v T
    where
        S: 'v,
        T: 'v;

    fn collect(items: Vec<T>) -> Result<Self, Failure> {
        distinct(items, |set: &S| set.into_iter().len(), "member")
    }

    fn items<'v>(
        &'v self,
        _is_item: impl Fn(&'v str) -> bool,
    ) -> impl ExactSizeIterator<Item = &'v T>
    where
        T: 'v,
    {
        self.into_iter()
    }
}

#[diagnostic::do_not_recommend]
impl Collection<AsText> for String {
    #[inline]
    fn empty() -> Self {
        Self::new()
    }

    #[inline]
    fn is_empty(&self) -> bool {
        str::is_empty(self)
    }
}

#[diagnostic::do_not_recommend]
impl Collects<char, AsText> for String {
    type Item<'v> = char;

    #[inline]
    fn collect(items: Vec<char>) -> Result<Self, Failure> {
        Ok(Self::from_iter(items))
    }

    fn items<'v>(
        &'v self,
        _is_item: impl Fn(&'v str) -> bool,
    ) -> impl ExactSizeIterator<Item = char>
    where
        char: 'v,
    {
        characters(self)
    }
}

/// Implements [`Collects`] for a `String` whose items are texts of this type.
macro_rules! joined {
    ($text:ty $(, $lifetime:lifetime)?) => {
        #[diagnostic::do_not_recommend]
        impl<$($lifetime)?> Collects<$text, AsText> for String {
            type Item<'v>
                = Substring<'v>
            where
                $text: 'v;

            #[inline]
            fn collect(items: Vec<$text>) -> Result<Self, Failure> {
                Ok(items.concat())
            }

            fn items<'v>(
                &'v self,
                is_item: impl Fn(&'v str) -> bool,
            ) -> impl ExactSizeIterator<Item = Substring<'v>>
            where
                $text: 'v,
            {
                substrings(self, &is_item)
            }
        }
    };
}

joined!(String);
joined!(&'input str, 'input);

/// Tells in code that is never run whether the place of a list may refuse one.
pub struct PlaceOfList<C, T, Kind>(PhantomData<fn(T, Kind) -> C>);

impl<T, Kind, C: Collects<T, Kind>> PlaceOfList<C, T, Kind> {
    /// A place whose type is left to be inferred.
    pub const NEW: Self = Self(PhantomData);

    /// Stands where the list is kept.
    pub fn value(&self) -> C {
        super::anything()
    }

    /// See [`Collects::MAY_REFUSE`].
    #[inline(always)]
    pub fn may_refuse(&self) -> bool {
        C::MAY_REFUSE
    }
}
