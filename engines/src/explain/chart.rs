//! An Earley chart whose edges may hold clashes, up to a bound on their cost.
//!
//! An edge is kept only if no equal one is as cheap, so the forest has no packed node, and its root
//! has one tree. Cost: that of the ordinary chart, times the features that a clash can make.

use super::forgive::{Forgiver, LEAST_COST};
use crate::engine::Sentence;
use crate::packed::{Builder, NodeId, PARTIAL};
use crate::unify::Grammar;
use crate::unify::cell::Cell;
use crate::unify::edges::{EdgeKey, EdgeTable, Interned};
use crate::unify::store::{Mark, Store};
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use ambigram_format::index::{Column, TokenId};
use ambigram_format::table::{Memberships, NONE};

/// So many units of the store's work count as a step of the limit.
const WORK_PER_STEP: usize = 4;

/// The work that is counted for offering a daughter to an edge, besides their terms.
const ADVANCE_WORK: usize = 8;

/// A rule up to an item. The address holds its variables, or its mother if it is whole.
#[derive(Clone, Copy)]
struct Edge {
    item: u32,
    start: u32,
    address: u32,
    node: NodeId,
    /// That of all the clashes in it.
    cost: u32,
}

/// A word or a whole phrase.
#[derive(Clone, Copy)]
pub(super) struct Found {
    column: Column,
    pub start: u32,
    term: Cell,
    pub node: NodeId,
    cost: u32,
}

pub(super) struct ClashChart<'a, 't> {
    grammar: &'a Grammar<'a>,
    forest: &'a mut Builder<'t>,
    /// The first item of each rule, by its mother.
    starts: &'a [Vec<u32>],
    pub store: Store<'a>,
    /// Whether edges hide their meanings.
    hides: bool,
    /// The most that an edge may cost.
    bound: u32,
    position: u32,
    /// The next token, and the sets that it is in.
    token: TokenId,
    next: Memberships<'a>,
    /// The edges that wait for a column at a position, by their indices in `lists`.
    waiting: Map<(usize, Column), u32>,
    lists: Vec<Vec<Edge>>,
    /// The edges that end here. `made` numbers them by their indices.
    agenda: Vec<Edge>,
    made: EdgeTable,
    /// The phrases that end here.
    found: Vec<Found>,
    forgiver: Forgiver,
    /// Whether a higher bound could let more be built.
    pub is_held_back: bool,
}

impl<'a, 't> ClashChart<'a, 't> {
    #[inline]
    pub fn new(
        grammar: &'a Grammar<'a>,
        forest: &'a mut Builder<'t>,
        starts: &'a [Vec<u32>],
        hides: bool,
        bound: u32,
    ) -> Self {
        Self {
            grammar,
            forest,
            starts,
            store: Store::new(grammar.tables),
            hides,
            bound,
            position: 0,
            token: TokenId::END,
            next: grammar.tables.token_sets.all(),
            waiting: Map::default(),
            lists: Vec::new(),
            agenda: Vec::new(),
            made: EdgeTable::default(),
            found: Vec::new(),
            forgiver: Forgiver::default(),
            is_held_back: false,
        }
    }

    /// Adds the edge that the current rule is at `item`, and undoes the store to `mark`.
    #[inline]
    fn add(&mut self, item: usize, start: u32, [left, right]: [NodeId; 2], cost: u32, mark: Mark) {
        let Some(label) = self.made.capture(&mut self.store, item, self.hides, mark) else {
            return;
        };
        let key = EdgeKey { label, start };
        let fresh = self.agenda.len() as u32;
        let is_as_cheap = |known: u32| self.agenda[known as usize].cost <= cost;
        let Interned::New(address) = self.made.intern_if(&mut self.store, key, fresh, is_as_cheap)
        else {
            return;
        };
        let made_by =
            if label.is_complete() { self.grammar.tables.rules.at(item) } else { PARTIAL };
        let end = if start == self.position { NONE } else { self.position };
        let node = self.forest.node(made_by, left, right, end);
        self.agenda.push(Edge { item: item as u32, start, address: address as u32, node, cost });
    }

    #[inline]
    fn advance(&mut self, edge: Edge, found: Found) {
        let tables = self.grammar.tables;
        let item = edge.item as usize;
        self.store.work += ADVANCE_WORK;
        // A whole phrase is built whatever follows it, since it may serve as the fallback.
        if !tables.is_mother(item + 1) && !tables.can_come_at(item + 1, self.next) {
            return;
        }
        let mut cost = edge.cost + found.cost;
        let Some(spare) = self.bound.checked_sub(cost) else {
            self.is_held_back = true;
            return;
        };
        let mark = self.store.mark();
        if !self.store.advance(item, edge.address as usize, found.term) {
            self.store.undo(mark);
            let Some(forgiven) = self.forgive(edge, found, spare) else {
                self.is_held_back = true;
                return self.store.undo(mark);
            };
            cost += forgiven;
        }
        self.add(item + 1, edge.start, [edge.node, found.node], cost, mark);
    }

    /// Unifies an edge with a daughter that does not fit, and gives the cost of their clashes
    /// unless it is more than `spare`.
    #[inline]
    fn forgive(&mut self, edge: Edge, found: Found, spare: u32) -> Option<u32> {
        let tables = self.grammar.tables;
        let item = edge.item as usize;
        // A phrase without words fits anywhere, and a rule of one daughter only passes a value up
        // to where it is wrong. So those clashes explain less.
        let is_alone = tables.items(tables.rules.at(item)).len() == 1;
        let extra = u32::from(found.start == self.position || is_alone);
        if spare < LEAST_COST + extra || tables.layout.is_token(found.column) {
            return None;
        }
        self.store.load(item, edge.address as usize);
        let template = tables.templates.at(item);
        Some(self.forgiver.unify(&mut self.store, template, found.term, spare - extra)? + extra)
    }

