//! The labels of a grammar with features: canonical copies of terms, in which an index is a constant.
//!
//! An active label waits at the first slot of its next daughter that holds an index. A phrase is
//! at every slot that holds one, and where a slot is still open, it meets all who wait on that slot.

use super::labels::{Label, Labels, Vertex, whole_column};
use crate::unify::cell::{ATOM, Cell, REFERENCE, STRUCTURE};
use crate::unify::copy::Copy;
use crate::unify::store::{Mark, Store};
use crate::unify::{Grammar, Recent};
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::hash::Interner;
use ambigram_format::index::{Column, TokenId};
use ambigram_format::table::{NONE, U32s};
use ambigram_terms::term::TermRef;

/// The constant of the first index. Those of symbols are all less.
const FIRST_INDEX: usize = 1 << 28;

pub(super) fn index_cell(index: u32) -> Cell {
    Cell::new(ATOM, FIRST_INDEX + index as usize)
}

/// The index that a resolved term is, if it is one.
pub(super) fn as_index(term: Cell) -> Option<u32> {
    let index = term.number().checked_sub(FIRST_INDEX).filter(|_| term.tag() == ATOM)?;
    Some(index as u32)
}

/// What a label is besides its terms.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// It waits at this item, and its terms are the variables that it carries.
    Before(usize),
    /// It is of this column, and its one term is its category or its token's meaning.
    Whole(Column),
}

struct Entry {
    label: Label,
    place: Place,
    address: usize,
}

/// What the bag holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Input {
    Facts,
    /// Words, so that facts are ignored. Meanings may be hidden, which lets more edges be packed.
    Words {
        hides: bool,
    },
}

pub(super) struct Terms<'t> {
    pub grammar: Grammar<'t>,
    pub store: Store<'t>,
    pub entry: usize,
    input: Input,
    entries: Vec<Entry>,
    numbers: Interner<u32>,
    copy: Copy,
    recent: Recent,
}

impl<'t> Terms<'t> {
    pub fn new(grammar: Grammar<'t>, entry: usize, input: Input) -> Self {
        let (entries, numbers, copy, recent) = Default::default();
        let store = Store::new(grammar.tables);
        Self { grammar, store, entry, input, entries, numbers, copy, recent }
    }

