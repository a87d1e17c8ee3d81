//! What the left context allows: the columns that are predicted at each vertex of the chart.

use super::index::RuleIndex;
use super::lookahead::Lookahead;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::index::Column;

/// A bit set of columns for each vertex that is closed.
pub(super) struct Predictions {
    sets: Vec<u64>,
    /// How many words each set has.
    pub width: usize,
    /// Room for a stack of the columns whose left corners are yet to be predicted. A column gets
    /// on it once at most, and one more slot takes the writes that do not count.
    stack: Vec<Column>,
}

impl Predictions {
    #[inline]
    pub fn new(index: &RuleIndex) -> Self {
        let columns = index.columns as usize;
        Self {
            sets: Vec::new(),
            width: columns.div_ceil(64),
            stack: vec![Column::NONE; columns + 1],
        }
    }

    /// Adds the set for the next vertex: the `awaited` columns and the `goals` with all their left
    /// corners, as far as they can start with the next word. It gives the work in quarter steps.
    #[inline]
    pub fn add_vertex(
        &mut self,
        index: &RuleIndex,
        lookahead: Lookahead<'_>,
        awaited: &[Column],
        goals: &[Column],
    ) -> usize {
        let first = self.sets.len();
        self.sets.resize(first + self.width, 0);
        let set = &mut self.sets[first..];
        let stack = &mut self.stack[..];
        // Which columns are new cannot be foreseen, so this has no branch on that. It writes every
        // column to the top of the stack, but raises the height only for a new one.
        let mut push_new = |stack: &mut [Column], mut height: usize, columns: &[Column]| {
            for &column in columns {
                let word = &mut set[column.index() / 64];
                let shift = column.0 % 64;
                let is_new = u64::from(lookahead.can_start(column)) & !(*word >> shift);
                *word |= is_new << shift;
                stack[height] = column;
                height += is_new as usize;
            }
            height
        };
        let mut height = push_new(stack, 0, awaited);
        height = push_new(stack, height, goals);
        let mut work = 0;
        while let Some(top) = height.checked_sub(1) {
            let corners = index.left_corners.at(stack[top]);
            work += corners.len() / 4;
            height = push_new(stack, top, corners);
        }
        work
    }

    /// A slice that starts with the set for `vertex`.
    #[inline(always)]
    pub fn at(&self, vertex: u32) -> &[u64] {
        &self.sets[vertex as usize * self.width..]
    }

    /// Whether `column` is predicted at `vertex`.
    #[inline(always)]
    pub fn has(&self, vertex: u32, column: Column) -> bool {
        self.sets[vertex as usize * self.width + column.index() / 64] >> (column.0 % 64) & 1 != 0
    }
}
