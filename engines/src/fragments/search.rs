//! Finding every phrase of an input that needs no context.

use crate::repair_chart::graph::{Graph, Kind};
use crate::repair_chart::labels::Labels;
use crate::repair_chart::outlook::Outlooks;
use crate::repair_chart::stock::Stock;
use crate::repair_chart::{Chart, Setup};
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::forest::Showing;
use ambigram_format::index::{CategoryId, Column, TokenId};
use ambigram_format::table::NONE;
use ambigram_runtime::lexer::{Lexeme, UNKNOWN};

/// A node for a category over some words. There is one for each set of features.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub start: u32,
    pub end: u32,
    pub category: CategoryId,
    pub node: u32,
}

/// The phrases in order of their ends, or the word at which the budget ran out.
pub(super) fn phrases(
    setup: &Setup<'_>,
    input: &str,
    words: &[Lexeme],
    labels: &mut Labels<'_>,
    budget: &mut Budget,
) -> Result<(Graph, Vec<Found>), usize> {
    let (index, rules) = (&setup.index, setup.parser.rules);
    let stock = Stock::new(index, labels, budget).map_err(|Spent| 0_usize)?;
    let category_in = |column| rules.layout.known_category(column);
    let is_free = |labels: &Labels<'_>, column: Column, phrase| {
        labels.0.as_ref().is_none_or(|unifier| !unifier.depends(category_in(column), phrase))
    };
    let goals: Vec<_> = (index.layout.tokens..index.columns)
        .map(Column)
        .filter(|&column| index.depths[column.index()] != NONE && is_free(labels, column, None))
        .collect();
    let outlooks = Outlooks::new(index, words, false, budget).map_err(|Spent| 0_usize)?;
    let (mut chart, mut found) =
        (Chart::new(index, &stock, labels, outlooks.before(0)), Vec::new());
    for end in 0..words.len() as u32 {
        if let Some(start) = end.checked_sub(1) {
            chart.open(outlooks.before(end as usize), false);
            let word = words[start as usize];
            if word.token != UNKNOWN {
                chart.read(start, start, TokenId(word.token), Some(&input[word.span()]));
            }
        }
        chart
            .close(&goals, budget)
            .and_then(|_| budget.charge(goals.len() / 32))
            .map_err(|Spent| end as usize)?;
        for phrase in &chart.phrases {
            if let Kind::Rule(rule) = chart.graph.at(phrase.node).kind
                && !rules.shows_as(rule, Showing::Helper)
                && !rules.shows_as(rule, Showing::Part)
                && is_free(chart.labels, phrase.column, Some(phrase.label))
            {
                let category = category_in(phrase.column);
                found.push(Found { start: phrase.start, end, category, node: phrase.node });
            }
        }
    }
    Ok((chart.graph, found))
}
