//! The numbers in the table of rules that a parse forest reads.

/// How a rule shows in a tree.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Showing {
    /// As a node.
    Node,
    /// As its daughters alone: its mother is a helper, such as `x*`.
    Helper,
    /// As its daughter alone, which is its own category with fewer operators.
    Chain,
    /// As its daughters alone, in the packed forest too: they are some free ones of the rule above.
    Part,
}

/// A step in building a rule's meaning on a stack. The steps only tell equal meanings apart from
/// others: the real ones are built by emitted code.
#[derive(Clone, Copy)]
pub enum Instruction {
    /// Pushes the meaning at this position among those of the daughters.
    Daughter(u32),
    /// Pushes the constructor, literal or action with this number.
    Shape(u32),
    /// Pushes where the rule stands in the text.
    Place,
    /// Takes a part off the stack, and gives it to the constructor below.
    Apply,
}

impl Instruction {
    /// The instruction as a table holds it.
    pub fn encode(self) -> u32 {
        match self {
            Self::Daughter(position) => position << 2,
            Self::Shape(number) => number << 2 | 1,
            Self::Place => 2,
            Self::Apply => 3,
        }
    }

    /// The instruction that [`encode`](Self::encode) gave `word` for.
    #[inline]
    pub fn decode(word: u32) -> Self {
        match word & 3 {
            0 => Self::Daughter(word >> 2),
            1 => Self::Shape(word >> 2),
            2 => Self::Place,
            _ => Self::Apply,
        }
    }
}
