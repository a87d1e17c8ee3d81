//! Reading the tokens of a contextual grammar (Van Wyk and Schwerdfeger, "Context-Aware Scanning
//! for Parsing Extensible Languages").
//!
//! This is the definition of what is read, for every engine and for the generator. At each place a
//! [`Context`] says which tokens are allowed. Each of those is tried, and so is skipped text unless
//! they are all tight. The longest match wins, and a tie is settled in this order:
//!
//! 1. A pattern gives way to a literal that is reserved against it.
//! 2. `prefer` has its say.
//! 3. Skipped text gives way to a token.
//! 4. Unless the grammar keeps ties, a pattern gives way to a literal. Then a token that is read without
//!    the capital of the text gives way to one that has it.
//!
//! The reader keeps no place of its own. It is given a [`Bookmark`] and gives the next, so a caller
//! can go back and read in another context. Cost: linear, by the dead ends that `cursor` describes.

use super::contextual::{Line, PRECEDES_TIGHT, STARTS_LINE};
use super::cursor::{BLOCK, is_checkpoint, unknown_end};
use super::indentation::{Blocks, Lines};
use super::{END, Lexeme, Lexer, SKIP, UNKNOWN};
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use ambigram_format::table::NONE;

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
struct Candidate {
    token: u32,
    end: usize,
}

