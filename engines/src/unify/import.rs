//! Building a [`Term`](ambigram_terms::term::Term) in the store.

use super::cell::Cell;
use super::store::Store;
use super::symbols::Spelling;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use ambigram_format::features::Kind;
use ambigram_terms::term::{TermKind, TermRef};

/// A term that has been built in the store.
pub(crate) struct Imported {
    pub term: Cell,
    /// Whether it surely has no variable.
    pub is_ground: bool,
}

struct Importer<'s, 't, 'a> {
    store: &'s mut Store<'t>,
    /// The parts that are yet to be built, each with the address of the new variable for it.
    open: Vec<(TermRef<'a>, usize)>,
    /// A buffer for the keys of symbols.
    key: String,
    is_ground: bool,
}

impl Store<'_> {
    /// Builds a term in the store. Each occurrence of a variable becomes a new variable.
    pub fn import(&mut self, term: TermRef<'_>) -> Cell {
        self.import_noting(term, &mut |_, _| {}).term
    }

    /// [`import`](Self::import), which tells `note` the name of each variable that it makes.
    pub fn import_noting<'a>(
        &mut self,
        term: TermRef<'a>,
        note: &mut dyn FnMut(&'a str, Cell),
    ) -> Imported {
        let whole = self.fresh();
        let open = alloc::vec![(term, whole.number())];
        let mut importer = Importer { store: self, open, key: String::new(), is_ground: true };
        while let Some((term, address)) = importer.open.pop() {
            importer.add(term, address, note);
        }
        Imported { is_ground: importer.is_ground, term: self.resolve(whole) }
    }
}

impl<'a> Importer<'_, '_, 'a> {
    /// Builds the top of `term` at `address`, and leaves its parts in `open`.
    fn add(&mut self, term: TermRef<'a>, address: usize, note: &mut dyn FnMut(&'a str, Cell)) {
        let mut buffer = [0; 4];
        let mut labels = Vec::new();
        let (kind, name) = match term.kind() {
            TermKind::Constant(name) | TermKind::Compound(name) => (Kind::Named, name),
            TermKind::Tuple => (Kind::Tuple, ""),
            TermKind::Text(text) => (Kind::Text, text),
            TermKind::Number(digits) => (Kind::Number, digits),
            TermKind::Character(character) => {
                (Kind::Character, &*character.encode_utf8(&mut buffer))
            }
            TermKind::Record(name) => {
                for (label, _) in term.fields() {
                    labels.push(label);
                }
                // The slots of a record that the term does not list stay variables.
                let is_record = self.store.has_record(&mut self.key, name);
                self.is_ground &= !is_record;
                (if is_record { Kind::Record } else { Kind::Fields }, name)
            }
            TermKind::List | TermKind::OpenList => return self.add_list(term, address),
            TermKind::Variable(name) => {
                self.is_ground = false;
                return note(name, Cell::reference(address));
            }
            // A formula is compared whole.
            _ => return self.add_constant(Kind::Named, &term.to_term().to_string(), address),
        };
        let spelling = Spelling { kind, name, arity: term.parts().len(), labels: &labels };
        let symbol = self.store.intern(&mut self.key, spelling);
        let structure = self.store.place(address, symbol);
        for (index, part) in term.parts().enumerate() {
            let slot = labels.get(index).and_then(|label| self.store.slot(symbol, label));
            self.open.push((part, structure.part(slot.unwrap_or(index)).number()));
        }
    }

    /// In the store, a list is a chain of pairs of an item and the rest.
    fn add_list(&mut self, list: TermRef<'a>, mut address: usize) {
        let cons = self.store.intern(&mut self.key, Spelling::unlabelled(Kind::List, "", 2));
        let mut parts = list.parts();
        let items = parts.len() - usize::from(list.kind() == TermKind::OpenList);
        for item in parts.by_ref().take(items) {
            let pair = self.store.place(address, cons);
            self.open.push((item, pair.part(0).number()));
            address = pair.part(1).number();
        }
        match parts.next() {
            Some(rest) => self.open.push((rest, address)),
            None => self.add_constant(Kind::List, "", address),
        }
    }

    fn add_constant(&mut self, kind: Kind, name: &str, address: usize) {
        let symbol = self.store.intern(&mut self.key, Spelling::unlabelled(kind, name, 0));
        self.store.place(address, symbol);
    }
}
