//! The tagged words of which terms are made, as in Warren's abstract machine.

/// A term, or a word of the heap that belongs to one: three bits of [`Tag`], then a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell(pub u32);

/// What the number in a [`Cell`] stands for. The constructor of the same name explains each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Tag(u32);

impl Tag {
    pub const REFERENCE: Self = Self(0);
    pub const ATOM: Self = Self(1);
    pub const STRUCTURE: Self = Self(2);
    pub const SET: Self = Self(3);
    const RAW: Self = Self(4);
    const MOVED: Self = Self(5);

    const BITS: u32 = 3;
}

impl Cell {
    /// A rule's variable that has not been met yet, or the term of a token that has no meaning.
    pub const UNSET: Self = Self(u32::MAX);

    /// The header of a meaning that has been hidden. It takes the place of a structure's symbol.
    /// The next word says how many parts follow.
    pub const HIDDEN: Self = Self::raw((u32::MAX >> Tag::BITS) as usize);

    #[inline(always)]
    const fn new(tag: Tag, number: usize) -> Self {
        Self((number as u32) << Tag::BITS | tag.0)
    }

    /// The term at `address`. An unbound variable is a word that refers to itself.
    #[inline(always)]
    pub const fn reference(address: usize) -> Self {
        Self::new(Tag::REFERENCE, address)
    }

    /// A constant.
    #[inline(always)]
    pub const fn atom(symbol: usize) -> Self {
        Self::new(Tag::ATOM, symbol)
    }

    /// The structure whose header is at `address`. The header has its symbol, and its parts follow.
    #[inline(always)]
    pub const fn structure(address: usize) -> Self {
        Self::new(Tag::STRUCTURE, address)
    }

    /// What a variable holds that may only become one of some constants, whose bits are at
    /// `address`.
    #[inline(always)]
    pub const fn set(address: usize) -> Self {
        Self::new(Tag::SET, address)
    }

    /// A plain number, such as a header or the bits of a set. It is no term.
    #[inline(always)]
    pub const fn raw(number: usize) -> Self {
        Self::new(Tag::RAW, number)
    }

    /// What a variable holds while it is being copied: its `index` in the copy.
    #[inline(always)]
    pub const fn moved(index: usize) -> Self {
        Self::new(Tag::MOVED, index)
    }

    #[inline(always)]
    pub const fn tag(self) -> Tag {
        Tag(self.0 & ((1 << Tag::BITS) - 1))
    }

    #[inline(always)]
    pub const fn number(self) -> usize {
        (self.0 >> Tag::BITS) as usize
    }

    /// Whether it is a reference. A resolved term is one only if it is an unbound variable.
    #[inline(always)]
    pub fn is_reference(self) -> bool {
        self.tag() == Tag::REFERENCE
    }

    #[inline(always)]
    pub fn is_atom(self) -> bool {
        self.tag() == Tag::ATOM
    }

    #[inline(always)]
    pub fn is_structure(self) -> bool {
        self.tag() == Tag::STRUCTURE
    }

    #[inline(always)]
    pub fn is_set(self) -> bool {
        self.tag() == Tag::SET
    }

    #[inline(always)]
    pub fn is_moved(self) -> bool {
        self.tag() == Tag::MOVED
    }

    /// A reference to the part of a structure at `index`.
    #[inline(always)]
    pub const fn part(self, index: usize) -> Self {
        Self::reference(self.number() + 1 + index)
    }

    /// A reference to the meaning of a category, which is its first slot.
    #[inline(always)]
    pub const fn meaning(self) -> Self {
        self.part(0)
    }

    /// The same word after the heap that it refers into has moved up by `offset`.
    #[inline(always)]
    pub fn moved_by(self, offset: usize) -> Self {
        if matches!(self.tag(), Tag::REFERENCE | Tag::STRUCTURE | Tag::SET) {
            Self(self.0 + ((offset as u32) << Tag::BITS))
        } else {
            self
        }
    }
}
