//! The tokens of a formula.

use super::{Binder, Connective};
use core::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'t> {
    Name(&'t str),
    Binder(Binder),
    Connective(Connective),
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

/// Each stands before any that it starts with.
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

fn ends_word(character: char) -> bool {
    character.is_whitespace() || "(),.\\&^|<>=!-".contains(character)
}

/// The first token from `at` on, and its place.
pub(super) fn token(text: &str, at: usize) -> (Token<'_>, Range<usize>) {
    let rest = text[at..].trim_start();
    let start = text.len() - rest.len();
    let word = &rest[..rest.find(ends_word).unwrap_or(rest.len())];
    let token = match word {
        "" => {
            let sign = SIGNS.into_iter().find(|(sign, _)| rest.starts_with(sign));
            let (sign, token) = sign.unwrap_or(("", Token::End));
            return (token, start..start + sign.len());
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

pub(super) fn is_name(text: &str) -> bool {
    token(text, 0).0 == Token::Name(text) && !text.starts_with(['?', '@'])
}

/// Whether a name may be bound: it is one letter, and perhaps digits.
pub(super) fn is_variable(name: &str) -> bool {
    let digits = name.strip_prefix(|first: char| first.is_ascii_alphabetic());
    digits.is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The length of the formula that `text` starts with: up to the first `>` that ends no arrow.
#[must_use]
pub fn length(text: &str) -> Option<usize> {
    text.match_indices('>').map(|(at, _)| at).find(|&at| !text[..at].ends_with(['-', '=']))
}
