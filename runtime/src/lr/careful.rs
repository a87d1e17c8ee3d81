//! The loop that tries each token before it builds anything, and so can go on after an error. It
//! also serves the user's own tokens, which cannot be read a second time to explain a failure.

use super::recovery::{Fix, Search};
use super::source::Source;
use super::trial::{Move, Trial};
use super::{Reduce, TALL, Tables};
use crate::error::{ParseError, ParseErrorKind, Recovered};
use crate::lexer::{END, Lexeme, Lexer, UNKNOWN};
use crate::meaning::{Fault, Spelling};
use crate::options::Options;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

/// Why a token was not taken, or what followed failed.
enum Setback {
    /// The error is noted, and the parse may go on from the stack as it is.
    Local,
    /// The same, but the lookahead cannot be used.
    BadToken,
    /// The error is noted, and ends the parse.
    Fatal,
}

/// One parse by the careful loop.
pub struct Careful<'a, 'input, S> {
    /// The lexer, for the names of tokens, and the tables.
    pub tables: (&'a Lexer<'a>, &'a Tables<'a>),
    /// The state to start in.
    pub start: u16,
    /// The text, which may be empty if the tokens are the user's.
    pub input: &'input str,
    /// The tokens.
    pub source: S,
    /// The token `error`, if the parse is to go on after one.
    pub recovery: Option<u32>,
}

struct Run<'a, 'input, S, B, C> {
    parse: Careful<'a, 'input, S>,
    trial: Trial<'a>,
    /// The tokens that have been read and not used, and how many have been read in all.
    ahead: VecDeque<Lexeme>,
    read: usize,
    meanings: B,
    context: C,
    errors: Vec<ParseError>,
    /// The span of a rule whose action has just failed.
    lost: Option<Range<usize>>,
    limit: usize,
    is_tall: bool,
}

impl<'input, S> Careful<'_, 'input, S> {
    /// Parses all the tokens. `take` gets the meaning of the whole from the stacks.
    #[inline]
    pub fn run<B: Reduce<'input, C>, C, T>(
        self,
        context: C,
        options: &Options,
        take: impl FnOnce(&mut B) -> T,
    ) -> Recovered<T>
    where
        S: Source<'input, B>,
    {
        let mut run = Run {
            trial: Trial::new(self.tables.1, self.start),
            parse: self,
            ahead: VecDeque::new(),
            read: 0,
            meanings: B::default(),
            context,
            errors: Vec::new(),
            lost: None,
            limit: options.nesting(B::DROP_RECURSES),
            is_tall: false,
        };
        let value = run.finishes(options).then(|| take(&mut run.meanings));
        if run.is_tall && value.is_none() {
            // Dropping would overflow the stack.
            core::mem::forget(run.meanings);
        }
        Recovered::new(value, run.errors, run.parse.input)
    }
}

