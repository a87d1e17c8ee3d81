//! Keeping a token from following a rule that ends in `!token`.
//!
//! Whether it does follow is known only once both sides are said. So the walk notes its phrases, and
//! for each breach one of them gets a *cure*: a head rule that prints something on the right side of
//! it, such as a `;` or a pair of brackets, or another of its own rules. Then the value is said again.

use super::search::{NodeId, Parts, Search, Way};
use super::{Mark, Piece, Tables};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

/// How a part is to be said as a category, in place of the first way.
#[derive(Clone)]
pub(super) enum Cure {
    /// Within these head rules, as the head of the last.
    Links(Vec<u32>, u32),
    /// In this way.
    Pivot(Way),
}

pub(super) type Cures = BTreeMap<(NodeId, u32), Cure>;

/// A part that has been said as a category.
struct Phrase {
    key: (NodeId, u32),
    way: Way,
    tokens: Range<usize>,
    parent: Option<usize>,
    /// How many tasks were left when it started.
    tasks: usize,
}

/// The phrases of one walk, in the order in which they start.
#[derive(Default)]
pub(super) struct Phrases {
    all: Vec<Phrase>,
    open: Option<usize>,
    /// For each restriction that was printed, the phrase that it stood in.
    owners: Vec<Option<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Before,
    After,
}

/// Whether a rule has fixed text at that side, and lets `token` follow it.
fn guards(tables: &Tables<'_>, rule: u32, side: Side, token: u32) -> bool {
    let mut daughters = tables.script(rule).filter(|piece| piece.is_daughter());
    match side {
        Side::Before => {
            matches!(daughters.next(), Some(first @ (Piece::Word(_) | Piece::Filler(_))) if first != Piece::Word(token))
        }
        Side::After => {
            matches!(daughters.next_back(), Some(Piece::Word(_) | Piece::Filler(_)))
                && admits(tables, rule, token)
        }
    }
}

fn admits(tables: &Tables<'_>, rule: u32, token: u32) -> bool {
    tables.script(rule).all(|piece| piece != Piece::Mark(Mark::NotBefore(token)))
}

impl Phrases {
    /// Starts a phrase at the token with the index `at`.
    #[inline]
    pub fn enter(&mut self, key: (NodeId, u32), way: Way, at: usize, tasks: usize) {
        self.all.push(Phrase { key, way, tokens: at..at, parent: self.open, tasks });
        self.open = Some(self.all.len() - 1);
    }

    /// Ends the phrases that have none of the `tasks` that are left.
    #[inline]
    pub fn leave(&mut self, at: usize, tasks: usize) {
        while let Some(phrase) =
            self.open.map(|open| &mut self.all[open]).filter(|own| own.tasks >= tasks)
        {
            (phrase.tokens.end, self.open) = (at, phrase.parent);
        }
    }

    #[inline]
    pub fn restrict(&mut self) {
        self.owners.push(self.open);
    }

    /// Adds a cure for each breach that has one, and says whether any had. A breach is the index of a
    /// restriction, that of the token after it, and that token.
    #[inline]
    pub fn cure(
        &self,
        breaches: &[(usize, usize, u32)],
        mut doctor: Doctor<'_, '_>,
        cures: &mut Cures,
    ) -> bool {
        let known = cures.len();
        for same_place in breaches.chunk_by(|one, next| one.1 == next.1) {
            // A cure must lie outside the outermost rule, which ends last.
            let (restriction, at, token) = same_place[same_place.len() - 1];
            let outwards =
                core::iter::successors(self.owners[restriction], |&own| self.all[own].parent);
            let outwards = outwards.map(|own| &self.all[own]);
            let mut ending: Vec<_> =
                outwards.clone().take_while(|own| own.tokens.end == at).collect();
            let around = outwards.clone().nth(ending.len());
            ending.reverse();
            let first = self.all.partition_point(|own| own.tokens.start < at);
            let starting = self.all[first..].iter().take_while(|own| own.tokens.start == at);
            let sides = (ending.into_iter().map(|own| (own, Some(Side::After))))
                .chain(
                    starting.filter(|own| own.tokens.end > at).map(|own| (own, Some(Side::Before))),
                )
                .chain(around.map(|own| (own, None)));
            let found =
                sides.filter(|(own, _)| !cures.contains_key(&own.key)).find_map(|(own, side)| {
                    let links = side.and_then(|side| doctor.links(own, side, token));
                    Some((own.key, links.or_else(|| doctor.pivot(own, side, token))?))
                });
            cures.extend(found);
        }
        cures.len() > known
    }
}

/// Finds cures.
pub(super) struct Doctor<'a, 't> {
    pub search: &'a mut Search<'t>,
    pub parts: &'a mut dyn Parts,
}

impl Doctor<'_, '_> {
    /// The nearest head rule that guards a side of the phrase, with those that lead down to it.
    #[inline]
    fn links(&mut self, phrase: &Phrase, side: Side, token: u32) -> Option<Cure> {
        let (tables, (node, wanted)) = (self.search.generator.tables, phrase.key);
        let (mut reached, mut done) = (alloc::vec![(wanted, Vec::new())], 0);
        while let Some((category, way)) = reached.get(done).cloned() {
            done += 1;
            for (rule, head, _) in tables.head_rules(category) {
                let links = [&way[..], &[rule]].concat();
                if guards(tables, rule, side, token)
                    && self.search.decide(self.parts, node, head).is_some()
                {
                    return Some(Cure::Links(links, head));
                } else if (side == Side::Before || admits(tables, rule, token))
                    && reached.iter().all(|known| known.0 != head)
                {
                    reached.push((head, links));
                }
            }
        }
        None
    }

    /// Another rule for the phrase: one that guards a side, or else one with more tokens.
    #[inline]
    fn pivot(&mut self, phrase: &Phrase, side: Option<Side>, token: u32) -> Option<Cure> {
        let (tables, (node, wanted)) = (self.search.generator.tables, phrase.key);
        let words =
            |rule| tables.script(rule).filter(|piece| matches!(piece, Piece::Word(_))).count();
        let present = words(phrase.way.plan.rule);
        let is_cure = |way: &Way| {
            let rule = way.plan.rule;
            side.map_or(words(rule) > present, |side| guards(tables, rule, side, token))
        };
        let others = self.search.matches(self.parts, node).filter(|&own| own != phrase.way.index);
        let mut ways = others.filter_map(|index| self.search.say(self.parts, index, wanted));
        ways.find(is_cure).map(Cure::Pivot)
    }
}
