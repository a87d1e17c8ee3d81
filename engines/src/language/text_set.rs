//! A set of texts, for remembering which have been seen.

use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::hash::{Interner, of_bytes};

/// A hash set of strings. It costs far less code than a `BTreeSet`.
#[derive(Default)]
pub(crate) struct TextSet {
    texts: Vec<String>,
    by_hash: Interner<usize>,
}

impl TextSet {
    /// Adds `text`, and says whether it is new.
    pub fn insert(&mut self, text: &str) -> bool {
        let is_same = |known: usize| self.texts[known] == text;
        let is_new = self.by_hash.intern(hash(text), self.texts.len(), is_same).is_none();
        if is_new {
            self.texts.push(text.into());
        }
        is_new
    }

    pub fn contains(&self, text: &str) -> bool {
        self.by_hash.find(hash(text), |known| self.texts[known] == text).is_some()
    }
}

fn hash(text: &str) -> u64 {
    of_bytes(text.as_bytes()).into()
}
