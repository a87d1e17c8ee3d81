//! The numbers in the table of a grammar with features.
//!
//! A *feature* is a named argument of a category, such as `num` in `np[num: Sg]`. At run time the
//! features of a category are numbered, and are called its *slots*.

/// How many constants one word of a set has bits for.
pub const SET_BITS: usize = 29;

/// What a symbol is. Its name starts with this byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Kind {
    /// A constant, or a constructor with numbered parts.
    Named = b'c',
    /// A constructor with named parts.
    Fields = b'f',
    /// A category or a nested structure, whose slots may be left open.
    Record = b'r',
    /// A tuple, `()` included.
    Tuple = b'(',
    /// `[]`, or an item and the rest of a list.
    List = b'[',
    /// A string.
    Text = b't',
    /// A number.
    Number = b'n',
    /// A character.
    Character = b'h',
}

/// The flags of a category.
pub mod sort {
    /// It has a meaning.
    pub const MEANS: u8 = 1;
    /// It holds a gap, or was declared to depend on its left context.
    pub const DEPENDS: u8 = 2;
    /// Generating it may bind a list or other structure that its sisters need.
    pub const SHAPES: u8 = 4;
}

/// What the generator does with a daughter, or with a rule if this is its mother's.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Role {
    /// Nothing special.
    Plain,
    /// A daughter whose meaning no other part of the rule mentions.
    Free,
    /// The daughter that shares the rule's meaning.
    Head,
    /// A daughter whose words are those of a moved head, found through its `voices` entry.
    Antecedent,
    /// A rule that makes a gap of its head, and hands on the head's words through `voices`.
    Moves,
    /// A rule that stands for the inflected `forms` of one word.
    Forms,
}

/// The constants at the top of a category's slots, in a few bits each. Two categories cannot be
/// unified if they differ in a bit that both know.
#[derive(Clone, Copy, Default)]
pub struct Signature {
    /// The bits that are known.
    pub known: u64,
    /// Their values.
    pub bits: u64,
}

impl Signature {
    /// Adds the `code` of a slot whose bits are `field`: their place, plus 64 times their number.
    #[inline(always)]
    pub fn add(&mut self, field: u32, code: u8) {
        let place = field & 63;
        let width = field >> 6;
        let mask = ((1 << width) - 1) << place;
        self.known |= mask;
        self.bits |= (u64::from(code) << place) & mask;
    }

    /// Whether the two categories are sure not to unify.
    #[inline(always)]
    pub fn clashes(self, other: Self) -> bool {
        (self.bits ^ other.bits) & self.known & other.known != 0
    }
}

/// One side of an equation that holds between a goal and a head under it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Link {
    /// A slot of the goal.
    Goal(u32),
    /// A slot of the head.
    Head(u32),
    /// A constant.
    Atom(u32),
}

impl Link {
    /// The side as a table holds it, with its kind in the low two bits.
    pub fn encode(self) -> u32 {
        match self {
            Self::Goal(slot) => slot << 2,
            Self::Head(slot) => slot << 2 | 1,
            Self::Atom(symbol) => symbol << 2 | 2,
        }
    }

    /// The side that [`encode`](Self::encode) gave `word` for.
    #[inline(always)]
    pub fn decode(word: u32) -> Self {
        match word & 3 {
            0 => Self::Goal(word >> 2),
            1 => Self::Head(word >> 2),
            _ => Self::Atom(word >> 2),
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
    /// The word as a table holds it, with its kind in the low three bits. The word of a constant is
    /// also the cell by which the unifier holds that constant.
    pub fn encode(self) -> u32 {
        match self {
            Self::Any => 0,
            Self::Atom(symbol) => symbol << 3 | 1,
            Self::Structure(symbol) => symbol << 3 | 2,
            Self::Set(index) => index << 3 | 3,
            Self::Variable(number) => number << 3 | 4,
            Self::Shared(number) => number << 3 | 5,
            Self::Resolved(index) => index << 3 | 6,
        }
    }

    /// The operation that [`encode`](Self::encode) gave `word` for.
    #[inline(always)]
    pub fn decode(word: u32) -> Self {
        match word & 7 {
            0 => Self::Any,
            1 => Self::Atom(word >> 3),
            2 => Self::Structure(word >> 3),
            3 => Self::Set(word >> 3),
            4 => Self::Variable(word >> 3),
            5 => Self::Shared(word >> 3),
            _ => Self::Resolved(word >> 3),
        }
    }
}
