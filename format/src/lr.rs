//! The numbers in the table of a deterministic LR parser.

/// How many states may have a row. The stack keeps each in 16 bits.
pub const MOST_ROWS: usize = 1 << 16;

/// What reducing by a rule does to the stack of states.
///
/// The high 16 bits are the column of the rule's category, the next 15 count its daughters, and the
/// lowest says whether it wraps.
#[derive(Clone, Copy)]
pub struct Reduction(pub u32);

impl Reduction {
    /// The most daughters that a rule may have.
    pub const MOST_DAUGHTERS: usize = 0x7FFF;

    /// A rule with so many daughters, for the category in `column`. It `wraps` if its meaning may
    /// hold theirs one level down.
    pub const fn new(daughters: u16, column: u16, wraps: bool) -> Self {
        Self((column as u32) << 16 | (daughters as u32) << 1 | wraps as u32)
    }

    /// How many states it takes off the stack.
    #[inline(always)]
    pub fn daughters(self) -> usize {
        (self.0 as usize & 0xFFFF) >> 1
    }

    /// The column of the rule's category.
    #[inline(always)]
    pub fn column(self) -> u32 {
        self.0 >> 16
    }

    /// 1 if the meaning may be one level deeper than those of the daughters, and else 0.
    #[inline(always)]
    pub fn wraps(self) -> u32 {
        self.0 & 1
    }
}
