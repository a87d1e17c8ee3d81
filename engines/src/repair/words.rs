//! The words of lexicons that a repair may put in the place of a word of the input.

use alloc::string::String;
use alloc::vec::Vec;
use ambigram_runtime::lexer::Lexer;
use ambigram_runtime::lexer::capitals::Cases;
use core::cell::RefCell;

/// A word of the input, and the tokens and forms that may take its place, the best first.
struct Replacements {
    old: String,
    words: Vec<(u32, String)>,
}

/// Remembers the replacements for the words of one input, since each takes a search.
#[derive(Default)]
pub(super) struct WordFinder(RefCell<Vec<Replacements>>);

impl WordFinder {
    /// The word of the class `token` for the place of `old`: another form of the same word, or else
    /// the one that is spelt most nearly as it is.
    #[inline]
    pub fn replacement(&self, lexer: &Lexer<'_>, token: u32, old: &str) -> Option<String> {
        let (words, class) = lexer.word_class(token).filter(|_| !old.is_empty())?;
        let mut known = self.0.borrow_mut();
        let place = known.iter().position(|own| own.old == old).unwrap_or(known.len());
        if place == known.len() {
            let mut found = other_forms(lexer, old);
            found.extend(words.nearby(old).into_iter().map(|word| (word.token, word.form)));
            known.push(Replacements { old: old.into(), words: found });
        }
        let fits = |(own, form): &&(u32, String)| *own == class && lexer.is_text_of(token, form);
        let (_, form) = known[place].words.iter().find(fits)?;
        let is_capital = lexer.guard(token).is_some_and(|guard| guard.is_capital);
        Cases::UNICODE.capitalise(form).filter(|_| is_capital).or_else(|| Some(form.clone()))
    }
}

/// The other forms of the words that `text` is, each with its token.
#[inline]
fn other_forms(lexer: &Lexer<'_>, text: &str) -> Vec<(u32, String)> {
    let mut forms = Vec::new();
    let Some(words) = lexer.words() else { return forms };
    let classes = lexer.word_classes();
    let mut keys: Vec<String> =
        classes.clone().filter_map(|class| words.key(class, text)).collect();
    keys.dedup();
    for key in &keys {
        for class in classes.clone() {
            forms.extend(
                words.form(class, key).filter(|form| form != text).map(|form| (class, form)),
            );
        }
    }
    forms
}
