//! An Earley chart whose edges may hold clashes, up to a bound on their cost that is raised in turn.
//!
//! An edge is kept only if no equal one is as cheap, so the forest has no packed node, and its root
//! has one tree. Cost: that of the ordinary chart, times the features that a clash can make.

use super::forgive::{Forgiver, LEAST_COST};
use crate::engine::{Engine, Findings, Pass, Refusal, Sentence};
use crate::packed::{Builder, NodeId, PARTIAL};
use crate::unify::Grammar;
use crate::unify::cell::{Cell, REFERENCE};
use crate::unify::copy::Copy;
use crate::unify::store::{Mark, Store};
use alloc::vec::Vec;
use ambigram_format::hash::{Interner, Map};
use ambigram_format::index::{Column, TokenId};
use ambigram_format::table::{Memberships, NONE};

/// No tree has more clashes than this.
const MOST_CLASHES: u32 = 3;

/// Gives the tree with the cheapest clashes. Failing that, it gives the words up to the end of a
/// phrase that takes in the byte `stop` and has one of the plainest kind.
pub(super) struct Forgiving<'a> {
    pub grammar: &'a Grammar<'a>,
    pub stop: usize,
}

/// A rule up to an item. The address holds its variables, or its mother if it is whole.
#[derive(Clone, Copy)]
struct Edge {
    item: u32,
    start: u32,
    address: u32,
    node: NodeId,
    cost: u32,
}

/// A word or a whole phrase.
#[derive(Clone, Copy)]
struct Found {
    column: Column,
    start: u32,
    term: Cell,
    node: NodeId,
    cost: u32,
}

struct Chart<'a, 't> {
    grammar: &'a Grammar<'a>,
    forest: &'a mut Builder<'t>,
    /// The first item of each rule, by its mother.
    starts: &'a [Vec<u32>],
    store: Store<'a>,
    hides: bool,
    bound: u32,
    position: u32,
    /// The next token, and the sets that it is in.
    token: TokenId,
    next: Memberships<'a>,
    /// The edges that wait for a column at a position, by their indices in `lists`.
    waiting: Map<(usize, Column), u32>,
    lists: Vec<Vec<Edge>>,
    /// The edges that end here and are yet to be looked at, and all that do by their hashes.
    agenda: Vec<Edge>,
    made: Interner<Edge>,
    /// The phrases that end here.
    found: Vec<Found>,
    copy: Copy,
    forgiver: Forgiver,
    /// Whether a higher bound could let more be built.
    is_held_back: bool,
}

impl Chart<'_, '_> {
    /// Adds the edge at `item` with the variables at hand, and undoes the store to `mark`.
    fn add(&mut self, item: usize, start: u32, row: [NodeId; 2], cost: u32, mark: Mark) {
        let tables = self.grammar.tables;
        let rule = tables.rules.at(item);
        let is_whole = tables.items(rule).end == item;
        self.copy.cells.clear();
        if is_whole {
            let Some(mother) = self.store.build_item(item) else { return self.store.undo(mark) };
            self.copy.cells.push(mother);
        } else {
            let value = |variable| self.store.variables[variable as usize];
            self.copy.cells.extend(tables.live.at(item).iter().map(value));
        }
        self.store.copy(&mut self.copy, self.hides, if is_whole { 2 } else { usize::MAX });
        self.store.undo(mark);

        let label = |item: u32| match tables.items(tables.rules.at(item as usize)).end {
            end if end == item as usize => !tables.columns.at(end).0,
            _ => item,
        };
        let own = label(item as u32);
        let hash = self.copy.hash(u64::from(own) << 32 | u64::from(start));
        let is_as_good = |known: Edge| {
            (label(known.item), known.start) == (own, start)
                && known.cost <= cost
                && self.store.has_kept(&self.copy, known.address as usize)
        };
        if self.made.find(hash, is_as_good).is_some() {
            return;
        }
        let end = if start == self.position { NONE } else { self.position };
        let node = self.forest.node(if is_whole { rule } else { PARTIAL }, row[0], row[1], end);
        let address = self.store.keep(&self.copy) as u32;
        let edge = Edge { item: item as u32, start, address, node, cost };
        self.made.add(hash, edge);
        self.agenda.push(edge);
    }

