//! Random sentences: by the weights of the rules, at a size, from a fuzzer's bytes, or so as to use
//! every rule. Cost: the size of the grammar once, and then linear in each sentence.

#[cfg(any(feature = "arbitrary", feature = "proptest"))]
mod adapters;
mod cover;
mod derive;
mod grammar;
mod sampler;

pub use cover::Covering;

use crate::language::Language;
use crate::language::choices::Choices;
use crate::language::patterns::{Controls, Patterns};
use crate::plain::measures::MOST_WORDS;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_runtime::error::GenerateError;
use ambigram_runtime::options::Options;
use core::fmt;
use derive::Size;
use sampler::Sampler;

/// The most words of a sentence unless the user says: without weights, with them, and in a covering.
const WORDS: u32 = 100;
const WEIGHTED_WORDS: u32 = 1000;
const COVERING_WORDS: u32 = 30;

/// An endless iterator over random sentences of a category, for test data and fuzzing. The emitted
/// function `sample` returns it. One seed gives the same sentences on every platform.
///
/// ```
/// ambigram::grammar! {
///     mod sums;
///     token number: u32 = "[0-9]+";
///     pub sum = number ++ "+";
/// }
///
/// for text in sums::sum::sample(42).size(5).take(10) {
///     assert_eq!(sums::sum::parse(&text?).unwrap().len(), 3);
/// }
/// # Ok::<(), ambigram::GenerateError>(())
/// ```
///
/// Its own methods steer the sampling. An error is the last item.
#[doc(alias = "random", alias = "fuzz", alias = "fuzzer", alias = "test data")]
#[must_use = "iterators are lazy"]
pub struct Samples<'t> {
    language: Language<'t>,
    settings: Settings,
    /// The state of the random number generator.
    state: u64,
    sampler: Option<Box<Sampler<'t>>>,
    is_over: bool,
}

#[derive(Clone, Debug, Default)]
struct Settings {
    options: Options,
    size: Option<usize>,
    max_words: Option<usize>,
    has_controls: bool,
    examples: Vec<(String, String)>,
}

impl<'t> Samples<'t> {
    #[doc(hidden)]
    #[inline]
    pub fn new(language: Language<'t>, seed: u64, options: &Options) -> Self {
        let settings = Settings { options: options.clone(), ..Settings::default() };
        Self { language, settings, state: seed, sampler: None, is_over: false }
    }

    fn with(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        change(&mut self.settings);
        Self { sampler: None, is_over: false, ..self }
    }

    /// Starts afresh on another public category. Without features, the measures of the grammar are
    /// kept, but for those that only [`size`](Self::size) and covering need.
    #[doc(hidden)]
    #[inline]
    pub fn restart(&mut self, entry: usize, seed: u64) {
        self.language = self.language.of_entry(entry);
        self.state = seed;
        self.is_over = false;
        if self.language.features.is_some() {
            self.sampler = None;
        }
        if let Some(sampler) = &mut self.sampler {
            sampler.language = self.language;
            sampler.deriver.language = self.language;
            sampler.grammar.plain.root = self.language.category();
        }
    }

    /// Steers each sentence to so many tokens, or as few less as the rules allow.
    #[inline]
    pub fn size(self, words: usize) -> Self {
        self.with(|settings| settings.size = Some(words))
    }

    /// Keeps each sentence within so many tokens. The default is 100, or 1,000 if the grammar has
    /// weights, or the [`size`](Self::size), or the shortest sentence if that is longer.
    #[inline]
    pub fn max_words(self, words: usize) -> Self {
        self.with(|settings| settings.max_words = Some(words))
    }

    /// Spells the pattern token with this name in one of these ways, instead of at random.
    pub fn examples(self, token: &str, texts: impl IntoIterator<Item: Into<String>>) -> Self {
        let examples = texts.into_iter().map(|text| (token.into(), text.into()));
        self.with(|settings| settings.examples.extend(examples))
    }

    /// Lets pattern tokens have line ends and other control characters that they could do without.
    #[inline]
    pub fn control_characters(self) -> Self {
        self.with(|settings| settings.has_controls = true)
    }

    /// The sentence that a fuzzer's `bytes` choose. It depends on nothing else, and where they run
    /// out it is ended in the shortest way.
    ///
    /// # Errors
    ///
    /// As for the iterator: no sentence fits, or an example or a token's conversion fails.
    #[inline]
    pub fn from_bytes(&mut self, bytes: &[u8]) -> Result<String, GenerateError> {
        self.draw(&mut Choices { state: 0, bytes: Some(bytes) })
    }

    /// A few sentences that use every rule, with each optional part and without it, and the names
    /// of the rules that none can use. They keep to about 30 words, or the [`size`](Self::size) or
    /// [`max_words`](Self::max_words), unless a rule needs more.
    ///
    /// # Errors
    ///
    /// An example or a token's conversion fails.
    #[inline]
    pub fn covering(&mut self) -> Result<Covering, GenerateError> {
        let words = self.settings.words_or(COVERING_WORDS);
        let mut choices = Choices::seeded(self.state);
        cover::cover(self.sampler()?, words, &mut choices)
    }

    /// Whether every sentence can be drawn. That is so unless features allow more kinds of phrase
    /// than the work limit lets it find, and then only the kinds with short phrases are used.
    ///
    /// # Errors
    ///
    /// An example is wrong.
    #[inline]
    pub fn is_exhaustive(&mut self) -> Result<bool, GenerateError> {
        Ok(!self.sampler()?.grammar.plain.is_partial)
    }

    /// The sampler, which is made when it is first needed.
    #[inline]
    fn sampler(&mut self) -> Result<&mut Sampler<'t>, GenerateError> {
        let sampler = match self.sampler.take() {
            Some(sampler) => sampler,
            None => {
                let Settings { options, examples, has_controls, .. } = &self.settings;
                let controls = if *has_controls { Controls::Allowed } else { Controls::Avoided };
                let patterns = Patterns::new(self.language, examples, controls)?;
                Box::new(Sampler::new(self.language, patterns, options.clone()))
            }
        };
        Ok(self.sampler.insert(sampler))
    }

    #[inline]
    fn draw(&mut self, choices: &mut Choices<'_>) -> Result<String, GenerateError> {
        let usual = if self.language.tables.is_weighted { WEIGHTED_WORDS } else { WORDS };
        let wanted = self.settings.words_or(usual);
        let most = self.settings.max_words.map_or(MOST_WORDS, clamp);
        let is_aim = self.settings.size.is_some();
        let sampler = self.sampler()?;
        // The shortest sentence overrules every length but an explicit `max_words`.
        let words = wanted.max(sampler.grammar.shortest_sentence()).min(most);
        sampler.draw(Size { words, is_aim }, choices)
    }
}

impl Settings {
    /// The length that the user has asked for in either way, or else the `usual` one.
    #[inline]
    fn words_or(&self, usual: u32) -> u32 {
        self.size.or(self.max_words).map_or(usual, clamp)
    }
}

#[inline]
fn clamp(words: usize) -> u32 {
    words.min(MOST_WORDS as usize) as u32
}

impl Iterator for Samples<'_> {
    type Item = Result<String, GenerateError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.is_over {
            return None;
        }
        let mut choices = Choices::seeded(self.state);
        let item = self.draw(&mut choices);
        self.state = choices.state;
        self.is_over = item.is_err();
        Some(item)
    }
}

impl core::iter::FusedIterator for Samples<'_> {}

impl fmt::Debug for Samples<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Samples").field(&self.settings).finish()
    }
}