impl<'input, S: Source<'input, B>, B: Reduce<'input, C>, C> Run<'_, 'input, S, B, C> {
    fn finishes(&mut self, options: &Options) -> bool {
        loop {
            let lexeme = self.ahead.pop_front().unwrap_or_else(|| {
                self.read += 1;
                self.parse.source.read()
            });
            let mut setback = match self.take(lexeme, true) {
                Ok(()) if lexeme.token == END => return true,
                Ok(()) => continue,
                Err(setback) => setback,
            };
            while let Err(next) = self.recover(&setback, options) {
                match next {
                    Setback::Fatal => return false,
                    next => setback = next,
                }
            }
        }
    }

    fn note(&mut self, kind: ParseErrorKind, lexeme: Lexeme) -> Setback {
        self.errors.push(ParseError::unlocated(kind, self.parse.input, lexeme.span()));
        Setback::Fatal
    }

    /// Takes a token that was read, or else one that is made up. One that is not used is put back.
    fn take(&mut self, lexeme: Lexeme, was_read: bool) -> Result<(), Setback> {
        let (input, tables) = (self.parse.input, self.trial.tables);
        if !self.trial.attempt(lexeme) {
            let error = self.trial.refusal(self.parse.tables.0, input, lexeme);
            self.errors.push(error.caused_by(self.parse.source.cause()));
            self.ahead.push_front(lexeme);
            return Err(Setback::Local);
        }
        let spelling = Spelling::new(input, if was_read { lexeme.span() } else { 0..0 });
        for index in 0..self.trial.moves.len() {
            let outcome = match self.trial.moves[index] {
                Move::Take { .. } if lexeme.token == END => Ok(()),
                Move::Take { depth, .. } if depth >= self.limit => {
                    return Err(self.note(ParseErrorKind::TooDeep { limit: self.limit }, lexeme));
                }
                Move::Take { waits, .. } => {
                    self.meanings.places().into_iter().for_each(|at| at.token(lexeme.span()));
                    match (was_read, waits) {
                        (true, true) => self.parse.source.shift(&mut self.meanings, lexeme),
                        (true, false) => {
                            self.parse.source.skip();
                            Ok(())
                        }
                        (false, true) => self.meanings.shift(lexeme.token, spelling),
                        (false, false) => Ok(()),
                    }
                }
                Move::End(step, _) => {
                    let daughters = tables.reduction(step).daughters();
                    (self.meanings.reduce(step, spelling, &mut (), &mut self.context)).map(|_| {
                        self.meanings.places().into_iter().for_each(|at| at.end(daughters))
                    })
                }
            };
            if let Err(fault) = outcome {
                return Err(self.fail(fault, lexeme, was_read, index));
            }
        }
        self.trial.commit(Some(lexeme));
        if B::CHAINS && !self.is_tall && self.trial.tallest > TALL {
            self.is_tall = true;
            self.meanings.mark_tall();
        }
        Ok(())
    }

    /// Leaves the stack as the meanings are once the move at `index` has failed.
    #[cold]
    fn fail(&mut self, fault: Fault, lexeme: Lexeme, was_read: bool, index: usize) -> Setback {
        let moves = &self.trial.moves;
        let take = moves.iter().position(|made| matches!(made, Move::Take { .. })).unwrap_or(0);
        let (last, span, is_token) = match (&fault, &moves[index]) {
            (Fault::Action(_), Move::End(_, span)) => (index, span.clone(), false),
            _ => (take, lexeme.span(), true),
        };
        self.trial.work += span.len() / 64;
        self.errors.push(fault.unlocated(self.parse.input, span.clone()));
        self.trial.rewind(self.trial.frames.len());
        self.trial.take_until(lexeme, last);
        let is_used = last > take;
        self.trial.commit(is_used.then_some(lexeme));
        self.lost = (!is_token && !span.is_empty()).then_some(span);
        let depth = self.trial.frames.len() - 1;
        self.meanings.places().into_iter().for_each(|at| at.truncate(depth));
        if was_read && !is_used {
            self.ahead.push_front(lexeme);
        }
        // An action that fails on what was made up might be met again and again.
        match (was_read, is_token) {
            (false, _) if is_used || is_token => Setback::Fatal,
            (_, true) => Setback::BadToken,
            (_, false) => Setback::Local,
        }
    }

    /// Brings the stack and the tokens to where they fit again.
    #[cold]
    fn recover(&mut self, setback: &Setback, options: &Options) -> Result<(), Setback> {
        let (Some(error), false) = (self.parse.recovery, matches!(setback, Setback::Fatal)) else {
            return Err(Setback::Fatal);
        };
        if matches!(setback, Setback::BadToken) {
            self.ahead[0].token = UNKNOWN;
        }
        let (source, ahead, read) = (&mut self.parse.source, &mut self.ahead, &mut self.read);
        let mut peek = |index: usize| {
            while ahead.len() <= index && ahead.back().is_none_or(|last| last.token != END) {
                ahead.push_back(source.read());
                *read += 1;
            }
            (ahead[index.min(ahead.len() - 1)], options.recovery_work(*read))
        };
        let next = peek(0).0;
        let lexer = self.parse.tables.0;
        let fix = Search { trial: &mut self.trial, lexer, error, peek: &mut peek }.best();
        let Fix { kept, skipped, missing, is_marked } = match fix {
            Ok(fix) => fix.ok_or(Setback::Fatal)?,
            Err(limit) => return Err(self.note(ParseErrorKind::TooMuchWork { limit }, next)),
        };
        let mut lost = self.lost.take();
        let end = lost.as_ref().map_or(self.trial.end, |lost| lost.end);
        for frame in self.trial.frames.drain(kept..).rev() {
            self.meanings.discard(frame.column.into());
            lost = frame.start().map(|start| start..end).or(lost);
        }
        self.meanings.places().into_iter().for_each(|at| at.truncate(kept - 1));
        for lexeme in self.ahead.drain(..skipped) {
            self.parse.source.skip();
            lost = Some(lost.map_or(lexeme.start, |lost| lost.start)..lexeme.end);
        }
        let Range { start, end } = lost.unwrap_or(end..end);
        if let Some(token) = missing {
            self.take(Lexeme { token, start, end: if is_marked { start } else { end } }, false)?;
        }
        if is_marked { self.take(Lexeme { token: error, start, end }, false) } else { Ok(()) }
    }
}
