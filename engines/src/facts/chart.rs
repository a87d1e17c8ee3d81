//! The chart over a bag: every phrase that can be made of its pieces, bottom-up.
//!
//! Edges meet at the vertices of their labels, and only if they use no piece too often. Edges with
//! the same label and pieces are packed.
//!
//! An index is *unfinished* in an edge if it is in some of the edge's facts and in some outside it.
//! The edge *seals* such an index if its label does not have it. That edge is dropped, since no
//! larger phrase could tie the facts inside to those outside.

use super::bag::{Bag, Seed};
use super::coverage::Counters;
use super::labels::{Labels, Vertex};
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::{Interner, Map, mix};
use ambigram_format::index::Column;
use ambigram_format::table::NONE;
use core::ops::Range;

// What the budget is charged, besides one step for each vertex, new pair of labels and new way.
/// So many words of work on pairs of sets count as a step.
const PAIR_WORDS_PER_STEP: usize = 32;
/// Fetching a pair counts as so many words, besides those of its sets.
const PAIR_OVERHEAD: usize = 4;
/// So many words of a set that is hashed and stored count as a step.
const SET_WORDS_PER_STEP: usize = 4;
/// So many pieces that are looked up, to see whether an index is finished, count as a step.
const LOOKUPS_PER_STEP: usize = 32;

/// One way to make an edge.
#[derive(Clone, Copy)]
pub(super) enum Way {
    Seed(u32),
    /// An active edge and its next daughter.
    Pair(u32, u32),
}

struct Edge {
    label: u32,
    /// Where `BagChart::unfinished` has the indices that are in facts both inside and outside it.
    unfinished: Range<u32>,
    last_way: u32,
}

/// A link in the list of an edge's ways.
struct WayLink {
    way: Way,
    edge: u32,
    /// The way that this edge got before, or `NONE`.
    before: u32,
}

/// The edges at a vertex that have been taken off the agenda.
#[derive(Default)]
struct Partners {
    active: Vec<u32>,
    inactive: Vec<u32>,
}

/// Whether edges that seal an unfinished index are built.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sealing {
    Refused,
    /// This finds no more sentences, but more partial ones.
    Allowed,
}

pub(super) struct BagChart {
    pub counters: Counters,
    edges: Vec<Edge>,
    /// The set of each edge, one after another.
    sets: Vec<u64>,
    unfinished: Vec<u32>,
    ways: Vec<WayLink>,
}

impl BagChart {
    #[inline]
    pub fn new(bag: &Bag) -> Self {
        Self {
            counters: Counters::new(&bag.counts),
            edges: Vec::new(),
            sets: Vec::new(),
            unfinished: Vec::new(),
            ways: Vec::new(),
        }
    }

    #[inline]
    pub fn edges(&self) -> Range<u32> {
        0..self.edges.len() as u32
    }

    #[inline]
    pub fn label(&self, edge: u32) -> u32 {
        self.edges[edge as usize].label
    }

    /// The pieces that an edge uses.
    #[inline]
    pub fn set(&self, edge: u32) -> &[u64] {
        &self.sets[edge as usize * self.counters.width()..][..self.counters.width()]
    }

    /// The ways to make an edge, the latest first.
    #[inline]
    pub fn ways(&self, edge: u32) -> impl Iterator<Item = Way> {
        let last = self.ways.get(self.edges[edge as usize].last_way as usize);
        core::iter::successors(last, |link| self.ways.get(link.before as usize))
            .map(|link| link.way)
    }

    /// Every way with its edge. The first way of an edge comes before any that uses the edge.
    #[inline]
    pub fn all_ways(&self) -> impl ExactSizeIterator<Item = (u32, Way)> {
        self.ways.iter().map(|link| (link.edge, link.way))
    }

    /// The edges that are the entry, whose category is in `column`, with all of the bag or less.
    #[inline]
    pub fn sentences(&self, labels: &mut dyn Labels, column: Column) -> Vec<u32> {
        let mut sentences = Vec::new();
        for edge in self.edges() {
            let label = labels.label(self.label(edge));
            if !label.is_active && label.column == column && labels.fits_entry(self.label(edge)) {
                sentences.push(edge);
            }
        }
        sentences
    }

    /// Builds all the edges. If the budget runs out, those that were built stay.
    #[inline]
    pub fn fill(
        &mut self,
        bag: &Bag,
        seeds: &[Seed],
        labels: &mut dyn Labels,
        sealing: Sealing,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let set = alloc::vec![0; self.counters.width()];
        let mut filler = Filler {
            chart: self,
            bag,
            labels,
            sealing,
            budget,
            set,
            indices: Vec::new(),
            packed: Interner::default(),
            advanced: Map::default(),
        };
        filler.run(seeds)
    }
}

