//! Choosing the words, and putting the repairs of one size in order.
//!
//! A search from the top keeps only the nodes that lead to a sentence. Each guess among them gets its
//! best few words, and every other node its best few *different* sets of edits from those of its
//! children, so a repair comes once however many trees it has. Cost: the readings that are kept,
//! times the number of repairs that are asked for and its logarithm.

use super::guesses::Guesses;
use super::lattice::{Action, Arc, Lattice, Sentences};
use super::speller::{Distances, Speller, WHOLE_WORD};
use crate::packed::Rules;
use crate::repair_chart::graph::{Kind, Reading};
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::{Map, mix};
use ambigram_format::index::RuleId;
use ambigram_format::table::NONE;
use ambigram_runtime::lexer::{END, UNKNOWN};
use core::ops::Range;

/// How often a cycle is gone round for the sake of its weights, which may grow without end.
pub(super) const ROUNDS: usize = 8;

/// Minus the logarithm of a rule's weight, in fixed point, so that equal sums are equal.
pub(super) fn rarity(rules: &Rules<'_>, rule: RuleId) -> i64 {
    (-rules.log_weight(rule).max(-1e4) * f64::from(1 << 24)) as i64
}

/// Less is better, field by field. The cost of a whole is the sum of those of its parts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost {
    /// See [`WHOLE_WORD`].
    spelling: usize,
    rarity: i64,
    /// Favours keeping the user's values, then editing late, deleting, and the earlier tokens.
    taste: u64,
    /// A hash of the edits, which tells different sets apart. It is 0 for none.
    identity: u64,
}

impl Cost {
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self {
            spelling: self.spelling + other.spelling,
            rarity: self.rarity.saturating_add(other.rarity),
            taste: self.taste.saturating_add(other.taste),
            identity: self.identity.wrapping_add(other.identity),
        }
    }
}

#[derive(Clone, Copy)]
enum Making {
    /// The candidates with these indices, side by side.
    Pair(u32, u32),
    /// An arc, and the token that it brings in, or `NONE`.
    Choice(u32, u32),
}

/// A set of edits for a node. Candidate 0 has none.
#[derive(Clone, Copy)]
struct Candidate {
    cost: Cost,
    making: Making,
}

/// The cheapest different candidates of those that it is offered.
struct Shortlist {
    found: Vec<Candidate>,
    count: usize,
}

impl Shortlist {
    #[inline(always)]
    fn offer(&mut self, cost: Cost, making: Making) {
        match &mut self.found[..] {
            [best] if self.count == 1 && cost < best.cost => *best = Candidate { cost, making },
            [_] if self.count == 1 => {}
            _ => self.found.push(Candidate { cost, making }),
        }
    }

    /// Offers each pair of `all` the candidates that has few enough better ones.
    #[inline(always)]
    fn offer_pairs(
        &mut self,
        rarity: i64,
        all: &[Candidate],
        lefts: Range<u32>,
        rights: Range<u32>,
    ) {
        for (rank, left) in (1..).zip(lefts) {
            let cost = all[left as usize].cost.plus(Cost { rarity, ..Cost::default() });
            for right in rights.clone().take(if rank == 1 { self.count } else { self.count / rank })
            {
                self.offer(cost.plus(all[right as usize].cost), Making::Pair(left, right));
            }
        }
    }

    /// Nothing that costs more in spelling can be on the list.
    #[inline(always)]
    fn most_spelling(&self) -> usize {
        self.found.first().filter(|_| self.count == 1).map_or(usize::MAX, |best| best.cost.spelling)
    }

    fn sort(&mut self) {
        if self.found.len() > 1 {
            self.found.sort_unstable_by_key(|candidate| candidate.cost);
            let mut seen = Map::default();
            self.found.retain(|candidate| seen.add(candidate.cost.identity, ()).is_none());
            self.found.truncate(self.count);
        }
    }
}

/// Prices the edits on arcs.
pub(super) struct Pricer<'a> {
    lattice: &'a Lattice<'a>,
    speller: &'a Speller<'a>,
    guesses: &'a Guesses,
    /// By the position of the word that is replaced. The end stands for an insertion.
    distances: Vec<(usize, Distances<'a>)>,
}

impl<'a> Pricer<'a> {
    pub fn new(lattice: &'a Lattice<'a>, speller: &'a Speller<'a>, guesses: &'a Guesses) -> Self {
        Self { lattice, speller, guesses, distances: Vec::new() }
    }

