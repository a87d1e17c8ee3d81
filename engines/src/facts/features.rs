//! The labels of a grammar with features: canonical copies of terms, in which an index is a
//! constant.
//!
//! An active label waits at the first slot of its next daughter that holds an index. A phrase is
//! at every slot that holds one, and where a slot is still open, it meets all who wait on that
//! slot.

use super::labels::{Label, Labels, Vertex};
use crate::unify::cell::Cell;
use crate::unify::edges::{EdgeKey, EdgeKind, EdgeLabel, EdgeTable, Interned};
use crate::unify::store::{Mark, Store};
use crate::unify::{Grammar, Recent};
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::index::{Column, TokenId};
use ambigram_format::table::NONE;
use ambigram_terms::term::TermRef;

/// So many units of the store's work count as a step of the budget.
const WORK_PER_STEP: usize = 4;

/// The constant of the first index. Those of symbols are all less.
const FIRST_INDEX: usize = 1 << 28;

/// The constant that stands for an index.
#[inline]
pub(super) fn index_cell(index: u32) -> Cell {
    Cell::atom(FIRST_INDEX + index as usize)
}

/// The index that a resolved term is, if it is one.
#[inline]
pub(super) fn as_index(term: Cell) -> Option<u32> {
    let index = term.number().checked_sub(FIRST_INDEX).filter(|_| term.is_atom())?;
    Some(index as u32)
}

/// What the chart sees of a label, and the edge of the store behind it.
struct Entry {
    label: Label,
    kind: EdgeKind,
    /// Where its terms are.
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

pub(super) struct FeatureLabels<'t> {
    pub grammar: Grammar<'t>,
    pub store: Store<'t>,
    pub entry: usize,
    input: Input,
    entries: Vec<Entry>,
    table: EdgeTable,
    recent: Recent,
}

/// What the parts of a resolved structure are bound to.
#[inline]
pub(super) fn resolved_parts(
    store: &Store<'_>,
    structure: Cell,
) -> impl DoubleEndedIterator<Item = Cell> {
    store.parts(structure).map(|address| store.resolve(Cell::reference(address)))
}

impl<'t> FeatureLabels<'t> {
    #[inline]
    pub fn new(grammar: Grammar<'t>, entry: usize, input: Input) -> Self {
        let mut store = Store::new(grammar.tables);
        if input == Input::Facts {
            store.keep_variables_of_facts();
        }
        Self {
            grammar,
            store,
            entry,
            input,
            entries: Vec::new(),
            table: EdgeTable::default(),
            recent: Recent::default(),
        }
    }

    #[inline]
    fn hides(&self) -> bool {
        self.input == Input::Words { hides: true }
    }

    /// The first term of a label: the category of a phrase, or the meaning of a word.
    #[inline]
    fn term(&self, label: u32) -> Cell {
        Cell::reference(self.entries[label as usize].address)
    }

    /// The label of a word, which has a meaning if its token has a type.
    #[inline]
    pub fn word(&mut self, token: TokenId, meaning: Option<TermRef<'_>>) -> u32 {
        let mark = self.store.mark();
        let hides = self.hides();
        let meaning = meaning.map(|meaning| self.store.import(meaning));
        self.table.capture_word(&mut self.store, meaning, hides, mark);
        self.number(EdgeLabel::complete(token.column()))
    }

    /// The label that the current rule has at `item`. This undoes the store to `mark`, and keeps
    /// the label's terms above it.
    #[inline]
    pub fn reach(&mut self, item: usize, mark: Mark) -> Option<u32> {
        let hides = self.hides();
        self.recent.note(self.grammar.tables.rules.at(item));
        let edge = self.table.capture(&mut self.store, item, hides, mark)?;
        Some(self.number(edge))
    }

