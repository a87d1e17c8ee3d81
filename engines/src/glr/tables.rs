//! The LR automaton of a GLR parser, with its conflicts left in.

use ambigram_format::cells::{Cells, ERROR};
use ambigram_format::index::{Column, RuleId, StateId, TokenId};
use ambigram_format::table::{Lists, Memberships, Sections, TokenSets};

/// The tables of a GLR parser.
pub struct Tables<'t> {
    /// How many states there are.
    states: u32,
    /// Whether a category derives itself. Then a phrase may gain readings after it was used, which
    /// only the graph-structured stack can handle.
    pub(super) is_cyclic: bool,
    /// Whether any rule may not end before some token.
    pub(super) is_restricted: bool,
    /// The action and goto table. [`action`](Self::action) decodes a cell.
    cells: Cells<'t>,
    /// For each state, its reductions as triples: the rule, how many of its daughters are on the
    /// stack, and the index of its set in `lookaheads`.
    reductions: Lists<'t>,
    pub(super) lookaheads: TokenSets<'t>,
}

/// What the parser can do in a state before a token.
pub(super) enum Action {
    Error,
    Shift(StateId),
    Reduce(RuleId),
    /// There are several moves.
    Conflict,
}

/// A reduction that a state allows. It is *right-nulled*: it may be made while some daughters are
/// still to come, if they can all be empty.
pub(super) struct Reducible {
    pub rule: RuleId,
    /// How many of the rule's daughters are on the stack.
    pub dot: usize,
}

impl<'t> Tables<'t> {
    /// Reads the tables.
    pub const fn read(table: &'t [u8]) -> Self {
        let mut sections = Sections::new(table);
        Self {
            states: sections.number(),
            is_cyclic: sections.number() != 0,
            is_restricted: sections.number() != 0,
            cells: Cells::read(&mut sections),
            reductions: sections.lists(),
            lookaheads: TokenSets::read(&mut sections),
        }
    }

    /// The state in which the start symbol with the index `entry` starts.
    pub(super) fn start(entry: usize) -> StateId {
        StateId::new(entry + 1)
    }

    /// The column of an unknown word lies outside the table.
    #[inline(always)]
    fn cell(&self, state: StateId, column: Column) -> u32 {
        if column.index() < self.cells.columns { self.cells.at(state.0, column.0) } else { ERROR }
    }

    /// A cell numbers the states first and then the rules. One with a conflict has the mark bit.
    #[inline(always)]
    pub(super) fn action(&self, state: StateId, token: TokenId) -> Action {
        let cell = self.cell(state, token.column());
        if cell == ERROR {
            Action::Error
        } else if cell < self.states {
            Action::Shift(StateId(cell))
        } else if cell >= self.cells.mark {
            Action::Conflict
        } else {
            Action::Reduce(RuleId(cell - self.states))
        }
    }

    /// The state that shifting `token` leads to, whether or not the shift is in a conflict.
    #[inline(always)]
    pub(super) fn shift(&self, state: StateId, token: TokenId) -> Option<StateId> {
        // Below the mark, a cell with a conflict holds the state to shift to, or `ERROR`.
        let cell = self.cell(state, token.column());
        let target = cell & !self.cells.mark;
        let is_shift = target != ERROR && (cell < self.states || cell >= self.cells.mark);
        if is_shift { Some(StateId(target)) } else { None }
    }

    /// The state that is entered from `state` after a phrase of the category in `column`.
    #[inline(always)]
    pub(super) fn goto(&self, state: StateId, column: Column) -> StateId {
        StateId(self.cell(state, column))
    }

    /// The reductions in `state` whose lookahead set is among `next`.
    pub(super) fn reductions(
        &self,
        state: StateId,
        next: Memberships<'t>,
    ) -> impl Iterator<Item = Reducible> + use<'t> {
        let triples = self.reductions.at(state.index());
        let allowed =
            (0..triples.len() / 3).filter(move |index| next.has(triples.at(3 * index + 2)));
        allowed.map(move |index| Reducible {
            rule: RuleId(triples.at(3 * index)),
            dot: triples.at(3 * index + 1) as usize,
        })
    }

    /// The lookahead sets that `token` is in.
    pub(super) fn sets_of(&self, token: TokenId) -> Memberships<'t> {
        self.lookaheads.of(token.0)
    }
}
