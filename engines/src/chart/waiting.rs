//! The active edges, by where they end and what they wait for.
//!
//! Each position has a small hash table of its own, made once the position is closed. Edges that
//! are used together so lie together in memory, however long the input is.

use crate::packed::NodeId;
use alloc::vec::Vec;
use ambigram_format::index::{Column, Ids};
use ambigram_format::table::NONE;

/// An active edge that waits for a daughter, after which it will be `prefix`.
#[derive(Clone, Copy)]
pub(crate) struct Waiter {
    pub prefix: u32,
    pub start: u32,
    pub row: NodeId,
    /// The next that waits for the same daughter at the same position.
    pub next: u32,
    /// Its shortcut, once that has been looked for.
    pub link: Option<core::num::NonZeroU32>,
}

impl Waiter {
    #[inline(always)]
    pub fn new(prefix: u32, start: u32, row: NodeId) -> Self {
        Self { prefix, start, row, next: NONE, link: None }
    }
}

pub(crate) struct Waiting {
    pub edges: Vec<Waiter>,
    /// How many edges are in tables.
    closed: usize,
    /// How many were before the latest table.
    earlier: usize,
    /// Pairs of a column and its first edge. The table of a position lies between two `bounds`.
    slots: Vec<(Column, u32)>,
    bounds: Vec<u32>,
}

/// The column of a slot that is not in use.
const FREE: Column = Column::NONE;

/// The slot of `table` that has `column`, or where it belongs.
#[inline(always)]
fn slot(table: &[(Column, u32)], column: Column) -> usize {
    let mask = table.len() - 1;
    let mut index = (column.0.wrapping_mul(0x9E37_79B9) >> 12) as usize & mask;
    while table[index].0 != column && table[index].0 != FREE {
        index = (index + 1) & mask;
    }
    index
}

impl Waiting {
    pub fn new(positions: usize) -> Self {
        let mut bounds = Vec::with_capacity(positions + 2);
        bounds.push(0);
        Self {
            // In proportion to the input, so that doubling them wastes the same share at any length.
            edges: Vec::with_capacity(positions.max(256)),
            closed: 0,
            earlier: 0,
            slots: Vec::with_capacity(2 * positions.max(256)),
            bounds,
        }
    }

    /// Makes the table for the edges added since the last one. `last` gives each prefix's column.
    pub fn close(&mut self, last: Ids<'_, Column>) {
        let (start, count) = (self.slots.len(), self.edges.len() - self.closed);
        self.slots.resize(start + (count + count / 2 + 1).next_power_of_two(), (FREE, NONE));
        let table = &mut self.slots[start..];
        for (index, edge) in (self.closed as u32..).zip(&mut self.edges[self.closed..]) {
            let column = last.at(edge.prefix as usize);
            edge.next = core::mem::replace(&mut table[slot(table, column)], (column, index)).1;
        }
        (self.earlier, self.closed) = (self.closed, self.edges.len());
        self.bounds.push(self.slots.len() as u32);
    }

    /// How many edges are in tables.
    pub fn closed(&self) -> usize {
        self.closed
    }

    /// The edges of the latest table.
    pub fn last_closed(&self) -> &[Waiter] {
        &self.edges[self.earlier..self.closed]
    }

    /// The first edge that waits for `column` at `position`, or `NONE`.
    #[inline(always)]
    pub fn first(&self, position: u32, column: Column) -> u32 {
        let table = &self.slots
            [self.bounds[position as usize] as usize..self.bounds[position as usize + 1] as usize];
        table[slot(table, column)].1
    }
}
