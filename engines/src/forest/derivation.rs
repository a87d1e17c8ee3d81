//! One tree of a forest, as the rules and tokens that are met in walking round it.

use super::Forest;
use super::count::Counts;
use super::merging::Merged;
use crate::packed::{Entry, NodeId, PARTIAL, Step};
use alloc::vec::Vec;
use ambigram_format::index::RuleId;

/// What is left to do in the walk.
#[derive(Clone, Copy)]
enum Task {
    /// Walks a tree of `node`: the one whose index is on top of [`Derivation::indices`] if it
    /// `has_index`, and otherwise the first.
    Visit { node: NodeId, has_index: bool },
    /// Ends a `rule` that started at the word with the index `start`.
    Close { rule: RuleId, start: u32 },
}

/// An iterator over the [`Step`]s of one tree, depth first and from left to right.
#[derive(Clone)]
pub struct Derivation<'f> {
    forest: &'f Forest<'f, 'f>,
    /// The forest's own entries, or those that are left after merging.
    entries: &'f [Entry],
    counts: Option<&'f Counts>,
    /// The next task is the last.
    tasks: Vec<Task>,
    /// The indices that are not 0. They are kept apart from the tasks, since they are large and rare.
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
        Self { forest, entries, counts, tasks: Vec::new(), indices: Vec::new(), position: 0 }
    }

    /// How many words lie before the next step.
    #[inline(always)]
    pub(super) fn position(&self) -> usize {
        self.position as usize
    }

    /// Moves on to `word`, past the words of a net that are on other paths.
    fn skip_to(&mut self, word: u32) {
        // The open rules that have no word yet really start at this one.
        for task in self.tasks.iter_mut().rev() {
            match task {
                Task::Close { start, .. } if *start == self.position => *start = word,
                Task::Close { .. } => break,
                Task::Visit { .. } => {}
            }
        }
        self.position = word;
    }

    /// Makes the tree of `node` with this `index` the next to be walked.
    #[inline(always)]
    fn plan(&mut self, node: NodeId, index: u128) {
        if node != NodeId::NONE {
            self.tasks.push(Task::Visit { node, has_index: index > 0 });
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
            let (node, has_index) = match self.tasks.pop()? {
                Task::Close { rule, start } => {
                    return Some(Step::Close(rule, forest.nodes.span(start..self.position)));
                }
                Task::Visit { node, has_index } => (node, has_index),
            };
            let Some(node) = node.index() else {
                // It is a word, and unless the words form a net, it is the next one.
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
                self.tasks.push(Task::Close { rule: entry.rule, start: self.position });
            }
            self.plan(entry.right, right);
            self.plan(entry.left, left);
            if entry.rule != PARTIAL {
                return Some(Step::Open(entry.rule));
            }
        }
    }
}
