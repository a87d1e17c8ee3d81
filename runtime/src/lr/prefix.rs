//! Finding the longest front of a text that is a sentence.
//!
//! After each token we ask whether the end of the text would fit. That may reduce the whole stack, so
//! with right recursion the time would be quadratic. But the answer for a frame and what is entered
//! from it stays the same for as long as that frame lives, and so it is remembered. Cost: linear.

use super::source::TableLexer;
use super::trial::TrialStack;
use super::{ERROR, Tables};
use crate::error::ParseError;
use crate::lexer::{END, Lexer};
use alloc::vec::Vec;
use ambigram_format::hash::Map;

/// Tells whether the text could end, in time that is constant when spread over all its tokens.
#[derive(Default)]
struct Endings {
    /// For each frame, a number that no other frame has had.
    serials: Vec<usize>,
    next_serial: usize,
    /// For a frame's serial and a cell that is entered from it, whether the end of the text fits.
    verdicts: Map<(usize, u32), bool>,
}

impl Endings {
    #[inline]
    fn can_end(&mut self, stack: &TrialStack<'_>) -> bool {
        let TrialStack { tables, frames, .. } = stack;
        while self.serials.len() < frames.len() {
            self.serials.push(self.next_serial);
            self.next_serial += 1;
        }
        // The stack under trial is the lowest `kept` frames, and then the `added` cells.
        let mut kept = frames.len();
        let mut added = Vec::new();
        let top = |kept: usize, added: &[u32]| *added.last().unwrap_or(&frames[kept - 1].state);
        // The keys that were met and have no verdict. They all lead to the same one.
        let mut passed = Vec::new();
        let verdict = loop {
            let cell = match top(kept, &added) {
                step if step >= tables.states => step,
                state => tables.cell(state, END),
            };
            if tables.takes_token(cell) {
                break cell != ERROR;
            }
            let reduction = tables.reduction(tables.step(cell));
            kept -= reduction.daughters().saturating_sub(added.len());
            added.truncate(added.len().saturating_sub(reduction.daughters()));
            let next = tables.cell(top(kept, &added), reduction.column());
            if added.is_empty() {
                let key = (self.serials[kept - 1], next);
                match self.verdicts.get(key) {
                    Some(verdict) => break verdict,
                    None => passed.push(key),
                }
            }
            added.push(next);
        };
        for &key in &passed {
            self.verdicts.add(key, verdict);
        }
        verdict
    }
}

/// The length of the longest run of tokens at the front of `input` that is a sentence.
#[inline]
pub fn longest_prefix(
    lexer: &Lexer<'_>,
    tables: &Tables<'_>,
    start: u16,
    input: &str,
) -> Result<usize, ParseError> {
    let mut stack = TrialStack::new(tables, start);
    let mut tokens = TableLexer::new(lexer, input);
    let mut endings = Endings::default();
    let mut longest = None;
    loop {
        if endings.can_end(&stack) {
            longest = Some(stack.end);
        }
        let lexeme = tokens.next(&stack);
        if lexeme.token == END || !stack.attempt(lexeme) {
            return longest.ok_or_else(|| stack.refusal(lexer, input, lexeme).located(input));
        }
        let kept = stack.commit(Some(lexeme));
        endings.serials.truncate(kept);
    }
}
