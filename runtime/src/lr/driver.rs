//! The loop that parses and builds meanings. It is inlined into each grammar's module, where the
//! tables and the scanner are constants.
//!
//! This is the hottest code of the project, and it tracks nothing that only an error would need. To
//! explain a failure, the `recogniser` reads the text again.
//!
//! The latest daughter is *in hand*: it gets a frame on the stack only once it is known that no rule
//! ends with it. That saves a push and a pop for each reduction.
//!
//! With a contextual lexer the lookahead is a guess, which is read again if it cannot be taken. By then
//! the loop must not have made a reduction that the right token would not have led to. So before such
//! a reduction, the guess is tried on the stack.

use super::probe::{Probe, States};
use super::recogniser::{recognise, rehearse, span_of_step};
use super::{ERROR, Pop, Reduce, Reduction, TALL, Tables};
use crate::error::{ParseError, ParseErrorKind};
use crate::lexer::{Cursor, END, Guesser, Lexeme, Lexer, Scan, UNSURE};
use crate::meaning::{Fault, Spelling};
use crate::options::Options;
use alloc::vec::Vec;

/// How many frames fit on the call stack, before they move to the heap.
const INLINE_FRAMES: usize = 64;

/// A daughter that waits for its rule to end.
#[derive(Clone, Copy)]
struct Frame {
    /// The state after it.
    state: u16,
    /// How many levels the meaning has, if `Build::CHAINS`. It saturates at `u16::MAX`.
    height: u16,
}

/// The stack of states.
pub struct Frames<'f> {
    /// The room for the stack. The frames above `top` are not in use.
    frames: &'f mut [Frame],
    top: usize,
    /// Whether heights are kept.
    measures: bool,
    /// The height of the daughter in hand.
    height: u16,
    /// How many rules have ended since the last token was taken.
    steps: usize,
}

impl Frames<'_> {
    /// Ends a rule, and gives the state below.
    #[inline(always)]
    pub fn end(&mut self, reduction: Reduction) -> u16 {
        self.pop(reduction);
        self.frames[self.top].state
    }
}

impl Pop for Frames<'_> {
    /// The last daughter is in hand, and not on the stack. Where the rule is a constant, so is the
    /// length of the loop.
    #[inline(always)]
    fn pop(&mut self, reduction: Reduction) {
        let count = reduction.daughters();
        // The place that the daughter in hand would have. `top` may have wrapped round to -1.
        let above = self.top.wrapping_add(1);
        if self.measures && count > 0 {
            let daughters = self.frames[above + 1 - count..above].iter();
            self.height = daughters.fold(self.height, |most, frame| most.max(frame.height));
            self.height = self.height.saturating_add(reduction.wraps() as u16);
        } else if self.measures {
            self.height = reduction.wraps() as u16;
        }
        self.top = above - count;
        self.steps += 1;
    }
}

/// The frames that are in use, when no daughter is in hand.
struct Live<'f>(&'f [Frame]);

impl Live<'_> {
    #[inline]
    fn allows(&self, tables: &Tables<'_>, token: u32) -> bool {
        Probe::new(tables, self).shifting_cell(token) != ERROR
    }
}

impl States for Live<'_> {
    #[inline(always)]
    fn depth(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn state_at(&self, index: usize) -> u32 {
        self.0[index].state.into()
    }
}

/// Why the loop stopped short.
enum Stop {
    /// The lookahead does not fit.
    Syntax,
    /// The stack has reached the nesting limit.
    TooDeep,
    /// The user's code refused a token or a rule.
    Fault(Fault),
    /// A meaning has grown tall, and the rest of the text has this error.
    Foreseen(ParseError),
}

