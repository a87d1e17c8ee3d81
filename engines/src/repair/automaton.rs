//! A finite automaton that stands in for the grammar, to bound the cost of each edit.
//!
//! It knows only how many brackets are open and which words can be neighbours, so it accepts every
//! sentence and more. Its cheapest path through an edit is therefore a lower bound on the cost of any
//! repair with that edit, and an edit on no path is in no repair. Cost: linear in the words.

use super::arcs::Action;
use super::brackets::{Brackets, Depths};
use super::cost::Cost;
use super::lattice::EditLattice;
use crate::repair_chart::lookahead::{Lookahead, Lookaheads, Member};
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::{Key, Map, mix};
use ambigram_format::index::TokenId;
use ambigram_format::table::NONE;

/// Stands for a word that is brought in and is none of the brackets. It can be beside any other.
pub(super) const ANY_WORD: u32 = NONE;

/// The edit of a move that keeps a word.
const NO_EDIT: usize = NONE as usize;

/// Numbers the edits. At each position come the deletion, the insertions and the replacements.
pub(super) struct EditNumbers {
    /// What can be brought in: [`ANY_WORD`], and then each bracket.
    pub words: Vec<u32>,
}

impl EditNumbers {
    #[inline]
    pub fn new(brackets: &Brackets) -> Self {
        let mut words = vec![ANY_WORD];
        words.extend_from_slice(&brackets.tokens);
        Self { words }
    }

    #[inline]
    pub fn per_position(&self) -> usize {
        1 + 2 * self.words.len()
    }

    #[inline]
    pub fn deletion(&self, position: usize) -> usize {
        position * self.per_position()
    }

    /// The first of the edits that bring in a word at `position` by `action`.
    #[inline]
    pub fn first(&self, action: Action, position: usize) -> usize {
        let insertions = self.deletion(position) + 1;
        if action == Action::Insert { insertions } else { insertions + self.words.len() }
    }
}

/// The repairs that are sought.
#[derive(Clone, Copy)]
pub(super) struct Target {
    /// How many edits they have.
    pub edits: usize,
    /// The parser stopped at this word, so every repair has made an edit before it gets past it.
    pub stop: usize,
}

/// A state of the automaton.
#[derive(Clone, Copy, PartialEq, Eq)]
struct State {
    /// How many edits it has made.
    made: usize,
    depths: Depths,
    /// The token that it read last.
    last: u32,
}

impl Key for State {
    #[inline]
    fn hash(self) -> u64 {
        let mut hash = mix(self.made as u64, self.last.into());
        for depth in self.depths {
            hash = mix(hash, depth as u64);
        }
        hash
    }
}

/// A move between two nodes, by the edit with this number or by [`NO_EDIT`].
struct Move {
    from: u32,
    to: u32,
    edit: u32,
}

/// The nodes at one position of the input.
#[derive(Default)]
struct Layer {
    nodes: Map<State, u32>,
    /// The nodes whose moves are yet to be added, by how many edits they have made.
    pending: Vec<Vec<(State, u32)>>,
    /// By how much the words from this position on change the depths.
    rest: Depths,
}

/// The paths of the automaton over an input, with a node for each state at each position.
pub(super) struct Trellis {
    /// Each comes after all the moves that lead to its start.
    moves: Vec<Move>,
    /// Node 0 is the start.
    node_count: u32,
    /// The nodes at which all the edits are made and all the brackets closed.
    ends: Vec<u32>,
}

struct TrellisBuilder<'a> {
    lattice: &'a EditLattice<'a>,
    brackets: &'a Brackets,
    numbers: &'a EditNumbers,
    target: Target,
    /// The lookahead before each of the brackets' tokens.
    before_brackets: Lookaheads,
    trellis: Trellis,
    here: Layer,
    next: Layer,
}

/// Where a move leads: an insertion stays at its position, and any other passes the word there.
#[derive(Clone, Copy)]
enum Side {
    Here,
    Next,
}

