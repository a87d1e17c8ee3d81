//! The step that all the charts with features share: from an edge and a daughter to a new edge.
//!
//! The terms of every edge lie on the heap in canonical form, with no variable bound. A *complete*
//! edge has one term, its mother, and a word has its meaning, if any. An *active* edge waits at an
//! item, and has one term for each variable that the rest of its rule needs. A chart marks the
//! store, and then calls in turn:
//!
//! 1. [`Store::advance`], which loads the edge's variables and unifies the daughter.
//! 2. [`EdgeTable::capture`], which copies the new edge's terms out and undoes all bindings.
//! 3. [`EdgeTable::intern`], which finds an equal edge or else keeps the copy on the heap.
//!
//! The charts differ in which edges they combine, and in what order.

use super::cell::Cell;
use super::copy::TermCopy;
use super::store::{Mark, Store};
use ambigram_format::features::Signature;
use ambigram_format::hash::Interner;
use ambigram_format::index::Column;

/// An [`EdgeKind`] in 32 bits. Complete edges of one token or category have equal labels whatever
/// their rules, which lets them be packed.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct EdgeLabel(u32);

/// How far an edge has got.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum EdgeKind {
    /// It waits for the daughter at this item.
    Active(usize),
    /// It is a whole phrase or a word of this column.
    Complete(Column),
}

impl EdgeLabel {
    /// The bit that tells a column from an item.
    const COMPLETE: u32 = 1 << 31;

    #[inline(always)]
    pub fn complete(column: Column) -> Self {
        Self(Self::COMPLETE | column.0)
    }

    #[inline(always)]
    pub fn is_complete(self) -> bool {
        self.0 & Self::COMPLETE != 0
    }

    #[inline(always)]
    pub fn kind(self) -> EdgeKind {
        if self.is_complete() {
            EdgeKind::Complete(Column(self.0 & !Self::COMPLETE))
        } else {
            EdgeKind::Active(self.0 as usize)
        }
    }
}

impl Store<'_> {
    /// Makes edges keep also the variables of their rules' facts, which stand after `says`. That is
    /// for a search that matches the facts before any daughter.
    pub fn keep_variables_of_facts(&mut self) {
        if self.tables.carried.count() > 0 {
            self.kept_variables = self.tables.carried;
        }
    }

    /// Makes current the rule of the active edge at `item`, whose terms are at `address`.
    #[inline(always)]
    pub fn load(&mut self, item: usize, address: usize) {
        self.start_rule();
        for (index, variable) in self.kept_variables.at(item).iter().enumerate() {
            self.variables[variable as usize] = Cell::reference(address + index);
        }
    }

    /// Loads an active edge, and says whether `daughter` unifies with what it waits for. Either
    /// way the caller must undo the bindings.
    #[inline(always)]
    pub fn advance(&mut self, item: usize, address: usize, daughter: Cell) -> bool {
        self.load(item, address);
        !self.has_template(item) || self.unify_item(item, daughter)
    }

    /// Makes `copy` list the terms of the edge that the current rule makes with its dot at `item`,
    /// and gives its label. It gives `None` if the mother's term cannot be built.
    #[inline(always)]
    pub fn gather(&mut self, item: usize, copy: &mut TermCopy) -> Option<EdgeLabel> {
        let tables = self.tables;
        copy.cells.clear();
        if tables.is_mother(item) {
            copy.cells.push(self.build_item(item)?);
            return Some(EdgeLabel::complete(tables.columns.at(item)));
        }
        let kept = self.kept_variables.at(item).iter();
        copy.cells.extend(kept.map(|variable| self.variables[variable as usize]));
        Some(EdgeLabel(item as u32))
    }

    /// The signature of a phrase, or of the daughter that an active edge wants. The edge's terms
    /// are at `address`. The edge must not be a word's, nor keep the variables of facts.
    #[inline(always)]
    pub fn signature(&self, label: EdgeLabel, address: usize) -> Signature {
        let tables = self.tables;
        match label.kind() {
            EdgeKind::Complete(column) => {
                let category = tables.layout.known_category(column);
                let mother = self.heap[address];
                let mut signature = Signature::default();
                for (slot, field) in tables.fields.at(category.index()).pairs() {
                    self.sign(&mut signature, field, mother.part(slot as usize));
                }
                signature
            }
            EdgeKind::Active(item) => {
                let mut signature = tables.signature(item);
                for (index, field) in tables.open_fields.at(item).pairs() {
                    self.sign(&mut signature, field, Cell::reference(address + index as usize));
                }
                signature
            }
        }
    }

    /// Puts the symbol of `term` in a field of a signature. A variable leaves the field unknown.
    #[inline(always)]
    fn sign(&self, signature: &mut Signature, field: u32, term: Cell) {
        if let Some(symbol) = self.symbol(self.resolve(term))
            && let Some(&code) = self.tables.codes.get(symbol)
        {
            signature.add(field, code);
        }
    }
}

