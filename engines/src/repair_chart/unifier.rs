//! Features for the chart of repairs and fragments.
//!
//! That chart meets the same phrases and edges at many places. So each different one is kept once,
//! under a number, and each pair is unified once.

use super::labels::{Features, Meanings, Unifier};
use crate::plain::Reach;
use crate::unify::blanks::Blanks;
use crate::unify::cell::Cell;
use crate::unify::edges::{EdgeKey, EdgeKind, EdgeLabel, EdgeTable, Interned};
use crate::unify::store::{Mark, Store};
use crate::unify::{Grammar, Recent};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::features::{Signature, sort};
use ambigram_format::hash::Map;
use ambigram_format::index::{CategoryId, RuleId, TokenId};
use ambigram_format::table::NONE;

/// So many units of the store's work count as a step of the chart's budget.
const WORK_PER_STEP: usize = 8;

/// The work that is counted for each new pair of an edge and a daughter, besides their terms.
const PAIR_WORK: usize = 16;

/// A word, a phrase or an active edge, without its place in the text.
#[derive(Clone, Copy)]
struct Edge {
    label: EdgeLabel,
    /// Where its terms are.
    address: u32,
    signature: Signature,
}

/// An active edge, or a rule that has not started, with the daughter that is offered to it.
struct Pair(u64);

impl Pair {
    #[inline]
    fn of_edge(edge: u32, daughter: u32) -> Self {
        Self(u64::from(edge) << 32 | u64::from(daughter))
    }

    /// Rules count down from the top, so that they never reach the numbers of edges.
    #[inline]
    fn of_rule(rule: RuleId, daughter: u32) -> Self {
        Self::of_edge(u32::MAX - rule.0, daughter)
    }
}

struct Labeller<'t> {
    grammar: &'t Grammar<'t>,
    meanings: Meanings,
    store: Store<'t>,
    edges: Vec<Edge>,
    table: EdgeTable,
    /// The edge that each [`Pair`] makes, or `NONE` if it does not unify.
    outcomes: Map<u64, u32>,
    blanks: Blanks,
    recent: Recent,
}

impl Features for Grammar<'_> {
    #[inline]
    fn unifier(&self, meanings: Meanings) -> Box<dyn Unifier + '_> {
        Box::new(Labeller {
            grammar: self,
            meanings,
            store: Store::new(self.tables),
            edges: Vec::new(),
            table: EdgeTable::default(),
            outcomes: Map::default(),
            blanks: Blanks::default(),
            recent: Recent::default(),
        })
    }
}

impl Labeller<'_> {
    /// The number of the edge that was captured last.
    #[inline]
    fn number(&mut self, label: EdgeLabel) -> u32 {
        let fresh = self.edges.len() as u32;
        let address = match self.table.intern(&mut self.store, EdgeKey::anywhere(label), fresh) {
            Interned::Known(number) => return number,
            Interned::New(address) => address,
        };
        let signature = match label.kind() {
            EdgeKind::Complete(column) if self.store.tables.layout.is_token(column) => {
                Signature::default()
            }
            _ => self.store.signature(label, address),
        };
        self.edges.push(Edge { label, address: address as u32, signature });
        fresh
    }

    /// The number of the edge that the current rule is at `item`. The store is undone to `mark`.
    #[inline]
    fn reach(&mut self, item: usize, mark: Mark) -> Option<u32> {
        let hides = self.meanings == Meanings::Hidden;
        let label =
            self.table.capture_if(&mut self.store, item, hides, mark, |store, copy, label| {
                if self.meanings == Meanings::Dropped {
                    self.blanks.cells.clear();
                    self.blanks.leave_out(store, copy, label, Reach::ALL.depth);
                }
                true
            })?;
        self.recent.note(self.store.tables.rules.at(item));
        Some(self.number(label))
    }

    #[inline]
    fn term(&self, phrase: u32) -> Cell {
        Cell::reference(self.edges[phrase as usize].address as usize)
    }
}

impl Unifier for Labeller<'_> {
    #[inline]
    fn word(&mut self, token: TokenId, text: Option<&str>) -> u32 {
        let mark = self.store.mark();
        let read =
            text.and_then(|text| self.grammar.import_token(&mut self.store, token, text).ok());
        // A word whose meaning is not known may have any.
        let meaning =
            read.filter(|&term| term != Cell::UNSET).unwrap_or_else(|| self.store.fresh());
        self.table.capture_word(&mut self.store, Some(meaning), false, mark);
        self.number(EdgeLabel::complete(token.column()))
    }

    #[inline]
    fn empty(&mut self, rule: RuleId) -> Option<u32> {
        self.store.start_rule();
        self.reach(self.store.tables.items(rule).start, self.store.mark())
    }

    #[inline]
    fn step(&mut self, rule: RuleId, place: u32, edge: u32, daughter: u32) -> Option<u32> {
        let tables = self.store.tables;
        let (item, address, wanted, pair) = match self.edges.get(edge as usize) {
            Some(known) => {
                let EdgeKind::Active(item) = known.label.kind() else { return None };
                (item, known.address as usize, known.signature, Pair::of_edge(edge, daughter))
            }
            None => {
                let item = tables.items(rule).start + place as usize;
                (item, 0, tables.signature(item), Pair::of_rule(rule, daughter))
            }
        };
        if wanted.clashes(self.edges[daughter as usize].signature) {
            return None;
        }
        if let Some(outcome) = self.outcomes.get(pair.0) {
            return (outcome != NONE).then_some(outcome);
        }
        let mark = self.store.mark();
        self.store.work += PAIR_WORK;
        let outcome = if self.store.advance(item, address, self.term(daughter)) {
            self.reach(item + 1, mark)
        } else {
            self.store.undo(mark);
            None
        };
        self.outcomes.add(pair.0, outcome.unwrap_or(NONE));
        outcome
    }

    #[inline]
    fn is_sentence(&mut self, entry: usize, phrase: u32) -> bool {
        self.store.fits_entry(entry, self.term(phrase))
    }

    #[inline]
    fn depends(&self, category: CategoryId, phrase: Option<u32>) -> bool {
        let store = &self.store;
        let tables = store.tables;
        if tables.is(category, sort::DEPENDS) {
            return true;
        }
        let (Some(phrase), Some(slot)) = (phrase, tables.marked.some(category.index())) else {
            return false;
        };
        let value = store.resolve(store.resolve(self.term(phrase)).part(slot as usize));
        store.symbol(value).is_some_and(|symbol| tables.is_marker(symbol, value.is_structure()))
    }

    #[inline]
    fn met_hidden(&self) -> bool {
        self.store.met_hidden
    }

    #[inline]
    fn take_work(&mut self) -> usize {
        self.store.take_work() / WORK_PER_STEP
    }

    #[inline]
    fn circling(&self) -> Vec<String> {
        self.recent.show(self.grammar)
    }
}
