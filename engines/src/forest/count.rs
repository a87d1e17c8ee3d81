//! Counting trees without listing them, and finding the tree with a given index.
//!
//! The count of a reading is the product of its children's counts, and the count of a node is the
//! sum over its readings. The same sums and products, undone from the root down, turn an index into
//! a tree. Cost: linear in the forest to count, and then about linear in the tree to find one.

use super::Forest;
use crate::packed::{Entry, NodeId, readings};
use alloc::vec::Vec;
use core::fmt;

/// How many parse trees a text has. [`Forest::count`] gives it.
///
/// ```
/// ambigram::grammar! {
///     mod sums;
///     ambiguous;
///     pub sum = sum "+" sum | "n";
/// }
/// use ambigram::Count;
///
/// assert_eq!(sums::sum::forest("n + n + n + n")?.count(), Count::Exact(5));
///
/// let long = vec!["n"; 80].join(" + ");
/// assert_eq!(sums::sum::forest(&long)?.count(), Count::TooLarge);
/// # Ok::<(), ambigram::ParseError>(())
/// ```
#[doc(alias = "number of parses")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    /// Exactly this many.
    Exact(u128),
    /// More than a `u128` holds. [`Forest::count_in_decimal`] tells how many.
    TooLarge,
    /// Infinitely many, because a nonterminal derives itself.
    Infinite,
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(count) => count.fmt(f),
            Self::TooLarge => f.pad("too large"),
            Self::Infinite => f.pad("inf"),
        }
    }
}

/// The two largest values of a count stand for [`Count::Infinite`] and [`Count::TooLarge`].
const INFINITE: u128 = u128::MAX;
const TOO_LARGE: u128 = u128::MAX - 1;

fn sum(first: u128, second: u128) -> u128 {
    if first.max(second) == INFINITE {
        INFINITE
    } else {
        first.saturating_add(second).min(TOO_LARGE)
    }
}

/// No count is 0, so an infinite factor makes the product infinite.
fn product(first: u128, second: u128) -> u128 {
    if first.max(second) == INFINITE {
        INFINITE
    } else {
        first.saturating_mul(second).min(TOO_LARGE)
    }
}

/// The number of trees of each node.
pub(super) struct Counts(Vec<u128>);

impl Counts {
    /// Counts the nodes in `order`, which has children first.
    pub fn new(entries: &[Entry], order: &[usize]) -> Self {
        // A child that is not counted before its parent is on a cycle with it.
        let mut counts = Self(alloc::vec![INFINITE; entries.len()]);
        for &node in order {
            counts.update(entries, node);
        }
        counts
    }

    /// Counts the trees of `node` from those of its children.
    pub fn update(&mut self, entries: &[Entry], node: usize) {
        let mut count = 0;
        for entry in readings(entries, node) {
            count = sum(count, self.of_entry(entry));
        }
        self.0[node] = count;
    }

    /// Takes `node` to have only its first tree, whatever its children have.
    pub fn set_to_one(&mut self, node: usize) {
        self.0[node] = 1;
    }

    /// A word and a missing child each count as one tree.
    pub fn of(&self, node: NodeId) -> u128 {
        node.index().map_or(1, |node| self.0[node])
    }

    fn of_entry(&self, entry: &Entry) -> u128 {
        product(self.of(entry.left), self.of(entry.right))
    }

    /// The reading at the top of the tree of `node` with this `index`, which is not 0, and the
    /// indices of that tree's left and right halves.
    ///
    /// Tree 0 takes first readings throughout. Next come the other trees of the readings that have
    /// finitely many, and then the readings with infinitely many take turns. Every choice among
    /// readings lowers the index, so each cycle is left in the end.
    pub fn choose<'e>(
        &self,
        entries: &'e [Entry],
        node: usize,
        index: u128,
    ) -> (&'e Entry, [u128; 2]) {
        debug_assert!(index > 0);
        let mut index = index - 1;
        let mut infinite = Vec::new();
        for (place, entry) in readings(entries, node).enumerate() {
            let count = self.of_entry(entry);
            // The first tree of the first reading is tree 0, which has been taken off already.
            let skipped = u128::from(place == 0);
            if count == INFINITE {
                infinite.push((entry, skipped));
            } else if index < count - skipped {
                return (entry, self.split(entry, index + skipped));
            } else {
                index -= count - skipped;
            }
        }
        let turns = infinite.len() as u128;
        let (entry, skipped) = infinite[infinite.len() - 1 - (index % turns) as usize];
        (entry, self.split(entry, index / turns + skipped))
    }

    /// The indices of the two halves of the tree of `entry` with this `index`.
    fn split(&self, entry: &Entry, index: u128) -> [u128; 2] {
        match (self.of(entry.left), self.of(entry.right)) {
            // Dealing out the bits by turns reaches every pair of numbers.
            (INFINITE, INFINITE) => [even_bits(index >> 1), even_bits(index)],
            (left, INFINITE) => [index % left, index / left],
            (_, right) => [index / right, index % right],
        }
    }
}

/// The number that is made of bits 0, 2, 4 and so on of `number`.
fn even_bits(number: u128) -> u128 {
    let mut bits = 0;
    for bit in 0..u128::BITS / 2 {
        bits |= (number >> (2 * bit) & 1) << bit;
    }
    bits
}

impl Forest<'_, '_> {
    pub(super) fn counts(&self) -> &Counts {
        self.counts.get_or_init(|| Counts::new(&self.nodes.entries, &self.all_in_postorder()))
    }

    /// How many trees there are. The time that this takes depends on the size of the forest, not on
    /// the number of trees.
    #[must_use]
    pub fn count(&self) -> Count {
        if !self.is_packed {
            return Count::Exact(1);
        }
        match self.counts().of(self.root) {
            INFINITE => Count::Infinite,
            TOO_LARGE => Count::TooLarge,
            count => Count::Exact(count),
        }
    }
}
