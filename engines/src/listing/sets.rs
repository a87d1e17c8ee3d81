//! Sets of rows of words that all have one length, as minimal acyclic automata that share their
//! nodes (Loekito, Bailey and Pei, "A Binary Decision Diagram Based Approach for Mining Frequent
//! Subsequences").
//!
//! Equal sets are one node, so a row that is derived twice is there once. An operation costs at most
//! a step for each pair of nodes and each of their edges, and is remembered.

use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::{Interner, Map, mix};
use core::ops::Range;

/// A set of rows, as the number of its automaton's first node.
pub(super) type Set = u32;

/// The set with no rows.
pub(super) const NOTHING: Set = 0;
/// The set of the empty row.
pub(super) const EMPTY: Set = 1;
/// The same, but a word that is joined on after it has no space before it.
pub(super) const GLUE: Set = 2;

/// Set in the label of a word that has a space before it. The rest is twice the word.
pub(super) const SPACED: u32 = 1;

/// The number of the word in the label of an edge.
#[inline(always)]
pub(super) fn word_of(label: u32) -> usize {
    label as usize >> 1
}

/// A first word, and the set of what can follow it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Edge {
    pub label: u32,
    pub rest: Set,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operation {
    Union,
    Concatenation,
}

/// An operation under way. Rows may be very long, so these are kept on a stack of their own.
struct Frame {
    sets: (Set, Set),
    /// The edges of each set that are left. A concatenation walks only its first set.
    first: Range<usize>,
    second: Range<usize>,
    /// Where the edges of its result start in [`Sets::made`].
    made: usize,
}

/// The nodes of all the sets.
pub(super) struct Sets {
    /// The edges of a node lie between two bounds, in the order of their labels.
    pub edges: Vec<Edge>,
    bounds: Vec<u32>,
    by_hash: Interner<Set>,
    /// For each operation, the results so far.
    known: [Map<(Set, Set), Set>; 2],
    /// The edges of the nodes that are being made.
    made: Vec<Edge>,
}

impl Sets {
    #[inline]
    pub fn new() -> Self {
        Self {
            edges: Vec::new(),
            // `NOTHING`, `EMPTY` and `GLUE` have no edges.
            bounds: alloc::vec![0; 4],
            by_hash: Interner::default(),
            known: [Map::default(), Map::default()],
            made: Vec::new(),
        }
    }

    #[inline]
    pub fn edges_of(&self, set: Set) -> Range<usize> {
        self.bounds[set as usize] as usize..self.bounds[set as usize + 1] as usize
    }

    /// The node with the edges that were made from `start` on.
    #[inline]
    fn node(&mut self, start: usize) -> Set {
        let edges = &self.made[start..];
        let fresh = self.bounds.len() as Set - 1;
        let bits = |edge: &Edge| u64::from(edge.label) << 32 | u64::from(edge.rest);
        let hash = edges.iter().map(bits).fold(0, mix);
        let is_same = |set: Set| {
            let set = set as usize;
            self.edges[self.bounds[set] as usize..self.bounds[set + 1] as usize] == *edges
        };
        let set = self.by_hash.intern(hash, fresh, is_same).unwrap_or(fresh);
        if set == fresh {
            self.edges.extend_from_slice(edges);
            self.bounds.push(self.edges.len() as u32);
        }
        self.made.truncate(start);
        set
    }

    /// The rows of one word each, which are in order.
    #[inline]
    pub fn words(&mut self, words: Range<u32>) -> Set {
        self.made.extend(words.map(|word| Edge { label: word << 1 | SPACED, rest: EMPTY }));
        self.node(0)
    }

    /// The union of all `sets`, taken pairwise so that a lexicon is not copied for each word.
    /// It leaves `sets` empty.
    #[inline]
    pub fn union(&mut self, sets: &mut Vec<Set>, budget: &mut Budget) -> Result<Set, Spent> {
        let mut done = 0;
        while let [first, second, ..] = sets[done..] {
            sets.push(self.apply(Operation::Union, (first, second), budget)?);
            done += 2;
        }
        let union = sets.last().copied().unwrap_or(NOTHING);
        sets.clear();
        Ok(union)
    }

