//! The loop that tries each token before it builds anything, and so can go on after an error. It
//! also serves the user's own tokens, which cannot be read a second time to explain a failure.
//!
//! Between tokens, the stacks of meanings hold exactly the meanings of the frames on the stack of
//! states. That is so after an error too, so recovery can drop the two in step.

use super::recovery::{Fix, FixSearch, OverBudget, Peeked};
use super::source::Source;
use super::trial::{Move, TrialStack};
use super::{Reduce, TALL, Tables};
use crate::error::{ParseError, ParseErrorKind, Recovered};
use crate::lexer::{END, Lexeme, Lexer, UNKNOWN};
use crate::meaning::{Fault, Spelling};
use crate::options::Options;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

/// An error keeps a copy of the text that it is about. This many bytes of it are one step of work.
const BYTES_A_STEP: usize = 64;

/// Where a token comes from.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    /// It was read from the source.
    Read,
    /// Recovery has put it in, and it has no text.
    MadeUp,
}

/// Why a token was not taken, or what followed failed.
#[derive(Clone, Copy, PartialEq)]
enum Setback {
    /// The error is noted, and the parse may go on from the stack as it is.
    Local,
    /// The same, but the lookahead cannot be used.
    BadToken,
    /// The error is noted, and ends the parse.
    Fatal,
}

/// One parse by the recovering loop.
pub struct RecoveringParse<'a, 'input, S> {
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

/// The state of a [`RecoveringParse`] parse.
struct Run<'a, 'input, S, B, C> {
    lexer: &'a Lexer<'a>,
    input: &'input str,
    source: S,
    /// The token `error`, if the parse is to go on after one.
    error_token: Option<u32>,
    stack: TrialStack<'a>,
    /// The tokens that have been read and not used.
    ahead: VecDeque<Lexeme>,
    /// How many tokens have been read in all.
    read: usize,
    meanings: B,
    context: C,
    errors: Vec<ParseError>,
    /// The span of a rule whose action has just failed.
    lost: Option<Range<usize>>,
    nesting_limit: usize,
    /// Whether some meaning has been too tall to drop.
    is_tall: bool,
}

impl<'input, S> RecoveringParse<'_, 'input, S> {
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
        let (lexer, tables) = self.tables;
        let mut run = Run {
            lexer,
            input: self.input,
            source: self.source,
            error_token: self.recovery,
            stack: TrialStack::new(tables, self.start),
            ahead: VecDeque::new(),
            read: 0,
            meanings: B::default(),
            context,
            errors: Vec::new(),
            lost: None,
            nesting_limit: options.nesting(B::DROP_RECURSES),
            is_tall: false,
        };
        let value = run.finishes(options).then(|| take(&mut run.meanings));
        if run.is_tall && value.is_none() {
            // Dropping would overflow the stack.
            core::mem::forget(run.meanings);
        }
        Recovered::new(value, run.errors, run.input)
    }
}

