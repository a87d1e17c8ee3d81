//! From a full chart to its different texts, or to the pieces that none could use.

use super::bag::{Bag, Node, Seed};
use super::chart::{Chart, Sealing};
use super::labels::Labels;
use super::listing::Listing;
use super::orders::Orders;
use super::reading::{Part, first_vague};
use super::terms::Terms;
use crate::engine::Parser;
use crate::packed::Rules;
use crate::unify::cell::Cell;
use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::index::CategoryId;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind, ParseErrorKind};
use ambigram_runtime::generate::{self, Scribe};
use ambigram_runtime::generate::{Generator, Piece, Style};
use ambigram_runtime::options::Options;

/// What is asked for.
#[derive(Clone, Copy)]
pub(super) struct Request<'t> {
    pub rules: &'t Rules<'t>,
    pub generator: Generator<'t>,
    pub entry: usize,
    /// The limit on work for the chart, and again for each text.
    pub limit: usize,
    pub style: Style,
}

impl Request<'_> {
    fn category(&self) -> CategoryId {
        self.rules.entries.at(self.entry)
    }

    pub fn error(&self, kind: GenerateErrorKind, part: Option<String>) -> GenerateError {
        GenerateError::new(kind, part, self.rules.name(self.category()))
    }

    pub fn out_of_budget(&self, circling: Vec<String>) -> GenerateError {
        self.error(GenerateErrorKind::Budget { circling }, None)
    }

    fn sentences(&self, chart: &Chart, labels: &mut dyn Labels) -> Vec<u32> {
        chart.sentences(labels, self.rules.layout.column(self.category()))
    }

    /// The chart of a bag and its sentences that use all of the bag, unless there is none.
    pub fn fill(
        &self,
        (bag, seeds): (&Bag, &[Seed]),
        labels: &mut dyn Labels,
        budget: &mut Budget,
    ) -> Result<(Chart, Vec<u32>), GenerateError> {
        let mut is_used = alloc::vec![false; bag.names.len()];
        seeds
            .iter()
            .flat_map(|seed| &seed.pieces)
            .for_each(|&piece| is_used[piece as usize] = true);
        if is_used.contains(&false) {
            return Err(self.unsaid(bag, (0..).zip(is_used).filter(|own| !own.1).map(|own| own.0)));
        }
        let mut chart = Chart::new(bag);
        let filled = chart.fill((bag, seeds), labels, Sealing::Refused, budget);
        filled.map_err(|Spent| self.out_of_budget(labels.circling()))?;
        let mut roots = self.sentences(&chart, labels);
        roots.retain(|&edge| chart.layout.is_full(chart.set(edge)));
        if roots.is_empty() {
            return Err(self.blame(&chart, (bag, seeds), labels, budget));
        }
        Ok((chart, roots))
    }

    fn unsaid(&self, bag: &Bag, pieces: impl Iterator<Item = u32>) -> GenerateError {
        let left: Vec<_> = pieces.map(|piece| bag.names[piece as usize].clone()).collect();
        let part = Some(left.join(", ")).filter(|_| !left.is_empty());
        self.error(GenerateErrorKind::Unsaid { left }, part)
    }

    /// Names what the fullest sentence leaves over, or everything if there is no sentence.
    fn blame(
        &self,
        chart: &Chart,
        (bag, seeds): (&Bag, &[Seed]),
        labels: &mut dyn Labels,
        budget: &mut Budget,
    ) -> GenerateError {
        // One fact that fits nowhere keeps its indices unfinished, and so blocks every sentence.
        let mut loose = Chart::new(bag);
        if !bag.about.is_empty() {
            // That there is no text is known, so a part of this chart is as true as the whole.
            let _ = loose.fill((bag, seeds), labels, Sealing::Allowed, budget);
        }
        let nothing = alloc::vec![0; chart.layout.width()];
        let sets = [chart, &loose].into_iter().flat_map(|chart| {
            self.sentences(chart, labels).into_iter().map(|edge| chart.set(edge))
        });
        let partial = sets.filter(|set| !chart.layout.is_full(set));
        let fullest = partial.max_by_key(|set| chart.layout.size(set));
        self.unsaid(bag, chart.layout.missing(fullest.unwrap_or(&nothing)))
    }
}

