//! The items of a grammar, and the part of a closure that is not its kernel.
//!
//! That part depends only on its *seeds*: the categories that the kernel waits for. So it is worked
//! out once, however many states expect an expression.

use super::Item;
use ambigram_model::grammar::{CategoryId, FirstSets, Grammar, RuleId, Shortest, Symbol, TokenId};
use ambigram_model::sets::BitSet;
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;

/// What is the same about an item in every state.
pub(super) struct ItemFacts {
    pub item: Item,
    /// The column of the next daughter, unless the rule ends here.
    pub column: Option<u32>,
    pub awaited: Option<Awaited>,
}

/// A category that is next in an item.
pub(super) struct Awaited {
    pub category: CategoryId,
    /// The tokens that can start what follows it in the rule.
    pub follow: BitSet,
    /// Whether what follows it can be empty.
    pub is_last: bool,
    /// Whether the category can then be empty too.
    pub is_nulled: bool,
}

/// An item just after a move, and the slot of lookaheads that it had before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Moved {
    pub item: u32,
    pub slot: u32,
}

/// The rules that some seeds predict. It has a slot of lookaheads for each category, which all its
/// rules share. Those of the seeds come first.
#[derive(Default)]
pub(super) struct Prediction {
    pub seeds: usize,
    /// How many items it has.
    pub size: usize,
    /// For each slot, the lookaheads that arise here, and the slots whose own it takes too.
    pub spontaneous: Vec<BitSet>,
    pub inherits: Vec<Vec<u32>>,
    /// The columns that can be read, in order, and for each the items after it.
    pub columns: Vec<u32>,
    pub moves: Vec<Vec<Moved>>,
    /// The empty rules, each with its slot.
    pub reductions: Vec<(RuleId, u32)>,
    /// The other items whose daughters can all be empty, likewise.
    pub nulled: Vec<(Item, u32)>,
}

/// All the items, numbered so that a move leads from one to the next.
pub(super) struct Items {
    pub facts: Vec<ItemFacts>,
    /// The first item of each entry, and those of each category's rules.
    pub of_entries: Vec<u32>,
    of_categories: Vec<Vec<u32>>,
    no_tokens: BitSet,
    /// Room for [`predict`](Self::predict), which leaves it empty: the slot of each category, and
    /// the moves for each column.
    slot_of: Vec<Option<u32>>,
    moves: Vec<Vec<Moved>>,
}

impl Items {
    pub fn new(grammar: &Grammar) -> Self {
        let shortest = Shortest::new(grammar);
        let first = FirstSets::new(grammar, &shortest);
        let mut items = Self {
            facts: Vec::new(),
            of_entries: Vec::new(),
            of_categories: vec![Vec::new(); grammar.categories.len()],
            no_tokens: BitSet::new(grammar.tokens.len()),
            slot_of: vec![None; grammar.categories.len()],
            moves: vec![Vec::new(); grammar.tokens.len() + grammar.categories.len()],
        };
        let own = grammar.rules.iter().map(|rule| rule.symbols().collect_vec());
        let starts = grammar
            .entries
            .iter()
            .map(|entry| vec![Symbol::Category(entry.category), Symbol::Token(TokenId::END)]);
        for (index, symbols) in own.chain(starts).enumerate() {
            let firsts = match grammar.rules.get(index) {
                Some(rule) => &mut items.of_categories[rule.mother.index()],
                None => &mut items.of_entries,
            };
            firsts.push(items.facts.len() as u32);
            for dot in 0..=symbols.len() {
                let next = symbols.get(dot).copied();
                let awaited = next.and_then(Symbol::category).map(|category| {
                    let mut follow = items.no_tokens.clone();
                    let rest = symbols[dot + 1..].iter().copied();
                    let is_last = first.add(&mut follow, &shortest, rest);
                    let is_nulled = is_last && shortest.is_nullable(Symbol::Category(category));
                    Awaited { category, follow, is_last, is_nulled }
                });
                items.facts.push(ItemFacts {
                    item: Item { rule: RuleId::new(index), dot },
                    column: next.map(|next| grammar.column(next) as u32),
                    awaited,
                });
            }
        }
        items
    }

    /// The closure of `seeds`, which are all different.
    pub fn predict(&mut self, seeds: &[CategoryId]) -> Prediction {
        let mut prediction = Prediction {
            seeds: seeds.len(),
            spontaneous: vec![self.no_tokens.clone(); seeds.len()],
            inherits: vec![Vec::new(); seeds.len()],
            ..Prediction::default()
        };
        let mut categories = seeds.to_vec();
        (0..).zip(seeds).for_each(|(slot, seed)| self.slot_of[seed.index()] = Some(slot));
        let mut slot = 0;
        while let Some(category) = categories.get(slot as usize) {
            let firsts = &self.of_categories[category.index()];
            prediction.size += firsts.len();
            for &item in firsts {
                let facts = &self.facts[item as usize];
                let Some(column) = facts.column else {
                    prediction.reductions.push((facts.item.rule, slot));
                    continue;
                };
                let moves = &mut self.moves[column as usize];
                if moves.is_empty() {
                    prediction.columns.push(column);
                }
                moves.push(Moved { item: item + 1, slot });
                let Some(awaited) = &facts.awaited else { continue };
                let inner = *self.slot_of[awaited.category.index()].get_or_insert_with(|| {
                    prediction.spontaneous.push(self.no_tokens.clone());
                    prediction.inherits.push(Vec::new());
                    categories.push(awaited.category);
                    categories.len() as u32 - 1
                });
                prediction.spontaneous[inner as usize].union(&awaited.follow);
                if awaited.is_last {
                    prediction.inherits[inner as usize].push(slot);
                }
                if awaited.is_nulled {
                    prediction.nulled.push((facts.item, slot));
                }
            }
            slot += 1;
        }
        categories.iter().for_each(|category| self.slot_of[category.index()] = None);
        prediction.columns.merge_sort();
        let take = |&column: &u32| std::mem::take(&mut self.moves[column as usize]);
        prediction.moves = prediction.columns.iter().map(take).collect_vec();
        prediction
    }
}
