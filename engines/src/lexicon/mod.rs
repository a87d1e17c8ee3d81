//! The meanings of the words of `lexicon` categories, and the words that a program adds to those.
//!
//! [`ambigram_format::words`] defines the terms, and finds the words in a text.

mod added;
mod error;
mod open;
mod word;

pub use added::Added;
pub use ambigram_format::words::Words;
pub use ambigram_format::words::table::Table;
pub use error::{WordError, WordErrorKind};
pub use open::{Classes, Lexicon, Open};
pub use word::Word;

use alloc::string::{String, ToString};
use ambigram_format::words::Sense;
use ambigram_runtime::error::Failure;
use ambigram_terms::term::{Term, TermKind, TermRef};

/// The key of the word of a class that `text` is. It fails if a program has just removed that word.
#[inline]
pub fn read_lemma(words: &dyn Words, token: u32, text: &str) -> Result<String, Failure> {
    words.key(token, text).ok_or_else(|| "this is not a word of the lexicon".into())
}

/// Writes the form of a class for a key, and says whether there is one.
#[inline]
pub fn print_lemma(words: &dyn Words, token: u32, key: &str, out: &mut String) -> bool {
    words.form(token, key).is_some_and(|form| {
        out.push_str(&form);
        true
    })
}

/// The meaning of the word of a class that `text` is.
#[inline]
pub fn read(words: &dyn Words, token: u32, text: &str) -> Result<Term, Failure> {
    let key = read_lemma(words, token, text)?;
    if words.sense(token) == Sense::Term { Ok(key.parse()?) } else { Ok(Term::text(&key)) }
}

/// Writes the form of a class for a meaning, and says whether there is one.
#[inline]
pub fn print(words: &dyn Words, token: u32, meaning: TermRef<'_>, out: &mut String) -> bool {
    match (words.sense(token), meaning.kind()) {
        (Sense::Lemma, TermKind::Text(lemma)) => print_lemma(words, token, lemma, out),
        (Sense::Term, _) => print_lemma(words, token, &meaning.to_string(), out),
        _ => false,
    }
}
