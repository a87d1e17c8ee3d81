//! The names in a rule that only Rust can resolve: constants, aliases and renamed imports.
//!
//! The macro cannot see what such a name stands for. Its templates hold [`Op::Resolved`] there, which
//! the tables take as anything. Emitted code tells the real term when the template is built.
//!
//! [`Op::Resolved`]: ambigram_format::features::Op::Resolved

use super::cell::{ATOM, Cell};
use super::store::Store;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::features::Kind;
use ambigram_terms::convert::Strings;
use ambigram_terms::term::{Term, TermKind};

/// Gives the term of the constant with an index, or the name of such a constructor as a constant.
/// It gives `None` if the written name is right. The strings of a constant are added to the set.
pub type Resolver = for<'input> fn(u32, &mut Strings<'input>) -> Option<Term>;

impl Store<'_> {
    /// The symbol for the name with this `index`, or else the term if that is a constant with parts.
    fn look_up(&mut self, index: u32) -> Result<usize, Term> {
        if let Some(symbol) = self.resolved.get(index) {
            return Ok(symbol as usize);
        }
        let written = self.tables.written_names.at(index as usize) as usize;
        let arity = self.arity(written);
        let symbol = match (self.tables.resolver)(index, &mut Strings::default()) {
            None => written,
            Some(term) => {
                let TermKind::Constant(name) = term.view().kind() else { return Err(term) };
                let tables = self.tables;
                let labels: Vec<_> = tables
                    .slots
                    .at(written)
                    .iter()
                    .map(|it| tables.labels.at(it as usize))
                    .collect();
                let kind = if labels.is_empty() { Kind::Named } else { Kind::Fields };
                self.intern(&mut String::new(), (kind, name), arity, &labels)
            }
        };
        self.resolved.add(index, symbol as u32);
        Ok(symbol)
    }

    /// Builds the name with this `index` in the new variable at `address`. The templates of its
    /// parts start at `at`.
    #[cold]
    pub(crate) fn write_resolved(&mut self, index: u32, at: &mut usize, address: usize) -> bool {
        let symbol = match self.look_up(index) {
            Ok(symbol) => symbol,
            Err(term) => {
                self.heap[address] = self.import(term.view()).0;
                return true;
            }
        };
        let structure = self.place(address, symbol);
        if structure.tag() == ATOM {
            return true;
        }
        let written = self.tables.written_names.at(index as usize) as usize;
        let is_labelled = self.is_kind(written, Kind::Fields);
        (0..self.arity(written)).all(|part| {
            // An alias may list the fields in another order than the name that it stands for.
            let is_same = |slot: &usize| self.label(symbol, *slot) == self.label(written, part);
            let slot = is_labelled.then(|| (0..self.arity(symbol)).find(is_same)).flatten();
            let part: Cell = structure.part(slot.unwrap_or(part));
            self.write(at, part.number())
        })
    }
}
