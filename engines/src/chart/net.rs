//! The chart over a net. Its points are the positions, and several words may end at one.

use super::{Chart, Found, Tables};
use crate::engine::{Findings, Pass, Refusal};
use crate::net::{Lookaheads, Point};
use crate::packed::{Builder, NodeId};

pub(super) fn parse(
    tables: &Tables<'_>,
    Pass { sentence, net }: &Pass<'_>,
    Findings { roots, probe }: &mut Findings,
    forest: &mut Builder<'_>,
) -> Result<(), Refusal> {
    let lookaheads = Lookaheads::new(net, tables.token_sets, |steps| forest.charge(steps))
        .ok_or(Refusal::Work(0))?;
    let mut chart = Chart::new(tables, forest, sentence.entry, net.points.len());
    for (point, &Point { is_final, .. }) in net.points.iter().enumerate() {
        match probe {
            Some(_) => chart.open(point, None, tables.token_sets.all()),
            None => chart.open(point, net.only_token_after(point), lookaheads.at(point)),
        }
        chart.agenda.extend(net.arriving(point).iter().map(|&word| Found {
            column: net.words[word as usize].token.column(),
            start: net.links[word as usize].from,
            node: NodeId::of_word(word as usize),
        }));
        chart.build().ok_or(Refusal::Work(point))?;
        match probe {
            None if is_final => roots.extend(chart.root()),
            Some(probe)
                if point == 0
                    || !chart.waiting.last_closed().is_empty()
                    || chart.root().is_some() =>
            {
                probe.reach(point, probe.asks(point).then(|| chart.expected()))
            }
            _ => {}
        }
    }
    for &mut root in roots {
        chart.unfold_shortcuts(root).ok_or(Refusal::Work(net.points.len() - 1))?;
    }
    Ok(())
}
