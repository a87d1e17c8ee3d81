//! The table of the GLR parser (see `ambigram_engines::glr`).

use super::cells::{Cells, Entry, Spread};
use super::{Automaton, State};
use crate::tables::Blob;
use ambigram_model::grammar::{Grammar, Shortest};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::{self, BitSet, Interner};

/// Adds the row of `state` to a table that has so many `rows`.
fn add_row(cells: &mut Cells, state: &State, rows: usize, tokens: usize) -> Option<()> {
    let mut entries = Vec::with_capacity(state.transitions.len());
    let mut rest = &state.transitions[..];
    while let [(column, target), later @ ..] = rest {
        entries.push(Entry { column: *column, cell: target.0 + 1 });
        rest = later;
    }
    // The tokens with several reductions and no shift, and those with one reduction alone.
    let mut clashing = BitSet::new(tokens);
    let mut follows = state.reductions.iter().map(|own| own.1.clone()).collect_vec();
    for token in state.conflicts(tokens) {
        follows.iter_mut().for_each(|follow| follow.remove(token));
        match entries.binary_search_by_key(&(token as u32), |entry| entry.column) {
            Ok(shift) => entries[shift].cell |= cells.mark(),
            Err(_) => _ = clashing.insert(token),
        }
    }
    let reductions = state.reductions.iter().zip(&follows);
    let spreads = reductions
        .map(|((rule, _), tokens)| Spread { cell: rows as u32 + rule.0, tokens })
        .chain([Spread { cell: cells.mark(), tokens: &clashing }])
        .collect_vec();
    cells.push(entries, &spreads)
}

/// The table, unless it would be too large.
pub(crate) fn write(
    grammar: &Grammar,
    shortest: &Shortest,
    automaton: &Automaton,
) -> Option<Vec<u8>> {
    let rows = automaton.states.len() + 1;
    let mut cells = Cells::new(grammar, rows, rows + grammar.rules.len());
    let mut reductions = vec![Vec::new()];
    let mut lookaheads = Interner::default();
    for state in &automaton.states {
        add_row(&mut cells, state, rows, grammar.tokens.len())?;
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
                .collect_vec(),
        );
    }
    let edges = grammar.unit_graph(shortest);
    let components = sets::components(&edges);
    let is_cyclic = (0..edges.len()).any(|category| components.is_cyclic(&edges, category));
    let blob = Blob::default()
        .number(rows)
        .number(is_cyclic.into())
        .number(grammar.has_restrictions().into());
    let blob = cells.write(blob).lists(&reductions);
    Some(blob.token_sets(&lookaheads.values, grammar.tokens.len()).0)
}
