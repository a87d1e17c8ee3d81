//! A hash map that keeps its entries in the order of their insertion.
//!
//! The entries stand in a `Vec`, and the [`Slots`] lead from a hash to their places. Probing and
//! growing are the same for all types of keys, so they are compiled only once.

use super::MergeSort;
use std::borrow::Borrow;
use std::hash::{Hash, Hasher};

/// SipHash takes several times as long when it is not optimised.
#[derive(Default)]
struct FastHasher(u64);

impl Hasher for FastHasher {
    fn write(&mut self, bytes: &[u8]) {
        let (mut index, mut hash, length) = (0, self.0, bytes.len());
        while let [a, b, c, d, e, f, g, h, ..] = bytes[index..] {
            hash = (hash ^ hash >> 29 ^ u64::from_le_bytes([a, b, c, d, e, f, g, h]))
                .wrapping_mul(0x9E37_79B9_7F4A_7C15);
            index += 8;
        }
        while index < length {
            hash = (hash ^ bytes[index] as u64).wrapping_mul(0x100_0000_01B3);
            index += 1;
        }
        self.0 = hash;
    }

    fn write_u32(&mut self, number: u32) {
        self.write_u64(number as u64);
    }

    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }

    fn write_u64(&mut self, number: u64) {
        self.0 = (self.0 ^ self.0 >> 29 ^ number).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }

    fn finish(&self) -> u64 {
        let hash = (self.0 ^ self.0 >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        hash ^ hash >> 32
    }
}

fn hash_of(key: &(impl Hash + ?Sized)) -> u32 {
    let mut hasher = FastHasher(0);
    key.hash(&mut hasher);
    hasher.finish() as u32
}

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    /// The place of an entry, or [`FREE`].
    place: u32,
}

const FREE: u32 = u32::MAX;

/// A table with linear probing. Its length is 0 or a power of two, and it is at most half full.
#[derive(Clone, Default)]
struct Slots(Vec<Slot>);

impl Slots {
    /// The place of the entry that has this `hash` and of which `is_sought` holds.
    fn find(&self, hash: u32, is_sought: &dyn Fn(usize) -> bool) -> Option<usize> {
        let slots = &self.0[..];
        let mask = slots.len().checked_sub(1)?;
        let mut index = hash as usize & mask;
        while slots[index].place != FREE {
            let place = slots[index].place as usize;
            if slots[index].hash == hash && is_sought(place) {
                return Some(place);
            }
            index = (index + 1) & mask;
        }
        None
    }

    /// Adds the entry at `place`, which is the last one.
    fn add(&mut self, hash: u32, place: usize) {
        if 2 * place >= self.0.len() {
            let larger = vec![Slot { hash: 0, place: FREE }; (2 * self.0.len()).max(8)];
            for slot in std::mem::replace(&mut self.0, larger) {
                if slot.place != FREE {
                    self.put(slot);
                }
            }
        }
        self.put(Slot { hash, place: place as u32 });
    }

    fn put(&mut self, slot: Slot) {
        let slots = &mut self.0[..];
        let mask = slots.len() - 1;
        let mut index = slot.hash as usize & mask;
        while slots[index].place != FREE {
            index = (index + 1) & mask;
        }
        slots[index] = slot;
    }
}

/// A hash map whose entries are visited in the order of their insertion.
#[derive(Clone)]
pub struct FastMap<K, V> {
    slots: Slots,
    entries: Vec<(K, V)>,
}

impl<K, V> Default for FastMap<K, V> {
    fn default() -> Self {
        Self { slots: Slots::default(), entries: Vec::new() }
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
        self.slots.0.clear();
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
        self.slots.find(hash, &|place| self.entries[place].0.borrow() == key)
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
        map.slots.add(hash, place);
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