impl TrellisBuilder<'_> {
    /// Adds all the moves from the node `from`, which has `state` at `position`.
    #[inline]
    fn expand(
        &mut self,
        position: usize,
        state: State,
        from: u32,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let Self { lattice, brackets, numbers, target, .. } = *self;
        let token = lattice.words[position].token;
        let is_end = position + 1 == lattice.words.len();
        let fits = |next: Lookahead<'_>| {
            state.last == ANY_WORD || next.can_follow(TokenId(state.last).column())
        };
        let after = |last, made| State { made, depths: brackets.after(state.depths, last), last };

        let may_keep = lattice.may_keep(position, target.edits - state.made)
            && fits(lattice.lookaheads.before(position))
            && (state.made > 0 || position <= target.stop);
        if may_keep && !is_end {
            self.add_move(from, Side::Next, after(token, state.made), NO_EDIT);
        } else if may_keep && state.made == target.edits {
            self.trellis.ends.push(from);
        }
        budget.charge(1)?;
        if state.made == target.edits {
            return Ok(());
        }

        budget.charge(numbers.words.len())?;
        let made = state.made + 1;
        if !is_end {
            self.add_move(from, Side::Next, State { made, ..state }, numbers.deletion(position));
        }
        for (index, &new) in numbers.words.iter().enumerate() {
            if new != ANY_WORD && !fits(self.before_brackets.before(index - 1)) {
                continue;
            }
            let insertion = numbers.first(Action::Insert, position) + index;
            self.add_move(from, Side::Here, after(new, made), insertion);
            if !is_end && new != token {
                let replacement = numbers.first(Action::Replace, position) + index;
                self.add_move(from, Side::Next, after(new, made), replacement);
            }
        }
        Ok(())
    }

    /// Adds a move to `state`, unless the edits that are left cannot balance its brackets.
    #[inline]
    fn add_move(&mut self, from: u32, side: Side, state: State, edit: usize) {
        let layer = match side {
            Side::Here => &mut self.here,
            Side::Next => &mut self.next,
        };
        // An edit changes a depth by two at most, which is when it turns a bracket round.
        let most_change = 2 * (self.target.edits - state.made);
        for (&depth, &rest) in state.depths.iter().zip(&layer.rest) {
            if depth < 0 || (depth + rest).unsigned_abs() as usize > most_change {
                return;
            }
        }
        let fresh = self.trellis.node_count;
        let to = layer.nodes.add(state, fresh).unwrap_or(fresh);
        if to == fresh {
            self.trellis.node_count += 1;
            while layer.pending.len() <= state.made {
                layer.pending.push(Vec::new());
            }
            layer.pending[state.made].push((state, fresh));
        }
        self.trellis.moves.push(Move { from, to, edit: edit as u32 });
    }
}

impl Trellis {
    #[inline]
    pub fn new(
        lattice: &EditLattice<'_>,
        brackets: &Brackets,
        numbers: &EditNumbers,
        target: Target,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let mut members = Vec::new();
        for (set, &token) in brackets.tokens.iter().enumerate() {
            members.push(Member { set, token });
        }
        let mut builder = TrellisBuilder {
            lattice,
            brackets,
            numbers,
            target,
            before_brackets: Lookaheads::of_sets(&lattice.setup.index, &members, budget)?,
            trellis: Self { moves: Vec::new(), node_count: 1, ends: Vec::new() },
            here: Layer::default(),
            next: Layer::default(),
        };
        let start = State { made: 0, depths: Depths::default(), last: ANY_WORD };
        builder.here.pending.push(vec![(start, 0)]);
        for word in &lattice.words {
            builder.here.rest = brackets.after(builder.here.rest, word.token);
        }

        for (position, word) in lattice.words.iter().enumerate() {
            let change = brackets.after(Depths::default(), word.token);
            builder.next.rest = core::array::from_fn(|pair| builder.here.rest[pair] - change[pair]);
            // A move within a layer makes an edit. So if the nodes with fewer edits go first, each
            // node has all the moves to it before it gets those from it.
            let mut made = 0;
            while made < builder.here.pending.len() {
                while let Some((state, node)) = builder.here.pending[made].pop() {
                    builder.expand(position, state, node, budget)?;
                }
                made += 1;
            }
            builder.here.nodes.clear();
            core::mem::swap(&mut builder.here, &mut builder.next);
        }
        Ok(builder.trellis)
    }

    /// Whether any path reaches the end.
    #[inline]
    pub fn has_path(&self) -> bool {
        !self.ends.is_empty()
    }

    /// For each edit, the least cost of a whole path through it, if there is any. Each edit costs
    /// what `prices` says. This is the Viterbi algorithm, run forwards and then backwards.
    #[inline]
    pub fn bounds(&self, prices: &[Cost]) -> Vec<Option<Cost>> {
        let price = |step: &Move| prices.get(step.edit as usize).copied().unwrap_or_default();

        let mut from_start = vec![None; self.node_count as usize];
        from_start[0] = Some(Cost::default());
        for step in &self.moves {
            let cost = from_start[step.from as usize].expect("a node is made by a move to it");
            lower(&mut from_start[step.to as usize], cost.plus(price(step)));
        }

        let mut to_end = vec![None; self.node_count as usize];
        for &end in &self.ends {
            to_end[end as usize] = Some(Cost::default());
        }
        let mut bounds = vec![None; prices.len()];
        for step in self.moves.iter().rev() {
            let Some(after) = to_end[step.to as usize] else { continue };
            let cost = after.plus(price(step));
            lower(&mut to_end[step.from as usize], cost);
            if let Some(bound) = bounds.get_mut(step.edit as usize)
                && let Some(before) = from_start[step.from as usize]
            {
                lower(bound, before.plus(cost));
            }
        }
        bounds
    }
}

/// Makes `known` the lesser of itself and `cost`.
#[inline]
fn lower(known: &mut Option<Cost>, cost: Cost) {
    if known.is_none_or(|known| cost < known) {
        *known = Some(cost);
    }
}
