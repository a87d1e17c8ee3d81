//! The part of a hash table that is the same for all types of keys, and so is compiled only once.
//!
//! The owner keeps its entries in a `Vec`, and a [`HashIndex`] leads from a hash to a place in it.

use std::hash::{Hash, Hasher};

/// 2^64 divided by the golden ratio, which spreads the bits of a word well.
const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
const FNV_PRIME: u64 = 0x100_0000_01B3;

/// A multiplicative hash. SipHash takes several times as long when it is not optimised.
#[derive(Default)]
struct FastHasher(u64);

impl Hasher for FastHasher {
    fn write(&mut self, bytes: &[u8]) {
        let mut hash = self.0;
        let mut index = 0;
        let length = bytes.len();
        while let [a, b, c, d, e, f, g, h, ..] = bytes[index..] {
            hash = (hash ^ hash >> 29 ^ u64::from_le_bytes([a, b, c, d, e, f, g, h]))
                .wrapping_mul(GOLDEN_RATIO);
            index += 8;
        }
        while index < length {
            hash = (hash ^ bytes[index] as u64).wrapping_mul(FNV_PRIME);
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
        self.0 = (self.0 ^ self.0 >> 29 ^ number).wrapping_mul(GOLDEN_RATIO);
    }

    fn finish(&self) -> u64 {
        let hash = (self.0 ^ self.0 >> 32).wrapping_mul(GOLDEN_RATIO);
        hash ^ hash >> 32
    }
}

pub(super) fn hash_of(key: &(impl Hash + ?Sized)) -> u32 {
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
pub(super) struct HashIndex(Vec<Slot>);

impl HashIndex {
    /// The place of the entry that has this `hash` and of which `is_sought` holds.
    pub fn find(&self, hash: u32, is_sought: &dyn Fn(usize) -> bool) -> Option<usize> {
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
    pub fn add(&mut self, hash: u32, place: usize) {
        if 2 * place >= self.0.len() {
            let length = (2 * place + 1).next_power_of_two().max(8);
            let larger = vec![Slot { hash: 0, place: FREE }; length];
            for slot in std::mem::replace(&mut self.0, larger) {
                if slot.place != FREE {
                    self.put(slot);
                }
            }
        }
        self.put(Slot { hash, place: place as u32 });
    }

    /// Forgets all entries.
    pub fn clear(&mut self) {
        self.0.clear();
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
