//! Writing the cells of an LR or GLR table, dense or packed (see `ambigram_runtime::cells`).

use super::packing::Packer;
use super::row::{Entry, Spread};
use crate::tables::TableWriter;
use ambigram_format::cells::{DENSE_MARK, PACKED_MARK};
use ambigram_model::grammar::Grammar;

/// A table with more cells than this is packed.
const MOST_DENSE: usize = 1 << 18;

/// A table that is written row by row. Row 0 is there from the start, and is never used, so that 0
/// can mean an error.
pub(super) struct Cells {
    columns: usize,
    form: Form,
}

enum Form {
    Dense(Vec<u16>),
    Packed(Box<Packer>),
}

impl Cells {
    /// A table that will have so many `rows`. Without its mark, each cell is below `bound`.
    pub fn new(grammar: &Grammar, rows: usize, bound: usize) -> Self {
        let columns = grammar.tokens.len() + grammar.categories.len();
        let form = if rows * columns <= MOST_DENSE && bound < DENSE_MARK as usize {
            Form::Dense(vec![0; columns])
        } else {
            Form::Packed(Box::new(Packer::new(grammar.tokens.len(), columns)))
        };
        Self { columns, form }
    }

    /// The bit that marks a cell.
    pub fn mark(&self) -> u32 {
        match self.form {
            Form::Dense(_) => DENSE_MARK,
            Form::Packed(_) => PACKED_MARK,
        }
    }

    /// Adds a row, unless the table has grown too large. No column may be given twice.
    pub fn push(&mut self, entries: Vec<Entry>, spreads: &[Spread<'_>]) -> Option<()> {
        let cells = match &mut self.form {
            Form::Dense(cells) => cells,
            Form::Packed(packer) => return packer.push(entries, spreads),
        };
        let start = cells.len();
        cells.extend_from_slice(&vec![0; self.columns]);
        let row = &mut cells[start..];
        for &Entry { column, cell } in &entries {
            row[column as usize] = cell as u16;
        }
        for spread in spreads {
            for token in spread.tokens.members() {
                row[token] = spread.cell as u16;
            }
        }
        Some(())
    }

    /// Appends the table to `table`.
    pub fn write(&self, table: TableWriter) -> TableWriter {
        let table = table.number(self.columns).number(self.mark() as usize);
        // Both forms have their sections, and those of the other one are empty.
        match &self.form {
            Form::Dense(cells) => table.u16s(cells).number(0).u32s(&[]).u32s(&[]).u32s(&[]),
            Form::Packed(packer) => packer.write(table.u16s(&[])),
        }
    }

    /// The cells row by row, if the table is dense.
    pub fn into_dense(self) -> Option<Vec<u16>> {
        match self.form {
            Form::Dense(cells) => Some(cells),
            Form::Packed(_) => None,
        }
    }
}
