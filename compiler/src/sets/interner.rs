//! Hash maps with a cheap, fixed hash, and numbering of distinct values.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hash, Hasher};

/// SipHash takes several times as long when it is not optimised.
#[derive(Default)]
pub(crate) struct FastHasher(u64);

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

pub(crate) type FastMap<K, V> = HashMap<K, V, BuildHasherDefault<FastHasher>>;

/// Numbers distinct values in the order in which they are first seen.
pub(crate) struct Interner<T> {
    numbers: FastMap<T, u32>,
    pub values: Vec<T>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { numbers: FastMap::default(), values: Vec::new() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    pub fn intern(&mut self, value: T) -> u32 {
        let values = &mut self.values;
        *self.numbers.entry(value).or_insert_with_key(|value| {
            values.push(value.clone());
            values.len() as u32 - 1
        })
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }
}
