//! A stack of states on which moves are tried before they are made.
//!
//! The quick loop may reduce on a token that then cannot be shifted. Here a token that does not fit
//! changes nothing, which is what exact messages, prefixes and recovery need.
//!
//! A *trial* never writes to the real stack. The stack under trial is the lowest `kept` of the real
//! frames, with the `added` frames on top. So a trial is dropped in constant time, and one that is
//! to stand is committed.

use super::probe::States;
use super::{ERROR, Tables};
use crate::error::ParseError;
use crate::lexer::{Lexeme, Lexer, UNKNOWN, unlocated_syntax_error};
use alloc::vec::Vec;
use core::ops::Range;

/// The start of a daughter that is empty. It is the greatest offset, so that the least start among
/// some daughters is that of the first one that has any text.
const NOWHERE: usize = usize::MAX;

/// A daughter that waits for its rule to end.
#[derive(Clone, Copy)]
pub struct TrialFrame {
    /// The cell that was entered: a state, or for a moment the reduction that follows at once.
    pub state: u32,
    /// Its token or category.
    pub column: u16,
    /// How many levels its meaning has. It saturates at `u16::MAX`.
    height: u16,
    /// The offset of its text, or [`NOWHERE`].
    start: usize,
}

impl TrialFrame {
    /// Where the daughter starts, unless it is empty.
    #[inline]
    pub fn start(self) -> Option<usize> {
        (self.start != NOWHERE).then_some(self.start)
    }
}

/// One of the moves by which a token is taken.
pub enum Move {
    /// The token is shifted, with `depth` daughters before it. It `waits` unless it ends its rule.
    Shift { depth: usize, waits: bool },
    /// The rule that covers `span` ends, by this step of the table.
    Reduce { step: u32, span: Range<usize> },
}

/// The depth and the top state of a stack, by which recovery guesses that two stacks are alike.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Shape {
    depth: usize,
    state: u32,
}

/// The stack of an LR parser, and a trial on top of it.
pub struct TrialStack<'a> {
    pub tables: &'a Tables<'a>,
    /// The real stack. Its first frame has the start state, and stands for no daughter.
    pub frames: Vec<TrialFrame>,
    /// Where the last token that was committed starts and ends. Empty tokens do not count.
    start: usize,
    pub end: usize,
    /// How many of the `frames` the stack under trial has.
    kept: usize,
    /// The frames that it has above those.
    added: Vec<TrialFrame>,
    /// The moves of the latest token that was tried.
    pub moves: Vec<Move>,
    /// How many frames all trials have taken off, which is in proportion to their time.
    pub work: usize,
    /// The greatest height that a frame has had.
    pub tallest: u16,
}

/// The stack under trial.
impl States for TrialStack<'_> {
    #[inline]
    fn depth(&self) -> usize {
        self.kept + self.added.len()
    }

    #[inline]
    fn state_at(&self, index: usize) -> u32 {
        self.frame_at(index).state
    }
}

impl<'a> TrialStack<'a> {
    #[inline]
    pub fn new(tables: &'a Tables<'a>, start: u16) -> Self {
        let bottom = TrialFrame { state: start.into(), column: 0, height: 0, start: NOWHERE };
        Self {
            tables,
            frames: alloc::vec![bottom],
            start: 0,
            end: 0,
            kept: 1,
            added: Vec::new(),
            moves: Vec::new(),
            work: 0,
            tallest: 0,
        }
    }

    /// Starts a trial from the lowest `kept` frames.
    #[inline]
    pub fn rewind(&mut self, kept: usize) {
        self.kept = kept;
        self.added.clear();
    }

    /// A frame of the stack under trial, by its distance from the bottom.
    #[inline]
    pub fn frame_at(&self, index: usize) -> TrialFrame {
        if index < self.kept { self.frames[index] } else { self.added[index - self.kept] }
    }

    /// The top of the stack under trial.
    #[inline]
    fn top(&self) -> TrialFrame {
        *self.added.last().unwrap_or_else(|| &self.frames[self.kept - 1])
    }

    /// Takes the top off the stack under trial.
    #[inline(always)]
    fn pop(&mut self) -> TrialFrame {
        self.added.pop().unwrap_or_else(|| {
            self.kept -= 1;
            self.frames[self.kept]
        })
    }

