//! The chart over a bag: every phrase that can be made of its pieces, bottom-up.
//!
//! Edges meet at the vertices of their labels, and only if they use no piece too often. Edges with
//! the same label and pieces are packed. An index that is in some of an edge's facts and in some
//! outside it must be in its label, or the edge is dropped: no larger phrase could tie the two.

use super::bag::{Bag, Seed};
use super::coverage::Layout;
use super::labels::{Labels, Vertex};
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::{Interner, Map, mix};
use ambigram_format::index::Column;
use ambigram_format::table::NONE;
use core::ops::Range;

/// One way to make an edge.
#[derive(Clone, Copy)]
pub(super) enum Way {
    Seed(u32),
    /// An active edge and its next daughter.
    Pair(u32, u32),
}

struct Edge {
    label: u32,
    /// Where `Chart::unfinished` has the indices that are in facts both inside and outside it.
    unfinished: Range<u32>,
    last_way: u32,
}

/// Whether edges that seal an unfinished index are built.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sealing {
    Refused,
    /// This finds no more sentences, but more partial ones.
    Allowed,
}

pub(super) struct Chart {
    pub layout: Layout,
    edges: Vec<Edge>,
    /// The set of each edge, one after another.
    sets: Vec<u64>,
    unfinished: Vec<u32>,
    /// Each way with its edge, and the way that this edge got before it.
    ways: Vec<(Way, u32, u32)>,
}

impl Chart {
    pub fn new(bag: &Bag) -> Self {
        let (edges, sets, unfinished, ways) = Default::default();
        Self { layout: Layout::new(&bag.counts), edges, sets, unfinished, ways }
    }

    pub fn edges(&self) -> Range<u32> {
        0..self.edges.len() as u32
    }

    pub fn label(&self, edge: u32) -> u32 {
        self.edges[edge as usize].label
    }

    #[inline]
    pub fn set(&self, edge: u32) -> &[u64] {
        &self.sets[edge as usize * self.layout.width()..][..self.layout.width()]
    }

    /// The ways to make an edge, the latest first.
    pub fn ways(&self, edge: u32) -> impl Iterator<Item = Way> {
        let last = self.ways.get(self.edges[edge as usize].last_way as usize);
        core::iter::successors(last, |way| self.ways.get(way.2 as usize)).map(|way| way.0)
    }

    /// Every way with its edge. The first way of an edge comes before any that uses the edge.
    pub fn all_ways(&self) -> impl ExactSizeIterator<Item = (u32, Way)> {
        self.ways.iter().map(|&(way, edge, _)| (edge, way))
    }

    /// The edges that are the entry, whose category is in `column`, with all of the bag or less.
    pub fn sentences(&self, labels: &mut dyn Labels, column: Column) -> Vec<u32> {
        let is_sentence = |&edge: &u32| {
            let label = labels.label(self.label(edge));
            !label.is_active && label.column == column && labels.fits_entry(self.label(edge))
        };
        self.edges().filter(is_sentence).collect()
    }

    /// Builds all the edges. If the budget runs out, those that were built stay.
    pub fn fill(
        &mut self,
        (bag, seeds): (&Bag, &[Seed]),
        labels: &mut dyn Labels,
        sealing: Sealing,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let set = alloc::vec![0; self.layout.width()];
        let (indices, packed, advanced) = Default::default();
        Filler { chart: self, bag, labels, sealing, budget, set, indices, packed, advanced }
            .run(seeds)
    }
}

struct Filler<'a> {
    chart: &'a mut Chart,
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
    fn run(&mut self, seeds: &[Seed]) -> Result<(), Spent> {
        for (number, seed) in (0..).zip(seeds) {
            self.chart.layout.fill(&seed.pieces, &mut self.set);
            self.indices.clear();
            let indices = seed.pieces.iter().flat_map(|&piece| &self.bag.indices[piece as usize]);
            self.indices.extend(indices);
            self.add(seed.label, Way::Seed(number))?;
        }
        // The inactive and the active edges at each vertex. The edges from `edge` on are the agenda.
        let (mut numbers, mut vertices) = (Map::<Vertex, usize>::default(), Vec::new());
        let mut edge = 0;
        while self.chart.edges().contains(&edge) {
            let label = self.chart.label(edge);
            let is_active = self.labels.label(label).is_active;
            for place in 0..self.labels.label(label).vertices.len() {
                let vertex = self.labels.label(label).vertices[place];
                let number = numbers.add(vertex, vertices.len()).unwrap_or_else(|| {
                    vertices.push([Vec::new(), Vec::new()]);
                    vertices.len() - 1
                });
                vertices[number][usize::from(is_active)].push(edge);
                let others = &vertices[number][usize::from(!is_active)];
                // Most pairs are told apart by a word or two of their sets.
                self.budget.charge(1 + others.len() * (4 + self.set.len()) / 32)?;
                for &other in others {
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
        if !chart.layout.join(chart.set(active), chart.set(daughter), &mut self.set) {
            return Ok(());
        }
        let pair = (chart.label(active), chart.label(daughter));
        let label = match self.advanced.get(pair) {
            Some(label) => label,
            None => {
                let label = self.labels.advance(pair.0, pair.1).unwrap_or(NONE);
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
            self.indices.extend(&chart.unfinished[start as usize..end as usize]);
        }
        self.add(label, Way::Pair(active, daughter))
    }

    /// Adds the edge at hand, unless it seals an unfinished index.
    fn add(&mut self, label: u32, way: Way) -> Result<(), Spent> {
        let (chart, set, mut looks) = (&mut *self.chart, &self.set[..], 0);
        self.indices.sort_unstable();
        self.indices.dedup();
        self.indices.retain(|&index| {
            let about = &self.bag.about[index as usize];
            looks += about.len();
            self.sealing == Sealing::Refused
                && about.iter().any(|&piece| chart.layout.lacks(set, piece) > 0)
        });
        self.budget.charge(1 + set.len() / 4 + looks / 32)?;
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
            chart.unfinished.extend(&self.indices);
            chart.sets.extend(set);
            let unfinished = start..chart.unfinished.len() as u32;
            chart.edges.push(Edge { label, unfinished, last_way: NONE });
        }
        let last = &mut chart.edges[edge as usize].last_way;
        chart.ways.push((way, edge, core::mem::replace(last, chart.ways.len() as u32)));
        Ok(())
    }
}
