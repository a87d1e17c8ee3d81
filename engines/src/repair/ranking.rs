//! Choosing the words, and putting the repairs of one size in order: a k-best search of the forest
//! (Huang and Chiang, "Better k-best Parsing").
//!
//! A search from the top keeps only the nodes that lead to a sentence. Each guess among them gets its
//! best few words, and every other node its best few *different* sets of edits from those of its
//! children, so a repair comes once however many trees it has. Cost: the readings that are kept,
//! times the number of repairs that are asked for and its logarithm.

use super::arcs::Choice;
use super::cost::{Cost, ROUNDS, penalty};
use super::cost_model::CostModel;
use super::forest::RepairForest;
use super::shortlist::{Candidate, Origin, Shortlist};
use crate::packed::{NodeId, Rules, readings};
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use core::ops::Range;

/// The repairs that one pass has found.
pub(super) struct Ranking {
    forest: RepairForest,
    /// The nodes and leaves under the root, each after its children unless the forest `is_cyclic`.
    order: Vec<NodeId>,
    is_cyclic: bool,
    /// If only some edits were tried, the least that a repair with another could cost.
    pub least_untried: Option<Cost>,
}

/// How far the depth-first search has got with a node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    NotYet,
    Entered,
    Left,
}

/// The best candidates so far.
struct Candidates {
    /// The first has no edits, and stands for a missing child.
    all: Vec<Candidate>,
    /// For each slot, where its list lies in `all`.
    lists: Vec<Range<u32>>,
}

impl Candidates {
    #[inline(always)]
    fn of_child(&self, forest: &RepairForest, child: NodeId) -> Range<u32> {
        if child == NodeId::NONE { 0..1 } else { self.lists[forest.slot(child)].clone() }
    }
}

impl Ranking {
    #[inline]
    pub fn new(forest: RepairForest, least_untried: Option<Cost>) -> Self {
        let mut visits = vec![Visit::NotYet; forest.slot_count()];
        let mut order = Vec::new();
        let mut is_cyclic = false;
        // Each node on the stack comes with the state that it is to be put in.
        let mut stack = vec![(forest.root, Visit::Entered)];
        while let Some((node, wanted)) = stack.pop() {
            let visit = &mut visits[forest.slot(node)];
            if wanted == Visit::Left {
                *visit = Visit::Left;
                order.push(node);
                continue;
            }
            if *visit != Visit::NotYet {
                continue;
            }
            *visit = Visit::Entered;
            stack.push((node, Visit::Left));
            let Some(first_entry) = node.index() else { continue };
            for reading in readings(&forest.entries, first_entry) {
                for child in [reading.left, reading.right] {
                    if child == NodeId::NONE {
                        continue;
                    }
                    match visits[forest.slot(child)] {
                        Visit::NotYet => stack.push((child, Visit::Entered)),
                        Visit::Entered => is_cyclic = true,
                        Visit::Left => {}
                    }
                }
            }
        }
        Self { forest, order, is_cyclic, least_untried }
    }

    /// The best `count` repairs, or as many as are sure to beat every untried one. Each is given as
    /// its arcs that have edits, from left to right.
    #[inline]
    pub fn best(
        &self,
        count: usize,
        rules: &Rules<'_>,
        model: &mut CostModel<'_>,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<Choice>>, Spent> {
        let forest = &self.forest;
        let no_edits =
            Candidate { cost: Cost::default(), origin: Origin::Pair { left: 0, right: 0 } };
        let mut known = Candidates { all: vec![no_edits], lists: vec![0..0; forest.slot_count()] };
        let mut list = Shortlist { found: Vec::new(), count };
        // In a cycle a node is visited before some of its children, so rounds are made until no
        // list changes.
        for round in 1.. {
            let mut is_settled = true;
            for &node in &self.order {
                self.fill(&mut list, node, &known, rules, model, budget)?;
                let found = &list.found;
                let range = &mut known.lists[forest.slot(node)];
                let old = &known.all[range.start as usize..range.end as usize];
                let is_as_long = old.len() == found.len();
                if !is_as_long || old.iter().zip(found).any(|(old, new)| old.cost != new.cost) {
                    // Weights may lower the costs for ever, so in the end only growth counts.
                    is_settled &= round >= ROUNDS && is_as_long;
                    // The old candidates stay where they are, since others may refer to them.
                    *range = known.all.len() as u32..(known.all.len() + found.len()) as u32;
                    known.all.extend_from_slice(found);
                }
                list.found.clear();
            }
            if is_settled || !self.is_cyclic {
                break;
            }
        }

        let mut repairs = Vec::new();
        for candidate in known.of_child(forest, forest.root) {
            if self.least_untried.is_some_and(|least| least <= known.all[candidate as usize].cost) {
                break;
            }
            repairs.push(self.choices(&known.all, candidate));
        }
        Ok(repairs)
    }

    /// Fills the empty `list` with the best candidates for `node`, from those `known` for its children.
    #[inline(always)]
    fn fill(
        &self,
        list: &mut Shortlist,
        node: NodeId,
        known: &Candidates,
        rules: &Rules<'_>,
        model: &mut CostModel<'_>,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let forest = &self.forest;
        if let Some(leaf) = node.word() {
            let leaf = forest.leaves.all[leaf as usize];
            budget.charge(model.offer(leaf, &forest.leaves.choices, list))?;
            budget.charge(1 + list.found.len())?;
        } else {
            for reading in readings(&forest.entries, node.0 as usize) {
                let before = list.found.len();
                let penalty = if rules.is_weighted() { penalty(rules, reading.rule) } else { 0 };
                let lefts = known.of_child(forest, reading.left);
                let rights = known.of_child(forest, reading.right);
                list.offer_pairs(penalty, &known.all, lefts, rights);
                budget.charge(1 + list.found.len() - before)?;
            }
        }
        list.finish();
        Ok(())
    }

    /// The arcs with edits under the candidate with the index `whole`, from left to right.
    #[inline]
    fn choices(&self, all: &[Candidate], whole: u32) -> Vec<Choice> {
        let mut choices = Vec::new();
        let mut stack = vec![whole];
        while let Some(index) = stack.pop() {
            let Candidate { cost, origin } = all[index as usize];
            if cost.fingerprint == 0 {
                continue;
            }
            match origin {
                Origin::Pair { left, right } => {
                    stack.push(right);
                    stack.push(left);
                }
                Origin::Leaf { choice, token } => {
                    choices.push(Choice { token, ..self.forest.leaves.choices[choice as usize] });
                }
            }
        }
        choices
    }
}
