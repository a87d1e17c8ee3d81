//! The DFA move by move, for the engines that walk it with no text.

use super::{DEAD, HOST, Lexer, SCANNED, START, decode};
use core::ops::Range;

impl Lexer<'_> {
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
    pub fn is_host(&self, token: u32) -> bool {
        self.flags[token as usize] & (HOST | SCANNED) != 0
    }

    /// The tokens in the order in which messages list them.
    pub fn listing(&self) -> impl Iterator<Item = u32> {
        self.listing.iter()
    }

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
        let (mut state, mut at) = (START, 0);
        while at < text.len() && state != DEAD {
            let (code, length) = decode(text.as_bytes(), at);
            (state, at) = (self.step(state, code), at + length);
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
        let (mut start, mut target) = (0, self.step(state, 0));
        for code in (1..0x80).chain(self.range_starts.iter()) {
            let next = self.step(state, code);
            if next != target {
                visit(start..code, target);
                (start, target) = (code, next);
            }
        }
        visit(start..0x11_0000, target);
    }
}
