//! The trees of a chart, lazily and smallest first.
//!
//! This is a best-first search over trees that are finished from the left. The size of the smallest
//! tree of each edge is known, so the search goes straight to each tree. A cycle that can add no
//! word is not followed, so the list ends unless there is no end to the texts.

use super::bag::{Node, Seed};
use super::chart::{Chart, Way};
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::table::NONE;
use core::cmp::Reverse;

/// Lists that share their tails. A list is the number of its first cell, or `NONE`.
struct Lists<T>(Vec<(T, u32)>);

impl<T: Copy> Lists<T> {
    fn push(&mut self, first: T, rest: u32) -> u32 {
        self.0.push((first, rest));
        self.0.len() as u32 - 1
    }

    fn items(&self, list: u32) -> impl Iterator<Item = T> {
        core::iter::successors(self.0.get(list as usize), |cell| self.0.get(cell.1 as usize))
            .map(|cell| cell.0)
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
struct Partial {
    size: Reverse<u64>,
    age: u64,
    goals: u32,
    /// Its seeds so far, the last first.
    seeds: u32,
}

pub(super) struct Listing {
    /// For each edge: the nodes in its smallest tree, and whether any of its trees has a word.
    sizes: Vec<u64>,
    speaks: Vec<bool>,
    queue: BinaryHeap<Partial>,
    age: u64,
    goals: Lists<Goal>,
    numbers: Lists<u32>,
}

impl Listing {
    pub fn new(
        chart: &Chart,
        seeds: &[Seed],
        roots: &[u32],
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let count = chart.edges().len();
        let mut listing = Self {
            sizes: alloc::vec![u64::MAX; count],
            speaks: alloc::vec![false; count],
            queue: BinaryHeap::new(),
            age: 0,
            goals: Lists(Vec::new()),
            numbers: Lists(Vec::new()),
        };
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            budget.charge(chart.all_ways().len() / 16)?;
            for (edge, way) in chart.all_ways() {
                let (edge, size) = (edge as usize, listing.size(way));
                let speaks = match way {
                    Way::Seed(seed) => matches!(seeds[seed as usize].node, Node::Word(..)),
                    Way::Pair(left, right) => listing.speaks(left) || listing.speaks(right),
                };
                has_changed |= size < listing.sizes[edge] || (speaks && !listing.speaks[edge]);
                listing.sizes[edge] = size.min(listing.sizes[edge]);
                listing.speaks[edge] |= speaks;
            }
        }
        for &edge in roots.iter().rev() {
            let goals = listing.goals.push(Goal { edge, above: NONE }, NONE);
            listing.offer(listing.sizes[edge as usize], goals, NONE);
        }
        Ok(listing)
    }

    fn size(&self, way: Way) -> u64 {
        match way {
            Way::Seed(_) => 1,
            Way::Pair(left, right) => {
                self.sizes[left as usize].saturating_add(self.sizes[right as usize])
            }
        }
    }

    fn speaks(&self, edge: u32) -> bool {
        self.speaks[edge as usize]
    }

    fn offer(&mut self, size: u64, goals: u32, seeds: u32) {
        self.age += 1;
        self.queue.push(Partial { size: Reverse(size), age: self.age, goals, seeds });
    }

    /// The seeds of the next tree, in preorder.
    pub fn next(&mut self, chart: &Chart, budget: &mut Budget) -> Result<Option<Vec<u32>>, Spent> {
        while let Some(Partial { size, goals, seeds, .. }) = self.queue.pop() {
            let Some(&(Goal { edge, above }, rest)) = self.goals.0.get(goals as usize) else {
                let mut tree: Vec<_> = self.numbers.items(seeds).collect();
                tree.reverse();
                budget.charge(tree.len())?;
                return Ok(Some(tree));
            };
            budget.charge(self.numbers.items(above).count() / 8)?;
            if self.numbers.items(above).any(|other| other == edge) {
                continue;
            }
            let chain = self.numbers.push(edge, above);
            for way in chart.ways(edge) {
                budget.charge(1)?;
                let size = (size.0 - self.sizes[edge as usize]).saturating_add(self.size(way));
                match way {
                    Way::Seed(seed) => {
                        let seeds = self.numbers.push(seed, seeds);
                        self.offer(size, rest, seeds);
                    }
                    Way::Pair(left, right) => {
                        let mut goals = rest;
                        for (edge, sister) in [(right, left), (left, right)] {
                            let above = if self.speaks(sister) { NONE } else { chain };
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
