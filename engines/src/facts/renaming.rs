//! Whether two lists of facts are the same but for their order and the names of their indices.
//!
//! This is graph isomorphism, so it is a search. It goes from fact to fact along their indices, which
//! leaves few choices for the facts of a sentence.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_terms::term::{Term, TermKind, TermRef};

/// The names of the first list that have a partner in the second, and the reverse.
#[derive(Default)]
struct Renaming<'a> {
    forth: BTreeMap<&'a str, &'a str>,
    back: BTreeMap<&'a str, &'a str>,
    trail: Vec<&'a str>,
}

impl<'a> Renaming<'a> {
    fn undo(&mut self, mark: usize) {
        for name in self.trail.drain(mark..) {
            self.forth.remove(name).and_then(|partner| self.back.remove(partner));
        }
    }

    /// Adds what makes one fact the other, if anything does.
    fn extend(&mut self, first: TermRef<'a>, second: TermRef<'a>) -> bool {
        first.walk().zip(second.walk()).all(|(first, second)| match (first.kind(), second.kind()) {
            (TermKind::Variable(name), TermKind::Variable(partner)) => {
                if !self.forth.contains_key(name) && !self.back.contains_key(partner) {
                    self.forth.insert(name, partner);
                    self.back.insert(partner, name);
                    self.trail.push(name);
                }
                self.forth.get(name) == Some(&partner)
            }
            (own, other) => {
                let names = |term: TermRef<'a>| term.fields().map(|field| field.0);
                own == other
                    && first.parts().len() == second.parts().len()
                    && names(first).eq(names(second))
            }
        })
    }
}

fn indices(fact: TermRef<'_>) -> impl Iterator<Item = &str> {
    fact.walk().filter_map(|part| match part.kind() {
        TermKind::Variable(name) => Some(name),
        _ => None,
    })
}

/// The facts in an order in which each shares an index with an earlier one, if it can.
fn connected(list: &Term) -> Vec<TermRef<'_>> {
    let mut facts: Vec<_> = list.view().parts().map(Some).collect();
    let mut about = BTreeMap::<_, Vec<_>>::new();
    for (number, fact) in list.view().parts().enumerate() {
        indices(fact).for_each(|name| about.entry(name).or_default().push(number));
    }
    let (mut order, mut open): (_, Vec<_>) = (Vec::new(), (0..facts.len()).rev().collect());
    while let Some(number) = open.pop() {
        if let Some(fact) = facts[number].take() {
            order.push(fact);
            open.extend(indices(fact).filter_map(|name| about.remove(name)).flatten());
        }
    }
    order
}

pub(super) fn are_alike(first: &Term, second: &Term, budget: &mut Budget) -> Result<bool, Spent> {
    if first == second || first.view().walk().len() != second.view().walk().len() {
        return Ok(first == second);
    }
    let (facts, others): (_, Vec<_>) = (connected(first), second.view().parts().collect());
    let (mut renaming, mut is_taken) = (Renaming::default(), alloc::vec![false; others.len()]);
    // For each fact so far, its partner and the length of the trail before it.
    let (mut chosen, mut next) = (Vec::new(), 0);
    while let Some(&fact) = facts.get(chosen.len()) {
        let mark = renaming.trail.len();
        budget.charge(1)?;
        match others.get(next) {
            Some(&other) if !is_taken[next] && renaming.extend(fact, other) => {
                is_taken[next] = true;
                chosen.push((core::mem::take(&mut next), mark));
            }
            Some(_) => {
                renaming.undo(mark);
                next += 1;
            }
            None => {
                let Some((partner, mark)) = chosen.pop() else { return Ok(false) };
                renaming.undo(mark);
                (is_taken[partner], next) = (false, partner + 1);
            }
        }
    }
    Ok(facts.len() == others.len())
}
