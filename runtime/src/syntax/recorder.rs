//! Running the LR parser for a syntax tree. In the place of meanings it is given a list of events.

use super::{Event, Label, Parse, Syntax};
use crate::error::{ParseError, ParseErrorKind, Recovered};
use crate::lexer::{Lexeme, Lexer, Scan};
use crate::lr::{self, Lexed, LexedInContext, Pop, RecoveringParse, Reduce, Reduction};
use crate::meaning::{Build, Fault, Spelling};
use crate::options::Options;
use alloc::vec::Vec;
use ambigram_format::table::{NONE, U32s};
use core::marker::PhantomData;

/// About how many bytes of a text give one event. It only sets the first size of their list.
const BYTES_AN_EVENT: usize = 4;

/// The events so far, of a parse with the scanner `S`.
struct Recorder<S> {
    events: Vec<Event>,
    /// For each waiting daughter, the index of its first event. Only recovery keeps this.
    waiting: Option<Vec<usize>>,
    scanner: PhantomData<S>,
}

/// What a reduction is given: the parser's table, and the rule of each step.
type Steps<'t> = (&'t lr::Tables<'t>, U32s<'t>);

/// The recorder that recovery starts with.
impl<S> Default for Recorder<S> {
    fn default() -> Self {
        Self { events: Vec::new(), waiting: Some(Vec::new()), scanner: PhantomData }
    }
}

impl<S> Recorder<S> {
    /// Where the latest token ends.
    #[inline(always)]
    fn end(&self) -> u32 {
        self.events.last().map_or(0, |event| event.end)
    }
}

impl<'input, S: Scan> Build<'input> for Recorder<S> {
    type Scanner = S;
    const DROP_RECURSES: bool = false;
    const CHAINS: bool = false;

    fn mark_tall(&mut self) {}

    #[inline(always)]
    fn shift(&mut self, _token: u32, _spelling: Spelling<'input>) -> Result<(), Fault> {
        Ok(())
    }
}

impl<'input, S: Scan> Reduce<'input, Steps<'_>> for Recorder<S> {
    #[inline(always)]
    fn reduce(
        &mut self,
        step: u32,
        _spelling: Spelling<'input>,
        states: &mut impl Pop,
        &mut (tables, rules): &mut Steps<'_>,
    ) -> Result<Reduction, Fault> {
        let reduction = tables.reduction(step);
        states.pop(reduction);
        if let Some(waiting) = &mut self.waiting {
            // An empty rule starts at its own event.
            waiting.push(self.events.len());
            waiting.truncate(waiting.len() - reduction.daughters());
        }
        self.events.push(Event::of_rule(rules.at(step as usize), self.end()));
        Ok(reduction)
    }

    #[inline(always)]
    fn note_token(&mut self, lexeme: Lexeme, is_made_up: bool) {
        if let Some(waiting) = &mut self.waiting {
            waiting.push(self.events.len());
        }
        let label = if is_made_up { Label::Error } else { Label::Token(lexeme.token) };
        self.events.push(Event::of_leaf(label, lexeme.span(), self.end()));
    }

    fn discard(&mut self, _column: u32) {
        if let Some(first) = self.waiting.as_mut().and_then(Vec::pop) {
            self.events.truncate(first);
        }
    }
}

/// Parses `text`. Only if it has a syntax error is it read again, by the slower loop that recovers.
#[inline(always)]
pub(super) fn parse<S: Scan>(
    Syntax { lexer, tables, entry }: Syntax<'_>,
    lr: &lr::Tables<'_>,
    text: &str,
    options: &Options,
) -> Result<Parse, ParseError> {
    // Row 0 of the table is never used.
    let start = entry as u16 + 1;
    let steps = (lr, tables.step_rules);
    let events = Vec::with_capacity(text.len() / BYTES_AN_EVENT);
    let mut recorder = Recorder::<S> { events, waiting: None, scanner: PhantomData };
    let Err(error) = lr::parse((lexer, lr), start, text, options, &mut recorder, steps) else {
        return Ok(Parse { events: recorder.events, errors: Vec::new() });
    };
    if tables.error_token == NONE || matches!(error.kind(), ParseErrorKind::TooDeep { .. }) {
        return Err(error);
    }
    Ok(recover::<S>(lexer, steps, start, tables.error_token, text, options))
}

/// Parses a broken `text`, and goes on after each error.
#[cold]
fn recover<S: Scan>(
    lexer: &Lexer<'_>,
    steps: Steps<'_>,
    start: u16,
    error_token: u32,
    text: &str,
    options: &Options,
) -> Parse {
    let recovery = Some(error_token);
    let tables = (lexer, steps.0);
    let take = |recorder: &mut Recorder<S>| core::mem::take(&mut recorder.events);
    let Recovered { meaning, errors } = if S::IS_CONTEXTUAL {
        let source = LexedInContext::new(lexer, text);
        RecoveringParse { tables, start, input: text, source, recovery }.run(steps, options, take)
    } else {
        let source = Lexed::new(lexer, text);
        RecoveringParse { tables, start, input: text, source, recovery }.run(steps, options, take)
    };
    Parse { events: meaning.unwrap_or_default(), errors }
}
