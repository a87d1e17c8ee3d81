//! Sorting the words into classes.
//!
//! A token has one meaning for a text, and one text for a meaning. So a bundle of features has as
//! many classes as it needs to keep its homonyms and its synonyms apart, and each word goes into the
//! first of them that has room. The generator tries the classes in order. So that it prefers earlier
//! rows, the words of one key go into ever later classes, as far as a few spare classes allow.

use super::Word;
use ambigram_format::hash::Map;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::sets::{Interner, empty_lists};
use ambigram_model::source::Loc;

/// How many classes the words of a grammar may need.
const MOST_CLASSES: usize = 4096;

/// How many classes may be made only to keep the order of rows that differ in their features.
const SPARE_CLASSES: usize = 32;

/// How many forms are generated for one key and bundle. Any further ones are only read.
const MOST_SYNONYMS: u32 = 32;

pub(super) struct Class {
    pub bundle: u32,
    pub count: usize,
    pub example: Option<String>,
    /// Where its first word stands.
    pub loc: Loc,
}

/// A word in its class.
pub(super) struct Entry<'w> {
    pub form: &'w str,
    pub key: &'w str,
    pub token: u32,
    /// Whether it is found by its key too.
    pub is_generated: bool,
}

/// The classes, in the order of their tokens.
#[derive(Default)]
pub(super) struct Classes {
    pub all: Vec<Class>,
}

/// The words of one key and bundle that have been placed.
#[derive(Clone, Copy, Default)]
struct Synonyms {
    count: u32,
    latest_token: u32,
}

/// What is known of the words that have been placed. Forms and keys are given by their numbers.
#[derive(Default)]
struct Sorter {
    /// The tokens of each bundle, in order.
    tokens: Vec<Vec<u32>>,
    /// The key for a token and a form.
    keys: Map<(u32, u32), u32>,
    /// By key and bundle.
    synonyms: Map<(u32, u32), Synonyms>,
    /// For each key, the greatest token that it has.
    latest_tokens: Vec<u32>,
    spares_used: usize,
}

/// Where a word goes.
enum Place {
    /// An earlier row is the same.
    Nowhere,
    Token(u32),
    NewClass,
}

impl Sorter {
    /// The place for a word. One that is generated has a `floor`, which its token must exceed.
    fn place(&mut self, form: u32, key: u32, bundle: u32, floor: Option<u32>) -> Place {
        let mut first_free = None;
        let mut in_order = None;
        for &token in &self.tokens[bundle as usize] {
            match self.keys.get((token, form)) {
                Some(known) if known == key => return Place::Nowhere,
                None if Some(token) > floor && in_order.is_none() => {
                    first_free = first_free.or(Some(token));
                    if floor.is_none() || token > self.latest_tokens[key as usize] {
                        in_order = Some(token);
                    }
                }
                _ => {}
            }
        }
        match (in_order, first_free) {
            (Some(token), _) => Place::Token(token),
            (None, Some(token)) if self.spares_used == SPARE_CLASSES => Place::Token(token),
            (None, Some(_)) => {
                self.spares_used += 1;
                Place::NewClass
            }
            (None, None) => Place::NewClass,
        }
    }
}

impl Classes {
    /// Adds a class, and gives its token.
    pub fn add(&mut self, bundle: u32, example: Option<String>, loc: Loc) -> u32 {
        self.all.push(Class { bundle, count: 0, example, loc });
        self.all.len() as u32
    }

    /// Makes the classes for `words`, which have so many `bundles`.
    pub fn sort<'w>(
        &mut self,
        words: &'w [Word<'_>],
        bundles: usize,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Entry<'w>> {
        let mut sorter = Sorter { tokens: empty_lists(bundles), ..Sorter::default() };
        let mut forms = Interner::<&str>::default();
        let mut keys = Interner::<&str>::default();
        let mut entries = Vec::with_capacity(words.len());
        for word in words {
            let form = forms.intern(&word.form);
            let key = keys.intern(&word.key);
            if key as usize == sorter.latest_tokens.len() {
                sorter.latest_tokens.push(0);
            }
            let synonyms = sorter.synonyms.get((key, word.bundle)).unwrap_or_default();
            let is_generated = !word.key.is_empty() && synonyms.count < MOST_SYNONYMS;
            let floor = is_generated.then_some(synonyms.latest_token);
            let token = match sorter.place(form, key, word.bundle, floor) {
                Place::Nowhere => continue,
                Place::Token(token) => token,
                Place::NewClass if self.all.len() == MOST_CLASSES => {
                    let message = format!("the words differ in over {MOST_CLASSES} ways");
                    diagnostics
                        .error(word.loc, message)
                        .note("each set of features counts, and so does each meaning of one form")
                        .help("put what differs from word to word in the column `meaning`");
                    break;
                }
                Place::NewClass => {
                    let token = self.add(word.bundle, Some(word.form.to_string()), word.loc);
                    sorter.tokens[word.bundle as usize].push(token);
                    token
                }
            };
            self.all[token as usize - 1].count += 1;
            sorter.keys.set((token, form), key);
            if is_generated {
                let synonyms = Synonyms { count: synonyms.count + 1, latest_token: token };
                sorter.synonyms.set((key, word.bundle), synonyms);
                let latest = &mut sorter.latest_tokens[key as usize];
                *latest = token.max(*latest);
            }
            entries.push(Entry { form: &word.form, key: &word.key, token, is_generated });
        }
        entries
    }
}
