//! From a full chart to its different texts.

use super::bag::{Bag, Node, Seed};
use super::chart::BagChart;
use super::features::FeatureLabels;
use super::labels::Labels;
use super::listing::Listing;
use super::orders::WordOrders;
use super::reading::{Comparison, Part};
use super::request::Request;
use crate::engine::Parser;
use crate::unify::cell::Cell;
use crate::unify::list_set::ListSet;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_runtime::error::{GenerateError, GenerateErrorKind, ParseErrorKind};
use ambigram_runtime::generate::{Orders, Piece, RecordingPrinter};
use ambigram_runtime::options::Options;

/// The text of one tree, or why that tree has none.
type Candidate = Result<String, GenerateError>;

/// How trees are taken from the chart, and become texts.
pub(super) enum TreeSource<'t> {
    /// One for each order of the words, which are printed in a row unless the rules have scripts.
    Words { orders: WordOrders, has_scripts: bool },
    /// All of them, as far as their facts are the `given` ones.
    Facts { listing: Listing, labels: Box<FeatureLabels<'t>>, given: Vec<Cell> },
}

/// A chart that has sentences, with all that is needed to print them.
pub(super) struct BagSearch<'t> {
    pub request: Request<'t>,
    pub source: TreeSource<'t>,
    pub bag: Bag,
    pub seeds: Vec<Seed>,
    pub chart: BagChart,
}

impl<'t> BagSearch<'t> {
    /// The seeds of the next tree, in preorder.
    #[inline]
    fn next_tree(&mut self, budget: &mut Budget) -> Result<Option<Vec<u32>>, Spent> {
        match &mut self.source {
            TreeSource::Words { orders, .. } => orders.next(&self.chart, &self.seeds, budget),
            TreeSource::Facts { listing, .. } => listing.next(&self.chart, budget),
        }
    }

    /// Checks that a tree is read back with the facts that it was made of.
    #[inline]
    fn check(&mut self, tree: &[u32]) -> Result<(), GenerateError> {
        let TreeSource::Facts { labels, given, .. } = &mut self.source else { return Ok(()) };
        let FeatureLabels { grammar, store, entry, .. } = &mut **labels;
        let mut parts = tree.iter().map(|&seed| match &self.seeds[seed as usize].node {
            Node::Rule(rule) => Part::Rule(*rule),
            Node::Word(token, text) => Part::Word(*token, text),
        });
        // These are in the same order as the tree's own facts.
        let mut pieces = Vec::new();
        for &seed in tree {
            pieces.extend_from_slice(&self.seeds[seed as usize].pieces);
        }
        let mark = store.mark();
        let first_vague = match grammar.own_facts(store, *entry, &mut parts) {
            Some(own) => {
                let mut comparison = Comparison::default();
                let mut pairs = own.iter().zip(&pieces);
                pairs.position(|(&own, &piece)| {
                    comparison.is_vague(store, own, given[piece as usize])
                })
            }
            None => Some(0),
        };
        store.undo(mark);
        let Some(place) = first_vague else { return Ok(()) };
        let fact = pieces.get(place).map(|&piece| self.bag.names[piece as usize].clone());
        Err(self.request.error(GenerateErrorKind::Vague, fact))
    }

    /// Gives `text` back if `parser` takes it.
    #[inline]
    fn summarise(
        &self,
        parser: Parser<'_>,
        text: String,
        budget: &mut Budget,
    ) -> Result<Candidate, Spent> {
        budget.charge(text.len())?;
        let options = Options::new().work_limit(self.request.limit);
        let Err(error) = parser.forest(self.request.entry, &text, &options) else {
            return Ok(Ok(text));
        };
        if matches!(error.kind(), ParseErrorKind::TooMuchWork { .. }) {
            return Err(Spent);
        }
        let nothing = alloc::vec![0; self.chart.counters.width()];
        Ok(Err(self.request.unsaid(&self.bag, &self.chart.counters.missing(&nothing))))
    }

