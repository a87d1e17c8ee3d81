//! Compiling features away, for listing, sampling and completion.
//!
//! The chart is run on all words at once and with no positions, the shortest edges first (Erbach,
//! "A Bottom-Up Algorithm for Parsing and Generation"). But an edge keeps no words: each
//! different edge becomes a category of a plain grammar, and each way to make it a rule. Meanings
//! would make them endless, so those, and whatever lies too deep, become *blanks*: variables that
//! are watched. The result is exact unless some unification binds a blank, and too large if one does.
//! Cost: the pairs of an active and a passive edge for one category that are short enough together,
//! within a budget.

mod viable;

pub(crate) use viable::viable;

use crate::plain::measures::{Measures, Queue, add};
use crate::plain::{Plain, Reach, Symbol};
use crate::unify::Grammar;
use crate::unify::blanks::Blanks;
use crate::unify::cell::{Cell, MOVED, RAW, REFERENCE};
use crate::unify::copy::Copy;
use crate::unify::store::{Mark, Store};
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::features::Signature;
use ambigram_format::hash::Interner;
use ambigram_format::index::{CategoryId, Column, RuleId};
use ambigram_format::table::NONE;

/// A phrase, or a rule that waits for a category. Its index is its plain category.
#[derive(Clone, Copy, Default)]
struct Edge {
    /// The item that it waits at, or for a phrase the complement of its column.
    label: u32,
    /// Where its term or variables are kept, and then the offsets of its blanks from there.
    address: u32,
    blanks: (u32, u32),
    signature: Signature,
    /// The fewest words that it has, and its next symbol in the backbone.
    length: u32,
    place: u32,
    is_done: bool,
}

/// An edge that has been taken off the agenda.
#[derive(Clone, Copy)]
struct Done {
    index: u32,
    signature: Signature,
    /// The fewest words of a sentence with it, as far as the backbone tells.
    least: u32,
}

/// The edges that are done for one category, each list in the order of `Done::least`.
#[derive(Clone, Default)]
struct Partners {
    phrases: Vec<Done>,
    /// The active edges that wait for such a phrase.
    waiting: Vec<Done>,
}

struct Grounder<'a> {
    /// The index of the public category.
    entry: usize,
    reach: Reach,
    budget: &'a mut Budget,
    /// The rules without their features.
    backbone: &'a Plain,
    measures: &'a Measures,
    /// For each category, the sum of the weights of its rules.
    totals: Vec<f64>,
    store: Store<'a>,
    plain: Plain,
    edges: Vec<Edge>,
    by_hash: Interner<u32>,
    /// The edges that are not done, by the fewest words of a sentence with them.
    agenda: Queue,
    /// The blanks of the edges at hand.
    blanks: Blanks,
    copy: Copy,
}

