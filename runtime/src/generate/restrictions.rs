//! Keeping a token from following a rule that ends in `!token`.
//!
//! Whether it does follow is known only once both sides are said. So the walk notes its phrases, and
//! for each violation one of them gets an *override*: a head rule that prints something on the right
//! side of it, such as a `;` or a pair of brackets, or another of its own rules. Then the value is
//! said again.
//!
//! The phrases are tried in this order: those that end at the violation, then those that start there,
//! each from the outermost inwards, and last the phrase around the place.

use super::printer::Violation;
use super::search::{Search, Way};
use super::tables::HeadRule;
use super::value::{NodeId, Parts};
use super::{Mark, Piece, Tables};
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use core::ops::Range;

/// How a part is to be said as a category, in place of the first way.
pub(super) enum Override {
    /// Within these head rules, the outermost first, as the category `head`.
    Links { links: Vec<u32>, head: u32 },
    /// In this way.
    Pivot(Way),
}

/// A part that has been said as a category.
struct Phrase {
    node: NodeId,
    wanted: u32,
    way: Way,
    /// The indices of its tokens.
    tokens: Range<usize>,
    /// The phrase around it.
    parent: Option<usize>,
    /// How many tasks were left when it started.
    tasks: usize,
}

/// The phrases of one walk, in the order in which they start.
#[derive(Default)]
pub(super) struct Phrases {
    all: Vec<Phrase>,
    /// The innermost phrase that has not ended.
    open: Option<usize>,
    /// For each restriction that was printed, the phrase that it stood in.
    owners: Vec<Option<usize>>,
}

/// Where the place of a violation lies, as seen from a phrase.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Before,
    After,
    Within,
}

impl Phrases {
    /// Starts a phrase at the token with the index `at`, while so many other `tasks` are left.
    #[inline]
    pub fn enter(&mut self, node: NodeId, wanted: u32, way: Way, at: usize, tasks: usize) {
        self.all.push(Phrase { node, wanted, way, tokens: at..at, parent: self.open, tasks });
        self.open = Some(self.all.len() - 1);
    }

    /// Ends, before the token with the index `at`, the phrases that own none of the `tasks` left.
    #[inline]
    pub fn leave(&mut self, at: usize, tasks: usize) {
        while let Some(open) = self.open
            && self.all[open].tasks >= tasks
        {
            self.all[open].tokens.end = at;
            self.open = self.all[open].parent;
        }
    }

    /// Notes that a restriction is printed here.
    #[inline]
    pub fn note_restriction(&mut self) {
        self.owners.push(self.open);
    }

    /// The phrases whose override might mend a violation, in the order in which they are tried.
    #[inline]
    fn candidates(&self, violation: Violation) -> Vec<(&Phrase, Side)> {
        let at = violation.at;
        let mut candidates = Vec::new();
        let mut around = self.owners[violation.restriction];
        while let Some(index) = around
            && self.all[index].tokens.end == at
        {
            candidates.push((&self.all[index], Side::After));
            around = self.all[index].parent;
        }
        candidates.reverse();
        let first = self.all.partition_point(|phrase| phrase.tokens.start < at);
        for phrase in &self.all[first..] {
            if phrase.tokens.start != at {
                break;
            } else if phrase.tokens.end > at {
                candidates.push((phrase, Side::Before));
            }
        }
        if let Some(index) = around {
            candidates.push((&self.all[index], Side::Within));
        }
        candidates
    }
}

/// The overrides for one value. A part has at most one for each category.
#[derive(Default)]
pub(super) struct Overrides {
    all: Vec<Override>,
    indices: Map<(NodeId, u32), usize>,
}

impl Overrides {
    #[inline]
    pub fn get(&self, node: NodeId, wanted: u32) -> Option<&Override> {
        Some(&self.all[self.indices.get((node, wanted))?])
    }