    /// The shape of the stack under trial.
    #[inline]
    pub fn shape(&self) -> Shape {
        Shape { depth: self.kept + self.added.len(), state: self.top().state }
    }

    /// Whether the latest daughter is made of just one token.
    #[inline]
    pub fn ends_in_token(&self) -> bool {
        self.frames.last().is_some_and(|last| last.start == self.start)
    }

    /// The index among the `moves` of the one that shifts the token, or 0 if none does.
    #[inline]
    pub fn shift_index(&self) -> usize {
        self.moves.iter().position(|made| matches!(made, Move::Shift { .. })).unwrap_or(0)
    }

    /// Goes on with the trial by `lexeme`, and says whether that fits.
    #[inline]
    pub fn take(&mut self, lexeme: Lexeme) -> bool {
        self.take_until(lexeme, usize::MAX)
    }

    /// [`take`](Self::take), but the move at the index `last` fails. If that is the shift, it is not
    /// made. If it is a reduction, it takes off its daughters and leaves nothing in their place.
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
            // Where the text of a rule that is reduced in this round ends.
            let mut end = self.end;
            if takes_token {
                let depth = self.kept + self.added.len() - 1;
                self.moves.push(Move::Shift { depth, waits: cell < tables.states });
                let start = if lexeme.start < lexeme.end { lexeme.start } else { NOWHERE };
                let column = lexeme.token as u16;
                self.added.push(TrialFrame { state: cell, column, height: 0, start });
                end = if start == NOWHERE { end } else { lexeme.end };
            }
            while cell >= tables.states {
                let step = tables.step(cell);
                let reduction = tables.reduction(step);
                let mut start = NOWHERE;
                let mut height = 0;
                for _ in 0..reduction.daughters() {
                    let daughter = self.pop();
                    start = start.min(daughter.start);
                    height = height.max(daughter.height);
                }
                self.work += reduction.daughters() + 1;
                if self.moves.len() == last {
                    return false;
                }
                self.moves.push(Move::Reduce { step, span: start.min(end)..end });
                let column = reduction.column();
                let height = height.saturating_add(reduction.wraps() as u16);
                cell = tables.cell(self.top().state, column);
                self.added.push(TrialFrame { state: cell, column: column as u16, height, start });
            }
            if takes_token {
                return true;
            }
        }
    }

    /// Tries `lexeme` on the real stack, and says whether it fits.
    #[inline]
    pub fn attempt(&mut self, lexeme: Lexeme) -> bool {
        self.rewind(self.frames.len());
        self.take(lexeme)
    }

    /// Makes the stack under trial the real one, and gives how many frames stayed. `taken` is the
    /// token that the trial has shifted.
    #[inline]
    pub fn commit(&mut self, taken: Option<Lexeme>) -> usize {
        let kept = self.kept;
        self.frames.truncate(kept);
        for &frame in &self.added {
            self.tallest = self.tallest.max(frame.height);
            self.frames.push(frame);
        }
        self.rewind(self.frames.len());
        if let Some(lexeme) = taken
            && lexeme.start < lexeme.end
        {
            self.start = lexeme.start;
            self.end = lexeme.end;
        }
        kept
    }

    /// The error for a lexeme that does not fit, with exactly the tokens that would. It has no line
    /// and column yet.
    #[cold]
    pub fn refusal(&mut self, lexer: &Lexer<'_>, input: &str, found: Lexeme) -> ParseError {
        let mut expected = Vec::new();
        // The states in which a category could start here, for the display names.
        let mut states = Vec::new();
        for token in lexer.listing() {
            let next = Lexeme { token, ..found };
            if !self.attempt(next) {
                continue;
            }
            expected.push(token);
            // A category can start in the state that shifts the token, or before an empty daughter.
            let shift = self.shift_index();
            self.rewind(self.frames.len());
            self.take_until(next, shift);
            while self.kept + self.added.len() > 0 {
                let frame = self.pop();
                if !states.contains(&frame.state) {
                    states.push(frame.state);
                }
                if frame.start != NOWHERE {
                    break;
                }
            }
        }
        self.rewind(self.frames.len());
        let tables = self.tables;
        let can_start = |column| states.iter().any(|&state| tables.cell(state, column) != ERROR);
        unlocated_syntax_error(lexer, input, found, &expected, Some(&can_start))
    }
}
