//! Copying terms out of the store in a canonical form, so that equal edges can be packed.
//!
//! Each reading of a phrase has its own meaning, and would so be an edge of its own. But few rules
//! look into meanings. So a copy may *hide* them, keeping only their identity and the variables
//! that the rest shares with them. If a rule does look, the store says so, and the parse is made
//! again with nothing hidden.

use super::cell::{Cell, MOVED, RAW, REFERENCE, SET, STRUCTURE};
use super::store::{HIDDEN, Store};
use alloc::vec::Vec;
use ambigram_format::features::{Kind, Signature};
use ambigram_format::hash::mix;

/// A copy, whose addresses count from its own start. It starts with one word for each term.
#[derive(Default)]
pub(crate) struct Copy {
    pub cells: Vec<Cell>,
    /// The hidden structures, each with the word that stands for it.
    hidden: Vec<(Cell, usize)>,
}

impl Copy {
    pub fn hash(&self, seed: u64) -> u64 {
        let (pairs, rest) = self.cells.as_chunks();
        pairs
            .iter()
            .fold(mix(seed, rest.first().map_or(0, |last| last.0.into())), |hash, [a, b]| {
                mix(hash, u64::from(a.0) << 32 | u64::from(b.0))
            })
    }
}

impl Store<'_> {
    /// Makes `copy` list what the rule at hand passes on at `item`: its mother, or else the
    /// variables that the rest of it needs. It fails if the mother contradicts herself.
    pub fn gather(&mut self, item: usize, copy: &mut Copy) -> bool {
        let tables = self.tables;
        copy.cells.clear();
        if tables.items(tables.rules.at(item)).end == item {
            return self.build_item(item).map(|mother| copy.cells.push(mother)).is_some();
        }
        let live = tables.live.at(item).iter();
        copy.cells.extend(live.map(|variable| self.variables[variable as usize]));
        true
    }

    /// The signature of the mother at `item`, or of the daughter that is wanted there. What was
    /// gathered there is kept at `address`.
    pub fn signature(&self, item: usize, address: usize) -> Signature {
        let (tables, mut signature) = (self.tables, Signature::default());
        if tables.items(tables.rules.at(item)).end == item {
            let category = tables.layout.known_category(tables.columns.at(item));
            for (slot, field) in tables.fields.at(category.index()).pairs() {
                self.sign(&mut signature, field, self.heap[address].part(slot as usize));
            }
        } else {
            signature = tables.signature(item);
            for (index, field) in tables.open_fields.at(item).pairs() {
                self.sign(&mut signature, field, Cell::new(REFERENCE, address + index as usize));
            }
        }
        signature
    }

    /// Makes `copy`, which lists some terms, into their copy (Cheney's way, breadth first). The
    /// caller must undo the marks that this leaves on variables.
    ///
    /// Meanings are hidden if `hides`. Then so is a list or tuple at `meaning`, an index in the copy.
    pub fn copy(&mut self, copy: &mut Copy, hides: bool, meaning: usize) {
        let Copy { cells, hidden } = copy;
        hidden.clear();
        let mut at = 0;
        while at < cells.len() && cells.len() < Self::MOST_WORK {
            if cells[at].tag() == REFERENCE || cells[at].tag() == STRUCTURE {
                let term = self.resolve(cells[at]);
                cells[at] = match term.tag() {
                    REFERENCE => self.copy_variable(term, at, cells),
                    STRUCTURE if hides && self.is_meaning(term, at == meaning) => {
                        let first =
                            hidden.iter().find(|known| known.0 == term).map(|known| known.1);
                        hidden.extend(first.is_none().then_some((term, at)));
                        Cell::new(REFERENCE, first.unwrap_or(at))
                    }
                    STRUCTURE => {
                        let (start, parts) = (cells.len(), self.parts(term));
                        cells.push(self.heap[term.number()]);
                        cells.extend(parts.map(|address| Cell::new(REFERENCE, address)));
                        Cell::new(STRUCTURE, start)
                    }
                    _ => term,
                };
            }
            at += 1;
        }
        for &(structure, at) in hidden.iter() {
            let start = cells.len();
            cells[at] = Cell::new(STRUCTURE, start);
            cells.extend([HIDDEN, HIDDEN]);
            self.add_shared_variables(structure, cells, start + 2);
            cells[start + 1] = Cell::new(RAW, cells.len() - start - 2);
        }
        self.work += cells.len();
    }

    #[inline(always)]
    fn copy_variable(&mut self, variable: Cell, at: usize, cells: &mut Vec<Cell>) -> Cell {
        let held = self.heap[variable.number()];
        if held.tag() == MOVED {
            return Cell::new(REFERENCE, held.number());
        }
        self.set(variable, Cell::new(MOVED, at));
        if held.tag() != SET {
            return Cell::new(REFERENCE, at);
        }
        cells.extend_from_slice(&self.heap[held.number()..][..self.tables.set_words]);
        Cell::new(SET, cells.len() - self.tables.set_words)
    }

    #[inline(always)]
    pub(crate) fn is_meaning(&self, structure: Cell, is_whole_meaning: bool) -> bool {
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
                let part = self.resolve(Cell::new(REFERENCE, address));
                if part.tag() == STRUCTURE {
                    self.open.push(part);
                } else if part.tag() == REFERENCE && self.heap[part.number()].tag() == MOVED {
                    let variable = Cell::new(REFERENCE, self.heap[part.number()].number());
                    if let Err(place) =
                        cells[start..].binary_search_by_key(&variable.0, |known| known.0)
                    {
                        cells.insert(start + place, variable);
                    }
                }
                self.work += 1;
            }
        }
    }

    /// Adds a copy to the heap, and gives its address.
    pub fn keep(&mut self, copy: &Copy) -> usize {
        let start = self.heap.len();
        self.heap.extend(copy.cells.iter().map(|cell| cell.moved_by(start)));
        start
    }

    /// Whether `copy` is what was kept at `start`.
    pub fn has_kept(&self, copy: &Copy, start: usize) -> bool {
        self.heap[start..]
            .iter()
            .copied()
            .take(copy.cells.len())
            .eq(copy.cells.iter().map(|cell| cell.moved_by(start)))
    }
}