/// The contextual lexer, at work on one text.
pub struct Reader<'a> {
    pub(super) lexer: &'a Lexer<'a>,
    pub(super) text: &'a str,
    /// A match that runs past this offset is not followed to its end. The generator needs to know
    /// only that it does.
    pub(crate) limit: usize,
    dead_ends: Map<(usize, u32), ()>,
    pub(super) blocks: Blocks,
    /// The literals and the words of lexicons that stand at the place in hand, whether they are allowed or not.
    literals: Vec<Candidate>,
    /// The longest matches there.
    longest: Vec<Candidate>,
    ties: Vec<u32>,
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
struct Attempt<'c> {
    context: &'c mut dyn Context,
    at: usize,
    /// Whether nothing has been skipped since the token before.
    touches: bool,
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
                let token =
                    if is_skipped || token == UNKNOWN { token } else { self.tie(&mut attempt) };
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

    /// What is read at the place of `attempt`. All the tokens that tie are left in `longest`.
    #[inline]
    fn winner(&mut self, attempt: &mut Attempt<'_>) -> Option<Candidate> {
        self.longest.clear();
        if !self.lexer.contextual.guards.is_empty() {
            self.try_guarded(attempt);
        }
        self.try_patterns(attempt);
        self.try_literals(attempt);
        self.try_skipping(attempt);
        self.settle_tie();
        let first = *self.longest.first()?;
        if !self.lexer.is_scanned(first.token) {
            return Some(first);
        }
        // Tokens with the same opening need not have the same end.
        self.longest.truncate(1);
        let (token, length) = self.lexer.scan(first.token, &self.text[attempt.at..]);
        Some(Candidate { token, end: attempt.at + length })
    }

    /// Where the longest match so far ends, or 0.
    #[inline]
    fn best_end(&self) -> usize {
        self.longest.first().map_or(0, |best| best.end)
    }

    #[inline]
    fn offer(&mut self, candidate: Candidate) {
        if candidate.end > self.best_end() {
            self.longest.clear();
        }
        if candidate.end >= self.best_end() {
            self.longest.push(candidate);
        }
    }

    #[inline]
    fn try_guarded(&mut self, attempt: &mut Attempt<'_>) {
        let at = attempt.at;
        let allowed = &mut |token| self.forms(token, attempt) != [None; 2];
        for Lexeme { token, end, .. } in self.lexer.guarded_at(self.text, at, allowed) {
            if self.has_boundary(Candidate { token, end }, attempt) {
                self.offer(Candidate { token, end });
            }
        }
    }

    #[inline]
    fn try_patterns(&mut self, attempt: &mut Attempt<'_>) {
        let lexer = self.lexer;
        for token in lexer.contextual.patterns.iter() {
            let root = lexer.root(token);
            // The context is asked first, since a pattern that is not allowed may match all the rest.
            if !lexer.is_skipped(token)
                && lexer.can_start(root, self.text.as_bytes(), attempt.at)
                && self.forms(token, attempt) != [None; 2]
                && let Some(end) = self.match_end(root, attempt.at)
                && self.has_boundary(Candidate { token, end }, attempt)
            {
                self.offer(Candidate { token, end });
            }
        }
    }

    #[inline]
    fn try_literals(&mut self, attempt: &mut Attempt<'_>) {
        let literals = &mut self.literals;
        literals.clear();
        self.lexer.literals_at(self.text.as_bytes(), attempt.at, &mut |token, end| {
            literals.push(Candidate { token, end });
        });
        if let Some(words) = self.lexer.words() {
            words.tokens_at(self.text, attempt.at, &mut |token, end| {
                literals.push(Candidate { token, end });
            });
        }
        for index in 0..self.literals.len() {
            let literal = self.literals[index];
            if literal.end >= self.best_end()
                && self.forms(literal.token, attempt) != [None; 2]
                && self.has_boundary(literal, attempt)
            {
                self.offer(literal);
            }
        }
    }

    /// Tries what is skipped, and the line end of a grammar with `indentation`.
    #[inline]
    fn try_skipping(&mut self, attempt: &mut Attempt<'_>) {
        let lexer = self.lexer;
        let tables = &lexer.contextual;
        for token in tables.patterns.iter() {
            if lexer.is_skipped(token) {
                self.try_skipped(token, lexer.root(token), attempt);
            }
        }
        // The opening of what a function scans beats any longer match of a plain `skip`.
        if !self.longest.iter().any(|best| lexer.is_scanned(best.token)) {
            self.try_skipped(SKIP, tables.skip_root, attempt);
        }
        if tables.is_indented() {
            let newline = tables.line_token(Line::Newline);
            self.try_skipped(newline, lexer.root(newline), attempt);
        }
    }

    #[inline]
    fn try_skipped(&mut self, token: u32, root: u16, attempt: &mut Attempt<'_>) {
        if self.lexer.can_start(root, self.text.as_bytes(), attempt.at)
            && self.may_skip(attempt)
            && let Some(end) = self.match_end(root, attempt.at)
        {
            self.offer(Candidate { token, end });
        }
    }

    /// Whether anything can come that is not tight.
    #[inline]
    fn may_skip(&self, attempt: &mut Attempt<'_>) -> bool {
        let tables = &self.lexer.contextual;
        if !tables.has_copies() || !attempt.touches {
            return true;
        }
        for token in self.lexer.listing() {
            let loose = if token == END { tables.loose_end() } else { token };
            if token < tables.written_count() && attempt.context.allows(loose) {
                return true;
            }
        }
        false
    }

    /// A written token and its tight copy, each if it is allowed.
    #[inline]
    fn forms(&self, token: u32, attempt: &mut Attempt<'_>) -> [Option<u32>; 2] {
        let tight = if attempt.touches { self.lexer.contextual.tight_copy(token) } else { None };
        let loose = attempt.context.allows(token).then_some(token);
        [loose, tight.filter(|&copy| attempt.context.allows(copy))]
    }

    /// Whether a match may end where it does, as far as the next character goes.
    #[inline]
    fn has_boundary(&self, candidate: Candidate, attempt: &mut Attempt<'_>) -> bool {
        let tables = &self.lexer.contextual;
        if !self.lexer.lacks_boundary(candidate.token, self.text.as_bytes(), candidate.end) {
            return true;
        } else if !tables.has_trait(candidate.token, PRECEDES_TIGHT) {
            return false;
        }
        let mut tight_tokens = Vec::new();
        for token in 0..tables.written_count() {
            tight_tokens.extend(tables.tight_copy(token));
        }
        let mut can_follow = false;
        for form in self.forms(candidate.token, attempt) {
            can_follow |= form.is_some_and(|form| attempt.context.allows_pair(form, &tight_tokens));
        }
        can_follow
    }

    /// The end of the longest match of the pattern at `root`, if it has one.
    #[inline]
    fn match_end(&mut self, root: u16, start: usize) -> Option<usize> {
        let Self { lexer, dead_ends, limit, .. } = self;
        let text = self.text.as_bytes();
        let run = lexer.run_pattern(root, text, start, |state, at| {
            (at > *limit && lexer.accepted(state) != NONE)
                || (is_checkpoint(at) && dead_ends.get((at, state.into())).is_some())
        });
        if run.reach - run.end > BLOCK {
            lexer.run_pattern(root, text, start, |state, at| {
                at > run.end && is_checkpoint(at) && dead_ends.add((at, state.into()), ()).is_some()
            });
        }
        (run.end > start).then_some(run.end)
    }

    /// Leaves in `longest` only the candidates that are read, by the rules at the top of this file.
    #[inline]
    fn settle_tie(&mut self) {
        let lexer = self.lexer;
        let tables = &lexer.contextual;
        let is_blank =
            |token| token == SKIP || lexer.is_skipped(token) || tables.line(token).is_some();
        for literal in &self.literals {
            if literal.end == self.best_end()
                && !lexer.lacks_boundary(literal.token, self.text.as_bytes(), literal.end)
            {
                keep(&mut self.longest, &|token| {
                    is_blank(token)
                        || lexer.is_literal(token)
                        || lexer.is_word_class(token)
                        || !tables.is_reserved(literal.token, token)
                });
            }
        }
        if self.longest.len() < 2 {
            return;
        }
        let rivals = self.longest.clone();
        keep(&mut self.longest, &|token| {
            !rivals.iter().any(|rival| tables.prefers(rival.token, token))
        });
        keep_if_any(&mut self.longest, &|token| !is_blank(token));
        if !tables.keeps_ties {
            keep_if_any(&mut self.longest, &|token| token != SKIP && lexer.is_literal(token));
            // Of two literals, that which is spelt exactly so was found last.
            self.longest.drain(..self.longest.len() - 1);
        }
    }

    /// Notes the allowed forms of the tokens in `longest`, and gives the one for the LR parser.
    #[inline]
    fn tie(&mut self, attempt: &mut Attempt<'_>) -> u32 {
        let tables = &self.lexer.contextual;
        let written = self.longest[0].token;
        if self.longest.len() == 1 && tables.tight_copy(written).is_none() {
            return written;
        }
        for index in 0..self.longest.len() {
            for form in self.forms(self.longest[index].token, attempt) {
                self.ties.extend(form);
            }
        }
        match self.ties[..] {
            [first, second] if tables.written(second) == first => {
                tables.joint_copy(first).unwrap_or(second)
            }
            _ => self.ties[0],
        }
    }
}

/// Keeps the candidates whose tokens are `wanted`.
#[inline]
fn keep(candidates: &mut Vec<Candidate>, wanted: &dyn Fn(u32) -> bool) {
    candidates.retain(|candidate| wanted(candidate.token));
}

/// The same, unless that would leave none.
#[inline]
fn keep_if_any(candidates: &mut Vec<Candidate>, wanted: &dyn Fn(u32) -> bool) {
    if candidates.iter().any(|candidate| wanted(candidate.token)) {
        keep(candidates, wanted);
    }
}
