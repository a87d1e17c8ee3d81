//! Where a meaning can grow tall while the text is not nested. Dropping it could overflow the stack.

use ambigram_model::grammar::{Daughter, Grammar, Rule, Shortest, Symbol, TypeId, Types};
use ambigram_model::sets::{self, BitSet, empty_lists};

/// A list that an action or a conversion takes, and so may fold into a chain.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fold {
    list: TypeId,
    /// The type of the action.
    result: TypeId,
}

/// Which rules of a grammar add a level to a meaning.
pub struct Growth<'a> {
    grammar: &'a Grammar,
    types: &'a Types,
    /// The categories whose lists may be folded.
    folded: BitSet,
    /// The types that they may be folded into.
    fold_results: Vec<TypeId>,
}

fn is_vec(types: &Types, ty: TypeId) -> bool {
    types.inside(ty, "Vec").is_some()
}

/// The distinct folds, in order.
fn folds(grammar: &Grammar, types: &Types) -> Vec<Fold> {
    let mut folds = Vec::new();
    for rule in &grammar.rules {
        let Some(result) = grammar.category(rule.mother).ty else { continue };
        if !rule.runs_rust() || is_vec(types, result) {
            continue;
        }
        for category in rule.categories() {
            if let Some(list) = grammar.category(category).ty
                && is_vec(types, list)
                && let Err(place) = folds.binary_search(&Fold { list, result })
            {
                folds.insert(place, Fold { list, result });
            }
        }
    }
    folds
}

impl<'a> Growth<'a> {
    /// Finds the lists that actions take.
    pub fn new(grammar: &'a Grammar, types: &'a Types) -> Self {
        let mut folded = BitSet::new(grammar.categories.len());
        let mut fold_results = Vec::new();
        for fold in &folds(grammar, types) {
            for id in grammar.category_ids() {
                if grammar.category(id).ty.is_some_and(|ty| types.look_alike(ty, fold.list)) {
                    folded.insert(id.index());
                    fold_results.push(fold.result);
                }
            }
        }
        Self { grammar, types, folded, fold_results }
    }

    /// Whether the meaning of a rule may make for one level more than those of its daughters.
    pub fn wraps(&self, rule: &Rule) -> bool {
        if rule.head().is_some() {
            return false;
        }
        let ty = self.grammar.category(rule.mother).ty;
        let extends_list = ty.is_some_and(|ty| is_vec(self.types, ty))
            && rule.daughters.first().is_some_and(|first| self.grammar.type_of(first.symbol) == ty);
        // A longer list is no taller, unless it is folded.
        if extends_list {
            self.folded.contains(rule.mother.index())
        } else {
            rule.pattern().is_some()
        }
    }

    /// The types that left recursion or a fold can make tall.
    pub fn tall_types(&self) -> Vec<TypeId> {
        let grammar = self.grammar;
        let shortest = Shortest::new(grammar);
        let mut corners = empty_lists(grammar.categories.len());
        for rule in &grammar.rules {
            for corner in shortest.left_corners(&rule.daughters) {
                if let Symbol::Category(category) = corner.symbol {
                    corners[rule.mother.index()].push(category.0);
                }
            }
        }
        let component = sets::components(&corners).of;
        let mut tall = Vec::new();
        for rule in &grammar.rules {
            let leads_back = |corner: &Daughter| match corner.symbol {
                Symbol::Category(category) => {
                    component[category.index()] == component[rule.mother.index()]
                }
                Symbol::Token(_) => false,
            };
            if let Some(ty) = grammar.category(rule.mother).ty
                && rule.pattern().is_some()
                && self.wraps(rule)
                && shortest.left_corners(&rule.daughters).iter().any(leads_back)
            {
                tall.push(ty);
            }
        }
        tall.extend_from_slice(&self.fold_results);
        tall
    }
}
