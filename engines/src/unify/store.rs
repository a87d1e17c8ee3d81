//! Terms in an arena, with a trail to undo bindings.
//!
//! The heap only grows between a [`Mark`] and its undoing. A word that is older than the mark may
//! therefore be changed only by [`Store::overwrite`], which records its old value on the trail.

use super::cell::{Cell, Tag};
use super::symbols::Symbol;
use super::tables::Tables;
use alloc::vec::Vec;
use ambigram_format::features::SET_BITS;
use ambigram_format::hash::{Interner, Map};
use ambigram_format::table::Lists;
use core::ops::Range;

/// A state of the store to come back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    heap: u32,
    trail: u32,
}

/// The terms of one search.
pub(crate) struct Store<'t> {
    pub tables: &'t Tables<'t>,
    pub heap: Vec<Cell>,
    /// The address and the old value of each word that has been overwritten.
    trail: Vec<(u32, Cell)>,
    /// The values of the variables of the current rule, by their numbers.
    pub variables: Vec<Cell>,
    /// For each item, the variables that an edge keeps there.
    pub kept_variables: Lists<'t>,
    /// Stacks for the walks over terms, which are kept here to save allocating them.
    pub(super) pairs: Vec<(Cell, Cell)>,
    pub(super) open: Vec<Cell>,
    /// No structure below this address has a variable, so the occurs check skips those.
    pub ground: usize,
    /// Whether a variable is kept from becoming part of itself. Replaying a parse needs no check.
    pub checks_occurrence: bool,
    /// Set when a unification needed to look into a hidden meaning. All results are then void.
    pub met_hidden: bool,
    /// How many words have been visited, for the callers' budgets.
    pub work: usize,
    /// The symbols that the grammar lacks, and their indices by hash.
    pub(super) symbols: Vec<Symbol>,
    pub(super) by_name: Interner<u32>,
    /// The symbols of the names that have been resolved, by their indices.
    pub(super) resolved: Map<u32, u32>,
}

impl<'t> Store<'t> {
    /// Past this much work a walk of a term gives up, and its answer means nothing. Shared parts
    /// can make a small term a huge tree. Callers clear `work`, and stop well before.
    pub const MOST_WORK: usize = 1 << 26;

    pub fn new(tables: &'t Tables<'t>) -> Self {
        Self {
            tables,
            heap: Vec::with_capacity(1024),
            trail: Vec::with_capacity(128),
            variables: alloc::vec![Cell::UNSET; tables.most_variables],
            kept_variables: tables.live,
            pairs: Vec::new(),
            open: Vec::new(),
            ground: 0,
            checks_occurrence: true,
            met_hidden: false,
            work: 0,
            symbols: Vec::new(),
            by_name: Interner::default(),
            resolved: Map::default(),
        }
    }

    #[inline(always)]
    pub fn mark(&self) -> Mark {
        Mark { heap: self.heap.len() as u32, trail: self.trail.len() as u32 }
    }

    /// Takes back all bindings and all new terms since `mark`.
    #[inline(always)]
    pub fn undo(&mut self, mark: Mark) {
        while self.trail.len() > mark.trail as usize
            && let Some((address, old)) = self.trail.pop()
        {
            self.heap[address as usize] = old;
        }
        self.heap.truncate(mark.heap as usize);
    }

    /// The work since the last call.
    #[inline(always)]
    pub fn take_work(&mut self) -> usize {
        core::mem::take(&mut self.work)
    }

    /// Follows references to what a term is: a constant, a structure, or a reference to an unbound
    /// variable.
    #[inline(always)]
    pub fn resolve(&self, mut term: Cell) -> Cell {
        while term.is_reference() {
            let next = self.heap[term.number()];
            if next == term || next.is_set() || next.is_moved() {
                break;
            }
            term = next;
        }
        term
    }

    /// A new variable.
    #[inline(always)]
    pub fn fresh(&mut self) -> Cell {
        let variable = Cell::reference(self.heap.len());
        self.heap.push(variable);
        variable
    }

    /// Adds a header and `arity` new variables to the heap, and gives that structure.
    #[inline(always)]
    pub fn fresh_structure(&mut self, header: usize, arity: usize) -> Cell {
        let start = self.heap.len();
        self.heap.push(Cell::raw(header));
        self.heap.extend((start + 1..start + 1 + arity).map(Cell::reference));
        Cell::structure(start)
    }

    /// Gives a variable a value with no check, so that `undo` can take it back.
    #[inline(always)]
    pub fn overwrite(&mut self, variable: Cell, value: Cell) {
        let old = core::mem::replace(&mut self.heap[variable.number()], value);
        self.trail.push((variable.number() as u32, old));
    }

    /// The symbol of a resolved term, unless it is a variable.
    #[inline(always)]
    pub fn symbol(&self, term: Cell) -> Option<usize> {
        match term.tag() {
            Tag::ATOM => Some(term.number()),
            Tag::STRUCTURE => Some(self.heap[term.number()].number()),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn arity(&self, symbol: usize) -> usize {
        match symbol.checked_sub(self.tables.arities.len()) {
            None => self.tables.arities.at(symbol) as usize,
            Some(index) => self.symbols[index].arity,
        }
    }

    /// The addresses of the parts of a structure, or of the variables of a hidden meaning.
    #[inline(always)]
    pub fn parts(&self, structure: Cell) -> Range<usize> {
        let at = structure.number();
        match self.heap[at] {
            Cell::HIDDEN => at + 2..at + 2 + self.heap[at + 1].number(),
            header => at + 1..at + 1 + self.arity(header.number()),
        }
    }

    /// The bits of the constants that an unbound variable is limited to, if it is limited.
    #[inline(always)]
    pub fn limits(&self, variable: Cell) -> Option<&[Cell]> {
        let held = self.heap[variable.number()];
        held.is_set().then(|| &self.heap[held.number()..][..self.tables.set_words])
    }

    /// Whether the constant with this `symbol` is in `set`.
    #[inline(always)]
    pub(super) fn set_has(&self, set: Cell, symbol: usize) -> bool {
        symbol < self.tables.set_words * SET_BITS
            && self.heap[set.number() + symbol / SET_BITS].number() >> (symbol % SET_BITS) & 1 != 0
    }
}
