//! Listing a language by length (Erbach, "A Bottom-Up Algorithm for Parsing and Generation").
//!
//! Phrases are built from shorter ones, as in the paper. But all those of one category and length
//! are one automaton (`sets`), which holds each once however often it is derived, and is often
//! exponentially smaller than their list. A sentence then costs little more than its text (`walk`).

mod lengths;
mod recursion;
mod restrictions;
mod run;
mod sets;
mod settings;
mod tight;
mod walk;

use crate::language::Language;
use alloc::boxed::Box;
use alloc::string::String;
use ambigram_runtime::error::GenerateError;
use ambigram_runtime::options::Options;
use core::fmt;
use run::{Listing, RankError};
use settings::Settings;
use walk::Row;

/// An iterator over all the sentences of a category: shortest first, none twice, and each made when
/// it is asked for. The emitted function `sentences` returns it.
///
/// ```
/// ambigram::grammar! {
///     mod brackets;
///     token number: u32 = "[0-9]+";
///     pub nest = number | "(" ~ ^nest ~ ")";
/// }
///
/// let sentences = brackets::nest::sentences().examples("number", ["7"]).max_words(5);
/// assert_eq!(sentences.collect::<Result<Vec<_>, _>>()?, ["7", "(7)", "((7))"]);
/// # Ok::<(), ambigram::GenerateError>(())
/// ```
///
/// Each of its own methods restricts the listing, and starts it afresh. An error is the last item,
/// so a listing that ends without one is complete.
#[doc(alias = "enumerate", alias = "enumeration", alias = "exhaustive generation")]
#[must_use = "iterators are lazy"]
pub struct Sentences<'t> {
    language: Language<'t>,
    settings: Settings,
    listing: Option<Box<Listing<'t>>>,
    is_over: bool,
}

impl<'t> Sentences<'t> {
    #[doc(hidden)]
    #[inline]
    pub fn new(language: Language<'t>, options: &Options) -> Self {
        let settings = Settings { options: options.clone(), ..Settings::default() };
        Self { language, settings, listing: None, is_over: false }
    }

    fn with(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        change(&mut self.settings);
        Self { listing: None, is_over: false, ..self }
    }

    /// Starts at the sentences of so many tokens.
    #[inline]
    pub fn min_words(self, words: usize) -> Self {
        self.with(|settings| settings.min_words = words)
    }

    /// Ends after the sentences of so many tokens.
    #[inline]
    pub fn max_words(self, words: usize) -> Self {
        self.with(|settings| settings.max_words = Some(words))
    }

    /// Keeps one word of each class, so that the listing shows the shapes of the sentences. A class
    /// is the rules of one category that have the same features and equally many literals, and no
    /// other daughter.
    #[inline]
    pub fn one_word_per_class(self) -> Self {
        self.with(|settings| settings.is_thinned = true)
    }

    /// Lets a phrase lie within at most so many others of its own category, and a list have one
    /// item more than that.
    #[inline]
    pub fn max_recursion(self, depth: usize) -> Self {
        self.with(|settings| settings.max_recursion = Some(depth))
    }

    /// Leaves out a rule such as `np = np pp`, or all those of a category such as `pp`.
    #[inline]
    pub fn without_rule(self, rule: &str) -> Self {
        self.with(|settings| settings.without.rules.push(rule.into()))
    }

    /// Leaves out a literal, given by its text, or another token, given by its name.
    #[inline]
    pub fn without_word(self, word: &str) -> Self {
        self.with(|settings| settings.without.words.push(word.into()))
    }

    /// Lists only the sentences that use this rule or category, or another that is given to this
    /// method or to [`using_word`](Self::using_word).
    #[inline]
    pub fn using_rule(self, rule: &str) -> Self {
        self.with(|settings| settings.using.rules.push(rule.into()))
    }

    /// As [`using_rule`](Self::using_rule), for a literal or another token.
    #[inline]
    pub fn using_word(self, word: &str) -> Self {
        self.with(|settings| settings.using.words.push(word.into()))
    }

    /// Spells the pattern token with this name in each of these ways, instead of one short one.
    pub fn examples(self, token: &str, texts: impl IntoIterator<Item: Into<String>>) -> Self {
        let examples = texts.into_iter().map(|text| (token.into(), text.into()));
        self.with(|settings| settings.examples.extend(examples))
    }

    /// An error that says why the category has no sentence at all, if that is so. The listing of such
    /// a category is simply empty. The restrictions of this listing play no part.
    ///
    /// It is `None` if there is a sentence, or if a tenth of the work limit does not settle that.
    #[must_use]
    #[inline]
    pub fn why_empty(&self) -> Option<GenerateError> {
        let options = &self.settings.options;
        let mut all = Self::new(self.language, &options.clone().work_limit(options.work(0) / 10));
        all.settings.examples.clone_from(&self.settings.examples);
        all.next().is_none().then(|| self.language.no_sentence(options))
    }

    /// The slow path of `next`, which checks a `row`, and moves on to longer sentences if need be.
    #[cold]
    #[inline]
    fn search(&mut self, row: Option<Row>) -> Result<Option<String>, GenerateError> {
        let listing = match &mut self.listing {
            Some(listing) => listing,
            None => self.listing.insert(Box::new(Listing::new(self.language, &self.settings)?)),
        };
        listing.search(row, &self.settings).map_err(|halt| match halt {
            RankError::Spent => listing.spent(),
            RankError::Error(error) => error,
        })
    }
}

impl Iterator for Sentences<'_> {
    type Item = Result<String, GenerateError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let row = match &mut self.listing {
            Some(listing) => match listing.next_row() {
                Some(Row::Text(text)) if listing.needs_no_check() => return Some(Ok(text)),
                row => row,
            },
            None if self.is_over => return None,
            None => None,
        };
        let item = self.search(row).transpose();
        if !matches!(item, Some(Ok(_))) {
            self.listing = None;
            self.is_over = true;
        }
        item
    }
}

impl core::iter::FusedIterator for Sentences<'_> {}

impl fmt::Debug for Sentences<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Sentences").field(&self.settings).finish()
    }
}
