//! Pairing the items of two lists, or the daughters of two phrases.
//!
//! Lists are paired as in Heckel, "A Technique for Isolating Differences Between Files": items that
//! occur once on each side are paired, and then their equal neighbours. The longest run of pairs that
//! keeps its order stays in place, and the rest have moved. Cost: O(n log n).

use super::outline::{Kind, Node, Outline};
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use core::ops::Range;

/// A node, and the outline that has its children.
#[derive(Clone, Copy)]
pub(super) struct Subtree<'a> {
    pub outline: &'a Outline<'a>,
    pub node: &'a Node,
}

/// How many parts of two items are compared to tell whether they are alike.
const MOST_PARTS: usize = 8;

impl<'a> Subtree<'a> {
    #[inline]
    pub fn children(self) -> &'a [Node] {
        self.outline.children(self.node)
    }

    #[inline]
    pub fn all_children(self) -> Vec<Self> {
        self.children().iter().map(|node| Self { node, ..self }).collect()
    }

    /// The first children, other than literals, of the highest node in it that has several.
    #[inline]
    pub fn parts(self) -> impl Iterator<Item = &'a Node> {
        let parts_of = move |node: &Node| {
            let children = self.outline.children(node).iter();
            children.filter(|child| child.kind != Kind::Literal).take(MOST_PARTS)
        };
        let mut node = self.node;
        loop {
            let mut parts = parts_of(node);
            match (parts.next(), parts.next()) {
                (Some(only), None) => node = only,
                _ => return parts_of(node),
            }
        }
    }

    /// The hash of its first part, which for an entry of a map is the key.
    #[inline]
    fn name(self) -> Option<u64> {
        self.parts().next().map(|part| part.unordered_hash)
    }

    /// Its tokens that have a letter or a digit.
    #[inline]
    pub fn words(self) -> impl Iterator<Item = &'a str> {
        let span = self.node.span;
        let tokens = self.outline.tokens[self.outline.token_after(span.start())..].iter();
        let own = tokens.take_while(move |token| token.end() <= span.end());
        let texts = own.map(move |&token| self.outline.slice(token));
        texts.filter(|text| text.contains(char::is_alphanumeric))
    }

    #[inline]
    pub fn shares_part_with(self, other: Self) -> bool {
        self.parts().any(|own| other.parts().any(|part| part.unordered_hash == own.unordered_hash))
    }
}

/// Pairs of an index on the left and one on the right.
pub(super) struct Pairs {
    pub right_of: Vec<Option<u32>>,
    pub left_of: Vec<Option<u32>>,
}

/// Where a hash occurs among the items of one side.
#[derive(Clone, Copy)]
enum Occurs {
    Once(usize),
    Often,
}

type Hash<'a> = fn(Subtree<'a>) -> Option<u64>;

impl Pairs {
    #[inline]
    pub fn new(left: usize, right: usize) -> Self {
        Self { right_of: vec![None; left], left_of: vec![None; right] }
    }

    #[inline]
    pub fn right(&self, left: usize) -> Option<usize> {
        self.right_of[left].map(|right| right as usize)
    }

    #[inline]
    pub fn left(&self, right: usize) -> Option<usize> {
        self.left_of[right].map(|left| left as usize)
    }

    #[inline]
    pub fn are_free(&self, left: usize, right: usize) -> bool {
        self.right_of.get(left) == Some(&None) && self.left_of.get(right) == Some(&None)
    }

    /// Pairs two indices unless either is taken, and says whether it did.
    #[inline]
    pub fn add(&mut self, left: usize, right: usize) -> bool {
        let are_free = self.are_free(left, right);
        if are_free {
            self.right_of[left] = Some(right as u32);
            self.left_of[right] = Some(left as u32);
        }
        are_free
    }

    /// The indices that have no partner, on the left and on the right.
    #[inline]
    pub fn unpaired(&self, left: Range<usize>, right: Range<usize>) -> (Vec<usize>, Vec<usize>) {
        let left = left.filter(|&index| self.right(index).is_none());
        let right = right.filter(|&index| self.left(index).is_none());
        (left.collect(), right.collect())
    }

    #[inline]
    pub fn is_in_order(&self) -> bool {
        self.left_of.iter().flatten().is_sorted()
    }

    /// Pairs the items that are equal, or else have the same name.
    #[inline]
    pub fn of_items(left: &[Subtree<'_>], right: &[Subtree<'_>]) -> Self {
        let mut pairs = Self::new(left.len(), right.len());
        let is_equal =
            |l: usize, r: usize| left[l].node.unordered_hash == right[r].node.unordered_hash;
        let shorter = left.len().min(right.len());
        let front = (0..shorter).take_while(|&at| is_equal(at, at) && pairs.add(at, at)).count();
        let from_end = (0..left.len()).rev().zip((0..right.len()).rev());
        let back = from_end.take_while(|&(l, r)| is_equal(l, r) && pairs.add(l, r)).count();
        let middle = front..right.len() - back;
        let left_middle = &left[front..left.len() - back];
        pairs.add_unique(left_middle, &right[middle.clone()], front);

        for r in middle.clone().skip(1) {
            if let Some(l) = pairs.left(r - 1).map(|l| l + 1)
                && pairs.are_free(l, r)
                && is_equal(l, r)
            {
                pairs.add(l, r);
            }
        }
        for r in middle.skip(1).rev() {
            if let Some(l @ 1..) = pairs.left(r)
                && is_equal(l - 1, r - 1)
            {
                pairs.add(l - 1, r - 1);
            }
        }
        pairs
    }

