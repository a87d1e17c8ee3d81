//! Where the recovering loop gets its tokens: from the grammar's own lexer, or from the user's.

use crate::error::Custom;
use crate::lexer::{Cursor, END, Lexeme, Lexer, UNKNOWN};
use crate::meaning::{Build, Fault, Spelling};
use alloc::collections::VecDeque;
use core::iter::Fuse;
use core::ops::Range;

/// Tokens, which are read ahead of being used. Each that is read is then shifted or skipped, in order.
pub trait Source<'input, B> {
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
