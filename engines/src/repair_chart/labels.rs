//! What tells two phrases, or two edges, over the same words apart.
//!
//! Each has a number, its *label*, and the chart packs those with equal labels into one node. Without
//! features, the label is just a phrase's column or an edge's prefix. With features, a [`Unifier`]
//! numbers each different set of feature values. A phrase and an edge never have the same label.

use super::index::RuleIndex;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::index::{CategoryId, Column, RuleId, TokenId};
use ambigram_format::table::NONE;
use ambigram_runtime::error::ParseErrorKind;

/// How much of the meanings a [`Unifier`] keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meanings {
    /// It keeps no meanings, and cuts off deeply nested features. It may then allow too much, but
    /// never too little.
    Dropped,
    /// It keeps only their identity, which is exact unless a rule looks into one.
    Hidden,
    /// It keeps them whole.
    Kept,
}

/// The features of one run of the chart. It numbers each different phrase and edge.
pub(crate) trait Unifier {
    /// The label of a word, with any meaning if it has no `text`.
    fn word(&mut self, token: TokenId, text: Option<&str>) -> u32;
    /// The label of the mother of an empty rule, unless its features clash.
    fn empty(&mut self, rule: RuleId) -> Option<u32>;
    /// The label of `edge` after `daughter`, unless their features clash. If `edge` is `NONE`, it is
    /// the start of `rule`, and `place` is the daughter's position there.
    fn step(&mut self, rule: RuleId, place: u32, edge: u32, daughter: u32) -> Option<u32>;
    /// Whether a phrase of the public category at `entry` has the features that a sentence needs.
    fn is_sentence(&mut self, entry: usize, phrase: u32) -> bool;
    /// Whether `category` needs its left context: always, or with the features of `phrase`.
    fn depends(&self, category: CategoryId, phrase: Option<u32>) -> bool;
    /// Whether a rule needed a meaning that was hidden, which voids all the answers.
    fn met_hidden(&self) -> bool;
    /// The steps of work since this was last called.
    fn take_work(&mut self) -> usize;
    /// The rules that were applied last, for an error to name.
    fn circling(&self) -> Vec<String>;
}

/// A grammar with features. Being a trait object, it costs other grammars no code.
pub(crate) trait Features: Send + Sync {
    /// A unifier that has numbered nothing yet.
    fn unifier(&self, meanings: Meanings) -> Box<dyn Unifier + '_>;
}

/// Without features, an edge's label is its prefix, and a phrase's is its column with this bit.
const PHRASE: u32 = 1 << 31;

/// The labels of one run of the chart, with or without features.
pub(crate) struct Labels<'a> {
    unifier: Option<Box<dyn Unifier + 'a>>,
}

impl<'a> Labels<'a> {
    #[inline]
    pub fn without_features() -> Self {
        Self { unifier: None }
    }

    #[inline]
    pub fn with_features(unifier: Box<dyn Unifier + 'a>) -> Self {
        Self { unifier: Some(unifier) }
    }

    /// The label of a word. Without a `text` it may have any meaning.
    #[inline]
    pub fn word(&mut self, token: TokenId, text: Option<&str>) -> u32 {
        match &mut self.unifier {
            Some(unifier) => unifier.word(token, text),
            None => PHRASE | token.0,
        }
    }

    /// The label of the whole edge of an empty `rule`, unless its features clash.
    #[inline]
    pub fn empty(&mut self, rule: RuleId) -> Option<u32> {
        match &mut self.unifier {
            Some(unifier) => unifier.empty(rule),
            None => Some(NONE),
        }
    }

    /// The label of the edge that `daughter` carries on to `prefix`, if their features agree.
    #[inline(always)]
    pub fn step(
        &mut self,
        index: &RuleIndex,
        prefix: u32,
        edge: u32,
        daughter: u32,
    ) -> Option<u32> {
        let Some(unifier) = &mut self.unifier else { return Some(prefix) };
        let prefix = &index.prefixes[prefix as usize];
        unifier.step(prefix.rule, prefix.position, edge, daughter)
    }

    /// The label of the phrase in `column` that a whole `edge` makes. A unifier has already given
    /// such an edge the label of its mother.
    #[inline(always)]
    pub fn phrase(&self, column: Column, edge: u32) -> u32 {
        if self.unifier.is_some() { edge } else { PHRASE | column.0 }
    }

    /// See [`Unifier::is_sentence`].
    #[inline]
    pub fn is_sentence(&mut self, entry: usize, phrase: u32) -> bool {
        self.unifier.as_mut().is_none_or(|unifier| unifier.is_sentence(entry, phrase))
    }

    /// See [`Unifier::depends`].
    #[inline]
    pub fn needs_context(&self, category: CategoryId, phrase: Option<u32>) -> bool {
        self.unifier.as_ref().is_some_and(|unifier| unifier.depends(category, phrase))
    }

    /// See [`Unifier::met_hidden`].
    #[inline]
    pub fn met_hidden(&self) -> bool {
        self.unifier.as_ref().is_some_and(|unifier| unifier.met_hidden())
    }

    /// The steps of unification since this was last called.
    #[inline(always)]
    pub fn take_work(&mut self) -> usize {
        self.unifier.as_mut().map_or(0, |unifier| unifier.take_work())
    }

    /// The kind of error for a search that has passed the `limit` on work.
    #[cold]
    #[inline]
    pub fn over_limit(&self, limit: usize) -> ParseErrorKind {
        match &self.unifier {
            Some(unifier) => ParseErrorKind::Budget { limit, circling: unifier.circling() },
            None => ParseErrorKind::TooMuchWork { limit },
        }
    }
}
