//! The errors that name tokens.

use super::{END, Lexeme, Lexer, UNKNOWN};
use crate::error::{Expected, ParseError, ParseErrorKind};
use alloc::vec::Vec;
use ambigram_format::spelling;

/// The error for a lexeme that stands where only the tokens that are `allowed` could.
#[cold]
pub fn syntax_error(
    lexer: &Lexer<'_>,
    input: &str,
    found: Lexeme,
    allowed: &mut dyn FnMut(u32) -> bool,
) -> ParseError {
    let expected: Vec<_> = lexer.listing().filter(|&token| allowed(token)).collect();
    unlocated_syntax_error(lexer, input, found, &expected, None).located(input)
}

fn as_expected(lexer: &Lexer<'_>, token: u32) -> Expected {
    match token {
        END => Expected::End,
        _ if lexer.is_literal(token) => Expected::Literal(lexer.name(token).into()),
        _ => Expected::Token(lexer.name(token).into()),
    }
}

/// The same error, yet to be located. `can_start` says whether the category in a column could
/// have come, if the engine knows.
#[cold]
pub fn unlocated_syntax_error(
    lexer: &Lexer<'_>,
    input: &str,
    found: Lexeme,
    expected: &[u32],
    can_start: Option<&dyn Fn(u32) -> bool>,
) -> ParseError {
    let (word, name) = (input.get(found.span()).unwrap_or_default(), |token| lexer.name(token));
    let error = match found.token {
        END => ParseError::unlocated(ParseErrorKind::UnexpectedEnd, input, found.span()),
        UNKNOWN => match lexer.by_pattern(word.as_bytes(), 0, |_, _| false) {
            opening if lexer.is_scanned(opening.token) => {
                return unfinished(lexer, input, found.start..found.start + opening.end);
            }
            _ => {
                let literals = expected.iter().copied().filter(|&token| lexer.is_literal(token));
                let nearest = (word.starts_with(char::is_alphabetic))
                    .then(|| spelling::nearest(word, literals.map(name)));
                ParseError::unlocated(ParseErrorKind::UnknownToken, input, found.span())
                    .suggesting(nearest.flatten())
            }
        },
        token => ParseError::unlocated(ParseErrorKind::UnexpectedToken, input, found.span())
            .finding(name(token)),
    };
    let (labels, rest) = lexer.display_names(expected, can_start);
    let mut summary: Vec<_> = labels.iter().map(|&text| Expected::Named(text.into())).collect();
    if !summary.is_empty() {
        summary.extend(rest.iter().map(|&token| as_expected(lexer, token)));
    }
    error.expecting(expected.iter().map(|&token| as_expected(lexer, token)).collect(), summary)
}

fn unfinished(lexer: &Lexer<'_>, input: &str, opening: core::ops::Range<usize>) -> ParseError {
    let kind = match lexer.has_scanner() {
        true => ParseErrorKind::UnfinishedToken,
        false => ParseErrorKind::Invalid {
            message: "only a Rust function can find the end of this token".into(),
        },
    };
    ParseError::unlocated(kind, input, opening)
}

/// The error for a word that the grammar lacks, wherever it stands.
#[cold]
pub fn unknown_word(lexer: &Lexer<'_>, input: &str, found: Lexeme) -> ParseError {
    let literals =
        lexer.listing().filter(|&token| lexer.is_literal(token)).map(|token| lexer.name(token));
    ParseError::new(ParseErrorKind::UnknownToken, input, found.span())
        .suggesting(spelling::nearest(&input[found.span()], literals))
}
