//! What ranking, the other engines and the command line read of a forest. None of it is public API.

use super::{Derivation, Forest, Nodes, Tree};
use crate::packed::{Entry, NodeId, PARTIAL, Rules, readings};
use alloc::vec::Vec;
use ambigram_format::forest::Showing;
use ambigram_format::index::{RuleId, TokenId};
use core::cell::OnceCell;

impl<'grammar, 'input> Forest<'grammar, 'input> {
    pub(crate) fn entries(&self) -> &[Entry] {
        &self.nodes.entries
    }

    pub(crate) fn rules(&self) -> &'grammar Rules<'grammar> {
        self.nodes.parser.rules
    }

    /// The index of its start symbol.
    pub(crate) fn entry(&self) -> usize {
        self.entry
    }

    /// The name of the category of each phrase that was built, whether or not a tree uses it.
    #[doc(hidden)]
    pub fn built_phrases(&self) -> impl Iterator<Item = &'grammar str> {
        let rules = self.rules();
        let mut is_first_reading = alloc::vec![true; self.entries().len()];
        for entry in self.entries() {
            if let Some(next) = entry.next.index() {
                is_first_reading[next] = false;
            }
        }
        self.entries().iter().zip(is_first_reading).filter_map(move |(entry, is_first)| {
            // Partial entries, and the chart's folded ones, have no real rule.
            let is_phrase = is_first && entry.rule.index() < rules.count();
            is_phrase.then(|| rules.name(rules.mother(entry.rule)))
        })
    }

    /// How many readings of whole and partial phrases were built, whether or not a tree uses them.
    #[doc(hidden)]
    pub fn built_edges(&self) -> usize {
        self.nodes.entries.len()
    }

    /// The lowered rules that any tree uses. A rule may come many times.
    #[doc(hidden)]
    pub fn used_rules(&self) -> impl Iterator<Item = RuleId> {
        let nodes = self.all_in_postorder().into_iter();
        let entries = nodes.flat_map(|node| readings(&self.nodes.entries, node));
        entries.map(|entry| entry.rule).filter(|&rule| rule != PARTIAL)
    }

    /// Whether a lowered rule has a node of its own in a tree.
    #[doc(hidden)]
    #[must_use]
    pub fn is_node(&self, rule: RuleId) -> bool {
        self.rules().shows_as(rule, Showing::Node)
    }

    /// The lowered category of the whole.
    #[doc(hidden)]
    #[must_use]
    pub fn category(&self) -> u32 {
        self.root().category()
    }

    /// The token of the word at an index, or `END` past the last word.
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

    /// Whether its words are one row, and not a net.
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

    /// The logarithm of the factor that one entry adds to the probability of a tree: the weight of its
    /// rule and, in a lattice, those of the words that are its children.
    #[inline]
    pub(crate) fn log_weight(&self, entry: &Entry) -> f64 {
        let mut sum = self.nodes.parser.rules.log_weight(entry.rule);
        if let Some(net) = &self.nodes.net {
            for child in [entry.left, entry.right] {
                if let Some(word) = child.word() {
                    sum += net.links[word as usize].log_weight;
                }
            }
        }
        sum
    }

    /// Another forest over the same words.
    pub(crate) fn with_entries(&self, entries: Vec<Entry>, root: NodeId) -> Self {
        Self {
            is_packed: entries.iter().any(|entry| entry.next != NodeId::NONE),
            nodes: Nodes {
                entries,
                words: self.nodes.words.clone(),
                net: self.nodes.net.clone(),
                own_spans: self.nodes.own_spans.clone(),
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
