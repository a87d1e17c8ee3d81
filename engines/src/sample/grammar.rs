//! A plain grammar with the measures that random choices of rules need.

use crate::language::choices::Choices;
use crate::plain::measures::{MOST_WORDS, Measures, add};
use crate::plain::{Plain, Symbol, graph};
use alloc::vec;
use alloc::vec::Vec;

/// How many rounds go into the chances that categories can be derived, which only need to be rough.
const CONDITIONING_ROUNDS: usize = 16;

/// The rules to sample from, and how long their phrases can be.
pub(super) struct MeasuredGrammar {
    pub plain: Plain,
    pub measures: Measures,
    /// For each category and each rule, the most words that it can have. A cycle counts as endless.
    longest: Vec<u32>,
    rule_longest: Vec<u32>,
    /// For each category, the running total of the weights of its rules, in their order.
    totals: Vec<Vec<f64>>,
}

impl MeasuredGrammar {
    #[inline]
    pub fn new(plain: Plain) -> Self {
        let measures = Measures::new(&plain);
        let mut uses = Vec::new();
        let mut totals = Vec::new();
        for rules in &measures.rules {
            let mut daughters = Vec::new();
            let mut running = Vec::with_capacity(rules.len());
            let mut total = 0.0;
            for &rule in rules {
                let rule = &plain.rules[rule as usize];
                for &symbol in plain.body(rule) {
                    if let Symbol::Category(daughter) = symbol {
                        daughters.push(daughter);
                    }
                }
                total += rule.weight;
                running.push(total);
            }
            uses.push(daughters);
            totals.push(running);
        }

        // A daughter is measured before its mother unless they are in a cycle. It then still has
        // the endless length that all start with.
        let order = graph::postorder(&uses, plain.root..plain.root + 1);
        let longest = vec![MOST_WORDS; uses.len()];
        let rule_longest = vec![0; plain.rules.len()];
        let mut grammar = Self { plain, measures, longest, rule_longest, totals };
        for category in order.nodes {
            let mut most = 0;
            for &rule in &grammar.measures.rules[category as usize] {
                let mut length = 0;
                for &symbol in grammar.plain.body(&grammar.plain.rules[rule as usize]) {
                    length = add(length, grammar.longest(symbol));
                }
                grammar.rule_longest[rule as usize] = length;
                most = most.max(length);
            }
            grammar.longest[category as usize] = most;
        }
        grammar
    }

    /// The length of the shortest sentence, or `NONE` if there is no sentence.
    #[inline]
    pub fn shortest_sentence(&self) -> u32 {
        self.measures.shortest[self.plain.root as usize]
    }

    /// How many words `symbol` can have beyond its fewest.
    #[inline]
    pub fn slack(&self, symbol: Symbol) -> u32 {
        self.longest(symbol).saturating_sub(self.measures.length(symbol))
    }

    #[inline]
    fn longest(&self, symbol: Symbol) -> u32 {
        symbol.category().map_or_else(|| self.measures.length(symbol), |id| self.longest[id])
    }

    /// A rule of `category` with at most `room` words, picked by weight. If filling the room `is_aim`,
    /// it is picked among those that can do so, or else come nearest.
    #[inline]
    pub fn choose(
        &self,
        category: usize,
        room: u32,
        is_aim: bool,
        choices: &mut Choices<'_>,
    ) -> u32 {
        let rules = &self.measures.rules[category][..];
        let fit = rules.partition_point(|&rule| self.measures.rule_shortest[rule as usize] <= room);
        if fit <= 1 {
            return rules[0];
        }
        let rules = &rules[..fit];
        let fraction = choices.fraction();
        if is_aim && room > self.measures.shortest[category] {
            return self.choose_filling(rules, room, fraction);
        }
        let totals = &self.totals[category][..fit];
        let point = fraction * totals[fit - 1];
        *rules.get(totals.partition_point(|&total| total <= point)).unwrap_or(&rules[0])
    }

    /// Picks by weight among those `rules` that can come nearest to filling the `room`.
    #[inline]
    fn choose_filling(&self, rules: &[u32], room: u32, fraction: f64) -> u32 {
        let weight = |rule: u32| self.plain.rules[rule as usize].weight;
        // A rule of weight 0 is never picked, so it must not set the length to reach.
        let reach = |rule: u32| {
            if weight(rule) == 0.0 { 0 } else { self.rule_longest[rule as usize].min(room) }
        };
        let mut best = 0;
        let mut total = 0.0;
        for &rule in rules {
            let words = reach(rule);
            if words > best {
                best = words;
                total = weight(rule);
            } else if words == best {
                total += weight(rule);
            }
        }
        let mut left = fraction * total;
        for &rule in rules {
            if reach(rule) == best {
                left -= weight(rule);
            }
            if left < 0.0 {
                return rule;
            }
        }
        rules[0]
    }
}

/// Weighs each rule by the chance that its daughters can be derived at all. Where features split a
/// category, its parts are then drawn as often as the written rules would give them.
#[inline]
pub(super) fn condition(plain: &mut Plain) {
    // The chance of a category is the sum of the new weights of its rules. Both start at 0, and are
    // raised towards their least fixed point.
    let mut chances = vec![0.0; plain.kinds.len()];
    let mut weights = vec![0.0; plain.rules.len()];
    for _ in 0..CONDITIONING_ROUNDS {
        for (index, rule) in plain.rules.iter().enumerate() {
            let mut chance = 1.0;
            for symbol in plain.body(rule) {
                if let Some(daughter) = symbol.category() {
                    chance *= chances[daughter];
                }
            }
            let weight = rule.weight * chance;
            chances[rule.mother as usize] += weight - weights[index];
            weights[index] = weight;
        }
    }
    for (index, rule) in plain.rules.iter_mut().enumerate() {
        rule.weight = weights[index];
    }
}
