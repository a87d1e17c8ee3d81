//! The chart over a row of words, and the search for the place of a syntax error.

use super::chart::FeatureChart;
use super::prediction::mode_for;
use crate::engine::{Refusal, Sentence};
use crate::packed::{Builder, NodeId};
use crate::unify::Grammar;
use ambigram_format::index::TokenId;
use ambigram_runtime::options::Prediction;

/// How much of a sentence one run of the chart reads.
#[derive(Clone, Copy)]
struct Prefix {
    /// The number of words.
    end: usize,
    /// Whether any word may follow them, and not just the one that does.
    is_open: bool,
}

impl FeatureChart<'_, '_> {
    /// Parses a prefix, and gives how many words were read before no edge was left waiting.
    fn read(&mut self, Prefix { end, is_open }: Prefix) -> Result<usize, Refusal> {
        let sets = self.grammar.tables.token_sets;
        for position in 0..=end {
            let before = self.waiting.edges.len();
            let token = self.sentence.words[position].token;
            self.open(
                position,
                if is_open && position == end { sets.all() } else { sets.of(token.0) },
            );
            if let Some(last) = position.checked_sub(1) {
                self.add_word(last, last as u32)
                    .map_err(|failure| Refusal::Invalid(last, failure))?;
            }
            self.build()?;
            // With less than full prediction, a later word can start a phrase that nothing waits
            // for.
            let is_stuck =
                position > 0 && self.predictions.is_full() && self.waiting.edges.len() == before;
            if self.store.met_hidden || is_stuck {
                return Ok(position);
            }
        }
        Ok(end)
    }
}

/// Runs a chart over a prefix, and gives it to `then` with the number of words that were read. If a
/// hidden meaning turns out to matter, all that is done again with nothing hidden.
fn with_chart<T>(
    grammar: &Grammar<'_>,
    sentence: &Sentence<'_>,
    forest: &mut Builder<'_>,
    mode: Prediction,
    prefix: Prefix,
    then: impl Fn(&mut FeatureChart<'_, '_>, usize) -> T,
) -> Result<T, Refusal> {
    let mut hides = true;
    loop {
        let mut chart = FeatureChart::new(grammar, sentence, forest, mode, hides);
        let read = chart.read(prefix)?;
        let outcome = then(&mut chart, read);
        if !chart.store.met_hidden {
            return Ok(outcome);
        }
        hides = false;
    }
}

pub(super) fn parse(
    grammar: &Grammar<'_>,
    sentence: &Sentence<'_>,
    forest: &mut Builder<'_>,
) -> Result<NodeId, Refusal> {
    // The last word is the end of the input, or else something that the lexer could not read.
    let last = sentence.words.len() - 1;
    let whole = Prefix { end: last, is_open: false };
    let find_root = |chart: &mut FeatureChart<'_, '_>, read| {
        let is_whole = read == last && sentence.words[last].token == TokenId::END;
        (read, chart.root().filter(|_| is_whole))
    };
    let mode = mode_for(grammar.tables, sentence);
    let (mut position, root) = with_chart(grammar, sentence, forest, mode, whole, find_root)?;
    if let Some(root) = root {
        return Ok(root);
    }
    // Only full prediction stops where the words so far begin no sentence.
    if mode != Prediction::Full {
        (position, _) = with_chart(grammar, sentence, forest, Prediction::Full, whole, find_root)?;
    }
    // The error is at the last word before which anything at all could have come.
    loop {
        let prefix = Prefix { end: position, is_open: true };
        let expected = |chart: &mut FeatureChart<'_, '_>, read| {
            Some(chart.expected()).filter(|_| read == position)
        };
        match with_chart(grammar, sentence, forest, Prediction::Full, prefix, expected)? {
            Some(mut allowed) if position == 0 || allowed.contains(&true) => {
                // The word that stands there may be listed, since its features were left aside.
                if let Some(own) = allowed.get_mut(sentence.words[position].token.index()) {
                    *own = false;
                }
                return Err(Refusal::Syntax(position, allowed));
            }
            _ => position -= 1,
        }
    }
}