    /// Finds or makes the label of the edge that was captured last.
    #[inline]
    fn number(&mut self, edge: EdgeLabel) -> u32 {
        let tables = self.grammar.tables;
        let fresh = self.entries.len() as u32;
        let address = match self.table.intern(&mut self.store, EdgeKey::anywhere(edge), fresh) {
            Interned::Known(number) => return number,
            Interned::New(address) => address,
        };
        let mut indices = Vec::new();
        for &cell in &self.table.copy.cells {
            if let Some(index) = as_index(cell) {
                indices.push(index);
            }
        }
        indices.sort_unstable();
        indices.dedup();
        let kind = edge.kind();
        let column = match kind {
            EdgeKind::Active(item) => tables.columns.at(item),
            EdgeKind::Complete(column) => column,
        };
        let vertices = match kind {
            _ if tables.layout.is_token(column) || self.input != Input::Facts => {
                alloc::vec![Vertex::whole_column(column)]
            }
            EdgeKind::Active(item) => self.waiting_vertices(column, item, address),
            EdgeKind::Complete(_) => self.phrase_vertices(column, self.store.heap[address]),
        };
        let label = Label { column, is_active: !edge.is_complete(), vertices, indices };
        self.entries.push(Entry { label, kind, address });
        fresh
    }

    /// The index that the phrase with this label is about: the first in its features, or else the
    /// first in its meaning.
    #[inline]
    pub fn distinguished_index(&self, label: u32) -> Option<u32> {
        let phrase = self.store.resolve(self.term(label));
        let mut open = Vec::new();
        open.extend(resolved_parts(&self.store, phrase).rev());
        // The meaning, in slot 0, goes from the top of the stack to the bottom.
        let meaning = open.pop()?;
        open.insert(0, meaning);
        while let Some(term) = open.pop() {
            if let Some(index) = as_index(term) {
                return Some(index);
            }
            if term.is_structure() {
                open.extend(resolved_parts(&self.store, term).rev());
            }
        }
        None
    }

    #[inline]
    fn phrase_vertices(&self, column: Column, phrase: Cell) -> Vec<Vertex> {
        let mut vertices = Vec::new();
        for (slot, value) in (0..).zip(resolved_parts(&self.store, phrase)) {
            if let Some(index) = as_index(value) {
                vertices.push(Vertex { column, slot, index });
            } else if value.is_reference() {
                vertices.push(Vertex { column, slot, index: NONE });
            }
        }
        vertices.push(Vertex::whole_column(column));
        vertices
    }

    #[inline]
    fn waiting_vertices(&mut self, column: Column, item: usize, address: usize) -> Vec<Vertex> {
        let mark = self.store.mark();
        self.store.load(item, address);
        let first = self.store.build_item(item).and_then(|wanted| {
            let mut slots = (0..).zip(resolved_parts(&self.store, wanted));
            slots.find_map(|(slot, value)| Some(Vertex { column, slot, index: as_index(value)? }))
        });
        self.store.undo(mark);
        match first {
            Some(vertex) => alloc::vec![vertex, Vertex { index: NONE, ..vertex }],
            None => alloc::vec![Vertex::whole_column(column)],
        }
    }
}

impl Labels for FeatureLabels<'_> {
    #[inline]
    fn label(&self, label: u32) -> &Label {
        &self.entries[label as usize].label
    }

    #[inline]
    fn advance(&mut self, active: u32, daughter: u32) -> Option<u32> {
        let Entry { kind: EdgeKind::Active(item), address, .. } = self.entries[active as usize]
        else {
            return None;
        };
        let mark = self.store.mark();
        if !self.store.advance(item, address, self.term(daughter)) {
            self.store.undo(mark);
            return None;
        }
        self.reach(item + 1, mark)
    }

    #[inline]
    fn fits_entry(&mut self, label: u32) -> bool {
        let fits = self.store.fits_entry(self.entry, self.term(label));
        self.store.work = 0;
        fits
    }

    #[inline]
    fn take_work(&mut self) -> usize {
        match self.store.take_work() {
            // The store has given up on a term, so nothing that follows could be trusted.
            Store::MOST_WORK.. => usize::MAX / 2,
            work => work / WORK_PER_STEP,
        }
    }

    #[inline]
    fn circling(&self) -> Vec<String> {
        self.recent.show(&self.grammar)
    }
}
