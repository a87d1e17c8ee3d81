//! Numbering distinct values.

use super::hash_index::{HashIndex, hash_of};
use std::hash::Hash;

/// Numbers distinct values in the order in which they are first seen.
pub struct Interner<T> {
    index: HashIndex,
    /// The values, by their numbers. None may be changed or removed while more are to be interned.
    pub values: Vec<T>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { index: HashIndex::default(), values: Vec::new() }
    }
}

impl<T: Eq + Hash> Interner<T> {
    /// The number of `value`, which is the next one if the value is new.
    pub fn intern(&mut self, value: T) -> u32 {
        let hash = hash_of(&value);
        let values = &self.values[..];
        if let Some(known) = self.index.find(hash, &|number| values[number] == value) {
            return known as u32;
        }
        let number = values.len();
        self.index.add(hash, number);
        self.values.push(value);
        number as u32
    }

    /// How many values there are.
    #[expect(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.values.len()
    }
}