    /// For an edit that ends before the word at `position`.
    fn taste(&self, loses_value: bool, position: usize) -> u64 {
        u64::from(loses_value) << 48
            | ((self.lattice.words.len() - position) as u64).min(1 << 20) << 24
    }

    fn is_value(&self, position: usize) -> bool {
        let token = self.lattice.words[position].token;
        token != UNKNOWN && token != END && !self.speller.is_literal(token)
    }

    /// No edit costs less that has this `spelling` and `taste`. Where there are weights, they count
    /// before taste and may be any.
    fn at_least(&self, spelling: usize, taste: u64) -> Cost {
        match self.speller.setup.parser.rules.is_weighted() {
            true => Cost { spelling, rarity: i64::MIN, ..Cost::default() },
            false => Cost { spelling, taste, ..Cost::default() },
        }
    }

    /// A lower bound on the cost of deleting the word at `position`.
    pub fn least_deletion(&self, position: usize) -> Cost {
        self.at_least(WHOLE_WORD, self.taste(self.is_value(position), position + 1))
    }

    /// The same for putting a word before it.
    pub fn least_insertion(&self, position: usize) -> Cost {
        self.at_least(WHOLE_WORD, self.taste(false, position))
    }

    /// The same for replacing it with any token, and then with each of `tokens`.
    pub fn least_replacements(
        &self,
        position: usize,
        tokens: &[u32],
        budget: &mut Budget,
    ) -> Result<Vec<Cost>, Spent> {
        budget.charge(4 + self.speller.spellings.tokens.len() / 16)?;
        let mut distances = Distances::new(self.speller, self.lattice.text(position));
        let near = distances.respellings();
        let mut spelling =
            |&token: &u32| distances.within(token, usize::MAX).map_or(0, |own| own.0);
        let nearest = near.iter().map(&mut spelling).min().unwrap_or(WHOLE_WORD + 1);
        let taste = self.taste(self.is_value(position), position + 1);
        let spellings = [nearest].into_iter().chain(tokens.iter().map(spelling));
        Ok(spellings.map(|spelling| self.at_least(spelling, taste)).collect())
    }

    fn identity(arc: u32, token: u32) -> u64 {
        let seed = mix(1, u64::from(arc) << 32 | u64::from(token));
        mix(seed >> 29, seed)
    }

    fn deletions(&self, Arc { deleted, position, .. }: Arc) -> Cost {
        let cost = |position| Cost {
            spelling: WHOLE_WORD,
            taste: self.taste(self.is_value(position), position + 1),
            ..Cost::default()
        };
        (position - deleted..position).map(cost).fold(Cost::default(), Cost::plus)
    }

    /// Offers the edits of a `leaf` on the arc with this `number`, and gives the steps that it took.
    fn offer(
        &mut self,
        leaf: Reading,
        number: u32,
        (arc, token): (Arc, u32),
        list: &mut Shortlist,
    ) -> usize {
        if leaf.kind == Kind::Guess(number) {
            return self.offer_words(self.guesses.words.at(leaf.left), number, arc, list);
        } else if token != NONE {
            return self.offer_words(&[(token, 0)], number, arc, list);
        }
        let identity = if arc.deleted == 0 { 0 } else { Self::identity(number, NONE) };
        list.offer(Cost { identity, ..self.deletions(arc) }, Making::Choice(number, NONE));
        0
    }

    /// Offers each of `words` on the arc with this `number`, and gives the steps that it took.
    fn offer_words(
        &mut self,
        words: &[(u32, i64)],
        number: u32,
        arc: Arc,
        list: &mut Shortlist,
    ) -> usize {
        let (lattice, is_replaced) = (self.lattice, arc.action == Action::Replace);
        let old = if is_replaced { arc.position } else { lattice.words.len() - 1 };
        let deletions = self.deletions(arc);
        let end = arc.position + usize::from(is_replaced);
        let tastes = [self.is_value(old), true].map(|loses_value| self.taste(loses_value, end));
        let mut steps = words.len() / 4;
        let place =
            self.distances.binary_search_by_key(&old, |known| known.0).unwrap_or_else(|place| {
                steps += self.speller.setup.index.layout.tokens as usize / 16;
                self.distances
                    .insert(place, (old, Distances::new(self.speller, lattice.text(old))));
                place
            });
        let (distances, same) = (&mut self.distances[place].1, lattice.words[old].token);
        for &(token, rarity) in words {
            let most = list.most_spelling() - deletions.spelling;
            let Some((spelling, cuts)) = distances.within(token, most) else { continue };
            if token != same || !self.speller.is_literal(token) {
                let taste = tastes[usize::from(cuts)] + u64::from(token);
                let own = Cost { spelling, rarity, taste, identity: Self::identity(number, token) };
                list.offer(deletions.plus(own), Making::Choice(number, token));
            }
        }
        steps
    }
}

