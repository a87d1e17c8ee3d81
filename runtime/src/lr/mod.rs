//! The deterministic LR parser.
//!
//! One table has a column for each token and each category, so it is the textbook's ACTION and GOTO
//! tables side by side. States that can only reduce are gone: the cell that led to one names its
//! reduction instead. A reduction's number is called its *step*. A cell is one of these:
//!
//! | Cell | In a token's column | In a category's column |
//! |---|---|---|
//! | [`ERROR`] | the token cannot come | the category cannot come |
//! | below `states` | shift, and enter that state | enter that state |
//! | `states` plus a step | reduce, and keep the lookahead | reduce again at once |
//! | the same with the *mark* bit | shift, and reduce at once | |
//!
//! Meanings are built as rules end, on one stack for each type. Cost: linear time, and memory in the
//! depth of nesting.
//!
//! Four loops run these tables:
//!
//! - `driver` is the quick one. It only finds out *that* a text is wrong.
//! - `recogniser` builds no meanings. It reads a text again to explain a failure.
//! - `prefix` builds none either, and finds where a sentence could end.
//! - `recovering` tries each token before it builds anything. It takes its tokens from a `source`, and
//!   has `recovery` choose how to go on after an error.
//!
//! The last three try their moves on the stack in `trial`. With a contextual lexer, all four have
//! `probe` tell which tokens their stack allows.

mod driver;
mod memo;
mod prefix;
mod probe;
mod recogniser;
mod recovering;
mod recovery;
mod source;
mod trial;

pub use driver::{Frames, parse};
pub(crate) use memo::{Memo, MemoProbe};
pub use prefix::longest_prefix;
pub(crate) use probe::Probe;
pub use recogniser::recognise;
pub use recovering::RecoveringParse;
pub use source::{Lexed, LexedInContext, Receive, SpannedToken, Stream};

pub use ambigram_format::cells::ERROR;
pub use ambigram_format::lr::Reduction;

use crate::lexer::Lexeme;
use crate::meaning::{Build, Fault, Spelling};
use crate::options::Options;
use ambigram_format::cells::{Cells, DENSE_MARK};
use ambigram_format::table::{Sections, U32s};
use source::ReadInContext;

/// A meaning with more levels than this is *tall*: dropping it might overflow the call stack. Left
/// recursion, as in `1 + 1 + 1 + …`, builds such a meaning from a text that is not nested at all.
const TALL: u16 = Options::NESTING_LIMIT as u16;

/// The tables of an LR parser.
pub struct Tables<'t> {
    /// A cell below this is a state to enter; from here on it counts reductions.
    states: u32,
    /// A cell has the mark if its reduction takes the lookahead as its last daughter.
    cells: Cells<'t>,
    /// The [`Reduction`] of each step.
    reductions: U32s<'t>,
    /// With a contextual lexer: for each state the offset of a row of `doubts`, which has a bit for
    /// each token (see [`is_in_doubt`](Self::is_in_doubt)).
    doubt_rows: U32s<'t>,
    doubts: &'t [u8],
    /// How a contextual lexer is asked for a token. [`read`](Self::read) runs at compile time, so the
    /// programs of other grammars do not hold the code.
    read_in_context: Option<ReadInContext>,
}

impl<'t> Tables<'t> {
    /// Reads the tables.
    pub const fn read(table: &'t [u8]) -> Self {
        let mut sections = Sections::new(table);
        let mut tables = Self {
            states: sections.number(),
            cells: Cells::read(&mut sections),
            reductions: sections.u32s(),
            doubt_rows: sections.u32s(),
            doubts: sections.bytes(),
            read_in_context: None,
        };
        if !tables.doubt_rows.is_empty() {
            tables.read_in_context = Some(source::read_in_context);
        }
        tables
    }

    /// Whether a guess at `token` must be checked before `state` reduces on it. That is so if the
    /// text could also start with a token for which the state does something else.
    #[inline(always)]
    fn is_in_doubt(&self, state: u16, token: u32) -> bool {
        let row = self.doubt_rows.at(state.into()) as usize;
        self.doubts[row + token as usize / 8] >> (token % 8) & 1 != 0
    }

    /// The cell of a state for a token or category, in a table that is dense.
    #[inline(always)]
    pub fn dense_cell(&self, state: u16, column: u32) -> u32 {
        self.cells.dense_at(state, column).into()
    }

    /// The same in any table.
    #[inline(always)]
    fn cell(&self, state: u32, column: u32) -> u32 {
        self.cells.at(state, column)
    }

    /// [`cell`](Self::cell) for the quick loop, where `is_dense` is a constant.
    #[inline(always)]
    fn quick_cell(&self, is_dense: bool, state: u16, column: u32) -> u32 {
        if is_dense { self.dense_cell(state, column) } else { self.cell(state.into(), column) }
    }

    /// The mark bit of a cell, as a constant if the table `is_dense`.
    #[inline(always)]
    fn quick_mark(&self, is_dense: bool) -> u32 {
        if is_dense { DENSE_MARK } else { self.cells.mark }
    }

    /// Whether the move in a cell takes the lookahead, if the cell is no error.
    #[inline(always)]
    fn takes_token(&self, cell: u32) -> bool {
        cell < self.states || cell >= self.cells.mark
    }

    /// The step that a cell names, if it is not a state.
    #[inline(always)]
    fn step(&self, cell: u32) -> u32 {
        (cell & !self.cells.mark) - self.states
    }

    /// What the reduction `step` does to the stack of states.
    #[inline(always)]
    pub fn reduction(&self, step: u32) -> Reduction {
        Reduction(self.reductions.at(step as usize))
    }
}

/// A stack of states.
pub trait Pop {
    /// Takes off the daughters of a rule.
    fn pop(&mut self, reduction: Reduction);
}

/// For a loop that has seen to its states already.
impl Pop for () {
    #[inline(always)]
    fn pop(&mut self, _reduction: Reduction) {}
}

/// Stacks of meanings that follow the steps of the LR table. `C` is what actions are given besides.
pub trait Reduce<'input, C>: Build<'input> {
    /// Whether the table is known to be dense, which spares the quick loop the code for both forms.
    const IS_DENSE: bool = false;

    /// Builds the meaning of a rule, and takes its daughters off the `states`.
    /// `spelling` is the lookahead, which the rule may take.
    fn reduce(
        &mut self,
        step: u32,
        spelling: Spelling<'input>,
        states: &mut impl Pop,
        context: &mut C,
    ) -> Result<Reduction, Fault>;

    /// Is shown each token as it is taken, whether it has a meaning or not. Recovery may have made it
    /// up, and it then has the span of the text that it replaces.
    #[inline(always)]
    fn note_token(&mut self, _lexeme: Lexeme, _is_made_up: bool) {}

    /// Drops the meaning of the latest daughter, whose token or category is in `column`.
    fn discard(&mut self, _column: u32) {}

    /// A shortcut in emitted code: shifts `token` in `state`, if the table would shift it at once,
    /// and gives the cell to go on from. It gives [`ERROR`] to leave the token to the table, which must be dense.
    ///
    /// This is the table's column as branches. They cost no loads that wait for one another, and the
    /// scanner can jump straight into them.
    #[inline(always)]
    fn shift_directly(
        &mut self,
        _token: u32,
        _state: u16,
        _frames: &mut Frames<'_>,
        _spelling: Spelling<'input>,
    ) -> Result<u32, Fault> {
        Ok(ERROR)
    }
}
