//! The table of the GLR parser (see `ambigram_engines::glr`).

use super::cells::Cells;
use super::row::{Entry, Spread};
use crate::automaton::{Automaton, State, Transition};
use crate::tables::TableWriter;
use ambigram_model::grammar::{Grammar, Shortest};
use ambigram_model::sets::{self, BitSet, Interner};

/// Adds the row of `state` to a table that has so many `rows`. A cell below `rows` is a shift or a
/// goto, and any other a reduction. The mark says that there are more moves.
fn add_row(cells: &mut Cells, state: &State, rows: usize, grammar: &Grammar) -> Option<()> {
    let mut entries = Vec::with_capacity(state.transitions.len());
    let mut rest = &state.transitions[..];
    while let [Transition { column, target }, later @ ..] = rest {
        entries.push(Entry { column: *column, cell: target.0 + 1 });
        rest = later;
    }
    // The tokens with several reductions and no shift, and those with one reduction alone.
    let mut clashing = BitSet::new(grammar.tokens.len());
    let mut alone = Vec::new();
    for ending in &state.reductions {
        alone.push(ending.lookaheads.clone());
    }
    for token in state.conflicts(grammar) {
        for tokens in &mut alone {
            tokens.remove(token.index());
        }
        if let Ok(shift) = entries.binary_search_by_key(&token.0, |entry| entry.column) {
            entries[shift].cell |= cells.mark();
        } else {
            clashing.insert(token.index());
        }
    }
    let mut spreads = Vec::new();
    for ending in &state.reductions {
        spreads.push(Spread { cell: rows as u32 + ending.rule.0, tokens: &alone[spreads.len()] });
    }
    spreads.push(Spread { cell: cells.mark(), tokens: &clashing });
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
        add_row(&mut cells, state, rows, grammar)?;
        let mut triples = Vec::new();
        for ending in state.reductions.iter().chain(&state.nulled) {
            let set = lookaheads.intern(ending.lookaheads.clone());
            triples.extend_from_slice(&[ending.rule.0, ending.dot as u32, set]);
        }
        reductions.push(triples);
    }
    let edges = grammar.unit_graph(shortest);
    let components = sets::components(&edges);
    let is_cyclic = (0..edges.len()).any(|category| components.is_cyclic(&edges, category));
    let table =
        TableWriter::default().number(rows).flag(is_cyclic).flag(grammar.has_restrictions());
    let table = cells.write(table).lists(&reductions);
    Some(table.token_sets(&lookaheads.values, grammar.tokens.len()).finish())
}
