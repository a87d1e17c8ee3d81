//! Finding what a contextual lexer reads at one place.
//!
//! Each allowed token is tried, and so is skipped text unless those are all tight. A literal that ends
//! in a letter or digit does not match before another, unless a tight token can follow it. The longest
//! match wins, but the opening of what a function scans beats any plain `skip`.
//!
//! A pattern is not read where its text is a literal that is reserved against it, even if that leaves
//! nothing to read. Then a tie is settled in this order:
//!
//! 1. `prefer` has its say.
//! 2. Skipped text gives way to a token.
//! 3. Unless the grammar keeps ties, a pattern gives way to a literal. Then a token that is read in
//!    another case than that of the text gives way to one that is spelt exactly so.
//! 4. The first token that a function scans beats all that are left, since it ends elsewhere.

use super::contextual::{Line, PRECEDES_TIGHT};
use super::cursor::{BLOCK, is_checkpoint};
use super::reader::{Attempt, Candidate, Reader};
use super::{END, Lexeme, SKIP};
use alloc::vec::Vec;
use ambigram_format::table::NONE;

impl Reader<'_> {
    /// What is read at the place of `attempt`. All the tokens that tie are left in `longest`.
    #[inline]
    pub(super) fn winner(&mut self, attempt: &mut Attempt<'_>) -> Option<Candidate> {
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
        keep_if_any(&mut self.longest, &|token| lexer.is_scanned(token));
    }

    /// Notes the allowed forms of the tokens in `longest`, and gives the one for the LR parser.
    #[inline]
    pub(super) fn record_forms(&mut self, attempt: &mut Attempt<'_>) -> u32 {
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
        // A token and its own tight copy are one joint copy to the LR parser.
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
