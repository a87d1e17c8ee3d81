//! What tells phrases and edges apart, besides their places. Equal ones are packed.

use super::index::Index;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::index::{CategoryId, Column, RuleId, TokenId};
use ambigram_format::table::NONE;

/// How much of the meanings a [`Unifier`] keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meanings {
    /// None, nor the depths of features. It may then allow too much, but never too little.
    Dropped,
    /// Their identity, which is exact unless a rule looks into one.
    Hidden,
    Kept,
}

/// The features of one run of the chart. It numbers each different phrase and edge.
pub(crate) trait Unifier {
    /// A word, with any meaning if it has no `text`.
    fn word(&mut self, token: TokenId, text: Option<&str>) -> u32;
    /// The mother of an empty rule.
    fn empty(&mut self, rule: RuleId) -> Option<u32>;
    /// What becomes of `edge`, or of the bare rule if that is `NONE`, with `daughter` at `place`.
    fn step(&mut self, rule: RuleId, place: u32, edge: u32, daughter: u32) -> Option<u32>;
    /// Whether a phrase of the public category at `entry` has the features that a sentence needs.
    fn is_sentence(&mut self, entry: usize, phrase: u32) -> bool;
    /// Whether `category` needs its left context: always, or with the features of `phrase`.
    fn depends(&self, category: CategoryId, phrase: Option<u32>) -> bool;
    /// Whether a rule needed a meaning that was hidden, which voids all the answers.
    fn met_hidden(&self) -> bool;
    /// The steps since this was last asked.
    fn take_work(&mut self) -> usize;
    /// The rules that were applied last.
    fn circling(&self) -> Vec<String>;
}

/// A grammar with features. Being a trait object, it costs other grammars no code.
pub(crate) trait Features: Send + Sync {
    fn unifier(&self, meanings: Meanings) -> Box<dyn Unifier + '_>;
}

/// Without features, an edge's label is its prefix, and a phrase's is its column with this bit.
const PHRASE: u32 = 1 << 31;

pub(crate) struct Labels<'a>(pub Option<Box<dyn Unifier + 'a>>);

impl Labels<'_> {
    pub fn word(&mut self, token: TokenId, text: Option<&str>) -> u32 {
        self.0.as_mut().map_or(PHRASE | token.0, |unifier| unifier.word(token, text))
    }

    pub fn empty(&mut self, rule: RuleId) -> Option<u32> {
        self.0.as_mut().map_or(Some(NONE), |unifier| unifier.empty(rule))
    }

    /// The label of the edge that `daughter` carries on to `prefix`, if their features agree.
    #[inline(always)]
    pub fn step(&mut self, index: &Index, prefix: u32, edge: u32, daughter: u32) -> Option<u32> {
        let Some(unifier) = &mut self.0 else { return Some(prefix) };
        let prefix = &index.prefixes[prefix as usize];
        unifier.step(prefix.rule, prefix.place, edge, daughter)
    }

    /// The label of the phrase in `column` that a whole `edge` makes.
    #[inline(always)]
    pub fn phrase(&self, column: Column, edge: u32) -> u32 {
        if self.0.is_some() { edge } else { PHRASE | column.0 }
    }

    #[inline(always)]
    pub fn take_work(&mut self) -> usize {
        self.0.as_mut().map_or(0, |unifier| unifier.take_work())
    }
}
