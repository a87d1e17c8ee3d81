//! The texts that may be repairs, in order: level by level, and within one by the ranking.

use super::brackets::Brackets;
use super::forecast::{FEWEST_WORDS, Forecast, Goal};
use super::guesses::Guesses;
use super::lattice::{Arc, Lattice, Scope};
use super::likely::Likely;
use super::ranking::{Pricer, Ranking};
use super::speller::Speller;
use super::{Edit, Preparation, is_limit, text};
use crate::repair_chart::Setup;
use crate::repair_chart::labels::{Labels, Meanings};
use crate::repair_chart::stock::Stock;
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::{self, Vec};
use ambigram_format::budget::{Budget, Spent};
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use core::ops::Range;

/// What parsing a repair is charged, for each of its first 64 words.
const TRIAL: usize = 256;

/// The repairs with one number of edits.
struct Level {
    ranking: Ranking,
    /// How many were last asked for, whether there were so many, and those that are not yet tried.
    count: usize,
    has_more: bool,
    untried: vec::IntoIter<Vec<(Arc, u32)>>,
}

pub(super) struct Search<'a> {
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
    /// The word at which the parser stopped, if that was for an error of syntax.
    stop: Option<usize>,
    /// Whether the likely edits are yet to be tried alone.
    tries_likely: bool,
    /// What a long input leaves unbalanced, and the forecast for the next level once it is made.
    brackets: Option<Brackets>,
    forecast: Option<Forecast>,
    /// Whether a text of this level has turned out to be a repair.
    pub is_last_level: bool,
    /// The rows of words that have been tried.
    seen: BTreeSet<String>,
}

impl<'a> Search<'a> {
    /// `error` is what the parser says of `input`.
    pub fn new(
        preparation: &'a Preparation<'a>,
        input: &'a str,
        error: ParseError,
    ) -> Result<Self, ParseError> {
        use ParseErrorKind::{UnexpectedEnd, UnexpectedToken, UnknownToken};
        if is_limit(&error) {
            return Err(error);
        }
        let (setup, span) = (&preparation.setup, error.span());
        let words = setup.words(input)?;
        let limit = setup.options.work(words.len());
        let mut budget = Budget::new(limit);
        let lattice = Lattice::new(setup, input, words, &mut budget)
            .map_err(|Spent| Setup::spent(&Labels(None), limit, input, span.clone()))?;
        let is_syntax = matches!(error.kind(), UnexpectedToken | UnexpectedEnd | UnknownToken);
        let stop = lattice.words.partition_point(|word| word.start <= span.start).saturating_sub(1);
        // Otherwise the chart may take the input as it is, which the later levels need to know.
        let is_exact = !setup.has_features() && setup.parser.rules.restrictions.is_empty();
        let least = usize::from(is_syntax && is_exact);
        let is_long = lattice.words.len() > FEWEST_WORDS;
        let brackets = is_long.then(|| Brackets::unbalanced(setup, &lattice.words)).flatten();
        Ok(Self {
            preparation,
            edits: lattice.least_edits().max(least),
            stop: is_syntax.then_some(stop),
            tries_likely: brackets.is_none() && !setup.parser.rules.is_weighted(),
            brackets,
            forecast: None,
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

    pub fn error(&self, kind: ParseErrorKind) -> ParseError {
        ParseError::new(kind, self.lattice.input, self.span.clone())
    }

    pub fn next(&mut self) -> Option<Result<(String, Vec<Edit>), ParseError>> {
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
            } else if self.is_over() {
                return Ok(None);
            } else {
                self.level = self.next_level()?;
            }
        }
    }

    fn is_over(&self) -> bool {
        let is_partial = self.level.as_ref().is_some_and(|level| level.ranking.untried.is_some());
        (self.is_last_level && !is_partial) || self.edits > self.preparation.setup.options.edits()
    }

    /// Parses the next level, or the next part of it.
    fn next_level(&mut self) -> Result<Option<Level>, Spent> {
        let speller = self.speller();
        let Self { preparation, lattice, labels, budget, edits, .. } = self;
        let stock = match preparation.stock.as_ref().or(self.stock.as_ref()) {
            Some(stock) => stock,
            None => self.stock.insert(preparation.take_stock(labels, budget)?),
        };
        let pricer = Pricer::new(lattice, &speller, &stock.1);
        if let (Some(brackets), None) = (&self.brackets, &self.forecast) {
            let goal = Goal { edits: *edits, stop: self.stop.unwrap_or(usize::MAX) };
            self.forecast = Some(Forecast::new(lattice, brackets, goal, &pricer, budget)?);
        }
        if self.forecast.take_if(|forecast| forecast.is_empty()).is_some() {
            *edits += 1;
            return Ok(None);
        }

        let likely;
        let (scope, untried) = match (&mut self.forecast, self.stop) {
            (Some(forecast), _) => {
                let untried = forecast.widen();
                (Scope::Window(&forecast.window), untried)
            }
            (None, Some(stop)) if *edits == 1 && self.tries_likely => {
                self.tries_likely = false;
                likely = Likely::new(lattice, &speller, stop, budget)?;
                (
                    Scope::Likely(&likely),
                    Some(pricer.least_insertion(likely.from.saturating_sub(1))),
                )
            }
            (None, _) => (Scope::All, None),
        };
        let sentences = lattice.parse((*edits, self.is_least), scope, stock, labels, budget)?;
        if untried.is_none() {
            *edits += 1;
            self.is_least &= sentences.is_none();
            self.forecast = None;
        }
        let Some(sentences) = sentences else { return Ok(None) };
        let ranking = Ranking::new(sentences, untried);
        Ok(Some(Level { ranking, count: 0, has_more: true, untried: Vec::new().into_iter() }))
    }
}