struct Filler<'a> {
    chart: &'a mut BagChart,
    bag: &'a Bag,
    labels: &'a mut dyn Labels,
    sealing: Sealing,
    budget: &'a mut Budget,
    /// The pieces of the edge at hand, and the indices that may be unfinished in it.
    set: Vec<u64>,
    indices: Vec<u32>,
    /// The edges by their hashes.
    packed: Interner<u32>,
    /// What each pair of labels gives, or `NONE`.
    advanced: Map<(u32, u32), u32>,
}

impl Filler<'_> {
    #[inline]
    fn run(&mut self, seeds: &[Seed]) -> Result<(), Spent> {
        for (number, seed) in seeds.iter().enumerate() {
            self.chart.counters.fill(&seed.pieces, &mut self.set);
            self.indices.clear();
            for &piece in &seed.pieces {
                self.indices.extend_from_slice(&self.bag.indices[piece as usize]);
            }
            self.add(seed.label, Way::Seed(number as u32))?;
        }
        let mut numbers = Map::<Vertex, usize>::default();
        let mut vertices = Vec::new();
        // The edges from this one on are the agenda.
        let mut edge = 0;
        while self.chart.edges().contains(&edge) {
            let label = self.chart.label(edge);
            let is_active = self.labels.label(label).is_active;
            for place in 0..self.labels.label(label).vertices.len() {
                let vertex = self.labels.label(label).vertices[place];
                let number = numbers.add(vertex, vertices.len()).unwrap_or_else(|| {
                    vertices.push(Partners::default());
                    vertices.len() - 1
                });
                let Partners { active, inactive } = &mut vertices[number];
                let (own, others) = if is_active { (active, inactive) } else { (inactive, active) };
                own.push(edge);
                // Most pairs are told apart by a word or two of their sets.
                let words = others.len() * (PAIR_OVERHEAD + self.set.len());
                self.budget.charge(1 + words / PAIR_WORDS_PER_STEP)?;
                for &other in others.iter() {
                    let (active, daughter) = if is_active { (edge, other) } else { (other, edge) };
                    self.meet(active, daughter)?;
                }
            }
            edge += 1;
        }
        Ok(())
    }

    #[inline]
    fn meet(&mut self, active: u32, daughter: u32) -> Result<(), Spent> {
        let chart = &*self.chart;
        if !chart.counters.join(chart.set(active), chart.set(daughter), &mut self.set) {
            return Ok(());
        }
        let active_label = chart.label(active);
        let daughter_label = chart.label(daughter);
        let pair = (active_label, daughter_label);
        let label = match self.advanced.get(pair) {
            Some(label) => label,
            None => {
                let label = self.labels.advance(active_label, daughter_label).unwrap_or(NONE);
                self.advanced.add(pair, label);
                self.budget.charge(1 + self.labels.take_work())?;
                label
            }
        };
        if label == NONE {
            return Ok(());
        }
        self.indices.clear();
        for edge in [active, daughter] {
            let Range { start, end } = chart.edges[edge as usize].unfinished;
            self.indices.extend_from_slice(&chart.unfinished[start as usize..end as usize]);
        }
        self.add(label, Way::Pair(active, daughter))
    }

    /// Adds the edge at hand, unless it seals an unfinished index.
    #[inline]
    fn add(&mut self, label: u32, way: Way) -> Result<(), Spent> {
        let chart = &mut *self.chart;
        let set = &self.set[..];
        let mut looks = 0;
        self.indices.sort_unstable();
        self.indices.dedup();
        // Only the indices that some missing fact has stay unfinished.
        self.indices.retain(|&index| {
            let about = &self.bag.about[index as usize];
            looks += about.len();
            self.sealing == Sealing::Refused
                && about.iter().any(|&piece| chart.counters.lacks(set, piece) > 0)
        });
        self.budget.charge(1 + set.len() / SET_WORDS_PER_STEP + looks / LOOKUPS_PER_STEP)?;
        let reached = &self.labels.label(label).indices;
        if self.indices.iter().any(|index| reached.binary_search(index).is_err()) {
            return Ok(());
        }
        let fresh = chart.edges.len() as u32;
        let hash = set.iter().fold(mix(0, label.into()), |hash, &word| mix(hash, word));
        let is_same = |known| chart.label(known) == label && chart.set(known) == set;
        let edge = self.packed.intern(hash, fresh, is_same).unwrap_or(fresh);
        if edge == fresh {
            let start = chart.unfinished.len() as u32;
            chart.unfinished.extend_from_slice(&self.indices);
            chart.sets.extend_from_slice(set);
            let unfinished = start..chart.unfinished.len() as u32;
            chart.edges.push(Edge { label, unfinished, last_way: NONE });
        }
        let last = &mut chart.edges[edge as usize].last_way;
        let before = core::mem::replace(last, chart.ways.len() as u32);
        chart.ways.push(WayLink { way, edge, before });
        Ok(())
    }
}
