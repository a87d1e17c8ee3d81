//! Seeing, without an automaton, that categories for precedence will leave a conflict.
//!
//! This only saves time: a large yacc grammar need not be stratified, just to find that it takes
//! yacc's way after all. Stratifying keeps every tree that has no banned operator and no restriction.
//! If among those trees a category has a rule that could end before a token and a longer one that
//! could go on with it, no LR(1) parser can choose.

use super::Contests;
use ambigram_model::grammar::{FirstSets, Grammar, RuleId, Shortest, TokenId};
use ambigram_model::sets::BitSet;
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;

/// Whether the grammar has such a pair of rules. If it has none, it may still have a conflict.
pub(crate) fn is_sure_to_conflict(grammar: &Grammar) -> bool {
    let banned = Contests::new(grammar).banned();
    let mut plain = grammar.clone();
    let mut ids = (0..plain.rules.len()).map(RuleId::new);
    plain.rules.retain(|_| ids.next().is_some_and(|id| banned.binary_search(&id).is_err()));
    plain.rules.retain(|rule| !rule.is_restricted());
    super::prune::prune(&mut plain);

    let shortest = Shortest::new(&plain);
    let first = FirstSets::new(&plain, &shortest);
    let add = |set: &mut BitSet, token: usize| _ = set.insert(token);
    let follow = first.follow(&plain, &shortest, Some(TokenId::END.index()), &add, &mut []);
    plain.rules_by_mother().iter().zip(&follow).any(|(ids, follow)| {
        // In this order a rule comes just before those that it is the start of.
        let body = |id: &RuleId| plain.rules[id.index()].symbols().collect_vec();
        let mut bodies = ids.iter().map(body).collect_vec();
        bodies.merge_sort();
        bodies.iter().enumerate().any(|(index, short)| {
            let longer = bodies[index + 1..].iter().map_while(|long| long.strip_prefix(&short[..]));
            longer.into_iter().any(|rest| {
                let mut next = follow.emptied();
                first.add(&mut next, &shortest, rest.iter().copied());
                next.intersects(follow)
            })
        })
    })
}
