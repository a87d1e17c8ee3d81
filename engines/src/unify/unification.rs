//! Unifying two terms of the store, and comparing them. Neither recurses.

use super::cell::{Cell, Tag};
use super::store::Store;
use alloc::vec::Vec;
use ambigram_format::features::SET_BITS;

impl Store<'_> {
    /// Unifies two terms. On failure some bindings may remain, for the caller to undo.
    #[inline(always)]
    pub fn unify(&mut self, first: Cell, second: Cell) -> bool {
        let first = self.resolve(first);
        let second = self.resolve(second);
        match (first.tag(), second.tag()) {
            _ if first == second => true,
            // The younger variable refers to the older, which keeps chains short.
            (Tag::REFERENCE, Tag::REFERENCE) if first.0 < second.0 => self.bind(second, first),
            (Tag::REFERENCE, _) => self.bind(first, second),
            (_, Tag::REFERENCE) => self.bind(second, first),
            (Tag::ATOM, Tag::ATOM) => false,
            _ => self.unify_structures(first, second),
        }
    }

    fn unify_structures(&mut self, first: Cell, second: Cell) -> bool {
        self.pairs.clear();
        let mut next = Some((first, second));
        while let Some((first, second)) = next {
            if !first.is_structure()
                || !second.is_structure()
                || !self.has_header(first, self.heap[second.number()])
            {
                return false;
            }
            for index in 0..self.parts(first).len() {
                let first = self.resolve(first.part(index));
                let second = self.resolve(second.part(index));
                match (first.tag(), second.tag()) {
                    _ if first == second => {}
                    (Tag::REFERENCE, _) if self.bind(first, second) => {}
                    (Tag::ATOM | Tag::STRUCTURE, Tag::REFERENCE) if self.bind(second, first) => {}
                    (Tag::STRUCTURE, Tag::STRUCTURE) => self.pairs.push((first, second)),
                    _ => return false,
                }
                self.work += 1;
            }
            next = self.pairs.pop().filter(|_| self.work < Self::MOST_WORK);
        }
        true
    }

    /// Whether a structure has this `header`. For a hidden meaning that cannot be known, so the
    /// answer is no and `met_hidden` is set.
    #[inline(always)]
    pub(super) fn has_header(&mut self, structure: Cell, header: Cell) -> bool {
        let own = self.heap[structure.number()];
        self.met_hidden |= own == Cell::HIDDEN || header == Cell::HIDDEN;
        own == header && own != Cell::HIDDEN
    }

    /// Binds a variable to a resolved term that is not itself.
    #[inline(always)]
    fn bind(&mut self, variable: Cell, value: Cell) -> bool {
        let held = self.heap[variable.number()];
        if held.is_set() {
            return self.narrow(variable, held, value);
        }
        if value.is_structure()
            && self.checks_occurrence
            && value.number() >= self.ground
            && self.occurs(variable, value)
        {
            return false;
        }
        self.overwrite(variable, value);
        true
    }

    /// The occurs check: whether `variable` is somewhere in `structure`.
    fn occurs(&mut self, variable: Cell, structure: Cell) -> bool {
        self.open.clear();
        let mut next = Some(structure);
        while let Some(structure) = next {
            for address in self.parts(structure) {
                let part = self.resolve(Cell::reference(address));
                if part == variable {
                    return true;
                }
                if part.is_structure() && part.number() >= self.ground {
                    self.open.push(part);
                }
                self.work += 1;
            }
            next = self.open.pop().filter(|_| self.work < Self::MOST_WORK);
        }
        false
    }

    /// Binds a variable that may only be one of the constants in `set`.
    fn narrow(&mut self, variable: Cell, set: Cell, value: Cell) -> bool {
        match value.tag() {
            Tag::ATOM if self.set_has(set, value.number()) => self.overwrite(variable, value),
            // The variable that is free is the one to be bound, or the limit would be lost.
            Tag::REFERENCE if !self.heap[value.number()].is_set() => {
                self.overwrite(value, variable)
            }
            Tag::REFERENCE => {
                let Some(common) = self.intersect(set, self.heap[value.number()]) else {
                    return false;
                };
                self.overwrite(value, common);
                self.overwrite(variable, value);
            }
            _ => return false,
        }
        true
    }

    /// What two sets have in common, if anything: a new set, or a constant if there is just one.
    #[inline(always)]
    fn intersect(&mut self, first: Cell, second: Cell) -> Option<Cell> {
        let start = self.heap.len();
        for word in 0..self.tables.set_words {
            let bits = self.heap[first.number() + word].0 & self.heap[second.number() + word].0;
            self.heap.push(Cell(bits));
        }
        let common = &self.heap[start..];
        let lowest = common.iter().position(|word| word.number() != 0)?;
        let members: u32 = common.iter().map(|word| word.number().count_ones()).sum();
        if members > 1 {
            return Some(Cell::set(start));
        }
        Some(Cell::atom(lowest * SET_BITS + common[lowest].number().trailing_zeros() as usize))
    }

    /// Whether two terms are the same but for the names of their variables.
    pub fn are_variants(&mut self, first: Cell, second: Cell) -> bool {
        self.pairs.clear();
        self.pairs.push((first, second));
        // The variables of the two terms must correspond one to one.
        let mut partners: Vec<(Cell, Cell)> = Vec::new();
        while let Some((first, second)) = self.pairs.pop() {
            let first = self.resolve(first);
            let second = self.resolve(second);
            self.work += 1;
            let is_alike = match (first.tag(), second.tag()) {
                (Tag::REFERENCE, Tag::REFERENCE) => {
                    match partners.iter().find(|&&(left, right)| left == first || right == second) {
                        Some(&known) if known != (first, second) => return false,
                        Some(_) => {}
                        None => partners.push((first, second)),
                    }
                    self.limits(first) == self.limits(second)
                }
                _ if first == second => true,
                (Tag::STRUCTURE, Tag::STRUCTURE)
                    if self.heap[first.number()] == self.heap[second.number()] =>
                {
                    for index in (0..self.parts(first).len()).rev() {
                        self.pairs.push((first.part(index), second.part(index)));
                    }
                    self.work < Self::MOST_WORK
                }
                _ => false,
            };
            if !is_alike {
                return false;
            }
        }
        true
    }
}