/// Parses `input` from the state `start`, which leaves its meaning in `meanings`.
#[inline(always)]
pub fn parse<'input, B: Reduce<'input, C>, C>(
    (lexer, tables): (&Lexer<'_>, &Tables<'_>),
    start: u16,
    input: &'input str,
    options: &Options,
    meanings: &mut B,
    mut context: C,
) -> Result<(), ParseError> {
    let limit = options.nesting(B::DROP_RECURSES);
    let mark = tables.quick_mark(B::IS_DENSE);
    let mut cursor = Cursor::new(lexer, input);
    let mut guesser = Guesser::new(lexer, input);
    let mut inline = [Frame { state: start, height: 0 }; INLINE_FRAMES];
    let mut spilled: Vec<Frame>;
    let mut stack =
        Frames { frames: &mut inline, top: 0, measures: B::CHAINS, height: 0, steps: 0 };
    // The depth at which the stack must grow or the limit is reached.
    let mut room = limit.min(stack.frames.len() - 1);
    // The state of the top frame.
    let mut state = start;
    let mut is_tall = false;
    // Whether the latest move has used up the lookahead.
    let mut takes_token = true;
    let mut lexeme = Lexeme { token: END, start: 0, end: 0 };
    // Whether a contextual lexer might yet read the lookahead otherwise.
    let mut is_guess = false;

    // Each round makes one move on the lookahead, and all the reductions that follow it at once.
    let stop = 'moves: loop {
        if takes_token {
            lexeme = if B::Scanner::IS_CONTEXTUAL {
                guesser.guess::<B::Scanner>(lexer, state, input)
            } else {
                cursor.take::<B::Scanner>()
            };
            is_guess = B::Scanner::IS_CONTEXTUAL;
            stack.steps = 0;
        }
        let mut spelling = Spelling::new(input, lexeme.span());
        let mut cell = ERROR;
        takes_token = true;
        stack.height = 0;

        // The emitted shortcut checks neither the room nor the limit, so one test stands for both.
        if stack.top < room {
            cell = match meanings.shift_directly(lexeme.token, state, &mut stack, spelling) {
                Ok(cell) => cell,
                Err(fault) => break Stop::Fault(fault),
            };
        } else if stack.top + 1 >= stack.frames.len() {
            let Frames { frames, top, measures, height, steps } = stack;
            spilled = doubled(frames);
            stack = Frames { frames: &mut spilled, top, measures, height, steps };
            room = limit.min(stack.frames.len() - 1);
        }

        // What the shortcut has left is looked up in the table.
        if cell == ERROR {
            // Neither `UNSURE` nor `UNKNOWN` has a column.
            let look_up = |token| {
                if token < UNSURE { tables.quick_cell(B::IS_DENSE, state, token) } else { ERROR }
            };
            let reduces = |cell| cell >= tables.states && cell < mark;
            cell = look_up(lexeme.token);
            if B::Scanner::IS_CONTEXTUAL
                && is_guess
                && (cell == ERROR || (reduces(cell) && tables.is_in_doubt(state, lexeme.token)))
            {
                is_guess = false;
                let states = Live(&stack.frames[..=stack.top]);
                if cell == ERROR || !states.allows(tables, lexeme.token) {
                    lexeme = guesser.read_again(&mut Probe::new(tables, &states));
                    spelling = Spelling::new(input, lexeme.span());
                    cell = look_up(lexeme.token);
                }
            }
            takes_token = !reduces(cell);
            if cell == ERROR {
                break Stop::Syntax;
            } else if !takes_token {
                // The rule ends before the lookahead, so its last daughter is taken back in hand.
                stack.height = if B::CHAINS { stack.frames[stack.top].height } else { 0 };
                stack.top = stack.top.wrapping_sub(1);
            } else if lexeme.token == END {
                // To shift the end of the text is to accept.
                return Ok(());
            } else if stack.top >= limit {
                break Stop::TooDeep;
            } else if cell < tables.states
                && let Err(fault) = meanings.shift(lexeme.token, spelling)
            {
                break Stop::Fault(fault);
            }
            if takes_token {
                meanings.place_token(spelling);
            }
            if takes_token {
                meanings.note_token(lexeme, false);
            }
        }

        // Reduce until a cell names a state. A token that ends its rule is converted by `reduce`.
        while cell >= tables.states {
            let step = (cell & (mark - 1)) - tables.states;
            let reduction = match meanings.reduce(step, spelling, &mut stack, &mut context) {
                Ok(reduction) => reduction,
                Err(fault) => break 'moves Stop::Fault(fault),
            };
            meanings.place_rule(reduction.daughters());
            let below = stack.frames[stack.top].state;
            cell = tables.quick_cell(B::IS_DENSE, below, reduction.column());
        }

        if stack.measures && stack.height > TALL && !is_tall {
            // Later errors are looked for now, while the meanings can still be dropped.
            if let Err(error) = rehearse::<B>(lexer, tables, start, input, limit) {
                break Stop::Foreseen(error);
            }
            is_tall = true;
            meanings.mark_tall();
        }
        stack.top += 1;
        state = cell as u16;
        stack.frames[stack.top] = Frame { state, height: stack.height };
    };
    if is_tall {
        // Only a fallible action gets here. Dropping would overflow the stack, so leak instead.
        core::mem::forget(core::mem::take(meanings));
    }
    Err(explain(stop, (lexeme, stack.steps), (lexer, tables), start, input, limit))
}

/// The same stack with twice the room.
#[cold]
#[inline(never)]
fn doubled(frames: &[Frame]) -> Vec<Frame> {
    frames.repeat(2)
}

/// The error for a loop that stopped at the lookahead `next`, after so many `steps` on it.
#[cold]
#[inline(never)]
fn explain(
    stop: Stop,
    (next, steps): (Lexeme, usize),
    (lexer, tables): (&Lexer<'_>, &Tables<'_>),
    start: u16,
    input: &str,
    limit: usize,
) -> ParseError {
    match stop {
        Stop::Syntax => {
            recognise(lexer, tables, start, input).expect_err("the same tables fail again")
        }
        Stop::TooDeep => ParseError::new(ParseErrorKind::TooDeep { limit }, input, next.span()),
        Stop::Fault(fault @ Fault::Token(_)) => fault.at(input, next.span()),
        Stop::Fault(fault) => {
            fault.at(input, span_of_step(lexer, tables, start, input, next, steps))
        }
        Stop::Foreseen(error) => error,
    }
}
