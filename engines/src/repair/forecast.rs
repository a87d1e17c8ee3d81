//! Choosing the few edits that are worth a parse, in a long input with unbalanced brackets.
//!
//! A missing bracket has no place of its own, so the chart would try every edit everywhere, and
//! each could start a phrase that runs to the end. Here a finite automaton stands in for the grammar.
//! It knows only how many brackets are open and which words can be neighbours, so it accepts every
//! sentence and more. Its cheapest path through an edit is a lower bound on the cost of any repair
//! with that edit, and an edit on no path is in no repair.
//!
//! The chart then gets a [`Window`] of the edits with the lowest bounds, which is widened while more
//! repairs are wanted. A repair that costs less than every bound outside is in its right place in the
//! order. Cost: linear in the words.

use super::brackets::{Brackets, Depths};
use super::lattice::{Action, Arc, Lattice};
use super::ranking::{Cost, Pricer};
use crate::repair_chart::outlook::{Outlook, Outlooks};
use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::index::TokenId;
use ambigram_format::table::NONE;

/// A shorter input is repaired sooner without a forecast.
pub(super) const FEWEST_WORDS: usize = 32;

/// How many edits the first window has, and how many times as many each next one.
const FIRST_WIDTH: usize = 12;
const WIDENING: usize = 6;

/// Stands for a word that is brought in and is none of the brackets. It can be beside any other.
const ANY_WORD: u32 = NONE;

/// A state of the automaton at one position. Those with fewer edits sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    made: usize,
    depths: Depths,
    /// The token that was read last.
    last: u32,
}

/// A move between two nodes, by the edit with this number, or by a kept word if that is `NONE`.
struct Move {
    from: u32,
    to: u32,
    edit: u32,
}

/// Numbers the edits. At each position come the deletion, the insertions and the replacements.
struct Edits {
    /// What can be brought in: [`ANY_WORD`], and then each bracket.
    words: Vec<u32>,
}

impl Edits {
    fn per_position(&self) -> usize {
        1 + 2 * self.words.len()
    }

    fn deletion(&self, position: usize) -> usize {
        position * self.per_position()
    }

    /// The first of those that bring in a word by `action`.
    fn first(&self, action: Action, position: usize) -> usize {
        self.deletion(position) + 1 + if action == Action::Insert { 0 } else { self.words.len() }
    }

    /// The least cost of each.
    fn prices(
        &self,
        positions: usize,
        pricer: &Pricer<'_>,
        budget: &mut Budget,
    ) -> Result<Vec<Cost>, Spent> {
        let mut prices = Vec::with_capacity(positions * self.per_position());
        for position in 0..positions {
            prices.push(pricer.least_deletion(position));
            prices.extend(self.words.iter().map(|_| pricer.least_insertion(position)));
            prices.extend(pricer.least_replacements(position, &self.words[1..], budget)?);
        }
        Ok(prices)
    }
}

/// The paths of the automaton over an input, with a node for each state at each position.
struct Paths {
    /// Each comes after all the moves that lead to its start.
    moves: Vec<Move>,
    nodes: u32,
    /// The nodes at which all the edits are made and all the brackets closed.
    ends: Vec<u32>,
}

impl Paths {
    fn new(
        lattice: &Lattice<'_>,
        brackets: &Brackets,
        numbers: &Edits,
        Goal { edits, stop }: Goal,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let sets: Vec<_> = brackets.tokens.iter().copied().enumerate().collect();
        let before_brackets = Outlooks::of_sets(lattice.index(), &sets, true, budget)?;
        let mut paths = Self { moves: Vec::new(), nodes: 1, ends: Vec::new() };
        let start = State { made: 0, depths: Depths::default(), last: ANY_WORD };
        // The nodes at this position and the next, and how the words from each on change the depths.
        let mut nodes = [BTreeMap::from([(start, 0)]), BTreeMap::new()];
        let tokens = lattice.words.iter().map(|word| word.token);
        let mut rests = [tokens.fold(start.depths, |sum, token| brackets.after(sum, token)); 2];
        for (position, word) in lattice.words.iter().enumerate() {
            let is_end = position + 1 == lattice.words.len();
            let change = brackets.after(Depths::default(), word.token);
            rests[1] = core::array::from_fn(|pair| rests[0][pair] - change[pair]);
            while let Some((state, from)) = nodes[0].pop_first() {
                let mut go = |passes_word: bool, next: State, edit: usize| {
                    let side = usize::from(passes_word);
                    // An edit that turns a bracket round changes its depth by two.
                    let can_close = |(depth, rest): (&i32, i32)| {
                        *depth >= 0
                            && (depth + rest).unsigned_abs() as usize <= 2 * (edits - next.made)
                    };
                    if next.depths.iter().zip(rests[side]).all(can_close) {
                        let to = *nodes[side].entry(next).or_insert(paths.nodes);
                        paths.nodes += u32::from(to == paths.nodes);
                        paths.moves.push(Move { from, to, edit: edit as u32 });
                    }
                };
                let fits = |next: Outlook<'_>| {
                    state.last == ANY_WORD || next.follows(TokenId(state.last).column())
                };
                let read =
                    |last, made| State { made, depths: brackets.after(state.depths, last), last };
                let may_keep = lattice.may_keep(position, edits - state.made)
                    && fits(lattice.before(position))
                    && (state.made > 0 || position <= stop);
                if may_keep && !is_end {
                    go(true, read(word.token, state.made), NONE as usize);
                } else if may_keep && state.made == edits {
                    paths.ends.push(from);
                }
                budget.charge(1)?;
                if state.made == edits {
                    continue;
                }
                budget.charge(numbers.words.len())?;
                let made = state.made + 1;
                if !is_end {
                    go(true, State { made, ..state }, numbers.deletion(position));
                }
                for (index, &token) in numbers.words.iter().enumerate() {
                    if token != ANY_WORD && !fits(before_brackets.before(index - 1)) {
                        continue;
                    }
                    go(false, read(token, made), numbers.first(Action::Insert, position) + index);
                    if !is_end && token != word.token {
                        go(
                            true,
                            read(token, made),
                            numbers.first(Action::Replace, position) + index,
                        );
                    }
                }
            }
            nodes.swap(0, 1);
            rests[0] = rests[1];
        }
        Ok(paths)
    }

    /// For each edit, the least cost of a whole path through it, if there is any.
    fn bounds(&self, prices: &[Cost]) -> Vec<Option<Cost>> {
        let price = |own: &Move| prices.get(own.edit as usize).copied().unwrap_or_default();
        let lower = |known: &mut Option<Cost>, cost: Cost| {
            *known = Some(known.map_or(cost, |known| known.min(cost)));
        };
        let mut so_far = vec![None; self.nodes as usize];
        so_far[0] = Some(Cost::default());
        for own in &self.moves {
            let cost = so_far[own.from as usize].expect("a node is made by a move to it");
            lower(&mut so_far[own.to as usize], cost.plus(price(own)));
        }
        let mut to_come = vec![None; self.nodes as usize];
        self.ends.iter().for_each(|&end| to_come[end as usize] = Some(Cost::default()));
        let mut bounds = vec![None; prices.len()];
        for own in self.moves.iter().rev() {
            let Some(cost) = to_come[own.to as usize].map(|cost| cost.plus(price(own))) else {
                continue;
            };
            lower(&mut to_come[own.from as usize], cost);
            if let (Some(bound), Some(before)) =
                (bounds.get_mut(own.edit as usize), so_far[own.from as usize])
            {
                lower(bound, before.plus(cost));
            }
        }
        bounds
    }
}

