//! Judging the readings of a grammar with features, so that those which mean the same are merged.
//!
//! The chart hides meanings, so the readings that it packs may differ in them. Here the rules are
//! unified once more, bottom-up and once for each reading, with the meanings in view. A reading's
//! left child is the row of its earlier daughters, and its right child is its last daughter.

use super::summaries::{LOST, Side, SummaryBuilder};
use crate::forest::merging::{Merged, ReadingSummary, Summariser, Summary};
use crate::forest::{Derivation, Forest};
use crate::packed::{Entry, NO_START, NodeId, PARTIAL, readings};
use crate::unify::Grammar;
use crate::unify::cell::Cell;
use crate::unify::copy::TermCopy;
use crate::unify::store::Store;
use alloc::vec::Vec;
use ambigram_format::table::NONE;

/// What must be the same in two trees for one of them to be left out.
#[derive(Clone, Copy, PartialEq)]
pub enum Sameness {
    /// The meaning.
    Meaning,
    /// The facts, in their order.
    FactList,
    /// The facts, in any order.
    FactBag,
}

struct FeatureSummariser<'f> {
    grammar: &'f Grammar<'f>,
    forest: &'f Forest<'f, 'f>,
    sameness: Sameness,
    /// For each partial node, the item that it has reached.
    items: Vec<u32>,
    summaries: SummaryBuilder<'f>,
    /// The terms that the reading at hand passes up.
    passed: TermCopy,
}

impl FeatureSummariser<'_> {
    /// Finds the item of each partial node, from the rules above it. It fails on a forest whose
    /// rows are not built as the chart builds them.
    fn find_items(&mut self, order: &[usize]) -> Option<()> {
        let tables = self.grammar.tables;
        let entries = self.forest.entries();
        let is_partial = |node: usize| entries[node].rule == PARTIAL;
        let mut open = Vec::new();
        for &node in order {
            if !is_partial(node) {
                open.push(node);
            }
        }
        while let Some(node) = open.pop() {
            for reading in readings(entries, node) {
                let item = self.item(node, reading);
                let daughters = item - tables.items(tables.rules.at(item)).start;
                let is_as_in_chart = (reading.right == NodeId::NONE) == (daughters == 0)
                    && (reading.left == NodeId::NONE) == (daughters <= 1)
                    && !reading.right.index().is_some_and(is_partial);
                if !is_as_in_chart {
                    return None;
                }
                if reading.left == NodeId::NONE {
                    continue;
                }
                let row = reading.left.index().filter(|&row| is_partial(row))?;
                let before = item as u32 - 1;
                if self.items[row] == NONE {
                    self.items[row] = before;
                    open.push(row);
                } else if self.items[row] != before {
                    return None;
                }
            }
        }
        Some(())
    }

    /// The item that a reading of `node` has reached.
    fn item(&self, node: usize, reading: &Entry) -> usize {
        match reading.rule {
            PARTIAL => self.items[node] as usize,
            rule => self.grammar.tables.items(rule).end,
        }
    }

    fn has_facts(&self) -> bool {
        self.sameness != Sameness::Meaning
    }

    /// Unifies a reading's rule with its children, and gives its facts. What it passes up is left
    /// in `passed`.
    fn unify(
        &mut self,
        item: usize,
        reading: &Entry,
        [row, daughter]: [Option<Summary>; 2],
    ) -> Option<Vec<Cell>> {
        let tables = self.grammar.tables;
        let mut facts = Vec::new();
        self.summaries.store.start_rule();
        if let Some(row) = row {
            let terms = self.summaries.instantiate(row, Side::Left);
            let store = &mut self.summaries.store;
            let kept = store.kept_variables.at(item - 1);
            let (values, own_facts) = terms.split_at_checked(kept.len())?;
            for (index, &value) in values.iter().enumerate() {
                store.variables[kept.at(index) as usize] = value;
            }
            facts.extend_from_slice(own_facts);
        } else if self.has_facts() {
            for start in tables.facts_of(tables.rules.at(item)).iter() {
                facts.push(self.summaries.store.build(start)?);
            }
        }

        let mut daughter_term = None;
        if let Some(daughter) = daughter {
            let terms = self.summaries.instantiate(daughter, Side::Right);
            let (&category, own_facts) = terms.split_first()?;
            daughter_term = Some(category);
            facts.extend_from_slice(own_facts);
        } else if let Some(word) = reading.right.word()
            && self.summaries.store.has_template(item - 1)
        {
            let text = self.forest.word_text(word);
            let meaning = self.grammar.tokens.read(self.forest.token(word).0, text).ok()?;
            daughter_term = Some(self.summaries.store.import(meaning.view()));
        }
        let store = &mut self.summaries.store;
        if daughter_term.is_some_and(|term| !store.unify_item(item - 1, term)) {
            return None;
        }
        store.gather(item, &mut self.passed)?;
        Some(facts)
    }

    /// Writes the summary of a reading of `node`, unless too little is known.
    fn summarise(
        &mut self,
        node: usize,
        reading: &Entry,
        children: [Option<Summary>; 2],
    ) -> Option<()> {
        let facts = self.unify(self.item(node, reading), reading, children)?;
        let passed = &self.passed.cells;
        if Some(node) == self.forest.root_node().index() {
            // The chart makes the root from all the phrases that fit the entry, whatever their
            // features. So those are left out.
            if !self.summaries.store.unify_entry(self.forest.entry(), passed[0]) {
                return None;
            }
            if !self.has_facts() {
                self.summaries.write(passed[0].meaning(), true, 0)?;
            }
        } else if reading.rule == PARTIAL {
            for &term in passed {
                self.summaries.write(term, false, 0)?;
            }
        } else {
            self.summaries.write_category(passed[0])?;
        }
        self.summaries.write_facts(&facts, self.sameness == Sameness::FactBag)
    }
}

