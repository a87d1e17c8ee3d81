//! The sentences that are the fewest edits away from an input (after Mellish, "Some Chart-Based
//! Techniques for Parsing Ill-Formed Input").
//!
//! For one edit, then two and so on, a bottom-up pass parses the `lattice` of all such edits, and
//! takes a missing word for a whole category. A search from the top then picks the words and puts
//! the repairs in order (`ranking`). Each is written out and parsed before it is given, so none is
//! given that a token's type, a feature or an action refuses, and the search goes on past those.

mod bounds;
pub(crate) mod chart;
mod edit;
mod guesses;
mod lattice;
mod ranking;
mod setup;
mod speller;
mod text;

pub use edit::{Edit, EditKind, Repair};
pub use setup::Setup;

use crate::error::{ParseError, ParseErrorKind};
use crate::language::{Budget, Language, Spent};
use crate::options::Options;
use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::{self, Vec};
use chart::labels::{Labels, Meanings};
use chart::stock::Stock;
use core::fmt;
use core::ops::Range;
use guesses::Guesses;
use lattice::{Arc, Lattice};
use ranking::{Pricer, Ranking};
use speller::{Speller, Spellings};

/// What parsing a repair is charged, for each of its first 64 words.
const TRIAL: usize = 256;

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
    /// With features, each search makes its own.
    stock: Option<(Stock, Guesses)>,
}

impl<'t> Preparation<'t> {
    fn new(setup: Setup<'t>, language: Language<'_>) -> Self {
        let spellings = Spellings::new(setup.parser.lexer, language);
        let mut preparation = Self { setup, spellings, stock: None };
        if !preparation.setup.has_features() {
            preparation.stock =
                preparation.take_stock(&mut Labels(None), &mut Budget::new(usize::MAX)).ok();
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

/// The repairs with one number of edits.
struct Level {
    ranking: Ranking,
    /// How many were last asked for, whether there were so many, and those that are not yet tried.
    count: usize,
    has_more: bool,
    untried: vec::IntoIter<Vec<(Arc, u32)>>,
}

/// Gives the texts that may be repairs, in order.
struct Search<'a> {
    preparation: &'a Preparation<'a>,
    lattice: Lattice<'a>,
    labels: Labels<'a>,
    stock: Option<(Stock, Guesses)>,
    /// Where the input went wrong.
    span: Range<usize>,
    limit: usize,
    budget: Budget,
    level: Option<Level>,
    /// The edits of the next level, and whether no level so far has had a sentence.
    edits: usize,
    is_least: bool,
    /// Whether a text of this level has turned out to be a repair.
    is_last_level: bool,
    /// The rows of words that have been tried.
    seen: BTreeSet<String>,
}

impl<'a> Search<'a> {
    /// `error` is what the parser says of `input`.
    fn new(
        preparation: &'a Preparation<'a>,
        input: &'a str,
        error: ParseError,
    ) -> Result<Self, ParseError> {
        if is_limit(&error) {
            return Err(error);
        }
        let (setup, span) = (&preparation.setup, error.span());
        let words = setup.words(input)?;
        let limit = setup.options.work(words.len());
        let mut budget = Budget::new(limit);
        let lattice = Lattice::new(setup, input, words, &mut budget)
            .map_err(|Spent| Setup::spent(&Labels(None), limit, input, span.clone()))?;
        // Otherwise the chart may take the input as it is, which the later levels need to know.
        let is_syntax = !setup.has_features()
            && matches!(
                error.kind(),
                ParseErrorKind::UnexpectedToken | ParseErrorKind::UnexpectedEnd
            );
        Ok(Self {
            preparation,
            edits: lattice.least_edits().max(is_syntax.into()),
            lattice,
            labels: setup.labels(Meanings::Dropped),
            stock: None,
            span,
            limit,
            budget,
            level: None,
            is_least: true,
            is_last_level: false,
            seen: BTreeSet::new(),
        })
    }

    fn error(&self, kind: ParseErrorKind) -> ParseError {
        ParseError::new(kind, self.lattice.input, self.span.clone())
    }

    fn next(&mut self) -> Option<Result<(String, Vec<Edit>), ParseError>> {
        match self.next_text() {
            Ok(None) if !self.is_last_level => {
                let max_edits = self.preparation.setup.options.edits();
                Some(Err(self.error(ParseErrorKind::NoRepair { max_edits })))
            }
            Ok(text) => text.map(Ok),
            Err(Spent) => Some(Err(Setup::spent(
                &self.labels,
                self.limit,
                self.lattice.input,
                self.span.clone(),
            ))),
        }
    }

    fn speller(&self) -> Speller<'a> {
        Speller { setup: &self.preparation.setup, spellings: &self.preparation.spellings }
    }

    fn next_text(&mut self) -> Result<Option<(String, Vec<Edit>)>, Spent> {
        let speller = self.speller();
        loop {
            if let Some(choices) = self.level.as_mut().and_then(|level| level.untried.next()) {
                self.budget.charge(8 * self.lattice.words.len() + self.lattice.input.len() / 8)?;
                if let Some(made) = text::apply(&self.lattice, &speller, &choices, &mut self.seen) {
                    self.budget.charge(TRIAL * self.lattice.words.len().min(64))?;
                    return Ok(Some(made));
                }
            } else if let Some(level) = self.level.as_mut().filter(|level| level.has_more) {
                level.count = (level.count * 8).max(1);
                let (_, guesses) = self
                    .preparation
                    .stock
                    .as_ref()
                    .or(self.stock.as_ref())
                    .expect("a level was parsed");
                let pricer = &mut Pricer::new(&self.lattice, &speller, guesses);
                let best = level.ranking.best(level.count, pricer, &mut self.budget)?;
                (level.has_more, level.untried) = (best.len() == level.count, best.into_iter());
            } else if self.is_last_level || self.edits > speller.setup.options.edits() {
                return Ok(None);
            } else {
                self.level = self.next_level()?;
            }
        }
    }

    fn next_level(&mut self) -> Result<Option<Level>, Spent> {
        let (preparation, labels, budget) = (self.preparation, &mut self.labels, &mut self.budget);
        let stock = match preparation.stock.as_ref().or(self.stock.as_ref()) {
            Some(stock) => stock,
            None => self.stock.insert(preparation.take_stock(labels, budget)?),
        };
        let sentences = self.lattice.parse((self.edits, self.is_least), stock, labels, budget)?;
        self.edits += 1;
        let Some(sentences) = sentences else { return Ok(None) };
        self.is_least = false;
        let ranking = Ranking::new(sentences);
        Ok(Some(Level { ranking, count: 0, has_more: true, untried: Vec::new().into_iter() }))
    }
}
