//! A map of a third party's, which the macro can know only by its traits.

use std::collections::{BTreeMap, btree_map};
use std::fmt::{self, Debug};

/// A sorted map that is shown as a list of pairs, which is a term.
#[derive(Clone, PartialEq)]
pub struct Map<V>(pub BTreeMap<u32, V>);

impl<V> Default for Map<V> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<V> Extend<(u32, V)> for Map<V> {
    fn extend<I: IntoIterator<Item = (u32, V)>>(&mut self, entries: I) {
        self.0.extend(entries);
    }
}

impl<V> IntoIterator for Map<V> {
    type Item = (u32, V);
    type IntoIter = btree_map::IntoIter<u32, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'m, V> IntoIterator for &'m Map<V> {
    type Item = (&'m u32, &'m V);
    type IntoIter = btree_map::Iter<'m, u32, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<V: Debug> Debug for Map<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}
