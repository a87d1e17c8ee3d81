//! Terms in an arena, with a trail to undo bindings, and their unification.
//!
//! A rule's template is unified with a term as it is read, so only what gets bound is ever built.
//! Reading a template recurses as deeply as the rule's brackets nest. Nothing else recurses.

use super::cell::{ATOM, Cell, MOVED, RAW, REFERENCE, SET, STRUCTURE};
use super::exchange::Symbol;
use super::tables::Tables;
use alloc::vec::Vec;
use ambigram_format::features::{Op, SET_BITS, Signature};
use ambigram_format::hash::{Interner, Map};
use ambigram_format::table::NONE;

/// The word that starts a meaning which has been hidden. The next says how many variables follow.
pub(crate) const HIDDEN: Cell = Cell::new(RAW, (1 << 29) - 1);

/// A state of the store to come back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    heap: u32,
    trail: u32,
}

pub(crate) struct Store<'t> {
    pub tables: &'t Tables<'t>,
    pub heap: Vec<Cell>,
    trail: Vec<(u32, Cell)>,
    /// The values of the variables of the rule at hand, from `frame` on.
    pub variables: Vec<Cell>,
    pub frame: usize,
    pairs: Vec<(Cell, Cell)>,
    pub(crate) open: Vec<Cell>,
    /// No structure below this address has a variable.
    pub ground: usize,
    /// Whether a variable is kept from becoming part of itself. Replaying a parse needs no check.
    pub checks_occurrence: bool,
    /// Set when a unification needed to look into a hidden meaning.
    pub met_hidden: bool,
    /// How many words have been visited, for the callers' budgets.
    pub work: usize,
    /// The symbols that the grammar lacks, and their indices by hash.
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) by_name: Interner<u32>,
    /// The symbols of the names that have been resolved, by their indices.
    pub(crate) resolved: Map<u32, u32>,
}