/// The repairs that have one number of edits.
pub(super) struct Ranking {
    sentences: Sentences,
    /// The nodes under the root, each after its children unless it `is_cyclic`.
    order: Vec<u32>,
    is_cyclic: bool,
    /// If only some edits were tried, the least that a repair with another could cost.
    pub untried: Option<Cost>,
}

impl Ranking {
    pub fn new(sentences: Sentences, untried: Option<Cost>) -> Self {
        let Sentences { graph, root, .. } = &sentences;
        let mut is_new = vec![true; graph.end() as usize];
        let (mut order, mut is_open, mut is_cyclic) =
            (Vec::new(), vec![false; is_new.len()], false);
        let mut open = vec![(*root, false)];
        while let Some((node, is_done)) = open.pop() {
            if is_done {
                is_open[node as usize] = false;
                order.push(node);
            } else if core::mem::take(&mut is_new[node as usize]) {
                is_open[node as usize] = true;
                open.push((node, true));
                for child in graph.readings(node).flat_map(|index| graph.at(index).children()) {
                    is_cyclic |= is_open[child as usize];
                    open.extend(is_new[child as usize].then_some((child, false)));
                }
            }
        }
        Self { sentences, order, is_cyclic, untried }
    }

    /// The best repairs, or all if there are fewer than `count`. Each is its arcs with edits in
    /// order, and the token that each brings in.
    pub fn best(
        &self,
        count: usize,
        pricer: &mut Pricer<'_>,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<(Arc, u32)>>, Spent> {
        let (Sentences { graph, root, arcs }, rules) =
            (&self.sentences, pricer.speller.setup.parser.rules);
        let mut all = vec![Candidate { cost: Cost::default(), making: Making::Pair(0, 0) }];
        let mut lists = vec![0..0_u32; graph.end() as usize];
        let mut list = Shortlist { found: Vec::new(), count };
        for round in 1.. {
            let mut is_settled = true;
            for &node in &self.order {
                for reading in graph.readings(node).map(|index| graph.at(index)) {
                    let before = list.found.len();
                    let rarity = match reading.kind {
                        Kind::Rule(rule) if rules.is_weighted() => rarity(rules, rule),
                        _ => 0,
                    };
                    match reading.kind {
                        Kind::Guess(arc) | Kind::Word(arc) => {
                            budget.charge(pricer.offer(
                                reading,
                                arc,
                                arcs[arc as usize],
                                &mut list,
                            ))?;
                        }
                        Kind::Rule(_) | Kind::Row => {
                            let of =
                                |child: u32| lists.get(child as usize).map_or(0..1, Clone::clone);
                            list.offer_pairs(rarity, &all, of(reading.left), of(reading.right));
                        }
                    }
                    budget.charge(1 + list.found.len() - before)?;
                }
                list.sort();
                let (known, found) = (&mut lists[node as usize], &list.found);
                let costs = known.clone().map(|at| all[at as usize].cost);
                if !costs.eq(found.iter().map(|new| new.cost)) {
                    is_settled &= round >= ROUNDS && known.len() == found.len();
                    *known = all.len() as u32..(all.len() + found.len()) as u32;
                    all.extend_from_slice(found);
                }
                list.found.clear();
            }
            if is_settled || !self.is_cyclic {
                break;
            }
        }
        let is_sure = |&candidate: &u32| {
            self.untried.is_none_or(|untried| all[candidate as usize].cost < untried)
        };
        Ok(lists[*root as usize]
            .clone()
            .take_while(is_sure)
            .map(|candidate| self.choices(&all, candidate))
            .collect())
    }

    fn choices(&self, all: &[Candidate], whole: u32) -> Vec<(Arc, u32)> {
        let (mut choices, mut open) = (Vec::new(), vec![whole]);
        while let Some(Candidate { cost, making }) = open.pop().map(|at| all[at as usize]) {
            match making {
                _ if cost.identity == 0 => {}
                Making::Pair(left, right) => open.extend([right, left]),
                Making::Choice(arc, token) => {
                    choices.push((self.sentences.arcs[arc as usize].0, token))
                }
            }
        }
        choices
    }
}
