//! One tree for each order of the words in a chart, lazily, however many trees an order has.
//!
//! The chart is itself a grammar, of just the orders that are sentences. It is read as in Earley's
//! algorithm, but at each position every word that can come next is tried in turn. No prefix is a
//! dead end, so an order costs at most one pass over the chart for each word. Words that were given
//! earlier are tried first.

use super::bag::{Node, Seed};
use super::chart::{BagChart, Way};
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::Map;
use ambigram_format::table::NONE;

/// So many events count as a step of the budget.
const EVENTS_PER_STEP: usize = 4;

/// What is to happen once an edge has been read. A *call* is an edge that is wanted at a position.
#[derive(Clone, Copy)]
enum Then {
    /// The order is complete.
    Finish,
    /// This call goes on with the edge `right`.
    Read { call: u32, right: u32 },
    /// This call is over. It started with the tree `left`.
    Return { call: u32, left: u32 },
}

enum Event {
    /// An edge is wanted here, as in Earley's prediction.
    Want(u32, Then),
    /// A call has ended here, as in Earley's completion.
    Found { call: u32, tree: u32 },
    /// What waited for a call goes on.
    Resume { then: Then, tree: u32 },
}

#[derive(Clone, Copy)]
struct ActiveEdge {
    then: Then,
    /// The waiter that its call got before, or `NONE`.
    before: u32,
}

/// A word that can come next, and the call that wants it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct NextWord {
    seed: u32,
    call: u32,
}

/// The words that are yet to be tried at a position, and the state to try them in.
struct Position {
    /// The next one to try is last.
    words: Vec<NextWord>,
    /// The lengths of the lists with these names.
    calls: usize,
    waiters: usize,
    trees: usize,
}

#[derive(Default)]
pub(super) struct WordOrders {
    /// For each call, its latest waiter.
    calls: Vec<u32>,
    waiters: Vec<ActiveEdge>,
    /// A pair here is one of trees.
    trees: Vec<Way>,
    positions: Vec<Position>,
    events: Vec<Event>,
    /// At the current position: the call of each edge, and the tree of each call that ends.
    wanted: Map<u32, u32>,
    found: Map<u32, u32>,
}

impl WordOrders {
    #[inline]
    pub fn new(roots: &[u32]) -> Self {
        let events = roots.iter().map(|&root| Event::Want(root, Then::Finish)).collect();
        Self { events, ..Self::default() }
    }

    /// Notes that a call ends here with this tree.
    #[inline]
    fn find(&mut self, call: u32, tree: Way) {
        self.events.push(Event::Found { call, tree: self.trees.len() as u32 });
        self.trees.push(tree);
    }

    /// Makes `then` wait for `edge` here. If the edge is new here, its ways are started, and those
    /// that are words are added to `words`.
    #[inline]
    fn want(
        &mut self,
        edge: u32,
        then: Then,
        chart: &BagChart,
        seeds: &[Seed],
        words: &mut Vec<NextWord>,
    ) {
        let fresh = self.calls.len() as u32;
        let call = self.wanted.add(edge, fresh).unwrap_or(fresh);
        if call == fresh {
            self.calls.push(NONE);
        }
        let before = core::mem::replace(&mut self.calls[call as usize], self.waiters.len() as u32);
        self.waiters.push(ActiveEdge { then, before });
        // An edge without words may have ended before this waiter came.
        if let Some(tree) = self.found.get(call) {
            self.events.push(Event::Resume { then, tree });
        }
        if call != fresh {
            return;
        }
        for way in chart.ways(edge) {
            match way {
                Way::Pair(left, right) => {
                    self.events.push(Event::Want(left, Then::Read { call, right }))
                }
                Way::Seed(seed) => match seeds[seed as usize].node {
                    Node::Word(..) => words.push(NextWord { seed, call }),
                    Node::Rule(_) => self.find(call, way),
                },
            }
        }
    }

    /// Resumes all that wait for a call. Only its first tree counts, since the others have the same
    /// words.
    #[inline]
    fn complete(&mut self, call: u32, tree: u32) {
        if self.found.add(call, tree).is_some() {
            return;
        }
        let mut next = self.calls[call as usize];
        while let Some(&ActiveEdge { then, before }) = self.waiters.get(next as usize) {
            self.events.push(Event::Resume { then, tree });
            next = before;
        }
    }

    /// Handles all that happens at one position, and gives the whole tree if it is the last.
    #[inline]
    fn close(
        &mut self,
        chart: &BagChart,
        seeds: &[Seed],
        budget: &mut Budget,
    ) -> Result<Option<u32>, Spent> {
        let mut words = Vec::new();
        let mut whole = None;
        let mut count = 0_usize;
        self.wanted.clear();
        self.found.clear();
        while let Some(event) = self.events.pop() {
            budget.charge(usize::from(count.is_multiple_of(EVENTS_PER_STEP)))?;
            count += 1;
            match event {
                Event::Want(edge, then) => self.want(edge, then, chart, seeds, &mut words),
                Event::Found { call, tree } => self.complete(call, tree),
                Event::Resume { then, tree } => match then {
                    Then::Finish => whole = whole.or(Some(tree)),
                    Then::Read { call, right } => {
                        self.events.push(Event::Want(right, Then::Return { call, left: tree }))
                    }
                    Then::Return { call, left } => self.find(call, Way::Pair(left, tree)),
                },
            }
        }
        words.sort_unstable_by(|first, second| second.cmp(first));
        self.positions.push(Position {
            words,
            calls: self.calls.len(),
            waiters: self.waiters.len(),
            trees: self.trees.len(),
        });
        Ok(whole)
    }

    /// The seeds of a tree. Empty phrases are shared, so it may be far larger than the chart.
    #[inline]
    fn preorder(&self, tree: u32, budget: &mut Budget) -> Result<Vec<u32>, Spent> {
        let mut seeds = Vec::new();
        let mut open = alloc::vec![tree];
        while let Some(tree) = open.pop() {
            budget.charge(1)?;
            match self.trees[tree as usize] {
                Way::Seed(seed) => seeds.push(seed),
                Way::Pair(left, right) => open.extend([right, left]),
            }
        }
        Ok(seeds)
    }

    /// The seeds of a tree for the next order, in preorder.
    #[inline]
    pub fn next(
        &mut self,
        chart: &BagChart,
        seeds: &[Seed],
        budget: &mut Budget,
    ) -> Result<Option<Vec<u32>>, Spent> {
        loop {
            // Go back to the last position that has a word left, and read that word.
            while self.events.is_empty() {
                let Some(position) = self.positions.last_mut() else { return Ok(None) };
                let Some(NextWord { seed, call }) = position.words.pop() else {
                    self.positions.pop();
                    continue;
                };
                self.calls.truncate(position.calls);
                self.waiters.truncate(position.waiters);
                self.trees.truncate(position.trees);
                self.find(call, Way::Seed(seed));
            }
            if let Some(tree) = self.close(chart, seeds, budget)? {
                return self.preorder(tree, budget).map(Some);
            }
        }
    }
}
