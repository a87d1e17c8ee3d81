//! Facts about a grammar that several passes need.

use super::{CategoryId, Grammar, Rule, RuleId, Symbol};
use crate::sets::CollectVec;
use crate::sets::{self, BitSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

impl Grammar {
    /// For each category, the categories that its rules use.
    pub fn uses_graph(&self) -> Vec<Vec<u32>> {
        let mut edges = vec![Vec::new(); self.categories.len()];
        for rule in &self.rules {
            for daughter in &rule.daughters {
                if let Symbol::Category(category) = daughter.symbol {
                    edges[rule.mother.index()].push(category.0);
                }
            }
        }
        edges
    }

    /// The categories that a public one uses, at any remove.
    pub fn reachable(&self) -> BitSet {
        sets::reachable(&self.uses_graph(), self.entries.iter().map(|entry| entry.category.index()))
    }

    /// For each category, those that can be the whole of it.
    pub fn unit_graph(&self, shortest: &Shortest) -> Vec<Vec<u32>> {
        let mut edges = vec![Vec::new(); self.categories.len()];
        for rule in &self.rules {
            edges[rule.mother.index()]
                .extend(Self::sole_daughters(rule, shortest).map(|daughter| daughter.0));
        }
        edges
    }

    /// The daughters of `rule` that can be the whole of it, the others being empty.
    pub fn sole_daughters<'r>(
        rule: &'r Rule,
        shortest: &Shortest,
    ) -> impl Iterator<Item = CategoryId> + 'r {
        let mut solid =
            rule.symbols().enumerate().filter(|&(_, symbol)| !shortest.is_nullable(symbol));
        let candidates = match (solid.next(), solid.next()) {
            (None, _) => 0..rule.daughters.len(),
            (Some((position, _)), None) => position..position + 1,
            _ => 0..0,
        };
        rule.daughters[candidates].iter().filter_map(|daughter| daughter.symbol.category())
    }
}

/// The shortest sentence of each category (Knuth, "A Generalization of Dijkstra's Algorithm").
pub struct Shortest {
    /// Its length in tokens, and the rule that gives it. A category that derives nothing has none.
    best: Vec<Option<(u32, RuleId)>>,
}

impl Shortest {
    /// Lengths stop growing here, so that sums of them cannot overflow.
    pub const HUGE: u32 = 1 << 16;

    pub fn new(grammar: &Grammar) -> Self {
        let mut best = vec![None; grammar.categories.len()];
        let mut users = vec![Vec::new(); grammar.categories.len()];
        let mut waiting = Vec::with_capacity(grammar.rules.len());
        let mut queued = vec![u32::MAX; grammar.categories.len()];
        let mut ready = BinaryHeap::new();
        let mut offer = |ready: &mut BinaryHeap<Reverse<u64>>, index: usize, length: u32| {
            let least = &mut queued[grammar.rules[index].mother.index()];
            if length < *least {
                *least = length;
                ready.push(Reverse(u64::from(length) << 32 | index as u64));
            }
        };
        for (index, rule) in grammar.rules.iter().enumerate() {
            let (mut unknown, mut length) = (0_u32, 0_u32);
            for daughter in &rule.daughters {
                match daughter.symbol {
                    Symbol::Token(_) => length += 1,
                    Symbol::Category(category) => {
                        unknown += 1;
                        users[category.index()].push(index);
                    }
                }
            }
            waiting.push((unknown, length));
            if unknown == 0 {
                offer(&mut ready, index, length);
            }
        }
        while let Some(Reverse(entry)) = ready.pop() {
            let (length, rule) = ((entry >> 32) as u32, RuleId(entry as u32));
            let mother = grammar.rules[rule.index()].mother.index();
            if best[mother].is_some() {
                continue;
            }
            best[mother] = Some((length, rule));
            for &user in &users[mother] {
                let (unknown, total) = &mut waiting[user];
                (*unknown, *total) = (*unknown - 1, (*total + length).min(Self::HUGE));
                if *unknown == 0 {
                    offer(&mut ready, user, *total);
                }
            }
        }
        Self { best }
    }

