//! Remembering the long trials of a [`Probe`], so that they take linear time in all.

use super::ERROR;
use super::probe::Probe;
use crate::lexer::Context;
use alloc::vec::Vec;

/// A [`Memo`] has its entries in blocks of so many stack frames.
const BLOCK: usize = 32;

/// A token on trial, and a stack that has one state, `top`, above its lowest `kept` real ones.
#[derive(Clone, Copy, PartialEq)]
struct Trial {
    token: u32,
    kept: usize,
    top: u32,
}

/// Whether the trials that went deep into a stack have ended in a shift. Without it, a token that can
/// only follow a right-recursive list would unwind the whole list at each of its items.
#[derive(Default)]
pub(crate) struct Memo(Vec<Vec<(Trial, bool)>>);

impl Memo {
    /// Forgets what depends on more than the lowest `kept` states.
    #[inline]
    pub fn truncate(&mut self, kept: usize) {
        self.0.truncate(kept / BLOCK);
    }

    #[inline]
    fn get(&self, trial: Trial) -> Option<bool> {
        let block = self.0.get(trial.kept / BLOCK)?;
        block.iter().find(|entry| entry.0 == trial).map(|entry| entry.1)
    }

    #[inline]
    fn add(&mut self, trial: Trial, fits: bool) {
        let block = trial.kept / BLOCK;
        self.0.resize_with(self.0.len().max(block + 1), Vec::new);
        self.0[block].push((trial, fits));
    }
}

/// A probe with a memo, for a stack whose depth has no limit.
pub(crate) struct MemoProbe<'a> {
    pub probe: Probe<'a, Vec<u32>>,
    pub memo: &'a mut Memo,
}

impl MemoProbe<'_> {
    /// Whether the reductions on `token` end in a shift.
    #[inline]
    fn can_shift(&mut self, token: u32) -> bool {
        let Self { probe, memo } = self;
        let mut block = probe.kept / BLOCK;
        // The first trial in each lower block.
        let mut passed = Vec::new();
        let fits = loop {
            if probe.kept / BLOCK < block && probe.added.is_empty() {
                block = probe.kept / BLOCK;
                let trial = Trial { token, kept: probe.kept, top: probe.top };
                if let Some(fits) = memo.get(trial) {
                    break fits;
                }
                passed.push(trial);
            }
            // Reductions that follow at once are made one by one, since they too may go deep.
            let mut cell = probe.top;
            if cell < probe.tables.states {
                cell = probe.tables.cell(probe.top, token);
                if probe.tables.takes_token(cell) {
                    break cell != ERROR;
                }
            }
            probe.reduce_once(cell);
        };
        for trial in passed {
            memo.add(trial, fits);
        }
        fits
    }
}

impl Context for MemoProbe<'_> {
    #[inline]
    fn allows(&mut self, token: u32) -> bool {
        self.probe.rewind();
        self.can_shift(token)
    }

    #[inline]
    fn allows_pair(&mut self, token: u32, next: &[u32]) -> bool {
        next.iter().any(|&next| {
            self.probe.rewind();
            self.probe.take(token) && self.can_shift(next)
        })
    }
}
