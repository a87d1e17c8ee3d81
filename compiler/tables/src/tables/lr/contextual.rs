//! What the LR table of a contextual grammar needs besides its cells.
//!
//! The parser guesses each token (see `ambigram_runtime::lexer`). A guess is *in doubt* in a row if
//! the row reduces on it, and does something else on a token that could be the right one instead.

use super::row::{Entry, Spread};
use crate::tables::TableWriter;
use crate::tables::lexer::overlaps::Overlaps;
use ambigram_format::cells::ERROR;
use ambigram_model::grammar::{Grammar, TokenId, TokenKind};
use ambigram_model::sets::{BitSet, Interner};

/// The tokens of each row, from which the scanners are made.
pub struct Guesses {
    /// The different sets of tokens that rows have. The member past the last token is skipped text.
    pub(crate) sets: Vec<BitSet>,
    /// For each row, the index of its set.
    pub(crate) set_of_rows: Vec<u32>,
}

/// Collects the sets and the doubts, row by row.
pub(super) struct Rows<'g> {
    grammar: &'g Grammar,
    overlaps: &'g Overlaps,
    sets: Interner<BitSet>,
    set_of_rows: Vec<u32>,
    /// The different sets of tokens that are in doubt, and the index of that of each row.
    doubts: Interner<BitSet>,
    doubts_of_rows: Vec<u32>,
}

impl<'g> Rows<'g> {
    pub fn new(grammar: &'g Grammar, overlaps: &'g Overlaps) -> Self {
        let mut rows = Self {
            grammar,
            overlaps,
            sets: Interner::default(),
            set_of_rows: Vec::new(),
            doubts: Interner::default(),
            doubts_of_rows: Vec::new(),
        };
        // Row 0 is never used.
        rows.push(&[], &[]);
        rows
    }

    /// Adds a row that has these shifts and gotos, and these reductions.
    pub fn push(&mut self, entries: &[Entry], spreads: &[Spread<'_>]) {
        let grammar = self.grammar;
        let skip = grammar.tokens.len();
        let mut cells = vec![ERROR; skip];
        let mut set = BitSet::new(skip + 1);
        for &Entry { column, cell } in entries {
            if (column as usize) < skip {
                cells[column as usize] = cell;
                set.insert(column as usize);
            }
        }
        let moves = spreads.len() + usize::from(!set.is_empty());
        let mut reducing = Vec::new();
        for spread in spreads {
            set.union(spread.tokens);
            for token in spread.tokens.members() {
                cells[token] = spread.cell;
                reducing.push(token);
            }
        }

        let mut has_copy = false;
        for token in set.members() {
            let id = TokenId::new(token);
            let written = grammar.written_token(id);
            if grammar.copies(written).joint == Some(id) {
                set.remove(token);
            } else if written != id {
                has_copy = true;
            } else if !matches!(grammar.token(id).kind, TokenKind::Error) {
                set.insert(skip);
            }
        }

        let mut doubts = BitSet::new(skip);
        if moves > 1 {
            for token in reducing {
                // With `%tight`, any allowed token has a say in whether text is skipped.
                if has_copy || self.has_rival(token, &cells) {
                    doubts.insert(token);
                }
            }
        }
        self.set_of_rows.push(self.sets.intern(set));
        self.doubts_of_rows.push(self.doubts.intern(doubts));
    }

    /// Whether a row with these `cells` does something else on a rival of `token` than on the token.
    fn has_rival(&self, token: usize, cells: &[u32]) -> bool {
        let differs = |&rival: &u32| match cells.get(rival as usize) {
            Some(&cell) => cell != ERROR && cell != cells[token],
            // The rival is skipped text, and any token could follow that.
            None => true,
        };
        // The last line end may be skipped, where the text could end before it.
        let is_line = matches!(self.grammar.tokens[token].kind, TokenKind::Line);
        self.overlaps.rivals[token].iter().any(differs) || (is_line && differs(&TokenId::END.0))
    }

    /// Appends the doubts to `table`, and gives the sets.
    pub fn write(self, table: TableWriter) -> (TableWriter, Guesses) {
        let width = self.grammar.tokens.len().div_ceil(8);
        let mut bits = vec![0; width * self.doubts.len()];
        for (index, doubts) in self.doubts.values.iter().enumerate() {
            for token in doubts.members() {
                bits[index * width + token / 8] |= 1 << (token % 8);
            }
        }
        let offset = |row: usize| self.doubts_of_rows[row] * width as u32;
        let table = table.u32s_by(self.doubts_of_rows.len(), &offset).bytes(&bits);
        (table, Guesses { sets: self.sets.values, set_of_rows: self.set_of_rows })
    }
}