    /// Whether the next word can come at `item`, which is not the first of its rule. A whole phrase
    /// is built whatever follows it.
    fn is_viable(&self, item: usize) -> bool {
        let tables = self.grammar.tables;
        tables.items(tables.rules.at(item)).end == item || self.next.has(tables.gates.at(item))
    }

    fn advance(&mut self, edge: Edge, found: Found) {
        let (tables, item) = (self.grammar.tables, edge.item as usize);
        self.store.work += 8;
        if !self.is_viable(item + 1) {
            return;
        }
        let Some(spare) = self.bound.checked_sub(edge.cost + found.cost) else {
            self.is_held_back = true;
            return;
        };
        let mark = self.store.mark();
        let load = |store: &mut Store<'_>| {
            store.undo(mark);
            store.start_rule();
            for (address, variable) in (edge.address as usize..).zip(tables.live.at(item).iter()) {
                store.variables[variable as usize] = Cell::new(REFERENCE, address);
            }
        };
        load(&mut self.store);
        let mut cost = Some(0);
        if self.store.has_template(item) && !self.store.unify_item(item, found.term) {
            load(&mut self.store);
            // A phrase without words fits anywhere, and a rule of one daughter only passes a value
            // up to where it is wrong. So those clashes explain less.
            let is_alone = tables.items(tables.rules.at(item)).len() == 1;
            let extra = u32::from(found.start == self.position || is_alone);
            let template = tables.templates.at(item);
            cost = (spare >= LEAST_COST + extra && !tables.layout.is_token(found.column))
                .then(|| self.forgiver.unify(&mut self.store, template, found.term, spare - extra))
                .flatten()
                .map(|cost| cost + extra);
        }
        match cost {
            Some(cost) => {
                let cost = edge.cost + found.cost + cost;
                self.add(item + 1, edge.start, [edge.node, found.node], cost, mark);
            }
            None => {
                self.is_held_back = true;
                self.store.undo(mark);
            }
        }
    }

    fn complete(&mut self, found: Found) {
        self.found.push(found);
        if let Some(list) = self.waiting.get((found.start as usize, found.column)) {
            for index in 0..self.lists[list as usize].len() {
                self.advance(self.lists[list as usize][index], found);
            }
        }
    }

    /// The list of the edges that wait for a column here. The first call starts its rules.
    fn predict(&mut self, column: Column) -> usize {
        let (key, fresh) = ((self.position as usize, column), self.lists.len());
        if let Some(known) = self.waiting.add(key, fresh as u32) {
            return known as usize;
        }
        self.lists.push(Vec::new());
        let category = self.grammar.tables.layout.category(column);
        for &item in category.map_or(&[][..], |category| &self.starts[category.index()]) {
            self.store.work += 1;
            let first = self.grammar.tables.columns.at(item as usize);
            if !self.grammar.tables.layout.is_token(first) || first == self.token.column() {
                self.store.start_rule();
                self.add(item as usize, self.position, [NodeId::NONE; 2], 0, self.store.mark());
            }
        }
        fresh
    }

    /// Builds all that follows from the agenda, unless the limit on work is passed.
    fn close(&mut self) -> Option<()> {
        let (tables, mut empties, mut done) = (self.grammar.tables, Vec::new(), 0);
        while let Some(&edge) = self.agenda.get(done).filter(|_| !self.store.met_hidden) {
            done += 1;
            self.forest.charge(core::mem::take(&mut self.store.work) / 4).then_some(())?;
            let (item, Edge { start, node, cost, .. }) = (edge.item as usize, edge);
            let column = tables.columns.at(item);
            if tables.items(tables.rules.at(item)).end == item {
                let term = self.store.heap[edge.address as usize];
                let found = Found { column, start, term, node, cost };
                empties.extend((start == self.position).then_some(found));
                self.complete(found);
            } else {
                let list = self.predict(column);
                self.lists[list].push(edge);
                self.store.work += empties.len();
                for &empty in empties.iter().filter(|empty| empty.column == column) {
                    self.advance(edge, empty);
                }
            }
        }
        self.agenda.clear();
        Some(())
    }

    /// The cheapest phrase for all the words so far that the start allows.
    fn root(&mut self, entry: usize) -> Option<NodeId> {
        let tables = self.grammar.tables;
        let column = self.grammar.rules.entry_column(entry);
        let wholes = self.found.iter().filter(|found| (found.start, found.column) == (0, column));
        let priced = wholes.filter_map(|found| {
            let (mark, template) = (self.store.mark(), tables.entries.at(entry));
            self.store.start_rule();
            let spare = self.bound - found.cost;
            let cost = self.forgiver.unify(&mut self.store, template, found.term, spare);
            self.store.undo(mark);
            self.is_held_back |= cost.is_none();
            Some((found.cost + cost?, found.node))
        });
        priced.min_by_key(|root| root.0).map(|root| root.1)
    }

    /// The root of a whole tree, if there is one. It sets `part` as [`Forgiving`] says.
    fn run(
        &mut self,
        sentence: &Sentence<'_>,
        stop: usize,
        part: &mut Option<Found>,
    ) -> Option<NodeId> {
        let Grammar { tables, rules, tokens, .. } = *self.grammar;
        for (position, word) in sentence.words.iter().enumerate() {
            (self.position, self.next) = (position as u32, tables.token_sets.of(word.token.0));
            self.token = word.token;
            self.made.clear();
            self.found.clear();
            if let Some(last) = position.checked_sub(1) {
                let (word, mut term) = (sentence.words[last], Cell::UNSET);
                if rules.has_meaning(word.token.column()) {
                    let meaning = tokens.read(word.token.0, &sentence.input[word.lexeme().span()]);
                    term = self.store.import(meaning.ok()?.view()).0;
                }
                let (start, node) = (last as u32, NodeId::of_word(last));
                self.complete(Found { column: word.token.column(), start, term, node, cost: 0 });
            } else {
                self.predict(rules.entry_column(sentence.entry));
            }
            if self.agenda.is_empty() || self.store.met_hidden {
                return None;
            }
            self.close()?;
            if part.is_none() && position > 0 && sentence.words[position - 1].end as usize > stop {
                let takes_in = |found: &&Found| {
                    found.cost == LEAST_COST
                        && sentence.words[found.start as usize].start as usize <= stop
                };
                *part = self.found.iter().filter(takes_in).max_by_key(|found| found.start).copied();
            }
        }
        self.root(sentence.entry)
            .filter(|_| sentence.words[self.position as usize].token == TokenId::END)
    }
}

