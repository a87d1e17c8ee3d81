//! The meanings that rules have without a pattern, and the categories that get one from them.
//!
//! It starts by assuming that every category which could pass up a meaning does. It then takes away
//! those that have a rule with nothing, or too much, to pass up, until no such rule is left.

use crate::check::checker::Checker;
use ambigram_model::grammar::{CategoryId, Meaning, Pattern, Role, RuleId, Shape, Symbol};
use ambigram_model::sets::{self, BitSet};
use std::ops::Range;

/// Which categories have a meaning.
pub(super) struct Meaningful {
    pub categories: BitSet,
    /// Those that are given one in so many words.
    pub explicit: BitSet,
    /// For a category that would have one but for some rule, that rule.
    pub blockers: Vec<Option<RuleId>>,
}

impl Checker<'_> {
    /// Whether a symbol is a token with a type, or one of the `meaningful` categories.
    pub(super) fn has_meaning(&self, symbol: Symbol, meaningful: &BitSet) -> bool {
        match symbol {
            Symbol::Token(token) => self.grammar.tokens[token.index()].ty.is_some(),
            Symbol::Category(category) => meaningful.contains(category.index()),
        }
    }

    /// The positions of the daughters from which a rule without a pattern could take its meaning.
    fn candidates(&self, index: usize) -> Range<usize> {
        let rule = &self.grammar.rules[index];
        let count = rule.daughters.len();
        match self.rules[index].head {
            Some(head) => head..head + 1,
            None if self.role(rule.mother) == Role::List => count - 1..count,
            None => 0..count,
        }
    }

    /// The positions of the candidates that have a meaning.
    pub(super) fn sources(&self, index: usize, meaningful: &Meaningful) -> Vec<usize> {
        let daughters = &self.grammar.rules[index].daughters;
        let mut sources = Vec::new();
        for position in self.candidates(index) {
            if self.has_meaning(daughters[position].symbol, &meaningful.categories) {
                sources.push(position);
            }
        }
        sources
    }

    pub(super) fn find_meaningful(&self, meaningful: &mut Meaningful) {
        // The number of a category's component is no lower than those of the categories that it uses.
        let height = sets::components(&self.grammar.uses_graph()).of;
        loop {
            meaningful.categories = self.pass_meanings_up(meaningful);
            let blockers = self.next_blockers(meaningful, &height);
            if blockers.is_empty() {
                return;
            }
            for &blocker in &blockers {
                let mother = self.grammar.rules[blocker.index()].mother.index();
                meaningful.blockers[mother] = meaningful.blockers[mother].or(Some(blocker));
            }
        }
    }

    /// The categories that have an explicit meaning, or that are not blocked and can pass one up.
    fn pass_meanings_up(&self, meaningful: &Meaningful) -> BitSet {
        let mut passes_to = vec![Vec::new(); self.grammar.categories.len()];
        let mut roots = meaningful.explicit.members();
        for (index, rule) in self.grammar.rules.iter().enumerate() {
            if meaningful.blockers[rule.mother.index()].is_some() {
                continue;
            }
            for daughter in &rule.daughters[self.candidates(index)] {
                if let Symbol::Category(category) = daughter.symbol {
                    passes_to[category.index()].push(rule.mother.0);
                } else if self.grammar.type_of(daughter.symbol).is_some() {
                    roots.push(rule.mother.index());
                }
            }
        }
        sets::reachable(&passes_to, roots)
    }

    /// Rules that have no meaning though their category is taken to have one. A rule with too many
    /// sources may yet lose some, so those with none go first, and then those of the lowest categories.
    fn next_blockers(&self, meaningful: &Meaningful, height: &[u32]) -> Vec<RuleId> {
        let mut blockers = Vec::new();
        let mut lowest = u32::MAX;
        for (index, rule) in self.grammar.rules.iter().enumerate() {
            let mother = rule.mother.index();
            if !meaningful.categories.contains(mother) || meaningful.explicit.contains(mother) {
                continue;
            }
            let has_source = !self.sources(index, meaningful).is_empty();
            if (has_source && self.rules[index].head.is_some())
                || self.is_tainted(index)
                || !matches!(self.meaning_of(index, meaningful), Meaning::None)
            {
                continue;
            }
            let rank = if has_source { height[mother] + 1 } else { 0 };
            if rank < lowest {
                lowest = rank;
                blockers.clear();
            }
            if rank == lowest {
                blockers.push(RuleId::new(index));
            }
        }
        blockers
    }

    /// The meaning of a rule, written or implicit.
    pub(super) fn meaning_of(&self, index: usize, meaningful: &Meaningful) -> Meaning {
        let rule = &self.grammar.rules[index];
        let mother = rule.mother;
        if rule.pattern().is_some() || !meaningful.categories.contains(mother.index()) {
            return rule.meaning.clone();
        }
        let mut parts = Vec::new();
        for &position in &self.sources(index, meaningful) {
            parts.push(Pattern::variable(position, rule.daughters[position].loc));
        }
        let node = |shape, parts| Meaning::Pattern(Pattern::node(shape, parts, rule.loc));
        match self.role(mother) {
            Role::List if rule.daughters.len() == 1 => Meaning::FirstItem,
            Role::List => Meaning::NextItem,
            Role::Star if parts.is_empty() => node(Shape::List(None), parts),
            Role::Optional => match self.item_of(mother) {
                Some(item) if self.has_meaning(item, &meaningful.categories) => {
                    node(Shape::Optional, parts)
                }
                _ => node(Shape::Flag(!rule.daughters.is_empty()), Vec::new()),
            },
            _ if self.is_declared_unit(mother) => node(Shape::Tuple, Vec::new()),
            _ if parts.len() == 1 => Meaning::Pattern(parts.swap_remove(0)),
            Role::Group if !parts.is_empty() => node(Shape::Tuple, parts),
            _ => Meaning::None,
        }
    }

    fn is_declared_unit(&self, category: CategoryId) -> bool {
        self.categories[category.index()].typed_at.is_some()
            && matches!(self.grammar.category(category).ty, Some(ty) if self.context.types.is_unit(ty))
    }

    /// What a helper for `?`, `*` or `+` repeats: for `x*`, that is the helper for `x+`.
    pub(super) fn item_of(&self, helper: CategoryId) -> Option<Symbol> {
        let loc = self.grammar.category(helper).name.loc;
        let last =
            self.grammar.rules.iter().rfind(|rule| rule.mother == helper && rule.loc == loc)?;
        Some(last.daughters.last()?.symbol)
    }

    /// Whether a rule has an error, or uses something with one, that may explain what else is amiss.
    pub(super) fn is_tainted(&self, index: usize) -> bool {
        if self.context.diagnostics.is_empty() {
            return false;
        }
        let rule = &self.grammar.rules[index];
        if self.rules[index].faulty || self.categories[rule.mother.index()].faulty {
            return true;
        }
        for daughter in &rule.daughters {
            let Symbol::Category(category) = daughter.symbol else { continue };
            if self.has_doubtful_type(category) {
                return true;
            }
            if self.role(category) == Role::Star
                && let Some(Symbol::Category(list)) = self.item_of(category)
                && self.has_doubtful_type(list)
            {
                return true;
            }
        }
        false
    }

    /// Whether there is an error in a category's declaration, or in a rule that might have typed it.
    fn has_doubtful_type(&self, category: CategoryId) -> bool {
        let is_faulty_rule =
            |index: usize| self.rules[index].faulty && self.grammar.rules[index].mother == category;
        self.categories[category.index()].faulty
            || (self.grammar.category(category).ty.is_none()
                && (0..self.rules.len()).any(is_faulty_rule))
    }
}
