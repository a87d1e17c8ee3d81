//! The DFA move by move, for the engines that walk it with no text.

use super::{DEAD, Lexer, MATCHES_KEYWORDS, SCANNED, START, decode};
use core::ops::Range;

impl Lexer<'_> {
    /// How many states the DFA has, [`DEAD`] included.
    pub fn state_count(&self) -> usize {
        self.accepts.len() / 2
    }

    /// What `state` accepts at the end of a text.
    pub fn accepted(&self, state: u16) -> u32 {
        self.accepts.at(usize::from(state) * 2)
    }

    /// Whether a text that the pattern of `token` matches may still be no such token: it may be a
    /// literal, or a mere opening.
    #[inline]
    pub fn needs_relexing(&self, token: u32) -> bool {
        self.flags[token as usize] & (MATCHES_KEYWORDS | SCANNED) != 0
    }

    /// The tokens in the order in which messages list them.
    pub fn listing(&self) -> impl Iterator<Item = u32> {
        self.listing.iter()
    }

    /// The state that the character `code` leads to from `state`.
    #[inline(always)]
    pub(super) fn step(&self, state: u16, code: u32) -> u16 {
        let class = match code {
            0..0x80 => self.ascii_class.at(code as usize),
            _ => self.range_class.at(self.range_starts.count_up_to(code) - 1),
        };
        self.next.at(usize::from(state) * self.classes + usize::from(class))
    }

    /// The state after the whole of `text`, unless no token starts so. It is [`DEAD`] if only a
    /// literal of the dictionary does.
    pub fn state_after(&self, text: &str) -> Option<u16> {
        let mut state = START;
        let mut at = 0;
        while at < text.len() && state != DEAD {
            let (code, length) = decode(text.as_bytes(), at);
            state = self.step(state, code);
            at += length;
        }
        let is_listed = || self.listed_at(text.as_bytes(), 0, &mut |_, _| {}) == text.len();
        (state != DEAD || is_listed()).then_some(state)
    }

    /// The live states that one character leads to from `state`.
    pub fn onward(&self, state: u16) -> impl Iterator<Item = u16> {
        let row = usize::from(state) * self.classes;
        (row..row + self.classes).map(|cell| self.next.at(cell)).filter(|&next| next != DEAD)
    }

    /// Shows `visit` each longest range of characters that lead from `state` to one other.
    pub fn each_move(&self, state: u16, visit: &mut dyn FnMut(Range<u32>, u16)) {
        let mut start = 0;
        let mut target = self.step(state, 0);
        // The class can change only at an ASCII character, or where a range of others starts.
        for index in 1..0x80 + self.range_starts.len() {
            let code = if index < 0x80 { index as u32 } else { self.range_starts.at(index - 0x80) };
            let next = self.step(state, code);
            if next != target {
                visit(start..code, target);
                start = code;
                target = next;
            }
        }
        visit(start..char::MAX as u32 + 1, target);
    }
}
