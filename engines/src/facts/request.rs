//! Running the chart for a request, and naming the pieces that no sentence could use.

use super::bag::{Bag, Seed};
use super::chart::{BagChart, Sealing};
use super::labels::Labels;
use crate::packed::Rules;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::index::CategoryId;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::generate::{Generator, Style};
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

impl<'t> Request<'t> {
    /// The request for an input of this `size`.
    #[inline]
    pub fn new(
        rules: &'t Rules<'t>,
        generator: Generator<'t>,
        entry: usize,
        size: usize,
        options: &Options,
    ) -> Self {
        Self { rules, generator, entry, limit: options.generation_work(size), style: options.style }
    }

    #[inline]
    pub fn category(&self) -> CategoryId {
        self.rules.entries.at(self.entry)
    }

    #[inline]
    pub fn error(&self, kind: GenerateErrorKind, part: Option<String>) -> GenerateError {
        GenerateError::new(kind, part, self.rules.name(self.category()))
    }

    #[inline]
    pub fn out_of_budget(&self, circling: Vec<String>) -> GenerateError {
        self.error(GenerateErrorKind::Budget { circling }, None)
    }

    #[inline]
    fn sentences(&self, chart: &BagChart, labels: &mut dyn Labels) -> Vec<u32> {
        chart.sentences(labels, self.rules.layout.column(self.category()))
    }

    /// The chart of a bag and its sentences that use all of the bag, unless there is none.
    #[inline]
    pub fn fill(
        &self,
        bag: &Bag,
        seeds: &[Seed],
        labels: &mut dyn Labels,
        budget: &mut Budget,
    ) -> Result<(BagChart, Vec<u32>), GenerateError> {
        // A piece that no seed has dooms the search, and is the best thing to blame.
        let mut is_used = alloc::vec![false; bag.names.len()];
        for seed in seeds {
            for &piece in &seed.pieces {
                is_used[piece as usize] = true;
            }
        }
        let unused: Vec<_> =
            (0..is_used.len() as u32).filter(|&piece| !is_used[piece as usize]).collect();
        if !unused.is_empty() {
            return Err(self.unsaid(bag, &unused));
        }
        let mut chart = BagChart::new(bag);
        let filled = chart.fill(bag, seeds, labels, Sealing::Refused, budget);
        filled.map_err(|Spent| self.out_of_budget(labels.circling()))?;
        let mut roots = self.sentences(&chart, labels);
        roots.retain(|&edge| chart.counters.is_full(chart.set(edge)));
        if roots.is_empty() {
            return Err(self.blame(&chart, bag, seeds, labels, budget));
        }
        Ok((chart, roots))
    }

    /// The error that these `pieces` are left over.
    #[inline]
    pub fn unsaid(&self, bag: &Bag, pieces: &[u32]) -> GenerateError {
        let mut left = Vec::new();
        for &piece in pieces {
            left.push(bag.names[piece as usize].clone());
        }
        let part = Some(left.join(", ")).filter(|_| !left.is_empty());
        self.error(GenerateErrorKind::Unsaid { left }, part)
    }

    /// Names what the fullest sentence leaves over, or everything if there is no sentence.
    #[inline]
    fn blame(
        &self,
        chart: &BagChart,
        bag: &Bag,
        seeds: &[Seed],
        labels: &mut dyn Labels,
        budget: &mut Budget,
    ) -> GenerateError {
        // One fact that fits nowhere keeps its indices unfinished, and so blocks every sentence.
        let mut loose = BagChart::new(bag);
        if !bag.about.is_empty() {
            // That there is no text is known, so a part of this chart is as true as the whole.
            let _ = loose.fill(bag, seeds, labels, Sealing::Allowed, budget);
        }
        let counters = &chart.counters;
        let nothing = alloc::vec![0; counters.width()];
        let mut fullest = &nothing[..];
        for chart in [chart, &loose] {
            for edge in self.sentences(chart, labels) {
                let set = chart.set(edge);
                if !counters.is_full(set) && counters.size(set) >= counters.size(fullest) {
                    fullest = set;
                }
            }
        }
        self.unsaid(bag, &counters.missing(fullest))
    }
}
