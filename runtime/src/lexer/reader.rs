//! Reading the tokens of a contextual grammar (Van Wyk and Schwerdfeger, "Context-Aware Scanning
//! for Parsing Extensible Languages").
//!
//! This is the definition of what is read, for every engine and for the generator. At each place a
//! [`Context`] says which tokens are allowed, and `longest` finds the one that wins. This module passes
//! over skipped text, sees to the end of the text, and picks the text to blame for an error.
//! [`contextual`](super::contextual) defines written tokens and their tight and joint copies.
//!
//! The reader keeps no place of its own. It is given a [`Bookmark`] and gives the next, so a caller
//! can go back and read in another context. Cost: linear, by the dead ends that `cursor` describes.

use super::contextual::{Line, STARTS_LINE};
use super::cursor::{BLOCK, is_checkpoint, unknown_end};
use super::indentation::{Blocks, Lines};
use super::{END, Lexeme, Lexer, SKIP, UNKNOWN};
use alloc::vec::Vec;
use ambigram_format::hash::Map;

/// What can come after the tokens that have been read.
pub trait Context {
    /// Whether some sentence goes on with `token`.
    fn allows(&mut self, token: u32) -> bool;

    /// Whether some sentence goes on with `token`, and then with one of `next`.
    fn allows_pair(&mut self, token: u32, next: &[u32]) -> bool;
}

/// A place between two tokens. The default is the start of the text.
#[derive(Clone, Copy, Default)]
pub struct Bookmark {
    /// The offset from which the next token is looked for.
    pub at: usize,
    pub(crate) lines: Lines,
}

/// A token that has been read, and the place after it.
#[derive(Clone, Copy)]
pub struct Read {
    /// The token as the LR parser takes it. [`Reader::ties`] has it as other engines do.
    pub lexeme: Lexeme,
    /// Where to go on.
    pub next: Bookmark,
}

/// A written token or [`SKIP`], and where its match ends.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) token: u32,
    pub(super) end: usize,
}

/// The contextual lexer, at work on one text.
pub struct Reader<'a> {
    pub(super) lexer: &'a Lexer<'a>,
    pub(super) text: &'a str,
    /// A match that runs past this offset is not followed to its end. The generator needs to know
    /// only that it does.
    pub(crate) limit: usize,
    pub(super) dead_ends: Map<(usize, u32), ()>,
    pub(super) blocks: Blocks,
    /// The literals and the words of lexicons that stand at the place in hand, whether they are allowed or not.
    pub(super) literals: Vec<Candidate>,
    /// The longest matches there.
    pub(super) longest: Vec<Candidate>,
    pub(super) ties: Vec<u32>,
}

/// Allows the tokens that can be the first of a line, when it is not yet known how it is indented.
struct LineStart<'a>(&'a Lexer<'a>);

impl Context for LineStart<'_> {
    #[inline]
    fn allows(&mut self, token: u32) -> bool {
        self.0.contextual.has_trait(token, STARTS_LINE)
    }

    #[inline]
    fn allows_pair(&mut self, _token: u32, _next: &[u32]) -> bool {
        true
    }
}

/// The place in hand, and what is allowed there.
pub(super) struct Attempt<'c> {
    pub(super) context: &'c mut dyn Context,
    pub(super) at: usize,
    /// Whether nothing has been skipped since the token before.
    pub(super) touches: bool,
}

impl<'a> Reader<'a> {
    /// A reader for `text`.
    #[inline]
    pub fn new(lexer: &'a Lexer<'a>, text: &'a str) -> Self {
        Self {
            lexer,
            text,
            limit: usize::MAX,
            dead_ends: Map::default(),
            blocks: Blocks::default(),
            literals: Vec::new(),
            longest: Vec::new(),
            ties: Vec::new(),
        }
    }

    /// The allowed tokens that the latest text was read as. There are several if the grammar keeps
    /// ties, or if a token is allowed both with and without `%tight`.
    #[inline]
    pub fn ties(&self) -> &[u32] {
        &self.ties
    }

    /// The token at or after `from`. It is [`UNKNOWN`] if no allowed token stands there, but [`END`]
    /// and the tokens of `indentation` are given whether they are allowed or not.
    #[inline]
    pub fn read(&mut self, mut from: Bookmark, context: &mut dyn Context) -> Read {
        self.ties.clear();
        let read = match self.start_line(&mut from) {
            Some(read) => read,
            None => self.read_within_line(from, context),
        };
        if self.ties.is_empty() {
            self.ties.push(read.lexeme.token);
        }
        read
    }

