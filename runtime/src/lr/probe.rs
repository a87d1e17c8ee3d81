//! Asking a stack of states which tokens it allows, for a contextual lexer.
//!
//! A row of the table may have more tokens than the stack allows, since states with different
//! lookaheads are merged. So a token is allowed only if the reductions on it end in a shift.

use super::{ERROR, Tables};
use crate::lexer::Context;
use alloc::vec::Vec;

/// The states of a stack, by their distance from its bottom.
pub(crate) trait States {
    fn depth(&self) -> usize;
    fn state_at(&self, index: usize) -> u32;
}

impl States for Vec<u32> {
    #[inline(always)]
    fn depth(&self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn state_at(&self, index: usize) -> u32 {
        self[index]
    }
}

/// Tries moves on a stack without changing it. The stack under trial is the lowest `kept` of the real
/// states, then the `added` ones, and then `top`. Most trials add none, and so need no memory.
pub(crate) struct Probe<'a, S> {
    pub(super) tables: &'a Tables<'a>,
    real: &'a S,
    pub(super) kept: usize,
    pub(super) added: Vec<u32>,
    /// A state, or for a moment the reduction that follows at once.
    pub(super) top: u32,
}

impl<'a, S: States> Probe<'a, S> {
    #[inline(always)]
    pub fn new(tables: &'a Tables<'a>, real: &'a S) -> Self {
        let kept = real.depth() - 1;
        Self { tables, real, kept, added: Vec::new(), top: real.state_at(kept) }
    }

    #[inline(always)]
    pub(super) fn rewind(&mut self) {
        self.kept = self.real.depth() - 1;
        self.added.clear();
        self.top = self.real.state_at(self.kept);
    }

    /// Makes the reduction that `cell` names, and those that follow it at once.
    #[inline(always)]
    fn reduce(&mut self, mut cell: u32) {
        while cell >= self.tables.states {
            self.reduce_once(cell);
            cell = self.top;
        }
    }

    /// Makes only the reduction that `cell` names.
    #[inline(always)]
    pub(super) fn reduce_once(&mut self, cell: u32) {
        let tables = self.tables;
        let reduction = tables.reduction(tables.step(cell));
        match reduction.daughters().checked_sub(1) {
            None => self.added.push(self.top),
            Some(below_top) => {
                self.kept -= below_top.saturating_sub(self.added.len());
                self.added.truncate(self.added.len().saturating_sub(below_top));
            }
        }
        let uncovered = match self.added.last() {
            Some(&state) => state,
            None => self.real.state_at(self.kept - 1),
        };
        self.top = tables.cell(uncovered, reduction.column());
    }

    /// Makes the reductions on `token`, and gives the cell that shifts it or else [`ERROR`].
    #[inline(always)]
    pub fn shifting_cell(&mut self, token: u32) -> u32 {
        loop {
            let cell = self.tables.cell(self.top, token);
            if self.tables.takes_token(cell) {
                return cell;
            }
            self.reduce(cell);
        }
    }

    /// Goes on with the trial by `token`, and says whether that fits.
    #[inline]
    pub fn take(&mut self, token: u32) -> bool {
        let cell = self.shifting_cell(token);
        if cell != ERROR {
            self.added.push(self.top);
            self.top = cell;
            self.reduce(cell);
        }
        cell != ERROR
    }

    /// How many of the real states the stack under trial has, and the states above those.
    #[inline]
    pub fn finish(mut self) -> (usize, Vec<u32>) {
        self.added.push(self.top);
        (self.kept, self.added)
    }
}

impl<S: States> Context for Probe<'_, S> {
    #[inline]
    fn allows(&mut self, token: u32) -> bool {
        self.rewind();
        self.shifting_cell(token) != ERROR
    }

    #[inline]
    fn allows_pair(&mut self, token: u32, next: &[u32]) -> bool {
        next.iter().any(|&next| {
            self.rewind();
            self.take(token) && self.shifting_cell(next) != ERROR
        })
    }
}
