//! Between a [`Term`] and the store.

use super::cell::{ATOM, Cell, RAW, REFERENCE, SET, STRUCTURE};
use super::store::Store;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use ambigram_format::features::{Kind, SET_BITS};
use ambigram_format::hash::{self, Map};
use ambigram_terms::term::{Builder, Term, TermKind, TermRef};

/// A symbol that the grammar lacks, from a token or a caller's meaning.
pub(crate) struct Symbol {
    name: String,
    pub arity: usize,
    labels: Vec<String>,
}

enum Export {
    /// A term, perhaps in the slot with this index of a structure with this symbol.
    Term(Cell, Option<(usize, usize)>),
    /// What is left of a list.
    Rest(Cell),
    Close,
}

impl Store<'_> {
    /// A symbol's name, with its kind first.
    fn key(&self, symbol: usize) -> &str {
        symbol
            .checked_sub(self.tables.names.count())
            .map_or_else(|| self.tables.names.at(symbol), |index| &self.symbols[index].name)
    }

    /// Whether any symbol that the grammar lacks has been met.
    pub fn has_new_symbols(&self) -> bool {
        !self.symbols.is_empty()
    }

    /// A symbol's name.
    pub fn name(&self, symbol: usize) -> &str {
        &self.key(symbol)[1..]
    }

    /// The name of a slot.
    pub fn label(&self, symbol: usize, slot: usize) -> &str {
        match symbol.checked_sub(self.tables.names.count()) {
            None => self.tables.labels.at(self.tables.slots.at(symbol).at(slot) as usize),
            Some(index) => &self.symbols[index].labels[slot],
        }
    }

    pub fn is_kind(&self, symbol: usize, kind: Kind) -> bool {
        self.key(symbol).as_bytes()[0] == kind as u8
    }

    /// The symbol with this name that `fits`, if the grammar has one.
    fn find(&self, key: &str, fits: impl Fn(usize) -> bool) -> Option<usize> {
        let (slots, hash) = (self.tables.by_name, hash::of_bytes(key.as_bytes()) as usize);
        let candidates = (0..).map_while(|probe| slots.some((hash + probe) & (slots.len() - 1)));
        candidates
            .map(|symbol| symbol as usize)
            .find(|&symbol| self.tables.names.bytes(symbol) == key.as_bytes() && fits(symbol))
    }

    /// The symbol for a kind and name with so many parts, which have these `labels` if any.
    pub(crate) fn intern(
        &mut self,
        key: &mut String,
        (kind, name): (Kind, &str),
        arity: usize,
        labels: &[&str],
    ) -> usize {
        key.clear();
        key.push(char::from(kind as u8));
        key.push_str(name);
        let has_labels = |symbol| {
            labels
                .iter()
                .all(|&label| (0..self.arity(symbol)).any(|slot| self.label(symbol, slot) == label))
        };
        let fits =
            |symbol| (kind == Kind::Record || self.arity(symbol) == arity) && has_labels(symbol);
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
        self.symbols.push(Symbol {
            name: key.clone(),
            arity,
            labels: labels.iter().map(|&label| label.into()).collect(),
        });
        first + self.symbols.len() - 1
    }

    /// Puts a constant or a structure of new variables at `address`.
    pub(crate) fn place(&mut self, address: usize, symbol: usize) -> Cell {
        let (start, arity) = (self.heap.len(), self.arity(symbol));
        self.heap[address] =
            if arity == 0 { Cell::new(ATOM, symbol) } else { Cell::new(STRUCTURE, start) };
        if arity > 0 {
            self.heap.push(Cell::new(RAW, symbol));
            self.heap.extend((start + 1..=start + arity).map(|part| Cell::new(REFERENCE, part)));
        }
        self.heap[address]
    }

    /// Builds a term in the store. Each of its variables becomes a new one. This also says whether
    /// it has none.
    pub fn import(&mut self, term: TermRef<'_>) -> (Cell, bool) {
        self.import_noting(term, &mut |_, _| {})
    }

    /// [`import`](Self::import), which tells `note` the name of each variable that it makes.
    pub fn import_noting<'a>(
        &mut self,
        term: TermRef<'a>,
        note: &mut dyn FnMut(&'a str, Cell),
    ) -> (Cell, bool) {
        let (whole, mut key, mut is_ground) = (self.fresh(), String::new(), true);
        let mut open = alloc::vec![(term, whole.number())];
        while let Some((term, mut address)) = open.pop() {
            let (mut buffer, mut labels) = ([0; 4], Vec::new());
            let mut name = match term.kind() {
                TermKind::Constant(name) | TermKind::Compound(name) => (Kind::Named, name),
                TermKind::Tuple => (Kind::Tuple, ""),
                TermKind::Text(text) => (Kind::Text, text),
                TermKind::Number(digits) => (Kind::Number, digits),
                TermKind::Character(character) => {
                    (Kind::Character, &*character.encode_utf8(&mut buffer))
                }
                TermKind::Record(name) => {
                    labels.extend(term.fields().map(|field| field.0));
                    (Kind::Fields, name)
                }
                TermKind::List | TermKind::OpenList => {
                    let (cons, items) = (
                        self.intern(&mut key, (Kind::List, ""), 2, &[]),
                        term.parts().len() - usize::from(term.kind() == TermKind::OpenList),
                    );
                    let mut parts = term.parts();
                    for item in parts.by_ref().take(items) {
                        let pair = self.place(address, cons);
                        open.push((item, pair.part(0).number()));
                        address = pair.part(1).number();
                    }
                    if let Some(rest) = parts.next() {
                        open.push((rest, address));
                        continue;
                    }
                    let nil = self.intern(&mut key, (Kind::List, ""), 0, &[]);
                    self.place(address, nil);
                    continue;
                }
                TermKind::Variable(name) => {
                    note(name, Cell::new(REFERENCE, address));
                    is_ground = false;
                    continue;
                }
                // A formula is compared whole.
                _ => {
                    let symbol =
                        self.intern(&mut key, (Kind::Named, &term.to_term().to_string()), 0, &[]);
                    self.place(address, symbol);
                    continue;
                }
            };
            if name.0 == Kind::Fields
                && self
                    .find(&alloc::format!("{}{}", Kind::Record as u8 as char, name.1), |_| true)
                    .is_some()
            {
                (name.0, is_ground) = (Kind::Record, false);
            }
            let symbol = self.intern(&mut key, name, term.parts().len(), &labels);
            let structure = self.place(address, symbol);
            for (index, part) in term.parts().enumerate() {
                let slot = labels.get(index).and_then(|&label| {
                    (0..self.arity(symbol)).find(|&slot| self.label(symbol, slot) == label)
                });
                open.push((part, structure.part(slot.unwrap_or(index)).number()));
            }
        }
        (self.resolve(whole), is_ground)
    }

    /// Whether a slot says nothing: it is an unconstrained variable, an absent slash, or the
    /// compiler's own.
    pub fn is_blank(&self, structure: Cell, slot: usize) -> bool {
        let (value, label) = (
            self.resolve(structure.part(slot)),
            self.label(self.heap[structure.number()].number(), slot),
        );
        (value.tag() == REFERENCE && self.heap[value.number()].tag() != SET)
            || label.starts_with('$')
            || (label == "/" && value.tag() == ATOM && self.name(value.number()) == "false")
    }

    /// A term of the store as a [`Term`], unless it has more than `most` parts.
    pub fn export(&self, term: Cell, mut most: usize) -> Option<Term> {
        let (mut builder, mut variables, mut count) = (Builder::new(), Map::default(), 0_usize);
        let mut open = alloc::vec![Export::Term(term, None)];
        while let Some(next) = open.pop() {
            most = most.checked_sub(1)?;
            let (term, is_rest) = match next {
                Export::Close => {
                    builder.close();
                    continue;
                }
                Export::Term(term, slot) => {
                    slot.into_iter()
                        .for_each(|(symbol, slot)| builder.field(self.label(symbol, slot)));
                    (self.resolve(term), false)
                }
                Export::Rest(term) => (self.resolve(term), true),
            };
            let symbol = self.symbol(term);
            if symbol.is_some_and(|symbol| self.is_kind(symbol, Kind::List)) {
                if !is_rest {
                    builder.open(TermKind::List);
                    open.push(Export::Close);
                }
                if term.tag() == STRUCTURE {
                    open.extend([Export::Rest(term.part(1)), Export::Term(term.part(0), None)]);
                }
                continue;
            } else if is_rest {
                builder.rest();
            }
            let Some(symbol) = symbol else {
                match self.heap[term.number()] {
                    set if set.tag() == SET => {
                        builder.leaf(TermKind::Constant(&self.members(set).join("|")))
                    }
                    _ => {
                        let number = variables.add(term.0, count + 1).unwrap_or(count + 1);
                        count = count.max(number);
                        builder.leaf(TermKind::Variable(&alloc::format!("x{number}")));
                    }
                }
                continue;
            };
            let (name, is) = (self.name(symbol), |kind| self.is_kind(symbol, kind));
            // NLTK's names of structures are kept in a slot, where a variable can stand for them.
            let named = (0..if is(Kind::Record) { self.arity(symbol) } else { 0 })
                .find(|&slot| self.label(symbol, slot) == "*type*")
                .and_then(|slot| Some((slot, self.symbol(self.resolve(term.part(slot)))?)));
            let name = named.map_or(name, |(_, symbol)| self.name(symbol));
            let is_labelled = is(Kind::Fields) || is(Kind::Record);
            builder.open(match () {
                () if is_labelled => TermKind::Record(name),
                () if is(Kind::Tuple) => TermKind::Tuple,
                () if is(Kind::Text) => TermKind::Text(name),
                () if is(Kind::Number) => TermKind::Number(name),
                () if is(Kind::Character) => {
                    TermKind::Character(name.chars().next().unwrap_or_default())
                }
                () if term.tag() == STRUCTURE => TermKind::Compound(name),
                () => TermKind::Constant(name),
            });
            open.push(Export::Close);
            let slots = (0..self.arity(symbol))
                .rev()
                .filter(|&slot| !is(Kind::Record) || !self.is_blank(term, slot))
                .filter(|&slot| named.is_none_or(|named| named.0 != slot));
            open.extend(
                slots.map(|slot| {
                    Export::Term(term.part(slot), is_labelled.then_some((symbol, slot)))
                }),
            );
        }
        Some(builder.finish())
    }

    fn members(&self, set: Cell) -> Vec<&str> {
        let has = |symbol: &usize| {
            self.heap[set.number() + symbol / SET_BITS].number() >> (symbol % SET_BITS) & 1 != 0
        };
        (0..self.tables.set_words * SET_BITS).filter(has).map(|symbol| self.name(symbol)).collect()
    }
}
