//! Views of the tables that the compiler writes.
//!
//! A table is a run of sections. Each is a little-endian `u32` byte length and that many bytes.
//! Reading is `const`, so a table in a `static` costs nothing at run time.

use core::ops::Range;

/// Stands for "no entry" in a table of numbers.
pub const NONE: u32 = u32::MAX;

/// The sections of a table that are still to be read.
pub struct Sections<'t>(&'t [u8]);

impl<'t> Sections<'t> {
    /// Starts at the first section of `table`.
    pub const fn new(table: &'t [u8]) -> Self {
        Self(table)
    }

    /// Reads a lone number, which has no length before it.
    pub const fn number(&mut self) -> u32 {
        let (first, rest) = self.0.split_first_chunk().expect("a whole table");
        self.0 = rest;
        u32::from_le_bytes(*first)
    }

    /// Reads a section of bytes.
    // Inlined a dozen times in a row, its bounds checks take LLVM exponential time.
    #[inline(never)]
    pub const fn bytes(&mut self) -> &'t [u8] {
        let length = self.number() as usize;
        let (section, rest) = self.0.split_at(length);
        self.0 = rest;
        section
    }

    /// Reads a section of 16-bit numbers.
    pub const fn u16s(&mut self) -> U16s<'t> {
        U16s(self.bytes().as_chunks().0)
    }

    /// Reads a section of 32-bit numbers.
    pub const fn u32s(&mut self) -> U32s<'t> {
        U32s(self.bytes().as_chunks().0)
    }

    /// Reads lists of numbers, which take two sections.
    pub const fn lists(&mut self) -> Lists<'t> {
        Lists { bounds: self.u32s(), items: self.u32s() }
    }

    /// Reads strings, which take two sections.
    pub const fn texts(&mut self) -> Texts<'t> {
        Texts { bounds: self.u32s(), bytes: self.bytes() }
    }
}

/// An array of 16-bit numbers.
#[derive(Clone, Copy)]
pub struct U16s<'t>(&'t [[u8; 2]]);

impl U16s<'_> {
    /// The number at `index`.
    #[inline(always)]
    pub fn at(self, index: usize) -> u16 {
        u16::from_le_bytes(self.0[index])
    }

    /// The number at `index`, if there is one.
    #[inline(always)]
    pub fn get(self, index: usize) -> Option<u16> {
        self.0.get(index).map(|bytes| u16::from_le_bytes(*bytes))
    }
}

/// An array of 32-bit numbers.
#[derive(Clone, Copy)]
pub struct U32s<'t>(&'t [[u8; 4]]);

impl<'t> U32s<'t> {
    /// An array of no numbers.
    pub const EMPTY: Self = Self(&[]);

    /// The number at `index`.
    #[inline(always)]
    pub fn at(self, index: usize) -> u32 {
        u32::from_le_bytes(self.0[index])
    }

    /// The number at `index`, unless it is [`NONE`].
    #[inline(always)]
    pub fn some(self, index: usize) -> Option<u32> {
        let number = self.at(index);
        (number != NONE).then_some(number)
    }

    /// How many numbers there are.
    #[inline(always)]
    pub const fn len(self) -> usize {
        self.0.len()
    }

    /// Whether there are no numbers.
    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    /// The numbers in `range`.
    #[inline(always)]
    pub fn slice(self, range: Range<usize>) -> Self {
        Self(&self.0[range])
    }

    /// The numbers in order.
    #[inline(always)]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator + Clone + 't {
        self.0.iter().map(|bytes| u32::from_le_bytes(*bytes))
    }

    /// The numbers two at a time.
    #[inline(always)]
    pub fn pairs(self) -> impl Iterator<Item = (u32, u32)> + Clone + 't {
        self.0
            .as_chunks()
            .0
            .iter()
            .map(|[first, second]| (u32::from_le_bytes(*first), u32::from_le_bytes(*second)))
    }

    /// Where `number` is in a sorted array.
    #[inline]
    pub fn position(self, number: u32) -> Option<usize> {
        self.count_up_to(number).checked_sub(1).filter(|&index| self.at(index) == number)
    }

    /// How many numbers of a sorted array are at most `limit`.
    #[inline]
    pub fn count_up_to(self, limit: u32) -> usize {
        self.0.partition_point(|bytes| u32::from_le_bytes(*bytes) <= limit)
    }
}

