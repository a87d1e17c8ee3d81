//! Hashing without `std`: a quick mixing function, a map from small keys to small values, a
//! table for interning, and a set of strings.

use alloc::vec::Vec;

/// 2⁶⁴ divided by the golden ratio, as in Fibonacci hashing.
const MIX: u64 = 0x9E37_79B9_7F4A_7C15;

/// Folds `word` into `hash`. The high bits of the result are the well mixed ones.
#[inline(always)]
pub fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(26) ^ word).wrapping_mul(MIX)
}

/// The hash of a string, the same on every platform, so that tables may be laid out by it.
#[inline]
pub fn of_bytes(bytes: &[u8]) -> u32 {
    let mut hash = bytes.len() as u64;
    for &byte in bytes {
        hash = mix(hash, u64::from(byte));
    }
    (hash >> 32) as u32
}

/// What a [`Map`] can be keyed by.
pub trait Key: Copy + Eq {
    /// A hash whose high bits are well mixed.
    fn hash(self) -> u64;
}

impl Key for u64 {
    #[inline(always)]
    fn hash(self) -> u64 {
        mix(0, self)
    }
}

impl Key for u32 {
    #[inline(always)]
    fn hash(self) -> u64 {
        mix(0, u64::from(self))
    }
}

impl Key for usize {
    #[inline(always)]
    fn hash(self) -> u64 {
        mix(0, self as u64)
    }
}

impl<A: Key, B: Key> Key for (A, B) {
    #[inline(always)]
    fn hash(self) -> u64 {
        mix(self.0.hash(), self.1.hash() >> 7)
    }
}

impl<A: Key, B: Key, C: Key> Key for (A, B, C) {
    #[inline(always)]
    fn hash(self) -> u64 {
        ((self.0, self.1), self.2).hash()
    }
}

/// A place for one entry of a [`Map`].
#[derive(Clone, Copy)]
struct Slot<K, V> {
    /// The slot is in use only if this is the map's round. No map has the round 0.
    round: u32,
    key: K,
    value: V,
}

/// A map with linear probing that can be emptied in constant time. Entries cannot be removed.
#[derive(Clone)]
pub struct Map<K, V> {
    /// Their number is 0 or a power of two. At most half are in use, so every probe ends.
    slots: Vec<Slot<K, V>>,
    /// Emptying the map starts a new round, which frees every slot without touching it.
    round: u32,
    len: usize,
    /// How many slots to start with.
    least: usize,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { slots: Vec::new(), round: 1, len: 0, least: 32 }
    }
}

impl<K: Key, V: Copy> Map<K, V> {
    /// A map that will not grow again before it has `entries`, a power of two.
    pub fn with_capacity(entries: usize) -> Self {
        Self { least: 2 * entries, ..Self::default() }
    }

    /// The slot that holds `key`, or the free one where it belongs.
    #[inline(always)]
    fn slot(&self, key: K) -> usize {
        let mask = self.slots.len() - 1;
        let mut index = (key.hash() >> 32) as usize & mask;
        loop {
            let slot = &self.slots[index];
            if slot.round != self.round || slot.key == key {
                return index;
            }
            index = (index + 1) & mask;
        }
    }

    /// The value for `key`.
    #[inline]
    pub fn get(&self, key: K) -> Option<V> {
        if self.len == 0 {
            return None;
        }
        let slot = &self.slots[self.slot(key)];
        (slot.round == self.round).then_some(slot.value)
    }

    /// Adds `key` with `value` if it is new, and otherwise gives the value that it has.
    #[inline]
    pub fn add(&mut self, key: K, value: V) -> Option<V> {
        let round = self.round;
        let slot = self.claim(key, value);
        if slot.round == round {
            return Some(slot.value);
        }
        *slot = Slot { round, key, value };
        self.len += 1;
        None
    }

    /// Gives `key` the `value`, and returns the one that it had.
    #[inline]
    pub fn set(&mut self, key: K, value: V) -> Option<V> {
        let round = self.round;
        let slot = self.claim(key, value);
        let old = core::mem::replace(slot, Slot { round, key, value });
        self.len += usize::from(old.round != round);
        (old.round == round).then_some(old.value)
    }

