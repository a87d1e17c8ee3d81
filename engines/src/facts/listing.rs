//! The trees of a chart, lazily and smallest first.
//!
//! This is a best-first search over trees that are finished from the left. The size of the smallest
//! tree of each edge is known, so the search goes straight to each tree. A cycle that can add no
//! word is not followed, so the list ends unless there is no end to the texts.

use super::bag::{Node, Seed};
use super::chart::{BagChart, Way};
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::table::NONE;
use core::cmp::Reverse;

/// So many ways that one round over the chart visits count as a step.
const WAYS_PER_STEP: usize = 16;

/// So many edges above a goal that are searched for a cycle count as a step.
const ANCESTORS_PER_STEP: usize = 8;

/// Lists that share their tails. A list is the number of its first link, or `NONE`.
struct Lists<T> {
    links: Vec<Link<T>>,
}

#[derive(Clone, Copy)]
struct Link<T> {
    first: T,
    rest: u32,
}

impl<T: Copy> Lists<T> {
    fn push(&mut self, first: T, rest: u32) -> u32 {
        self.links.push(Link { first, rest });
        self.links.len() as u32 - 1
    }

    fn split(&self, list: u32) -> Option<Link<T>> {
        self.links.get(list as usize).copied()
    }

    fn items(&self, list: u32) -> impl Iterator<Item = T> {
        core::iter::successors(self.split(list), |link| self.split(link.rest))
            .map(|link| link.first)
    }
}

/// An edge that is yet to get a tree.
#[derive(Clone, Copy)]
struct Goal {
    edge: u32,
    /// The edges above it that must have just the same words.
    above: u32,
}

/// An unfinished tree. The greatest is that with the smallest completion, and then the newest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct PartialTree {
    size: Reverse<u64>,
    age: u64,
    /// The edges that it has yet to get trees for, from the left.
    goals: u32,
    /// Its seeds so far, the last first.
    seeds: u32,
}

pub(super) struct Listing {
    /// For each edge: the nodes in its smallest tree, and whether any of its trees has a word.
    sizes: Vec<u64>,
    has_word: Vec<bool>,
    queue: BinaryHeap<PartialTree>,
    age: u64,
    goals: Lists<Goal>,
    /// Lists of seeds, and lists of edges.
    numbers: Lists<u32>,
}

impl Listing {
    #[inline]
    pub fn new(
        chart: &BagChart,
        seeds: &[Seed],
        roots: &[u32],
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let count = chart.edges().len();
        let mut listing = Self {
            sizes: alloc::vec![u64::MAX; count],
            has_word: alloc::vec![false; count],
            queue: BinaryHeap::new(),
            age: 0,
            goals: Lists { links: Vec::new() },
            numbers: Lists { links: Vec::new() },
        };
        // The chart may have cycles, so both are found by going round until nothing changes.
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            budget.charge(chart.all_ways().len() / WAYS_PER_STEP)?;
            for (edge, way) in chart.all_ways() {
                let edge = edge as usize;
                let size = listing.size(way);
                let has_word = match way {
                    Way::Seed(seed) => matches!(seeds[seed as usize].node, Node::Word(..)),
                    Way::Pair(left, right) => listing.has_word(left) || listing.has_word(right),
                };
                has_changed |= size < listing.sizes[edge] || (has_word && !listing.has_word[edge]);
                listing.sizes[edge] = size.min(listing.sizes[edge]);
                listing.has_word[edge] |= has_word;
            }
        }
        for &edge in roots.iter().rev() {
            let goals = listing.goals.push(Goal { edge, above: NONE }, NONE);
            listing.offer(listing.sizes[edge as usize], goals, NONE);
        }
        Ok(listing)
    }

    /// The size of the smallest tree that is made in this `way`.
    #[inline]
    fn size(&self, way: Way) -> u64 {
        match way {
            Way::Seed(_) => 1,
            Way::Pair(left, right) => {
                self.sizes[left as usize].saturating_add(self.sizes[right as usize])
            }
        }
    }

    #[inline]
    fn has_word(&self, edge: u32) -> bool {
        self.has_word[edge as usize]
    }

    #[inline]
    fn offer(&mut self, size: u64, goals: u32, seeds: u32) {
        self.age += 1;
        self.queue.push(PartialTree { size: Reverse(size), age: self.age, goals, seeds });
    }

    /// The seeds of the next tree, in preorder.
    #[inline]
    pub fn next(
        &mut self,
        chart: &BagChart,
        budget: &mut Budget,
    ) -> Result<Option<Vec<u32>>, Spent> {
        while let Some(PartialTree { size: Reverse(size), goals, seeds, .. }) = self.queue.pop() {
            let Some(Link { first: Goal { edge, above }, rest }) = self.goals.split(goals) else {
                let mut tree: Vec<_> = self.numbers.items(seeds).collect();
                tree.reverse();
                budget.charge(tree.len())?;
                return Ok(Some(tree));
            };
            budget.charge(self.numbers.items(above).count() / ANCESTORS_PER_STEP)?;
            if self.numbers.items(above).any(|other| other == edge) {
                continue;
            }
            let chain = self.numbers.push(edge, above);
            for way in chart.ways(edge) {
                budget.charge(1)?;
                let size = (size - self.sizes[edge as usize]).saturating_add(self.size(way));
                match way {
                    Way::Seed(seed) => {
                        let seeds = self.numbers.push(seed, seeds);
                        self.offer(size, rest, seeds);
                    }
                    Way::Pair(left, right) => {
                        let mut goals = rest;
                        for (edge, sister) in [(right, left), (left, right)] {
                            // Beside a sister that can have a word, a cycle can make a new text.
                            let above = if self.has_word(sister) { NONE } else { chain };
                            goals = self.goals.push(Goal { edge, above }, goals);
                        }
                        self.offer(size, goals, seeds);
                    }
                }
            }
        }
        Ok(None)
    }
}
