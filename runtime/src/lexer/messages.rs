//! The errors that name tokens.

use super::{END, Lexeme, Lexer, UNKNOWN};
use crate::error::{Expected, ParseError, ParseErrorKind};
use crate::spelling;
use alloc::vec::Vec;

impl Lexer<'_> {
    /// The error for a lexeme that stands where only the tokens that are `allowed` could.
    #[cold]
    pub(crate) fn syntax_error(
        &self,
        input: &str,
        found: Lexeme,
        allowed: &mut dyn FnMut(u32) -> bool,
    ) -> ParseError {
        let expected: Vec<_> = self.listing().filter(|&token| allowed(token)).collect();
        self.refusal(input, found, &expected, None).located(input)
    }

    fn as_expected(&self, token: u32) -> Expected {
        match token {
            END => Expected::End,
            _ if self.is_literal(token) => Expected::Literal(self.name(token).into()),
            _ => Expected::Token(self.name(token).into()),
        }
    }

    /// The same error, yet to be located. `can_start` says whether the category in a column could
    /// have come, if the engine knows.
    #[cold]
    pub(crate) fn refusal(
        &self,
        input: &str,
        found: Lexeme,
        expected: &[u32],
        can_start: Option<&dyn Fn(u32) -> bool>,
    ) -> ParseError {
        let (word, name) = (input.get(found.span()).unwrap_or_default(), |token| self.name(token));
        let error = match found.token {
            END => ParseError::unlocated(ParseErrorKind::UnexpectedEnd, input, found.span()),
            UNKNOWN => match self.by_pattern(word.as_bytes(), 0, |_, _| false) {
                opening if self.is_scanned(opening.token) => {
                    return self.unfinished(input, found.start..found.start + opening.end);
                }
                _ => {
                    let literals = expected.iter().copied().filter(|&token| self.is_literal(token));
                    let nearest = (word.starts_with(char::is_alphabetic))
                        .then(|| spelling::nearest(word, literals.map(name)));
                    ParseError::unlocated(ParseErrorKind::UnknownToken, input, found.span())
                        .suggesting(nearest.flatten())
                }
            },
            token => ParseError::unlocated(ParseErrorKind::UnexpectedToken, input, found.span())
                .finding(name(token)),
        };
        let (labels, rest) =
            self.sum_up.map(|sum_up| sum_up(&self.labels, expected, can_start)).unwrap_or_default();
        let mut summary: Vec<_> = labels.iter().map(|&text| Expected::Named(text.into())).collect();
        if !summary.is_empty() {
            summary.extend(rest.iter().map(|&token| self.as_expected(token)));
        }
        error.expecting(expected.iter().map(|&token| self.as_expected(token)).collect(), summary)
    }

    fn unfinished(&self, input: &str, opening: core::ops::Range<usize>) -> ParseError {
        let kind = match self.scanner {
            Some(_) => ParseErrorKind::UnfinishedToken,
            None => ParseErrorKind::Invalid {
                message: "only a Rust function can find the end of this token".into(),
            },
        };
        ParseError::unlocated(kind, input, opening)
    }

    /// The error for a word that the grammar lacks, wherever it stands.
    #[cold]
    pub(crate) fn unknown_word(&self, input: &str, found: Lexeme) -> ParseError {
        let literals = self
            .listing
            .iter()
            .filter(|&token| self.is_literal(token))
            .map(|token| self.name(token));
        ParseError::new(ParseErrorKind::UnknownToken, input, found.span())
            .suggesting(spelling::nearest(&input[found.span()], literals))
    }
}
