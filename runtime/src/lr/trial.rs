//! A stack of states on which moves are tried before they are made.
//!
//! The quick loop may end rules on a token that then cannot be taken. Here a token that does not fit
//! changes nothing, which is what exact messages, prefixes and recovery need.

use super::{ERROR, Tables};
use crate::error::ParseError;
use crate::lexer::{Lexeme, Lexer, UNKNOWN};
use alloc::vec::Vec;
use core::ops::Range;

/// The start of a daughter that is empty.
const NOWHERE: usize = usize::MAX;

/// A daughter that waits for its rule to end.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The cell that was entered: a state, or for a moment the reduction that follows at once.
    pub state: u32,
    /// Its token or category.
    pub column: u16,
    /// How many levels its meaning has. It stays at `u16::MAX`.
    height: u16,
    start: usize,
}

impl Frame {
    /// Where the daughter starts, unless it is empty.
    #[inline]
    pub fn start(self) -> Option<usize> {
        (self.start != NOWHERE).then_some(self.start)
    }
}

/// A part of taking one token.
#[derive(Clone)]
pub(super) enum Move {
    /// The token is taken, with so many daughters before it. It `waits` unless it ends its rule.
    Take { depth: usize, waits: bool },
    /// A rule with this span ends, by this step of the table.
    End(u32, Range<usize>),
}

pub(super) struct Trial<'a> {
    pub tables: &'a Tables<'a>,
    pub frames: Vec<Frame>,
    /// Where the last token taken ends and starts.
    pub end: usize,
    start: usize,
    /// What is under trial keeps so many `frames`, and adds `added`.
    kept: usize,
    added: Vec<Frame>,
    /// The moves of the latest token.
    pub moves: Vec<Move>,
    /// How many frames all trials have taken off, which is in proportion to their time.
    pub work: usize,
    /// The greatest height that a frame has had.
    pub tallest: u16,
}

impl<'a> Trial<'a> {
    #[inline]
    pub fn new(tables: &'a Tables<'a>, start: u16) -> Self {
        let frames =
            alloc::vec![Frame { state: start.into(), column: 0, height: 0, start: NOWHERE }];
        let (added, moves) = (Vec::new(), Vec::new());
        Self { tables, frames, end: 0, start: 0, kept: 1, added, moves, work: 0, tallest: 0 }
    }

    /// Starts a trial from the lowest `kept` frames.
    #[inline]
    pub fn rewind(&mut self, kept: usize) {
        self.kept = kept;
        self.added.clear();
    }

    /// The top of the stack under trial.
    #[inline]
    fn top(&self) -> Frame {
        *self.added.last().unwrap_or_else(|| &self.frames[self.kept - 1])
    }

    /// The depth and the top state of the stack under trial.
    #[inline]
    pub fn shape(&self) -> (usize, u32) {
        (self.kept + self.added.len(), self.top().state)
    }

    /// Whether the latest daughter is made of just one token.
    #[inline]
    pub fn ends_in_token(&self) -> bool {
        self.frames.last().is_some_and(|last| last.start == self.start)
    }

    /// Goes on with the trial by `lexeme`, and says whether that fits.
    #[inline]
    pub fn take(&mut self, lexeme: Lexeme) -> bool {
        self.take_until(lexeme, usize::MAX)
    }

    /// [`take`](Self::take), as far as the move at the index `last`: a token is not taken there, and
    /// a rule takes off its daughters and leaves nothing.
    #[inline]
    pub fn take_until(&mut self, lexeme: Lexeme, last: usize) -> bool {
        let tables = self.tables;
        self.moves.clear();
        loop {
            let mut cell = match lexeme.token {
                UNKNOWN => ERROR,
                token => tables.cell(self.top().state, token),
            };
            let takes_token = tables.takes_token(cell);
            if cell == ERROR || (takes_token && self.moves.len() == last) {
                return false;
            }
            let mut end = self.end;
            if takes_token {
                let depth = self.kept + self.added.len() - 1;
                self.moves.push(Move::Take { depth, waits: cell < tables.states });
                let start = if lexeme.start < lexeme.end { lexeme.start } else { NOWHERE };
                self.added.push(Frame {
                    state: cell,
                    column: lexeme.token as u16,
                    height: 0,
                    start,
                });
                end = if start == NOWHERE { end } else { lexeme.end };
            }
            while cell >= tables.states {
                let (step, mut start, mut height) = (tables.step(cell), NOWHERE, 0);
                let reduction = tables.reduction(step);
                for _ in 0..reduction.daughters() {
                    let frame = self.added.pop().unwrap_or_else(|| {
                        self.kept -= 1;
                        self.frames[self.kept]
                    });
                    (start, height) = (start.min(frame.start), height.max(frame.height));
                }
                self.work += reduction.daughters() + 1;
                if self.moves.len() == last {
                    return false;
                }
                self.moves.push(Move::End(step, start.min(end)..end));
                let (column, height) =
                    (reduction.column(), height.saturating_add(reduction.wraps() as u16));
                cell = tables.cell(self.top().state, column);
                self.added.push(Frame { state: cell, column: column as u16, height, start });
            }
            if takes_token {
                return true;
            }
        }
    }

    /// Tries `lexeme` on the stack as it is.
    #[inline]
    pub fn attempt(&mut self, lexeme: Lexeme) -> bool {
        self.rewind(self.frames.len());
        self.take(lexeme)
    }

    /// Makes the moves under trial, and gives how many frames stayed.
    #[inline]
    pub fn commit(&mut self, taken: Option<Lexeme>) -> usize {
        let kept = self.kept;
        self.frames.truncate(kept);
        for frame in self.added.drain(..) {
            self.tallest = self.tallest.max(frame.height);
            self.frames.push(frame);
        }
        self.kept = self.frames.len();
        if let Some(lexeme) = taken.filter(|lexeme| lexeme.start < lexeme.end) {
            (self.start, self.end) = (lexeme.start, lexeme.end);
        }
        kept
    }

    /// The error for a lexeme that does not fit, with exactly the tokens that would. It is yet to
    /// be located.
    #[cold]
    pub fn refusal(&mut self, lexer: &Lexer<'_>, input: &str, found: Lexeme) -> ParseError {
        let (tables, mut states) = (self.tables, Vec::new());
        let mut expected = Vec::new();
        for token in lexer.listing() {
            let next = Lexeme { token, ..found };
            if !self.attempt(next) {
                continue;
            }
            expected.push(token);
            // A category can start in the state that takes the token, or before an empty daughter.
            let take = self.moves.iter().position(|made| matches!(made, Move::Take { .. }));
            self.rewind(self.frames.len());
            self.take_until(next, take.unwrap_or(0));
            let stack = self.frames[..self.kept].iter().chain(&self.added).rev();
            let empty = stack.clone().take_while(|frame| frame.start == NOWHERE).count();
            for frame in stack.take(empty + 1) {
                if !states.contains(&frame.state) {
                    states.push(frame.state);
                }
            }
        }
        let can_start = |column| states.iter().any(|&state| tables.cell(state, column) != ERROR);
        crate::lexer::unlocated_syntax_error(lexer, input, found, &expected, Some(&can_start))
    }
}
