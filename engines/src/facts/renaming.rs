//! Whether two lists of facts are the same but for their order and the names of their indices.
//!
//! This is graph isomorphism, so it is a search. It goes from fact to fact along their indices,
//! which leaves few choices for the facts of a sentence.

use crate::unify::list_set::ListSet;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::table::NONE;
use ambigram_terms::term::{Term, TermKind, TermRef};

/// Which indices of the first list have been paired with which of the second.
#[derive(Default)]
struct Renaming {
    names: ListSet<u8>,
    /// For each name, its partner in the second list and its partner in the first, or `NONE`.
    forth: Vec<u32>,
    back: Vec<u32>,
    /// The names of the first list that have a partner, in the order in which they got it.
    trail: Vec<u32>,
}

impl Renaming {
    #[inline]
    fn undo(&mut self, mark: usize) {
        for &name in &self.trail[mark..] {
            let partner = core::mem::replace(&mut self.forth[name as usize], NONE);
            self.back[partner as usize] = NONE;
        }
        self.trail.truncate(mark);
    }

    /// Pairs two indices if both are free, and says whether they are partners.
    #[inline]
    fn pair(&mut self, name: &str, partner: &str) -> bool {
        let name = self.names.number(name.as_bytes());
        let partner = self.names.number(partner.as_bytes());
        self.forth.resize(self.names.len(), NONE);
        self.back.resize(self.names.len(), NONE);
        if self.forth[name as usize] == NONE && self.back[partner as usize] == NONE {
            self.forth[name as usize] = partner;
            self.back[partner as usize] = name;
            self.trail.push(name);
        }
        self.forth[name as usize] == partner
    }

    /// Adds the pairs that make one fact the other. If that fails, the caller must undo them.
    #[inline]
    fn extend<'a>(&mut self, first: TermRef<'a>, second: TermRef<'a>) -> bool {
        let labels = |term: TermRef<'a>| term.fields().map(|(label, _)| label);
        first.walk().zip(second.walk()).all(|(first, second)| match (first.kind(), second.kind()) {
            (TermKind::Variable(name), TermKind::Variable(partner)) => self.pair(name, partner),
            (own, other) => {
                own == other
                    && first.parts().len() == second.parts().len()
                    && labels(first).eq(labels(second))
            }
        })
    }
}

/// The numbers in `names` of the indices in a fact.
#[inline]
fn indices(fact: TermRef<'_>, names: &mut ListSet<u8>) -> Vec<usize> {
    let mut indices = Vec::new();
    for part in fact.walk() {
        if let TermKind::Variable(name) = part.kind() {
            indices.push(names.number(name.as_bytes()) as usize);
        }
    }
    indices
}

/// The facts in an order in which each shares an index with an earlier one, if it can.
#[inline]
fn connected(list: &Term) -> Vec<TermRef<'_>> {
    let mut names = ListSet::default();
    let mut unvisited = Vec::new();
    // For each index, the facts that it is in.
    let mut about: Vec<Vec<usize>> = Vec::new();
    for (number, fact) in list.view().parts().enumerate() {
        unvisited.push(Some(fact));
        for index in indices(fact, &mut names) {
            about.resize(names.len(), Vec::new());
            about[index].push(number);
        }
    }
    let mut order = Vec::new();
    let mut open: Vec<_> = (0..unvisited.len()).rev().collect();
    while let Some(number) = open.pop() {
        if let Some(fact) = unvisited[number].take() {
            order.push(fact);
            for index in indices(fact, &mut names) {
                open.append(&mut about[index]);
            }
        }
    }
    order
}

/// The partner that was chosen for a fact, and the length of the trail before that.
struct Choice {
    partner: usize,
    mark: usize,
}

/// Whether two lists of facts are the same but for their order and the names of their indices.
#[inline]
pub(super) fn are_alike(first: &Term, second: &Term, budget: &mut Budget) -> Result<bool, Spent> {
    if first == second {
        return Ok(true);
    }
    if first.view().walk().len() != second.view().walk().len() {
        return Ok(false);
    }
    let facts = connected(first);
    let others: Vec<_> = second.view().parts().collect();
    let mut renaming = Renaming::default();
    let mut is_taken = alloc::vec![false; others.len()];
    let mut chosen = Vec::new();
    // The next of the `others` to try for the first fact that has no partner.
    let mut next = 0;
    while let Some(&fact) = facts.get(chosen.len()) {
        let mark = renaming.trail.len();
        budget.charge(1)?;
        match others.get(next) {
            Some(&other) if !is_taken[next] && renaming.extend(fact, other) => {
                is_taken[next] = true;
                chosen.push(Choice { partner: next, mark });
                next = 0;
            }
            Some(_) => {
                renaming.undo(mark);
                next += 1;
            }
            None => {
                let Some(Choice { partner, mark }) = chosen.pop() else { return Ok(false) };
                renaming.undo(mark);
                is_taken[partner] = false;
                next = partner + 1;
            }
        }
    }
    Ok(facts.len() == others.len())
}