/// The repairs that are sought.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// How many edits they have.
    pub edits: usize,
    /// The parser stopped at this word, so no repair leaves all as it is past there.
    pub stop: usize,
}

/// The edits that can be in a repair with one number of edits.
pub(super) struct Forecast {
    /// Their bounds and numbers, the lowest first. The first `taken` are in the window.
    candidates: Vec<(Cost, usize)>,
    taken: usize,
    pub window: Window,
}

impl Forecast {
    /// Its window is still empty.
    pub fn new(
        lattice: &Lattice<'_>,
        brackets: &Brackets,
        goal: Goal,
        pricer: &Pricer<'_>,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let edits = Edits { words: [&[ANY_WORD], &brackets.tokens[..]].concat() };
        let paths = Paths::new(lattice, brackets, &edits, goal, budget)?;
        let mut candidates = Vec::new();
        if !paths.ends.is_empty() {
            let bounds = paths.bounds(&edits.prices(lattice.words.len(), pricer, budget)?);
            candidates
                .extend(bounds.into_iter().zip(0..).filter_map(|(own, edit)| Some((own?, edit))));
            candidates.sort_unstable();
        }
        let is_tried = vec![false; lattice.words.len() * edits.per_position()];
        Ok(Self { candidates, taken: 0, window: Window { edits, is_tried } })
    }

    /// Whether there is no repair.
    pub fn is_empty(&self) -> bool {
        self.candidates.is_empty()
    }

    /// Widens the window, and gives the least cost of a repair that is still outside, if any can be.
    pub fn widen(&mut self) -> Option<Cost> {
        let width = (self.taken * WIDENING).max(FIRST_WIDTH);
        // A repair cannot be told to be better than one with the same bound, so ties go together.
        self.taken = match self.candidates.get(width) {
            Some(&(last, _)) => self.candidates.partition_point(|own| own.0 <= last),
            None => self.candidates.len(),
        };
        self.candidates[..self.taken].iter().for_each(|own| self.window.is_tried[own.1] = true);
        self.candidates.get(self.taken).map(|own| own.0)
    }
}

/// The edits that one pass of the chart tries.
pub(super) struct Window {
    edits: Edits,
    is_tried: Vec<bool>,
}

impl Window {
    /// Whether each of the words is tried that the action of `arc` can bring in.
    fn choices(&self, arc: Arc) -> &[bool] {
        &self.is_tried[self.edits.first(arc.action, arc.position)..][..self.edits.words.len()]
    }

    /// Whether any edit is tried at the word at `position`.
    pub fn has_edit_at(&self, position: usize) -> bool {
        self.is_tried[self.edits.deletion(position)..][..self.edits.per_position()].contains(&true)
    }

    pub fn allows(&self, arc: Arc) -> bool {
        let mut deleted = arc.position - arc.deleted..arc.position;
        deleted.all(|position| self.is_tried[self.edits.deletion(position)])
            && (arc.action == Action::Keep || self.choices(arc).contains(&true))
    }

    /// The tokens that `arc` may bring in, unless it may bring in any.
    pub fn tokens(&self, arc: Arc) -> Option<Vec<u32>> {
        let tried = self.edits.words.iter().zip(self.choices(arc)).filter(|own| *own.1);
        tried.map(|(&token, _)| (token != ANY_WORD).then_some(token)).collect()
    }
}