/// How trees are taken from the chart, and become texts.
pub(super) enum Manner<'t> {
    /// One for each order of the words, which are printed in a row unless the rules have scripts.
    Words { orders: Orders, has_scripts: bool },
    /// All of them, as far as their facts are the `given` ones.
    Facts { listing: Listing, terms: Box<Terms<'t>>, given: Vec<Cell> },
}

pub(super) struct Search<'t> {
    pub request: Request<'t>,
    pub manner: Manner<'t>,
    pub bag: Bag,
    pub seeds: Vec<Seed>,
    pub chart: Chart,
}

impl<'t> Search<'t> {
    fn next_tree(&mut self, budget: &mut Budget) -> Result<Option<Vec<u32>>, Spent> {
        match &mut self.manner {
            Manner::Words { orders, .. } => orders.next(&self.chart, &self.seeds, budget),
            Manner::Facts { listing, .. } => listing.next(&self.chart, budget),
        }
    }

    /// Checks that a tree is read back with the facts that it was made of.
    fn check(&mut self, tree: &[u32]) -> Result<(), GenerateError> {
        let Manner::Facts { terms, given, .. } = &mut self.manner else { return Ok(()) };
        let seeds = tree.iter().map(|&seed| &self.seeds[seed as usize]);
        let parts = seeds.clone().map(|seed| match &seed.node {
            Node::Rule(rule) => Part::Rule(*rule),
            Node::Word(token, text) => Part::Word(*token, text),
        });
        let Terms { grammar, store, entry, .. } = &mut **terms;
        let (mark, mut pieces) = (store.mark(), seeds.flat_map(|seed| &seed.pieces));
        store.checks_occurrence = false;
        let vague = grammar.own_facts(store, *entry, parts).map_or(Some(0), |own| {
            let given = pieces.clone().map(|&piece| given[piece as usize]);
            first_vague(store, own.into_iter().zip(given))
        });
        store.undo(mark);
        vague.map_or(Ok(()), |place| {
            let fact = pieces.nth(place).map(|&piece| self.bag.names[piece as usize].clone());
            Err(self.request.error(GenerateErrorKind::Vague, fact))
        })
    }

    /// Gives `text` back if `parser` takes it.
    fn judge(
        &self,
        parser: Parser<'_>,
        text: String,
        budget: &mut Budget,
    ) -> Result<Result<String, GenerateError>, Spent> {
        budget.charge(text.len())?;
        let options = Options::new().work_limit(self.request.limit);
        let Err(error) = parser.forest(self.request.entry, &text, &options) else {
            return Ok(Ok(text));
        };
        if matches!(error.kind(), ParseErrorKind::TooMuchWork { .. }) {
            return Err(Spent);
        }
        let nothing = alloc::vec![0; self.chart.layout.width()];
        Ok(Err(self.request.unsaid(&self.bag, self.chart.layout.missing(&nothing))))
    }

    /// The text of a tree. Its other orders are left in `others`.
    fn print(
        &self,
        tree: &[u32],
        others: &mut generate::Orders<'t>,
    ) -> Result<String, GenerateError> {
        let generator = self.request.generator;
        let (mut printer, mut scripts) = (Scribe::new(generator, self.request.style), Vec::new());
        for &seed in tree {
            match (&self.seeds[seed as usize].node, &self.manner) {
                (Node::Word(token, text), _) => printer.spell(token.0, Some(text))?,
                (Node::Rule(_), Manner::Words { has_scripts: false, .. }) => {}
                (Node::Rule(rule), _) => scripts.push(generator.tables.script(rule.0)),
            }
            // On to the daughter that the next node is.
            while let Some(script) = scripts.last_mut() {
                match script.next() {
                    Some(Piece::Glue) => printer.glue(),
                    Some(Piece::Mark(mark)) => printer.mark(mark),
                    Some(piece) if piece.is_daughter() => break,
                    Some(_) => {}
                    None => drop(scripts.pop()),
                }
            }
        }
        printer.finish(others)
    }
}

