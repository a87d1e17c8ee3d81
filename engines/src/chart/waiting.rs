//! The active edges of a chart, indexed by where they end and what they wait for.
//!
//! Edges are added at the current position. When that position is *closed*, they get a small hash
//! table of their own. Edges that are used together thus lie together in memory, however long the
//! input is.

use crate::packed::NodeId;
use alloc::vec::Vec;
use ambigram_format::index::{Column, Ids};
use ambigram_format::table::NONE;
use core::num::NonZeroU32;

/// An active edge, which waits for a daughter.
#[derive(Clone, Copy)]
pub(crate) struct ActiveEdge {
    /// The prefix that it will be once it has that daughter.
    pub prefix: u32,
    pub start: u32,
    /// The daughters that it has so far.
    pub row: NodeId,
    /// The next edge that waits for the same daughter at the same position, or `NONE`.
    pub next: u32,
    /// The shortcut for that daughter (see `leo`). Only the first edge of a list keeps it.
    pub(super) link: LinkCache,
}

impl ActiveEdge {
    #[inline(always)]
    pub fn new(prefix: u32, start: u32, row: NodeId) -> Self {
        Self { prefix, start, row, next: NONE, link: LinkCache(None) }
    }
}

/// The index of a link or `NONE`, once that has been looked for: an `Option<u32>` in four bytes.
#[derive(Clone, Copy)]
pub(super) struct LinkCache(Option<NonZeroU32>);

impl LinkCache {
    /// It is added to what is stored, so that neither `NONE` nor any index becomes 0.
    const OFFSET: u32 = 2;

    #[inline(always)]
    pub fn known(link: u32) -> Self {
        Self(NonZeroU32::new(link.wrapping_add(Self::OFFSET)))
    }

    #[inline(always)]
    pub fn get(self) -> Option<u32> {
        Some(self.0?.get().wrapping_sub(Self::OFFSET))
    }
}

/// A slot in the hash table of a position: a daughter, and the first edge that waits for it.
#[derive(Clone, Copy)]
struct Slot {
    column: Column,
    first: u32,
}

const FREE: Slot = Slot { column: Column::NONE, first: NONE };

/// The index of the slot of `table` that has `column`, or of the free one where it belongs.
///
/// The length of a table is a power of two, and it always has a free slot.
#[inline(always)]
fn find_slot(table: &[Slot], column: Column) -> usize {
    // Fibonacci hashing, less the low bits, which are badly mixed. Then linear probing.
    let mask = table.len() - 1;
    let mut index = (column.0.wrapping_mul(0x9E37_79B9) >> 12) as usize & mask;
    while table[index].column != column && table[index].column != FREE.column {
        index = (index + 1) & mask;
    }
    index
}

/// All the active edges of a chart.
pub(crate) struct ActiveEdges {
    /// In the order of their ends.
    pub edges: Vec<ActiveEdge>,
    /// How many edges end at closed positions.
    closed: usize,
    /// How many of those end before the latest closed position.
    earlier: usize,
    /// The tables of all positions. That of position `p` is `slots[bounds[p]..bounds[p + 1]]`.
    slots: Vec<Slot>,
    bounds: Vec<u32>,
}

impl ActiveEdges {
    pub fn new(positions: usize) -> Self {
        let mut bounds = Vec::with_capacity(positions + 2);
        bounds.push(0);
        // In proportion to the input, so that doubling wastes the same share at any length.
        let capacity = positions.max(256);
        Self {
            edges: Vec::with_capacity(capacity),
            closed: 0,
            earlier: 0,
            slots: Vec::with_capacity(2 * capacity),
            bounds,
        }
    }

    /// Closes the current position. `last` gives the daughter that each prefix ends in.
    pub fn close(&mut self, last: Ids<'_, Column>) {
        let count = self.edges.len() - self.closed;
        let size = (count + count / 2 + 1).next_power_of_two();
        let start = self.slots.len();
        self.slots.resize(start + size, FREE);
        let table = &mut self.slots[start..];
        for (index, edge) in (self.closed as u32..).zip(&mut self.edges[self.closed..]) {
            let column = last.at(edge.prefix as usize);
            let slot = &mut table[find_slot(table, column)];
            edge.next = slot.first;
            *slot = Slot { column, first: index };
        }
        self.earlier = self.closed;
        self.closed = self.edges.len();
        self.bounds.push(self.slots.len() as u32);
    }

    /// How many edges end at closed positions.
    pub fn closed(&self) -> usize {
        self.closed
    }

    /// The edges that end at the latest closed position.
    pub fn last_closed(&self) -> &[ActiveEdge] {
        &self.edges[self.earlier..self.closed]
    }

    /// The first edge that waits for `column` at a closed `position`, or `NONE`.
    #[inline(always)]
    pub fn first(&self, position: u32, column: Column) -> u32 {
        let start = self.bounds[position as usize] as usize;
        let end = self.bounds[position as usize + 1] as usize;
        let table = &self.slots[start..end];
        table[find_slot(table, column)].first
    }
}
