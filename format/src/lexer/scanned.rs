//! Tokens whose pattern is only their opening, and whose end a user's function finds.

use super::{Lexer, Match, SCANNED, SKIP, SKIPPED, UNKNOWN, never};

/// Gives the length of the token at the front of a text, or `None` if it does not end.
pub type Scanner = fn(token: u32, text: &str) -> Option<usize>;

impl<'t> Lexer<'t> {
    /// The lexer with the grammar's functions.
    #[must_use]
    pub const fn scanning(self, scanner: Scanner) -> Self {
        Self { scanner: Some(scanner), ..self }
    }

    /// Whether it has been given the grammar's functions.
    pub fn has_scanner(&self) -> bool {
        self.scanner.is_some()
    }

    /// Whether a function finds the end of `token`.
    #[inline]
    pub fn is_scanned(&self, token: u32) -> bool {
        self.flags.get(token as usize).is_some_and(|flags| flags & SCANNED != 0)
    }

    /// Whether `token` is the opening of skipped text.
    #[inline]
    pub fn is_skipped(&self, token: u32) -> bool {
        self.flags.get(token as usize).is_some_and(|flags| flags & SKIPPED != 0)
    }

    /// Whether `token` opens at `start`, and there is no function to find its end. The command has
    /// none, so it takes the example of such a token on trust.
    pub fn opens_unscanned(&self, token: u32, text: &[u8], start: usize) -> bool {
        if self.scanner.is_some() || !self.is_scanned(token) {
            false
        } else if self.is_contextual() {
            self.run_pattern(self.root(token), text, start, never).end > start
        } else {
            self.opening(text, start).token == token
        }
    }

    /// The token that `text` opens and its length. One that does not end is unknown, and takes all.
    pub fn scan(&self, token: u32, text: &str) -> (u32, usize) {
        match self.scanner.and_then(|scanner| scanner(token, text)) {
            Some(length) if length > 0 && text.is_char_boundary(length) => {
                (if self.is_skipped(token) { SKIP } else { token }, length)
            }
            _ => (UNKNOWN, text.len()),
        }
    }

    /// The whole token whose opening starts at `start`. The bytes are checked to be UTF-8 in a
    /// window that doubles, so the time is in proportion to the token.
    #[cold]
    pub(super) fn scan_bytes(&self, token: u32, text: &[u8], start: usize) -> Match {
        /// How far past its token a function may look.
        const MARGIN: usize = 64;
        let rest = &text[start..];
        let mut size = 4 * MARGIN;
        loop {
            // The window may end within a character, which is then left out.
            let chunk = rest[..size.min(rest.len())].utf8_chunks().next();
            let window = chunk.map_or("", |chunk| chunk.valid());
            let (token, length) = self.scan(token, window);
            if size >= rest.len() || length + MARGIN <= window.len() {
                return Match { token, end: start + length, reach: start + length };
            }
            size *= 2;
        }
    }
}
