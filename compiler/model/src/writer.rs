//! Writing a table in the form that `ambigram_format::table` reads.
//!
//! A table is a row of numbers and *sections*, with no names: its reader must take them in the order
//! in which they are written. A number is four bytes, little-endian. A section is its length in bytes,
//! and then those bytes.

#[cfg(feature = "general")]
use crate::sets::{BitSet, Interner};
use ambigram_format::hash;
use ambigram_format::table::NONE;

/// A table that is being written.
#[derive(Default)]
pub struct TableWriter(Vec<u8>);

impl TableWriter {
    /// Goes on after the part of a table that has been written.
    pub fn after(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }

    /// The table.
    pub fn finish(self) -> Vec<u8> {
        self.0
    }

    /// Adds a number.
    pub fn number(mut self, number: usize) -> Self {
        self.0.extend_from_slice(&(number as u32).to_le_bytes());
        self
    }

    /// Adds a truth value as a number.
    pub fn flag(self, flag: bool) -> Self {
        self.number(flag.into())
    }

    /// Adds a section of bytes.
    pub fn bytes(self, bytes: &[u8]) -> Self {
        let mut table = self.number(bytes.len());
        table.0.extend_from_slice(bytes);
        table
    }

    /// A section with a byte for each flag.
    pub fn flags(self, flags: &[bool]) -> Self {
        let mut table = self.number(flags.len());
        for &flag in flags {
            table.0.push(flag as u8);
        }
        table
    }

    /// Adds a section of small numbers.
    pub fn u16s(self, numbers: &[u16]) -> Self {
        let count = numbers.len();
        let bytes = &mut vec![0; 2 * count][..];
        let mut index = 0;
        while index < count {
            bytes[2 * index] = numbers[index] as u8;
            bytes[2 * index + 1] = (numbers[index] >> 8) as u8;
            index += 1;
        }
        self.bytes(bytes)
    }

    /// Adds a section of numbers.
    pub fn u32s(self, numbers: &[u32]) -> Self {
        let length = 4 * numbers.len();
        let bytes = &mut vec![0; length][..];
        let mut at = 0;
        while at < length {
            let number = numbers[at / 4];
            bytes[at] = number as u8;
            bytes[at + 1] = (number >> 8) as u8;
            bytes[at + 2] = (number >> 16) as u8;
            bytes[at + 3] = (number >> 24) as u8;
            at += 4;
        }
        self.bytes(bytes)
    }

    /// A section with the `number` for each index below `count`.
    pub fn u32s_by(self, count: usize, number: &dyn Fn(usize) -> u32) -> Self {
        let mut numbers = Vec::with_capacity(count);
        for index in 0..count {
            numbers.push(number(index));
        }
        self.u32s(&numbers)
    }

    /// Two sections: where each list starts and the last ends, and then all their items.
    pub fn lists(self, lists: &[Vec<u32>]) -> Self {
        let mut bounds = vec![0];
        let mut items = Vec::new();
        for list in lists {
            items.extend_from_slice(list);
            bounds.push(items.len() as u32);
        }
        self.u32s(&bounds).u32s(&items)
    }

    /// The `text` for each index below `count`, laid out as [`lists`](Self::lists) are.
    pub fn texts_by<'t>(self, count: usize, text: &dyn Fn(usize) -> &'t str) -> Self {
        let mut bounds = vec![0];
        let mut all = String::new();
        for index in 0..count {
            all.push_str(text(index));
            bounds.push(all.len() as u32);
        }
        self.u32s(&bounds).bytes(all.as_bytes())
    }

    /// Adds texts.
    pub fn texts(self, texts: &[String]) -> Self {
        self.texts_by(texts.len(), &|index| &texts[index])
    }

    /// A hash table with linear probing, of `size` slots, that leads from the `name` of each of the
    /// `members` to that member.
    pub fn hash_table<'t>(
        self,
        size: usize,
        members: &[u32],
        name: &dyn Fn(u32) -> &'t str,
    ) -> Self {
        let mut slots = vec![NONE; size];
        for &member in members {
            let mut slot = hash::of_bytes(name(member).as_bytes()) as usize % size;
            while slots[slot] != NONE {
                slot = (slot + 1) % size;
            }
            slots[slot] = member;
        }
        self.u32s(&slots)
    }

    /// Sets of so many `tokens`, turned so that each token has a row with a bit for each set. Equal
    /// rows are kept once, after two fixed ones: row 0 is empty and row 1 full.
    #[cfg(feature = "general")]
    pub fn token_sets(self, sets: &[BitSet], tokens: usize) -> Self {
        let width = sets.len() / 32 + 1;
        let bits = &mut vec![0_u32; tokens * width][..];
        for index in 0..sets.len() {
            let mut rest = &sets[index].members()[..];
            while let [token, later @ ..] = rest {
                bits[*token * width + index / 32] |= 1 << (index % 32);
                rest = later;
            }
        }
        // The fixed rows are not interned, so no token has one of them.
        let mut rows = Interner::default();
        rows.values = vec![vec![0; width], vec![u32::MAX; width]];
        let mut row_of = Vec::new();
        for token in 0..tokens {
            row_of.push(rows.intern(bits[token * width..(token + 1) * width].to_vec()));
        }
        self.u32s(&row_of).lists(&rows.values)
    }
}
