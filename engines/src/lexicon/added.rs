//! The words that have been added at run time, in a sorted map for each direction.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::words::letters::Letters;
use core::ops::{Bound, Range};

/// For each text, pairs of a token and what the text stands for in that class.
#[derive(Default)]
pub(super) struct Direction(BTreeMap<String, Vec<(u32, String)>>);

impl Direction {
    #[inline]
    pub fn get(&self, token: u32, text: &str) -> Option<&str> {
        Some(&self.0.get(text)?.iter().find(|entry| entry.0 == token)?.1)
    }

    #[inline]
    fn insert(&mut self, token: u32, text: &str, other: &str) {
        self.0.entry(text.into()).or_default().push((token, other.into()));
    }

    #[inline]
    fn remove_classes(&mut self, tokens: &Range<u32>) {
        self.0.retain(|_, entries| {
            entries.retain(|entry| !tokens.contains(&entry.0));
            !entries.is_empty()
        });
    }

    #[inline]
    fn remove(&mut self, token: u32, text: &str) {
        let Some(entries) = self.0.get_mut(text) else { return };
        entries.retain(|entry| entry.0 != token);
        if entries.is_empty() {
            self.0.remove(text);
        }
    }
}

/// The added words of all the categories of one grammar.
#[derive(Default)]
pub struct Added {
    pub(super) by_form: Direction,
    pub(super) by_key: Direction,
}

impl Added {
    /// No words.
    #[inline]
    pub const fn new() -> Self {
        Self { by_form: Direction(BTreeMap::new()), by_key: Direction(BTreeMap::new()) }
    }

    /// The class must have neither the form nor the key.
    #[inline]
    pub(super) fn insert(&mut self, token: u32, form: &str, key: &str) {
        self.by_form.insert(token, form, key);
        self.by_key.insert(token, key, form);
    }

    #[inline]
    pub(super) fn remove(&mut self, token: u32, form: &str, key: &str) {
        self.by_form.remove(token, form);
        self.by_key.remove(token, key);
    }

    /// Puts the words of `others` in the place of those of the classes `tokens`.
    #[inline]
    pub(super) fn replace(&mut self, tokens: &Range<u32>, others: &Self) {
        self.by_form.remove_classes(tokens);
        self.by_key.remove_classes(tokens);
        for (form, entries) in &others.by_form.0 {
            for (token, key) in entries {
                self.insert(*token, form, key);
            }
        }
    }

    /// Shows `visit` the token and the end of each word that the `letters` start with.
    #[inline]
    pub(super) fn tokens_at(&self, letters: Letters<'_>, visit: &mut dyn FnMut(u32, usize)) {
        let mut prefix = String::new();
        for (letter, end) in letters {
            prefix.push(letter);
            let onward = (Bound::Included(prefix.as_str()), Bound::Unbounded);
            match self.by_form.0.range::<str, _>(onward).next() {
                Some((form, entries)) if *form == prefix => {
                    entries.iter().for_each(|entry| visit(entry.0, end));
                }
                Some((form, _)) if form.starts_with(&prefix) => {}
                _ => return,
            }
        }
    }

    /// The tokens and the forms of the words whose every prefix is `wanted`.
    #[inline]
    pub(super) fn search(&self, wanted: &mut dyn FnMut(&str) -> bool) -> Vec<(u32, String)> {
        let mut found = Vec::new();
        for (form, entries) in &self.by_form.0 {
            if form.char_indices().all(|(at, last)| wanted(&form[..at + last.len_utf8()])) {
                found.extend(entries.iter().map(|entry| (entry.0, form.clone())));
            }
        }
        found
    }

    /// The first form of a class.
    #[inline]
    pub(super) fn example(&self, token: u32) -> Option<&str> {
        let mut all = self.by_form.0.iter();
        Some(all.find(|(_, entries)| entries.iter().any(|entry| entry.0 == token))?.0)
    }
}
