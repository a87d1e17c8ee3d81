//! Where the recovering loop gets its tokens: from the grammar's own lexer, or from the user's.

use super::probe::{Probe, States};
use super::trial::TrialStack;
use crate::error::Custom;
use crate::lexer::{
    Bookmark, ByTable, Cursor, END, Lexeme, Lexer, Read, Reader, UNKNOWN, count_brackets,
};
use crate::meaning::{Build, Fault, Spelling};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::iter::Fuse;
use core::ops::Range;

/// Tokens, which are read ahead of being used. Each that is read is then shifted or skipped, in order.
pub trait Source<'input, B> {
    /// Whether a token depends on the stack. Only then are the four methods that take one called.
    const IS_CONTEXTUAL: bool = false;

    /// Reads the token that follows the `stack`.
    fn read_afresh(&mut self, _stack: &TrialStack<'_>) -> Lexeme {
        self.read()
    }

    /// Starts to read for a fix that leaves this `stack`, and so many of the tokens that were read.
    fn start_trial(&mut self, _unused: usize, _stack: &TrialStack<'_>) {}

    /// The next token for that trial.
    fn read_on_trial(&mut self, _stack: &TrialStack<'_>) -> Lexeme {
        self.read()
    }

    /// Notes that such a fix has been made.
    fn resume(&mut self, _unused: usize, _stack: &TrialStack<'_>) {}

    /// Reads one more token. After the last it gives [`END`].
    fn read(&mut self) -> Lexeme;

    /// Hands the meaning of the oldest token to `meanings`.
    fn shift(&mut self, meanings: &mut B, lexeme: Lexeme) -> Result<(), Fault>;

    /// Passes over the oldest token.
    #[inline(always)]
    fn skip(&mut self) {}

    /// The error that the user's lexer gave in place of the oldest token, if it did.
    #[inline(always)]
    fn cause(&self) -> Option<Custom> {
        None
    }
}

/// [`read_in_context`].
pub(super) type ReadInContext = fn(&mut Reader<'_>, Bookmark, &TrialStack<'_>) -> Read;

/// The token after `from` that the stack under trial allows.
#[inline]
pub(super) fn read_in_context(
    reader: &mut Reader<'_>,
    from: Bookmark,
    stack: &TrialStack<'_>,
) -> Read {
    reader.read(from, &mut Probe::new(stack.tables, stack))
}

/// The tokens of a text by the lexer's tables, for the loops that never read ahead.
pub(super) struct TableLexer<'a> {
    cursor: Cursor<'a>,
    reader: Reader<'a>,
    place: Bookmark,
}

impl<'a> TableLexer<'a> {
    #[inline]
    pub fn new(lexer: &'a Lexer<'a>, input: &'a str) -> Self {
        let reader = Reader::new(lexer, input);
        Self { cursor: Cursor::new(lexer, input), reader, place: Bookmark::default() }
    }

    /// The token after those that are on the `stack`.
    #[inline]
    pub fn next(&mut self, stack: &TrialStack<'_>) -> Lexeme {
        let Some(read) = stack.tables.read_in_context else { return self.cursor.take::<ByTable>() };
        let Read { lexeme, next } = read(&mut self.reader, self.place, stack);
        self.place = next;
        lexeme
    }
}

/// The tokens of a text.
pub struct Lexed<'a, 'input> {
    cursor: Cursor<'a>,
    input: &'input str,
}

impl<'a, 'input: 'a> Lexed<'a, 'input> {
    /// Starts at the front of `input`.
    #[inline]
    pub fn new(lexer: &'a Lexer<'a>, input: &'input str) -> Self {
        Self { cursor: Cursor::new(lexer, input), input }
    }
}

impl<'input, B: Build<'input>> Source<'input, B> for Lexed<'_, 'input> {
    #[inline]
    fn read(&mut self) -> Lexeme {
        self.cursor.take::<B::Scanner>()
    }

    #[inline]
    fn shift(&mut self, meanings: &mut B, lexeme: Lexeme) -> Result<(), Fault> {
        meanings.shift(lexeme.token, Spelling::new(self.input, lexeme.span()))
    }
}

/// The tokens of a text in a contextual grammar. The lookahead is read in its context. The tokens
/// after it have none yet, so the plain lexer cuts them, and they serve only to be passed over.
pub struct LexedInContext<'a, 'input> {
    lexer: &'a Lexer<'a>,
    reader: Reader<'a>,
    input: &'input str,
    /// The place before the latest lookahead, and then the place after each token that has been read.
    places: Vec<Bookmark>,
    /// How far the latest trial has read.
    trial: Bookmark,
}

impl<'a, 'input: 'a> LexedInContext<'a, 'input> {
    /// Starts at the front of `input`.
    #[inline]
    pub fn new(lexer: &'a Lexer<'a>, input: &'input str) -> Self {
        let start = Bookmark::default();
        let reader = Reader::new(lexer, input);
        Self { lexer, reader, input, places: alloc::vec![start], trial: start }
    }
}