    /// Each row of `front` followed by each of `back`. Neither is [`NOTHING`].
    #[inline]
    pub fn join(&mut self, front: Set, back: Set, budget: &mut Budget) -> Result<Set, Spent> {
        self.apply(Operation::Concatenation, (front, back), budget)
    }

    /// `set` with no space before it.
    #[inline]
    fn glued(&mut self, set: Set, budget: &mut Budget) -> Result<Set, Spent> {
        let start = self.made.len();
        for index in self.edges_of(set) {
            let label = self.edges[index].label & !SPACED;
            let mut rest = self.edges[index].rest;
            // The edges for a word with and without its space are neighbours, and become one.
            if let Some(&twin) = self.made[start..].last().filter(|last| last.label == label) {
                self.made.pop();
                rest = self.apply(Operation::Union, (twin.rest, rest), budget)?;
            }
            self.made.push(Edge { label, rest });
        }
        budget.charge(self.made.len() - start)?;
        let glued = self.node(start);
        self.known[Operation::Concatenation as usize].add((GLUE, set), glued);
        Ok(glued)
    }

    /// The result, if it needs no walk.
    #[inline]
    fn at_once(
        &mut self,
        operation: Operation,
        sets: (Set, Set),
        budget: &mut Budget,
    ) -> Result<Option<Set>, Spent> {
        let is_union = operation == Operation::Union;
        Ok(match sets {
            (NOTHING, only) | (only, NOTHING) => Some(only),
            // The rows of a set have one length, so in a union the other is `EMPTY` or `GLUE`.
            (EMPTY, only) | (only, EMPTY) => Some(only),
            (first, second) if first == second && (is_union || first == GLUE) => Some(first),
            _ => match self.known[operation as usize].get(sets) {
                None if sets.0 == GLUE => Some(self.glued(sets.1, budget)?),
                known => known,
            },
        })
    }

    #[inline]
    fn frame(&self, operation: Operation, sets: (Set, Set)) -> Frame {
        let second = self.edges_of(if operation == Operation::Union { sets.1 } else { NOTHING });
        Frame { sets, first: self.edges_of(sets.0), second, made: self.made.len() }
    }

    /// Merges the edges of two sets by their labels, and does the same for what follows each.
    #[inline]
    fn apply(
        &mut self,
        operation: Operation,
        sets: (Set, Set),
        budget: &mut Budget,
    ) -> Result<Set, Spent> {
        if let Some(set) = self.at_once(operation, sets, budget)? {
            return Ok(set);
        }
        let mut frame = self.frame(operation, sets);
        let mut outer = Vec::new();
        loop {
            let next = |edges: &Range<usize>| self.edges[edges.clone()].first().copied();
            let first = next(&frame.first);
            let second = next(&frame.second);
            let Some(label) = first.iter().chain(&second).map(|edge| edge.label).min() else {
                // A node and its two entries in maps take about as much memory as eight edges.
                budget.charge(2 + (self.made.len() - frame.made) / 4)?;
                let set = self.node(frame.made);
                self.known[operation as usize].add(frame.sets, set);
                let Some(resumed) = outer.pop() else { return Ok(set) };
                frame = resumed;
                let waiting = self.made.len() - 1;
                self.made[waiting].rest = set;
                continue;
            };
            // What follows `label` in one of the sets. Its edge, if it has one, is then passed.
            let take = |edge: Option<Edge>, edges: &mut Range<usize>| {
                let edge = edge.filter(|edge| edge.label == label);
                edges.start += usize::from(edge.is_some());
                edge.map_or(NOTHING, |edge| edge.rest)
            };
            let first_rest = take(first, &mut frame.first);
            let second_rest = match operation {
                Operation::Union => take(second, &mut frame.second),
                Operation::Concatenation => frame.sets.1,
            };
            let rests = (first_rest, second_rest);
            let rest = self.at_once(operation, rests, budget)?;
            self.made.push(Edge { label, rest: rest.unwrap_or(NOTHING) });
            // The edge gets its real end when the inner frame is done.
            if rest.is_none() {
                outer.push(core::mem::replace(&mut frame, self.frame(operation, rests)));
            }
        }
    }
}
