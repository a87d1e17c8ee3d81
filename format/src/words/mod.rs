//! The words of a grammar's `lexicon` categories.
//!
//! A word has a *form*, which is its text, and a *key*, which is its lemma or the text of its meaning.
//! The compiler sorts the words into *classes*. The words of a class have the same features, and no
//! two have the same form. Each class is one token with one rule, so the engines know nothing of
//! lexicons: only the lexer and the conversions of tokens look words up. The classes are the tokens
//! from 1 on.
//!
//! Every function is generic or `#[inline]`, so that only a program with a lexicon compiles it.
//!
//! | Module | Has |
//! |---|---|
//! | [`automaton`] | a set of byte strings, as a minimal acyclic automaton |
//! | [`edit`] | one text as a change of another, which many words share |
//! | [`letters`] | the characters of a text as they are compared with forms |
//! | [`nearby`] | the words that a text may be a misspelling of |
//! | [`table`] | the words that were compiled |

pub mod automaton;
pub mod edit;
pub mod letters;
pub mod nearby;
pub mod table;

use alloc::string::String;
use alloc::vec::Vec;

/// What the key of a word stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sense {
    /// Nothing: the word has no meaning, and its key is empty.
    Nothing,
    /// The word means its key, as a string.
    Lemma,
    /// The word means the term that its key spells.
    Term,
}

/// Looks up words in both directions. Its tokens are written ones, and never copies.
pub trait Words: Sync {
    /// What the keys of a class stand for.
    fn sense(&self, token: u32) -> Sense;

    /// Shows `visit` the token and the end of each word that stands at `start`, in any order.
    fn tokens_at(&self, text: &str, start: usize, visit: &mut dyn FnMut(u32, usize));

    /// The key of the word of a class that is all of `text`.
    fn key(&self, token: u32, text: &str) -> Option<String>;

    /// The form that is printed for `key` in a class.
    fn form(&self, token: u32, key: &str) -> Option<String>;

    /// Shows `visit` the token and the form of each word whose every prefix is `wanted`.
    fn search(&self, wanted: &mut dyn FnMut(&str) -> bool, visit: &mut dyn FnMut(u32, &str));

    /// Some form of a class, unless the class is empty.
    fn example(&self, token: u32) -> Option<String>;

    /// `text` as a form would spell it (see [`letters`]).
    fn normalise(&self, text: &str) -> String;

    /// The words other than `text` that it may be a misspelling of, the nearest first.
    fn nearby(&self, text: &str) -> Vec<nearby::Neighbour> {
        nearby::find(self, &self.normalise(text))
    }

    /// Shows `visit` the token and the form of each word that starts with `front`.
    fn starting_with(&self, front: &str, visit: &mut dyn FnMut(u32, &str)) {
        let front = &self.normalise(front);
        let mut wanted = |prefix: &str| front.starts_with(prefix) || prefix.starts_with(front);
        self.search(&mut wanted, &mut |token, form| {
            if form.len() >= front.len() {
                visit(token, form);
            }
        });
    }

    /// The class of some word that is all of `text`.
    fn classify(&self, text: &str) -> Option<u32> {
        let mut class = None;
        self.tokens_at(text, 0, &mut |token, end| {
            class = class.or((end == text.len()).then_some(token))
        });
        class
    }

    /// The form that `text` is most likely a slip for, among the classes that are `wanted`.
    fn suggestion(&self, text: &str, wanted: &dyn Fn(u32) -> bool) -> Option<String> {
        Some(self.nearby(text).into_iter().find(|word| wanted(word.token))?.form)
    }
}
