//! Running the tables without building meanings, to learn what the quick loop does not track:
//! the tokens that could come next, and the spans of rules. No user's action runs twice.

use super::{Build, ERROR, Spelling, TAKES_TOKEN, Tables};
use crate::error::{ParseError, ParseErrorKind};
use crate::lexer::{ByTable, Cursor, END, Lexeme, Lexer, UNKNOWN};
use alloc::vec::Vec;
use core::ops::Range;

/// A state, and where its daughter starts if that is not empty.
type Frame = (u16, Option<usize>);

struct Recogniser<'a> {
    tables: &'a Tables<'a>,
    frames: Vec<Frame>,
    /// The end of the last token taken.
    end: usize,
    /// A move under trial: it keeps so many `frames`, and adds `added`.
    kept: usize,
    added: Vec<Frame>,
    /// The spans of the rules that the move ends.
    spans: Vec<Range<usize>>,
    /// How many daughters wait when the move takes its token.
    depth: usize,
}

impl<'a> Recogniser<'a> {
    fn new(tables: &'a Tables<'a>, start: u16) -> Self {
        let frames = alloc::vec![(start, None)];
        Self { tables, frames, end: 0, kept: 0, added: Vec::new(), spans: Vec::new(), depth: 0 }
    }

    fn cell(&self, column: u32) -> u16 {
        self.tables.cell(self.added.last().unwrap_or(&self.frames[self.kept - 1]).0, column)
    }

    /// Works out the move that takes `lexeme`, if there is one, and leaves `frames` as they are.
    fn attempt(&mut self, lexeme: Lexeme) -> bool {
        self.kept = self.frames.len();
        self.added.clear();
        self.spans.clear();
        loop {
            let mut cell = if lexeme.token == UNKNOWN { ERROR } else { self.cell(lexeme.token) };
            if cell == ERROR {
                return false;
            }
            let takes_token = cell < self.tables.states || cell >= TAKES_TOKEN;
            let mut start = takes_token.then_some(lexeme.start);
            let end = if takes_token { lexeme.end } else { self.end };
            let mut unpushed = usize::from(takes_token);
            self.depth = self.kept + self.added.len() - 1;
            while cell >= self.tables.states {
                let reduction = self.tables.reduction(self.tables.step(cell));
                for _ in unpushed..reduction.daughters() {
                    let frame = self.added.pop().unwrap_or_else(|| {
                        self.kept -= 1;
                        self.frames[self.kept]
                    });
                    start = frame.1.or(start);
                }
                self.spans.push(start.unwrap_or(end)..end);
                (cell, unpushed) = (self.cell(reduction.column()), 1);
            }
            self.added.push((cell, start));
            if takes_token {
                return true;
            }
        }
    }

    /// Reads `input` to its end, showing `watch` each move before it is made.
    fn run(
        &mut self,
        lexer: &Lexer<'_>,
        input: &str,
        watch: &mut dyn FnMut(&Self, Lexeme, bool) -> Result<bool, ParseError>,
    ) -> Result<(), ParseError> {
        let mut cursor = Cursor::new(lexer, input);
        loop {
            let lexeme = cursor.take::<ByTable>();
            let fits = self.attempt(lexeme);
            if !watch(self, lexeme, fits)? || (fits && lexeme.token == END) {
                return Ok(());
            } else if !fits {
                return Err(lexer.syntax_error(input, lexeme, &mut |token| {
                    self.attempt(Lexeme { token, ..lexeme })
                }));
            }
            self.frames.truncate(self.kept);
            self.frames.append(&mut self.added);
            self.end = lexeme.end;
        }
    }
}

/// Says whether `input` is a sentence, and if not, exactly which tokens could have come instead.
pub fn recognise(
    lexer: &Lexer<'_>,
    tables: &Tables<'_>,
    start: u16,
    input: &str,
) -> Result<(), ParseError> {
    Recogniser::new(tables, start).run(lexer, input, &mut |_, _, _| Ok(true))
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
    Recogniser::new(tables, start).run(lexer, input, &mut |recogniser, lexeme, fits| {
        let kind = match B::default().shift(lexeme.token, Spelling::new(input, lexeme.span())) {
            _ if !fits || lexeme.token == END => return Ok(true),
            _ if recogniser.depth >= limit => ParseErrorKind::TooDeep { limit },
            Err(fault) => fault.into(),
            Ok(()) => return Ok(true),
        };
        Err(ParseError::new(kind, input, lexeme.span()))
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
    let mut recogniser = Recogniser::new(tables, start);
    let reached = recogniser.run(lexer, input, &mut |_, lexeme, _| Ok(lexeme != next));
    reached.ok().and(recogniser.spans.get(count).cloned()).unwrap_or(next.span())
}