    #[inline]
    fn read_within_line(&mut self, from: Bookmark, context: &mut dyn Context) -> Read {
        let tables = &self.lexer.contextual;
        let mut attempt = Attempt { context, at: from.at, touches: true };
        while attempt.at < self.text.len() {
            let start = attempt.at;
            let Some(Candidate { token, end }) = self.winner(&mut attempt) else {
                return self.refuse(from, &mut attempt);
            };
            let is_line_end = tables.line(token).is_some();
            if is_line_end && !from.lines.is_in_brackets() {
                return self.end_line(from, start..end, attempt.context);
            }
            let is_skipped = token == SKIP || is_line_end;
            if !is_skipped || end > self.limit {
                let token = if is_skipped || token == UNKNOWN {
                    token
                } else {
                    self.record_forms(&mut attempt)
                };
                return self.took(from, Lexeme { token, start, end });
            }
            attempt.at = end;
            attempt.touches = false;
        }
        self.end_text(from, &mut attempt)
    }

    /// The outcome of reading `lexeme`, which is a token with a text.
    #[inline]
    pub(crate) fn took(&self, from: Bookmark, lexeme: Lexeme) -> Read {
        let lines = from.lines.after(self.lexer, lexeme.token);
        Read { lexeme, next: Bookmark { at: lexeme.end, lines } }
    }

    #[inline]
    fn end_text(&mut self, from: Bookmark, attempt: &mut Attempt<'_>) -> Read {
        let tables = &self.lexer.contextual;
        let end = self.text.len();
        // The last line needs no line end.
        if tables.is_indented()
            && from.lines.has_open_line()
            && attempt.context.allows(tables.line_token(Line::Newline))
        {
            return self.end_line(from, end..end, attempt.context);
        }
        // Skipped text after a last `%tight` is an error.
        let context = &mut attempt.context;
        if !attempt.touches && !context.allows(tables.loose_end()) && context.allows(END) {
            return self.took(from, Lexeme { token: UNKNOWN, start: from.at, end });
        }
        let lexeme = Lexeme { token: END, start: end, end };
        Read { lexeme, next: Bookmark { at: end, ..from } }
    }

    /// The text that is at fault where no allowed token matches.
    #[inline]
    fn refuse(&mut self, from: Bookmark, attempt: &mut Attempt<'_>) -> Read {
        let mut lexeme = Lexeme { token: UNKNOWN, start: attempt.at, end: attempt.at };
        let was_spaced = !core::mem::replace(&mut attempt.touches, true);
        if was_spaced && self.winner(attempt).is_some() {
            // A tight token does match, so the fault is the text that was skipped before it.
            lexeme.start = from.at;
        } else if self.limit == usize::MAX {
            // Only a message needs the end. The generator sets a limit, and meets many such places.
            lexeme.end = self.plain_lexeme(attempt.at).end;
        }
        self.took(from, lexeme)
    }

    /// The token or the skipped text that the plain lexer finds at `start`.
    #[inline]
    fn plain_lexeme(&mut self, start: usize) -> Lexeme {
        let Self { lexer, dead_ends, .. } = self;
        let text = self.text.as_bytes();
        let found = lexer.by_pattern(text, start, |state, at| {
            is_checkpoint(at) && dead_ends.get((at, state.into())).is_some()
        });
        if found.token != UNKNOWN && found.reach > found.end + BLOCK {
            lexer.by_pattern(text, start, |state, at| {
                at > found.end
                    && is_checkpoint(at)
                    && dead_ends.add((at, state.into()), ()).is_some()
            });
        }
        let (token, end) = match found.token {
            UNKNOWN => (UNKNOWN, unknown_end(text, start, found.reach)),
            token if self.lexer.is_scanned(token) => {
                let (scanned, length) = self.lexer.scan(token, &self.text[start..]);
                (scanned, start + length)
            }
            token => (token, found.end),
        };
        Lexeme { token, start, end }
    }

    /// The token at or after `from` by the plain lexer. Recovery passes over text in such steps.
    #[inline]
    pub fn read_plainly(&mut self, mut from: Bookmark) -> Read {
        if let Some(read) = self.start_line(&mut from) {
            return read;
        }
        let mut at = from.at;
        while at < self.text.len() {
            let lexeme = self.plain_lexeme(at);
            let is_line_end = self.lexer.contextual.line(lexeme.token).is_some();
            if is_line_end && !from.lines.is_in_brackets() {
                return self.newline(from, lexeme.span());
            } else if lexeme.token != SKIP && !is_line_end {
                return self.took(from, lexeme);
            }
            at = lexeme.end;
        }
        Read { lexeme: Lexeme { token: END, start: at, end: at }, next: Bookmark { at, ..from } }
    }

    /// The skipped text or the line end at `at`, unless a token that can start a line stands there.
    #[inline]
    pub(super) fn blank_at(&mut self, at: usize) -> Option<Lexeme> {
        let mut attempt = Attempt { context: &mut LineStart(self.lexer), at, touches: false };
        let Candidate { token, end } = self.winner(&mut attempt)?;
        let is_blank = token == SKIP || self.lexer.contextual.line(token).is_some();
        is_blank.then_some(Lexeme { token, start: at, end })
    }
}