    #[inline(always)]
    pub fn length(&self, symbol: Symbol) -> Option<u32> {
        match symbol {
            Symbol::Token(_) => Some(1),
            Symbol::Category(category) => self.best[category.index()].map(|best| best.0),
        }
    }

    pub fn rule(&self, category: CategoryId) -> Option<RuleId> {
        self.best[category.index()].map(|(_, rule)| rule)
    }

    #[inline(always)]
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(self.length(symbol), Some(0))
    }

    /// Whether every daughter derives something.
    pub fn is_productive(&self, rule: &Rule) -> bool {
        rule.daughters.iter().all(|daughter| self.length(daughter.symbol).is_some())
    }
}

/// What each category can start with, as sets over any features of tokens.
pub struct FirstSets(pub Vec<BitSet>);

impl FirstSets {
    /// `add` puts the features of a token, by its index, into a set of the given `size`.
    pub fn with(
        grammar: &Grammar,
        shortest: &Shortest,
        size: usize,
        add: &dyn Fn(&mut BitSet, usize),
    ) -> Self {
        let mut sets = vec![BitSet::new(size); grammar.categories.len()];
        let mut corners = vec![Vec::new(); grammar.categories.len()];
        for rule in &grammar.rules {
            for daughter in &rule.daughters {
                match daughter.symbol {
                    Symbol::Token(token) => add(&mut sets[rule.mother.index()], token.index()),
                    Symbol::Category(category) => corners[rule.mother.index()].push(category.0),
                }
                if !shortest.is_nullable(daughter.symbol) {
                    break;
                }
            }
        }
        sets::close(&corners, &mut sets);
        Self(sets)
    }

    /// The sets of tokens.
    pub fn new(grammar: &Grammar, shortest: &Shortest) -> Self {
        Self::with(grammar, shortest, grammar.tokens.len(), &|set, token| {
            set.insert(token);
        })
    }

    /// What can follow each category, with `end` after the public ones. `add` is as for
    /// [`with`](Self::with). What can follow each token goes into `after_tokens`, unless that is empty.
    pub fn follow(
        &self,
        grammar: &Grammar,
        shortest: &Shortest,
        end: Option<usize>,
        add: &dyn Fn(&mut BitSet, usize),
        after_tokens: &mut [BitSet],
    ) -> Vec<BitSet> {
        let mut follow = self.0.iter().map(BitSet::emptied).collect_vec();
        let (mut inherits, mut last_tokens) = (vec![Vec::new(); follow.len()], Vec::new());
        grammar.entries.iter().for_each(|entry| {
            end.into_iter().for_each(|end| add(&mut follow[entry.category.index()], end))
        });
        for rule in &grammar.rules {
            for (position, daughter) in rule.daughters.iter().enumerate() {
                let set = match daughter.symbol {
                    Symbol::Category(category) => &mut follow[category.index()],
                    Symbol::Token(_) if after_tokens.is_empty() => continue,
                    Symbol::Token(token) => &mut after_tokens[token.index()],
                };
                let is_last = rule.daughters[position + 1..].iter().all(|next| {
                    match next.symbol {
                        Symbol::Token(token) => add(set, token.index()),
                        Symbol::Category(category) => _ = set.union(&self.0[category.index()]),
                    }
                    shortest.is_nullable(next.symbol)
                });
                match daughter.symbol {
                    Symbol::Category(category) if is_last => {
                        inherits[category.index()].push(rule.mother.0)
                    }
                    Symbol::Token(token) if is_last => last_tokens.push((token, rule.mother)),
                    _ => {}
                }
            }
        }
        sets::close(&inherits, &mut follow);
        last_tokens.into_iter().for_each(|(token, mother)| {
            _ = after_tokens[token.index()].union(&follow[mother.index()])
        });
        follow
    }

    /// Adds the tokens that `symbols` can start with, and says whether they can all be empty.
    pub fn add(
        &self,
        set: &mut BitSet,
        shortest: &Shortest,
        mut symbols: impl Iterator<Item = Symbol>,
    ) -> bool {
        symbols.all(|symbol| {
            match symbol {
                Symbol::Token(token) => set.insert(token.index()),
                Symbol::Category(category) => set.union(&self.0[category.index()]),
            };
            shortest.is_nullable(symbol)
        })
    }
}