    /// The slot for `key`, with room made for one more entry.
    #[inline(always)]
    fn claim(&mut self, key: K, value: V) -> &mut Slot<K, V> {
        if self.len * 2 >= self.slots.len() {
            self.grow(key, value);
        }
        let index = self.slot(key);
        &mut self.slots[index]
    }

    /// Forgets every entry and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.len = 0;
        if self.round == u32::MAX {
            // The rounds would start again, and old slots would come back to life.
            *self = Self::default();
        }
        self.round += 1;
    }

    /// Doubles the slots. Free slots hold a copy of any key and value, which spares both a `Default` bound.
    #[cold]
    fn grow(&mut self, key: K, value: V) {
        let count = (self.slots.len() * 2).max(self.least);
        let fresh = alloc::vec![Slot { round: 0, key, value }; count];
        for slot in core::mem::replace(&mut self.slots, fresh) {
            if slot.round == self.round {
                let index = self.slot(slot.key);
                self.slots[index] = slot;
            }
        }
    }
}

/// Finds a thing again by its hash, where the caller keeps the things and compares them.
///
/// A `V` is a small handle, such as an index. Of the things with one hash, the first is filed under
/// that hash, the second under the hash plus one, and so on.
#[derive(Clone)]
pub struct Interner<V>(Map<u64, V>);

impl<V> Default for Interner<V> {
    fn default() -> Self {
        Self(Map::default())
    }
}

impl<V: Copy> Interner<V> {
    /// A table that will not grow again before it has `entries`, a power of two.
    pub fn with_capacity(entries: usize) -> Self {
        Self(Map::with_capacity(entries))
    }

    /// Gives the known handle with this `hash` that `is_same` accepts. If there is none, it files
    /// `fresh` and gives `None`, and the caller must then make the thing that `fresh` stands for.
    #[inline(always)]
    pub fn intern(&mut self, mut hash: u64, fresh: V, is_same: impl Fn(V) -> bool) -> Option<V> {
        loop {
            let known = self.0.add(hash, fresh)?;
            if is_same(known) {
                return Some(known);
            }
            hash = hash.wrapping_add(1);
        }
    }

    /// The known handle with this `hash` that `is_same` accepts.
    #[inline]
    pub fn find(&self, mut hash: u64, is_same: impl Fn(V) -> bool) -> Option<V> {
        loop {
            let known = self.0.get(hash)?;
            if is_same(known) {
                return Some(known);
            }
            hash = hash.wrapping_add(1);
        }
    }

    /// Files `fresh`, whatever else has this `hash`.
    #[inline]
    pub fn add(&mut self, hash: u64, fresh: V) {
        self.intern(hash, fresh, |_| false);
    }

    /// Forgets every handle and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }
}

/// A set of strings, numbered from 0 in the order in which they are added. `S` is `String` or `&str`.
pub struct TextSet<S> {
    texts: Vec<S>,
    numbers: Interner<usize>,
}

impl<S> Default for TextSet<S> {
    fn default() -> Self {
        Self { texts: Vec::new(), numbers: Interner::default() }
    }
}

impl TextSet<alloc::string::String> {
    /// Adds a copy of `text` unless an equal string is there, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, text: &str) -> bool {
        let is_new = !self.contains(text);
        if is_new {
            self.add(text.into());
        }
        is_new
    }
}

impl<S: AsRef<str>> TextSet<S> {
    /// Whether `text` is in the set.
    pub fn contains(&self, text: &str) -> bool {
        self.find(text).is_some()
    }

    /// The strings, by their numbers.
    pub fn texts(&self) -> &[S] {
        &self.texts
    }

    /// The number of `text`, if it is in the set.
    pub fn find(&self, text: &str) -> Option<usize> {
        let hash = of_bytes(text.as_bytes()).into();
        self.numbers.find(hash, |known| self.texts[known].as_ref() == text)
    }

    /// Adds `text` unless an equal string is there, and gives its number.
    pub fn add(&mut self, text: S) -> usize {
        let hash = of_bytes(text.as_ref().as_bytes()).into();
        let fresh = self.texts.len();
        let is_same = |known: usize| self.texts[known].as_ref() == text.as_ref();
        if let Some(known) = self.numbers.intern(hash, fresh, is_same) {
            return known;
        }
        self.texts.push(text);
        fresh
    }
}
