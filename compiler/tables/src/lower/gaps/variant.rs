//! What a variant of a category holds.

use ambigram_model::grammar::CategoryId;

/// A set of kinds of gap, which are indices into the grammar's `gaps`. It has room for eight.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Kinds(u8);

impl Kinds {
    pub const NONE: Self = Self(0);

    pub fn contains(self, kind: usize) -> bool {
        self.0 >> kind & 1 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn insert(&mut self, kind: usize) {
        self.0 |= 1 << kind;
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// A category with some gaps in it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Variant {
    pub base: CategoryId,
    pub gaps: Kinds,
    pub extent: Extent,
}

/// Which of a category's phrases a variant has.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Extent {
    All,
    /// Only the gap itself. This is how an island holds one.
    Gap,
    /// Those that are more than a gap, also through unit rules. Nor do they stand for a gap of the
    /// kinds that they `fill`, as a phrase does whose head is that gap.
    NoGap {
        fills: Kinds,
    },
    /// Only the empty phrase of an optional conjunct, which so needs no gap.
    Absent,
}

/// The gaps of one daughter.
#[derive(Clone, Copy)]
pub(super) struct Holding {
    /// Those that are written after its `/`.
    pub written: Kinds,
    /// Those that it gets from its mother.
    pub handed: Kinds,
    pub extent: Extent,
}

impl Holding {
    pub const NOTHING: Self =
        Self { written: Kinds::NONE, handed: Kinds::NONE, extent: Extent::All };

    pub fn all(self) -> Kinds {
        self.written.union(self.handed)
    }

    /// Keeps the daughter from being a gap that it was handed. It fails if that is all it can be.
    pub fn exclude_gap(&mut self, fills: Kinds) -> Option<()> {
        let fills = fills.intersection(self.handed);
        self.extent = match self.extent {
            _ if self.handed.is_empty() => self.extent,
            Extent::All => Extent::NoGap { fills },
            Extent::NoGap { fills: known } => Extent::NoGap { fills: known.union(fills) },
            Extent::Gap | Extent::Absent => return None,
        };
        Some(())
    }
}