    /// The text of a tree. Its other orders are left in `others`.
    #[inline]
    fn print(&self, tree: &[u32], others: &mut Orders<'t>) -> Result<String, GenerateError> {
        let generator = self.request.generator;
        let mut printer = RecordingPrinter::new(generator, self.request.style);
        // What is left of the script of each rule that is open.
        let mut scripts = Vec::new();
        for &seed in tree {
            match (&self.seeds[seed as usize].node, &self.source) {
                (Node::Word(token, text), _) => printer.spell(token.0, Some(text))?,
                (Node::Rule(_), TreeSource::Words { has_scripts: false, .. }) => {}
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

    /// The next of the `others`, or else the text of the next tree. It is `None` after the last.
    #[inline]
    fn next_candidate(
        &mut self,
        others: &mut Orders<'t>,
        checking_parser: Option<Parser<'_>>,
        budget: &mut Budget,
    ) -> Result<Option<Candidate>, Spent> {
        budget.charge(others.cost())?;
        let candidate = match others.next() {
            Some(candidate) => candidate,
            None => {
                let Some(tree) = self.next_tree(budget)? else { return Ok(None) };
                self.check(&tree).and_then(|()| self.print(&tree, others))
            }
        };
        match (candidate, checking_parser) {
            (Ok(text), Some(parser)) => self.summarise(parser, text, budget).map(Some),
            (candidate, _) => Ok(Some(candidate)),
        }
    }
}

/// Every different text for some facts or words. An error is the last item.
pub struct Texts<'t> {
    /// The search while it goes on, and then any error that is yet to be given.
    search: Result<BagSearch<'t>, Option<GenerateError>>,
    seen: ListSet<u8>,
    /// The other orders of the free daughters in the latest tree.
    others: Orders<'t>,
    /// The parser, if it may refuse a text that the rules derive.
    checking_parser: Option<Parser<'t>>,
}

impl<'t> Texts<'t> {
    #[inline]
    pub(super) fn new(search: Result<BagSearch<'t>, GenerateError>) -> Self {
        Self {
            search: search.map_err(Some),
            seen: ListSet::default(),
            others: Orders::default(),
            checking_parser: None,
        }
    }

    /// Keeps only the texts that `parser` takes, since the chart knows nothing of `!token`.
    #[must_use]
    #[inline]
    pub fn judged_by(self, parser: Parser<'t>) -> Self {
        Self { checking_parser: Some(parser), ..self }
    }

    /// The first text, or why there is none.
    #[inline]
    pub fn first(mut self) -> Result<String, GenerateError> {
        self.next().expect("a search gives a text or an error")
    }

    /// How many active and inactive edges were built, until the last text has been taken.
    #[inline]
    pub fn built_edges(&self) -> usize {
        self.search.as_ref().map_or(0, |search| search.chart.edges().len())
    }

    /// The category of each phrase that was built from facts, and the facts that it lacks.
    #[inline]
    pub fn built_phrases(&self) -> Vec<(&str, Vec<&str>)> {
        let mut phrases = Vec::new();
        let Ok(BagSearch { request, source: TreeSource::Facts { labels, .. }, chart, bag, .. }) =
            &self.search
        else {
            return phrases;
        };
        for edge in chart.edges() {
            let label = labels.label(chart.label(edge));
            if !label.is_active
                && let Some(category) = request.rules.layout.category(label.column)
            {
                let mut lacking = Vec::new();
                for piece in chart.counters.missing(chart.set(edge)) {
                    lacking.push(bag.names[piece as usize].as_str());
                }
                phrases.push((request.rules.name(category), lacking));
            }
        }
        phrases
    }
}

impl Iterator for Texts<'_> {
    type Item = Result<String, GenerateError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let search = match &mut self.search {
            Ok(search) => search,
            Err(error) => return error.take().map(Err),
        };
        let request = search.request;
        let mut budget = Budget::allowing(request.limit);
        // Why the first tree that failed did so. It is the error only if no tree gives a text.
        let mut refusal = None;
        let error = loop {
            match search.next_candidate(&mut self.others, self.checking_parser, &mut budget) {
                Ok(Some(Ok(text))) if self.seen.insert(text.as_bytes()) => return Some(Ok(text)),
                Ok(Some(Ok(_))) => {}
                Ok(Some(Err(error))) => refusal = refusal.or(Some(error)),
                Ok(None) => break refusal.filter(|_| self.seen.is_empty()),
                Err(Spent) => {
                    let category = request.rules.name(request.category());
                    break Some(request.out_of_budget(alloc::vec![category.into()]));
                }
            }
        };
        self.search = Err(None);
        error.map(Err)
    }
}