/// Every different text for some facts or words. An error is the last item.
pub struct Texts<'t> {
    /// The search while it goes on, and then any error that is yet to be given.
    search: Result<Search<'t>, Option<GenerateError>>,
    seen: BTreeSet<String>,
    /// The other orders of the free daughters in the latest tree.
    others: generate::Orders<'t>,
    /// The parser, if it may refuse a text that the rules derive.
    judge: Option<Parser<'t>>,
}

impl<'t> Texts<'t> {
    pub(super) fn new(search: Result<Search<'t>, GenerateError>) -> Self {
        Self {
            search: search.map_err(Some),
            seen: BTreeSet::new(),
            others: generate::Orders::default(),
            judge: None,
        }
    }

    /// Keeps only the texts that `parser` takes, since the chart knows nothing of `!token`.
    #[must_use]
    pub fn judged_by(self, parser: Parser<'t>) -> Self {
        Self { judge: Some(parser), ..self }
    }

    /// The first text, or why there is none.
    pub fn first(mut self) -> Result<String, GenerateError> {
        self.next().expect("a search gives a text or an error")
    }

    /// How many active and inactive edges were built, until the last text has been taken.
    pub fn built_edges(&self) -> usize {
        self.search.as_ref().map_or(0, |search| search.chart.edges().len())
    }

    /// The category of each phrase that was built from facts, and the facts that it lacks.
    pub fn built_phrases(&self) -> Vec<(&str, Vec<&str>)> {
        let Ok(Search { request, manner: Manner::Facts { terms, .. }, chart, bag, .. }) =
            &self.search
        else {
            return Vec::new();
        };
        let phrase = |edge| {
            let label = Some(terms.label(chart.label(edge))).filter(|label| !label.is_active)?;
            let name = request.rules.name(request.rules.layout.category(label.column)?);
            let missing = chart.layout.missing(chart.set(edge));
            Some((name, missing.map(|piece| &*bag.names[piece as usize]).collect()))
        };
        chart.edges().filter_map(phrase).collect()
    }
}

impl Iterator for Texts<'_> {
    type Item = Result<String, GenerateError>;

    fn next(&mut self) -> Option<Self::Item> {
        let search = match &mut self.search {
            Ok(search) => search,
            Err(error) => return error.take().map(Err),
        };
        let (request, mut refusal) = (search.request, None);
        let mut budget = Budget::allowing(request.limit);
        let error = loop {
            let next = budget.charge(self.others.cost()).and_then(|()| match self.others.next() {
                Some(text) => Ok(Some(text)),
                None => Ok(search.next_tree(&mut budget)?.map(|tree| {
                    search.check(&tree).and_then(|()| search.print(&tree, &mut self.others))
                })),
            });
            let next = match (next, self.judge) {
                (Ok(Some(Ok(text))), Some(parser)) => {
                    search.judge(parser, text, &mut budget).map(Some)
                }
                (next, _) => next,
            };
            let text = match next {
                Ok(Some(text)) => text,
                Ok(None) => break refusal.filter(|_| self.seen.is_empty()),
                Err(Spent) => {
                    let category = request.rules.name(request.category());
                    break Some(request.out_of_budget(alloc::vec![category.into()]));
                }
            };
            match text {
                Ok(text) if self.seen.insert(text.clone()) => return Some(Ok(text)),
                Ok(_) => {}
                Err(error) => refusal = refusal.or(Some(error)),
            }
        };
        self.search = Err(None);
        error.map(Err)
    }
}
