//! The daughter through which the gap of a moved head passes.
//!
//! That is the head of the syntax, whereas `^` marks the head of the meaning. They differ where an
//! adverb takes the meaning of the phrase that it modifies as its argument (van Noord, "An Overview
//! of Head-driven Bottom-up Generation", section 3.3.4).

use ambigram_model::grammar::{CategoryId, Gap, Grammar, Rule, Value, ValueKind};
use ambigram_model::sets::{self, BitSet, CollectVec, FastMap, MergeSort, empty_lists};

pub(super) struct Spines<'g> {
    grammar: &'g Grammar,
    /// For each category, the heads of its rules.
    heads: Vec<Vec<u32>>,
    /// The *spine* of each category that was asked for: itself, and its heads at any depth.
    spines: FastMap<CategoryId, BitSet>,
}

fn categories(rule: &Rule) -> Vec<(usize, CategoryId)> {
    let symbols = rule.symbols().enumerate();
    symbols.filter_map(|(position, symbol)| Some((position, symbol.category()?))).collect_vec()
}

/// The head of a rule's meaning, or else its only category.
fn head(rule: &Rule) -> Option<(usize, CategoryId)> {
    match (rule.term_head, &categories(rule)[..]) {
        (Some(position), _) => Some((position, rule.daughters[position].symbol.category()?)),
        (None, &[only]) => Some(only),
        (None, _) => None,
    }
}

impl<'g> Spines<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut heads = empty_lists(grammar.categories.len());
        for rule in &grammar.rules {
            heads[rule.mother.index()].extend(head(rule).map(|(_, category)| category.0));
        }
        Self { grammar, heads, spines: FastMap::default() }
    }

    fn leads(&mut self, above: CategoryId, below: CategoryId) -> bool {
        let spine = || sets::reachable(&self.heads, [above.index()]);
        self.spines.entry(above).or_insert_with(spine).contains(below.index())
    }

    /// The position of the daughter to which a rule hands the gap of a moved head, if there is one.
    /// The first conjunct stands for them all.
    ///
    /// It is the head, if that leads to the gap's category. Otherwise it is the one daughter that
    /// does and is closest to the mother. A daughter on another spine is a clause of its own, and
    /// keeps its verb.
    pub fn carrier(&mut self, rule: &Rule, gap: &Gap) -> Option<usize> {
        let grammar = self.grammar;
        let is_moved = |&id: &CategoryId| grammar.category(id).name.text == gap.category.text;
        let moved = grammar.category_ids().find(is_moved)?;
        let head = head(rule);
        if let Some((position, category)) = head
            && self.leads(category, moved)
        {
            return Some(position);
        }
        let first_conjunct = rule.daughters.iter().position(|daughter| daughter.is_conjunct);
        let mut candidates = Vec::new();
        for (position, category) in categories(rule) {
            let is_repeat =
                rule.daughters[position].is_conjunct && Some(position) != first_conjunct;
            if !is_repeat && self.leads(category, moved) {
                let closeness = self.closeness(rule.mother, category, moved);
                candidates.extend(closeness.map(|closeness| (closeness, position)));
            }
        }
        candidates.merge_sort();
        match candidates[..] {
            [] => head.map(|(position, _)| position),
            [first, second, ..] if first.0 == second.0 => None,
            [first, ..] => Some(first.1),
        }
    }

    fn closeness(
        &mut self,
        mother: CategoryId,
        daughter: CategoryId,
        moved: CategoryId,
    ) -> Option<Closeness> {
        if daughter == moved {
            Some(Closeness::MovedHead)
        } else if daughter == mother {
            Some(Closeness::Same)
        } else if self.leads(mother, daughter) {
            Some(Closeness::Below)
        } else if self.leads(mother, moved) {
            None
        } else {
            (self.leads(daughter, mother) || self.is_needed(mother, moved))
                .then_some(Closeness::OnlyWay)
        }
    }

    /// Whether some rule asks for a phrase with the gap that can get it only through `category`.
    fn is_needed(&mut self, category: CategoryId, moved: CategoryId) -> bool {
        let grammar = self.grammar;
        let name = &grammar.category(moved).name.text;
        let is_moved = |slash: &Value| matches!(&slash.kind, ValueKind::Record(Some(own), _) if own.text == *name);
        let daughters = grammar.rules.iter().flat_map(|rule| &rule.daughters);
        let holders = daughters.filter(|daughter| daughter.gaps.iter().any(is_moved));
        let mut holders = holders.filter_map(|holder| holder.symbol.category());
        holders.any(|holder| self.leads(holder, category) && !self.leads(holder, moved))
    }
}

/// How a daughter that leads to a moved head stands to its mother, the closest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Closeness {
    /// It is of the moved head's category.
    MovedHead,
    /// It is of the mother's category.
    Same,
    /// It is on the mother's spine.
    Below,
    /// The mother must hold the gap, and none of her heads can.
    OnlyWay,
}
