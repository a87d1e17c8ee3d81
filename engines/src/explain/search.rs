//! The search for the tree with the cheapest clashes: the chart is run with room for one clash,
//! then for two, and then for three.

use super::chart::ClashChart;
use super::forgive::LEAST_COST;
use crate::engine::{Engine, NetResults, NetSentence, Refusal, Sentence};
use crate::packed::{Builder, NodeId};
use crate::unify::Grammar;
use alloc::vec::Vec;
use ambigram_format::table::NONE;

/// No tree has more clashes than this.
const MOST_CLASHES: u32 = 3;

/// An engine that gives the tree with the cheapest clashes. If no tree spans the text, it gives a
/// phrase that covers the byte `stop` and has one clash of the least cost, after the words before
/// it.
pub(super) struct Forgiving<'a> {
    pub grammar: &'a Grammar<'a>,
    pub stop: usize,
}

impl Engine for Forgiving<'_> {
    #[inline]
    fn parse(&self, sentence: &Sentence<'_>, forest: &mut Builder<'_>) -> Result<NodeId, Refusal> {
        let Grammar { tables, rules, .. } = *self.grammar;
        let mut starts = alloc::vec![Vec::new(); rules.category_count()];
        for rule in rules.all() {
            starts[rules.mother(rule).index()].push(tables.items(rule).start as u32);
        }
        let mut clashes = 1;
        let mut hides = true;
        // The forest is not emptied between runs, so the node of this phrase stays valid.
        let mut fallback = None;
        while clashes <= MOST_CLASHES {
            let mut chart =
                ClashChart::new(self.grammar, forest, &starts, hides, clashes * LEAST_COST);
            match chart.run(sentence, self.stop, &mut fallback) {
                _ if chart.store.met_hidden => hides = false,
                Some(root) => return Ok(root),
                // One plain clash says more than three that happen to make a sentence.
                None if !chart.is_held_back || (fallback.is_some() && clashes > 1) => break,
                None => clashes += 1,
            }
            let is_within_limit = forest.charge(0);
            if !is_within_limit {
                break;
            }
        }
        let phrase = fallback.ok_or(Refusal::Work(0))?;
        let mut before = NodeId::NONE;
        for word in 0..phrase.start {
            before = forest.join(before, NodeId::of_word(word as usize), word + 1);
        }
        Ok(forest.join(before, phrase.node, NONE))
    }

    /// It forgives nothing in a net, so there is no clash to tell of.
    #[inline]
    fn parse_net(
        &self,
        pass: &NetSentence<'_>,
        findings: &mut NetResults,
        forest: &mut Builder<'_>,
    ) -> Result<(), Refusal> {
        self.grammar.parse_net(pass, findings, forest)
    }
}
