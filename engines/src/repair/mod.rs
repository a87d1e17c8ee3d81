//! The sentences that are the fewest edits away from an input (after Mellish, "Some Chart-Based
//! Techniques for Parsing Ill-Formed Input").
//!
//! For one edit, then two and so on, a bottom-up pass parses the `lattice` of all such edits, and
//! takes a missing word for a whole category. A search from the top then picks the words and puts
//! the repairs in order (`ranking`). Each is written out and parsed before it is given, so none is
//! given that a token's type, a feature or an action refuses, and the search goes on past those.
//!
//! Three things spare most of that work: `bounds` on the edits that are still needed, a first pass
//! over the `likely` ones alone, and a `forecast` of the best edits where `brackets` are unbalanced.

mod bounds;
mod brackets;
mod edit;
mod forecast;
mod guesses;
mod lattice;
mod likely;
mod ranking;
mod search;
mod speller;
mod text;

pub use edit::{Edit, EditKind, Repair};

use crate::language::Language;
use crate::repair_chart::Setup;
use crate::repair_chart::labels::Labels;
use crate::repair_chart::stock::Stock;
use alloc::boxed::Box;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::options::Options;
use core::fmt;
use guesses::Guesses;
use search::Search;
use speller::Spellings;

/// How many trees of an ambiguous sentence are tried for a meaning.
const TREES: usize = 4096;

type Read<'t, T> = Box<dyn Fn(&Setup<'t>, &str) -> Result<T, ParseError> + Send + Sync + 't>;

/// Repairs any number of inputs of one category, whose meaning is a `T`. Threads can share it.
pub struct Repairer<'t, T> {
    preparation: Preparation<'t>,
    read: Read<'t, T>,
}

/// All of a [`Repairer`] that is the same for every type of meaning.
struct Preparation<'t> {
    setup: Setup<'t>,
    spellings: Spellings<'t>,
    /// With features, or if it took too much work, each search makes its own.
    stock: Option<(Stock, Guesses)>,
}

impl<'t> Preparation<'t> {
    fn new(setup: Setup<'t>, language: Language<'_>) -> Self {
        let spellings = Spellings::new(setup.parser.lexer, language);
        let mut preparation = Self { setup, spellings, stock: None };
        if !preparation.setup.has_features() {
            preparation.stock = preparation
                .take_stock(&mut Labels(None), &mut Budget::new(preparation.setup.options.work(0)))
                .ok();
        }
        preparation
    }

    fn take_stock(
        &self,
        labels: &mut Labels<'_>,
        budget: &mut Budget,
    ) -> Result<(Stock, Guesses), Spent> {
        let stock = Stock::new(&self.setup.index, labels, budget)?;
        let guesses = Guesses::new(&self.setup, &stock, &self.spellings.tokens, labels, budget)?;
        Ok((stock, guesses))
    }
}

/// The outcome of `parse`, or if it is that there are several meanings, the first of `all` of them.
#[doc(hidden)]
pub fn any_meaning<T, I: Iterator<Item = Result<T, ParseError>>>(
    parsed: Result<T, ParseError>,
    all: impl FnOnce() -> I,
) -> Result<T, ParseError> {
    parsed.or_else(|error| match error.kind() {
        ParseErrorKind::Ambiguous { .. }
        | ParseErrorKind::TooMuchWork { .. }
        | ParseErrorKind::Unbounded => all().take(TREES).find_map(Result::ok).ok_or(error),
        _ => Err(error),
    })
}

impl<'t> Repairer<'t, ()> {
    /// A repairer that runs no action, and takes any text that has a tree and whose tokens convert.
    #[doc(hidden)]
    #[must_use]
    pub fn without_meanings(setup: Setup<'t>, language: Language<'_>) -> Self {
        Self { preparation: Preparation::new(setup, language), read: Box::new(Setup::recognise) }
    }
}

impl<'t, T> Repairer<'t, T> {
    /// `read` has the last word on whether a text is a sentence.
    #[doc(hidden)]
    #[must_use]
    pub fn new(
        setup: Setup<'t>,
        language: Language<'_>,
        read: impl Fn(&str, &Options) -> Result<T, ParseError> + Send + Sync + 't,
    ) -> Self {
        let read = move |setup: &Setup<'t>, text: &str| read(text, &setup.options);
        Self { preparation: Preparation::new(setup, language), read: Box::new(read) }
    }

    /// The sentence that the fewest insertions, deletions and replacements of words make of `input`.
    /// Among equals it is the nearest in spelling, and then the one with the greatest weight.
    ///
    /// # Errors
    ///
    /// No sentence is within [`Options::max_edits`], or the work limit was passed.
    pub fn repair(&self, input: &str) -> Result<Repair<T>, ParseError> {
        self.repair_all(input).next().expect("there is a repair or an error")
    }

    /// Every different sentence that is as few edits away as that of [`repair`](Self::repair),
    /// lazily and the best first. An error is the last item.
    pub fn repair_all<'a>(
        &'a self,
        input: &'a str,
    ) -> impl Iterator<Item = Result<Repair<T>, ParseError>> + use<'a, 't, T> {
        let read = |text: &str| (self.read)(&self.preparation.setup, text);
        let (mut is_started, mut search) = (false, None);
        core::iter::from_fn(move || {
            if !core::mem::replace(&mut is_started, true) {
                let error = match read(input) {
                    Ok(meaning) => {
                        return Some(Ok(Repair { text: input.into(), edits: Vec::new(), meaning }));
                    }
                    Err(error) => error,
                };
                match Search::new(&self.preparation, input, error) {
                    Ok(started) => search = Some(started),
                    Err(error) => return Some(Err(error)),
                }
            }
            let mut running = search.take()?;
            loop {
                let (text, edits) = match running.next()? {
                    Ok(candidate) => candidate,
                    Err(error) => return Some(Err(error)),
                };
                match read(&text) {
                    Ok(meaning) => {
                        running.is_last_level = true;
                        search = Some(running);
                        return Some(Ok(Repair { text, edits, meaning }));
                    }
                    Err(error) if is_limit(&error) => {
                        return Some(Err(running.error(error.kind().clone())));
                    }
                    Err(_) => {}
                }
            }
        })
    }
}

impl<T> fmt::Debug for Repairer<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Repairer").finish_non_exhaustive()
    }
}

/// Whether an error leaves it open if the text is a sentence.
fn is_limit(error: &ParseError) -> bool {
    use ParseErrorKind::{Budget, TooDeep, TooLong, TooMuchWork};
    matches!(error.kind(), Budget { .. } | TooDeep { .. } | TooLong | TooMuchWork { .. })
}
