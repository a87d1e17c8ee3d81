//! The cells of an LR or GLR table: a row for each state, and a column for each token and category.
//!
//! A small table is *dense*: it holds every cell, in 16 bits, so a look-up is one load. A large one
//! is *packed*, after Tarjan and Yao, "Storing a Sparse Table". A packed row has three layers:
//!
//! 1. its own entries;
//! 2. those of a *template*, a long row that many others nearly repeat, such as the keywords that
//!    can be a name;
//! 3. its most frequent reduction, with the set of tokens on which that is made.
//!
//! Packing loses nothing: a cell that is an error stays one, so a parser makes the same moves with
//! either form. A look-up takes constant time.

use crate::table::{Sections, U16s, U32s};

/// The cell of a symbol that cannot come next.
pub const ERROR: u32 = 0;

/// The highest bit of a dense cell. Each engine marks one kind of move with it.
pub const DENSE_MARK: u32 = 1 << 15;
/// The same bit of a packed cell.
pub const PACKED_MARK: u32 = 1 << 31;

/// Where the entries of a row start if it has none. It is past the end of any table.
pub const NO_ENTRIES: u32 = 1 << 30;

/// The cells of a table in either form. The sections of the other form are empty.
pub struct Cells<'t> {
    /// How many tokens and categories there are.
    pub columns: usize,
    /// [`DENSE_MARK`] or [`PACKED_MARK`].
    pub mark: u32,
    dense: U16s<'t>,
    packed: Packed<'t>,
}

// The numbers of a packed row: where its own entries start, where those of its template start, the
// cell of its most frequent reduction, and where the set of tokens for that reduction starts.
const OWN_ENTRIES: usize = 0;
const TEMPLATE_ENTRIES: usize = 1;
const REDUCTION: usize = 2;
const REDUCTION_SET: usize = 3;
const ROW_SIZE: usize = 4;

struct Packed<'t> {
    /// How many of the columns are those of tokens.
    tokens: u32,
    /// [`ROW_SIZE`] numbers for each state.
    rows: U32s<'t>,
    /// Pairs of a column and a cell. The rows are slid over one another, and no two start in one
    /// place. So the pair at a row's start plus a column is that row's exactly if it has that column.
    entries: U32s<'t>,
    /// Sets with a bit for each token.
    sets: U32s<'t>,
}

impl<'t> Cells<'t> {
    /// Reads the cells.
    pub const fn read(sections: &mut Sections<'t>) -> Self {
        Self {
            columns: sections.number() as usize,
            mark: sections.number(),
            dense: sections.u16s(),
            packed: Packed {
                tokens: sections.number(),
                rows: sections.u32s(),
                entries: sections.u32s(),
                sets: sections.u32s(),
            },
        }
    }

    /// The cell of a state for a token or category.
    #[inline(always)]
    pub fn at(&self, state: u32, column: u32) -> u32 {
        // The check of the bounds tells the two forms apart, so a dense table pays nothing for that.
        match self.dense.get(state as usize * self.columns + column as usize) {
            Some(cell) => cell.into(),
            None => self.packed.at(state, column),
        }
    }

    /// [`at`](Self::at) for a table that is known to be dense.
    #[inline(always)]
    pub fn dense_at(&self, state: u16, column: u32) -> u16 {
        self.dense.at(usize::from(state) * self.columns + column as usize)
    }
}

impl Packed<'_> {
    /// The cell for `column` among the entries of the row that starts at `start`.
    #[inline(always)]
    fn entry(&self, start: u32, column: u32) -> Option<u32> {
        let index = 2 * (start + column) as usize;
        let is_there = index < self.entries.len() && self.entries.at(index) == column;
        is_there.then(|| self.entries.at(index + 1))
    }

    // It is marked cold to keep it out of the way of the loops that run on dense tables.
    #[cold]
    #[inline(never)]
    fn at(&self, state: u32, column: u32) -> u32 {
        let first = ROW_SIZE * state as usize;
        let row = self.rows.slice(first..first + ROW_SIZE);
        // An own entry that is an error hides the template's.
        let entry = match self.entry(row.at(OWN_ENTRIES), column) {
            None => self.entry(row.at(TEMPLATE_ENTRIES), column),
            own => own,
        };
        if let Some(cell) = entry
            && cell != ERROR
        {
            return cell;
        }
        if column >= self.tokens {
            return ERROR;
        }
        let word = self.sets.at((row.at(REDUCTION_SET) + column / 32) as usize);
        if word >> (column % 32) & 1 != 0 { row.at(REDUCTION) } else { ERROR }
    }
}
