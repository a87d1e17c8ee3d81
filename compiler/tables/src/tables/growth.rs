//! Where a meaning can grow tall while the text is not nested. Dropping it could overflow the stack.

use ambigram_model::grammar::{CategoryId, Grammar, Rule, Shortest, Symbol, TypeId, Types};
use ambigram_model::sets;
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;

pub struct Growth<'a> {
    grammar: &'a Grammar,
    types: &'a Types,
    /// The lists that an action takes, which it may fold into a chain, each with the action's type.
    folded: Vec<(CategoryId, TypeId)>,
}

impl<'a> Growth<'a> {
    pub fn new(grammar: &'a Grammar, types: &'a Types) -> Self {
        let mut folded = Vec::new();
        for rule in grammar
            .rules
            .iter()
            .filter(|rule| rule.pattern().is_some_and(|pattern| !pattern.is_reversible()))
        {
            let ty =
                grammar.category(rule.mother).ty.filter(|&ty| types.inside(ty, "Vec").is_none());
            let is_list = |category: &CategoryId| {
                grammar.category(*category).ty.is_some_and(|ty| types.inside(ty, "Vec").is_some())
            };
            folded.extend(
                rule.symbols()
                    .filter_map(Symbol::category)
                    .filter(is_list)
                    .filter_map(|list| Some((grammar.category(list).ty?, ty?))),
            );
        }
        let lists = |(list, ty)| {
            grammar
                .category_ids()
                .filter(move |&id| {
                    grammar.category(id).ty.is_some_and(|own| types.look_alike(own, list))
                })
                .map(move |id| (id, ty))
        };
        folded.merge_sort();
        folded.dedup();
        Self { grammar, types, folded: folded.into_iter().flat_map(lists).collect_vec() }
    }

    /// Whether the meaning of a rule may make for one level more than those of its daughters.
    pub fn wraps(&self, rule: &Rule) -> bool {
        let ty = self.grammar.category(rule.mother).ty;
        let extends_list = ty.is_some_and(|ty| self.types.inside(ty, "Vec").is_some())
            && rule.symbols().next().is_some_and(|first| self.grammar.type_of(first) == ty);
        if extends_list {
            rule.head().is_none() && self.folded.iter().any(|folded| folded.0 == rule.mother)
        } else {
            rule.pattern().is_some() && rule.head().is_none()
        }
    }

    /// The types that left recursion or a fold can make tall.
    pub fn tall_types(&self) -> Vec<TypeId> {
        let (grammar, shortest) = (self.grammar, Shortest::new(self.grammar));
        let corners_of = |rule: &Rule| {
            let solid = rule
                .symbols()
                .position(|symbol| !shortest.is_nullable(symbol))
                .unwrap_or(rule.daughters.len());
            rule.symbols()
                .take(solid + 1)
                .filter_map(Symbol::category)
                .map(|category| category.0)
                .collect_vec()
        };
        let mut corners = vec![Vec::new(); grammar.categories.len()];
        grammar.rules.iter().for_each(|rule| corners[rule.mother.index()].extend(corners_of(rule)));
        let component = sets::components(&corners).of;
        let is_left_recursive = |rule: &Rule| {
            corners_of(rule)
                .into_iter()
                .any(|first| component[first as usize] == component[rule.mother.index()])
        };
        let chained = grammar
            .rules
            .iter()
            .filter(|rule| rule.pattern().is_some() && self.wraps(rule) && is_left_recursive(rule));
        chained
            .filter_map(|rule| grammar.category(rule.mother).ty)
            .chain(self.folded.iter().map(|folded| folded.1))
            .collect_vec()
    }
}