impl<'input, B: Build<'input>> Source<'input, B> for LexedInContext<'_, 'input> {
    const IS_CONTEXTUAL: bool = true;

    #[inline]
    fn read(&mut self) -> Lexeme {
        let read = self.reader.read_plainly(self.places[self.places.len() - 1]);
        self.places.push(read.next);
        read.lexeme
    }

    #[inline]
    fn start_trial(&mut self, unused: usize, stack: &TrialStack<'_>) {
        self.trial = self.places[self.places.len() - 1 - unused];
        // A fix may have added or dropped brackets. Those that are still open are on the stack.
        if self.lexer.contextual.is_indented() {
            let mut open = 0;
            for index in 1..stack.depth() {
                let column = u32::from(stack.frame_at(index).column);
                open = count_brackets(self.lexer, open, column);
            }
            self.trial.lines.brackets = open;
        }
    }

    #[inline]
    fn read_on_trial(&mut self, stack: &TrialStack<'_>) -> Lexeme {
        let read = read_in_context(&mut self.reader, self.trial, stack);
        self.trial = read.next;
        read.lexeme
    }

    #[inline]
    fn resume(&mut self, unused: usize, stack: &TrialStack<'_>) {
        Source::<B>::start_trial(self, unused, stack);
        self.places.push(self.trial);
    }

    #[inline]
    fn read_afresh(&mut self, stack: &TrialStack<'_>) -> Lexeme {
        let from = self.places[self.places.len() - 1];
        let read = read_in_context(&mut self.reader, from, stack);
        self.places.clear();
        self.places.extend_from_slice(&[from, read.next]);
        read.lexeme
    }

    #[inline]
    fn shift(&mut self, meanings: &mut B, lexeme: Lexeme) -> Result<(), Fault> {
        meanings.shift(lexeme.token, Spelling::new(self.input, lexeme.span()))
    }
}

/// What a custom lexer gives to `parse_tokens`: a token of the type `T` or an error, with its span.
///
/// `(Result<T, E>, Range<usize>)` is what logos gives, and `Result<(usize, T, usize), E>` what
/// lalrpop takes. Each also comes without the `Result`.
///
/// ```standalone_crate
/// pub enum Token { Number(u32), Comma }
///
/// ambigram::grammar! {
///     mod numbers;
///     use crate::Token;
///     token number: u32;
///     extern Token { number = Token::Number(value), "," = Token::Comma };
///     pub list = number ** ",";
/// }
///
/// fn main() {
///     let tokens = [(Token::Number(1), 0..1), (Token::Comma, 1..2), (Token::Number(23), 3..5)];
///     assert_eq!(numbers::list::parse_tokens("1, 23", tokens).unwrap(), [1, 23]);
/// }
/// ```
#[doc(alias = "custom lexer")]
#[doc(alias = "external lexer")]
#[doc(alias = "token stream")]
#[doc(alias = "logos")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a token of the type `{T}` with its span",
    note = "give `(token, start..end)` or `(start, token, end)`; with logos, call `.spanned()`"
)]
pub trait SpannedToken<T> {
    #[doc(hidden)]
    fn into_parts(self) -> (Result<T, Custom>, Option<Range<usize>>);
}

impl<T> SpannedToken<T> for (T, Range<usize>) {
    #[inline]
    fn into_parts(self) -> (Result<T, Custom>, Option<Range<usize>>) {
        let (token, span) = self;
        (Ok(token), Some(span))
    }
}

impl<T, E: Send + Sync + 'static> SpannedToken<T> for (Result<T, E>, Range<usize>) {
    #[inline]
    fn into_parts(self) -> (Result<T, Custom>, Option<Range<usize>>) {
        let (token, span) = self;
        (token.map_err(Custom::new), Some(span))
    }
}

impl<T> SpannedToken<T> for (usize, T, usize) {
    #[inline]
    fn into_parts(self) -> (Result<T, Custom>, Option<Range<usize>>) {
        let (start, token, end) = self;
        (Ok(token), Some(start..end))
    }
}

impl<T, E: Send + Sync + 'static> SpannedToken<T> for Result<(usize, T, usize), E> {
    #[inline]
    fn into_parts(self) -> (Result<T, Custom>, Option<Range<usize>>) {
        self.map_or_else(|error| (Err(Custom::new(error)), None), SpannedToken::into_parts)
    }
}

/// Stacks of meanings that take the user's tokens, of the type `T`.
pub trait Receive<T> {
    /// The grammar's token for one of the user's, or [`UNKNOWN`].
    fn classify(token: &T) -> u32;

    /// Keeps the token's meaning, if it has one.
    fn receive(&mut self, token: T);
}

/// The user's tokens.
pub struct Stream<I, T> {
    items: Fuse<I>,
    /// The tokens that have been read, and neither shifted nor skipped, the oldest first.
    unused: VecDeque<Result<T, Custom>>,
    /// The end of the latest token.
    end: usize,
}

impl<I: Iterator, T> Stream<I, T> {
    /// Starts at the first of `items`.
    #[inline]
    pub fn new(items: impl IntoIterator<IntoIter = I>) -> Self {
        Self { items: items.into_iter().fuse(), unused: VecDeque::new(), end: 0 }
    }
}

impl<'input, B: Receive<T>, I: Iterator<Item: SpannedToken<T>>, T> Source<'input, B>
    for Stream<I, T>
{
    #[inline]
    fn read(&mut self) -> Lexeme {
        let Some((own, span)) = self.items.next().map(SpannedToken::into_parts) else {
            return Lexeme { token: END, start: self.end, end: self.end };
        };
        let token = own.as_ref().map_or(UNKNOWN, B::classify);
        // An error that has no span is placed at the end of the token before it.
        let span = span.unwrap_or(self.end..self.end);
        self.unused.push_back(own);
        self.end = span.end.max(span.start);
        Lexeme { token, start: span.start, end: self.end }
    }

    #[inline]
    fn shift(&mut self, meanings: &mut B, _lexeme: Lexeme) -> Result<(), Fault> {
        if let Some(Ok(token)) = self.unused.pop_front() {
            meanings.receive(token);
        }
        Ok(())
    }

    #[inline]
    fn skip(&mut self) {
        self.unused.pop_front();
    }

    #[inline]
    fn cause(&self) -> Option<Custom> {
        self.unused.front()?.as_ref().err().cloned()
    }
}
