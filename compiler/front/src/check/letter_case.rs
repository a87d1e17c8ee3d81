//! `keywords ignore_case`, which makes several spellings of a literal one token.

use crate::read::syntax::{Item, Mention, Setting};
use ambigram_model::sets::FastSet;
use ambigram_model::source::Name;

/// What tells one mentioned symbol from another.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct SymbolKey {
    pub is_literal: bool,
    /// It is in lower case for a literal that ignores case.
    pub text: String,
}

/// The literals that ignore case.
#[derive(Default)]
pub(super) struct LetterCase {
    all_ignore_it: bool,
    /// In lower case.
    words: FastSet<String>,
}

/// Whether the names after `keywords` are just `ignore_case`.
pub(super) fn is_ignore_case(manner: &[Name]) -> bool {
    matches!(manner, [only] if only.text == "ignore_case")
}

impl LetterCase {
    pub fn new(items: &[Item]) -> Self {
        let mut case = Self::default();
        for item in items {
            if let Item::Setting(Setting::Keywords(manner, words, _)) = item
                && is_ignore_case(manner)
            {
                case.all_ignore_it |= words.is_empty();
                for word in words {
                    case.words.insert(word.value.to_lowercase());
                }
            }
        }
        case
    }

    /// A literal in lower case, if it has letters and is read in any case.
    pub fn folded(&self, text: &str) -> Option<String> {
        if !self.all_ignore_it && self.words.is_empty() {
            return None;
        }
        let lower = text.to_lowercase();
        let has_letters = lower != text.to_uppercase();
        if has_letters && (self.all_ignore_it || self.words.contains(&lower)) {
            Some(lower)
        } else {
            None
        }
    }

    pub fn key(&self, mention: &Mention) -> SymbolKey {
        match mention {
            Mention::Name(name) => SymbolKey { is_literal: false, text: name.text.clone() },
            Mention::Literal(text) => {
                let text = self.folded(&text.value).unwrap_or_else(|| text.value.clone());
                SymbolKey { is_literal: true, text }
            }
        }
    }
}