    #[inline]
    fn complete(&mut self, found: Found) {
        self.found.push(found);
        if let Some(list) = self.waiting.get((found.start as usize, found.column)) {
            for index in 0..self.lists[list as usize].len() {
                self.advance(self.lists[list as usize][index], found);
            }
        }
    }

    /// The list of the edges that wait for a column here. The first call starts its rules.
    #[inline]
    fn predict(&mut self, column: Column) -> usize {
        let tables = self.grammar.tables;
        let fresh = self.lists.len();
        if let Some(known) = self.waiting.add((self.position as usize, column), fresh as u32) {
            return known as usize;
        }
        self.lists.push(Vec::new());
        let Some(category) = tables.layout.category(column) else { return fresh };
        for &item in &self.starts[category.index()] {
            self.store.work += 1;
            let first = tables.columns.at(item as usize);
            if !tables.layout.is_token(first) || first == self.token.column() {
                self.store.start_rule();
                self.add(item as usize, self.position, [NodeId::NONE; 2], 0, self.store.mark());
            }
        }
        fresh
    }

    /// Builds all that follows from the agenda, unless the limit on work is passed.
    #[inline]
    fn close(&mut self) -> Option<()> {
        let tables = self.grammar.tables;
        // An edge that comes after an empty phrase has missed its completion, and meets it here.
        let mut empties = Vec::new();
        let mut done = 0;
        while done < self.agenda.len() && !self.store.met_hidden {
            let edge = self.agenda[done];
            done += 1;
            if !self.forest.charge(self.store.take_work() / WORK_PER_STEP) {
                return None;
            }
            let Edge { item, start, address, node, cost } = edge;
            let column = tables.columns.at(item as usize);
            if tables.is_mother(item as usize) {
                let term = self.store.heap[address as usize];
                let found = Found { column, start, term, node, cost };
                if start == self.position {
                    empties.push(found);
                }
                self.complete(found);
            } else {
                let list = self.predict(column);
                self.lists[list].push(edge);
                self.store.work += empties.len();
                for &empty in &empties {
                    if empty.column == column {
                        self.advance(edge, empty);
                    }
                }
            }
        }
        self.agenda.clear();
        Some(())
    }

    /// The cheapest phrase for all the words so far, counting its clashes with the entry.
    #[inline]
    fn root(&mut self, entry: usize) -> Option<NodeId> {
        let column = self.grammar.rules.entry_column(entry);
        let template = self.grammar.tables.entries.at(entry);
        let mut best = None;
        let mut least = u32::MAX;
        for found in &self.found {
            if found.start != 0 || found.column != column {
                continue;
            }
            let mark = self.store.mark();
            self.store.start_rule();
            match self.forgiver.unify(
                &mut self.store,
                template,
                found.term,
                self.bound - found.cost,
            ) {
                Some(cost) if found.cost + cost < least => {
                    least = found.cost + cost;
                    best = Some(found.node);
                }
                Some(_) => {}
                None => self.is_held_back = true,
            }
            self.store.undo(mark);
        }
        best
    }

    /// Of the phrases that end here and start by the byte `stop`, the shortest with one clash of
    /// the least cost.
    #[inline]
    fn fallback(&self, sentence: &Sentence<'_>, stop: usize) -> Option<Found> {
        let mut best: Option<Found> = None;
        for &found in &self.found {
            if found.cost == LEAST_COST
                && sentence.words[found.start as usize].start as usize <= stop
                && best.is_none_or(|best| found.start >= best.start)
            {
                best = Some(found);
            }
        }
        best
    }

    /// The root of a whole tree, if there is one. Unless `fallback` is set already, it gets the
    /// first phrase to end that covers the byte `stop` and has one clash of the least cost.
    #[inline]
    pub fn run(
        &mut self,
        sentence: &Sentence<'_>,
        stop: usize,
        fallback: &mut Option<Found>,
    ) -> Option<NodeId> {
        let grammar = self.grammar;
        for (position, word) in sentence.words.iter().enumerate() {
            self.position = position as u32;
            self.token = word.token;
            self.next = grammar.tables.token_sets.of(word.token.0);
            self.made.clear();
            self.found.clear();
            if let Some(last) = position.checked_sub(1) {
                let word = sentence.words[last];
                let text = &sentence.input[word.lexeme().span()];
                let term = grammar.import_token(&mut self.store, word.token, text).ok()?;
                let node = NodeId::of_word(last);
                self.complete(Found {
                    column: word.token.column(),
                    start: last as u32,
                    term,
                    node,
                    cost: 0,
                });
            } else {
                self.predict(grammar.rules.entry_column(sentence.entry));
            }
            if self.agenda.is_empty() || self.store.met_hidden {
                return None;
            }
            self.close()?;
            let is_past_stop = position > 0 && sentence.words[position - 1].end as usize > stop;
            if fallback.is_none() && is_past_stop {
                *fallback = self.fallback(sentence, stop);
            }
        }
        self.root(sentence.entry).filter(|_| self.token == TokenId::END)
    }
}