/// What two edges must have in common, besides their terms, to be packed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct EdgeKey {
    pub label: EdgeLabel,
    /// The position at which the edge starts.
    pub start: u32,
}

impl EdgeKey {
    /// The key in a chart whose edges have no positions.
    pub fn anywhere(label: EdgeLabel) -> Self {
        Self { label, start: 0 }
    }
}

/// The outcome of looking for an edge.
pub(crate) enum Interned {
    /// There is an equal edge, which has this number.
    Known(u32),
    /// The edge is new, and its terms have been put at this address.
    New(usize),
}

#[derive(Clone, Copy)]
struct Filed {
    key: EdgeKey,
    address: u32,
    number: u32,
}

/// The different edges of a chart, each under a number that the chart chooses.
#[derive(Default)]
pub(crate) struct EdgeTable {
    /// The terms of the edge that is being made.
    pub copy: TermCopy,
    filed: Interner<Filed>,
}

impl EdgeTable {
    /// A table that does not grow before it has so many `edges`, a power of two.
    pub fn with_capacity(edges: usize) -> Self {
        Self { copy: TermCopy::default(), filed: Interner::with_capacity(edges) }
    }

    /// Forgets the edges. Their terms stay on the heap.
    #[inline(always)]
    pub fn clear(&mut self) {
        self.filed.clear();
    }

    /// Copies the terms of the edge that the current rule makes with its dot at `item`, and gives
    /// its label. If `hides`, meanings are hidden as the module `copy` describes.
    /// The store is undone to `mark` even if this fails.
    #[inline(always)]
    pub fn capture(
        &mut self,
        store: &mut Store<'_>,
        item: usize,
        hides: bool,
        mark: Mark,
    ) -> Option<EdgeLabel> {
        self.capture_if(store, item, hides, mark, |_, _, _| true)
    }

    /// Like `capture`, but `accept` first sees the terms while they are still bound, and may change
    /// or refuse them.
    #[inline(always)]
    pub fn capture_if<'t>(
        &mut self,
        store: &mut Store<'t>,
        item: usize,
        hides: bool,
        mark: Mark,
        accept: impl FnOnce(&mut Store<'t>, &mut TermCopy, EdgeLabel) -> bool,
    ) -> Option<EdgeLabel> {
        let label = store.gather(item, &mut self.copy);
        let label = label.filter(|&label| accept(store, &mut self.copy, label));
        if let Some(label) = label {
            store.copy_hiding(&mut self.copy, hides, label.is_complete());
        }
        store.undo(mark);
        label
    }

    /// Copies the `meaning` of a word, if it has one, and undoes the store to `mark`.
    pub fn capture_word(
        &mut self,
        store: &mut Store<'_>,
        meaning: Option<Cell>,
        hides: bool,
        mark: Mark,
    ) {
        self.copy.cells.clear();
        self.copy.cells.extend_from_slice(meaning.as_slice());
        store.copy_hiding(&mut self.copy, hides, false);
        store.undo(mark);
    }

    /// Finds the edge that was captured last, or else files it under the number `fresh`.
    #[inline(always)]
    pub fn intern(&mut self, store: &mut Store<'_>, key: EdgeKey, fresh: u32) -> Interned {
        self.intern_if(store, key, fresh, |_| true)
    }

    /// Like `intern`, but a known edge counts as equal only if its number `is_as_good`.
    #[inline(always)]
    pub fn intern_if(
        &mut self,
        store: &mut Store<'_>,
        key: EdgeKey,
        fresh: u32,
        is_as_good: impl Fn(u32) -> bool,
    ) -> Interned {
        let hash = self.copy.hash(u64::from(key.label.0) << 32 | u64::from(key.start));
        let fresh = Filed { key, address: store.heap.len() as u32, number: fresh };
        let is_same = |known: Filed| {
            known.key == key
                && is_as_good(known.number)
                && store.has_kept(&self.copy, known.address as usize)
        };
        match self.filed.intern(hash, fresh, is_same) {
            Some(known) => Interned::Known(known.number),
            None => Interned::New(store.keep(&self.copy)),
        }
    }
}
