//! Numbering distinct values.

use super::FastMap;
use std::hash::Hash;

/// Numbers distinct values in the order in which they are first seen.
pub struct Interner<T> {
    numbers: FastMap<T, u32>,
    /// The values, by their numbers.
    pub values: Vec<T>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { numbers: FastMap::default(), values: Vec::new() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    /// The number of `value`, which is the next one if the value is new.
    pub fn intern(&mut self, value: T) -> u32 {
        let entry = self.numbers.entry(value);
        if let Some(&known) = entry.get() {
            return known;
        }
        self.values.push(entry.key().clone());
        *entry.or_insert(self.values.len() as u32 - 1)
    }

    /// How many values there are.
    #[expect(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.values.len()
    }
}
