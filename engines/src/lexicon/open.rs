//! Categories that take words at run time.
//!
//! The compiler gives such a category some *layers* of empty classes. A layer has a class for each
//! way to choose one value of every feature. An added word goes into a class for each choice that
//! it allows, in the first layer that has neither its form nor its key. So the rules never change.

use super::{Added, Table, Word, WordError, WordErrorKind, Words};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use ambigram_format::words::Sense;
use ambigram_terms::term::{Term, TermKind};
use core::fmt;
use core::ops::Range;

type Visitor<'a> = &'a mut dyn FnMut(&Added);
type Editor<'a> = &'a mut dyn FnMut(&mut Added);

/// The compiled words of a grammar, and those that have been added. The lock round the latter is in
/// emitted code, since this crate does without the standard library.
pub struct Open {
    /// The compiled words.
    pub table: Table<&'static [u8]>,
    /// Lends the added words.
    pub read: fn(Visitor<'_>),
    /// Lends them to be changed.
    pub write: fn(Editor<'_>),
}

impl Open {
    #[inline]
    fn find(&self, find: &dyn Fn(&Added) -> Option<&str>) -> Option<String> {
        let mut found = None;
        (self.read)(&mut |added| found = find(added).map(String::from));
        found
    }
}

impl Words for Open {
    #[inline]
    fn sense(&self, token: u32) -> Sense {
        self.table.sense(token)
    }

    #[inline]
    fn tokens_at(&self, text: &str, start: usize, visit: &mut dyn FnMut(u32, usize)) {
        self.table.tokens_at(text, start, visit);
        (self.read)(&mut |added| added.tokens_at(self.table.letters(text, start), visit));
    }

    #[inline]
    fn key(&self, token: u32, text: &str) -> Option<String> {
        self.table.key(token, text).or_else(|| {
            let form = self.normalise(text);
            self.find(&|added| added.by_form.get(token, &form))
        })
    }

    #[inline]
    fn form(&self, token: u32, key: &str) -> Option<String> {
        self.table.form(token, key).or_else(|| self.find(&|added| added.by_key.get(token, key)))
    }

    #[inline]
    fn search(&self, wanted: &mut dyn FnMut(&str) -> bool, visit: &mut dyn FnMut(u32, &str)) {
        self.table.search(wanted, visit);
        // `visit` may look words up, so it is called once the lock is free.
        let mut found = Vec::new();
        (self.read)(&mut |added| found = added.search(wanted));
        for (token, form) in &found {
            visit(*token, form);
        }
    }

    #[inline]
    fn example(&self, token: u32) -> Option<String> {
        self.table.example(token).or_else(|| self.find(&|added| added.example(token)))
    }

    #[inline]
    fn normalise(&self, text: &str) -> String {
        self.table.normalise(text)
    }
}

/// The empty classes of one category.
pub struct Classes {
    /// The first of them.
    pub first_token: u32,
    /// How many layers there are.
    pub layers: u32,
    /// Each feature with its values. Within a layer, the last feature changes fastest.
    pub features: &'static [(&'static str, &'static [&'static str])],
}

impl Classes {
    #[inline]
    fn layer_size(&self) -> u32 {
        self.features.iter().map(|(_, values)| values.len() as u32).product()
    }

    #[inline]
    fn tokens(&self) -> Range<u32> {
        self.first_token..self.first_token + self.layers * self.layer_size()
    }

    /// The places in a layer of the classes that a word with these `cells` belongs to.
    #[inline]
    fn places(&self, cells: &[(String, String)]) -> Result<Vec<u32>, WordErrorKind> {
        for (name, _) in cells {
            if !self.features.iter().any(|(feature, _)| feature.eq_ignore_ascii_case(name)) {
                return Err(WordErrorKind::UnknownFeature(name.clone()));
            }
        }
        let mut places = alloc::vec![0];
        for &(feature, values) in self.features {
            let cell = cells.iter().rev().find(|(name, _)| feature.eq_ignore_ascii_case(name));
            let chosen = choices(feature, values, cell.map_or("", |(_, cell)| cell))?;
            for place in core::mem::take(&mut places) {
                places.extend(chosen.iter().map(|choice| place * values.len() as u32 + choice));
            }
        }
        Ok(places)
    }
}

/// The positions among the `values` of a feature of those that a cell allows.
#[inline]
fn choices(feature: &str, values: &[&str], cell: &str) -> Result<Vec<u32>, WordErrorKind> {
    if cell.trim().is_empty() {
        return Ok((0..values.len() as u32).collect());
    }
    let mut chosen = Vec::new();
    for written in cell.split('|').map(str::trim) {
        let exact = values.iter().position(|value| *value == written);
        let alike = || values.iter().position(|value| value.eq_ignore_ascii_case(written));
        let unknown =
            || WordErrorKind::UnknownValue { feature: feature.into(), value: written.into() };
        chosen.push(exact.or_else(alike).ok_or_else(unknown)? as u32);
    }
    Ok(chosen)
}

