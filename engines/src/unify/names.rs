//! The names in a rule that only Rust can resolve: constants, aliases and renamed imports.
//!
//! The macro cannot see what such a name stands for. Its templates hold [`Op::Resolved`] there,
//! which the tables take as anything. Emitted code tells the real term when the template is built.
//!
//! [`Op::Resolved`]: ambigram_format::features::Op::Resolved

use super::store::Store;
use super::symbols::Spelling;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::features::Kind;
use ambigram_terms::convert::Strings;
use ambigram_terms::term::{Term, TermKind};

/// What a name turns out to stand for.
enum Resolution {
    Symbol(usize),
    /// A constant whose value has parts.
    Value(Term),
}

impl Store<'_> {
    fn look_up(&mut self, index: u32) -> Resolution {
        if let Some(symbol) = self.resolved.get(index) {
            return Resolution::Symbol(symbol as usize);
        }
        let tables = self.tables;
        let written = tables.written_names.at(index as usize) as usize;
        let mut symbol = written;
        if let Some(term) = (tables.resolver)(index, &mut Strings::default()) {
            let TermKind::Constant(name) = term.view().kind() else {
                return Resolution::Value(term);
            };
            // The real name has the parts that were written after its alias.
            let mut labels = Vec::new();
            for label in tables.slots.at(written).iter() {
                labels.push(tables.labels.at(label as usize));
            }
            let kind = if labels.is_empty() { Kind::Named } else { Kind::Fields };
            let spelling = Spelling { kind, name, arity: self.arity(written), labels: &labels };
            symbol = self.intern(&mut String::new(), spelling);
        }
        self.resolved.add(index, symbol as u32);
        Resolution::Symbol(symbol)
    }

    /// Builds the name with this `index` in the new variable at `address`. The templates of its
    /// parts start at `at`.
    #[cold]
    pub(super) fn write_resolved(&mut self, index: u32, at: &mut usize, address: usize) -> bool {
        let symbol = match self.look_up(index) {
            Resolution::Symbol(symbol) => symbol,
            Resolution::Value(term) => {
                self.heap[address] = self.import(term.view());
                return true;
            }
        };
        let structure = self.place(address, symbol);
        if structure.is_atom() {
            return true;
        }
        let written = self.tables.written_names.at(index as usize) as usize;
        for part in 0..self.arity(written) {
            // An alias may list the fields in another order than the name that it stands for.
            let mut slot = part;
            if self.is_kind(written, Kind::Fields) {
                slot = self.slot(symbol, self.label(written, part)).unwrap_or(part);
            }
            if !self.write(at, structure.part(slot).number()) {
                return false;
            }
        }
        true
    }
}
