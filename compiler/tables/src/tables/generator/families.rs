//! Families of categories, and their pivots.

use super::scripts::Scripts;
use ambigram_model::grammar::{
    CategoryId, Grammar, Path, Pattern, PatternKind, Role, RuleId, Shape, Types, View,
};
use ambigram_model::sets::{self, FastMap, Interner, empty_lists};

/// Categories that head rules join. They have one type, and one `match` serves them all.
pub struct Family {
    /// The category whose type it is known by. The others may be aliases of it, or of a pointer to it.
    pub leader: CategoryId,
    /// The rules that the `match` has an arm for, in source order.
    pub pivots: Vec<Pivot>,
}

/// A rule whose pattern can be matched.
pub struct Pivot {
    /// Its variants that some plan uses.
    pub rules: Vec<RuleId>,
    /// Whether every wanted category has the same plan for it, with no link that prints.
    pub plain: bool,
}

pub(super) struct Families {
    pub all: Vec<Family>,
    /// For each category with a meaning, other than a list, its family.
    pub of: Vec<Option<usize>>,
    /// For each usable rule of a family that is no head rule, its index among the pivots.
    pub pivot_of: Vec<usize>,
}

impl Families {
    /// The pivots have no rules yet.
    pub fn new(grammar: &Grammar, scripts: &Scripts) -> Self {
        let mut joined = empty_lists(grammar.categories.len());
        for id in grammar.rule_ids() {
            if let Some(head) = scripts.heads[id.index()] {
                let mother = grammar.source_of(grammar.rule(id).mother);
                let head = grammar.source_of(head);
                joined[mother.index()].push(head.0);
                joined[head.index()].push(mother.0);
            }
        }
        let component = sets::components(&joined).of;
        let mut numbers = Interner::default();
        let mut all = Vec::new();
        let mut of = Vec::new();
        for id in grammar.category_ids() {
            let category = grammar.category(id);
            if category.ty.is_none() || category.role == Role::List {
                of.push(None);
                continue;
            }
            let number = numbers.intern(component[category.source.index()]) as usize;
            if number == all.len() {
                all.push(Family { leader: id, pivots: Vec::new() });
            }
            of.push(Some(number));
        }

        // The variants of one written rule share a pivot.
        let mut by_source = FastMap::default();
        let mut pivot_of = vec![0; grammar.rules.len()];
        for id in grammar.rule_ids() {
            let rule = grammar.rule(id);
            if let Some(family) = of[rule.mother.index()]
                && scripts.is_usable[id.index()]
                && scripts.heads[id.index()].is_none()
            {
                let pivots = &mut all[family].pivots;
                pivot_of[id.index()] = *by_source.entry(rule.source).or_insert(pivots.len());
                if pivot_of[id.index()] == pivots.len() {
                    pivots.push(Pivot { rules: Vec::new(), plain: true });
                }
            }
        }
        Self { all, of, pivot_of }
    }

    /// Prefers as leader the first category whose type is the one that the constructors name.
    pub fn choose_leaders(&mut self, grammar: &Grammar, types: &Types) {
        for id in grammar.category_ids().rev() {
            let Some(family) = self.of[id.index()] else { continue };
            let Some(ty) = grammar.category(id).ty else { continue };
            let View::Plain(ty) = types.view(ty) else { continue };
            let Some(name) = types.name(ty) else { continue };
            let names_type = |pivot: &Pivot| {
                let path =
                    pivot.rules.first().and_then(|&id| constructor(grammar.rule(id).pattern()?));
                path.is_some_and(|path| path.segments.iter().any(|segment| segment == name))
            };
            if self.all[family].pivots.iter().any(names_type) {
                self.all[family].leader = id;
            }
        }
    }
}

/// The constructor at the top of a pattern, if it has a name.
pub(super) fn constructor(pattern: &Pattern) -> Option<&Path> {
    match &pattern.kind {
        PatternKind::Node(
            Shape::Constant(path) | Shape::Positional(path) | Shape::Named(path, _),
            _,
        ) => Some(path),
        _ => None,
    }
}
