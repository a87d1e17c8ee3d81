//! The chart over a net. The net's points are the positions, and several words may end at one.

use super::{Found, LeftCornerChart, Tables};
use crate::engine::{NetResults, NetSentence, Refusal};
use crate::net::Lookaheads;
use crate::packed::{Builder, NodeId};
use ambigram_format::budget::Spent;

pub(super) fn parse(
    tables: &Tables<'_>,
    pass: &NetSentence<'_>,
    findings: &mut NetResults,
    forest: &mut Builder<'_>,
) -> Result<(), Refusal> {
    let net = pass.net;
    let lookaheads = Lookaheads::new(net, tables.token_sets, |steps| forest.charge(steps))
        .ok_or(Refusal::Work(0))?;
    let mut chart = LeftCornerChart::new(tables, forest, pass.sentence.entry, net.points.len());
    for point in 0..net.points.len() {
        if findings.probe.is_some() {
            // A probe asks for all that could come next, so the next words must not filter the edges.
            chart.open(point, None, tables.token_sets.all());
        } else {
            chart.open(point, net.only_token_after(point), lookaheads.at(point));
        }
        for &word in net.arriving(point) {
            let word = word as usize;
            chart.agenda.push(Found {
                column: net.words[word].token.column(),
                start: net.links[word].from,
                node: NodeId::of_word(word),
            });
        }
        chart.run_agenda().map_err(|Spent| Refusal::Work(point))?;

        if let Some(probe) = &mut findings.probe {
            let is_reached =
                point == 0 || !chart.waiting.last_closed().is_empty() || chart.root().is_some();
            if is_reached {
                probe.reach(point, probe.asks(point).then(|| chart.expected()));
            }
        } else if net.points[point].is_final
            && let Some(root) = chart.root()
        {
            findings.roots.push(root);
        }
    }
    for &root in &findings.roots {
        chart.unfold_shortcuts(root).map_err(|Spent| Refusal::Work(net.points.len() - 1))?;
    }
    Ok(())
}
