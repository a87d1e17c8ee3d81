//! How the nodes of a forest are stored and named.

use ambigram_format::hash::Key;
use ambigram_format::index::{CategoryId, RuleId};
use ambigram_format::table::NONE;

/// Stands for the rule in an entry that holds only some of a rule's daughters.
pub(crate) const PARTIAL: RuleId = RuleId::NONE;

/// A child in a forest: a node, a word of the input, or nothing.
///
/// A node is the index of its first entry. A word is its index with the top bit set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(pub(crate) u32);

impl NodeId {
    pub(crate) const NONE: Self = Self(NONE);
    const WORD: u32 = 1 << 31;

    /// The node whose first entry is at `index`.
    #[inline(always)]
    pub(crate) fn of_entry(index: usize) -> Self {
        Self(index as u32)
    }

    /// The word with the index `position`.
    #[inline(always)]
    pub(crate) fn of_word(position: usize) -> Self {
        Self(Self::WORD | position as u32)
    }

    /// The index of the word, if it is a word.
    pub(crate) fn word(self) -> Option<u32> {
        if self == Self::NONE { None } else { self.0.checked_sub(Self::WORD) }
    }

    /// The index of its first entry, if it is a node.
    #[inline(always)]
    pub(crate) fn index(self) -> Option<usize> {
        if self.0 < Self::WORD { Some(self.0 as usize) } else { None }
    }
}

/// One reading of a node.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    /// The rule that it completes, or [`PARTIAL`].
    pub rule: RuleId,
    /// The rule's daughters, as two rows. Either may be `NodeId::NONE`.
    pub left: NodeId,
    pub right: NodeId,
    /// The next reading of the same node.
    pub next: NodeId,
    /// How many words there are up to its end or, in a net, the point at which it ends. It is `NONE`
    /// in a node that covers no words, since that node is shared by all positions.
    pub end: u32,
}

impl Entry {
    /// The left child if `side` is 0, and otherwise the right one.
    pub fn child(&mut self, side: usize) -> &mut NodeId {
        if side == 0 { &mut self.left } else { &mut self.right }
    }

    /// This reading as the only one of its node.
    #[inline(always)]
    pub fn alone(self) -> Self {
        Self { next: NodeId::NONE, ..self }
    }
}

/// The entries of a node.
pub(crate) fn readings(entries: &[Entry], node: usize) -> impl Iterator<Item = &Entry> + Clone {
    core::iter::successors(Some(&entries[node]), |entry| Some(&entries[entry.next.index()?]))
}

/// The indices of the entries of a node.
pub(crate) fn reading_indices(entries: &[Entry], node: usize) -> impl Iterator<Item = usize> {
    core::iter::successors(Some(node), |&index| entries[index].next.index())
}

/// What a node stands for: a whole category, or a part of a rule.
///
/// An engine makes one node for each label, start and end, and packs further readings into it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Label(u32);

impl Label {
    const CATEGORY: u32 = 1 << 31;

    #[inline(always)]
    pub fn category(category: CategoryId) -> Self {
        Self(Self::CATEGORY | category.0)
    }

    /// The label of a partial node. Each engine has its own `number` for a part of a rule.
    #[inline(always)]
    pub fn partial(number: u32) -> Self {
        Self(number)
    }

    /// This label and a `start` in one word, which is quicker to hash and compare than a pair.
    #[inline(always)]
    pub fn starting_at(self, start: u32) -> u64 {
        u64::from(start) << 32 | u64::from(self.0)
    }
}

impl Key for Label {
    #[inline(always)]
    fn hash(self) -> u64 {
        self.0.hash()
    }
}
