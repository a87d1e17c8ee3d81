//! The loop that parses and builds meanings. It is inlined into each grammar's module, where the
//! tables and the scanner are constants.

use super::recogniser::{recognise, rehearse, span_of_step};
use super::{Build, ERROR, Spelling, TAKES_TOKEN, Tables};
use crate::error::{Failure, ParseError, ParseErrorKind};
use crate::lexer::{Cursor, END, Lexeme, Lexer, UNKNOWN};
use crate::options::Options;
use alloc::vec::Vec;

/// A meaning taller than this might overflow the stack when it is dropped.
const TALL: u32 = Options::NESTING_LIMIT as u32;

#[derive(Clone, Copy, Default)]
struct Frame {
    state: u16,
    /// How many levels the meaning has, if [`Build::CHAINS`]. It stays at `u16::MAX`.
    height: u16,
}

/// Why the loop stopped short.
enum Stop {
    Syntax,
    TooDeep(Lexeme),
    Token(Failure, Lexeme),
    /// A reduction failed: the one with this count, among those made while the lexeme was next.
    Step(Failure, Lexeme, usize),
    Foreseen(ParseError),
}

/// Parses `input` from the state `start`, which leaves its meaning in `meanings`.
#[inline(always)]
pub fn parse<'input, B: Build<'input>>(
    (lexer, tables): (&Lexer<'_>, &Tables<'_>),
    start: u16,
    input: &'input str,
    options: &Options,
    meanings: &mut B,
) -> Result<(), ParseError> {
    let limit = options.nesting(B::DROP_RECURSES);
    let mut cursor = Cursor::new(lexer, input);
    let mut inline = [Frame::default(); 64];
    let mut spilled: Vec<Frame>;
    let mut frames = &mut inline[..];
    let (mut top, mut state) = (0, start);
    let mut tall = false;
    frames[0].state = start;

    let stop = 'tokens: loop {
        let lexeme = cursor.next::<B::Scanner>();
        if lexeme.token == UNKNOWN {
            break Stop::Syntax;
        }
        let spelling = Spelling::new(input, lexeme.span());
        let mut steps = 0;
        loop {
            let mut cell = tables.cell(state, lexeme.token);
            let mut height = 0;
            let takes_token = cell < tables.states || cell >= TAKES_TOKEN;
            if cell < tables.states {
                if cell == ERROR {
                    break 'tokens Stop::Syntax;
                } else if lexeme.token == END {
                    return Ok(());
                } else if top >= limit {
                    break 'tokens Stop::TooDeep(lexeme);
                } else if let Err(failure) = meanings.shift(lexeme.token, spelling) {
                    break 'tokens Stop::Token(failure, lexeme);
                }
            } else {
                if takes_token && top >= limit {
                    break 'tokens Stop::TooDeep(lexeme);
                }
                // The last daughter is never pushed if the reduction follows at once.
                let mut unpushed = usize::from(takes_token);
                while cell >= tables.states {
                    let reduction = match meanings.reduce(tables.step(cell), spelling) {
                        Ok(reduction) => reduction,
                        Err(failure) => break 'tokens Stop::Step(failure, lexeme, steps),
                    };
                    let below = top + unpushed - reduction.daughters();
                    if B::CHAINS && B::DROP_RECURSES {
                        let daughters = frames[below + 1..top + 1].iter();
                        height = daughters.fold(height, |most, frame| most.max(frame.height));
                        height = height.saturating_add(reduction.wraps() as u16);
                    }
                    (top, unpushed, steps) = (below, 1, steps + 1);
                    cell = tables.cell(frames[top].state, reduction.column());
                }
                if B::CHAINS && B::DROP_RECURSES && u32::from(height) > TALL && !tall {
                    // Later errors are looked for now, while the meanings can still be dropped.
                    if let Err(error) = rehearse::<B>(lexer, tables, start, input, limit) {
                        break 'tokens Stop::Foreseen(error);
                    }
                    tall = true;
                }
            }
            (top, state) = (top + 1, cell);
            if top >= frames.len() {
                spilled = doubled(frames);
                frames = &mut spilled;
            }
            frames[top] = Frame { state, height };
            if takes_token {
                continue 'tokens;
            }
        }
    };
    if tall {
        // Only a fallible action gets here. Dropping would overflow the stack, so leak instead.
        core::mem::forget(core::mem::take(meanings));
    }
    Err(explain(stop, lexer, tables, start, input, limit))
}

#[cold]
#[inline(never)]
fn doubled(frames: &[Frame]) -> Vec<Frame> {
    frames.repeat(2)
}

#[cold]
#[inline(never)]
fn explain(
    stop: Stop,
    lexer: &Lexer<'_>,
    tables: &Tables<'_>,
    start: u16,
    input: &str,
    limit: usize,
) -> ParseError {
    match stop {
        Stop::Syntax => {
            recognise(lexer, tables, start, input).expect_err("the same tables fail again")
        }
        Stop::TooDeep(lexeme) => {
            ParseError::new(ParseErrorKind::TooDeep { limit }, input, lexeme.span())
        }
        Stop::Token(failure, lexeme) => ParseError::new(failure.into(), input, lexeme.span()),
        Stop::Step(failure, lexeme, count) => ParseError::new(
            failure.into(),
            input,
            span_of_step(lexer, tables, start, input, lexeme, count),
        ),
        Stop::Foreseen(error) => error,
    }
}
