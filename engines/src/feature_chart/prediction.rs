//! Which categories the words before each position predict, and which phrases need that.
//!
//! Full prediction builds a phrase only where it is a left corner of something that is wanted.
//! Limited prediction asks that only of *dependent* phrases: those that hold a gap, which could
//! otherwise be built anywhere, and those whose category is declared to depend. Whether a phrase
//! holds a gap is told by the value in its *marked slot*.

use crate::engine::Sentence;
use crate::unify::Tables;
use crate::unify::cell::Cell;
use crate::unify::store::Store;
use alloc::vec::Vec;
use ambigram_format::features::sort;
use ambigram_format::index::CategoryId;
use ambigram_runtime::options::Prediction;

/// The prediction that the caller chose, or else the one that suits the grammar.
pub(super) fn mode_for(tables: &Tables<'_>, sentence: &Sentence<'_>) -> Prediction {
    let usual = if tables.has_dependents { Prediction::Limited } else { Prediction::Full };
    sentence.options.chosen_prediction().unwrap_or(usual)
}

/// Which variants of a category are meant: the plain one, the one with a gap, both or neither.
#[derive(Clone, Copy)]
struct Variants(u32);

impl Variants {
    const PLAIN: Self = Self(0b01);
    const MARKED: Self = Self(0b10);
    const BOTH: Self = Self(0b11);
    const BITS: usize = 2;

    /// How many categories have their variants in one word.
    const PER_WORD: usize = u32::BITS as usize / Self::BITS;

    /// Those in the lowest bits of `word`.
    #[inline(always)]
    fn of(word: u32) -> Self {
        Self(word & Self::BOTH.0)
    }

    #[inline(always)]
    fn overlap(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// What the template of an item has in its marked slot, as the table `marks` encodes it.
#[derive(Clone, Copy)]
struct ItemMarks(u32);

impl ItemMarks {
    /// What the category can be, whatever the rule's variables hold.
    #[inline(always)]
    fn variants(self) -> Variants {
        Variants::of(self.0)
    }

    /// If the slot holds a variable that an edge keeps, its index among the edge's terms.
    #[inline(always)]
    fn variable(self) -> Option<usize> {
        (self.0 as usize >> Variants::BITS).checked_sub(1)
    }
}

pub(super) struct Predictions<'t> {
    tables: &'t Tables<'t>,
    mode: Prediction,
    /// The predicted variants of all categories, in `width` words for each position so far.
    bits: Vec<u32>,
    width: usize,
}

impl<'t> Predictions<'t> {
    pub fn new(tables: &'t Tables<'t>, mode: Prediction) -> Self {
        let width = tables.sorts.len().div_ceil(Variants::PER_WORD);
        Self { tables, mode, bits: Vec::new(), width }
    }

    pub fn is_full(&self) -> bool {
        self.mode == Prediction::Full
    }

    /// Starts a position. The first predicts the `goal`.
    pub fn open(&mut self, position: usize, goal: CategoryId) {
        self.bits.resize((position + 1) * self.width, 0);
        if position == 0 {
            self.add(goal, Variants::BOTH);
        }
    }

    /// What is predicted of a category at the position whose words begin at `row`.
    #[inline(always)]
    fn predicted(&self, row: usize, category: CategoryId) -> Variants {
        let word = self.bits[row + category.index() / Variants::PER_WORD];
        Variants::of(word >> (category.index() % Variants::PER_WORD * Variants::BITS))
    }

    /// Predicts a category and its left corners at the current position.
    #[inline(always)]
    fn add(&mut self, category: CategoryId, variants: Variants) {
        let row = self.bits.len() - self.width;
        // The sets of corners are closed, so a variant that is known has brought all of its own.
        let new = variants.0 & !self.predicted(row, category).0;
        for variant in 0..Variants::BITS {
            if new & 1 << variant != 0 {
                let corners = self.tables.corners.at(Variants::BITS * category.index() + variant);
                for (index, bits) in corners.pairs() {
                    self.bits[row + index as usize] |= bits;
                }
            }
        }
    }

    /// What the value of a marked slot makes of its category.
    #[inline(always)]
    fn variants_with(&self, store: &Store<'_>, value: Cell) -> Variants {
        let value = store.resolve(value);
        match store.symbol(value) {
            None => Variants::BOTH,
            Some(symbol) if self.tables.is_marker(symbol, value.is_structure()) => Variants::MARKED,
            Some(_) => Variants::PLAIN,
        }
    }

    /// Predicts what an edge at `item` waits for. `address` has its variables.
    #[inline(always)]
    pub fn predict(&mut self, store: &Store<'_>, item: usize, address: usize) {
        if let Some(category) = self.tables.layout.category(self.tables.columns.at(item)) {
            let marks = ItemMarks(self.tables.marks.at(item));
            let variants = match marks.variable() {
                Some(index) => self.variants_with(store, Cell::reference(address + index)),
                None => marks.variants(),
            };
            self.add(category, variants);
        }
    }

    #[inline(always)]
    fn needs_context(&self, category: CategoryId, variants: Variants) -> bool {
        match self.mode {
            Prediction::BottomUp => false,
            Prediction::Limited => {
                !variants.overlap(Variants::PLAIN) || self.tables.is(category, sort::DEPENDS)
            }
            _ => true,
        }
    }

    #[inline(always)]
    fn allows(&self, category: CategoryId, variants: Variants, position: u32) -> bool {
        !self.needs_context(category, variants)
            || self.predicted(position as usize * self.width, category).overlap(variants)
    }

    /// The mother of the rule that `item` is in, and what she can be.
    #[inline(always)]
    fn mother(&self, item: usize) -> (CategoryId, Variants) {
        let mother = self.tables.items(self.tables.rules.at(item)).end;
        let category = self.tables.layout.known_category(self.tables.columns.at(mother));
        (category, ItemMarks(self.tables.marks.at(mother)).variants())
    }

    /// Whether an edge is dropped at `item` if the next word cannot come there. A whole phrase that
    /// is independent of its context is not.
    #[inline(always)]
    pub fn heeds_next_word(&self, item: usize) -> bool {
        if self.is_full() || !self.tables.is_mother(item) {
            return true;
        }
        let (category, variants) = self.mother(item);
        self.needs_context(category, variants)
    }

    /// Whether the rule that `item` is in may start at `position`.
    #[inline(always)]
    pub fn allows_rule(&self, item: usize, position: u32) -> bool {
        let (category, variants) = self.mother(item);
        self.allows(category, variants, position)
    }

    /// Whether a phrase may start at `position`, given the value of its marked slot.
    #[inline(always)]
    pub fn allows_phrase(
        &self,
        store: &Store<'_>,
        category: CategoryId,
        phrase: Cell,
        position: u32,
    ) -> bool {
        // More may yet be predicted at the current position.
        let is_current = (position as usize + 1) * self.width == self.bits.len();
        match self.tables.marked.some(category.index()) {
            Some(slot) if !is_current => {
                let variants = self.variants_with(store, phrase.part(slot as usize));
                self.allows(category, variants, position)
            }
            _ => true,
        }
    }
}