/// A word as it is stored.
struct Entry {
    form: String,
    key: String,
    places: Vec<u32>,
}

/// The words that a program adds to one `#[open]` lexicon. All threads share them.
///
/// For `#[open] lexicon contact = "…";`, the function `contact_words` of the grammar's module gives it.
///
/// ```
/// use ambigram::Word;
///
/// ambigram::grammar! {
///     mod phone;
///     paradigm name = "*";
///     #[open]
///     lexicon contact = name;
///     pub command = "call" ^contact;
/// }
///
/// assert!(phone::command::parse("call Bob").is_err());
/// phone::contact_words().add([Word::new("Robert"), Word::new("Bob").lemma("Robert")])?;
/// assert_eq!(phone::command::parse("call Bob").unwrap(), "Robert");
/// assert_eq!(phone::command::generate(&"Robert".into()).unwrap(), "call Robert");
/// # Ok::<(), ambigram::WordError>(())
/// ```
#[doc(alias = "dictionary")]
#[doc(alias = "vocabulary")]
#[derive(Clone, Copy)]
pub struct Lexicon {
    words: &'static Open,
    classes: &'static Classes,
}

impl fmt::Debug for Lexicon {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexicon").finish_non_exhaustive()
    }
}

impl Lexicon {
    #[doc(hidden)]
    #[inline]
    pub const fn new(words: &'static Open, classes: &'static Classes) -> Self {
        Self { words, classes }
    }

    /// Adds words. Of two forms for one meaning, the generator prefers the one that was added first.
    ///
    /// # Errors
    ///
    /// One of the words cannot be added. None of them is added then.
    #[expect(clippy::should_implement_trait, reason = "it adds to a collection, and is no sum")]
    pub fn add(self, words: impl IntoIterator<Item = Word>) -> Result<(), WordError> {
        let entries = self.entries(&mut words.into_iter())?;
        let mut outcome = Ok(());
        (self.words.write)(&mut |added| outcome = self.insert_all(&entries, added));
        outcome
    }

    /// Puts `words` in the place of all that have been added, in one step. The table's words stay.
    ///
    /// # Errors
    ///
    /// One of the words cannot be added. Nothing changes then.
    pub fn replace(self, words: impl IntoIterator<Item = Word>) -> Result<(), WordError> {
        let mut others = Added::new();
        self.insert_all(&self.entries(&mut words.into_iter())?, &mut others)?;
        (self.words.write)(&mut |added| added.replace(&self.classes.tokens(), &others));
        Ok(())
    }

    #[inline]
    fn entries(self, words: &mut dyn Iterator<Item = Word>) -> Result<Vec<Entry>, WordError> {
        let mut entries = Vec::new();
        for (index, word) in words.enumerate() {
            let entry = self.entry(&word);
            entries.push(entry.map_err(|kind| WordError { kind, index, form: word.form })?);
        }
        Ok(entries)
    }

    #[inline]
    fn entry(self, word: &Word) -> Result<Entry, WordErrorKind> {
        let form = self.words.normalise(word.form.trim());
        if form.is_empty() || form.contains(char::is_control) {
            return Err(WordErrorKind::BadForm);
        }
        let own_lemma = Term::text(&form);
        let meaning = word.meaning.as_ref().unwrap_or(&own_lemma).view();
        let has_variable = meaning.walk().any(|part| matches!(part.kind(), TermKind::Variable(_)));
        let key = match (self.words.sense(self.classes.first_token), meaning.kind()) {
            (Sense::Lemma, TermKind::Text(lemma)) => lemma.into(),
            (Sense::Term, _) if !has_variable => meaning.to_string(),
            _ => return Err(WordErrorKind::BadMeaning),
        };
        Ok(Entry { form, key, places: self.classes.places(&word.cells)? })
    }

    /// Inserts all the entries, or none.
    #[inline]
    fn insert_all(self, entries: &[Entry], added: &mut Added) -> Result<(), WordError> {
        let mut inserted: Vec<(u32, &Entry)> = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            for &place in &entry.places {
                let layers = self.classes.tokens().skip(place as usize);
                let mut tokens = layers.step_by(self.classes.layer_size() as usize);
                let key_in = |token| added.by_form.get(token, &entry.form);
                if tokens.clone().any(|token| key_in(token) == Some(&entry.key)) {
                    continue;
                }
                // A later form of a key goes into a later layer, which the generator tries later.
                let earlier =
                    tokens.clone().filter(|&token| added.by_key.get(token, &entry.key).is_some());
                let floor = earlier.max().unwrap_or(0);
                let Some(token) = tokens.find(|&token| token > floor && key_in(token).is_none())
                else {
                    for (token, entry) in inserted {
                        added.remove(token, &entry.form, &entry.key);
                    }
                    let kind = WordErrorKind::TooManyAlike { limit: self.classes.layers as usize };
                    return Err(WordError { kind, index, form: entry.form.clone() });
                };
                added.insert(token, &entry.form, &entry.key);
                inserted.push((token, entry));
            }
        }
        Ok(())
    }
}
