//! Cutting one text into tokens.

use super::{END, Lexeme, Lexer, Match, SKIP, Scan, UNKNOWN, UNSURE, decode, is_word_at};
use ambigram_format::hash::Map;

/// A scan that runs this far past its token is remembered, once in every block of this size.
const BLOCK: usize = 64;

/// A place in a text, from which tokens are taken one by one.
pub struct Cursor<'a> {
    lexer: &'a Lexer<'a>,
    text: &'a str,
    at: usize,
    /// Before this offset, scans may meet `dead_ends`, which only the tables know of.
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
            let reach;
            (lexeme, reach) =
                by_table(self.lexer, self.text, lexeme.start, self.wary_until, &mut self.dead_ends);
            self.wary_until = reach;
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
    // A character is at most four bytes long, so every scan stops at one of these in each block.
    let is_checked = |at: usize| at % BLOCK < 4;
    let text = input.as_bytes();
    while start < text.len() {
        let known = |state: u16, at| {
            is_checked(at) && at <= wary_until && dead_ends.get((at, state.into())).is_some()
        };
        let Match { mut token, mut end, reach } = lexer.by_pattern(text, start, known);
        if token == UNKNOWN {
            return (Lexeme { token, start, end: unknown_end(text, start, reach) }, wary_until);
        }
        if reach - end > BLOCK {
            wary_until = wary_until.max(reach);
            lexer.by_pattern(text, start, |state, at| {
                at > end && is_checked(at) && dead_ends.add((at, state.into()), ()).is_some()
            });
        }
        if lexer.is_scanned(token) {
            let length;
            (token, length) = lexer.scan(token, &input[start..]);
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
fn unknown_end(text: &[u8], start: usize, reach: usize) -> usize {
    let mut end = start;
    while is_word_at(text, end) {
        end += decode(text, end).1;
    }
    match text.get(reach) {
        _ if end > start && end >= reach => end,
        Some(byte) if reach == start || !byte.is_ascii_whitespace() => {
            reach + decode(text, reach).1
        }
        _ => reach,
    }
}
