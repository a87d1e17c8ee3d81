//! The words of the store, and of the templates from which rules are instantiated.

/// How many constants one word of a set has bits for.
pub const SET_BITS: usize = 29;

/// A term, or a word of the heap that belongs to one: three bits of tag, then a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell(pub u32);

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

/// One word of a template, which is a term in preorder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Anything.
    Any,
    /// The constant with this symbol.
    Atom(u32),
    /// A structure with this symbol. Its parts follow.
    Structure(u32),
    /// One of the constants in the set with this index.
    Set(u32),
    /// The rule's variable with this number.
    Variable(u32),
    /// That variable, which is also the term that follows.
    Shared(u32),
    /// Whatever emitted code finds the name with this index to be. The name's parts follow.
    Resolved(u32),
}

impl Op {
    /// The word as a table holds it. That of a constant is also its cell.
    pub fn encode(self) -> u32 {
        match self {
            Self::Any => 0,
            Self::Atom(symbol) => symbol << 3 | ATOM,
            Self::Structure(symbol) => symbol << 3 | 2,
            Self::Set(index) => index << 3 | 3,
            Self::Variable(number) => number << 3 | 4,
            Self::Shared(number) => number << 3 | 5,
            Self::Resolved(index) => index << 3 | 6,
        }
    }

    #[inline(always)]
    pub(crate) fn decode(word: u32) -> Self {
        match word & 7 {
            0 => Self::Any,
            ATOM => Self::Atom(word >> 3),
            2 => Self::Structure(word >> 3),
            3 => Self::Set(word >> 3),
            4 => Self::Variable(word >> 3),
            5 => Self::Shared(word >> 3),
            _ => Self::Resolved(word >> 3),
        }
    }
}
