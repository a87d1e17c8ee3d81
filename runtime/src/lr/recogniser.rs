//! Running the tables without building meanings, to learn what the quick loop does not track: the
//! tokens that could come next, and the spans of rules. So no user's action runs twice.

use super::Tables;
use super::source::TableLexer;
use super::trial::{Move, TrialStack};
use crate::error::{ParseError, ParseErrorKind};
use crate::lexer::{END, Lexeme, Lexer};
use crate::meaning::{Build, Spelling};
use core::ops::{ControlFlow, Range};

/// Is shown each token once its moves have been tried, and whether it fits. It may break off the
/// run, with the run's result.
type Watch<'a> =
    &'a mut dyn FnMut(&TrialStack<'_>, Lexeme, bool) -> ControlFlow<Result<(), ParseError>>;

/// Reads `input` to its end or its first error, unless `watch` breaks off.
fn run(
    stack: &mut TrialStack<'_>,
    lexer: &Lexer<'_>,
    input: &str,
    watch: Watch<'_>,
) -> Result<(), ParseError> {
    let mut tokens = TableLexer::new(lexer, input);
    loop {
        let lexeme = tokens.next(stack);
        let fits = stack.attempt(lexeme);
        if let ControlFlow::Break(result) = watch(stack, lexeme, fits) {
            return result;
        }
        if !fits {
            return Err(stack.refusal(lexer, input, lexeme).located(input));
        }
        if lexeme.token == END {
            return Ok(());
        }
        stack.commit(Some(lexeme));
    }
}

/// Says whether `input` is a sentence, and if not, exactly which tokens could have come instead.
pub fn recognise(
    lexer: &Lexer<'_>,
    tables: &Tables<'_>,
    start: u16,
    input: &str,
) -> Result<(), ParseError> {
    let mut stack = TrialStack::new(tables, start);
    run(&mut stack, lexer, input, &mut |_, _, _| ControlFlow::Continue(()))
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
    run(&mut TrialStack::new(tables, start), lexer, input, &mut |stack, lexeme, fits| {
        // The token is converted only to see whether it can be.
        let converted = B::default().shift(lexeme.token, Spelling::new(input, lexeme.span()));
        if !fits || lexeme.token == END {
            return ControlFlow::Continue(());
        }
        let is_too_deep =
            |made: &Move| matches!(made, Move::Shift { depth, .. } if *depth >= limit);
        if stack.moves.iter().any(is_too_deep) {
            let kind = ParseErrorKind::TooDeep { limit };
            return ControlFlow::Break(Err(ParseError::new(kind, input, lexeme.span())));
        }
        match converted {
            Ok(()) => ControlFlow::Continue(()),
            Err(fault) => ControlFlow::Break(Err(fault.at(input, lexeme.span()))),
        }
    })
}

/// The span of the rule that is reduced after `count` others while `next` is the lookahead.
pub(super) fn span_of_step(
    lexer: &Lexer<'_>,
    tables: &Tables<'_>,
    start: u16,
    input: &str,
    next: Lexeme,
    count: usize,
) -> Range<usize> {
    let mut stack = TrialStack::new(tables, start);
    let reached = run(&mut stack, lexer, input, &mut |_, lexeme, _| {
        // A contextual lexer's `next` may have been a wrong guess.
        let is_reached = lexeme == next || lexeme.end > next.start;
        if is_reached { ControlFlow::Break(Ok(())) } else { ControlFlow::Continue(()) }
    });
    if reached.is_ok() {
        let mut passed = 0;
        for made in &stack.moves {
            let Move::Reduce { span, .. } = made else { continue };
            if passed == count {
                return span.clone();
            }
            passed += 1;
        }
    }
    next.span()
}
