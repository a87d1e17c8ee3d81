//! One pass of the chart over the lattice, which finds the sentences that are exactly a given
//! number of edits away.

use super::arcs::{Action, EditArc};
use super::beam::Beam;
use super::forest::{Leaves, RepairForest};
use super::lattice::EditLattice;
use super::likely::LikelyEdits;
use super::prepared::ChartTables;
use crate::packed::{NodeId, PARTIAL};
use crate::repair_chart::items::Phrase;
use crate::repair_chart::labels::Labels;
use crate::repair_chart::lookahead::Lookahead;
use crate::repair_chart::parser::BottomUpChart;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::index::TokenId;
use ambigram_format::table::NONE;

/// Which edits a pass tries.
#[derive(Clone, Copy)]
pub(super) enum Scope<'s> {
    All,
    Likely(&'s LikelyEdits),
    Beam(&'s Beam),
}

impl Scope<'_> {
    #[inline]
    fn allows(self, arc: EditArc) -> bool {
        match self {
            Self::All => true,
            Self::Likely(likely) => likely.allows(arc),
            Self::Beam(beam) => beam.allows(arc),
        }
    }

    /// The tokens that `arc` may bring in, unless it may bring in any.
    #[inline]
    fn tokens(self, arc: EditArc) -> Option<Vec<u32>> {
        match self {
            Self::Likely(likely) if arc.action == Action::Replace => {
                Some(likely.respellings(arc.position).to_vec())
            }
            Self::Beam(beam) => beam.tokens(arc),
            Self::All | Self::Likely(_) => None,
        }
    }
}

/// What a pass is to look for.
#[derive(Clone, Copy)]
pub(super) struct NetSentence<'a> {
    pub lattice: &'a EditLattice<'a>,
    pub tables: &'a ChartTables,
    pub scope: Scope<'a>,
    pub edits: usize,
    /// Whether no sentence is nearer, so that no phrase is needed which fewer edits give as well.
    pub is_nearest: bool,
}

impl<'a> NetSentence<'a> {
    /// Parses the lattice, and gives its sentences if it has any.
    #[inline]
    pub fn run(
        self,
        labels: &mut Labels<'_>,
        budget: &mut Budget,
    ) -> Result<Option<RepairForest>, Spent> {
        let Self { lattice, tables, edits, .. } = self;
        let index = &lattice.setup.index;
        let last = lattice.words.len() - 1;
        let vertex_count = (last + 1).saturating_mul(edits + 1);
        budget.charge(vertex_count / 4 + index.prefixes.len() / 16)?;

        let lookahead = self.lookahead(0, edits);
        let mut state = PassState {
            pass: self,
            chart: BottomUpChart::new(lattice.setup, &tables.closure, labels, lookahead),
            vertices: vec![None; vertex_count],
            leaves: Leaves::default(),
            root: None,
        };
        state.vertices[0] = state.chart.close(&[index.goal], budget)?;
        // Deleting every word leaves the empty sentence, which no arc leads to.
        if edits == last {
            for &empty in tables.closure.empty_phrases.at(index.goal) {
                state.accept(empty, last);
            }
        }
        for position in 0..=last {
            state.visit_position(position, budget)?;
        }
        let PassState { chart, leaves, root, .. } = state;
        Ok(root.map(|root| RepairForest { entries: chart.forest.entries, leaves, root }))
    }

    /// What can follow the vertex before `position`, with so many edits to `spare`.
    #[inline]
    fn lookahead(self, position: usize, spare: usize) -> Lookahead<'a> {
        let lattice = self.lattice;
        let unedited = lattice.lookaheads.before(position);
        // An edit here would leave too few for the rest of the input.
        if lattice.least_edits(position).min(lattice.least_edits(position + 1)) >= spare {
            return unedited;
        }
        let narrow = match self.scope {
            Scope::All => None,
            Scope::Likely(likely) => likely.lookahead(position, unedited),
            Scope::Beam(beam) => (!beam.has_edit_at(position)).then_some(unedited),
        };
        narrow.unwrap_or(lattice.lookaheads.any_word())
    }

    /// The index in [`PassState::vertices`] for so many words passed and edits made.
    #[inline]
    fn slot(self, position: usize, made: usize) -> usize {
        position * (self.edits + 1) + made
    }
}

