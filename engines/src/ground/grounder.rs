//! The chart without positions, whose edges become the categories of a plain grammar.
//!
//! The *backbone* is the grammar with its features ignored. It gives a lower bound on the words of
//! any sentence that uses an edge. That bound, called `least` here, orders the agenda.

use crate::plain::measures::{LengthQueue, Measures, add};
use crate::plain::{Plain, Reach, Symbol};
use crate::unify::Grammar;
use crate::unify::blanks::Blanks;
use crate::unify::cell::Cell;
use crate::unify::copy::insert_sorted;
use crate::unify::edges::{EdgeKey, EdgeKind, EdgeLabel, EdgeTable, Interned};
use crate::unify::store::{Mark, Store};
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::features::Signature;
use ambigram_format::index::{CategoryId, RuleId};
use ambigram_format::table::NONE;

// What the budget is charged. A step is about one attempt to combine two edges.
const MEETING_STEPS: usize = 1;
const NEW_RULE_STEPS: usize = 2;
const WORK_PER_STEP: usize = 16;
const SIGNATURES_PER_STEP: usize = 32;
const KEPT_WORDS_PER_STEP: usize = 8;

/// A phrase, or a rule that waits for a category. Its index is its plain category.
#[derive(Clone, Copy, Default)]
struct Edge {
    label: EdgeLabel,
    /// Where its terms are. From `blanks` to `end` follow the offsets of its blanks from there.
    address: u32,
    blanks: u32,
    end: u32,
    signature: Signature,
    /// The fewest words that it has.
    length: u32,
    /// Its next symbol in the backbone.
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
    grammar: &'a Grammar<'a>,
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
    table: EdgeTable,
    /// The edges that are not done, by the fewest words of a sentence with them.
    agenda: LengthQueue,
    /// The blanks of the edges that are being combined.
    blanks: Blanks,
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
    for rule in &backbone.rules {
        totals[rule.mother as usize] += rule.weight;
    }
    let mut grounder = Grounder {
        grammar,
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
        table: EdgeTable::default(),
        agenda: LengthQueue::default(),
        blanks: Blanks::default(),
    };
    let is_spent = grounder.run().is_err();
    grounder.plain.is_partial |= is_spent;
    grounder.store.work = 0;
    grounder.add_sentences();
    grounder.plain
}