impl Grounder<'_> {
    fn run(&mut self) -> Result<(), Spent> {
        let (tables, backbone) = (self.store.tables, self.backbone);
        for (index, rule) in backbone.rules.iter().enumerate() {
            if self.measures.is_useful(backbone, index) {
                self.store.start_rule();
                self.blanks.cells.clear();
                let item = tables.items(RuleId::new(index)).start;
                self.go_on(item, rule.start, &[], self.store.mark())?;
            }
        }
        let mut done = vec![Partners::default(); backbone.kinds.len()];
        while let Some((least, index)) = self.agenda.pop() {
            let edge = self.edges[index as usize];
            if core::mem::replace(&mut self.edges[index as usize].is_done, true) {
                continue;
            }
            let is_active = edge.label < !edge.label;
            let column = if is_active {
                tables.columns.at(edge.label as usize)
            } else {
                Column(!edge.label)
            };
            let category = tables.layout.known_category(column).index();
            let Partners { phrases, waiting } = &mut done[category];
            let (own, others) = if is_active { (waiting, phrases) } else { (phrases, waiting) };
            own.push(Done { index, signature: edge.signature, least });

            // A pair has the `least` of its active edge, plus the words by which its phrase is
            // longer than the shortest. Most pairs are too long, and are not even looked at.
            let usual = add(self.measures.context[category], self.measures.shortest[category]);
            let room = (self.reach.words + usual).saturating_sub(least);
            let partners = &others[..others.partition_point(|other| other.least <= room)];
            self.plain.is_partial |= partners.len() < others.len();
            self.budget.charge(partners.len() / 32)?;
            for other in partners.iter().filter(|other| !other.signature.clashes(edge.signature)) {
                match is_active {
                    true => self.meet(index, other.index)?,
                    false => self.meet(other.index, index)?,
                }
            }
        }
        Ok(())
    }

    fn take_blanks(&mut self, Edge { address, blanks, .. }: Edge) {
        let offsets = &self.store.heap[blanks.0 as usize..blanks.1 as usize];
        self.blanks
            .cells
            .extend(offsets.iter().map(|at| Cell::new(REFERENCE, address as usize + at.number())));
    }

    fn meet(&mut self, active: u32, phrase: u32) -> Result<(), Spent> {
        let (edge, daughter) = (self.edges[active as usize], self.edges[phrase as usize]);
        let (item, mark) = (edge.label as usize, self.store.mark());
        self.budget.charge(1 + core::mem::take(&mut self.store.work) / 16)?;
        self.store.start_rule();
        for (index, variable) in self.store.tables.live.at(item).iter().enumerate() {
            self.store.variables[variable as usize] =
                Cell::new(REFERENCE, edge.address as usize + index);
        }
        if self.store.has_template(item)
            && !self.store.unify_item(item, self.store.heap[daughter.address as usize])
        {
            self.store.undo(mark);
            return Ok(());
        }
        self.blanks.cells.clear();
        self.take_blanks(edge);
        self.take_blanks(daughter);
        self.go_on(item + 1, edge.place + 1, &[active, phrase], mark)
    }

    /// Passes the tokens from `item` on, which is at `place` in the backbone, and adds the edge that
    /// this makes of `parts`. The store is undone to `mark`.
    fn go_on(
        &mut self,
        mut item: usize,
        place: u32,
        parts: &[u32],
        mark: Mark,
    ) -> Result<(), Spent> {
        let (tables, backbone, measures) = (self.store.tables, self.backbone, self.measures);
        let origin = tables.rules.at(item);
        let rule = &backbone.rules[origin.index()];
        let rest = &backbone.symbols[place as usize..rule.end as usize];
        let count = rest.iter().take_while(|symbol| symbol.category().is_none()).count();
        let (tokens, rest) = rest.split_at(count);
        let mut length = parts.iter().map(|&part| self.edges[part as usize].length).fold(0, add);
        let mut fits = true;
        for _ in tokens.iter().filter(|&&symbol| symbol != Symbol::Glue) {
            if self.store.has_template(item) {
                let meaning = self.store.fresh();
                self.blanks.cells.push(meaning);
                fits = fits && self.store.unify_item(item, meaning);
            }
            (item, length) = (item + 1, add(length, 1));
        }
        let around = rest.iter().map(|&symbol| measures.length(symbol));
        let least = around.fold(add(length, measures.context[rule.mother as usize]), add);
        self.plain.is_partial |= fits && least > self.reach.words;
        let is_whole = rest.is_empty();
        if !fits || least > self.reach.words || !self.copy_edge(item, is_whole) {
            self.store.undo(mark);
            return Ok(());
        }
        let kept = self.copy.cells.len();
        self.copy_blanks();
        self.store.undo(mark);
        self.budget.note(origin);
        self.budget.charge(2 + core::mem::take(&mut self.store.work) / 16)?;

        let label = if is_whole { !tables.columns.at(item).0 } else { item as u32 };
        let fresh = self.edges.len() as u32;
        let is_same = |index: u32| {
            let known = self.edges[index as usize];
            known.label == label
                && (known.blanks.1 - known.address) as usize == self.copy.cells.len()
                && self.store.has_kept(&self.copy, known.address as usize)
        };
        let index = match self.by_hash.intern(self.copy.hash(label.into()), fresh, is_same) {
            Some(known) => known,
            None => {
                self.budget.charge(self.copy.cells.len() / 8)?;
                let address = self.store.keep(&self.copy) as u32;
                let blanks = (address + kept as u32, self.store.heap.len() as u32);
                let (signature, place) =
                    (self.store.signature(item, address as usize), place + count as u32);
                self.edges.push(Edge {
                    label,
                    address,
                    blanks,
                    signature,
                    length: NONE,
                    place,
                    is_done: false,
                });
                let kind = if is_whole { backbone.kinds[rule.mother as usize] } else { NONE };
                self.plain.add_category(kind)
            }
        };
        if length < self.edges[index as usize].length {
            self.edges[index as usize].length = length;
            self.agenda.push(least, index);
        }
        self.plain.symbols.extend(parts.iter().map(|&part| Symbol::Category(part)));
        self.plain.symbols.extend_from_slice(tokens);
        if is_whole {
            let total = self.totals[rule.mother as usize].max(f64::MIN_POSITIVE);
            self.plain.end_rule(index, origin, rule.weight / total);
        } else {
            self.plain.end_rule(index, RuleId::NONE, 1.0);
        }
        Ok(())
    }

    /// Notes whether a blank has been bound, even to another.
    fn watch_blanks(&mut self) {
        for index in 0..self.blanks.cells.len() {
            let blank = self.store.resolve(self.blanks.cells[index]);
            self.plain.is_loose |= blank.tag() != REFERENCE
                || self.store.heap[blank.number()] != blank
                || self.blanks.cells[..index].contains(&blank);
            self.blanks.cells[index] = blank;
        }
    }

    /// Copies the mother or the live variables at `item`, with blanks for what is left out.
    fn copy_edge(&mut self, item: usize, is_whole: bool) -> bool {
        if !self.store.gather(item, &mut self.copy) {
            return false;
        }
        self.watch_blanks();
        self.blanks.leave_out(&mut self.store, &mut self.copy, is_whole, self.reach.depth);
        self.store.copy(&mut self.copy, false, usize::MAX);
        true
    }

    /// Adds to the copy where its blanks are, in order.
    fn copy_blanks(&mut self) {
        let start = self.copy.cells.len();
        for blank in self.blanks.cells.iter().filter(|blank| blank.tag() == REFERENCE) {
            let held = self.store.heap[blank.number()];
            let offset = Cell::new(RAW, held.number());
            if held.tag() == MOVED
                && let Err(place) =
                    self.copy.cells[start..].binary_search_by_key(&offset.0, |cell| cell.0)
            {
                self.copy.cells.insert(start + place, offset);
            }
        }
    }

    /// Gives the root a rule for each phrase that the entry takes.
    fn add_sentences(&mut self) {
        let tables = self.store.tables;
        for index in 1..self.edges.len() {
            let (edge, mark) = (self.edges[index], self.store.mark());
            if Column(!edge.label) != tables.layout.column(CategoryId(self.backbone.root)) {
                continue;
            }
            self.store.start_rule();
            let (start, term) =
                (tables.entries.at(self.entry), self.store.heap[edge.address as usize]);
            if self.store.build(start).is_some_and(|start| self.store.unify(start, term)) {
                self.blanks.cells.clear();
                self.take_blanks(edge);
                self.watch_blanks();
                self.plain.symbols.push(Symbol::Category(index as u32));
                self.plain.end_rule(self.plain.root, RuleId::NONE, 1.0);
            }
            self.store.undo(mark);
            self.store.work = 0;
        }
    }
}

/// A plain grammar that has every sentence within `reach`, as far as `budget` lasts. The `backbone`
/// is the rules without their features.
pub(crate) fn ground(
    grammar: &Grammar<'_>,
    entry: usize,
    backbone: &Plain,
    reach: Reach,
    budget: &mut Budget,
) -> Plain {
    let mut totals = vec![0.0; backbone.kinds.len()];
    backbone.rules.iter().for_each(|rule| totals[rule.mother as usize] += rule.weight);
    let mut grounder = Grounder {
        entry,
        reach,
        budget,
        backbone,
        measures: &Measures::new(backbone),
        totals,
        store: Store::new(grammar.tables),
        // The first category is the root, and its edge is never used.
        plain: Plain { kinds: vec![NONE], ..Plain::default() },
        edges: vec![Edge::default()],
        by_hash: Interner::default(),
        agenda: Queue::default(),
        blanks: Blanks::default(),
        copy: Copy::default(),
    };
    let is_spent = grounder.run().is_err();
    grounder.plain.is_partial |= is_spent;
    grounder.store.work = 0;
    grounder.add_sentences();
    grounder.plain
}