    fn carried(&self, item: usize) -> U32s<'t> {
        let tables = self.grammar.tables;
        let has_facts = self.input == Input::Facts && tables.carried.count() > 0;
        if has_facts { tables.carried.at(item) } else { tables.live.at(item) }
    }

    fn load(&mut self, item: usize, address: usize) {
        self.store.start_rule();
        for (offset, variable) in self.carried(item).iter().enumerate() {
            self.store.variables[variable as usize] = Cell::new(REFERENCE, address + offset);
        }
    }

    /// The label of a word, which has a meaning if its token has a type.
    pub fn word(&mut self, token: TokenId, meaning: Option<TermRef<'_>>) -> u32 {
        let mark = self.store.mark();
        self.copy.cells.clear();
        self.copy.cells.extend(meaning.map(|meaning| self.store.import(meaning).0));
        self.number(Place::Whole(token.column()), usize::MAX, mark)
    }

    /// The label of the rule that has reached `item` with the variables at hand. This undoes the
    /// store to `mark`, and keeps the label's terms above it.
    pub fn reach(&mut self, item: usize, mark: Mark) -> Option<u32> {
        let tables = self.grammar.tables;
        let rule = tables.rules.at(item);
        self.recent.note(rule);
        self.copy.cells.clear();
        if item < tables.items(rule).end {
            let carried = self.carried(item).iter();
            self.copy.cells.extend(carried.map(|variable| self.store.variables[variable as usize]));
            return Some(self.number(Place::Before(item), usize::MAX, mark));
        }
        let Some(mother) = self.store.build_item(item) else {
            self.store.undo(mark);
            return None;
        };
        self.copy.cells.push(mother);
        // The mother's word is followed by her symbol, and then by her meaning.
        Some(self.number(Place::Whole(tables.columns.at(item)), 2, mark))
    }

    /// Finds or makes the label with the terms that `copy` lists.
    fn number(&mut self, place: Place, meaning: usize, mark: Mark) -> u32 {
        self.store.copy(&mut self.copy, self.input == Input::Words { hides: true }, meaning);
        self.store.undo(mark);
        let (column, seed) = match place {
            Place::Before(item) => (self.grammar.tables.columns.at(item), item as u64),
            Place::Whole(column) => (column, !u64::from(column.0)),
        };
        let fresh = self.entries.len() as u32;
        let is_same = |number: u32| {
            let known = &self.entries[number as usize];
            known.place == place && self.store.has_kept(&self.copy, known.address)
        };
        if let Some(number) = self.numbers.intern(self.copy.hash(seed), fresh, is_same) {
            return number;
        }
        let address = self.store.keep(&self.copy);
        let mut indices: Vec<_> = self.copy.cells.iter().copied().filter_map(as_index).collect();
        indices.sort_unstable();
        indices.dedup();
        let vertices = match place {
            _ if self.grammar.tables.layout.is_token(column) || self.input != Input::Facts => {
                alloc::vec![whole_column(column)]
            }
            Place::Before(item) => self.waiting_vertices(column, item, address),
            Place::Whole(_) => self.phrase_vertices(column, self.store.heap[address]),
        };
        let is_active = matches!(place, Place::Before(_));
        let label = Label { column, is_active, vertices, indices };
        self.entries.push(Entry { label, place, address });
        fresh
    }

    /// What the parts of a resolved structure now are, with their numbers.
    pub fn parts(&self, structure: Cell) -> impl Iterator<Item = (u32, Cell)> {
        let addresses = self.store.parts(structure);
        (0..).zip(addresses.map(|address| self.store.resolve(Cell::new(REFERENCE, address))))
    }

    /// The index that the phrase with this label is about: the first in its features, or else the
    /// first in its meaning.
    pub fn distinguished_index(&self, label: u32) -> Option<u32> {
        let phrase = self.store.heap[self.entries[label as usize].address];
        let mut open: Vec<_> = self.parts(phrase).map(|(_, part)| part).collect();
        // Slot 0 is the meaning.
        open.rotate_left(1);
        open.reverse();
        while let Some(term) = open.pop() {
            if let Some(index) = as_index(term) {
                return Some(index);
            } else if term.tag() == STRUCTURE {
                let start = open.len();
                open.extend(self.parts(term).map(|(_, part)| part));
                open[start..].reverse();
            }
        }
        None
    }

    fn phrase_vertices(&self, column: Column, phrase: Cell) -> Vec<Vertex> {
        let slots = self.parts(phrase).filter_map(|(slot, value)| {
            let index = as_index(value).or((value.tag() == REFERENCE).then_some(NONE))?;
            Some((column, slot, index))
        });
        slots.chain([whole_column(column)]).collect()
    }

    fn waiting_vertices(&mut self, column: Column, item: usize, address: usize) -> Vec<Vertex> {
        let mark = self.store.mark();
        self.load(item, address);
        let first = self.store.build_item(item).and_then(|wanted| {
            self.parts(wanted).find_map(|(slot, value)| Some((slot, as_index(value)?)))
        });
        self.store.undo(mark);
        match first {
            Some((slot, index)) => alloc::vec![(column, slot, index), (column, slot, NONE)],
            None => alloc::vec![whole_column(column)],
        }
    }
}

impl Labels for Terms<'_> {
    fn label(&self, label: u32) -> &Label {
        &self.entries[label as usize].label
    }

    fn advance(&mut self, active: u32, daughter: u32) -> Option<u32> {
        let Entry { place: Place::Before(item), address, .. } = self.entries[active as usize]
        else {
            return None;
        };
        let daughter = Cell::new(REFERENCE, self.entries[daughter as usize].address);
        let mark = self.store.mark();
        self.load(item, address);
        if self.store.has_template(item) && !self.store.unify_item(item, daughter) {
            self.store.undo(mark);
            return None;
        }
        self.reach(item + 1, mark)
    }

    fn fits_entry(&mut self, label: u32) -> bool {
        let phrase = Cell::new(REFERENCE, self.entries[label as usize].address);
        let mark = self.store.mark();
        self.store.start_rule();
        let entry = self.store.build(self.grammar.tables.entries.at(self.entry));
        let fits = entry.is_some_and(|entry| self.store.unify(entry, phrase));
        self.store.undo(mark);
        self.store.work = 0;
        fits
    }

    fn take_work(&mut self) -> usize {
        match core::mem::take(&mut self.store.work) {
            // The store has given up on a term, so nothing that follows could be trusted.
            Store::MOST_WORK.. => usize::MAX / 2,
            work => work / 4,
        }
    }

    fn circling(&self) -> Vec<String> {
        self.recent.show(&self.grammar)
    }
}