/// A pass under way.
struct PassState<'a, 'l> {
    pass: NetSentence<'a>,
    chart: BottomUpChart<'a, 'l>,
    /// The chart's number for each vertex at which something can start.
    vertices: Vec<Option<u32>>,
    leaves: Leaves,
    root: Option<NodeId>,
}

impl PassState<'_, '_> {
    /// Builds all that ends before the word at `position`, with each number of edits in turn.
    #[inline]
    fn visit_position(&mut self, position: usize, budget: &mut Budget) -> Result<(), Spent> {
        let pass = self.pass;
        let NetSentence { lattice, edits, .. } = pass;
        let words_left = lattice.words.len() - 1 - position;
        let mut is_dominated = false;
        for made in 0..=edits {
            if made + lattice.least_edits(position) > edits {
                break;
            }
            budget.charge(made / 4)?;
            // The vertex is opened only if some arc leads to it from a live one.
            let mut is_open = false;
            let mut goals = Vec::new();
            for arc in lattice.arcs_to(position, made, edits) {
                if !pass.scope.allows(arc) {
                    continue;
                }
                let Some(start) = self.vertices[pass.slot(arc.start(), made - arc.edits())] else {
                    continue;
                };
                if !is_open {
                    self.chart.open(pass.lookahead(position, edits - made), is_dominated);
                    is_open = true;
                    is_dominated = pass.is_nearest;
                }
                self.add_arc(start, arc, &mut goals, budget)?;
            }
            if !is_open {
                continue;
            }
            self.vertices[pass.slot(position, made)] = self.chart.close(&[], budget)?;

            // A sentence can end here if deleting the rest uses up the edits.
            if words_left == edits - made {
                for &phrase in &self.chart.phrases {
                    if phrase.column == lattice.setup.index.goal {
                        goals.push(phrase);
                    }
                }
                for &goal in &goals {
                    if goal.start == 0 {
                        self.accept(goal, words_left);
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds the words on `arc` to the chart, and the guesses there that are the goal to `goals`.
    #[inline]
    fn add_arc(
        &mut self,
        start: u32,
        arc: EditArc,
        goals: &mut Vec<Phrase>,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let NetSentence { lattice, tables, scope, .. } = self.pass;
        if arc.action == Action::Keep {
            let leaf = self.leaves.add_word(arc, NONE);
            for &token in lattice.tokens(arc.position) {
                self.chart.read(start, leaf, TokenId(token), Some(lattice.text(arc.position)));
            }
        } else if let Some(tokens) = scope.tokens(arc) {
            for token in tokens {
                let leaf = self.leaves.add_word(arc, token);
                self.chart.read(start, leaf, TokenId(token), None);
            }
        } else {
            let choice = self.leaves.add_choice(arc, NONE);
            let new_leaf = |guess| self.leaves.add(choice, guess);
            self.chart.guess(start, &tables.guesses.all, new_leaf, goals, budget)?;
        }
        Ok(())
    }

    /// Makes `goal` a reading of the root if it has the features of a sentence. The last `deleted`
    /// words of the input come after it.
    #[inline]
    fn accept(&mut self, goal: Phrase, deleted: usize) {
        let lattice = self.pass.lattice;
        if !self.chart.labels.is_sentence(lattice.setup.entry, goal.label) {
            return;
        }
        // Those deletions belong to an arc that keeps the end of the input.
        let arc = EditArc { deleted, position: lattice.words.len() - 1, action: Action::Keep };
        let end = self.leaves.add_word(arc, NONE);
        let forest = &mut self.chart.forest;
        self.root = Some(match self.root {
            Some(root) => forest.pack(root, PARTIAL, goal.node, end),
            None => forest.node(PARTIAL, goal.node, end, NONE),
        });
    }
}
