//! Random sentences: by the weights of the rules, at a size, from a fuzzer's bytes, or so as to use
//! every rule. Cost: the size of the grammar once, and then linear in each sentence.

#[cfg(any(feature = "arbitrary", feature = "proptest"))]
mod adapters;
mod cover;
mod derive;

pub use cover::Covering;

use crate::language::Language;
use crate::language::choices::Choices;
use crate::language::patterns::{Controls, Patterns};
use crate::listing::Sentences;
use crate::plain::Reach;
use crate::plain::measures::MOST_WORDS;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::options::Options;
use core::fmt;
use derive::{Deriver, Grammar, Size};

/// The most words of a sentence unless the user says: without weights, with them, and in a covering.
const WORDS: u32 = 100;
const WEIGHTED_WORDS: u32 = 1000;
const COVERING_WORDS: u32 = 30;

/// How many draws in a row may come to nothing.
const TRIES: u64 = 1000;

/// Random sentences of a category, without end. One seed gives the same ones on every platform.
///
/// Its own methods steer it. An error is the last item.
#[must_use = "iterators are lazy"]
pub struct Samples<'t> {
    language: Language<'t>,
    settings: Settings,
    state: u64,
    sampler: Option<Box<Sampler<'t>>>,
    is_over: bool,
}

#[derive(Clone, Debug, Default)]
struct Settings {
    options: Options,
    size: Option<usize>,
    max_words: Option<usize>,
    controls: Controls,
    examples: Vec<(String, String)>,
}

struct Sampler<'t> {
    language: Language<'t>,
    grammar: Grammar,
    deriver: Deriver<'t>,
    options: Options,
}

/// Sorts the outcome of a derivation: the inner error is one that another draw may mend.
fn checked(
    language: Language<'_>,
    options: &Options,
    drawn: Result<String, GenerateError>,
) -> Result<Result<String, GenerateError>, GenerateError> {
    match drawn {
        Ok(text) if !language.accepts(&text, options).unwrap_or(false) => {
            Ok(Err(language.spent(&Budget::new(0))))
        }
        Err(error)
            if !matches!(
                error.kind(),
                GenerateErrorKind::Inseparable | GenerateErrorKind::Adjacency { .. }
            ) =>
        {
            Err(error)
        }
        drawn => Ok(drawn),
    }
}

impl<'t> Samples<'t> {
    #[doc(hidden)]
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
    pub fn restart(&mut self, entry: usize, seed: u64) {
        (self.language.entry, self.state, self.is_over) = (entry, seed, false);
        self.sampler.take_if(|_| self.language.features.is_some());
        if let Some(sampler) = &mut self.sampler {
            sampler.grammar.plain.root = self.language.category();
        }
    }

    /// Steers each sentence to so many tokens, or as few less as the rules allow.
    pub fn size(self, words: usize) -> Self {
        self.with(|settings| settings.size = Some(words))
    }

    /// Keeps each sentence within so many tokens. The default is 100, or 1,000 if the grammar has
    /// weights, or the [`size`](Self::size), or the shortest sentence if that is longer.
    pub fn max_words(self, words: usize) -> Self {
        self.with(|settings| settings.max_words = Some(words))
    }

    /// Spells the pattern token with this name in one of these ways, instead of at random.
    pub fn examples(self, token: &str, texts: impl IntoIterator<Item: Into<String>>) -> Self {
        let examples = texts.into_iter().map(|text| (token.into(), text.into()));
        self.with(|settings| settings.examples.extend(examples))
    }

    /// Lets pattern tokens have line ends and other control characters that they could do without.
    pub fn control_characters(self) -> Self {
        self.with(|settings| settings.controls = Controls::Allowed)
    }

    /// The sentence that a fuzzer's `bytes` choose. It depends on nothing else, and where they run
    /// out it is ended in the shortest way.
    ///
    /// # Errors
    ///
    /// As for the iterator: no sentence fits, or an example or a token's conversion fails.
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
    pub fn covering(&mut self) -> Result<Covering, GenerateError> {
        let words = self.settings.size.or(self.settings.max_words).map_or(COVERING_WORDS, clamp);
        let mut choices = Choices::seeded(self.state);
        cover::cover(self.sampler()?, words, &mut choices)
    }

    /// Whether every sentence can be drawn. That is so unless features allow more kinds of phrase
    /// than the work limit lets it find, and then only the kinds with short phrases are used.
    ///
    /// # Errors
    ///
    /// An example is wrong.
    pub fn is_exhaustive(&mut self) -> Result<bool, GenerateError> {
        Ok(!self.sampler()?.grammar.plain.is_partial)
    }

    fn sampler(&mut self) -> Result<&mut Sampler<'t>, GenerateError> {
        let (language, settings) = (self.language, &self.settings);
        let sampler = match self.sampler.take() {
            Some(sampler) => sampler,
            None => {
                let patterns = Patterns::new(language, &settings.examples, settings.controls)?;
                let options = settings.options.clone();
                let mut plain = language.plain(Reach::ALL, &mut Budget::new(options.work(0)));
                plain.drop_unspellable(language);
                if language.features.is_some() {
                    derive::condition(&mut plain);
                }
                let deriver =
                    Deriver::new(language, patterns, options.nesting(language.drop_recurses));
                Box::new(Sampler { language, grammar: Grammar::new(plain), deriver, options })
            }
        };
        Ok(self.sampler.insert(sampler))
    }

    fn draw(&mut self, choices: &mut Choices<'_>) -> Result<String, GenerateError> {
        let Settings { size, max_words, .. } = self.settings;
        let Sampler { language, grammar, deriver, options } = self.sampler()?;
        let shortest = grammar.measures.shortest[grammar.plain.root as usize];
        let usual = if language.tables.is_weighted { WEIGHTED_WORDS } else { WORDS };
        let words = size.or(max_words).map_or(usual, clamp).max(shortest);
        if shortest == ambigram_format::table::NONE {
            return Err(match grammar.plain.is_partial {
                true => language.spent(&Budget::new(0)),
                false => language.no_sentence(options),
            });
        }
        let mut size =
            Size { words: words.min(max_words.map_or(MOST_WORDS, clamp)), is_aim: size.is_some() };
        let (mut tried, mut spare) = (0, Choices::seeded(0));
        loop {
            // Bytes that have run out would make the same choices for ever.
            let drawn = if tried > 0 && choices.is_spent() {
                deriver.derive(grammar, size, &mut spare, None)
            } else {
                deriver.derive(grammar, size, choices, None)
            };
            tried += 1;
            match checked(*language, options, drawn)? {
                // A shorter sentence has fewer places at which to go wrong.
                Err(_) if tried < TRIES && tried % 16 == 0 => {
                    size.words -= size.words.saturating_sub(shortest + 8) / 2;
                }
                Err(_) if tried < TRIES => {}
                Err(error) => {
                    return Err(Sentences::new(*language, options).why_empty().unwrap_or(error));
                }
                text => return text,
            }
        }
    }
}

fn clamp(words: usize) -> u32 {
    words.min(MOST_WORDS as usize) as u32
}

impl Iterator for Samples<'_> {
    type Item = Result<String, GenerateError>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut choices = Choices::seeded(self.state);
        let item = (!self.is_over).then(|| self.draw(&mut choices))?;
        (self.state, self.is_over) = (choices.state, item.is_err());
        Some(item)
    }
}

impl core::iter::FusedIterator for Samples<'_> {}

impl fmt::Debug for Samples<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Samples").field(&self.settings).finish()
    }
}
