//! The fewest words within each category and around it (Knuth, "A Generalization of Dijkstra's
//! Algorithm"). Cost: the size of the grammar, times its logarithm.

use super::{Plain, Symbol};
use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::table::NONE;

/// No sentence is longer. Lengths stop growing one past it, so a few can be added.
pub(crate) const MOST_WORDS: u32 = 1 << 24;

/// The sum of two lengths, which stops at one past [`MOST_WORDS`].
pub(crate) fn add(first: u32, second: u32) -> u32 {
    first.saturating_add(second).min(MOST_WORDS + 1)
}

/// A priority queue of numbers by their lengths. The shortest comes first, and then the lowest.
///
/// Each entry has its length in the high half, and is complemented since the heap gives its greatest.
#[derive(Default)]
pub(crate) struct LengthQueue(BinaryHeap<u64>);

impl LengthQueue {
    pub fn push(&mut self, length: u32, number: u32) {
        self.0.push(!(u64::from(length) << 32 | u64::from(number)));
    }

    /// Takes the first length and number.
    pub fn pop(&mut self) -> Option<(u32, u32)> {
        self.0.pop().map(|entry| ((!entry >> 32) as u32, !entry as u32))
    }
}

/// Lengths are `NONE` for what derives nothing, and contexts for what no sentence has.
#[derive(Clone)]
pub(crate) struct Measures {
    /// For each category, its rules that derive something, the shortest first. Taking the first
    /// rule every time ends a derivation.
    pub rules: Vec<Vec<u32>>,
    /// The fewest words that each category, and each rule, derives.
    pub shortest: Vec<u32>,
    pub rule_shortest: Vec<u32>,
    /// For each category, the fewest other words in a sentence with it.
    pub context: Vec<u32>,
    /// For each category, its use in such a sentence. Following these leads up to the root.
    pub above: Vec<Occurrence>,
}

/// A place where a category is a daughter. Both fields are `NONE` for the root.
#[derive(Clone, Copy)]
pub(crate) struct Occurrence {
    pub rule: u32,
    /// Its index in [`Plain::symbols`].
    pub place: u32,
}

impl Measures {
    pub fn new(plain: &Plain) -> Self {
        let count = plain.kinds.len();
        let mut measures = Self {
            rules: vec![Vec::new(); count],
            shortest: vec![NONE; count],
            rule_shortest: vec![0; plain.rules.len()],
            context: vec![NONE; count],
            above: vec![Occurrence { rule: NONE, place: NONE }; count],
        };
        measures.measure_within(plain);
        measures.measure_around(plain);
        measures
    }

    /// The fewest words that `symbol` derives.
    #[inline]
    pub fn length(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Glue | Symbol::Tight => 0,
            Symbol::Token(_) => 1,
            Symbol::Category(category) => self.shortest[category as usize],
        }
    }

    /// Finds the shortest lengths. A rule enters the queue once all its daughters have theirs.
    fn measure_within(&mut self, plain: &Plain) {
        let mut queue = LengthQueue::default();
        // For each category, the rules that have it as a daughter, once for each time.
        let mut users = vec![Vec::new(); plain.kinds.len()];
        // For each rule, how many of its daughters have no length yet.
        let mut unknown = vec![0_u32; plain.rules.len()];
        for (index, rule) in plain.rules.iter().enumerate() {
            for &symbol in plain.body(rule) {
                if let Some(category) = symbol.category() {
                    unknown[index] += 1;
                    users[category].push(index as u32);
                } else {
                    self.rule_shortest[index] += self.length(symbol);
                }
            }
            if unknown[index] == 0 {
                queue.push(self.rule_shortest[index], index as u32);
            }
        }
        while let Some((length, rule)) = queue.pop() {
            let mother = plain.rules[rule as usize].mother as usize;
            self.rules[mother].push(rule);
            self.shortest[mother] = self.shortest[mother].min(length);
            // Only the first rule of a category, which is its shortest, finds any users left.
            for user in core::mem::take(&mut users[mother]) {
                let total = &mut self.rule_shortest[user as usize];
                *total = add(*total, length);
                unknown[user as usize] -= 1;
                if unknown[user as usize] == 0 {
                    queue.push(*total, user);
                }
            }
        }
        for (index, &count) in unknown.iter().enumerate() {
            if count > 0 {
                self.rule_shortest[index] = NONE;
            }
        }
    }

    /// Finds the contexts, as shortest paths down from the root by Dijkstra's algorithm.
    fn measure_around(&mut self, plain: &Plain) {
        let mut queue = LengthQueue::default();
        if self.shortest[plain.root as usize] != NONE {
            self.context[plain.root as usize] = 0;
            queue.push(0, plain.root);
        }
        while let Some((context, mother)) = queue.pop() {
            // The category has been queued again since, with a shorter context.
            if context > self.context[mother as usize] {
                continue;
            }
            for &index in &self.rules[mother as usize] {
                let rule = &plain.rules[index as usize];
                for (place, symbol) in (rule.start..).zip(plain.body(rule)) {
                    let Some(category) = symbol.category() else { continue };
                    let beside = self.rule_shortest[index as usize] - self.shortest[category];
                    if add(context, beside) < self.context[category] {
                        self.context[category] = add(context, beside);
                        self.above[category] = Occurrence { rule: index, place };
                        queue.push(self.context[category], category as u32);
                    }
                }
            }
        }
    }

    /// Whether some sentence uses the rule at `index`.
    pub fn is_useful(&self, plain: &Plain, index: usize) -> bool {
        self.rule_shortest[index] != NONE
            && self.context[plain.rules[index].mother as usize] != NONE
    }
}