/// An array of lists of numbers.
#[derive(Clone, Copy)]
pub struct Lists<'t> {
    /// Where each list starts among the `items`, and then where the last one ends.
    bounds: U32s<'t>,
    items: U32s<'t>,
}

impl<'t> Lists<'t> {
    /// The list at `index`.
    #[inline(always)]
    pub fn at(self, index: usize) -> U32s<'t> {
        self.items.slice(self.bounds.at(index) as usize..self.bounds.at(index + 1) as usize)
    }

    /// How many numbers the lists before `index` hold.
    #[inline(always)]
    pub fn offset(self, index: usize) -> u32 {
        self.bounds.at(index)
    }

    /// How many lists there are.
    #[inline]
    pub fn count(self) -> usize {
        self.bounds.len() - 1
    }
}

/// An array of strings.
#[derive(Clone, Copy)]
pub struct Texts<'t> {
    /// Where each string starts among the `bytes`, and then where the last one ends.
    bounds: U32s<'t>,
    bytes: &'t [u8],
}

impl<'t> Texts<'t> {
    /// The bytes of the string at `index`.
    #[inline]
    pub fn bytes(self, index: usize) -> &'t [u8] {
        &self.bytes[self.bounds.at(index) as usize..self.bounds.at(index + 1) as usize]
    }

    /// The string at `index`.
    #[inline]
    pub fn at(self, index: usize) -> &'t str {
        core::str::from_utf8(self.bytes(index)).unwrap_or_default()
    }

    /// How many strings there are.
    #[inline]
    pub fn count(self) -> usize {
        self.bounds.len() - 1
    }
}

/// Sets of tokens, laid out so that asking many of them about one token is cheap.
#[derive(Clone, Copy)]
pub struct TokenSets<'t> {
    /// For each token, its row: a bit for each set. Tokens that no set tells apart share one.
    row_of: U32s<'t>,
    rows: Lists<'t>,
}

/// The first two rows of [`TokenSets`], which have no bit set and every bit set.
const NO_SETS: usize = 0;
const ALL_SETS: usize = 1;

/// Which sets a token is in.
#[derive(Clone, Copy)]
pub struct Memberships<'t>(U32s<'t>);

impl<'t> TokenSets<'t> {
    /// Reads the sets, which take three sections.
    pub const fn read(sections: &mut Sections<'t>) -> Self {
        Self { row_of: sections.u32s(), rows: sections.lists() }
    }

    /// How many tokens there are.
    pub fn token_count(self) -> usize {
        self.row_of.len()
    }

    /// The sets that `token` is in. A number that is no token is in none.
    #[inline]
    pub fn of(self, token: u32) -> Memberships<'t> {
        let token = token as usize;
        let row = if token < self.row_of.len() { self.row_of.at(token) as usize } else { NO_SETS };
        Memberships(self.rows.at(row))
    }

    /// All the sets, for when the next token is not to matter.
    pub fn all(self) -> Memberships<'t> {
        Memberships(self.rows.at(ALL_SETS))
    }
}

impl<'t> Memberships<'t> {
    /// Its bits, as a table has them.
    pub fn row(self) -> &'t [[u8; 4]] {
        self.0.0
    }

    /// The memberships that have the bits `row`.
    pub fn of_row(row: &'t [[u8; 4]]) -> Self {
        Self(U32s(row))
    }

    /// Whether `set` is one of them.
    #[inline(always)]
    pub fn has(self, set: u32) -> bool {
        self.0.at(set as usize / 32) >> (set % 32) & 1 != 0
    }
}
