//! Running the tables without building meanings, to learn what the quick loop does not track:
//! the tokens that could come next, the spans of rules, and where a sentence could end. No user's
//! action runs twice.

use super::trial::{Move, Trial};
use super::{Build, ERROR, Spelling, Tables};
use crate::error::{ParseError, ParseErrorKind};
use crate::lexer::{ByTable, Cursor, END, Lexeme, Lexer};
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use core::ops::Range;

/// Reads `input` to its end, showing `watch` each move before it is made.
fn run(
    trial: &mut Trial<'_>,
    lexer: &Lexer<'_>,
    input: &str,
    watch: &mut dyn FnMut(&Trial<'_>, Lexeme, bool) -> Result<bool, ParseError>,
) -> Result<(), ParseError> {
    let mut cursor = Cursor::new(lexer, input);
    loop {
        let lexeme = cursor.take::<ByTable>();
        let fits = trial.attempt(lexeme);
        if !watch(trial, lexeme, fits)? || (fits && lexeme.token == END) {
            return Ok(());
        } else if !fits {
            return Err(trial.refusal(lexer, input, lexeme).located(input));
        }
        trial.commit(Some(lexeme));
    }
}

/// Says whether `input` is a sentence, and if not, exactly which tokens could have come instead.
pub fn recognise(
    lexer: &Lexer<'_>,
    tables: &Tables<'_>,
    start: u16,
    input: &str,
) -> Result<(), ParseError> {
    run(&mut Trial::new(tables, start), lexer, input, &mut |_, _, _| Ok(true))
}

/// Finds any error that a parse would meet, other than that of a fallible action.
#[cold]
#[inline(never)]
pub(super) fn rehearse<'input, B: Build<'input>>(
    lexer: &Lexer<'_>,
    tables: &Tables<'_>,
    start: u16,
    input: &'input str,
    limit: usize,
) -> Result<(), ParseError> {
    run(&mut Trial::new(tables, start), lexer, input, &mut |trial, lexeme, fits| {
        let is_too_deep = |made: &Move| matches!(made, Move::Take { depth, .. } if *depth >= limit);
        match B::default().shift(lexeme.token, Spelling::new(input, lexeme.span())) {
            _ if !fits || lexeme.token == END => Ok(true),
            _ if trial.moves.iter().any(is_too_deep) => {
                Err(ParseError::new(ParseErrorKind::TooDeep { limit }, input, lexeme.span()))
            }
            Err(fault) => Err(fault.at(input, lexeme.span())),
            Ok(()) => Ok(true),
        }
    })
}

/// The span of the rule that is ended after `count` others while `next` is the lookahead.
pub(super) fn span_of_step(
    lexer: &Lexer<'_>,
    tables: &Tables<'_>,
    start: u16,
    input: &str,
    next: Lexeme,
    count: usize,
) -> Range<usize> {
    let mut trial = Trial::new(tables, start);
    let reached = run(&mut trial, lexer, input, &mut |_, lexeme, _| Ok(lexeme != next));
    let mut spans = trial.moves.into_iter().filter_map(|made| match made {
        Move::End(_, span) => Some(span),
        Move::Take { .. } => None,
    });
    reached.ok().and(spans.nth(count)).unwrap_or(next.span())
}

/// Tells whether the text could end, in time that is constant when spread over all its tokens.
#[derive(Default)]
struct Endings {
    /// For each frame, a number that no other frame has had.
    serials: Vec<usize>,
    /// For a frame and a cell that is entered from it, whether the end of the text fits.
    verdicts: Map<(usize, u32), bool>,
}

impl Endings {
    #[inline]
    fn can_end(&mut self, trial: &Trial<'_>) -> bool {
        let (tables, frames) = (trial.tables, &trial.frames);
        let (mut kept, mut added, mut passed) = (frames.len(), Vec::new(), Vec::new());
        let top = |kept: usize, added: &[u32]| *added.last().unwrap_or(&frames[kept - 1].state);
        let verdict = loop {
            let cell = match top(kept, &added) {
                step if step >= tables.states => step,
                state => tables.cell(state, END),
            };
            if tables.takes_token(cell) {
                break cell != ERROR;
            }
            let reduction = tables.reduction(tables.step(cell));
            kept -= reduction.daughters().saturating_sub(added.len());
            added.truncate(added.len().saturating_sub(reduction.daughters()));
            let next = tables.cell(top(kept, &added), reduction.column());
            if added.is_empty() {
                let key = (self.serials[kept - 1], next);
                match self.verdicts.get(key) {
                    Some(verdict) => break verdict,
                    None => passed.push(key),
                }
            }
            added.push(next);
        };
        passed.into_iter().for_each(|key| _ = self.verdicts.add(key, verdict));
        verdict
    }
}

/// The length of the longest run of tokens at the front of `input` that is a sentence.
#[inline]
pub fn longest_prefix(
    lexer: &Lexer<'_>,
    tables: &Tables<'_>,
    start: u16,
    input: &str,
) -> Result<usize, ParseError> {
    let (mut trial, mut cursor) = (Trial::new(tables, start), Cursor::new(lexer, input));
    let (mut endings, mut serial, mut longest) = (Endings::default(), 0.., None);
    loop {
        let fresh = trial.frames.len() - endings.serials.len();
        endings.serials.extend(serial.by_ref().take(fresh));
        if endings.can_end(&trial) {
            longest = Some(trial.end);
        }
        let lexeme = cursor.take::<ByTable>();
        if lexeme.token == END || !trial.attempt(lexeme) {
            return longest.ok_or_else(|| trial.refusal(lexer, input, lexeme).located(input));
        }
        endings.serials.truncate(trial.commit(Some(lexeme)));
    }
}