impl Engine for Forgiving<'_> {
    fn parse(&self, sentence: &Sentence<'_>, forest: &mut Builder<'_>) -> Result<NodeId, Refusal> {
        let Grammar { tables, rules, .. } = *self.grammar;
        let mut starts = alloc::vec![Vec::new(); rules.category_count()];
        for rule in rules.all() {
            starts[rules.mother(rule).index()].push(tables.items(rule).start as u32);
        }
        let (mut clashes, mut hides, mut part) = (1, true, None);
        while clashes <= MOST_CLASHES {
            let mut chart = Chart {
                grammar: self.grammar,
                forest,
                starts: &starts,
                store: Store::new(tables),
                hides,
                bound: clashes * LEAST_COST,
                position: 0,
                token: TokenId::END,
                next: tables.token_sets.all(),
                waiting: Map::default(),
                lists: Vec::new(),
                agenda: Vec::new(),
                made: Interner::default(),
                found: Vec::new(),
                copy: Copy::default(),
                forgiver: Forgiver::default(),
                is_held_back: false,
            };
            let root = chart.run(sentence, self.stop, &mut part);
            match root {
                _ if chart.store.met_hidden => hides = false,
                Some(root) => return Ok(root),
                // One plain clash says more than three that happen to make a sentence.
                None if !chart.is_held_back || (part.is_some() && clashes > 1) => break,
                None => clashes += 1,
            }
            if !forest.charge(0) {
                break;
            }
        }
        let Found { start, node, .. } = part.ok_or(Refusal::Work(0))?;
        let before = (0..start).fold(NodeId::NONE, |row, word| {
            forest.join(row, NodeId::of_word(word as usize), word + 1)
        });
        Ok(forest.join(before, node, NONE))
    }

    /// It forgives nothing in a net, so there is no clash to tell of.
    fn parse_net(
        &self,
        pass: &Pass<'_>,
        findings: &mut Findings,
        forest: &mut Builder<'_>,
    ) -> Result<(), Refusal> {
        self.grammar.parse_net(pass, findings, forest)
    }
}
