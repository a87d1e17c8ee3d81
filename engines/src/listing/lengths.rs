//! The phrases of each category by their length, built bottom-up from shorter ones.
//!
//! Rules are split into pairs that share their tails. For the sentences of *n* words, each category
//! gets its phrases of *n* less the fewest words that can stand around it; all shorter ones are
//! there already.

use super::sets::{EMPTY, GLUE, NOTHING, Set, Sets};
use crate::plain::measures::{Measures, Queue, add};
use crate::plain::{Plain, Symbol, graph};
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::Map;
use ambigram_format::table::NONE;
use ambigram_runtime::error::GenerateError;

pub(super) struct Lengths {
    /// Rules of at most two symbols.
    pairs: Plain,
    measures: Measures,
    /// The categories that a sentence can have, each after those whose new phrases it may need.
    order: Vec<u32>,
    /// Whether a category can be the whole of itself, so that one pass may not be enough.
    is_cyclic: bool,
    /// For each category and each token, the lengths at which it has phrases, and those.
    phrases: Vec<Vec<(u32, Set)>>,
    words: Vec<[(u32, Set); 1]>,
    /// The length of the sentences to build next, and of the longest phrase so far.
    pub next: u32,
    longest: u32,
}

fn split(plain: &Plain) -> Plain {
    let mut pairs = Plain { root: plain.root, kinds: plain.kinds.clone(), ..plain.emptied() };
    let mut tails = Map::default();
    let code = |symbol| match symbol {
        Symbol::Glue => NONE,
        Symbol::Token(token) => token << 1,
        Symbol::Category(category) => category << 1 | 1,
    };
    for rule in &plain.rules {
        let body = plain.body(rule);
        if let [first, middle @ .., last] = body {
            let mut tail = *last;
            for &symbol in middle.iter().rev() {
                let fresh = pairs.kinds.len() as u32;
                let known = tails.add((code(symbol), code(tail)), fresh);
                if known.is_none() {
                    pairs.symbols.extend([symbol, tail]);
                    pairs.add_category(NONE);
                    pairs.end_rule(fresh, rule.origin, 1.0);
                }
                tail = Symbol::Category(known.unwrap_or(fresh));
            }
            pairs.symbols.extend([*first, tail]);
        } else {
            pairs.symbols.extend_from_slice(body);
        }
        pairs.end_rule(rule.mother, rule.origin, 1.0);
    }
    pairs
}

impl Lengths {
    /// `words` gives the set of a token's texts.
    pub fn new(
        plain: &Plain,
        words: &mut dyn FnMut(u32) -> Result<Set, GenerateError>,
    ) -> Result<Self, GenerateError> {
        let pairs = split(plain);
        let measures = Measures::new(&pairs);
        let (mut wholes, mut sets) = (vec![Vec::new(); pairs.kinds.len()], Vec::new());
        for (index, rule) in pairs.rules.iter().enumerate() {
            for &symbol in pairs.body(rule).iter().filter(|_| measures.is_useful(&pairs, index)) {
                match symbol {
                    Symbol::Category(id)
                        if measures.length(symbol) == measures.rule_shortest[index] =>
                    {
                        wholes[rule.mother as usize].push(id);
                    }
                    Symbol::Token(token) => {
                        sets.resize(sets.len().max(token as usize + 1), [(1, NOTHING)]);
                        if sets[token as usize][0].1 == NOTHING {
                            sets[token as usize][0].1 = words(token)?;
                        }
                    }
                    _ => {}
                }
            }
        }
        let (wholes_first, is_cyclic) = graph::postorder(&wholes, 0..wholes.len() as u32);
        let mut order = Queue::default();
        for (place, &category) in (0..).zip(&wholes_first) {
            let context = measures.context[category as usize];
            if context != NONE {
                order.push(NONE - context, place);
            }
        }
        let order = core::iter::from_fn(|| order.pop()).map(|(_, at)| wholes_first[at as usize]);
        Ok(Self {
            order: order.collect(),
            is_cyclic,
            phrases: vec![Vec::new(); pairs.kinds.len()],
            words: sets,
            next: measures.shortest[pairs.root as usize],
            longest: 1,
            pairs,
            measures,
        })
    }

