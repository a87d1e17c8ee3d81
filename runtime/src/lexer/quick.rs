//! Guessing the tokens of a contextual grammar, for the quick loop of the LR parser.
//!
//! The emitted scanners do not know the parser's stack. Each looks for the tokens of some LR states
//! together, which are at least those that are allowed. If the longest of those is allowed, it is
//! also the longest of the allowed ones. So a *guess* is right if the parser can take it, and
//! otherwise the [`Reader`] reads the same place again.

use super::contextual::Line;
use super::cursor::BLOCK;
use super::reader::{Bookmark, Context, Reader};
use super::{END, Lexeme, Lexer, Scan, UNSURE};

/// A place in a text, from which tokens are guessed one by one.
pub(crate) struct Guesser<'a> {
    reader: Reader<'a>,
    /// The places before and after the latest token.
    before: Bookmark,
    after: Bookmark,
    /// No guess is made before this offset, which a wrong one has reached. The scanners remember no
    /// dead ends, so they might run up to it for token after token.
    wary_until: usize,
}

impl<'a> Guesser<'a> {
    #[inline(always)]
    pub fn new(lexer: &'a Lexer<'a>, input: &'a str) -> Self {
        let start = Bookmark::default();
        Self { reader: Reader::new(lexer, input), before: start, after: start, wary_until: 0 }
    }

    /// A guess at the next token in the LR `state`. It is [`UNSURE`] where the scanner has none.
    /// `lexer` is given again so that it is a constant here.
    #[inline(always)]
    pub fn guess<S: Scan>(&mut self, lexer: &Lexer<'_>, state: u16, input: &str) -> Lexeme {
        let tables = &lexer.contextual;
        if tables.is_indented() {
            self.before = self.after;
            if self.after.lines.is_at_margin() {
                if let Some(read) = self.reader.start_line(&mut self.after) {
                    return read.lexeme;
                }
                self.before = self.after;
            }
        }
        let from = self.after.at;
        self.before.at = from;
        // The scanners know of no guarded token.
        if from < self.wary_until || !tables.guards.is_empty() {
            return Lexeme { token: UNSURE, start: from, end: from };
        }
        let mut at = from;
        let mut lexeme = loop {
            let lexeme = S::guess(state, input.as_bytes(), at);
            if !tables.is_indented() || lexeme.token != tables.line_token(Line::Newline) {
                break lexeme;
            } else if !self.before.lines.is_in_brackets() {
                let read = self.reader.newline(self.before, lexeme.span());
                self.after = read.next;
                return read.lexeme;
            }
            at = lexeme.end;
        };
        self.after.at = lexeme.end;
        if tables.is_indented() {
            self.after.lines = self.after.lines.after(lexer, lexeme.token);
        }
        // The scanner gives a tight token even after skipped text, and supplies no last `newline`.
        let is_loose = lexeme.token < tables.written_count();
        let breaks_tight = tables.has_copies() && !is_loose && lexeme.start != from;
        let has_plain_end = !tables.is_indented() && !tables.has_copies();
        if breaks_tight || (lexeme.token == END && !has_plain_end) {
            lexeme.token = UNSURE;
        }
        lexeme
    }

    /// Reads the token that was last guessed at, in its exact `context`.
    #[inline(never)]
    pub fn read_again(&mut self, context: &mut impl Context) -> Lexeme {
        let read = self.reader.read(self.before, context);
        if self.after.at > read.next.at + BLOCK {
            self.wary_until = self.after.at;
        }
        self.after = read.next;
        read.lexeme
    }
}
