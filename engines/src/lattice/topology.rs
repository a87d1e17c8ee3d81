//! The words of a lattice as a directed graph: sorting its points, and finding its paths.

use super::{Given, LatticeError, LatticeErrorKind};
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// The points that a word leads between.
#[derive(Clone, Copy)]
struct Ends {
    from: usize,
    to: usize,
}

/// The points of some words, numbered from 0 with none left out.
pub(super) struct Topology {
    /// For each point, the caller's number for it. They rise.
    names: Vec<usize>,
    /// For each word, its points.
    ends: Vec<Ends>,
    /// For each point, the words that leave it.
    leaving: Vec<Vec<usize>>,
}

impl Topology {
    #[inline]
    pub fn new(words: &[Given<'_>]) -> Self {
        let mut names = Vec::with_capacity(2 * words.len());
        for word in words {
            names.push(word.from);
            names.push(word.to);
        }
        names.sort_unstable();
        names.dedup();
        let point_of = |name| names.partition_point(|&other| other < name);
        let mut ends = Vec::with_capacity(words.len());
        let mut leaving = alloc::vec![Vec::new(); names.len()];
        for (index, word) in words.iter().enumerate() {
            let from = point_of(word.from);
            ends.push(Ends { from, to: point_of(word.to) });
            leaving[from].push(index);
        }
        Self { names, ends, leaving }
    }

    /// The indices of the words that leave `point`.
    #[inline]
    pub fn leaving(&self, point: usize) -> &[usize] {
        &self.leaving[point]
    }

    /// The point at which a word ends.
    #[inline]
    pub fn end_of(&self, word: usize) -> usize {
        self.ends[word].to
    }

    /// The points in topological order, by Kahn's algorithm. Where there is a choice, the lowest
    /// comes first.
    #[inline]
    pub fn sorted_points(&self) -> Result<Vec<usize>, LatticeError> {
        // For each point, how many words lead to it from points that are not yet in the order.
        let mut in_degrees = alloc::vec![0_usize; self.names.len()];
        for ends in &self.ends {
            in_degrees[ends.to] += 1;
        }
        let mut ready = BinaryHeap::new();
        for (point, &degree) in in_degrees.iter().enumerate() {
            if degree == 0 {
                ready.push(Reverse(point));
            }
        }
        let mut order = Vec::with_capacity(in_degrees.len());
        while let Some(Reverse(point)) = ready.pop() {
            order.push(point);
            for &word in &self.leaving[point] {
                let to = self.end_of(word);
                in_degrees[to] -= 1;
                if in_degrees[to] == 0 {
                    ready.push(Reverse(to));
                }
            }
        }
        match in_degrees.iter().position(|&degree| degree > 0) {
            Some(unsorted) => Err(self.cycle_before(unsorted, &in_degrees)),
            None => Ok(order),
        }
    }

    /// The error for a cycle that leads to `point`. The points that could not be sorted are those
    /// whose `in_degrees` are not 0.
    #[inline]
    fn cycle_before(&self, mut point: usize, in_degrees: &[usize]) -> LatticeError {
        // Each such point has a word from another, so going back far enough ends on a cycle.
        let mut word_to = alloc::vec![0; in_degrees.len()];
        for (word, ends) in self.ends.iter().enumerate() {
            if in_degrees[ends.from] > 0 {
                word_to[ends.to] = word;
            }
        }
        for _ in 0..in_degrees.len() {
            point = self.ends[word_to[point]].from;
        }
        let kind = LatticeErrorKind::Cycle { point: self.names[point] };
        LatticeError::new(kind, Some(word_to[point]))
    }

    /// Drops the words that have the weight 0, and then those that are on no path from the lowest
    /// point to the highest. There must be some `words`, and `order` has the sorted points.
    #[inline]
    pub fn keep_whole_paths(
        &mut self,
        words: &[Given<'_>],
        order: &[usize],
    ) -> Result<(), LatticeError> {
        let last = self.names.len() - 1;
        let mut is_reached = alloc::vec![false; self.names.len()];
        is_reached[0] = true;
        for &point in order {
            for &word in &self.leaving[point] {
                if is_reached[point] && words[word].log_weight.is_finite() {
                    is_reached[self.end_of(word)] = true;
                }
            }
        }
        if !is_reached[last] {
            let furthest = is_reached.iter().rposition(|&is_reached| is_reached).unwrap_or(0);
            let kind = LatticeErrorKind::NoPath {
                start: self.names[0],
                end: self.names[last],
                reached: self.names[furthest],
            };
            return Err(LatticeError::new(kind, None));
        }

        let mut leads_to_last = alloc::vec![false; self.names.len()];
        for &point in order.iter().rev() {
            self.leaving[point].retain(|&word| {
                let is_possible = is_reached[point] && words[word].log_weight.is_finite();
                is_possible && leads_to_last[self.ends[word].to]
            });
            leads_to_last[point] = point == last || !self.leaving[point].is_empty();
        }
        Ok(())
    }
}
