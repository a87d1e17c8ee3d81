//! Finding the one meaning that all the trees of a forest have, in a grammar without features.
//!
//! Readings are merged where their patterns build the same, and then where their values are equal.
//! The trees that are left are built and compared, within the limit on work.

use super::meanings::Built;
use super::merging::Merged;
use super::patterns::Unused;
use super::{
    Compare, Derivation, Equality, Follow, Forest, Interpret, TokenMeanings, Tree, postorder,
};
use crate::packed::{NodeId, PARTIAL};
use alloc::string::ToString;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::options::Options;

/// How many whole trees are compared before any phrase is compared by its value.
const FEW_TREES: usize = 4;

/// The most trees that a phrase may have, if it is to be compared by its value.
const MOST_TREES_OF_PHRASE: u128 = 1024;

/// The work that is charged for each step of a whole tree that is built and compared.
const WORK_PER_STEP: usize = 4;

impl<'input> Forest<'_, 'input> {
    /// The meaning that all trees have. A tree on which a fallible action fails does not count.
    #[doc(hidden)]
    pub fn only_meaning<B: Interpret<'input>, T>(
        &self,
        tokens: &impl TokenMeanings<'input, B>,
        options: &Options,
        take: fn(&mut B) -> T,
        compare: &Compare<T>,
    ) -> Result<T, ParseError> {
        let mut search = Search { forest: self, tokens, options, take, compare, work: 0 };
        let mut agreement = if self.is_packed {
            search.compare_merged(Unused::Drop)?
        } else {
            search.compare(self.derivations().take(1))?
        };
        // The one tree that stood for a dropped daughter may have been the only one to fail.
        if self.is_packed && agreement.first_error.is_some() {
            agreement = search.compare_merged(Unused::Keep)?;
        }
        let meaning = agreement.meaning.and_then(|mut built| built.value.take());
        meaning.ok_or_else(|| agreement.first_error.expect("a forest has a tree"))
    }
}

/// The search for the one meaning of a forest.
struct Search<'s, 'input, B, T, M> {
    forest: &'s Forest<'s, 'input>,
    tokens: &'s M,
    options: &'s Options,
    take: fn(&mut B) -> T,
    compare: &'s Compare<T>,
    /// The work that has been done so far.
    work: usize,
}

/// What a comparison of trees gives, if it finds no two meanings.
struct Agreement<T> {
    /// The meaning of the first tree that has one.
    meaning: Option<Built<T>>,
    first_error: Option<ParseError>,
}

impl<'input, B: Interpret<'input>, T, M: TokenMeanings<'input, B>> Search<'_, 'input, B, T, M> {
    fn limit(&self) -> usize {
        self.options.work(self.forest.nodes.words.len())
    }

    fn error(&self, kind: ParseErrorKind) -> ParseError {
        ParseError::new(kind, self.forest.nodes.input, self.forest.root().span())
    }

    /// Compares the trees that are left after merging.
    fn compare_merged(&mut self, unused: Unused) -> Result<Agreement<T>, ParseError> {
        let forest = self.forest;
        let mut merged = forest.merge_by_patterns(unused);
        if let Some(merged) = &mut merged
            && merged.counts.of(merged.root) > FEW_TREES as u128
        {
            // Real ambiguity mostly shows at once, and spares the work of comparing phrases.
            self.compare(forest.derivations_in(Some(merged)).take(FEW_TREES))?;
            self.merge_by_values(merged);
        }
        self.compare(forest.derivations_in(merged.as_ref()))
    }

    /// Builds each tree, and fails if two differ in meaning.
    fn compare<'d>(
        &mut self,
        derivations: impl Iterator<Item = Derivation<'d>>,
    ) -> Result<Agreement<T>, ParseError> {
        let mut first_error = None;
        let mut first = None;
        for derivation in derivations {
            if self.work > self.limit() {
                return Err(self.error(ParseErrorKind::TooMuchWork { limit: self.limit() }));
            }
            let built = self.forest.build(derivation.clone(), self.tokens, self.options, self.take);
            self.work += match &built {
                Ok(built) => WORK_PER_STEP * built.steps,
                Err(_) => derivation.clone().count(),
            };
            match (built, &first) {
                (Err(error), _) => first_error = first_error.or(Some(error)),
                (Ok(built), None) => first = Some((built, derivation)),
                (Ok(built), Some((known, known_derivation))) => {
                    if !self.are_equal(known, &built) {
                        let trees = [known_derivation.clone(), derivation];
                        return Err(self.ambiguity([known, &built], trees));
                    }
                }
            }
        }
        Ok(Agreement { meaning: first.map(|(built, _)| built), first_error })
    }

    /// Meanings count as different if their type lacks `PartialEq`, or if they are too tall for it.
    fn are_equal(&self, first: &Built<T>, second: &Built<T>) -> bool {
        if first.is_tall || second.is_tall {
            return false;
        }
        let (Some(first), Some(second)) = (&first.value, &second.value) else { return false };
        (self.compare.equals)(first, second) == Some(true)
    }

    /// The error for two readings, which shows their trees if their meanings look alike.
    fn ambiguity(&self, meanings: [&Built<T>; 2], trees: [Derivation<'_>; 2]) -> ParseError {
        let shown = meanings.map(|built| built.value.as_ref().and_then(self.compare.describe));
        let readings = match shown {
            [Some(first), Some(second)] if first != second => [first, second],
            _ => trees.map(|derivation| Tree::new(self.forest, derivation).to_string()),
        };
        self.error(ParseErrorKind::Ambiguous { readings })
    }

    /// Keeps one tree of each phrase whose trees are built differently and are yet equal, as the
    /// results of actions may be. It goes bottom-up, and stops when half of the work is used.
    fn merge_by_values(&mut self, merged: &mut Merged) {
        for node in postorder(&merged.entries, merged.root.index().as_slice(), Follow::AllReadings)
        {
            // Some nodes below this one may have lost trees by now.
            merged.counts.update(&merged.entries, node);
            let id = NodeId::of_entry(node);
            let rule = merged.entries[node].rule;
            if rule != PARTIAL
                && (2..=MOST_TREES_OF_PHRASE).contains(&merged.counts.of(id))
                && let Some(equality) = B::equality(self.forest.rules().mother(rule).0)
                && self.has_one_value(merged, id, equality) == Some(true)
            {
                merged.keep_first_tree(node);
            }
        }
    }

    /// Whether all trees of `node` build equal values, unless that cannot be told.
    fn has_one_value(
        &mut self,
        merged: &Merged,
        node: NodeId,
        equality: Equality<B>,
    ) -> Option<bool> {
        let mut first = self.build_phrase(merged, node, 0)?;
        for index in 1..merged.counts.of(node) {
            let mut other = self.build_phrase(merged, node, index)?;
            if !equality(&mut first, &mut other)? {
                return Some(false);
            }
        }
        Some(true)
    }

    /// The stacks with the meaning of one tree of `node` on top. It is `None` if that meaning fails
    /// or is tall, or if half of the work has been used.
    fn build_phrase(&mut self, merged: &Merged, node: NodeId, index: u128) -> Option<B> {
        if self.work >= self.limit() / 2 {
            return None;
        }
        let derivation = Derivation::of_merged(self.forest, merged, node, index);
        let built = self.forest.build::<B, B>(
            derivation.clone(),
            self.tokens,
            self.options,
            core::mem::take,
        );
        let Ok(mut built) = built else {
            self.work += derivation.count();
            return None;
        };
        self.work += built.steps;
        if built.is_tall { None } else { built.value.take() }
    }
}
