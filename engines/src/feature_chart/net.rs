//! The chart over a net of words, whose points are its positions. A word that cannot be converted
//! is left out, since another path may do without it.

use super::chart::FeatureChart;
use super::prediction::mode_for;
use crate::engine::{NetResults, NetSentence, Refusal};
use crate::net::{Lookaheads, Net};
use crate::packed::Builder;
use crate::unify::Grammar;
use ambigram_runtime::options::Prediction;

impl<'a> FeatureChart<'a, '_> {
    /// Passes the points, unless a meaning that was hidden turns out to matter.
    fn pass(
        &mut self,
        net: &Net,
        lookaheads: &'a Lookaheads,
        NetResults { roots, probe }: &mut NetResults,
    ) -> Result<(), Refusal> {
        roots.clear();
        if let Some(probe) = probe {
            probe.start_again();
        }
        for point in 0..net.points.len() {
            // A probe asks what could come at a point, so it must not look at what does.
            let any = self.grammar.tables.token_sets.all();
            self.open(point, if probe.is_some() { any } else { lookaheads.at(point) });
            for &word in net.arriving(point) {
                let word = word as usize;
                if let Err(failure) = self.add_word(word, net.links[word].from)
                    && let Some(probe) = probe
                {
                    probe.note_invalid(net.words[word], failure);
                }
            }
            self.build()?;
            match probe {
                _ if self.store.met_hidden => break,
                None if net.points[point].is_final => roots.extend(self.root()),
                Some(probe)
                    if point == 0
                        || !self.waiting.last_closed().is_empty()
                        || self.root().is_some() =>
                {
                    probe.reach(point, probe.asks(point).then(|| self.expected()))
                }
                _ => {}
            }
        }
        Ok(())
    }
}

pub(super) fn parse(
    grammar: &Grammar<'_>,
    NetSentence { sentence, net }: &NetSentence<'_>,
    findings: &mut NetResults,
    forest: &mut Builder<'_>,
) -> Result<(), Refusal> {
    let lookaheads = Lookaheads::new(net, grammar.tables.token_sets, |steps| forest.charge(steps))
        .ok_or(Refusal::Work(0))?;
    let mode = if findings.probe.is_some() {
        Prediction::Full
    } else {
        mode_for(grammar.tables, sentence)
    };
    for hides in [true, false] {
        let mut chart = FeatureChart::new(grammar, sentence, forest, mode, hides);
        chart.pass(net, &lookaheads, findings)?;
        if !chart.store.met_hidden {
            break;
        }
    }
    Ok(())
}
