//! The tokens of a formula.

use super::{Binder, Connective};
use core::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'t> {
    Name(&'t str),
    Binder(Binder),
    Connective(Connective),
    /// `!=`.
    Differs,
    Not,
    Open,
    Close,
    Comma,
    Dot,
    /// `<` or `>` outside an arrow.
    Stray,
    End,
}

/// The first that matches is taken, so each stands before any that it starts with.
const SIGNS: [(&str, Token<'static>); 19] = [
    ("(", Token::Open),
    (")", Token::Close),
    (",", Token::Comma),
    (".", Token::Dot),
    ("\\", Token::Binder(Binder::Lambda)),
    ("&", Token::Connective(Connective::And)),
    ("^", Token::Connective(Connective::And)),
    ("|", Token::Connective(Connective::Or)),
    ("<->", Token::Connective(Connective::Iff)),
    ("<=>", Token::Connective(Connective::Iff)),
    ("->", Token::Connective(Connective::Implies)),
    ("=>", Token::Connective(Connective::Implies)),
    ("==", Token::Connective(Connective::Equals)),
    ("=", Token::Connective(Connective::Equals)),
    ("!=", Token::Differs),
    ("!", Token::Not),
    ("-", Token::Not),
    ("<", Token::Stray),
    (">", Token::Stray),
];

#[inline]
fn ends_word(character: char) -> bool {
    let is_sign = character.is_ascii() && b"(),.\\&^|<>=!-".contains(&(character as u8));
    is_sign || character.is_whitespace()
}

/// The first token from `at` on, and its place.
#[inline]
pub(super) fn token(text: &str, at: usize) -> (Token<'_>, Range<usize>) {
    let rest = text[at..].trim_start();
    let start = text.len() - rest.len();
    let word = &rest[..rest.find(ends_word).unwrap_or(rest.len())];
    let token = match word {
        "" => {
            for &(sign, token) in &SIGNS {
                if rest.starts_with(sign) {
                    return (token, start..start + sign.len());
                }
            }
            Token::End
        }
        "all" | "forall" => Token::Binder(Binder::All),
        "exists" | "exist" | "some" => Token::Binder(Binder::Exists),
        "iota" => Token::Binder(Binder::Iota),
        "not" => Token::Not,
        "and" => Token::Connective(Connective::And),
        "or" => Token::Connective(Connective::Or),
        "implies" => Token::Connective(Connective::Implies),
        "iff" => Token::Connective(Connective::Iff),
        _ => Token::Name(word),
    };
    (token, start..start + word.len())
}

/// Whether the whole of `text` is the name of a constant or of a variable of the formula.
#[inline]
pub(super) fn is_name(text: &str) -> bool {
    let (first, _) = token(text, 0);
    first == Token::Name(text) && !matches!(text.as_bytes(), [b'?' | b'@', ..])
}

/// Whether a name may be bound: it is one letter, and perhaps digits.
#[inline]
pub(super) fn is_variable(name: &str) -> bool {
    let [letter, digits @ ..] = name.as_bytes() else { return false };
    letter.is_ascii_alphabetic() && digits.iter().all(u8::is_ascii_digit)
}

/// The length of the formula that `text` starts with: up to the first `>` that ends no arrow.
#[must_use]
#[inline]
pub fn length(text: &str) -> Option<usize> {
    let mut previous = b' ';
    for (at, &byte) in text.as_bytes().iter().enumerate() {
        if byte == b'>' && !matches!(previous, b'-' | b'=') {
            return Some(at);
        }
        previous = byte;
    }
    None
}
