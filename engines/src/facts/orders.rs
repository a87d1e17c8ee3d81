//! One tree for each order of the words in a chart, lazily, however many trees an order has.
//!
//! The chart is itself a grammar, of just the orders that are sentences. It is read as in Earley's
//! algorithm, but at each position every word that can come next is tried in turn. No prefix is a
//! dead end, so an order costs at most one pass over the chart for each word. Words that were given
//! earlier are tried first.

use super::bag::{Node, Seed};
use super::chart::{Chart, Way};
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::Map;
use ambigram_format::table::NONE;

/// What is to happen once an edge has been read. A *call* is an edge that is wanted at a position.
#[derive(Clone, Copy)]
enum Then {
    Finish,
    /// This call goes on with this edge.
    Read {
        call: u32,
        right: u32,
    },
    /// This call is over. It started with this tree.
    Return {
        call: u32,
        left: u32,
    },
}

enum Event {
    Want(u32, Then),
    Found { call: u32, tree: u32 },
    Resume { then: Then, tree: u32 },
}

/// The words that are yet to be tried at a position, and the state to try them in.
struct Position {
    /// Seeds and their calls, the last first.
    words: Vec<(u32, u32)>,
    lengths: [usize; 3],
}

#[derive(Default)]
pub(super) struct Orders {
    /// For each call its latest waiter, and for each waiter the one before it.
    calls: Vec<u32>,
    waiters: Vec<(Then, u32)>,
    /// A pair here is one of trees.
    trees: Vec<Way>,
    positions: Vec<Position>,
    events: Vec<Event>,
    /// At the current position: the call of each edge, and the tree of each call that ends.
    wanted: Map<u32, u32>,
    found: Map<u32, u32>,
}

impl Orders {
    pub fn new(roots: &[u32]) -> Self {
        let events = roots.iter().map(|&root| Event::Want(root, Then::Finish)).collect();
        Self { events, ..Self::default() }
    }

    fn find(&mut self, call: u32, tree: Way) {
        self.events.push(Event::Found { call, tree: self.trees.len() as u32 });
        self.trees.push(tree);
    }

    /// Handles all that happens at one position, and gives the whole tree if it is the last.
    fn close(
        &mut self,
        chart: &Chart,
        seeds: &[Seed],
        budget: &mut Budget,
    ) -> Result<Option<u32>, Spent> {
        let (mut words, mut whole, mut count) = (Vec::new(), None, 0_usize);
        self.wanted.clear();
        self.found.clear();
        while let Some(event) = self.events.pop() {
            count += 1;
            budget.charge(usize::from(count % 4 == 1))?;
            match event {
                Event::Want(edge, then) => {
                    let known = self.wanted.add(edge, self.calls.len() as u32);
                    let call = known.unwrap_or(self.calls.len() as u32);
                    self.calls.extend(known.is_none().then_some(NONE));
                    let last = &mut self.calls[call as usize];
                    self.waiters.push((then, core::mem::replace(last, self.waiters.len() as u32)));
                    self.events
                        .extend(self.found.get(call).map(|tree| Event::Resume { then, tree }));
                    for way in known.is_none().then(|| chart.ways(edge)).into_iter().flatten() {
                        match way {
                            Way::Pair(left, right) => {
                                self.events.push(Event::Want(left, Then::Read { call, right }))
                            }
                            Way::Seed(seed) => match seeds[seed as usize].node {
                                Node::Word(..) => words.push((seed, call)),
                                Node::Rule(_) => self.find(call, way),
                            },
                        }
                    }
                }
                Event::Found { call, tree } if self.found.add(call, tree).is_none() => {
                    let mut next = self.calls[call as usize];
                    while let Some(&(then, before)) = self.waiters.get(next as usize) {
                        self.events.push(Event::Resume { then, tree });
                        next = before;
                    }
                }
                Event::Found { .. } => {}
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
        let lengths = [self.calls.len(), self.waiters.len(), self.trees.len()];
        self.positions.push(Position { words, lengths });
        Ok(whole)
    }

    /// Empty phrases are shared, so a tree may be far larger than the chart.
    fn preorder(&self, tree: u32, budget: &mut Budget) -> Result<Vec<u32>, Spent> {
        let (mut seeds, mut open) = (Vec::new(), alloc::vec![tree]);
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
    pub fn next(
        &mut self,
        chart: &Chart,
        seeds: &[Seed],
        budget: &mut Budget,
    ) -> Result<Option<Vec<u32>>, Spent> {
        loop {
            while self.events.is_empty() {
                let Some(Position { words, lengths }) = self.positions.last_mut() else {
                    return Ok(None);
                };
                let (Some((seed, call)), [calls, waiters, trees]) = (words.pop(), *lengths) else {
                    self.positions.pop();
                    continue;
                };
                self.calls.truncate(calls);
                self.waiters.truncate(waiters);
                self.trees.truncate(trees);
                self.find(call, Way::Seed(seed));
            }
            if let Some(tree) = self.close(chart, seeds, budget)? {
                return self.preorder(tree, budget).map(Some);
            }
        }
    }
}
