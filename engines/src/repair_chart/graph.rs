//! The packed readings that the chart builds. Unlike a forest's, their leaves may be guesses.

use alloc::vec::Vec;
use ambigram_format::index::RuleId;
use ambigram_format::table::NONE;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A whole phrase, by this rule.
    Rule(RuleId),
    /// Some daughters of a rule.
    Row,
    /// A word of the input, on the arc with this number.
    Word(u32),
    /// Any one word on this arc that makes the guess whose number is on the left.
    Guess(u32),
}

/// One reading of a node. A child that is missing is `NONE`.
#[derive(Clone, Copy)]
pub(crate) struct Reading {
    pub kind: Kind,
    pub left: u32,
    pub right: u32,
    next: u32,
}

impl Reading {
    #[inline(always)]
    pub fn children(self) -> impl Iterator<Item = u32> {
        let count = if matches!(self.kind, Kind::Guess(_)) { 0 } else { 2 };
        [self.left, self.right].into_iter().take(count).filter(|&child| child != NONE)
    }
}

/// A node is the index of its first reading. Every reading comes after the nodes that it is made of.
#[derive(Default)]
pub(crate) struct Graph(Vec<Reading>);

impl Graph {
    /// A copy with room for so many more readings.
    pub fn with_room(&self, room: usize) -> Self {
        let mut readings = Vec::with_capacity(self.0.len() + room);
        readings.extend_from_slice(&self.0);
        Self(readings)
    }

    /// The index that the next reading will get.
    #[inline(always)]
    pub fn end(&self) -> u32 {
        self.0.len() as u32
    }

    #[inline(always)]
    pub fn at(&self, index: u32) -> Reading {
        self.0[index as usize]
    }

    /// Adds a reading to `node`, or as a new node, and gives the node.
    #[inline(always)]
    pub fn add(&mut self, node: Option<u32>, kind: Kind, left: u32, right: u32) -> u32 {
        let fresh = self.end();
        let next =
            node.map_or(NONE, |node| core::mem::replace(&mut self.0[node as usize].next, fresh));
        self.0.push(Reading { kind, left, right, next });
        node.unwrap_or(fresh)
    }

    /// The indices of the readings of `node`.
    #[inline(always)]
    pub fn readings(&self, node: u32) -> impl Iterator<Item = u32> {
        core::iter::successors(Some(node), |&index| {
            Some(self.at(index).next).filter(|&n| n != NONE)
        })
    }
}
