//! Features for the chart of repairs and fragments.
//!
//! That chart meets the same phrases and edges at many places. So each different one is kept once,
//! under a number, and each pair is unified once.

use super::labels::{Features, Meanings, Unifier};
use crate::plain::Reach;
use crate::unify::blanks::Blanks;
use crate::unify::cell::{Cell, REFERENCE, STRUCTURE};
use crate::unify::copy::Copy;
use crate::unify::store::{Mark, Store};
use crate::unify::{Grammar, Recent};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::features::{Signature, sort};
use ambigram_format::hash::{Interner, Map};
use ambigram_format::index::{CategoryId, RuleId, TokenId};
use ambigram_format::table::NONE;

/// A phrase's term, or the variables that the rest of an edge's rule needs.
#[derive(Clone, Copy)]
struct Kept {
    /// The item that an edge waits at, or the complement of a phrase's column.
    place: u32,
    address: u32,
    signature: Signature,
}

struct Labeller<'t> {
    grammar: &'t Grammar<'t>,
    meanings: Meanings,
    store: Store<'t>,
    kept: Vec<Kept>,
    by_hash: Interner<u32>,
    /// The outcome for an edge, or the complement of a rule, and a daughter.
    steps: Map<u64, u32>,
    copy: Copy,
    blanks: Blanks,
    recent: Recent,
}

impl Features for Grammar<'_> {
    fn unifier(&self, meanings: Meanings) -> Box<dyn Unifier + '_> {
        Box::new(Labeller {
            grammar: self,
            meanings,
            store: Store::new(self.tables),
            kept: Vec::new(),
            by_hash: Interner::default(),
            steps: Map::default(),
            copy: Copy::default(),
            blanks: Blanks::default(),
            recent: Recent::default(),
        })
    }
}

impl Labeller<'_> {
    /// The number of the copy, which is made at `place`. `item` gives its signature.
    fn number(&mut self, place: u32, item: Option<usize>) -> u32 {
        let fresh = self.kept.len() as u32;
        let is_same = |number: u32| {
            let known = self.kept[number as usize];
            known.place == place && self.store.has_kept(&self.copy, known.address as usize)
        };
        if let Some(number) = self.by_hash.intern(self.copy.hash(place.into()), fresh, is_same) {
            return number;
        }
        let address = self.store.keep(&self.copy);
        let signature = item.map(|item| self.store.signature(item, address)).unwrap_or_default();
        self.kept.push(Kept { place, address: address as u32, signature });
        fresh
    }

    /// The edge or phrase that has reached `item` with the variables at hand. The store is undone
    /// to `mark`.
    fn reach(&mut self, item: usize, mark: Mark) -> Option<u32> {
        let tables = self.store.tables;
        let rule = tables.rules.at(item);
        let is_whole = tables.items(rule).end == item;
        let fits = self.store.gather(item, &mut self.copy);
        if fits && self.meanings == Meanings::Dropped {
            self.blanks.cells.clear();
            self.blanks.leave_out(&mut self.store, &mut self.copy, is_whole, Reach::ALL.depth);
        }
        if fits {
            // The mother's word is followed by her symbol, and then by her meaning.
            let meaning = if is_whole { 2 } else { usize::MAX };
            self.store.copy(&mut self.copy, self.meanings == Meanings::Hidden, meaning);
            self.recent.note(rule);
        }
        self.store.undo(mark);
        let place = if is_whole { !tables.columns.at(item).0 } else { item as u32 };
        fits.then(|| self.number(place, Some(item)))
    }

    fn term(&self, phrase: u32) -> Cell {
        Cell::new(REFERENCE, self.kept[phrase as usize].address as usize)
    }
}

impl Unifier for Labeller<'_> {
    fn word(&mut self, token: TokenId, text: Option<&str>) -> u32 {
        let (grammar, mark) = (self.grammar, self.store.mark());
        let text = text.filter(|_| grammar.rules.has_meaning(token.column()));
        let term = match text.and_then(|text| grammar.tokens.read(token.0, text).ok()) {
            Some(meaning) => self.store.import(meaning.view()).0,
            None => self.store.fresh(),
        };
        self.copy.cells.clear();
        self.copy.cells.push(term);
        self.store.copy(&mut self.copy, false, usize::MAX);
        self.store.undo(mark);
        self.number(!token.0, None)
    }

    fn empty(&mut self, rule: RuleId) -> Option<u32> {
        self.store.start_rule();
        self.reach(self.store.tables.items(rule).start, self.store.mark())
    }

    fn step(&mut self, rule: RuleId, place: u32, edge: u32, daughter: u32) -> Option<u32> {
        let tables = self.store.tables;
        let known = self.kept.get(edge as usize).copied();
        let item = known.map_or_else(
            || tables.items(rule).start + place as usize,
            |known| known.place as usize,
        );
        let wanted = known.map_or_else(|| tables.signature(item), |known| known.signature);
        if wanted.clashes(self.kept[daughter as usize].signature) {
            return None;
        }
        let key =
            u64::from(if known.is_some() { edge } else { !rule.0 }) << 32 | u64::from(daughter);
        if let Some(outcome) = self.steps.get(key) {
            return (outcome != NONE).then_some(outcome);
        }
        let (mark, address) = (self.store.mark(), known.map_or(0, |known| known.address as usize));
        self.store.work += 16;
        self.store.start_rule();
        for (index, variable) in tables.live.at(item).iter().enumerate() {
            self.store.variables[variable as usize] = Cell::new(REFERENCE, address + index);
        }
        let outcome =
            if !self.store.has_template(item) || self.store.unify_item(item, self.term(daughter)) {
                self.reach(item + 1, mark)
            } else {
                self.store.undo(mark);
                None
            };
        self.steps.add(key, outcome.unwrap_or(NONE));
        outcome
    }

    fn is_sentence(&mut self, entry: usize, phrase: u32) -> bool {
        let mark = self.store.mark();
        self.store.start_rule();
        let wanted = self.store.build(self.store.tables.entries.at(entry));
        let fits = wanted.is_some_and(|wanted| self.store.unify(wanted, self.term(phrase)));
        self.store.undo(mark);
        fits
    }

    fn depends(&self, category: CategoryId, phrase: Option<u32>) -> bool {
        let (store, tables) = (&self.store, self.store.tables);
        let marked = phrase.zip(tables.marked.some(category.index()));
        tables.is(category, sort::DEPENDS)
            || marked.is_some_and(|(phrase, slot)| {
                let value = store.resolve(store.resolve(self.term(phrase)).part(slot as usize));
                match tables.marker {
                    NONE => value.tag() == STRUCTURE,
                    marker => store.symbol(value) == Some(marker as usize),
                }
            })
    }

    fn met_hidden(&self) -> bool {
        self.store.met_hidden
    }

    fn take_work(&mut self) -> usize {
        core::mem::take(&mut self.store.work) / 8
    }

    fn circling(&self) -> Vec<String> {
        self.recent.show(self.grammar)
    }
}
