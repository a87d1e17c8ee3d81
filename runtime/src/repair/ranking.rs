//! Choosing the words, and putting the repairs of one size in order.
//!
//! A search from the top keeps only what leads to a sentence, and opens each guess into the words
//! that it stands for. Then every node gets its best few *different* sets of edits from those of its
//! children, so a repair comes once however many trees it has. Cost: the readings that are kept,
//! times the number of repairs that are asked for and its logarithm.

use super::chart::graph::Kind;
use super::lattice::{Action, Arc, Lattice, Sentences};
use super::speller::Speller;
use crate::forest::Rules;
use crate::hash::{Map, mix};
use crate::language::{Budget, Spent};
use crate::spelling::Ruler;
use crate::table::NONE;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

/// How often a cycle is gone round for the sake of its weights, which may grow without end.
const ROUNDS: usize = 8;

/// Less is better, field by field. The cost of a whole is the sum of those of its parts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    /// The characters that are changed.
    spelling: u64,
    /// Minus the logarithm of the weight, in fixed point, so that equal sums are equal.
    rarity: i64,
    /// Favours keeping what was written, then editing late, then the tokens that the grammar has first.
    taste: u64,
    /// A hash of the edits, which tells different sets apart.
    identity: u64,
}

impl Cost {
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self {
            spelling: self.spelling + other.spelling,
            rarity: self.rarity.saturating_add(other.rarity),
            taste: self.taste.saturating_add(other.taste),
            identity: self.identity.wrapping_add(other.identity),
        }
    }
}

/// An arc with edits on it, and the token that it brings in, or `NONE`.
#[derive(Clone, Copy)]
struct Choice {
    arc: u32,
    token: u32,
}

/// One way to make a node: of two others, or of a choice. Node 0 stands for a missing child.
#[derive(Clone, Copy)]
struct Way {
    cost: Cost,
    children: [u32; 2],
    choice: Option<Choice>,
}

/// A way, with one of the candidates of each child.
#[derive(Clone, Copy)]
struct Candidate {
    cost: Cost,
    way: u32,
    children: [u32; 2],
}

/// The repairs that have one number of edits.
pub(super) struct Ranking {
    arcs: Vec<Arc>,
    ways: Vec<Way>,
    /// For each node, its ways. The root is node 1.
    nodes: Vec<Range<u32>>,
    /// The nodes, each after its children unless it `is_cyclic`.
    order: Vec<u32>,
    is_cyclic: bool,
}

/// Prices the choices. It keeps a ruler for each word that is replaced.
struct Pricer<'a> {
    lattice: &'a Lattice<'a>,
    speller: &'a Speller<'a>,
    rulers: Vec<Ruler>,
    ruler_of: Map<usize, usize>,
}

impl Pricer<'_> {
    fn price(&mut self, number: u32, Arc { deleted, position, action }: Arc, token: u32) -> Cost {
        let lattice = self.lattice;
        let earliness = |position: usize| ((lattice.words.len() - position) as u64).min(1 << 20);
        let taste = |harm: u64, position| harm << 48 | earliness(position) << 24;
        let seed = mix(1, u64::from(number) << 32 | u64::from(token));
        let mut cost = Cost { identity: mix(seed >> 29, seed), ..Cost::default() };
        for position in position - deleted..position {
            cost.spelling += lattice.text(position).chars().count() as u64;
            cost.taste = cost.taste.saturating_add(taste(3, position));
        }
        if action != Action::Keep {
            let old = if action == Action::Replace { lattice.text(position) } else { "" };
            let key = if action == Action::Replace { position } else { usize::MAX };
            let ruler = self.ruler_of.add(key, self.rulers.len()).unwrap_or_else(|| {
                self.rulers.push(Ruler::new(old));
                self.rulers.len() - 1
            });
            let (distance, is_shorter) = self.speller.distance(token, old, &self.rulers[ruler]);
            cost.spelling += distance as u64;
            let harm = u64::from(action == Action::Replace) + u64::from(is_shorter);
            cost.taste = cost.taste.saturating_add(taste(harm, position) + u64::from(token));
        }
        cost
    }
}

fn rarity(rules: &Rules<'_>, rule: u32) -> i64 {
    (-rules.log_weight(rule).max(-1e4) * f64::from(1 << 24)) as i64
}

