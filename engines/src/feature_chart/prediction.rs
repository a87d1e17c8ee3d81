//! Which categories the words before each position predict, and which phrases need that.
//!
//! A category has two bits: one for when its marked slot holds no gap, and one for when it does.

use crate::unify::cell::{Cell, REFERENCE, STRUCTURE};
use crate::unify::store::Store;
use crate::unify::tables::Tables;
use alloc::vec::Vec;
use ambigram_format::features::sort;
use ambigram_format::index::CategoryId;
use ambigram_format::table::NONE;
use ambigram_runtime::options::Prediction;

const PLAIN: u32 = 1;
const MARKED: u32 = 2;

pub(super) struct Predictions<'t> {
    tables: &'t Tables<'t>,
    mode: Prediction,
    /// So many words for each position. The last is the current one.
    bits: Vec<u32>,
    width: usize,
}

impl<'t> Predictions<'t> {
    pub fn new(tables: &'t Tables<'t>, mode: Prediction) -> Self {
        Self { tables, mode, bits: Vec::new(), width: tables.sorts.len().div_ceil(16) }
    }

    pub fn is_full(&self) -> bool {
        self.mode == Prediction::Full
    }

    /// Starts a position. The first predicts the `goal`.
    pub fn open(&mut self, position: usize, goal: CategoryId) {
        self.bits.resize((position + 1) * self.width, 0);
        if position == 0 {
            self.add(goal, PLAIN | MARKED);
        }
    }

    #[inline(always)]
    fn at(&self, position: usize, category: CategoryId) -> u32 {
        self.bits[position * self.width + category.index() / 16] >> (category.0 % 16 * 2)
            & (PLAIN | MARKED)
    }

    #[inline(always)]
    fn add(&mut self, category: CategoryId, marks: u32) {
        let start = self.bits.len() - self.width;
        let known = self.bits[start + category.index() / 16] >> (category.0 % 16 * 2);
        for side in (0..2).filter(|side| marks & !known & 1 << side != 0) {
            self.tables
                .corners
                .at(2 * category.index() + side)
                .pairs()
                .for_each(|(index, bits)| self.bits[start + index as usize] |= bits);
        }
    }

    /// What the value of a marked slot makes of its category.
    #[inline(always)]
    fn marks(&self, store: &Store<'_>, value: Cell) -> u32 {
        let value = store.resolve(value);
        match store.symbol(value) {
            None => PLAIN | MARKED,
            Some(symbol)
                if symbol as u32 == self.tables.marker
                    || (self.tables.marker == NONE && value.tag() == STRUCTURE) =>
            {
                MARKED
            }
            Some(_) => PLAIN,
        }
    }

    /// Predicts what an edge at `item` waits for. `address` has its variables.
    #[inline(always)]
    pub fn predict(&mut self, store: &Store<'_>, item: usize, address: usize) {
        if let Some(category) = self.tables.layout.category(self.tables.columns.at(item)) {
            let marks = self.tables.marks.at(item);
            let variable = (marks as usize / 4)
                .checked_sub(1)
                .map(|index| Cell::new(REFERENCE, address + index));
            self.add(category, variable.map_or(marks, |variable| self.marks(store, variable)));
        }
    }

    #[inline(always)]
    fn needs_context(&self, category: CategoryId, marks: u32) -> bool {
        match self.mode {
            Prediction::BottomUp => false,
            Prediction::Limited => marks & PLAIN == 0 || self.tables.is(category, sort::DEPENDS),
            _ => true,
        }
    }

    /// The mother of the rule that `item` is in, and her marks.
    #[inline(always)]
    fn mother(&self, item: usize) -> (CategoryId, u32) {
        let mother = self.tables.items(self.tables.rules.at(item)).end;
        (
            self.tables.layout.known_category(self.tables.columns.at(mother)),
            self.tables.marks.at(mother),
        )
    }

    /// Whether an edge is dropped at `item` if the next word cannot come there. A whole phrase that
    /// is independent of its context is not.
    #[inline(always)]
    pub fn heeds_next_word(&self, item: usize) -> bool {
        self.is_full() || self.tables.items(self.tables.rules.at(item)).end != item || {
            let (category, marks) = self.mother(item);
            self.needs_context(category, marks)
        }
    }

    /// Whether the rule that `item` is in may start at `position`.
    #[inline(always)]
    pub fn allows_rule(&self, item: usize, position: u32) -> bool {
        let (category, marks) = self.mother(item);
        !self.needs_context(category, marks) || self.at(position as usize, category) & marks != 0
    }

    /// Whether a phrase may stand at `position`, now that its marked slot is known.
    #[inline(always)]
    pub fn allows_phrase(
        &self,
        store: &Store<'_>,
        category: CategoryId,
        phrase: Cell,
        position: u32,
    ) -> bool {
        // More may yet be predicted at the current position.
        let is_open = (position as usize + 1) * self.width == self.bits.len();
        self.tables.marked.some(category.index()).filter(|_| !is_open).is_none_or(|slot| {
            let marks = self.marks(store, phrase.part(slot as usize));
            !self.needs_context(category, marks)
                || self.at(position as usize, category) & marks != 0
        })
    }
}
