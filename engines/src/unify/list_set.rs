//! A set of lists, in which each list has a number. Texts go in as their bytes.

use alloc::vec::Vec;
use ambigram_format::hash::{Interner, mix};

/// Numbers the different lists from 0, in the order in which they first come.
pub(crate) struct ListSet<T> {
    /// The items of all lists, one list after another.
    items: Vec<T>,
    /// Where each list ends in `items`.
    ends: Vec<usize>,
    numbers: Interner<u32>,
}

impl<T> Default for ListSet<T> {
    fn default() -> Self {
        Self { items: Vec::new(), ends: Vec::new(), numbers: Interner::default() }
    }
}

/// An item is hashed by its conversion to `u64`.
impl<T: Copy + Eq + Into<u64>> ListSet<T> {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The list with this `number`.
    pub fn get(&self, number: u32) -> &[T] {
        let number = number as usize;
        let start = if number == 0 { 0 } else { self.ends[number - 1] };
        &self.items[start..self.ends[number]]
    }

    /// The number of `list`, which is added if it is new.
    pub fn number(&mut self, list: &[T]) -> u32 {
        let mut hash = mix(0, list.len() as u64);
        for &item in list {
            hash = mix(hash, item.into());
        }
        if let Some(known) = self.numbers.find(hash, |known| self.get(known) == list) {
            return known;
        }
        let fresh = self.len() as u32;
        self.numbers.add(hash, fresh);
        self.items.extend_from_slice(list);
        self.ends.push(self.items.len());
        fresh
    }

    /// Adds `list`, and says whether it is new.
    pub fn insert(&mut self, list: &[T]) -> bool {
        let fresh = self.len();
        self.number(list) as usize == fresh
    }
}
