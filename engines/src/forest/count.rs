//! Counting trees without listing them, and finding the tree with a given number.

use super::Forest;
use crate::packed::{Entry, NodeId, readings};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Write};

/// How many trees a forest has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    /// This many.
    Exact(u128),
    /// More than a `u128` holds. [`Forest::count_in_decimal`] tells how many.
    TooLarge,
    /// There is no end to them, because a category derives itself.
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

const INFINITE: u128 = u128::MAX;
const TOO_LARGE: u128 = u128::MAX - 1;

/// The number of trees of each node.
pub(super) struct Counts(Vec<u128>);

impl Counts {
    /// Counts the nodes in `order`, which has children first.
    pub fn new(entries: &[Entry], order: &[usize]) -> Self {
        // A child that is not counted before its parent is on a cycle with it.
        let mut counts = Self(alloc::vec![INFINITE; entries.len()]);
        order.iter().for_each(|&node| counts.update(entries, node));
        counts
    }

    /// Counts the trees of `node` from those of its children.
    pub fn update(&mut self, entries: &[Entry], node: usize) {
        let add = |sum: u128, count: u128| {
            if sum.max(count) == INFINITE {
                INFINITE
            } else {
                sum.saturating_add(count).min(TOO_LARGE)
            }
        };
        self.0[node] = readings(entries, node).map(|entry| self.of_entry(entry)).fold(0, add);
    }

    /// Takes `node` to have only its first tree, whatever its children have.
    pub fn set_to_one(&mut self, node: usize) {
        self.0[node] = 1;
    }

    pub fn of(&self, node: NodeId) -> u128 {
        node.index().map_or(1, |node| self.0[node])
    }

    fn of_entry(&self, entry: &Entry) -> u128 {
        let (left, right) = (self.of(entry.left), self.of(entry.right));
        if left.max(right) == INFINITE {
            INFINITE
        } else {
            left.saturating_mul(right).min(TOO_LARGE)
        }
    }

    /// The reading that has the tree of `node` with this `index`, which is not 0, and the indices
    /// of that tree's halves.
    ///
    /// Tree 0 takes first readings throughout. The rest of the finite readings come next, and then
    /// the endless ones by turns. Every choice among readings lowers the index, so a cycle is left.
    pub fn choose<'e>(
        &self,
        entries: &'e [Entry],
        node: usize,
        index: u128,
    ) -> (&'e Entry, [u128; 2]) {
        let (mut index, mut endless) = (index - 1, Vec::new());
        for (place, entry) in readings(entries, node).enumerate() {
            let (count, taken) = (self.of_entry(entry), u128::from(place == 0));
            if count == INFINITE {
                endless.push((entry, taken));
            } else if index < count - taken {
                return (entry, self.split(entry, index + taken));
            } else {
                index -= count - taken;
            }
        }
        let turns = endless.len() as u128;
        let (entry, taken) = endless[endless.len() - 1 - (index % turns) as usize];
        (entry, self.split(entry, index / turns + taken))
    }

    fn split(&self, entry: &Entry, index: u128) -> [u128; 2] {
        let every_other_bit =
            |from: u32| (0..64).fold(0, |bits, bit| bits | (index >> (2 * bit + from) & 1) << bit);
        match (self.of(entry.left), self.of(entry.right)) {
            (INFINITE, INFINITE) => [every_other_bit(1), every_other_bit(0)],
            (left, INFINITE) => [index % left, index / left],
            (_, right) => [index / right, index % right],
        }
    }
}

/// The base of the digits of a large count.
const BASE: u64 = 1_000_000_000;

/// Adds `left` times `right` to `sum`. Digits run from the least.
fn add_product(sum: &mut Vec<u32>, left: &[u32], right: &[u32]) {
    for (shift, &factor) in left.iter().enumerate() {
        let (mut carry, mut place) = (0, 0);
        while place < right.len() || carry > 0 {
            sum.resize(sum.len().max(shift + place + 1), 0);
            carry += u64::from(sum[shift + place])
                + u64::from(factor) * u64::from(right.get(place).copied().unwrap_or(0));
            (sum[shift + place], carry, place) = ((carry % BASE) as u32, carry / BASE, place + 1);
        }
    }
}

impl Forest<'_, '_> {
    pub(super) fn counts(&self) -> &Counts {
        self.counts.get_or_init(|| Counts::new(&self.nodes.entries, &self.all_in_postorder()))
    }

    /// How many trees there are. This takes time in the size of the forest.
    #[must_use]
    pub fn count(&self) -> Count {
        match if self.is_packed { self.counts().of(self.root) } else { 1 } {
            INFINITE => Count::Infinite,
            TOO_LARGE => Count::TooLarge,
            count => Count::Exact(count),
        }
    }

    /// The number of trees in decimal, however large it is, or `inf`.
    #[must_use]
    pub fn count_in_decimal(&self) -> String {
        if self.count() != Count::TooLarge {
            return self.count().to_string();
        }
        let order = self.all_in_postorder();
        let children = |node| {
            readings(&self.nodes.entries, node)
                .flat_map(|entry| [entry.left, entry.right])
                .filter_map(NodeId::index)
        };
        let mut uses = alloc::vec![0_u32; self.nodes.entries.len()];
        order.iter().flat_map(|&node| children(node)).for_each(|child| uses[child] += 1);
        let mut counts = alloc::vec![Vec::new(); self.nodes.entries.len()];
        for node in order {
            let mut sum = Vec::new();
            for entry in readings(&self.nodes.entries, node) {
                let [left, right] = [entry.left, entry.right]
                    .map(|child| child.index().map_or(&[1][..], |child| &counts[child]));
                add_product(&mut sum, left, right);
            }
            counts[node] = sum;
            // Keeping every count of a long text would take memory in the square of its length.
            for child in children(node) {
                uses[child] -= 1;
                if uses[child] == 0 {
                    counts[child] = Vec::new();
                }
            }
        }
        let mut text = String::new();
        for digit in counts[self.root.0 as usize].iter().rev() {
            let width = if text.is_empty() { 0 } else { 9 };
            // Writing to a string cannot fail.
            let _ = write!(text, "{digit:0width$}");
        }
        text
    }
}
