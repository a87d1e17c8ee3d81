//! The items of a grammar, and the part of a closure that is not its kernel.
//!
//! That part depends only on its *seeds*: the categories that the kernel waits for. So it is worked
//! out once, however many states expect an expression.

use super::{Item, entry_daughters};
use ambigram_model::grammar::{CategoryId, Daughter, FirstSets, Grammar, RuleId, Shortest, Symbol};
use ambigram_model::sets::{BitSet, MergeSort, empty_lists};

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

/// An item, and the slot that holds its lookaheads.
#[derive(Clone, Copy)]
pub(super) struct SlottedItem {
    pub item: Item,
    pub slot: u32,
}

/// The number of an item just after a move, and the slot of lookaheads that it had before.
#[derive(Clone, Copy)]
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
    /// The empty rules.
    pub reductions: Vec<SlottedItem>,
    /// The other items whose daughters can all be empty.
    pub nulled: Vec<SlottedItem>,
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
            of_categories: empty_lists(grammar.categories.len()),
            no_tokens: BitSet::new(grammar.tokens.len()),
            slot_of: vec![None; grammar.categories.len()],
            moves: empty_lists(grammar.tokens.len() + grammar.categories.len()),
        };
        for id in grammar.rule_ids() {
            let rule = grammar.rule(id);
            items.of_categories[rule.mother.index()].push(items.facts.len() as u32);
            items.add_rule(grammar, &shortest, &first, id, &rule.daughters);
        }
        for entry in &grammar.entries {
            let id = RuleId::new(grammar.rules.len() + items.of_entries.len());
            items.of_entries.push(items.facts.len() as u32);
            items.add_rule(grammar, &shortest, &first, id, &entry_daughters(entry.category));
        }
        items
    }

    /// Adds an item for each place of the dot in a rule.
    fn add_rule(
        &mut self,
        grammar: &Grammar,
        shortest: &Shortest,
        first: &FirstSets,
        rule: RuleId,
        daughters: &[Daughter],
    ) {
        for (dot, &Daughter { symbol, .. }) in daughters.iter().enumerate() {
            let mut awaited = None;
            if let Symbol::Category(category) = symbol {
                let mut follow = self.no_tokens.clone();
                let is_last = first.add(&mut follow, shortest, &daughters[dot + 1..]);
                let is_nulled = is_last && shortest.is_nullable(symbol);
                awaited = Some(Awaited { category, follow, is_last, is_nulled });
            }
            let column = Some(grammar.column(symbol) as u32);
            self.facts.push(ItemFacts { item: Item { rule, dot }, column, awaited });
        }
        let item = Item { rule, dot: daughters.len() };
        self.facts.push(ItemFacts { item, column: None, awaited: None });
    }

    /// The closure of `seeds`, which are all different.
    pub fn predict(&mut self, seeds: &[CategoryId]) -> Prediction {
        let mut prediction = Prediction {
            seeds: seeds.len(),
            spontaneous: vec![self.no_tokens.clone(); seeds.len()],
            inherits: empty_lists(seeds.len()),
            ..Prediction::default()
        };
        let mut categories = seeds.to_vec();
        for slot in 0..seeds.len() {
            self.slot_of[seeds[slot].index()] = Some(slot as u32);
        }
        // `categories` has the category of each slot, and grows as their rules predict more.
        let mut slot = 0;
        while let Some(category) = categories.get(slot as usize) {
            let firsts = &self.of_categories[category.index()];
            prediction.size += firsts.len();
            for &item in firsts {
                let facts = &self.facts[item as usize];
                let Some(column) = facts.column else {
                    prediction.reductions.push(SlottedItem { item: facts.item, slot });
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
                    prediction.nulled.push(SlottedItem { item: facts.item, slot });
                }
            }
            slot += 1;
        }
        for category in &categories {
            self.slot_of[category.index()] = None;
        }
        prediction.columns.merge_sort();
        for &column in &prediction.columns {
            prediction.moves.push(std::mem::take(&mut self.moves[column as usize]));
        }
        prediction
    }
}
