//! Giving a word a capital first letter, and taking it away again.
//!
//! A letter has a capital only if that is one letter which gives it back. So `ﬁ` and `ı` have none,
//! and stay as they are.

use alloc::string::String;
use core::convert::identity;

/// The small letter of a capital. Any other character is given back.
#[inline]
pub fn small(letter: char) -> char {
    let mut lower = letter.to_lowercase();
    if lower.len() == 1 { lower.next().unwrap_or(letter) } else { letter }
}

/// The capital with which a word starts that has this first letter. That is its title case.
#[inline]
pub fn capital(letter: char) -> char {
    match letter {
        'ß' => 'ẞ',
        'ǆ' => 'ǅ',
        'ǉ' => 'ǈ',
        'ǌ' => 'ǋ',
        'ǳ' => 'ǲ',
        // Georgian has upper-case letters, but starts no word with one.
        '\u{10D0}'..='\u{10FF}' => letter,
        _ => letter.to_uppercase().next().filter(|&upper| small(upper) == letter).unwrap_or(letter),
    }
}

#[inline]
fn with_first(word: &str, change: fn(char) -> char) -> Option<String> {
    let mut letters = word.chars();
    let first = letters.next()?;
    let mut changed = String::from(Some(change(first)).filter(|&new| new != first)?);
    changed.push_str(letters.as_str());
    Some(changed)
}

/// How the case of a letter is changed. The functions are pointers, so that a program whose grammar
/// never changes a case is linked without Unicode's tables.
#[derive(Clone, Copy)]
pub struct Cases {
    /// Stands for [`small`].
    pub(super) small: fn(char) -> char,
    /// Stands for [`capital`].
    pub(super) capital: fn(char) -> char,
}

impl Cases {
    /// Those of Unicode.
    pub const UNICODE: Self = Self { small, capital };

    /// Those of a grammar without guards, which change no letter.
    pub(super) const UNUSED: Self = Self { small: identity, capital: identity };

    /// `word` with a capital, if it starts with a small letter.
    #[inline]
    pub fn capitalise(self, word: &str) -> Option<String> {
        with_first(word, self.capital)
    }

    /// `word` with a small first letter, if it starts with a capital.
    #[inline]
    pub fn uncapitalise(self, word: &str) -> Option<String> {
        with_first(word, self.small)
    }
}
