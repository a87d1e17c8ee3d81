//! Cutting one text into tokens.
//!
//! To find the longest match, the DFA may run far past the token that it finally accepts. If it did
//! so for token after token, the time would be quadratic. So a long overrun is remembered as *dead
//! ends*: pairs of an offset and a state from which nothing more is accepted. A later scan stops at
//! the first one that it meets (Reps, "Maximal-Munch Tokenization in Linear Time").

use super::{END, Lexeme, Lexer, Match, SKIP, Scan, UNKNOWN, UNSURE, decode, is_word_at};
use ambigram_format::hash::Map;

/// A scan that runs this far past its token is remembered, once in every block of this size.
pub(super) const BLOCK: usize = 64;

/// Whether a memo of scans has entries for the offset `at`. A character is at most four bytes long,
/// so every scan stops at one of these offsets in each block.
#[inline(always)]
pub(crate) fn is_checkpoint(at: usize) -> bool {
    at % BLOCK < 4
}

/// A place in a text, from which tokens are taken one by one.
pub struct Cursor<'a> {
    lexer: &'a Lexer<'a>,
    text: &'a str,
    at: usize,
    /// Before this offset, scans may meet `dead_ends`, which the emitted scanner knows nothing of.
    wary_until: usize,
    /// Offsets and states from which the DFA is known to accept nothing more.
    dead_ends: Map<(usize, u32), ()>,
}

impl<'a> Cursor<'a> {
    /// Starts at the front of `input`.
    #[inline(always)]
    pub fn new(lexer: &'a Lexer<'a>, input: &'a str) -> Self {
        Self { lexer, text: input, at: 0, wary_until: 0, dead_ends: Map::default() }
    }

    /// The next token, by the emitted scanner `S` where it is sure.
    #[inline(always)]
    pub fn take<S: Scan>(&mut self) -> Lexeme {
        let mut lexeme = Lexeme { token: UNSURE, start: self.at, end: self.at };
        if self.at >= self.wary_until {
            lexeme = S::scan(self.text.as_bytes(), self.at);
        }
        if lexeme.token == UNSURE {
            let (found, wary_until) =
                by_table(self.lexer, self.text, lexeme.start, self.wary_until, &mut self.dead_ends);
            lexeme = found;
            self.wary_until = wary_until;
        }
        self.at = lexeme.end;
        lexeme
    }
}

/// The next token at or after `start`, and the new end of the known dead ends.
#[inline(never)]
fn by_table(
    lexer: &Lexer<'_>,
    input: &str,
    mut start: usize,
    mut wary_until: usize,
    dead_ends: &mut Map<(usize, u32), ()>,
) -> (Lexeme, usize) {
    let text = input.as_bytes();
    while start < text.len() {
        let is_dead_end = |state: u16, at| {
            is_checkpoint(at) && at <= wary_until && dead_ends.get((at, state.into())).is_some()
        };
        let Match { mut token, mut end, reach } = lexer.by_pattern(text, start, is_dead_end);
        if token == UNKNOWN {
            return (Lexeme { token, start, end: unknown_end(text, start, reach) }, wary_until);
        }
        if reach - end > BLOCK {
            wary_until = wary_until.max(reach);
            // The scan is run again to note its overrun, up to a dead end that is known already.
            lexer.by_pattern(text, start, |state, at| {
                at > end && is_checkpoint(at) && dead_ends.add((at, state.into()), ()).is_some()
            });
        }
        if lexer.is_scanned(token) {
            let (scanned, length) = lexer.scan(token, &input[start..]);
            token = scanned;
            end = start + length;
        }
        if token != SKIP {
            return (Lexeme { token, start, end }, wary_until);
        }
        start = end;
    }
    (Lexeme { token: END, start, end: start }, wary_until)
}

/// Where a stretch that is no token ends: after the word, or after the character that broke it.
#[cold]
pub(super) fn unknown_end(text: &[u8], start: usize, reach: usize) -> usize {
    let after_character = |at| {
        let (_, length) = decode(text, at);
        at + length
    };
    let mut end = start;
    while is_word_at(text, end) {
        end = after_character(end);
    }
    if end > start && end >= reach {
        return end;
    }
    match text.get(reach) {
        // White space is no part of the fault, unless the stretch would be empty without it.
        Some(byte) if reach == start || !byte.is_ascii_whitespace() => after_character(reach),
        _ => reach,
    }
}
