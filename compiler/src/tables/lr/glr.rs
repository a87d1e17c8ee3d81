//! The table of the GLR parser (see `ambigram_runtime::glr`).

use super::{Automaton, MOST_CELLS};
use crate::grammar::{Grammar, Shortest};
use crate::sets::{self, Interner};
use crate::tables::Blob;
use ambigram_runtime::glr::{CONFLICT, ERROR};

/// The table, unless it would be too large.
pub(crate) fn write(
    grammar: &Grammar,
    shortest: &Shortest,
    automaton: &Automaton,
) -> Option<Vec<u8>> {
    // Row 0 is never used, so that 0 can mean an error.
    let (rows, columns) =
        (automaton.states.len() + 1, grammar.tokens.len() + grammar.categories.len());
    if rows + grammar.rules.len() >= CONFLICT.into() || rows * columns > MOST_CELLS {
        return None;
    }
    let (mut cells, mut reductions, mut lookaheads) =
        (vec![ERROR; rows * columns], vec![Vec::new()], Interner::default());
    for (state, row) in automaton.states.iter().zip(cells.chunks_mut(columns).skip(1)) {
        for (rule, follow) in &state.reductions {
            for token in follow.members() {
                row[token] =
                    if row[token] == ERROR { (rows + rule.index()) as u16 } else { CONFLICT };
            }
        }
        for &(column, target) in &state.transitions {
            let cell = &mut row[column as usize];
            *cell = (target.0 as u16 + 1) | if *cell == ERROR { 0 } else { CONFLICT };
        }
        let whole = state
            .reductions
            .iter()
            .map(|(rule, follow)| (*rule, grammar.rules[rule.index()].daughters.len(), follow));
        let endings =
            whole.chain(state.nulled.iter().map(|(item, follow)| (item.rule, item.dot, follow)));
        reductions.push(
            endings
                .flat_map(|(rule, dot, follow)| {
                    [rule.0, dot as u32, lookaheads.intern(follow.clone())]
                })
                .collect(),
        );
    }
    let edges = grammar.unit_graph(shortest);
    let components = sets::components(&edges);
    let is_cyclic = (0..edges.len()).any(|category| components.is_cyclic(&edges, category));
    let blob = Blob::default()
        .number(columns)
        .number(rows)
        .number(is_cyclic.into())
        .number(grammar.has_restrictions().into())
        .u16s(&cells)
        .lists(&reductions);
    Some(blob.token_sets(&lookaheads.values, grammar.tokens.len()).0)
}
