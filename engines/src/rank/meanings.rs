//! The meanings of the best trees, for emitted code.
//!
//! Each function takes `mean`, which gives the one meaning that all the trees of a forest have, as
//! `parse` does without weights. It is shown only some of the trees.

use super::math::beats;
use super::trees::Ranking;
use super::{RankError, Ranked};
use crate::forest::Forest;
use crate::packed::NodeId;
use ambigram_runtime::error::{ParseError, ParseErrorKind};

/// What is charged for each entry of a tree whose meaning is built in a search.
const STEPS_OF_ENTRY: usize = 16;

/// Whether an action or conversion failed, so that the tree does not count.
#[inline]
fn is_refusal(error: &ParseError) -> bool {
    matches!(error.kind(), ParseErrorKind::Invalid { .. })
}

/// The meaning of each tree, from the most probable down, or the error that there is no tree.
pub fn ranked_meanings<'grammar, 'input, T>(
    forest: Result<Forest<'grammar, 'input>, ParseError>,
    mut mean: impl FnMut(&Forest<'grammar, 'input>) -> Result<T, ParseError>,
) -> impl Iterator<Item = Result<Ranked<T>, ParseError>> {
    // The error is taken out when it is yielded.
    let mut forest = forest.map_err(Some);
    let mut ranking = Ranking::default();
    core::iter::from_fn(move || {
        let single = match &mut forest {
            Ok(forest) => ranking.next(forest)?,
            Err(error) => Err(error.take()?),
        };
        Some(single.and_then(|Ranked { probability, value }| {
            Ok(Ranked { probability, value: mean(&value)? })
        }))
    })
}

/// The next tree that has a meaning, and that meaning. If none has, it is the first tree's error.
fn next_meaning<'grammar, 'input, T>(
    forest: &Forest<'grammar, 'input>,
    ranking: &mut Ranking,
    mean: &mut impl FnMut(&Forest<'grammar, 'input>) -> Result<T, ParseError>,
) -> Result<(Ranked<Forest<'grammar, 'input>>, T), ParseError> {
    let mut first_error = None;
    let mut budget = forest.budget();
    while let Some(single) = ranking.next(forest).transpose()? {
        match mean(&single.value) {
            Ok(meaning) => return Ok((single, meaning)),
            Err(error) if is_refusal(&error) => first_error = first_error.or(Some(error)),
            Err(error) => return Err(error),
        }
        let steps = STEPS_OF_ENTRY * single.value.entries().len();
        budget.charge(steps).map_err(|_| forest.halted(RankError::Work))?;
    }
    Err(first_error.expect("a forest has a tree"))
}

/// The meaning of the most probable tree that has one.
pub fn best_meaning<'grammar, 'input, T>(
    forest: &Forest<'grammar, 'input>,
    mut mean: impl FnMut(&Forest<'grammar, 'input>) -> Result<T, ParseError>,
) -> Result<Ranked<T>, ParseError> {
    let (single, meaning) = next_meaning(forest, &mut Ranking::default(), &mut mean)?;
    Ok(single.map(|_| meaning))
}

/// The meaning of the most probable tree that has one. It is an error if an equally probable tree
/// has a different meaning.
pub fn only_best_meaning<'grammar, 'input, T>(
    forest: &Forest<'grammar, 'input>,
    mut mean: impl FnMut(&Forest<'grammar, 'input>) -> Result<T, ParseError>,
) -> Result<T, ParseError> {
    if !forest.is_packed() {
        return mean(forest);
    }
    let mut ranking = Ranking::default();
    let halted = |halt| forest.halted(halt);
    match mean(&ranking.ties(forest).map_err(halted)?) {
        Err(error) if is_refusal(&error) => {}
        outcome => return outcome,
    }
    // No best tree has a meaning. Ties further down cannot be read off the graph, so they are listed
    // one by one, and their roots are chained as the readings of one node.
    let (first, meaning) = next_meaning(forest, &mut ranking, &mut mean)?;
    let mut entries = first.value.entries().to_vec();
    let mut last_root = 0;
    loop {
        let root = entries.len();
        let score = ranking.take(forest, &mut entries).map_err(halted)?;
        if score.is_none_or(|score| beats(first.probability.ln(), score)) {
            break;
        }
        entries[last_root].next = NodeId::of_entry(root);
        last_root = root;
        if STEPS_OF_ENTRY * entries.len() > forest.work_limit() {
            return Err(halted(RankError::Work));
        }
    }
    let has_ties = last_root > 0;
    if has_ties { mean(&forest.with_entries(entries, NodeId(0))) } else { Ok(meaning) }
}

/// Ranked meanings without their probabilities.
pub fn values<T>(
    ranked: impl Iterator<Item = Result<Ranked<T>, ParseError>>,
) -> impl Iterator<Item = Result<T, ParseError>> {
    ranked.map(|item| item.map(Ranked::into_value))
}
