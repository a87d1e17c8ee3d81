//! Graphs over the categories, and the shortest sentence of each.

use super::{CategoryId, Daughter, Grammar, Rule, RuleId, Symbol};
use crate::sets::{self, BitSet, PriorityQueue, empty_lists};

impl Grammar {
    /// For each category, the categories that its rules use.
    pub fn uses_graph(&self) -> Vec<Vec<u32>> {
        let mut edges = empty_lists(self.categories.len());
        for rule in &self.rules {
            for daughter in &rule.daughters {
                if let Symbol::Category(category) = daughter.symbol {
                    edges[rule.mother.index()].push(category.0);
                }
            }
        }
        edges
    }

    /// The public categories, and those that they use at any depth.
    pub fn reachable(&self) -> BitSet {
        let mut roots = Vec::new();
        for entry in &self.entries {
            roots.push(entry.category.index());
        }
        sets::reachable(&self.uses_graph(), roots)
    }

    /// For each category, those that can be the whole of it.
    pub fn unit_graph(&self, shortest: &Shortest) -> Vec<Vec<u32>> {
        let mut edges = empty_lists(self.categories.len());
        for rule in &self.rules {
            for daughter in sole_candidates(rule, shortest) {
                if let Symbol::Category(category) = daughter.symbol {
                    edges[rule.mother.index()].push(category.0);
                }
            }
        }
        edges
    }

    /// The daughters of `rule` that can be the whole of it, the others being empty.
    pub fn sole_daughters<'r>(
        rule: &'r Rule,
        shortest: &Shortest,
    ) -> impl Iterator<Item = CategoryId> + 'r {
        sole_candidates(rule, shortest).iter().filter_map(|daughter| daughter.symbol.category())
    }
}

/// The daughters of `rule` whose sisters can all be empty.
fn sole_candidates<'r>(rule: &'r Rule, shortest: &Shortest) -> &'r [Daughter] {
    let mut only_solid = None;
    for daughter in &rule.daughters {
        if shortest.is_nullable(daughter.symbol) {
            continue;
        }
        if only_solid.is_some() {
            return &[];
        }
        only_solid = Some(std::slice::from_ref(daughter));
    }
    only_solid.unwrap_or(&rule.daughters)
}

/// The shortest sentence of each category (Knuth, "A Generalization of Dijkstra's Algorithm").
pub struct Shortest {
    /// A category that derives nothing has none.
    best: Vec<Option<Sentence>>,
}

#[derive(Clone, Copy)]
struct Sentence {
    /// In tokens.
    length: u32,
    /// The rule at the top of its tree.
    rule: RuleId,
}

impl Shortest {
    /// Lengths stop growing here, so that sums of them cannot overflow.
    pub const HUGE: u32 = 1 << 16;

    /// Finds the sentences, the shortest first. Of two rules that do equally well, the first wins.
    pub fn new(grammar: &Grammar) -> Self {
        let mut best = vec![None; grammar.categories.len()];
        // For each category, the rules that have it as a daughter, once for each time.
        let mut users: Vec<Vec<RuleId>> = empty_lists(grammar.categories.len());
        // For each rule, how many daughters have no length yet, and the sum of the other lengths.
        let mut unknown = vec![0_u32; grammar.rules.len()];
        let mut lengths = vec![0_u32; grammar.rules.len()];

        let mut least_queued = vec![u32::MAX; grammar.categories.len()];
        let mut ready = PriorityQueue::default();
        let mut offer = |ready: &mut PriorityQueue, rule: RuleId, length: u32| {
            let mother = grammar.rule(rule).mother;
            let least = &mut least_queued[mother.index()];
            if length < *least {
                *least = length;
                ready.push([length, rule.0, mother.0]);
            }
        };
        for (index, rule) in grammar.rules.iter().enumerate() {
            let mut tokens = 0;
            let mut categories = 0;
            for daughter in &rule.daughters {
                match daughter.symbol {
                    Symbol::Token(_) => tokens += 1,
                    Symbol::Category(category) => {
                        categories += 1;
                        users[category.index()].push(RuleId::new(index));
                    }
                }
            }
            unknown[index] = categories;
            lengths[index] = tokens;
            if categories == 0 {
                offer(&mut ready, RuleId::new(index), tokens);
            }
        }
        while let Some([length, rule, mother]) = ready.pop() {
            if best[mother as usize].is_some() {
                continue;
            }
            best[mother as usize] = Some(Sentence { length, rule: RuleId(rule) });
            let unknown = &mut unknown[..];
            let lengths = &mut lengths[..];
            for &user in &users[mother as usize] {
                let index = user.index();
                unknown[index] -= 1;
                lengths[index] = (lengths[index] + length).min(Self::HUGE);
                if unknown[index] == 0 {
                    offer(&mut ready, user, lengths[index]);
                }
            }
        }
        Self { best }
    }

    /// The fewest tokens that a symbol derives, unless it derives nothing.
    #[inline(always)]
    pub fn length(&self, symbol: Symbol) -> Option<u32> {
        match symbol {
            Symbol::Token(_) => Some(1),
            Symbol::Category(category) => Some(self.best[category.index()]?.length),
        }
    }

    /// The rule that gives the shortest sentence of a category.
    pub fn rule(&self, category: CategoryId) -> Option<RuleId> {
        Some(self.best[category.index()]?.rule)
    }

    /// Whether a symbol can be empty.
    #[inline(always)]
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        let Symbol::Category(category) = symbol else { return false };
        matches!(self.best[category.index()], Some(Sentence { length: 0, .. }))
    }

    /// Whether all the `daughters` can be empty.
    pub fn are_nullable(&self, daughters: &[Daughter]) -> bool {
        daughters.iter().all(|daughter| self.is_nullable(daughter.symbol))
    }

    /// The daughters that can give the first token: all up to the first that cannot be empty.
    pub fn left_corners<'d>(&self, daughters: &'d [Daughter]) -> &'d [Daughter] {
        let mut position = 0;
        while position < daughters.len() {
            if !self.is_nullable(daughters[position].symbol) {
                return &daughters[..position + 1];
            }
            position += 1;
        }
        daughters
    }

    /// Whether every daughter derives something.
    pub fn is_productive(&self, rule: &Rule) -> bool {
        rule.daughters.iter().all(|daughter| self.length(daughter.symbol).is_some())
    }
}