impl<'input, S: Source<'input, B>, B: Reduce<'input, C>, C> Run<'_, 'input, S, B, C> {
    /// Parses all the tokens, and says whether it got to their end.
    fn finishes(&mut self, options: &Options) -> bool {
        loop {
            let lexeme = self.lookahead();
            let mut outcome = self.take(lexeme, Origin::Read);
            if outcome.is_ok() && lexeme.token == END {
                return true;
            }
            // A fix runs actions too, so it may have a setback of its own.
            while let Err(setback) = outcome {
                if setback == Setback::Fatal {
                    return false;
                }
                outcome = self.recover(setback, options);
            }
        }
    }

    /// Takes the oldest unused token.
    #[inline(always)]
    fn lookahead(&mut self) -> Lexeme {
        if S::IS_CONTEXTUAL {
            // What was read ahead was read for another stack.
            self.ahead.clear();
            self.read += 1;
            return self.source.read_afresh(&self.stack);
        }
        self.ahead.pop_front().unwrap_or_else(|| {
            self.read += 1;
            self.source.read()
        })
    }

    /// Notes an error that ends the parse.
    fn give_up(&mut self, kind: ParseErrorKind, lexeme: Lexeme) -> Setback {
        self.errors.push(ParseError::unlocated(kind, self.input, lexeme.span()));
        Setback::Fatal
    }

    /// Takes a token, and builds the meanings of the rules that end. A token that was read and is
    /// not used is put back.
    fn take(&mut self, lexeme: Lexeme, origin: Origin) -> Result<(), Setback> {
        if !self.stack.attempt(lexeme) {
            let error = self.stack.refusal(self.lexer, self.input, lexeme);
            self.errors.push(error.caused_by(self.source.cause()));
            self.ahead.push_front(lexeme);
            return Err(Setback::Local);
        }
        let span = if origin == Origin::Read { lexeme.span() } else { 0..0 };
        let spelling = Spelling::new(self.input, span);
        for index in 0..self.stack.moves.len() {
            let outcome = match self.stack.moves[index] {
                Move::Shift { .. } if lexeme.token == END => Ok(()),
                Move::Shift { depth, .. } if depth >= self.nesting_limit => {
                    let kind = ParseErrorKind::TooDeep { limit: self.nesting_limit };
                    return Err(self.give_up(kind, lexeme));
                }
                Move::Shift { waits, .. } => self.shift(lexeme, spelling, origin, waits),
                Move::Reduce { step, .. } => self.reduce(step, spelling),
            };
            if let Err(fault) = outcome {
                return Err(self.fail(fault, lexeme, origin, index));
            }
        }
        self.stack.commit(Some(lexeme));
        if B::CHAINS && !self.is_tall && self.stack.tallest > TALL {
            self.is_tall = true;
            self.meanings.mark_tall();
        }
        Ok(())
    }

    /// Gives a token's meaning to the stacks, if the token `waits`. One that ends its rule is
    /// converted by the reduction instead.
    #[inline(always)]
    fn shift(
        &mut self,
        lexeme: Lexeme,
        spelling: Spelling<'input>,
        origin: Origin,
        waits: bool,
    ) -> Result<(), Fault> {
        if let Some(places) = self.meanings.places() {
            places.token(lexeme.span());
        }
        self.meanings.note_token(lexeme, origin == Origin::MadeUp);
        match origin {
            Origin::Read if waits => self.source.shift(&mut self.meanings, lexeme)?,
            Origin::Read => self.source.skip(),
            Origin::MadeUp if waits => self.meanings.shift(lexeme.token, spelling)?,
            Origin::MadeUp => {}
        }
        Ok(())
    }

    /// Builds the meaning of a rule. `spelling` is the lookahead.
    #[inline(always)]
    fn reduce(&mut self, step: u32, spelling: Spelling<'input>) -> Result<(), Fault> {
        let daughters = self.stack.tables.reduction(step).daughters();
        self.meanings.reduce(step, spelling, &mut (), &mut self.context)?;
        if let Some(places) = self.meanings.places() {
            places.end(daughters);
        }
        Ok(())
    }

    /// Drops the spans of the daughters that have left the stack of states.
    fn trim_places(&mut self) {
        if let Some(places) = self.meanings.places() {
            places.truncate(self.stack.frames.len() - 1);
        }
    }

    /// Notes that the user's code failed in the move at `index`, and brings the stack of states into
    /// step with the meanings, which have had the moves before that one.
    #[cold]
    fn fail(&mut self, fault: Fault, lexeme: Lexeme, origin: Origin, index: usize) -> Setback {
        let shift = self.stack.shift_index();
        let rule_span = match (&fault, &self.stack.moves[index]) {
            (Fault::Action(_), Move::Reduce { span, .. }) => Some(span.clone()),
            _ => None,
        };
        let is_token_at_fault = rule_span.is_none();
        // A token fails at its shift, even if it was a reduction that tried to convert it.
        let failed_move = if is_token_at_fault { shift } else { index };
        let span = rule_span.unwrap_or(lexeme.span());
        self.stack.work += span.len() / BYTES_A_STEP;
        self.errors.push(fault.unlocated(self.input, span.clone()));
        self.lost = (!is_token_at_fault && !span.is_empty()).then_some(span);

        self.stack.rewind(self.stack.frames.len());
        self.stack.take_until(lexeme, failed_move);
        let was_shifted = failed_move > shift;
        self.stack.commit(was_shifted.then_some(lexeme));
        self.trim_places();
        if origin == Origin::Read && !was_shifted {
            self.ahead.push_front(lexeme);
        }

        if origin == Origin::MadeUp && (was_shifted || is_token_at_fault) {
            // An action that fails on what was made up might be met again and again.
            Setback::Fatal
        } else if is_token_at_fault {
            Setback::BadToken
        } else {
            Setback::Local
        }
    }

    /// Brings the stack and the tokens to where they fit again.
    #[cold]
    fn recover(&mut self, setback: Setback, options: &Options) -> Result<(), Setback> {
        let Some(error) = self.error_token else { return Err(Setback::Fatal) };
        if setback == Setback::BadToken {
            // No fix can keep a token that fits nowhere.
            self.ahead[0].token = UNKNOWN;
        }
        let fix = self.find_fix(error, setback, options)?;
        let Range { start, end } = self.drop_for(fix);
        // `error` gets the span of what was dropped. Without it, the missing token does.
        if let Some(token) = fix.missing {
            let end = if fix.adds_error { start } else { end };
            self.take(Lexeme { token, start, end }, Origin::MadeUp)?;
        }
        if fix.adds_error {
            self.take(Lexeme { token: error, start, end }, Origin::MadeUp)?;
        }
        self.stack.rewind(self.stack.frames.len());
        self.source.resume(self.ahead.len(), &self.stack);
        Ok(())
    }

    /// Searches for the best fix, reading as many tokens ahead as that takes.
    fn find_fix(
        &mut self,
        error: u32,
        setback: Setback,
        options: &Options,
    ) -> Result<Fix, Setback> {
        let Self { source, ahead, read, stack, lexer, .. } = self;
        let mut upcoming =
            Upcoming { source, ahead, read, setback, options, meanings: PhantomData };
        stack.rewind(stack.frames.len());
        let lookahead = upcoming.peek(0, true, stack).lexeme;
        let mut peek =
            |index, is_first, stack: &TrialStack<'_>| upcoming.peek(index, is_first, stack);
        // A rule whose action has failed was written well. To edit the tokens round it would give
        // them another structure, so that is the last resort.
        let mut search =
            FixSearch { stack, lexer, error, may_edit: self.lost.is_none(), peek: &mut peek };
        let mut best = search.best();
        if !search.may_edit && matches!(best, Ok(None)) {
            search.may_edit = true;
            best = search.best();
        }
        match best {
            Ok(fix) => fix.ok_or(Setback::Fatal),
            Err(OverBudget { limit }) => {
                Err(self.give_up(ParseErrorKind::TooMuchWork { limit }, lookahead))
            }
        }
    }

    /// Drops the daughters and the tokens that `fix` gives up. It returns their span, which also
    /// takes in that of a rule whose action has failed.
    fn drop_for(&mut self, fix: Fix) -> Range<usize> {
        let mut lost = self.lost.take();
        let end = lost.as_ref().map_or(self.stack.end, |lost| lost.end);
        for frame in self.stack.frames[fix.kept..].iter().rev() {
            self.meanings.discard(frame.column.into());
            if let Some(start) = frame.start() {
                lost = Some(start..end);
            }
        }
        self.stack.frames.truncate(fix.kept);
        self.trim_places();
        for lexeme in self.ahead.drain(..fix.skipped) {
            self.source.skip();
            let start = lost.map_or(lexeme.start, |lost| lost.start);
            lost = Some(start..lexeme.end);
        }
        lost.unwrap_or(end..end)
    }
}

