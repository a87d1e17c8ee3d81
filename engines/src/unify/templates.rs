//! Running a rule's templates: unifying one with a term, or building it as a term.
//!
//! These are the read mode and the write mode of Warren's abstract machine. A template is unified
//! as it is read, so only what gets bound is ever built. The last part of a structure is handled by
//! a loop and the others by recursion, which goes as deep as the brackets in the rule nest.
//!
//! Throughout, `at` is the position in the code of all templates, and moves past what is read.

use super::cell::Cell;
use super::store::Store;
use ambigram_format::features::Op;
use ambigram_format::table::NONE;

impl Store<'_> {
    /// Forgets the values of the variables, for another rule.
    #[inline(always)]
    pub fn start_rule(&mut self) {
        self.variables.fill(Cell::UNSET);
    }

    /// Whether an item has a template, which a token without a type has not.
    #[inline(always)]
    pub fn has_template(&self, item: usize) -> bool {
        self.tables.templates.at(item) != NONE
    }

    /// Unifies the template of an item with `term`.
    #[inline(always)]
    pub fn unify_item(&mut self, item: usize, term: Cell) -> bool {
        let mut at = self.tables.templates.at(item) as usize;
        self.unify_template(&mut at, term)
    }

    /// The template of an item as a term, unless its sharing contradicts itself.
    #[inline(always)]
    pub fn build_item(&mut self, item: usize) -> Option<Cell> {
        self.build(self.tables.templates.at(item))
    }

    /// The template that starts at `start` as a term, unless its sharing contradicts itself.
    #[inline(always)]
    pub fn build(&mut self, start: u32) -> Option<Cell> {
        let whole = self.fresh();
        let mut at = start as usize;
        self.write(&mut at, whole.number()).then(|| self.resolve(whole))
    }

    /// The term that a sentence must unify with, for the public category with the index `entry`.
    pub fn build_entry(&mut self, entry: usize) -> Option<Cell> {
        self.start_rule();
        self.build(self.tables.entries.at(entry))
    }

    /// Unifies a phrase with what `entry` asks of a sentence. The caller must undo the bindings.
    pub fn unify_entry(&mut self, entry: usize, phrase: Cell) -> bool {
        self.build_entry(entry).is_some_and(|wanted| self.unify(wanted, phrase))
    }

    /// Whether a phrase has the features that `entry` asks of a sentence. Nothing is bound.
    pub fn fits_entry(&mut self, entry: usize, phrase: Cell) -> bool {
        let mark = self.mark();
        let fits = self.unify_entry(entry, phrase);
        self.undo(mark);
        fits
    }

    #[inline(always)]
    fn next_op(&self, at: &mut usize) -> Op {
        *at += 1;
        self.tables.op(*at - 1)
    }

    /// Unifies the rule's variable with this `number` and `term`.
    #[inline(always)]
    fn unify_variable(&mut self, number: u32, term: Cell) -> bool {
        // Resolved, so that a value which passes down a long list makes no chain of references.
        let term = self.resolve(term);
        let variable = &mut self.variables[number as usize];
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
            match self.next_op(at) {
                Op::Any => return true,
                Op::Atom(symbol) => return self.unify(term, Cell::atom(symbol as usize)),
                Op::Variable(number) => return self.unify_variable(number, term),
                // The next template is about the same term.
                Op::Shared(number) if self.unify_variable(number, term) => {}
                Op::Shared(_) => return false,
                Op::Structure(symbol) if self.resolve(term).is_structure() => {
                    let structure = self.resolve(term);
                    if !self.has_header(structure, Cell::raw(symbol as usize)) {
                        return false;
                    }
                    let last = self.tables.arities.at(symbol as usize) as usize - 1;
                    for index in 0..last {
                        if !self.unify_part(at, structure.part(index)) {
                            return false;
                        }
                    }
                    term = structure.part(last);
                }
                Op::Structure(_) if self.resolve(term).is_atom() => return false,
                // There is no structure to walk beside the template, so the template is built.
                Op::Structure(_) | Op::Set(_) | Op::Resolved(_) => {
                    *at -= 1;
                    let built = self.fresh();
                    return self.write(at, built.number()) && self.unify(term, built);
                }
            }
        }
    }

    /// The same as `unify_template`, but it spares a call for the simple templates of most slots.
    #[inline(always)]
    fn unify_part(&mut self, at: &mut usize, part: Cell) -> bool {
        match self.next_op(at) {
            Op::Any => true,
            Op::Atom(symbol) => self.unify(part, Cell::atom(symbol as usize)),
            Op::Variable(number) => self.unify_variable(number, part),
            _ => {
                *at -= 1;
                self.unify_template(at, part)
            }
        }
    }

    /// Builds a template in the new variable at `address`. Being new, it needs no trail.
    pub(super) fn write(&mut self, at: &mut usize, mut address: usize) -> bool {
        loop {
            match self.next_op(at) {
                Op::Structure(symbol) => {
                    let start = self.heap.len();
                    let arity = self.tables.arities.at(symbol as usize) as usize;
                    self.heap[address] = self.fresh_structure(symbol as usize, arity);
                    for part in start + 1..start + arity {
                        let op = self.next_op(at);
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
                    let words = self.tables.set_words;
                    let start = index as usize * words;
                    let set = self.tables.sets.slice(start..start + words);
                    self.heap[address] = Cell::set(self.heap.len());
                    self.heap.extend(set.iter().map(|bits| Cell::raw(bits as usize)));
                    return true;
                }
                Op::Shared(number) => {
                    return self.write(at, address)
                        && self.unify_variable(number, Cell::reference(address));
                }
                Op::Resolved(index) => return self.write_resolved(index, at, address),
                op => return self.write_simple(op, address),
            }
        }
    }

    /// Builds a template of one word, which cannot fail. It gives `false` for any other `op`.
    #[inline(always)]
    fn write_simple(&mut self, op: Op, address: usize) -> bool {
        match op {
            Op::Any => {}
            Op::Atom(symbol) => self.heap[address] = Cell::atom(symbol as usize),
            Op::Variable(number) => match &mut self.variables[number as usize] {
                unset @ &mut Cell::UNSET => *unset = Cell::reference(address),
                known => self.heap[address] = *known,
            },
            _ => return false,
        }
        true
    }
}
