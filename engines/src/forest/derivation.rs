//! One tree of a forest, as the rules and tokens that are met in walking round it.

use super::Forest;
use super::count::Counts;
use super::merging::Merged;
use crate::packed::{Entry, NodeId, PARTIAL, Step};
use alloc::vec::Vec;
use ambigram_format::index::RuleId;

#[derive(Clone, Copy)]
enum Work {
    /// With whether its index is on the stack of those that are not 0.
    Visit(NodeId, bool),
    /// A rule, and the word that it started at.
    Close(RuleId, u32),
}

/// The steps of one tree.
#[derive(Clone)]
pub struct Derivation<'f> {
    forest: &'f Forest<'f, 'f>,
    /// The forest's own entries, or those that are left after merging.
    entries: &'f [Entry],
    counts: Option<&'f Counts>,
    work: Vec<Work>,
    indices: Vec<u128>,
    /// The index of the word after the last that was passed.
    position: u32,
}

impl<'f> Derivation<'f> {
    /// The tree at `index`. Only tree 0 needs no `counts`.
    pub(super) fn new(forest: &'f Forest<'f, 'f>, counts: Option<&'f Counts>, index: u128) -> Self {
        let mut derivation = Self::unplanned(forest, &forest.nodes.entries, counts);
        derivation.plan(forest.root, index);
        derivation
    }

    /// The tree at `index` of any `node` in a merged forest.
    pub(super) fn of_merged(
        forest: &'f Forest<'f, 'f>,
        merged: &'f Merged,
        node: NodeId,
        index: u128,
    ) -> Self {
        let mut derivation = Self::unplanned(forest, &merged.entries, Some(&merged.counts));
        derivation.plan(node, index);
        derivation
    }

    fn unplanned(
        forest: &'f Forest<'f, 'f>,
        entries: &'f [Entry],
        counts: Option<&'f Counts>,
    ) -> Self {
        Self { forest, entries, counts, work: Vec::new(), indices: Vec::new(), position: 0 }
    }

    /// Passes over the words of a net that are on other paths. The rules that have no word yet start there.
    fn skip_to(&mut self, word: u32) {
        for work in self.work.iter_mut().rev() {
            match work {
                Work::Close(_, start) if *start == self.position => *start = word,
                Work::Close(..) => break,
                Work::Visit(..) => {}
            }
        }
        self.position = word;
    }

    #[inline(always)]
    fn plan(&mut self, node: NodeId, index: u128) {
        if node != NodeId::NONE {
            self.work.push(Work::Visit(node, index > 0));
            if index > 0 {
                self.indices.push(index);
            }
        }
    }
}

impl Iterator for Derivation<'_> {
    type Item = Step;

    #[inline(always)]
    fn next(&mut self) -> Option<Step> {
        let forest = self.forest;
        loop {
            let (node, has_index) = match self.work.pop()? {
                Work::Close(rule, start) => {
                    return Some(Step::Close(rule, forest.nodes.span(start..self.position)));
                }
                Work::Visit(node, has_index) => (node, has_index),
            };
            let Some(node) = node.index() else {
                if node != NodeId::of_word(self.position as usize) {
                    self.skip_to(node.word()?);
                }
                let word = forest.nodes.words[self.position as usize];
                self.position += 1;
                return Some(Step::Token(word.token, word.lexeme().span()));
            };
            let (entry, [left, right]) = match self.counts.filter(|_| has_index) {
                Some(counts) => counts.choose(self.entries, node, self.indices.pop()?),
                None => (&self.entries[node], [0; 2]),
            };
            if entry.rule != PARTIAL {
                self.work.push(Work::Close(entry.rule, self.position));
            }
            self.plan(entry.right, right);
            self.plan(entry.left, left);
            if entry.rule != PARTIAL {
                return Some(Step::Open(entry.rule));
            }
        }
    }
}