    /// Adds an override for each place with `violations` where one helps, and says whether any did.
    #[inline]
    pub fn add_for(
        &mut self,
        violations: &[Violation],
        phrases: &Phrases,
        search: &mut Search<'_>,
        parts: &mut dyn Parts,
    ) -> bool {
        let known = self.all.len();
        for (index, &violation) in violations.iter().enumerate() {
            // Of several at one place, the last is that of the outermost rule. What is printed has
            // to lie outside that rule.
            if violations.get(index + 1).is_some_and(|next| next.at == violation.at) {
                continue;
            }
            for &(phrase, side) in &phrases.candidates(violation) {
                if self.get(phrase.node, phrase.wanted).is_some() {
                    continue;
                }
                let found = guarding_links(search, parts, phrase, side, violation.token)
                    .or_else(|| other_pivot(search, parts, phrase, side, violation.token));
                if let Some(found) = found {
                    self.indices.add((phrase.node, phrase.wanted), self.all.len());
                    self.all.push(found);
                    break;
                }
            }
        }
        self.all.len() > known
    }
}

/// Whether a rule lets `token` follow it.
#[inline]
fn admits(tables: &Tables<'_>, rule: u32, token: u32) -> bool {
    tables.script(rule).all(|piece| piece != Piece::Mark(Mark::NotBefore(token)))
}

/// Whether a rule has fixed text at that side, which keeps `token` from the restriction.
#[inline]
fn guards(tables: &Tables<'_>, rule: u32, side: Side, token: u32) -> bool {
    let is_fixed = |piece| matches!(piece, Some(Piece::Word(_) | Piece::Filler(_)));
    let mut daughters = tables.script(rule).filter(|piece| piece.is_daughter());
    if side == Side::Before {
        let first = daughters.next();
        is_fixed(first) && first != Some(Piece::Word(token))
    } else {
        is_fixed(daughters.next_back()) && admits(tables, rule, token)
    }
}

/// The nearest head rule that guards a side of the phrase, with those that lead down to it.
#[inline]
fn guarding_links(
    search: &mut Search<'_>,
    parts: &mut dyn Parts,
    phrase: &Phrase,
    side: Side,
    token: u32,
) -> Option<Override> {
    /// A category, and the head rules that lead down to it.
    struct Reached {
        category: u32,
        links: Vec<u32>,
    }
    if side == Side::Within {
        return None;
    }
    let tables = search.generator.tables;
    // The search is breadth-first, and its queue is `reached[next..]`.
    let mut reached = alloc::vec![Reached { category: phrase.wanted, links: Vec::new() }];
    let mut next = 0;
    while next < reached.len() {
        for &HeadRule { rule, head, .. } in &tables.head_rules(reached[next].category) {
            let mut links = reached[next].links.clone();
            links.push(rule);
            if guards(tables, rule, side, token)
                && search.decide(parts, phrase.node, head).is_some()
            {
                return Some(Override::Links { links, head });
            }
            // A rule on the way must not bring the same restriction back.
            let is_harmless = side == Side::Before || admits(tables, rule, token);
            if is_harmless && reached.iter().all(|known| known.category != head) {
                reached.push(Reached { category: head, links });
            }
        }
        next += 1;
    }
    None
}

/// Another rule for the phrase: one that guards the side, or for a place within, one with more words.
#[inline]
fn other_pivot(
    search: &mut Search<'_>,
    parts: &mut dyn Parts,
    phrase: &Phrase,
    side: Side,
    token: u32,
) -> Option<Override> {
    let tables = search.generator.tables;
    let words = |rule| tables.script(rule).filter(|piece| matches!(piece, Piece::Word(_))).count();
    for index in search.graph.matches_of(parts, phrase.node) {
        if index == phrase.way.index {
            continue;
        }
        let Some(way) = search.working_way(parts, index, phrase.wanted) else { continue };
        let helps = match side {
            Side::Within => words(way.plan.rule) > words(phrase.way.plan.rule),
            _ => guards(tables, way.plan.rule, side, token),
        };
        if helps {
            return Some(Override::Pivot(way));
        }
    }
    None
}
