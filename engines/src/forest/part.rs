//! What ranking needs of a forest: its entries with their weights, and forests of some of its trees.

use super::{Derivation, Forest, Nodes, Tree};
use crate::packed::{Entry, NodeId, PARTIAL, Rules};
use alloc::vec::Vec;
use ambigram_format::index::{RuleId, TokenId};
use core::cell::OnceCell;

impl Entry {
    /// Its left child for 0, and else its right.
    pub fn child(&mut self, side: usize) -> &mut NodeId {
        if side == 0 { &mut self.left } else { &mut self.right }
    }
}

impl<'grammar, 'input> Forest<'grammar, 'input> {
    pub(crate) fn entries(&self) -> &[Entry] {
        &self.nodes.entries
    }

    pub(crate) fn rules(&self) -> &'grammar Rules<'grammar> {
        self.nodes.parser.rules
    }

    /// The lowered category of the whole.
    #[doc(hidden)]
    #[must_use]
    pub fn category(&self) -> u32 {
        self.root().category()
    }

    /// The token of the word at an index.
    pub(crate) fn token(&self, position: u32) -> TokenId {
        self.nodes.words.get(position as usize).map_or(TokenId::END, |word| word.token)
    }

    /// The token and the text of each word, on any path.
    pub(crate) fn words(&self) -> impl Iterator<Item = (TokenId, &'input str)> {
        let input = self.nodes.input;
        self.nodes.words.iter().map(move |word| (word.token, &input[word.lexeme().span()]))
    }

    /// The text of the word at an index.
    pub(crate) fn word_text(&self, position: u32) -> &'input str {
        &self.nodes.input[self.nodes.words[position as usize].lexeme().span()]
    }

    /// The rule of the entry at an index, unless it is only some of a rule's daughters.
    #[doc(hidden)]
    pub fn rule_of(&self, entry: u32) -> Option<RuleId> {
        Some(self.nodes.entries[entry as usize].rule).filter(|&rule| rule != PARTIAL)
    }

    /// Whether its words are one row, and no lattice.
    pub(crate) fn is_row(&self) -> bool {
        self.nodes.net.is_none()
    }

    pub(crate) fn root_node(&self) -> NodeId {
        self.root
    }

    pub(crate) fn is_packed(&self) -> bool {
        self.is_packed
    }

    pub(crate) fn work_limit(&self) -> usize {
        self.limit
    }

    /// The logarithm of what one entry adds to the probability of a tree.
    #[inline]
    pub(crate) fn log_weight(&self, entry: &Entry) -> f64 {
        let own = self.nodes.parser.rules.log_weight(entry.rule);
        let Some(net) = &self.nodes.net else { return own };
        let words = [entry.left, entry.right].into_iter().filter_map(NodeId::word);
        words.fold(own, |sum, word| sum + net.links[word as usize].log_weight)
    }

    /// Another forest over the same words.
    pub(crate) fn with_entries(&self, entries: Vec<Entry>, root: NodeId) -> Self {
        Self {
            is_packed: entries.iter().any(|entry| entry.next != NodeId::NONE),
            nodes: Nodes {
                entries,
                words: self.nodes.words.clone(),
                net: self.nodes.net.clone(),
                ..self.nodes
            },
            root,
            counts: OnceCell::new(),
            merged: Default::default(),
            ..*self
        }
    }

    /// The first of its trees, which may outlive it.
    pub(crate) fn first_tree<'a>(&self) -> Tree<'a>
    where
        'grammar: 'a,
        'input: 'a,
    {
        Tree::new(self, Derivation::new(self, None, 0))
    }
}
