//! The texts that may be repairs, in order: by their number of edits, and then by their cost.
//!
//! This is iterative deepening. Each number of edits gets one pass of the chart over all its edits.
//! Narrower passes may come first (see [`likely`](super::likely) and [`beam`](super::beam)), and
//! then the caller often has its repair before the full pass is needed.

use super::arcs::Choice;
use super::automaton::Target;
use super::beam::{Beam, FEWEST_WORDS};
use super::brackets::Brackets;
use super::cost_model::CostModel;
use super::lattice::EditLattice;
use super::likely::LikelyEdits;
use super::pass::{NetSentence, Scope};
use super::prepared::{ChartTables, Prepared};
use super::ranking::Ranking;
use super::text::{self, EditedText};
use crate::repair_chart::labels::{Labels, Meanings};
use crate::repair_chart::words::Tightness;
use alloc::string::String;
use alloc::vec::{self, Vec};
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::TextSet;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use core::ops::Range;

/// The caller parses each text. That is charged so many steps a word, for at most so many words.
const STEPS_PER_PARSED_WORD: usize = 256;
const MOST_CHARGED_WORDS: usize = 64;

/// How many times as many repairs a ranking is asked for when those so far were not enough.
const BATCH_GROWTH: usize = 8;

/// Whether an error leaves it open if the text is a sentence.
#[inline]
pub(super) fn is_limit(error: &ParseError) -> bool {
    use ParseErrorKind::{Budget, TooDeep, TooLong, TooMuchWork};
    matches!(error.kind(), Budget { .. } | TooDeep { .. } | TooLong | TooMuchWork { .. })
}

/// The repairs from one pass, which are taken from their ranking in growing batches.
struct Batches {
    ranking: Ranking,
    /// How many were last asked for, and whether there were so many.
    size: usize,
    has_more: bool,
    /// What is left of the last batch. Each batch starts with the repairs of the one before.
    rest: vec::IntoIter<Vec<Choice>>,
}

/// The search for the repairs of one input.
pub(super) struct Search<'a> {
    prepared: &'a Prepared<'a>,
    lattice: EditLattice<'a>,
    labels: Labels<'a>,
    /// The tables for these labels once they are made, unless `prepared` has them.
    own_tables: Option<ChartTables>,
    /// Where the input went wrong.
    span: Range<usize>,
    /// The word at which the parser stopped, if that was for an error of syntax.
    stop: Option<usize>,
    limit: usize,
    budget: Budget,

    /// The repairs from the last pass, if it found any.
    batches: Option<Batches>,
    /// How many edits the next pass makes.
    edits: usize,
    /// Whether no pass with fewer edits has found a sentence.
    is_nearest: bool,
    /// Whether the likely edits are yet to be tried alone.
    tries_likely: bool,
    /// The brackets that a long input leaves unbalanced.
    brackets: Option<Brackets>,
    /// The beam for that number of edits, once it is made.
    beam: Option<Beam>,
    /// The rows of words that have been tried.
    seen: TextSet<String>,
    /// Whether the caller has accepted a text. No text with more edits is given then.
    pub has_repair: bool,
}

impl<'a> Search<'a> {
    /// `error` is what the parser says of `input`.
    #[inline]
    pub fn new(
        prepared: &'a Prepared<'a>,
        input: &'a str,
        error: ParseError,
    ) -> Result<Self, ParseError> {
        use ParseErrorKind::{TooMuchWork, UnexpectedEnd, UnexpectedToken, UnknownToken};
        if is_limit(&error) {
            return Err(error);
        }
        let setup = &prepared.setup;
        let rules = setup.parser.rules;
        let span = error.span();
        let (words, candidates) = setup.read(input, Tightness::Any)?;
        let limit = setup.options.work(words.len());
        let mut budget = Budget::new(limit);
        let lattice = EditLattice::new(setup, input, words, candidates, &mut budget)
            .map_err(|Spent| ParseError::new(TooMuchWork { limit }, input, span.clone()))?;

        let is_syntax = matches!(error.kind(), UnexpectedToken | UnexpectedEnd | UnknownToken);
        let stop = lattice.words.partition_point(|word| word.start <= span.start).saturating_sub(1);
        // The chart may accept an input that the parser refuses, since it runs no action, heeds no
        // restriction and cuts features short. Only a pass with no edits can then tell `is_nearest`.
        // In a contextual grammar it also takes each word for any token that matches it.
        let is_plain = !setup.parser.lexer.is_contextual();
        let chart_refuses =
            is_syntax && is_plain && !setup.has_features() && rules.restrictions.is_empty();
        // A beam needs to know the token of each word.
        let needs_beam = is_plain && lattice.words.len() > FEWEST_WORDS;
        let brackets = if needs_beam { Brackets::unbalanced(setup, &lattice.words) } else { None };
        Ok(Self {
            prepared,
            labels: setup.labels(Meanings::Dropped),
            own_tables: None,
            span,
            stop: (is_syntax && is_plain).then_some(stop),
            limit,
            budget,
            batches: None,
            edits: lattice.least_edits(0).max(usize::from(chart_refuses)),
            is_nearest: true,
            tries_likely: brackets.is_none() && !rules.is_weighted(),
            brackets,
            beam: None,
            seen: TextSet::default(),
            has_repair: false,
            lattice,
        })
    }