    /// Whether there is no sentence left. A pair is at most twice as long as its longer part, so
    /// there is none once no category has had a phrase of up to twice the longest.
    pub fn is_finished(&self) -> bool {
        self.order.first().is_none_or(|&deepest| {
            self.next.saturating_sub(self.measures.context[deepest as usize]) > 2 * self.longest
                && self.next > self.measures.shortest[self.pairs.root as usize]
        })
    }

    fn phrases(&self, symbol: Option<&Symbol>) -> &[(u32, Set)] {
        match symbol {
            None => &[(0, EMPTY)],
            Some(Symbol::Glue) => &[(0, GLUE)],
            Some(&Symbol::Token(token)) => &self.words[token as usize],
            Some(&Symbol::Category(category)) => &self.phrases[category as usize],
        }
    }

    /// The sentences of the next length.
    pub fn advance(&mut self, sets: &mut Sets, budget: &mut Budget) -> Result<Set, Spent> {
        let mut has_grown = true;
        while core::mem::take(&mut has_grown) {
            budget.charge(1 + self.order.len() / 16)?;
            for index in 0..self.order.len() {
                let category = self.order[index] as usize;
                let (context, shortest) =
                    (self.measures.context[category], self.measures.shortest[category]);
                if add(context, shortest) > self.next {
                    continue;
                }
                let length = self.next - context;
                let set = self.build(category, length, sets, budget)?;
                let known = &mut self.phrases[category];
                if set != NOTHING && known.last() != Some(&(length, set)) {
                    known.pop_if(|last| last.0 == length);
                    known.push((length, set));
                    (has_grown, self.longest) = (self.is_cyclic, self.longest.max(length));
                }
            }
        }
        self.next += 1;
        let latest = self.phrases[self.pairs.root as usize].last();
        Ok(latest.filter(|last| last.0 + 1 == self.next).map_or(NOTHING, |last| last.1))
    }

    fn build(
        &self,
        category: usize,
        length: u32,
        sets: &mut Sets,
        budget: &mut Budget,
    ) -> Result<Set, Spent> {
        let (mut halves, mut parts, mut backs) = (Vec::<u64>::new(), Vec::new(), Vec::new());
        for &index in &self.measures.rules[category] {
            if self.measures.rule_shortest[index as usize] > length {
                break;
            }
            let rule = &self.pairs.rules[index as usize];
            let body = self.pairs.body(rule);
            let (fronts, backs) = (self.phrases(body.first()), self.phrases(body.get(1)));
            let is_swapped = backs.len() < fronts.len();
            let (few, many) = if is_swapped { (backs, fronts) } else { (fronts, backs) };
            for &(own, set) in few.iter().take_while(|phrases| phrases.0 <= length) {
                if let Ok(found) = many.binary_search_by_key(&(length - own), |other| other.0) {
                    let other = many[found].1;
                    let (front, back) = if is_swapped { (other, set) } else { (set, other) };
                    halves.push(u64::from(front) << 32 | u64::from(back));
                }
            }
            budget.note(rule.origin);
            budget.charge(few.len() / 16)?;
        }
        // Joining copies the front, so all that can follow one front is put together first.
        halves.sort_unstable();
        for alike in halves.chunk_by(|first, second| first >> 32 == second >> 32) {
            backs.extend(alike.iter().map(|&both| both as Set));
            let back = sets.union(&mut backs, budget)?;
            parts.push(sets.join((alike[0] >> 32) as Set, back, budget)?);
        }
        // With the phrases of an earlier pass kept, sets only grow and so the passes end.
        parts.extend(
            self.phrases[category].last().filter(|last| last.0 == length).map(|last| last.1),
        );
        sets.union(&mut parts, budget)
    }
}
