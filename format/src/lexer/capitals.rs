//! Giving a word a capital first letter, and taking it away again.
//!
//! A letter has a capital only if that is one letter which gives it back. So `ﬁ` and `ı` have none,
//! and stay as they are.

use alloc::string::String;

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

/// `word` with a capital, if it starts with a small letter.
#[inline]
pub fn capitalise(word: &str) -> Option<String> {
    with_first(word, capital)
}

/// `word` with a small first letter, if it starts with a capital.
#[inline]
pub fn uncapitalise(word: &str) -> Option<String> {
    with_first(word, small)
}
