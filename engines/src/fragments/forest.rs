//! The forest of one fragment, extracted from the forest over the whole input.
//!
//! A public [`Forest`] owns its entries, has one root, and counts words from its own start. So the
//! entries under the fragment are copied. The copy also drops the trees that break a *restriction*
//! (a rule that ends in `!token`), which the chart does not heed. A forest has one token for each
//! word, so where a word has several candidates it keeps the trees that agree with the first tree.

use super::findings::NetResults;
use super::search::{Constituent, Leaf};
use crate::forest::Forest;
use crate::packed::{Builder, Entry, NO_START, NodeId, Rules, Word};
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use ambigram_format::table::NONE;
use ambigram_runtime::lexer::Lexer;

impl<'grammar, 'input> NetResults<'grammar, 'input> {
    /// All the trees of a fragment. If each breaks a restriction, restrictions are ignored.
    #[inline]
    pub(super) fn forest(&self, fragment: usize) -> Forest<'grammar, 'input> {
        self.extract(fragment, true)
            .or_else(|| self.extract(fragment, false))
            .expect("a node has a reading")
    }

    #[inline]
    fn extract(&self, fragment: usize, is_restricted: bool) -> Option<Forest<'grammar, 'input>> {
        let roots = self.constituents(fragment);
        let mut words = Vec::new();
        for &lexeme in &self.words[self.positions(fragment)] {
            words.push(Word::new(lexeme));
        }
        if self.parser.lexer.is_contextual() {
            self.choose_tokens(roots[0], &mut words);
        }
        let rules = self.parser.rules;
        let mut extraction = Extraction {
            rules,
            lexer: self.parser.lexer,
            leaves: &self.leaves,
            roots,
            words: &words,
            is_restricted,
            builder: Builder::new(rules, self.options.work(words.len()), words.len()),
            copies: Map::default(),
            root: None,
        };

        // Children come before their readings, so one pass is enough unless readings are dropped.
        // A node may then get its first copy late, and the readings above it wait for that.
        let mut pending = readings_under(&self.entries, roots);
        loop {
            let count = pending.len();
            pending.retain(|&(entry, node)| !extraction.try_copy(&self.entries[entry], node));
            if pending.len() == count {
                break;
            }
        }
        let Extraction { builder, root, .. } = extraction;
        Some(Forest::new(builder, self.parser, self.input, words, NO_START, root?))
    }

    /// Gives the `words` under `root` the tokens that they have in its first tree.
    #[inline]
    fn choose_tokens(&self, root: Constituent, words: &mut [Word]) {
        let mut seen = Map::default();
        let mut stack = alloc::vec![root.node];
        while let Some(node) = stack.pop() {
            if let Some(leaf) = node.word() {
                let Leaf { position, token } = self.leaves[leaf as usize];
                words[(position - root.start) as usize].token = token;
            } else if let Some(index) = node.index()
                && seen.add(node.0, ()).is_none()
            {
                stack.extend([self.entries[index].left, self.entries[index].right]);
            }
        }
    }
}

/// The entries under `roots` in the order in which the chart made them, each with its node.
#[inline]
fn readings_under(entries: &[Entry], roots: &[Constituent]) -> Vec<(usize, u32)> {
    let mut readings = Vec::new();
    let mut seen = Map::default();
    let mut stack = Vec::new();
    for root in roots {
        stack.push(root.node);
    }
    while let Some(node) = stack.pop() {
        if node.index().is_none() || seen.add(node.0, ()).is_some() {
            continue;
        }
        let mut reading = node;
        while let Some(index) = reading.index() {
            readings.push((index, node.0));
            stack.push(entries[index].left);
            stack.push(entries[index].right);
            reading = entries[index].next;
        }
    }
    readings.sort_unstable();
    readings
}

/// A copy under way.
struct Extraction<'a, 'grammar> {
    rules: &'grammar Rules<'grammar>,
    lexer: &'grammar Lexer<'grammar>,
    leaves: &'a [Leaf],
    roots: &'a [Constituent],
    /// The words of the fragment.
    words: &'a [Word],
    is_restricted: bool,
    builder: Builder<'grammar>,
    /// The copy of each node that has had a reading copied.
    copies: Map<u32, NodeId>,
    /// The node that has the readings of all the `roots`.
    root: Option<NodeId>,
}

impl Extraction<'_, '_> {
    /// What stands for `child` in the copy, if anything does yet.
    #[inline]
    fn copy_of(&self, child: NodeId) -> Option<NodeId> {
        match child.word() {
            Some(leaf) => {
                let Leaf { position, token } = self.leaves[leaf as usize];
                let index = (position - self.roots[0].start) as usize;
                let tables = &self.lexer.contextual;
                let is_chosen =
                    tables.written(token.0) == tables.written(self.words[index].token.0);
                is_chosen.then(|| NodeId::of_word(index))
            }
            None if child == NodeId::NONE => Some(NodeId::NONE),
            None => self.copies.get(child.0),
        }
    }

    /// Copies a reading of `node`, or drops it if it breaks a restriction. It does neither, and
    /// gives `false`, if a child has no copy yet.
    #[inline]
    fn try_copy(&mut self, reading: &Entry, node: u32) -> bool {
        let Some(left) = self.copy_of(reading.left) else { return false };
        let Some(right) = self.copy_of(reading.right) else { return false };
        let rule = reading.rule;
        let end = if reading.end == NONE { NONE } else { reading.end - self.roots[0].start };
        if self.is_restricted
            && let Some(next) = self.words.get(end as usize)
            && self.rules.restrictions.pairs().any(|pair| pair == (rule.0, next.token.0))
        {
            return true;
        }

        let mut add_to = |known| match known {
            Some(known) => self.builder.pack(known, rule, left, right),
            None => self.builder.node(rule, left, right, end),
        };
        let copy = add_to(self.copies.get(node));
        self.copies.add(node, copy);
        if self.roots.binary_search_by_key(&node, |root| root.node.0).is_ok() {
            // Several roots may be parts of one another, so their union is a node of its own.
            self.root = Some(if self.roots.len() == 1 { copy } else { add_to(self.root) });
        }
        true
    }
}
