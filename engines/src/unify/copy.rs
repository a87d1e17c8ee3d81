//! Copying terms out of the store in a canonical form, so that equal edges can be packed.
//!
//! The copy is made breadth first, as in Cheney's garbage collector. Terms that differ only in the
//! names of their variables have equal copies.
//!
//! Each reading of a phrase has its own meaning, and would so be an edge of its own. But few rules
//! look into meanings. So a copy may *hide* them, keeping only their identity and the variables
//! that the rest shares with them. If a rule does look, the store says so, and the parse is made
//! again with nothing hidden.

use super::cell::{Cell, Tag};
use super::store::Store;
use alloc::vec::Vec;
use ambigram_format::features::Kind;
use ambigram_format::hash::mix;

/// In the copy of one category, its own word is followed by its header and then by its meaning.
const MEANING_INDEX: usize = 2;

/// A copy, whose addresses count from its own start. It starts with one word for each term.
#[derive(Default)]
pub(crate) struct TermCopy {
    pub cells: Vec<Cell>,
    /// The hidden structures, each with the index of the first word that stands for it.
    hidden: Vec<(Cell, usize)>,
}

impl TermCopy {
    pub(super) fn hash(&self, seed: u64) -> u64 {
        let (pairs, rest) = self.cells.as_chunks();
        let mut hash = mix(seed, rest.first().map_or(0, |last| last.0.into()));
        for [first, second] in pairs {
            hash = mix(hash, u64::from(first.0) << 32 | u64::from(second.0));
        }
        hash
    }
}

/// Adds `cell` to the sorted cells from `start` on, unless it is among them.
pub(crate) fn insert_sorted(cells: &mut Vec<Cell>, start: usize, cell: Cell) {
    if let Err(place) = cells[start..].binary_search_by_key(&cell.0, |known| known.0) {
        cells.insert(start + place, cell);
    }
}

impl Store<'_> {
    /// Makes `copy`, which lists some terms, into their copy. Each variable that is copied is left
    /// holding its index in the copy, which the caller must undo.
    #[inline(always)]
    pub fn copy(&mut self, copy: &mut TermCopy) {
        self.copy_hiding(copy, false, false);
    }

    /// Like `copy`, but meanings are hidden if `hides`. If the one term `is_mother`, a list or
    /// tuple in her first slot counts as a meaning too.
    pub(super) fn copy_hiding(&mut self, copy: &mut TermCopy, hides: bool, is_mother: bool) {
        let TermCopy { cells, hidden } = copy;
        hidden.clear();
        let meaning = if is_mother { MEANING_INDEX } else { usize::MAX };
        // The words before `at` are finished. Those from there on still point into the heap.
        let mut at = 0;
        while at < cells.len() && cells.len() < Self::MOST_WORK {
            if cells[at].is_reference() || cells[at].is_structure() {
                let term = self.resolve(cells[at]);
                cells[at] = match term.tag() {
                    Tag::REFERENCE => self.copy_variable(term, at, cells),
                    Tag::STRUCTURE if hides && self.is_meaning(term, at == meaning) => {
                        match hidden.iter().find(|&&(known, _)| known == term) {
                            Some(&(_, first)) => Cell::reference(first),
                            None => {
                                hidden.push((term, at));
                                Cell::reference(at)
                            }
                        }
                    }
                    Tag::STRUCTURE => {
                        let start = cells.len();
                        let parts = self.parts(term);
                        cells.push(self.heap[term.number()]);
                        cells.extend(parts.map(Cell::reference));
                        Cell::structure(start)
                    }
                    _ => term,
                };
            }
            at += 1;
        }
        // Which variables a hidden meaning shares is known only once all the rest has been copied.
        for &(structure, at) in hidden.iter() {
            let start = cells.len();
            cells[at] = Cell::structure(start);
            // The second word becomes the number of variables.
            cells.extend([Cell::HIDDEN, Cell::HIDDEN]);
            self.add_shared_variables(structure, cells, start + 2);
            cells[start + 1] = Cell::raw(cells.len() - start - 2);
        }
        self.work += cells.len();
    }

    /// The word for an unbound variable that is met at the index `at` of the copy.
    #[inline(always)]
    fn copy_variable(&mut self, variable: Cell, at: usize, cells: &mut Vec<Cell>) -> Cell {
        let held = self.heap[variable.number()];
        if held.is_moved() {
            return Cell::reference(held.number());
        }
        self.overwrite(variable, Cell::moved(at));
        if !held.is_set() {
            return Cell::reference(at);
        }
        cells.extend_from_slice(&self.heap[held.number()..][..self.tables.set_words]);
        Cell::set(cells.len() - self.tables.set_words)
    }

    /// Whether a structure belongs to a meaning: its symbol builds nothing else, or the grammar
    /// lacks that symbol, or it `is_whole_meaning` of a category and is no record.
    #[inline(always)]
    pub fn is_meaning(&self, structure: Cell, is_whole_meaning: bool) -> bool {
        let symbol = self.heap[structure.number()].number();
        self.tables.builds_meaning.get(symbol).is_none_or(|&builds| {
            builds != 0
                || (is_whole_meaning && self.tables.names.bytes(symbol)[0] != Kind::Record as u8)
        })
    }

    /// Appends, in order from `start`, the copied variables that occur in `structure`.
    fn add_shared_variables(&mut self, structure: Cell, cells: &mut Vec<Cell>, start: usize) {
        self.open.clear();
        self.open.push(structure);
        while let Some(structure) = self.open.pop().filter(|_| self.work < Self::MOST_WORK) {
            for address in self.parts(structure) {
                let part = self.resolve(Cell::reference(address));
                if part.is_structure() {
                    self.open.push(part);
                } else if part.is_reference() && self.heap[part.number()].is_moved() {
                    let variable = Cell::reference(self.heap[part.number()].number());
                    insert_sorted(cells, start, variable);
                }
                self.work += 1;
            }
        }
    }

    /// Adds a copy to the heap, and gives its address.
    pub(super) fn keep(&mut self, copy: &TermCopy) -> usize {
        let start = self.heap.len();
        self.heap.extend(copy.cells.iter().map(|cell| cell.moved_by(start)));
        start
    }

    /// Whether the heap has the words of `copy` from `start` on.
    pub(super) fn has_kept(&self, copy: &TermCopy, start: usize) -> bool {
        let kept = self.heap[start..].iter().copied().take(copy.cells.len());
        kept.eq(copy.cells.iter().map(|cell| cell.moved_by(start)))
    }
}