impl Grounder<'_> {
    fn run(&mut self) -> Result<(), Spent> {
        let backbone = self.backbone;
        for (index, rule) in backbone.rules.iter().enumerate() {
            if self.measures.is_useful(backbone, index) {
                self.store.start_rule();
                self.blanks.cells.clear();
                let item = self.store.tables.items(RuleId::new(index)).start;
                self.go_on(item, rule.start, &[], self.store.mark())?;
            }
        }
        let mut done = vec![Partners::default(); backbone.kinds.len()];
        while let Some((least, index)) = self.agenda.pop() {
            // An edge is queued again whenever a shorter way to make it is found.
            let edge = &mut self.edges[index as usize];
            if !edge.is_done {
                edge.is_done = true;
                self.combine(index, least, &mut done)?;
            }
        }
        Ok(())
    }

    /// Files an edge as done, and combines it with its partners that are done.
    fn combine(&mut self, index: u32, least: u32, done: &mut [Partners]) -> Result<(), Spent> {
        let tables = self.store.tables;
        let Edge { label, signature, .. } = self.edges[index as usize];
        let column = match label.kind() {
            EdgeKind::Active(item) => tables.columns.at(item),
            EdgeKind::Complete(column) => column,
        };
        let category = tables.layout.known_category(column).index();
        let Partners { phrases, waiting } = &mut done[category];
        let (own, others) =
            if label.is_complete() { (phrases, waiting) } else { (waiting, phrases) };
        own.push(Done { index, signature, least });

        // A pair has the `least` of its active edge, plus the words by which its phrase is longer
        // than the shortest. Most pairs are too long, and are not even looked at.
        let usual = add(self.measures.context[category], self.measures.shortest[category]);
        let room = (self.reach.words + usual).saturating_sub(least);
        let partners = &others[..others.partition_point(|other| other.least <= room)];
        self.plain.is_partial |= partners.len() < others.len();
        self.budget.charge(partners.len() / SIGNATURES_PER_STEP)?;
        for other in partners {
            if other.signature.clashes(signature) {
                continue;
            }
            if label.is_complete() {
                self.meet(other.index, index)?;
            } else {
                self.meet(index, other.index)?;
            }
        }
        Ok(())
    }

    /// Charges so many `steps`, and the store's work since the last charge.
    fn charge(&mut self, steps: usize) -> Result<(), Spent> {
        self.budget.charge(steps + self.store.take_work() / WORK_PER_STEP)
    }

    fn meet(&mut self, active: u32, phrase: u32) -> Result<(), Spent> {
        let edge = self.edges[active as usize];
        let daughter = self.edges[phrase as usize];
        let EdgeKind::Active(item) = edge.label.kind() else { return Ok(()) };
        self.charge(MEETING_STEPS)?;
        let mark = self.store.mark();
        let term = self.store.heap[daughter.address as usize];
        if !self.store.advance(item, edge.address as usize, term) {
            self.store.undo(mark);
            return Ok(());
        }
        self.blanks.cells.clear();
        self.take_blanks(edge);
        self.take_blanks(daughter);
        self.go_on(item + 1, edge.place + 1, &[active, phrase], mark)
    }

    /// Passes the tokens from `item` on, which is at `place` in the backbone, and adds the edge
    /// that this makes of the edges in `parts`. The store is undone to `mark`.
    fn go_on(
        &mut self,
        mut item: usize,
        place: u32,
        parts: &[u32],
        mark: Mark,
    ) -> Result<(), Spent> {
        let backbone = self.backbone;
        let origin = self.store.tables.rules.at(item);
        let rule = &backbone.rules[origin.index()];
        let rest = &backbone.symbols[place as usize..rule.end as usize];
        let count = rest.iter().take_while(|symbol| symbol.category().is_none()).count();
        let (tokens, rest) = rest.split_at(count);

        let mut length = 0;
        for &part in parts {
            length = add(length, self.edges[part as usize].length);
        }
        let mut fits = true;
        // Glue is a symbol of the backbone, but has no item.
        for _ in tokens.iter().filter(|&&symbol| !symbol.is_mark()) {
            if self.store.has_template(item) {
                let mut meaning = self.store.fresh();
                fits = fits && self.store.unify_item(item, meaning);
                // The class of a token is no blank: those who use the rule heed it.
                if fits && self.grammar.class_of_rule(origin).is_some() {
                    meaning = self.store.resolve(meaning).part(0);
                }
                self.blanks.cells.push(meaning);
            }
            item += 1;
            length = add(length, 1);
        }
        let mut least = add(length, self.measures.context[rule.mother as usize]);
        for &symbol in rest {
            least = add(least, self.measures.length(symbol));
        }
        self.plain.is_partial |= fits && least > self.reach.words;
        if !fits || least > self.reach.words {
            self.store.undo(mark);
            return Ok(());
        }

        let Some(index) = self.find_edge(item, place + count as u32, mark)? else { return Ok(()) };
        if length < self.edges[index as usize].length {
            self.edges[index as usize].length = length;
            self.agenda.push(least, index);
        }
        for &part in parts {
            self.plain.symbols.push(Symbol::Category(part));
        }
        self.plain.symbols.extend_from_slice(tokens);
        if rest.is_empty() {
            let total = self.totals[rule.mother as usize].max(f64::MIN_POSITIVE);
            self.plain.end_rule(index, origin, rule.weight / total);
        } else {
            self.plain.end_rule(index, RuleId::NONE, 1.0);
        }
        Ok(())
    }

    /// Finds or makes the edge that the current rule is at `item`, unless its mother contradicts
    /// herself. The store is undone to `mark`.
    fn find_edge(&mut self, item: usize, place: u32, mark: Mark) -> Result<Option<u32>, Spent> {
        let Some(label) = self.store.gather(item, &mut self.table.copy) else {
            self.store.undo(mark);
            return Ok(None);
        };
        self.watch_blanks();
        self.blanks.leave_out(&mut self.store, &mut self.table.copy, label, self.reach.depth);
        self.store.copy(&mut self.table.copy);
        let term_words = self.table.copy.cells.len() as u32;
        // Only until the store is undone does a blank tell where it went in the copy.
        self.copy_blanks();
        self.store.undo(mark);
        let origin = self.store.tables.rules.at(item);
        self.budget.note(origin);
        self.charge(NEW_RULE_STEPS)?;

        // Equal terms may have more or fewer blanks, so one copy may be the start of another.
        let words = self.table.copy.cells.len() as u32;
        let is_as_long = |known: u32| {
            let known = &self.edges[known as usize];
            known.end - known.address == words
        };
        let key = EdgeKey::anywhere(label);
        let fresh = self.edges.len() as u32;
        let address = match self.table.intern_if(&mut self.store, key, fresh, is_as_long) {
            Interned::Known(index) => return Ok(Some(index)),
            Interned::New(address) => address as u32,
        };
        self.budget.charge(words as usize / KEPT_WORDS_PER_STEP)?;
        self.edges.push(Edge {
            label,
            address,
            blanks: address + term_words,
            end: address + words,
            signature: self.store.signature(label, address as usize),
            length: NONE,
            place,
            is_done: false,
        });
        let mother = self.backbone.rules[origin.index()].mother;
        let kind = if label.is_complete() { self.backbone.kinds[mother as usize] } else { NONE };
        Ok(Some(self.plain.add_category(kind)))
    }

    /// Adds the blanks of an edge to those that are watched.
    fn take_blanks(&mut self, edge: Edge) {
        for offset in &self.store.heap[edge.blanks as usize..edge.end as usize] {
            self.blanks.cells.push(Cell::reference(edge.address as usize + offset.number()));
        }
    }

    /// Notes whether a blank has been bound, limited to a set, or made one with another blank. What
    /// it stands for might not have allowed that.
    fn watch_blanks(&mut self) {
        for index in 0..self.blanks.cells.len() {
            let blank = self.store.resolve(self.blanks.cells[index]);
            self.plain.is_loose |= !blank.is_reference()
                || self.store.heap[blank.number()] != blank
                || self.blanks.cells[..index].contains(&blank);
            self.blanks.cells[index] = blank;
        }
    }

    /// Adds to the copy where its blanks are, in order.
    fn copy_blanks(&mut self) {
        let cells = &mut self.table.copy.cells;
        let start = cells.len();
        for blank in self.blanks.cells.iter().filter(|blank| blank.is_reference()) {
            let held = self.store.heap[blank.number()];
            if held.is_moved() {
                insert_sorted(cells, start, Cell::raw(held.number()));
            }
        }
    }

    /// Gives the root a rule for each phrase that the entry takes.
    fn add_sentences(&mut self) {
        let column = self.store.tables.layout.column(CategoryId(self.backbone.root));
        for index in 1..self.edges.len() {
            let edge = self.edges[index];
            if edge.label != EdgeLabel::complete(column) {
                continue;
            }
            let mark = self.store.mark();
            if self.store.unify_entry(self.entry, self.store.heap[edge.address as usize]) {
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