    /// An error at the place where the input went wrong.
    #[inline]
    pub fn error(&self, kind: ParseErrorKind) -> ParseError {
        ParseError::new(kind, self.lattice.input, self.span.clone())
    }

    /// The next text for the caller to parse. Running out is an error unless it `has_repair`.
    #[inline]
    pub fn next(&mut self) -> Option<Result<EditedText, ParseError>> {
        let kind = match self.next_text() {
            Ok(Some(text)) => return Some(Ok(text)),
            Ok(None) if self.has_repair => return None,
            Ok(None) => ParseErrorKind::NoRepair { max_edits: self.prepared.setup.options.edits() },
            Err(Spent) => self.labels.over_limit(self.limit),
        };
        Some(Err(self.error(kind)))
    }

    #[inline]
    fn next_text(&mut self) -> Result<Option<EditedText>, Spent> {
        let prepared = self.prepared;
        let speller = prepared.speller();
        let word_count = self.lattice.words.len();
        loop {
            if let Some(batches) = &mut self.batches {
                if let Some(choices) = batches.rest.next() {
                    self.budget.charge(8 * word_count + self.lattice.input.len() / 8)?;
                    let edited = text::apply(&self.lattice, &speller, &choices, &mut self.seen);
                    if edited.is_some() {
                        let charged_words = word_count.min(MOST_CHARGED_WORDS);
                        self.budget.charge(STEPS_PER_PARSED_WORD * charged_words)?;
                        return Ok(edited);
                    }
                    continue;
                }
                if batches.has_more {
                    let tables = prepared.tables.as_ref().or(self.own_tables.as_ref());
                    let guesses = &tables.expect("a pass has been made").guesses;
                    let model = &mut CostModel::new(&self.lattice, &speller, guesses);
                    let rules = prepared.setup.parser.rules;
                    batches.size = (batches.size * BATCH_GROWTH).max(1);
                    let best =
                        batches.ranking.best(batches.size, rules, model, &mut self.budget)?;
                    batches.has_more = best.len() == batches.size;
                    batches.rest = best.into_iter();
                    continue;
                }
            }
            if self.is_over() {
                return Ok(None);
            }
            self.batches = self.next_pass()?;
        }
    }

    #[inline]
    fn is_over(&self) -> bool {
        // After a narrow pass, there may be more repairs with the same number of edits.
        let was_narrow =
            self.batches.as_ref().is_some_and(|batches| batches.ranking.least_untried.is_some());
        (self.has_repair && !was_narrow) || self.edits > self.prepared.setup.options.edits()
    }

    /// Makes the next pass of the chart, and gives its repairs if it finds any.
    #[inline]
    fn next_pass(&mut self) -> Result<Option<Batches>, Spent> {
        let prepared = self.prepared;
        let speller = prepared.speller();
        let lattice = &self.lattice;
        let budget = &mut self.budget;
        let tables = match prepared.tables.as_ref().or(self.own_tables.as_ref()) {
            Some(tables) => tables,
            None => self.own_tables.insert(prepared.make_tables(&mut self.labels, budget)?),
        };
        let model = CostModel::new(lattice, &speller, &tables.guesses);
        if let Some(brackets) = &self.brackets
            && self.beam.is_none()
        {
            let target = Target { edits: self.edits, stop: self.stop.unwrap_or(usize::MAX) };
            self.beam = Beam::new(lattice, brackets, target, &model, budget)?;
            if self.beam.is_none() {
                self.edits += 1;
                return Ok(None);
            }
        }

        let likely;
        let mut scope = Scope::All;
        let mut least_untried = None;
        if let Some(beam) = &mut self.beam {
            least_untried = beam.widen();
            scope = Scope::Beam(beam);
        } else if let Some(stop) = self.stop
            && self.edits == 1
            && self.tries_likely
        {
            self.tries_likely = false;
            likely = LikelyEdits::new(lattice, &speller, stop, budget)?;
            least_untried = Some(model.least_insertion(likely.from.saturating_sub(1)));
            scope = Scope::Likely(&likely);
        }
        let pass =
            NetSentence { lattice, tables, scope, edits: self.edits, is_nearest: self.is_nearest };
        let forest = pass.run(&mut self.labels, budget)?;
        // A pass that has left nothing untried is the last with this number of edits.
        if least_untried.is_none() {
            self.edits += 1;
            self.is_nearest &= forest.is_none();
            self.beam = None;
        }
        let Some(forest) = forest else { return Ok(None) };
        let ranking = Ranking::new(forest, least_untried);
        Ok(Some(Batches { ranking, size: 0, has_more: true, rest: Vec::new().into_iter() }))
    }
}
