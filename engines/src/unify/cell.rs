//! The words of the store, and of the templates from which rules are instantiated.

/// A term, or a word of the heap that belongs to one: three bits of tag, then a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell(pub u32);

/// The term at an address. A variable is a word that refers to itself.
pub(crate) const REFERENCE: u32 = 0;
/// A constant, by its symbol.
pub(crate) const ATOM: u32 = 1;
/// The address of a word with a symbol, which its parts follow.
pub(crate) const STRUCTURE: u32 = 2;
/// A variable that may only become one of some constants, by the address of their bits.
pub(crate) const SET: u32 = 3;
/// A plain number.
pub(crate) const RAW: u32 = 4;
/// A variable that has been copied, by its place in the copy.
pub(crate) const MOVED: u32 = 5;

impl Cell {
    /// A rule's variable that has not been met yet.
    pub const UNSET: Self = Self(u32::MAX);

    #[inline(always)]
    pub const fn new(tag: u32, number: usize) -> Self {
        Self((number as u32) << 3 | tag)
    }

    #[inline(always)]
    pub const fn tag(self) -> u32 {
        self.0 & 7
    }

    #[inline(always)]
    pub const fn number(self) -> usize {
        (self.0 >> 3) as usize
    }

    /// The part of a structure at `index`.
    #[inline(always)]
    pub const fn part(self, index: usize) -> Self {
        Self::new(REFERENCE, self.number() + 1 + index)
    }

    /// The same word after the heap that it refers into has moved up by `offset`.
    #[inline(always)]
    pub fn moved_by(self, offset: usize) -> Self {
        if matches!(self.tag(), REFERENCE | STRUCTURE | SET) {
            Self(self.0 + ((offset as u32) << 3))
        } else {
            self
        }
    }
}
