//! Finding every phrase of an input that needs no context.

use crate::packed::{Entry, NodeId};
use crate::repair_chart::Setup;
use crate::repair_chart::closure::EmptyClosure;
use crate::repair_chart::labels::{Labels, Meanings};
use crate::repair_chart::lookahead::{Context, Lookaheads};
use crate::repair_chart::parser::BottomUpChart;
use crate::repair_chart::words::Candidates;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::forest::Showing;
use ambigram_format::index::{CategoryId, Column, TokenId};
use ambigram_runtime::error::ParseError;
use ambigram_runtime::lexer::{Lexeme, UNKNOWN};

/// A node for a category over the words `start..end`. There is one for each set of features.
#[derive(Clone, Copy)]
pub(super) struct Constituent {
    pub start: u32,
    pub end: u32,
    pub category: CategoryId,
    pub node: NodeId,
}

/// What the chart has found.
pub(super) struct PartialParse {
    /// The packed forest over the whole input.
    pub entries: Vec<Entry>,
    pub constituents: Vec<Constituent>,
    /// What each leaf of the forest stands for.
    pub leaves: Vec<Leaf>,
}

/// The word at a position, as one of its tokens.
#[derive(Clone, Copy)]
pub(super) struct Leaf {
    pub position: u32,
    pub token: TokenId,
}

/// The budget ran out at the word with this position.
struct SpentAt(usize);

/// Finds the phrases among `words`, of which the last is the end of the `input`.
#[inline]
pub(super) fn parse(
    setup: &Setup<'_>,
    input: &str,
    words: &[Lexeme],
    candidates: &Candidates,
) -> Result<PartialParse, ParseError> {
    let limit = setup.options.work(words.len());
    // Hiding the meanings lets far more phrases be packed. If a rule turns out to look into one,
    // the pass is void, and is run again with the meanings kept.
    let mut labels = setup.labels(Meanings::Hidden);
    let mut outcome =
        run_chart(setup, input, words, candidates, &mut labels, &mut Budget::new(limit));
    if labels.met_hidden() {
        labels = setup.labels(Meanings::Kept);
        outcome = run_chart(setup, input, words, candidates, &mut labels, &mut Budget::new(limit));
    }
    outcome.map_err(|SpentAt(position)| {
        ParseError::new(labels.over_limit(limit), input, words[position].span())
    })
}

#[inline]
fn run_chart(
    setup: &Setup<'_>,
    input: &str,
    words: &[Lexeme],
    candidates: &Candidates,
    labels: &mut Labels<'_>,
    budget: &mut Budget,
) -> Result<PartialParse, SpentAt> {
    let index = &setup.index;
    let rules = setup.parser.rules;
    let closure = EmptyClosure::new(rules, index, labels, budget).map_err(|Spent| SpentAt(0))?;
    let lookaheads = Lookaheads::of_words(index, words, candidates, Context::Anywhere, budget)
        .map_err(|Spent| SpentAt(0))?;

    // These categories are predicted at every word. Any other is built only where an edge wants it.
    let mut goals = Vec::new();
    for column in index.layout.tokens..index.columns {
        let column = Column(column);
        let category = index.layout.known_category(column);
        if index.is_reachable(column) && !labels.needs_context(category, None) {
            goals.push(column);
        }
    }

    // The lattice is a straight line, so each vertex has the number of the word after it.
    let mut chart = BottomUpChart::new(setup, &closure, labels, lookaheads.before(0));
    let mut constituents = Vec::new();
    let mut leaves = Vec::new();
    for end in 0..words.len() {
        if let Some(start) = end.checked_sub(1) {
            chart.open(lookaheads.before(end), false);
            let text = Some(&input[words[start].span()]);
            for &token in candidates.of(words, start) {
                if token != UNKNOWN {
                    chart.read(start as u32, NodeId::of_word(leaves.len()), TokenId(token), text);
                    leaves.push(Leaf { position: start as u32, token: TokenId(token) });
                }
            }
        }
        chart.close(&goals, budget).map_err(|Spent| SpentAt(end))?;
        budget.charge(goals.len() / 32).map_err(|Spent| SpentAt(end))?;

        for phrase in &chart.phrases {
            // A word has no entry, and is no fragment.
            let Some(entry) = phrase.node.index() else { continue };
            let rule = chart.forest.entries[entry].rule;
            let category = index.layout.known_category(phrase.column);
            let is_named =
                !rules.shows_as(rule, Showing::Helper) && !rules.shows_as(rule, Showing::Part);
            if is_named && !chart.labels.needs_context(category, Some(phrase.label)) {
                constituents.push(Constituent {
                    start: phrase.start,
                    end: end as u32,
                    category,
                    node: phrase.node,
                });
            }
        }
    }
    Ok(PartialParse { entries: chart.forest.entries, constituents, leaves })
}