impl<'t> Store<'t> {
    pub fn new(tables: &'t Tables<'t>) -> Self {
        Self {
            tables,
            heap: Vec::with_capacity(1024),
            trail: Vec::with_capacity(128),
            variables: alloc::vec![Cell::UNSET; tables.most_variables],
            frame: 0,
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

    #[inline(always)]
    pub fn undo(&mut self, mark: Mark) {
        while self.trail.len() > mark.trail as usize
            && let Some((address, old)) = self.trail.pop()
        {
            self.heap[address as usize] = old;
        }
        self.heap.truncate(mark.heap as usize);
    }

    /// Forgets the values of the variables, for another rule.
    #[inline(always)]
    pub fn start_rule(&mut self) {
        self.variables[self.frame..].fill(Cell::UNSET);
    }

    /// What a term now is: a constant, a structure, or a reference to a variable.
    #[inline(always)]
    pub fn resolve(&self, mut term: Cell) -> Cell {
        while term.tag() == REFERENCE {
            let next = self.heap[term.number()];
            if next == term || next.tag() == SET || next.tag() == MOVED {
                break;
            }
            term = next;
        }
        term
    }

    #[inline(always)]
    pub fn fresh(&mut self) -> Cell {
        let variable = Cell::new(REFERENCE, self.heap.len());
        self.heap.push(variable);
        variable
    }

    /// Overwrites a variable, with no check.
    #[inline(always)]
    pub fn set(&mut self, variable: Cell, value: Cell) {
        self.trail.push((
            variable.number() as u32,
            core::mem::replace(&mut self.heap[variable.number()], value),
        ));
    }

    /// The symbol of a constant or structure that has been resolved.
    #[inline(always)]
    pub fn symbol(&self, term: Cell) -> Option<usize> {
        match term.tag() {
            ATOM => Some(term.number()),
            STRUCTURE => Some(self.heap[term.number()].number()),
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
    pub(crate) fn parts(&self, structure: Cell) -> core::ops::Range<usize> {
        let at = structure.number();
        match self.heap[at] {
            HIDDEN => at + 2..at + 2 + self.heap[at + 1].number(),
            header => at + 1..at + 1 + self.arity(header.number()),
        }
    }

    /// Adds to a signature what `term` now is.
    #[inline(always)]
    pub fn sign(&self, signature: &mut Signature, field: u32, term: Cell) {
        if let Some(&code) =
            self.symbol(self.resolve(term)).and_then(|symbol| self.tables.codes.get(symbol))
        {
            signature.add(field, code);
        }
    }

    fn occurs(&mut self, variable: Cell, structure: Cell) -> bool {
        self.open.clear();
        let mut next = Some(structure);
        while let Some(structure) = next {
            for address in self.parts(structure) {
                let part = self.resolve(Cell::new(REFERENCE, address));
                if part == variable {
                    return true;
                } else if part.tag() == STRUCTURE && part.number() >= self.ground {
                    self.open.push(part);
                }
                self.work += 1;
            }
            // Shared parts can make a small term a huge tree. The caller's budget ends the search.
            next = self.open.pop().filter(|_| self.work < Self::MOST_WORK);
        }
        false
    }

    /// Past this much work a walk of a term gives up. Callers clear `work` and stop well before.
    pub const MOST_WORK: usize = 1 << 26;

    /// Binds a variable to a resolved term that is not itself.
    #[inline(always)]
    fn bind(&mut self, variable: Cell, value: Cell) -> bool {
        let held = self.heap[variable.number()];
        if held.tag() == SET {
            return self.narrow(variable, held, value);
        } else if value.tag() == STRUCTURE
            && self.checks_occurrence
            && value.number() >= self.ground
            && self.occurs(variable, value)
        {
            return false;
        }
        self.set(variable, value);
        true
    }

    /// Binds a variable that may only be one of a set.
    fn narrow(&mut self, variable: Cell, set: Cell, value: Cell) -> bool {
        let (words, index) = (self.tables.set_words, value.number());
        match value.tag() {
            ATOM if index < words * SET_BITS
                && self.heap[set.number() + index / SET_BITS].number() >> (index % SET_BITS)
                    & 1
                    != 0 =>
            {
                self.set(variable, value)
            }
            REFERENCE if self.heap[index].tag() != SET => self.set(value, variable),
            REFERENCE => {
                let (other, start) = (self.heap[index].number(), self.heap.len());
                for word in 0..words {
                    self.heap
                        .push(Cell(self.heap[set.number() + word].0 & self.heap[other + word].0));
                }
                let common = &self.heap[start..];
                let Some(first) = common.iter().position(|word| word.number() != 0) else {
                    return false;
                };
                let is_one = common.iter().map(|word| word.number().count_ones()).sum::<u32>() == 1;
                let narrowed = if is_one {
                    Cell::new(
                        ATOM,
                        first * SET_BITS + common[first].number().trailing_zeros() as usize,
                    )
                } else {
                    Cell::new(SET, start)
                };
                self.set(value, narrowed);
                self.set(variable, value);
            }
            _ => return false,
        }
        true
    }

    /// Unifies two terms. On failure some bindings may remain, for the caller to undo.
    #[inline(always)]
    pub fn unify(&mut self, first: Cell, second: Cell) -> bool {
        let (first, second) = (self.resolve(first), self.resolve(second));
        match (first.tag(), second.tag()) {
            _ if first == second => true,
            // The younger variable refers to the older, which keeps chains short.
            (REFERENCE, REFERENCE) if first.0 < second.0 => self.bind(second, first),
            (REFERENCE, _) => self.bind(first, second),
            (_, REFERENCE) => self.bind(second, first),
            (ATOM, ATOM) => false,
            _ => self.unify_structures(first, second),
        }
    }

    fn unify_structures(&mut self, first: Cell, second: Cell) -> bool {
        self.pairs.clear();
        let mut next = Some((first, second));
        while let Some((first, second)) = next {
            if first.tag() != STRUCTURE
                || second.tag() != STRUCTURE
                || !self.has_header(first, self.heap[second.number()])
            {
                return false;
            }
            for index in 0..self.parts(first).len() {
                let (first, second) =
                    (self.resolve(first.part(index)), self.resolve(second.part(index)));
                match (first.tag(), second.tag()) {
                    _ if first == second => {}
                    (REFERENCE, _) if self.bind(first, second) => {}
                    (ATOM | STRUCTURE, REFERENCE) if self.bind(second, first) => {}
                    (STRUCTURE, STRUCTURE) => self.pairs.push((first, second)),
                    _ => return false,
                }
                self.work += 1;
            }
            next = self.pairs.pop().filter(|_| self.work < Self::MOST_WORK);
        }
        true
    }

    #[inline(always)]
    fn has_header(&mut self, structure: Cell, header: Cell) -> bool {
        let own = self.heap[structure.number()];
        self.met_hidden |= own == HIDDEN || header == HIDDEN;
        own == header && own != HIDDEN
    }

    /// Unifies the template of an item with `term`.
    #[inline(always)]
    pub fn unify_item(&mut self, item: usize, term: Cell) -> bool {
        self.unify_template(&mut (self.tables.templates.at(item) as usize), term)
    }

    /// The template of an item as a term, unless its sharing contradicts itself.
    #[inline(always)]
    pub fn build_item(&mut self, item: usize) -> Option<Cell> {
        self.build(self.tables.templates.at(item))
    }

    /// Whether an item has a template, which a token without a type has not.
    #[inline(always)]
    pub fn has_template(&self, item: usize) -> bool {
        self.tables.templates.at(item) != NONE
    }

    /// The template that starts at `start` as a term.
    #[inline(always)]
    pub fn build(&mut self, start: u32) -> Option<Cell> {
        let whole = self.fresh();
        self.write(&mut (start as usize), whole.number()).then(|| self.resolve(whole))
    }

    #[inline(always)]
    fn op(&self, at: &mut usize) -> Op {
        *at += 1;
        Op::decode(self.tables.code.at(*at - 1))
    }

    #[inline(always)]
    fn meet(&mut self, number: u32, term: Cell) -> bool {
        // Resolved, so that a value which passes down a long list makes no chain of references.
        let term = self.resolve(term);
        let variable = &mut self.variables[self.frame + number as usize];
        match *variable {
            Cell::UNSET => {
                *variable = term;
                true
            }
            known => self.unify(known, term),
        }
    }

    fn unify_template(&mut self, at: &mut usize, mut term: Cell) -> bool {
        loop {
            match self.op(at) {
                Op::Any => return true,
                Op::Atom(symbol) => return self.unify(term, Cell::new(ATOM, symbol as usize)),
                Op::Variable(number) => return self.meet(number, term),
                Op::Shared(number) if self.meet(number, term) => {}
                Op::Shared(_) => return false,
                Op::Structure(symbol) if self.resolve(term).tag() == STRUCTURE => {
                    let structure = self.resolve(term);
                    if !self.has_header(structure, Cell::new(RAW, symbol as usize)) {
                        return false;
                    }
                    let last = self.tables.arities.at(symbol as usize) as usize - 1;
                    for part in (0..last).map(|index| structure.part(index)) {
                        // Most slots are simple, and are not worth a call.
                        let fits = match self.op(at) {
                            Op::Any => true,
                            Op::Atom(symbol) => self.unify(part, Cell::new(ATOM, symbol as usize)),
                            Op::Variable(number) => self.meet(number, part),
                            _ => {
                                *at -= 1;
                                self.unify_template(at, part)
                            }
                        };
                        if !fits {
                            return false;
                        }
                    }
                    term = structure.part(last);
                }
                Op::Structure(_) if self.resolve(term).tag() == ATOM => return false,
                Op::Structure(_) | Op::Set(_) | Op::Resolved(_) => {
                    *at -= 1;
                    let built = self.fresh();
                    return self.write(at, built.number()) && self.unify(term, built);
                }
            }
        }
    }

    /// Builds a template in the new variable at `address`.
    pub(crate) fn write(&mut self, at: &mut usize, mut address: usize) -> bool {
        loop {
            match self.op(at) {
                Op::Structure(symbol) => {
                    let (start, arity) =
                        (self.heap.len(), self.tables.arities.at(symbol as usize) as usize);
                    self.heap[address] = Cell::new(STRUCTURE, start);
                    self.heap.push(Cell::new(RAW, symbol as usize));
                    self.heap.extend(
                        (start + 1..start + 1 + arity).map(|part| Cell::new(REFERENCE, part)),
                    );
                    for part in start + 1..start + arity {
                        let op = self.op(at);
                        if !self.write_simple(op, part) {
                            *at -= 1;
                            if !self.write(at, part) {
                                return false;
                            }
                        }
                    }
                    address = start + arity;
                }
                Op::Set(index) => {
                    let (words, start) =
                        (self.tables.set_words, index as usize * self.tables.set_words);
                    self.heap[address] = Cell::new(SET, self.heap.len());
                    self.heap.extend(
                        self.tables
                            .sets
                            .slice(start..start + words)
                            .iter()
                            .map(|bits| Cell::new(RAW, bits as usize)),
                    );
                    return true;
                }
                Op::Shared(number) => {
                    return self.write(at, address)
                        && self.meet(number, Cell::new(REFERENCE, address));
                }
                Op::Resolved(index) => return self.write_resolved(index, at, address),
                op => return self.write_simple(op, address),
            }
        }
    }

    #[inline(always)]
    fn write_simple(&mut self, op: Op, address: usize) -> bool {
        match op {
            Op::Any => {}
            Op::Atom(symbol) => self.heap[address] = Cell::new(ATOM, symbol as usize),
            Op::Variable(number) => match &mut self.variables[self.frame + number as usize] {
                unset @ &mut Cell::UNSET => *unset = Cell::new(REFERENCE, address),
                known => self.heap[address] = *known,
            },
            _ => return false,
        }
        true
    }

    /// Whether two terms are the same but for the names of their variables.
    pub fn are_variants(&mut self, first: Cell, second: Cell) -> bool {
        self.pairs.clear();
        self.pairs.push((first, second));
        let mut partners: Vec<(Cell, Cell)> = Vec::new();
        while let Some((first, second)) = self.pairs.pop() {
            let (first, second) = (self.resolve(first), self.resolve(second));
            self.work += 1;
            let is_alike = match (first.tag(), second.tag()) {
                (REFERENCE, REFERENCE) => {
                    let set = |variable: Cell| {
                        Some(self.heap[variable.number()])
                            .filter(|held| held.tag() == SET)
                            .map(|set| &self.heap[set.number()..][..self.tables.set_words])
                    };
                    let known =
                        partners.iter().find(|pair| pair.0 == first || pair.1 == second).copied();
                    partners.extend(known.is_none().then_some((first, second)));
                    known.is_none_or(|pair| pair == (first, second)) && set(first) == set(second)
                }
                _ if first == second => true,
                (STRUCTURE, STRUCTURE)
                    if self.heap[first.number()] == self.heap[second.number()] =>
                {
                    let count = self.parts(first).len();
                    self.pairs.extend(
                        (0..count).rev().map(|index| (first.part(index), second.part(index))),
                    );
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