/// The tokens after an error, as the search for a fix sees them.
struct Upcoming<'r, S, B> {
    source: &'r mut S,
    ahead: &'r mut VecDeque<Lexeme>,
    /// How many tokens have been read in all.
    read: &'r mut usize,
    setback: Setback,
    options: &'r Options,
    meanings: PhantomData<B>,
}

impl<'input, S: Source<'input, B>, B> Upcoming<'_, S, B> {
    /// The token so far ahead, out of any context. [`END`] repeats for ever.
    fn at(&mut self, index: usize) -> Lexeme {
        while self.ahead.len() <= index && self.ahead.back().is_none_or(|last| last.token != END) {
            self.ahead.push_back(self.source.read());
            *self.read += 1;
        }
        self.ahead[index.min(self.ahead.len() - 1)]
    }

    /// The token at `index` for the `stack` under trial. It `is_first` if a fix has just been tried.
    fn peek(&mut self, index: usize, is_first: bool, stack: &TrialStack<'_>) -> Peeked {
        let mut lexeme = self.at(index);
        let mut next = index + 1;
        if S::IS_CONTEXTUAL && !(index == 0 && self.setback == Setback::BadToken) {
            if is_first {
                self.source.start_trial(self.ahead.len().saturating_sub(index), stack);
            }
            lexeme = self.source.read_on_trial(stack);
            // Each fix may cut the text in another way. So that they can be compared, a token counts
            // for as many as it covers out of context.
            next = index;
            while self.at(next).token != END && self.at(next).end <= lexeme.end {
                next += 1;
            }
        }
        let is_at_end = lexeme.token == END || self.at(index).token == END;
        Peeked { lexeme, next, is_at_end, work_limit: self.options.recovery_work(*self.read) }
    }
}
