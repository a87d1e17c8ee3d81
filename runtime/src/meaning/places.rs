//! The spans of the daughters that wait for their rules, in a grammar whose meanings hold any.

use alloc::vec::Vec;
use core::ops::Range;

/// The text of one daughter. Unlike a `Range`, it is `Copy`.
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    end: usize,
}

/// A span for each waiting daughter. An empty one lies at the end of the token before it.
#[derive(Default)]
pub struct Places(Vec<Span>);

impl Places {
    /// The end of the last token among the lowest `count` daughters.
    #[inline(always)]
    fn end_of(&self, count: usize) -> usize {
        self.0[..count].last().map_or(0, |last| last.end)
    }

    /// Adds a token.
    #[inline(always)]
    pub fn token(&mut self, span: Range<usize>) {
        let before = self.end_of(self.0.len());
        let Range { start, end } = if span.is_empty() { before..before } else { span };
        self.0.push(Span { start, end });
    }

    /// The span of the daughters at `positions` in a rule that is ending with `count` of them.
    /// Empty daughters do not stretch it.
    #[inline(always)]
    pub fn of(&self, count: usize, positions: Range<usize>) -> Range<usize> {
        let first = self.0.len() - count;
        let end = self.end_of(first + positions.end);
        let daughters = &self.0[first + positions.start..first + positions.end];
        let first_with_text = daughters.iter().find(|span| span.start < span.end);
        first_with_text.map_or(end, |span| span.start)..end
    }

    /// Puts a mother in the place of her `count` daughters.
    #[inline(always)]
    pub fn end(&mut self, count: usize) {
        // A sole daughter has her mother's span already.
        if count != 1 {
            let Range { start, end } = self.of(count, 0..count);
            self.0.truncate(self.0.len() - count);
            self.0.push(Span { start, end });
        }
    }

    /// Keeps the lowest `count` daughters.
    #[inline]
    pub(crate) fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }
}
