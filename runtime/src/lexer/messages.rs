//! The errors that name tokens.

use super::contextual::Line;
use super::{END, Lexeme, Lexer, SKIP, UNKNOWN};
use crate::error::{Expected, ParseError, ParseErrorKind};
use alloc::string::ToString;
use alloc::vec::Vec;
use ambigram_format::quote::Quoted;
use ambigram_format::spelling;
use core::ops::Range;

/// The error for a lexeme that stands where only the tokens that are `allowed` could.
#[cold]
pub fn syntax_error(
    lexer: &Lexer<'_>,
    input: &str,
    found: Lexeme,
    allowed: &mut dyn FnMut(u32) -> bool,
) -> ParseError {
    let mut expected = Vec::new();
    for token in lexer.listing() {
        if allowed(token) {
            expected.push(token);
        }
    }
    unlocated_syntax_error(lexer, input, found, &expected, None).located(input)
}

fn as_expected(lexer: &Lexer<'_>, token: u32) -> Expected {
    match token {
        END => Expected::End,
        _ if lexer.is_literal(token) => Expected::Literal(lexer.name(token).into()),
        _ => Expected::Token(lexer.name(token).into()),
    }
}

/// The same as [`syntax_error`], but with no line and column yet. `can_start` says whether the
/// category in a column could have come, if the engine knows.
#[cold]
pub(crate) fn unlocated_syntax_error(
    lexer: &Lexer<'_>,
    input: &str,
    found: Lexeme,
    expected: &[u32],
    can_start: Option<&dyn Fn(u32) -> bool>,
) -> ParseError {
    let error_of = |kind| ParseError::unlocated(kind, input, found.span());
    let error = match plain_token(lexer, input, found) {
        END => error_of(ParseErrorKind::UnexpectedEnd),
        UNKNOWN => {
            let word = input.get(found.span()).unwrap_or_default();
            // A scanned token that opens and does not end is unknown too.
            let opening = lexer.opening(word.as_bytes(), 0);
            if lexer.is_scanned(opening.token) {
                return unfinished(lexer, input, found.start..found.start + opening.end);
            }
            let mut suggestion = None;
            if word.starts_with(char::is_alphabetic) {
                suggestion = nearest_literal(lexer, word, &mut expected.iter().copied());
            }
            let error = error_of(ParseErrorKind::UnknownToken);
            let is_expected =
                |class| expected.iter().any(|&it| lexer.contextual.written(it) == class);
            let words =
                lexer.words().filter(|_| expected.iter().any(|&it| lexer.is_word_class(it)));
            let form = words.and_then(|words| words.suggestion(word, &is_expected));
            error.suggesting(suggestion.or(form.as_deref()))
        }
        // Skipped text is refused only for the sake of a tight token.
        SKIP => {
            let mut description = Quoted(input.get(found.span()).unwrap_or_default()).to_string();
            description.push_str(", where nothing may be skipped");
            error_of(ParseErrorKind::UnexpectedToken).describing(description)
        }
        token if matches!(lexer.contextual.line(token), Some(Line::Misaligned | Line::Mixed)) => {
            return error_of(ParseErrorKind::Invalid { message: lexer.name(token).into() });
        }
        token if lexer.contextual.line(token).is_some() => {
            let (display_names, _) = lexer.display_names(&[token], Some(&|_| false));
            let error = error_of(ParseErrorKind::UnexpectedToken).finding(lexer.name(token));
            error.describing(display_names.concat())
        }
        token => error_of(ParseErrorKind::UnexpectedToken).finding(lexer.name(token)),
    };
    error.expecting(all_expected(lexer, expected), summary(lexer, expected, can_start))
}

/// The token that was found. A contextual lexer finds only those that are allowed, so the plain one
/// is asked about the text that it has refused.
fn plain_token(lexer: &Lexer<'_>, input: &str, found: Lexeme) -> u32 {
    if found.token != UNKNOWN || !lexer.is_contextual() {
        return found.token;
    }
    let text = input.get(found.span()).unwrap_or_default();
    match lexer.classify(text).or_else(|| lexer.words()?.classify(text)) {
        Some(token) if lexer.contextual.line(token).is_some() => SKIP,
        token => token.unwrap_or(UNKNOWN),
    }
}

/// The `tokens` as an error lists them, where a token and its tight copy are one.
fn all_expected(lexer: &Lexer<'_>, tokens: &[u32]) -> Vec<Expected> {
    let mut all = Vec::with_capacity(tokens.len());
    for &token in tokens {
        let written = lexer.contextual.written(token);
        let is_alike = lexer.is_word_class(token) || !lexer.contextual.guards.is_empty();
        if is_alike && all.contains(&as_expected(lexer, token)) {
            // The classes of a lexicon all have its name, and guarded tokens that of their base.
        } else if written == token || !tokens.contains(&written) {
            all.push(as_expected(lexer, token));
        }
    }
    all
}

/// The display names for the `expected` tokens, and then the tokens that have none. It is empty if
/// no display name applies.
fn summary(
    lexer: &Lexer<'_>,
    expected: &[u32],
    can_start: Option<&dyn Fn(u32) -> bool>,
) -> Vec<Expected> {
    let (labels, rest) = lexer.display_names(expected, can_start);
    let mut summary = Vec::new();
    for &label in &labels {
        summary.push(Expected::Named(label.into()));
    }
    if !labels.is_empty() {
        summary.append(&mut all_expected(lexer, &rest));
    }
    summary
}

/// The literal among `tokens` that `word` is most likely a slip for.
fn nearest_literal<'t>(
    lexer: &Lexer<'t>,
    word: &str,
    tokens: &mut dyn Iterator<Item = u32>,
) -> Option<&'t str> {
    let mut literals = Vec::new();
    for token in tokens {
        if lexer.is_literal(token) {
            literals.push(lexer.name(token));
        }
    }
    spelling::nearest(word, literals)
}

/// The error for a scanned token whose end was not found.
fn unfinished(lexer: &Lexer<'_>, input: &str, opening: Range<usize>) -> ParseError {
    let kind = if lexer.has_scanner() {
        ParseErrorKind::UnfinishedToken
    } else {
        let message = "only a Rust function can find the end of this token".into();
        ParseErrorKind::Invalid { message }
    };
    ParseError::unlocated(kind, input, opening)
}

/// The error for a word that the grammar lacks, wherever it stands.
#[cold]
pub fn unknown_word(lexer: &Lexer<'_>, input: &str, found: Lexeme) -> ParseError {
    let word = input.get(found.span()).unwrap_or_default();
    let suggestion = nearest_literal(lexer, word, &mut lexer.listing());
    ParseError::new(ParseErrorKind::UnknownToken, input, found.span()).suggesting(suggestion)
}