impl Summariser for FeatureSummariser<'_> {
    fn summarise(
        &mut self,
        node: usize,
        reading: &Entry,
        children: [Option<Summary>; 2],
    ) -> Option<ReadingSummary> {
        let mark = self.summaries.start();
        let is_known =
            !children.contains(&Some(LOST)) && self.summarise(node, reading, children).is_some();
        self.summaries.finish(mark, is_known)
    }

    fn join(&mut self, first: Summary, second: Summary) -> Summary {
        self.summaries.join(first, second)
    }

    fn is_exact(&self, summary: Summary) -> bool {
        self.summaries.is_exact(summary)
    }
}

impl Grammar<'_> {
    fn merge(&self, forest: &Forest<'_, '_>, sameness: Sameness) -> Option<Merged> {
        if forest.entry() == NO_START {
            return None;
        }
        let mut store = Store::new(self.tables);
        store.checks_occurrence = false;
        if sameness != Sameness::Meaning {
            store.keep_variables_of_facts();
        }
        let mut summariser = FeatureSummariser {
            grammar: self,
            forest,
            sameness,
            items: alloc::vec![NONE; forest.entries().len()],
            summaries: SummaryBuilder::new(store, forest.work_limit()),
            passed: TermCopy::default(),
        };
        let order = forest.all_in_postorder();
        summariser.find_items(&order)?;
        forest.merge(&order, &mut summariser)
    }

    /// The trees of `forest`, less most of those that are the same as an earlier one.
    ///
    /// The first two come before any merging, since they often show that a text is ambiguous.
    pub fn distinct_derivations<'f>(
        self,
        forest: &'f Forest<'_, '_>,
        sameness: Sameness,
    ) -> impl Iterator<Item = Derivation<'f>> {
        let rest = core::iter::once_with(move || {
            forest.derivation(2)?;
            let cache = &forest.merged[sameness as usize];
            let merged = cache.get_or_init(|| self.merge(forest, sameness)).as_ref();
            // A merged forest starts with the same tree, but its second may be another.
            Some(forest.derivations_in(merged).skip(if merged.is_some() { 1 } else { 2 }))
        });
        forest.derivations().take(2).chain(rest.flatten().flatten())
    }
}
