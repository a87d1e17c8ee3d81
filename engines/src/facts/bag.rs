//! The input of the chart: facts or words in no order, and the edges that they start.

use crate::packed::Rules;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::index::{RuleId, TokenId};

/// The different pieces of the input, which are numbered in the order in which they first come.
#[derive(Default)]
pub(super) struct Bag {
    /// For each piece: how a message shows it, how often it is given, and the indices in it.
    pub names: Vec<String>,
    pub counts: Vec<u32>,
    pub indices: Vec<Vec<u32>>,
    /// For each index, the pieces that it is in.
    pub about: Vec<Vec<u32>>,
}

impl Bag {
    /// Adds a piece, as yet with no copies, and gives its number.
    #[inline]
    pub fn add(&mut self, name: String, mut indices: Vec<u32>) -> u32 {
        let piece = self.names.len() as u32;
        indices.sort_unstable();
        indices.dedup();
        for &index in &indices {
            self.about.resize(self.about.len().max(index as usize + 1), Vec::new());
            self.about[index as usize].push(piece);
        }
        self.names.push(name);
        self.counts.push(0);
        self.indices.push(indices);
        piece
    }
}

/// A node of a tree. A tree is a list of them in preorder.
pub(super) enum Node {
    Rule(RuleId),
    /// A token and its text.
    Word(TokenId, String),
}

/// An edge that is made of no others: a word, or a rule that has its facts and no daughter yet.
pub(super) struct Seed {
    pub label: u32,
    pub node: Node,
    /// The pieces that it uses. Those of a rule are in the order of its facts.
    pub pieces: Vec<u32>,
}

/// The rules, in order, that can be under the entry in a tree with only the tokens at hand.
#[inline]
pub(super) fn usable_rules(
    rules: &Rules<'_>,
    entry: usize,
    is_at_hand: &dyn Fn(TokenId) -> bool,
) -> Vec<RuleId> {
    let mut by_mother = alloc::vec![Vec::new(); rules.category_count()];
    for rule in rules.all() {
        let mut daughters = rules.daughters(rule).iter();
        if daughters.all(|column| rules.layout.token(column).is_none_or(is_at_hand)) {
            by_mother[rules.mother(rule).index()].push(rule);
        }
    }
    let mut usable = Vec::new();
    let mut open = alloc::vec![rules.entries.at(entry)];
    while let Some(category) = open.pop() {
        // A category's rules are taken away, so a second visit finds none.
        for rule in core::mem::take(&mut by_mother[category.index()]) {
            usable.push(rule);
            for column in rules.daughters(rule).iter() {
                if let Some(daughter) = rules.layout.category(column) {
                    open.push(daughter);
                }
            }
        }
    }
    usable.sort_unstable();
    usable
}
