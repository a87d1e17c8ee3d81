//! The daughter through which the gap of a moved head passes.
//!
//! That is the head of the syntax, whereas `^` marks the head of the meaning. They differ where an
//! adverb takes the meaning of the phrase that it modifies as its argument (van Noord, "An Overview
//! of Head-driven Bottom-up Generation", section 3.3.4).

use ambigram_model::grammar::{CategoryId, Gap, Grammar, Rule, Symbol, Value, ValueKind};
use ambigram_model::sets::{self, BitSet, FastMap, empty_lists};

pub(super) struct Spines<'g> {
    grammar: &'g Grammar,
    /// For each category, the heads of its rules.
    heads: Vec<Vec<u32>>,
    /// The *spine* of each category that was asked for: itself, and its heads at any depth.
    spines: FastMap<CategoryId, BitSet>,
}

/// The daughters that are categories, each with its position.
fn categories(rule: &Rule) -> Vec<(usize, CategoryId)> {
    let mut categories = Vec::new();
    for (position, daughter) in rule.daughters.iter().enumerate() {
        if let Symbol::Category(category) = daughter.symbol {
            categories.push((position, category));
        }
    }
    categories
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
            if let Some((_, category)) = head(rule) {
                heads[rule.mother.index()].push(category.0);
            }
        }
        Self { grammar, heads, spines: FastMap::default() }
    }

    /// Whether `below` is on the spine of `above`.
    fn leads(&mut self, above: CategoryId, below: CategoryId) -> bool {
        let spine = || sets::reachable(&self.heads, vec![above.index()]);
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
        let mut closest = None;
        // It is `None` while two daughters are equally close.
        let mut carrier = head.map(|(position, _)| position);
        for &(position, category) in &categories(rule) {
            let is_repeat =
                rule.daughters[position].is_conjunct && Some(position) != first_conjunct;
            if is_repeat || !self.leads(category, moved) {
                continue;
            }
            let Some(closeness) = self.closeness(rule.mother, category, moved) else { continue };
            if closest == Some(closeness) {
                carrier = None;
            } else if closest.is_none_or(|known| closeness < known) {
                closest = Some(closeness);
                carrier = Some(position);
            }
        }
        carrier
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
        for rule in &grammar.rules {
            for daughter in &rule.daughters {
                if let Symbol::Category(holder) = daughter.symbol
                    && daughter.gaps.iter().any(is_moved)
                    && self.leads(holder, category)
                    && !self.leads(holder, moved)
                {
                    return true;
                }
            }
        }
        false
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
    /// The mother must hold the gap, and none of its heads can.
    OnlyWay,
}
