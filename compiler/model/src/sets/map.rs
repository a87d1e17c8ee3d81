//! A hash map that keeps its entries in the order of their insertion.

use super::MergeSort;
use super::hash_index::{HashIndex, hash_of};
use std::borrow::Borrow;
use std::hash::Hash;

/// A hash map whose entries are visited in the order of their insertion.
#[derive(Clone)]
pub struct FastMap<K, V> {
    index: HashIndex,
    entries: Vec<(K, V)>,
}

impl<K, V> Default for FastMap<K, V> {
    fn default() -> Self {
        Self { index: HashIndex::default(), entries: Vec::new() }
    }
}

impl<K, V> FastMap<K, V> {
    /// How many entries there are.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Forgets all entries.
    pub fn clear(&mut self) {
        self.index.clear();
        self.entries.clear();
    }

    /// The keys, each with its value.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&K, &V)> + Clone {
        self.entries.iter().map(|(key, value)| (key, value))
    }

    /// The same, with values that can be changed.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&K, &mut V)> {
        self.entries.iter_mut().map(|(key, value)| (&*key, value))
    }

    /// The keys.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &K> + Clone {
        self.entries.iter().map(|(key, _)| key)
    }

    /// The values.
    pub fn values(&self) -> impl ExactSizeIterator<Item = &V> + Clone {
        self.entries.iter().map(|(_, value)| value)
    }

    /// The values, to be changed.
    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
        self.entries.iter_mut().map(|(_, value)| value)
    }

    /// The entries in the order of their keys.
    pub fn into_sorted(mut self) -> Vec<(K, V)>
    where
        K: Ord,
    {
        self.entries.merge_sort_by(|first, second| first.0.cmp(&second.0));
        self.entries
    }

    /// The values, taken out of the map.
    pub fn into_values(self) -> impl ExactSizeIterator<Item = V> {
        self.entries.into_iter().map(|(_, value)| value)
    }
}

impl<K: Eq + Hash, V> FastMap<K, V> {
    fn find<Q: Eq + ?Sized>(&self, hash: u32, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.index.find(hash, &|place| self.entries[place].0.borrow() == key)
    }

    /// The value of `key`.
    pub fn get<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let place = self.find(hash_of(key), key)?;
        Some(&self.entries[place].1)
    }

    /// The value of `key`, to be changed.
    pub fn get_mut<Q: Eq + Hash + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        let place = self.find(hash_of(key), key)?;
        Some(&mut self.entries[place].1)
    }

    /// Whether `key` has a value.
    pub fn contains_key<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(hash_of(key), key).is_some()
    }

    /// Gives `key` the `value`, and returns the one that it had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let entry = self.entry(key);
        if let Some(place) = entry.place {
            return Some(std::mem::replace(&mut entry.map.entries[place].1, value));
        }
        entry.or_insert(value);
        None
    }

    /// Takes out the entry of `key`. That takes time in proportion to the size of the map.
    pub fn remove(&mut self, key: &K) {
        if self.contains_key(key) {
            let entries = std::mem::take(self).entries;
            self.extend(entries.into_iter().filter(|(other, _)| other != key));
        }
    }

    /// The entry of `key`, which need not exist yet.
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        let hash = hash_of(&key);
        Entry { place: self.find(hash, &key), map: self, key, hash }
    }
}

/// The entry of one key in a [`FastMap`], which need not exist yet.
pub struct Entry<'m, K, V> {
    map: &'m mut FastMap<K, V>,
    key: K,
    hash: u32,
    place: Option<usize>,
}

impl<'m, K, V> Entry<'m, K, V> {
    /// The key.
    pub fn key(&self) -> &K {
        &self.key
    }

    /// The value, if there is one yet.
    pub fn get(&self) -> Option<&V> {
        Some(&self.map.entries[self.place?].1)
    }

    /// The value, which is `value` if there was none.
    pub fn or_insert(self, value: V) -> &'m mut V {
        let Self { map, key, hash, place } = self;
        if let Some(place) = place {
            return &mut map.entries[place].1;
        }
        let place = map.entries.len();
        map.index.add(hash, place);
        map.entries.push((key, value));
        &mut map.entries[place].1
    }

    /// The value, which `make` gives if there was none.
    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'m mut V {
        match self.place {
            Some(place) => &mut self.map.entries[place].1,
            None => self.or_insert(make()),
        }
    }

    /// The value, which `make` gives for the key if there was none.
    pub fn or_insert_with_key(self, make: impl FnOnce(&K) -> V) -> &'m mut V {
        if let Some(place) = self.place {
            return &mut self.map.entries[place].1;
        }
        let value = make(&self.key);
        self.or_insert(value)
    }

    /// The value, which is the default if there was none.
    pub fn or_default(self) -> &'m mut V
    where
        V: Default,
    {
        self.or_insert_with(V::default)
    }
}

impl<K: Eq + Hash + Borrow<Q>, Q: Eq + Hash + ?Sized, V> std::ops::Index<&Q> for FastMap<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

impl<K: Eq + Hash, V> FromIterator<(K, V)> for FastMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        map.extend(entries);
        map
    }
}

impl<K: Eq + Hash, V> Extend<(K, V)> for FastMap<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<K, V> IntoIterator for FastMap<K, V> {
    type Item = (K, V);
    type IntoIter = std::vec::IntoIter<(K, V)>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.into_iter()
    }
}

impl<K: std::fmt::Debug, V: std::fmt::Debug> std::fmt::Debug for FastMap<K, V> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.entries.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::FastMap;
    use std::collections::BTreeMap;

    #[test]
    fn it_agrees_with_a_tree_and_keeps_the_order_of_insertion() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut map = FastMap::default();
        let mut tree = BTreeMap::new();
        let mut order = Vec::new();
        for value in 0..5000 {
            let key = rng.u32(..2000).to_string();
            assert_eq!(map.get(key.as_str()), tree.get(&key));
            if !tree.contains_key(&key) {
                order.push(key.clone());
            }
            assert_eq!(map.insert(key.clone(), value), tree.insert(key, value));
        }
        assert!(map.keys().eq(&order));
    }
}
