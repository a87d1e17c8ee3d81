//! The symbols of terms: those in the grammar's tables, and after them those that only a token or a
//! caller's meaning has. A symbol's *key* is the byte of its [`Kind`] and then its name.

use super::cell::Cell;
use super::store::Store;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::features::Kind;
use ambigram_format::hash;

/// A symbol that the grammar lacks.
pub(super) struct Symbol {
    key: String,
    pub arity: usize,
    labels: Vec<String>,
}

/// What tells one symbol from another.
#[derive(Clone, Copy)]
pub(super) struct Spelling<'a> {
    pub kind: Kind,
    pub name: &'a str,
    pub arity: usize,
    /// The names of its parts in any order, if they have names. A record may have more.
    pub labels: &'a [&'a str],
}

impl<'a> Spelling<'a> {
    pub fn unlabelled(kind: Kind, name: &'a str, arity: usize) -> Self {
        Self { kind, name, arity, labels: &[] }
    }
}

fn write_key(key: &mut String, kind: Kind, name: &str) {
    key.clear();
    key.push(char::from(kind as u8));
    key.push_str(name);
}

impl Store<'_> {
    fn key(&self, symbol: usize) -> &str {
        match symbol.checked_sub(self.tables.names.count()) {
            None => self.tables.names.at(symbol),
            Some(index) => &self.symbols[index].key,
        }
    }

    /// Whether any symbol that the grammar lacks has been met.
    pub fn has_new_symbols(&self) -> bool {
        !self.symbols.is_empty()
    }

    pub fn name(&self, symbol: usize) -> &str {
        &self.key(symbol)[1..]
    }

    pub fn is_kind(&self, symbol: usize, kind: Kind) -> bool {
        self.key(symbol).as_bytes()[0] == kind as u8
    }

    /// The name of a slot.
    pub fn label(&self, symbol: usize, slot: usize) -> &str {
        match symbol.checked_sub(self.tables.names.count()) {
            None => self.tables.labels.at(self.tables.slots.at(symbol).at(slot) as usize),
            Some(index) => &self.symbols[index].labels[slot],
        }
    }

    /// The slot with the name `label`.
    pub(super) fn slot(&self, symbol: usize, label: &str) -> Option<usize> {
        (0..self.arity(symbol)).find(|&slot| self.label(symbol, slot) == label)
    }

    /// The grammar's symbol with this `key` that `fits`. Its hash table has linear probing.
    fn find(&self, key: &str, fits: impl Fn(usize) -> bool) -> Option<usize> {
        let table = self.tables.by_name;
        let mut probe = hash::of_bytes(key.as_bytes()) as usize;
        loop {
            let symbol = table.some(probe & (table.len() - 1))? as usize;
            if self.tables.names.bytes(symbol) == key.as_bytes() && fits(symbol) {
                return Some(symbol);
            }
            probe += 1;
        }
    }

    /// Whether the grammar has a record with this name. `key` is a buffer.
    pub(super) fn has_record(&self, key: &mut String, name: &str) -> bool {
        write_key(key, Kind::Record, name);
        self.find(key, |_| true).is_some()
    }

    /// The symbol with this spelling, which is added if it is new. `key` is a buffer.
    pub(super) fn intern(&mut self, key: &mut String, spelling: Spelling<'_>) -> usize {
        let Spelling { kind, name, arity, labels } = spelling;
        write_key(key, kind, name);
        let fits = |symbol| {
            (kind == Kind::Record || self.arity(symbol) == arity)
                && labels.iter().all(|label| self.slot(symbol, label).is_some())
        };
        if let Some(symbol) = self.find(key, fits) {
            return symbol;
        }
        // The new symbols are numbered after those of the grammar.
        let first = self.tables.names.count();
        let hash = u64::from(hash::of_bytes(key.as_bytes()));
        let is_same = |symbol| self.key(symbol) == key && fits(symbol);
        if let Some(index) = self.by_name.find(hash, |index| is_same(first + index as usize)) {
            return first + index as usize;
        }
        self.by_name.add(hash, self.symbols.len() as u32);
        let mut symbol = Symbol { key: key.clone(), arity, labels: Vec::new() };
        for &label in labels {
            symbol.labels.push(label.into());
        }
        self.symbols.push(symbol);
        first + self.symbols.len() - 1
    }

    /// Puts a constant, or a structure of new variables, in the new variable at `address`.
    pub(super) fn place(&mut self, address: usize, symbol: usize) -> Cell {
        let term = match self.arity(symbol) {
            0 => Cell::atom(symbol),
            arity => self.fresh_structure(symbol, arity),
        };
        self.heap[address] = term;
        term
    }
}
