//! The LR(0) states, each with how lookaheads flow through it.
//!
//! A *slot* holds a set of lookaheads: there is one for each kernel item, and after them one for
//! each category in the closure, which all its rules share.

use super::Item;
use crate::grammar::{FirstSets, Grammar, RuleId, Shortest, Symbol, TokenId};
use crate::sets::{BitSet, Interner};

pub(super) struct Edge {
    pub column: u32,
    pub target: usize,
    /// For each kernel item of the target, the slot here that it comes from.
    pub sources: Vec<u32>,
}

pub(super) struct Core {
    pub kernel: Vec<Item>,
    /// For each slot, the lookaheads that arise in this state, and the slots whose own it takes too.
    pub spontaneous: Vec<BitSet>,
    pub inherits: Vec<Vec<u32>>,
    pub edges: Vec<Edge>,
    /// The rules that end here, each with its slot.
    pub reductions: Vec<(RuleId, u32)>,
    /// The unfinished items whose remaining daughters can all be empty, likewise.
    pub nulled: Vec<(Item, u32)>,
}

/// What is the same about an item in every state.
struct ItemFacts {
    item: Item,
    next: Option<Symbol>,
    /// If a category is next: the tokens that can start what follows it, and whether that can be empty.
    rest: Option<(BitSet, bool)>,
}

fn items(grammar: &Grammar, shortest: &Shortest, first: &FirstSets) -> (Vec<ItemFacts>, Vec<u32>) {
    let own = grammar.rules.iter().map(|rule| rule.symbols().collect());
    let starts = grammar
        .entries
        .iter()
        .map(|entry| vec![Symbol::Category(entry.category), Symbol::Token(TokenId::END)]);
    let (mut facts, mut first_items) = (Vec::new(), Vec::new());
    for (index, symbols) in own.chain(starts).enumerate() {
        first_items.push(facts.len() as u32);
        for dot in 0..=symbols.len() {
            let next = symbols.get(dot).copied();
            let rest = next.and_then(Symbol::category).map(|_| {
                let mut set = BitSet::new(grammar.tokens.len());
                let nullable = first.add(&mut set, shortest, symbols[dot + 1..].iter().copied());
                (set, nullable)
            });
            facts.push(ItemFacts { item: Item { rule: RuleId::new(index), dot }, next, rest });
        }
    }
    (facts, first_items)
}

pub(super) fn build(
    grammar: &Grammar,
    shortest: &Shortest,
    first: &FirstSets,
    mut budget: usize,
) -> Option<Vec<Core>> {
    let (facts, first_items) = items(grammar, shortest, first);
    let by_mother = grammar.rules_by_mother();
    let none = BitSet::new(grammar.tokens.len());
    let mut kernels = Interner::default();
    first_items[grammar.rules.len()..].iter().for_each(|&item| _ = kernels.intern(vec![item]));

    let mut cores: Vec<Core> = Vec::new();
    let mut slot_of = vec![(usize::MAX, 0); grammar.categories.len()];
    let mut moves = vec![Vec::new(); grammar.tokens.len() + grammar.categories.len()];
    while let Some(kernel) = kernels.values.get(cores.len()) {
        let mut core = Core {
            kernel: kernel.iter().map(|&item| facts[item as usize].item).collect(),
            spontaneous: vec![none.clone(); kernel.len()],
            inherits: vec![Vec::new(); kernel.len()],
            edges: Vec::new(),
            reductions: Vec::new(),
            nulled: Vec::new(),
        };
        let mut closure: Vec<(u32, u32)> = kernel.iter().copied().zip(0..).collect();
        let (mut columns, mut done) = (Vec::new(), 0);
        while done < closure.len() {
            let (item, slot) = closure[done];
            let fact = &facts[item as usize];
            done += 1;
            let Some(next) = fact.next else {
                core.reductions.push((fact.item.rule, slot));
                continue;
            };
            let column = grammar.column(next);
            if moves[column].is_empty() {
                columns.push(column);
            }
            moves[column].push((item + 1, slot));
            if let (Symbol::Category(category), Some((follow, nullable))) = (next, &fact.rest) {
                let entry = &mut slot_of[category.index()];
                if entry.0 != cores.len() {
                    *entry = (cores.len(), core.inherits.len());
                    core.spontaneous.push(none.clone());
                    core.inherits.push(Vec::new());
                    closure.extend(
                        by_mother[category.index()]
                            .iter()
                            .map(|rule| (first_items[rule.index()], entry.1 as u32)),
                    );
                }
                core.spontaneous[entry.1].union(follow);
                if *nullable {
                    core.inherits[entry.1].push(slot);
                    core.nulled.extend(shortest.is_nullable(next).then_some((fact.item, slot)));
                }
            }
        }
        budget = budget.checked_sub(closure.len())?;
        core.reductions.retain(|reduction| reduction.0.index() < grammar.rules.len());
        columns.sort_unstable();
        for column in columns {
            moves[column].sort_unstable();
            let (kernel, sources) = moves[column].drain(..).unzip();
            core.edges.push(Edge {
                column: column as u32,
                target: kernels.intern(kernel) as usize,
                sources,
            });
        }
        cores.push(core);
    }
    Some(cores)
}
