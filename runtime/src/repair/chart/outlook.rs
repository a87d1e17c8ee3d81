//! What the next word allows.

use super::groups::Groups;
use super::index::Index;
use crate::lexer::END;
use alloc::vec;
use alloc::vec::Vec;

const STARTS: u8 = 1;
const PRECEDES: u8 = 2;

/// For each column, whether it can start with the next word, and whether it can come before it.
pub(crate) struct Outlook(Vec<u8>);

impl Outlook {
    /// Where any word may be next.
    pub fn open(index: &Index) -> Self {
        Self(vec![STARTS | PRECEDES; index.columns as usize])
    }

    /// Where `token` is next, unless it is no token. Any phrase may end before it.
    pub fn starting(index: &Index, token: u32) -> Self {
        let mut outlook = Self(vec![PRECEDES; index.columns as usize]);
        let known = (token < index.tokens).then_some(token);
        outlook.spread(STARTS, known.into_iter().collect(), &index.starts);
        outlook
    }

    /// Where `token` is next in a sentence.
    pub fn before(index: &Index, token: u32) -> Self {
        let mut outlook = Self(vec![0; index.columns as usize]);
        let mut sisters = Vec::from_iter((token == END).then_some(index.goal));
        for column in outlook.spread(STARTS, vec![token], &index.starts) {
            sisters.extend_from_slice(index.sisters.at(column));
        }
        outlook.spread(PRECEDES, sisters, &index.ends);
        outlook
    }

    /// Gives `flag` to all the columns that `edges` lead to from `columns`, and returns them.
    fn spread(&mut self, flag: u8, mut columns: Vec<u32>, edges: &Groups<u32>) -> Vec<u32> {
        let mut is_new = |&column: &u32| {
            let flags = &mut self.0[column as usize];
            core::mem::replace(flags, *flags | flag) & flag == 0
        };
        columns.retain(&mut is_new);
        let mut done = 0;
        while let Some(&column) = columns.get(done) {
            for next in edges.at(column) {
                if is_new(next) {
                    columns.push(*next);
                }
            }
            done += 1;
        }
        columns
    }

    #[inline(always)]
    pub fn starts(&self, column: u32) -> bool {
        self.0[column as usize] & STARTS != 0
    }

    #[inline(always)]
    pub fn follows(&self, column: u32) -> bool {
        self.0[column as usize] & PRECEDES != 0
    }
}