impl Ranking {
    pub fn new(
        Sentences { graph, root, arcs }: Sentences,
        lattice: &Lattice<'_>,
        speller: &Speller<'_>,
        rules: &Rules<'_>,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        // Without weights, a node that has no edits in it makes no difference.
        let mut matters = Vec::with_capacity(graph.end() as usize);
        for reading in (0..graph.end()).map(|index| graph.at(index)) {
            let of = |node: u32| matters.get(node as usize) == Some(&true);
            matters.push(match reading.kind {
                Kind::Word(arc) => arcs[arc as usize].deleted > 0,
                Kind::Guess(_) | Kind::Token(_) => true,
                _ => rules.is_weighted() || of(reading.left) || of(reading.right),
            });
        }
        let mut pricer = Pricer { lattice, speller, rulers: Vec::new(), ruler_of: Map::default() };
        // Each node stands for one of the graph, and for one from the stock also for an arc.
        let (mut sources, mut numbers) =
            (vec![(NONE, NONE), (root, NONE)], Map::with_capacity(512));
        let (mut ways, mut nodes) = (Vec::new(), Vec::from([const { 0..0 }; 1]));
        while let Some(&(source, arc)) = sources.get(nodes.len()) {
            let first = ways.len();
            for reading in graph.readings(source).map(|index| graph.at(index)) {
                let (mut cost, mut choice, mut below) = (Cost::default(), None, arc);
                match reading.kind {
                    Kind::Row => {}
                    Kind::Rule(rule) if rules.is_weighted() => cost.rarity = rarity(rules, rule),
                    Kind::Rule(_) => {}
                    Kind::Guess(arc) => below = arc,
                    Kind::Word(arc) => choice = Some(Choice { arc, token: NONE }),
                    Kind::Token(token) => choice = Some(Choice { arc, token }),
                }
                if let Some(Choice { arc, token }) = choice {
                    let own = arcs[arc as usize];
                    let is_same = lattice.words[own.position].token == token;
                    if own.action == Action::Replace && is_same && speller.is_literal(token) {
                        continue;
                    }
                    cost = pricer.price(arc, own, token);
                }
                let children = [reading.left, reading.right].map(|child| {
                    if matters.get(child as usize) != Some(&true) {
                        return 0;
                    }
                    let key = u64::from(below) << 32 | u64::from(child);
                    numbers.add(key, sources.len() as u32).unwrap_or_else(|| {
                        sources.push((child, below));
                        sources.len() as u32 - 1
                    })
                });
                ways.push(Way { cost, children, choice });
            }
            budget.charge(2 * (ways.len() - first))?;
            nodes.push(first as u32..ways.len() as u32);
        }
        let mut ranking = Self { arcs, ways, nodes, order: Vec::new(), is_cyclic: false };
        ranking.put_in_order();
        Ok(ranking)
    }

    fn put_in_order(&mut self) {
        let mut is_done = vec![None; self.nodes.len()];
        (is_done[0], is_done[1]) = (Some(true), Some(false));
        // Each with twice its next way, plus one for the second child.
        let mut open = vec![(1, 2 * self.nodes[1].start)];
        while let Some((node, next)) = open.last_mut() {
            if *next == 2 * self.nodes[*node as usize].end {
                is_done[*node as usize] = Some(true);
                self.order.push(*node);
                open.pop();
                continue;
            }
            let child = self.ways[*next as usize / 2].children[*next as usize % 2];
            *next += 1;
            match is_done[child as usize] {
                Some(is_done) => self.is_cyclic |= !is_done,
                None => {
                    is_done[child as usize] = Some(false);
                    open.push((child, 2 * self.nodes[child as usize].start));
                }
            }
        }
    }

    /// The best repairs, or all if there are fewer than `count`. Each is its arcs with edits in
    /// order, and the token that each brings in.
    pub fn best(&self, count: usize, budget: &mut Budget) -> Result<Vec<Vec<(Arc, u32)>>, Spent> {
        let mut all = vec![Candidate { cost: Cost::default(), way: NONE, children: [0; 2] }];
        let (mut lists, mut found) = (vec![0..0; self.nodes.len()], Vec::new());
        lists[0] = 0..1;
        for round in 1.. {
            let mut is_settled = true;
            for &node in &self.order {
                for way in self.nodes[node as usize].clone() {
                    let Way { cost, children, .. } = self.ways[way as usize];
                    let [lefts, rights] = children.map(|child| lists[child as usize].clone());
                    for (rank, left) in (1..).zip(lefts) {
                        let cost = cost.plus(all[left].cost);
                        found.extend(rights.clone().take(count / rank).map(|right| Candidate {
                            cost: cost.plus(all[right].cost),
                            way,
                            children: [left as u32, right as u32],
                        }));
                    }
                    budget.charge(found.len() >> 16)?;
                }
                budget.charge(found.len())?;
                keep_best(&mut found, count);
                let known = &all[lists[node as usize].clone()];
                let is_same = known.iter().map(|old| old.cost).eq(found.iter().map(|new| new.cost));
                is_settled &= is_same || (round >= ROUNDS && known.len() == found.len());
                if !is_same {
                    lists[node as usize] = all.len()..all.len() + found.len();
                    all.extend_from_slice(&found);
                }
                found.clear();
            }
            if is_settled || !self.is_cyclic {
                break;
            }
        }
        Ok(lists[1].clone().map(|candidate| self.choices(&all, candidate as u32)).collect())
    }

    fn choices(&self, all: &[Candidate], whole: u32) -> Vec<(Arc, u32)> {
        let (mut choices, mut open) = (Vec::new(), vec![whole]);
        while let Some(Candidate { cost, way, children }) = open.pop().map(|at| all[at as usize]) {
            if cost.identity != 0 {
                let choice = self.ways[way as usize].choice;
                choices.extend(choice.map(|own| (self.arcs[own.arc as usize], own.token)));
                open.extend([children[1], children[0]]);
            }
        }
        choices
    }
}

/// Keeps the cheapest of those with the same edits, and of those the `count` cheapest, in order.
fn keep_best(found: &mut Vec<Candidate>, count: usize) {
    if count == 1 {
        let best = found.iter().copied().min_by_key(|candidate| candidate.cost);
        found.clear();
        return found.extend(best);
    }
    found.sort_unstable_by_key(|candidate| candidate.cost);
    let mut seen = Map::default();
    found.retain(|candidate| seen.add(candidate.cost.identity, ()).is_none());
    found.truncate(count);
}
