//! Reading a term of the store as a [`Term`].

use super::cell::Cell;
use super::store::Store;
use alloc::vec::Vec;
use ambigram_format::features::{Kind, SET_BITS};
use ambigram_format::hash::Map;
use ambigram_terms::term::{Builder, Term, TermKind};

/// Something that is yet to be written.
enum Task<'s> {
    Term(Cell),
    /// A term after the name of its slot.
    Field(&'s str, Cell),
    /// What is left of a list.
    Rest(Cell),
    Close,
}

struct Exporter<'s> {
    store: &'s Store<'s>,
    builder: Builder,
    tasks: Vec<Task<'s>>,
    /// Variables are named `x1`, `x2` and so on, in the order in which they are met.
    numbers: Map<u32, usize>,
    variable_count: usize,
}

impl Store<'_> {
    /// Whether a slot says nothing: it is an unconstrained variable, an absent slash, or the
    /// compiler's own.
    pub fn is_blank(&self, structure: Cell, slot: usize) -> bool {
        let value = self.resolve(structure.part(slot));
        let label = self.label(self.heap[structure.number()].number(), slot);
        (value.is_reference() && self.limits(value).is_none())
            || label.starts_with('$')
            || (label == "/" && value.is_atom() && self.name(value.number()) == "false")
    }

    /// A term of the store as a [`Term`], unless that takes more than `most` steps.
    pub fn export(&self, term: Cell, mut most: usize) -> Option<Term> {
        let mut exporter = Exporter {
            store: self,
            builder: Builder::new(),
            tasks: alloc::vec![Task::Term(term)],
            numbers: Map::default(),
            variable_count: 0,
        };
        while let Some(task) = exporter.tasks.pop() {
            most = most.checked_sub(1)?;
            match task {
                Task::Term(term) => exporter.write(self.resolve(term)),
                Task::Field(label, term) => {
                    exporter.builder.field(label);
                    exporter.write(self.resolve(term));
                }
                Task::Rest(rest) => exporter.write_rest(self.resolve(rest)),
                Task::Close => exporter.builder.close(),
            }
        }
        Some(exporter.builder.finish())
    }
}

// Every term that these methods are given is resolved.
impl Exporter<'_> {
    fn write(&mut self, term: Cell) {
        match self.store.symbol(term) {
            None => self.write_variable(term),
            Some(symbol) if self.store.is_kind(symbol, Kind::List) => {
                self.builder.open(TermKind::List);
                self.tasks.push(Task::Close);
                self.write_rest(term);
            }
            Some(symbol) => self.write_structure(term, symbol),
        }
    }

    fn write_rest(&mut self, rest: Cell) {
        let store = self.store;
        if !store.symbol(rest).is_some_and(|symbol| store.is_kind(symbol, Kind::List)) {
            self.builder.rest();
            self.write(rest);
        } else if rest.is_structure() {
            self.tasks.push(Task::Rest(rest.part(1)));
            self.tasks.push(Task::Term(rest.part(0)));
        }
    }

    /// A variable that is limited to a set is written as one constant, like `Nom|Acc`.
    fn write_variable(&mut self, variable: Cell) {
        let store = self.store;
        let held = store.heap[variable.number()];
        if held.is_set() {
            let mut members = Vec::new();
            for symbol in 0..store.tables.set_words * SET_BITS {
                if store.set_has(held, symbol) {
                    members.push(store.name(symbol));
                }
            }
            self.builder.leaf(TermKind::Constant(&members.join("|")));
        } else {
            let fresh = self.variable_count + 1;
            let number = self.numbers.add(variable.0, fresh).unwrap_or(fresh);
            self.variable_count = self.variable_count.max(number);
            self.builder.leaf(TermKind::Variable(&alloc::format!("x{number}")));
        }
    }

    /// Writes a structure or a constant, other than a list.
    fn write_structure(&mut self, term: Cell, symbol: usize) {
        let store = self.store;
        let is = |kind| store.is_kind(symbol, kind);
        let is_record = is(Kind::Record);
        let is_labelled = is_record || is(Kind::Fields);

        // NLTK's names of structures are kept in a slot, where a variable can stand for them.
        let mut name = store.name(symbol);
        let mut slot_of_name = None;
        if is_record
            && let Some(slot) = store.slot(symbol, "*type*")
            && let Some(value) = store.symbol(store.resolve(term.part(slot)))
        {
            name = store.name(value);
            slot_of_name = Some(slot);
        }

        self.builder.open(match () {
            () if is_labelled => TermKind::Record(name),
            () if is(Kind::Tuple) => TermKind::Tuple,
            () if is(Kind::Text) => TermKind::Text(name),
            () if is(Kind::Number) => TermKind::Number(name),
            () if is(Kind::Character) => {
                TermKind::Character(name.chars().next().unwrap_or_default())
            }
            () if term.is_structure() => TermKind::Compound(name),
            () => TermKind::Constant(name),
        });
        self.tasks.push(Task::Close);
        for slot in (0..store.arity(symbol)).rev() {
            if !is_labelled {
                self.tasks.push(Task::Term(term.part(slot)));
            } else if !(is_record && store.is_blank(term, slot)) && slot_of_name != Some(slot) {
                self.tasks.push(Task::Field(store.label(symbol, slot), term.part(slot)));
            }
        }
    }
}
