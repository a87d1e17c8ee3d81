//! A hash set that keeps its members in the order of their insertion.

use super::FastMap;
use std::borrow::Borrow;
use std::hash::Hash;

/// A [`FastMap`] without values.
#[derive(Clone, Debug)]
pub struct FastSet<T>(FastMap<T, ()>);

impl<T> Default for FastSet<T> {
    fn default() -> Self {
        Self(FastMap::default())
    }
}

impl<T> FastSet<T> {
    /// How many members there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The members.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &T> + Clone {
        self.0.keys()
    }
}

impl<T: Eq + Hash> FastSet<T> {
    /// Adds a member, and says whether it is new.
    pub fn insert(&mut self, member: T) -> bool {
        self.0.insert(member, ()).is_none()
    }

    /// Whether it has this member.
    pub fn contains<Q: Eq + Hash + ?Sized>(&self, member: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.0.contains_key(member)
    }
}

impl<T: Eq + Hash> Extend<T> for FastSet<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, members: I) {
        for member in members {
            self.insert(member);
        }
    }
}

impl<T: Eq + Hash> FromIterator<T> for FastSet<T> {
    fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
        let mut set = Self::default();
        set.extend(members);
        set
    }
}