    /// Pairs the items whose hash, or else whose name, occurs once on each side. Both slices start at
    /// the index `first`.
    #[inline]
    pub fn add_unique<'a>(&mut self, left: &[Subtree<'a>], right: &[Subtree<'a>], first: usize) {
        let hashes: [Hash<'a>; 2] = [|item| Some(item.node.unordered_hash), Subtree::name];
        for hash in hashes {
            let on_left = occurrences(left, hash);
            let on_right = occurrences(right, hash);
            for (r, &item) in right.iter().enumerate() {
                if let Some(own) = hash(item)
                    && let Some(Occurs::Once(l)) = on_left.get(own)
                    && let Some(Occurs::Once(_)) = on_right.get(own)
                {
                    self.add(first + l, first + r);
                }
            }
        }
    }

    /// Pairs the equal items that are left, in their order.
    #[inline]
    pub fn add_equal(&mut self, left: &[Subtree<'_>], right: &[Subtree<'_>]) {
        let (free_left, free_right) = self.unpaired(0..left.len(), 0..right.len());
        // For each hash its first free item, and for each of those the next.
        let mut firsts = Map::default();
        let mut next = vec![None; left.len()];
        for &l in free_left.iter().rev() {
            next[l] = firsts.set(left[l].node.unordered_hash, Some(l)).flatten();
        }
        for r in free_right {
            if let Some(Some(l)) = firsts.get(right[r].node.unordered_hash) {
                firsts.set(right[r].node.unordered_hash, next[l]);
                self.add(l, r);
            }
        }
    }

    /// A longest row of pairs that rises on both sides, by patience sorting.
    #[inline]
    pub fn longest_rising(&self) -> Vec<(usize, usize)> {
        // For each length the pair that ends such a row lowest, and for each pair the one before it.
        let mut ends: Vec<(usize, usize)> = Vec::new();
        let mut before = vec![None; self.left_of.len()];
        for (right, before) in before.iter_mut().enumerate() {
            let Some(left) = self.left(right) else { continue };
            let length = match ends.last() {
                Some(&(last, _)) if last < left => ends.len(),
                _ => ends.partition_point(|&(end, _)| end < left),
            };
            *before = length.checked_sub(1).map(|shorter| ends[shorter]);
            match ends.get_mut(length) {
                Some(end) => *end = (left, right),
                None => ends.push((left, right)),
            }
        }
        let backwards = core::iter::successors(ends.last().copied(), |&(_, right)| before[right]);
        let mut row: Vec<_> = backwards.collect();
        row.reverse();
        row
    }

    /// Pairs the daughters of two phrases in order, where they stand for the same symbol. It is the
    /// heaviest common subsequence, in which equal daughters weigh more.
    #[inline]
    pub fn of_daughters(left: &[Node], right: &[Node]) -> Self {
        let weight = |l: usize, r: usize| match (&left[l], &right[r]) {
            (left, right) if left.slot != right.slot => 0,
            (left, _) if left.kind == Kind::Literal => 2,
            (left, right) => 3 + u32::from(left.unordered_hash == right.unordered_hash),
        };
        let width = right.len() + 1;
        let mut best = vec![0; (left.len() + 1) * width];
        for l in (0..left.len()).rev() {
            for r in (0..right.len()).rev() {
                let at = l * width + r;
                best[at] =
                    best[at + 1].max(best[at + width]).max(best[at + width + 1] + weight(l, r));
            }
        }
        let mut pairs = Self::new(left.len(), right.len());
        let mut l = 0;
        let mut r = 0;
        while l < left.len() && r < right.len() {
            let at = l * width + r;
            if weight(l, r) > 0 && best[at] == best[at + width + 1] + weight(l, r) {
                pairs.add(l, r);
                l += 1;
                r += 1;
            } else if best[at] == best[at + width] {
                l += 1;
            } else {
                r += 1;
            }
        }
        pairs
    }
}

#[inline]
fn occurrences<'a>(items: &[Subtree<'a>], hash: Hash<'a>) -> Map<u64, Occurs> {
    let mut found = Map::default();
    for (index, &item) in items.iter().enumerate() {
        if let Some(own) = hash(item)
            && found.add(own, Occurs::Once(index)).is_some()
        {
            found.set(own, Occurs::Often);
        }
    }
    found
}
