//! Reading the rows of a set in order, as texts. Only the end in which a row differs from the one
//! before it is written again.
//!
//! A set may hold the same words with different spacing, and only the first such row is given. So the
//! walk keeps track of the *twins* of its node: the nodes that the same words lead to by an earlier
//! spacing. A row that ends while it has a twin is a repeat.

use super::sets::{EMPTY, GLUE, SPACED, Set, Sets, word_of};
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_runtime::generate::{Generator, Printer};
use core::ops::Range;

/// One text of a token.
pub(super) struct Word {
    pub token: u32,
    /// The text, after a space.
    pub spaced: String,
    /// Whether it may run together with a neighbour, so that the printer has to check.
    pub is_doubtful: bool,
}

/// A place in the row.
struct Step {
    /// The edges of its node that are not yet taken.
    edges: Range<usize>,
    /// The index of the node's first edge.
    first: usize,
    /// The label of the edge that was taken last.
    label: u32,
    /// The length of the text before it, and whether a word there may run into the next.
    offset: usize,
    has_doubts: bool,
    /// Where the twins of its node start in [`Walk::twins`].
    twins: usize,
}

/// A depth-first walk through the automaton of one set.
#[derive(Default)]
pub(super) struct Walk {
    steps: Vec<Step>,
    twins: Vec<Set>,
    text: String,
    /// Whether the empty row is still to be given.
    has_empty: bool,
}

pub(super) enum Row {
    Text(String),
    /// The same words were given with other spacing, or no text is read as them.
    Skipped,
}

impl Walk {
    #[inline]
    pub fn start(&mut self, sets: &Sets, set: Set) {
        self.text.clear();
        self.has_empty = set == EMPTY || set == GLUE;
        self.enter(sets, set, false, 0);
    }

    #[inline]
    fn enter(&mut self, sets: &Sets, set: Set, has_doubts: bool, twins: usize) {
        let edges = sets.edges_of(set);
        let offset = self.text.len();
        self.steps.push(Step { first: edges.start, edges, label: 0, offset, has_doubts, twins });
    }

    /// Moves the twins from `start` on over the word of `label`, and adds what they lead to.
    #[cold]
    #[inline]
    fn follow_twins(&mut self, sets: &Sets, start: usize, label: u32) {
        let end = self.twins.len();
        for index in start..end {
            let edges = &sets.edges[sets.edges_of(self.twins[index])];
            let first = edges.partition_point(|edge| word_of(edge.label) < word_of(label));
            for edge in
                edges[first..].iter().take_while(|edge| word_of(edge.label) == word_of(label))
            {
                if !self.twins[end..].contains(&edge.rest) {
                    self.twins.push(edge.rest);
                }
            }
        }
    }

    #[inline]
    pub fn next(&mut self, sets: &Sets, words: &[Word], generator: Generator<'_>) -> Option<Row> {
        loop {
            let step = self.steps.last_mut()?;
            let Some(index) = step.edges.next() else {
                self.twins.truncate(step.twins);
                self.steps.pop();
                if core::mem::take(&mut self.has_empty) {
                    return Some(Row::Text(String::new()));
                }
                continue;
            };
            let edge = sets.edges[index];
            let own_twins = self.twins.len();
            let word = &words[word_of(edge.label)];
            let is_spaced = edge.label & SPACED != 0 && step.offset > 0 && generator.tables.spaced;
            let has_doubts = step.has_doubts | word.is_doubtful;
            let twins = step.twins;
            step.label = edge.label;
            self.text.truncate(step.offset);
            self.text.push_str(if is_spaced { &word.spaced } else { &word.spaced[1..] });
            let before = (index > step.first).then(|| sets.edges[index - 1]);
            if twins < own_twins {
                self.follow_twins(sets, twins, edge.label);
            }
            // The edge before this one may have the same word without its space.
            if let Some(twin) = before.filter(|before| before.label ^ edge.label == SPACED) {
                self.twins.push(twin.rest);
            }
            // Only the sets up to `GLUE` have no edges, so with any other the row goes on.
            if edge.rest > GLUE {
                self.enter(sets, edge.rest, has_doubts, own_twins);
            } else if self.twins.len() > own_twins {
                self.twins.truncate(own_twins);
                return Some(Row::Skipped);
            } else if has_doubts {
                return Some(self.keep_apart(words, generator));
            } else {
                return Some(Row::Text(self.text.clone()));
            }
        }
    }

    /// Writes the row again with the generator's printer, which keeps its words from running together.
    #[inline]
    fn keep_apart(&self, words: &[Word], generator: Generator<'_>) -> Row {
        let mut printer = Printer::new(generator);
        for step in &self.steps {
            if step.label & SPACED == 0 {
                printer.glue();
            }
            let word = &words[word_of(step.label)];
            printer.word(word.token, &word.spaced[1..], word.is_doubtful, false);
        }
        printer.finish().map_or(Row::Skipped, Row::Text)
    }
}
