//! Judging the readings of a grammar with features, so that those which mean the same are merged.
//!
//! The chart hides meanings, so the readings that it packs may differ in them. Here the rules are
//! unified once more, bottom-up and once for each reading, with the meanings in view. A summary is
//! what the chart keeps of an edge, as flat [`Piece`]s, and then the facts if those are wanted.
//!
//! Three things keep a summary small however long its phrase is:
//!
//! - A meaning without variables is kept once, at the bottom of the heap, and known by its address.
//! - A large meaning with variables is *sealed*: a number stands for it, beside those variables.
//! - Where readings differ, their join is *unknown*. It then counts as a constant that equals no
//!   other, so a rule that drops it gives an exact summary again.

use crate::forest::merging::{Judge, Merged, Numbering, Summary, Verdict};
use crate::forest::{Derivation, Forest};
use crate::packed::{Entry, NO_ENTRY, NodeId, PARTIAL, readings};
use crate::unify::Grammar;
use crate::unify::cell::{ATOM, Cell, RAW, REFERENCE, SET, STRUCTURE};
use crate::unify::store::{HIDDEN, Store};
use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use ambigram_format::table::NONE;

/// What must be the same in two trees for one of them to be left out.
#[derive(Clone, Copy, PartialEq)]
pub enum Sameness {
    /// The meaning.
    Meaning,
    /// The facts, in their order.
    FactList,
    /// The facts, in any order.
    FactBag,
}

/// The first of the constants that name sealed terms, and of those that are unknown. Neither is a
/// symbol's. An unknown one is even if it comes from the left child, and odd if from the right.
const SEALS: usize = 1 << 27;
const UNKNOWNS: usize = 1 << 28;

/// How many pieces a meaning or a list of facts may have before it is sealed.
const MOST_PIECES: usize = 128;

/// How deep the recursion into a term may go.
const DEEPEST: usize = 400;

/// A word of a term in preorder.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Piece {
    /// The cell of a constant, or of a meaning without variables.
    Ground(u32),
    /// The first word of a structure, and how many parts follow.
    Structure(u32, u32),
    /// A variable, and the number of the set of constants that it is limited to, or `NONE`.
    Variable(u32, u32),
    Unknown,
}

/// The summary of a phrase of which nothing is known.
const LOST: Summary = Summary(0);

/// Gives equal numbers to equal lists.
struct Lists<T> {
    numbers: BTreeMap<Rc<[T]>, u32>,
    all: Vec<Rc<[T]>>,
}

impl<T: Ord + Copy> Lists<T> {
    fn new() -> Self {
        Self { numbers: BTreeMap::new(), all: Vec::new() }
    }

    fn number(&mut self, list: &[T]) -> u32 {
        if let Some(&known) = self.numbers.get(list) {
            return known;
        }
        let fresh = self.all.len() as u32;
        self.all.push(list.into());
        self.numbers.insert(self.all[fresh as usize].clone(), fresh);
        fresh
    }
}

/// The length of the term that `pieces` start with.
fn term_length(pieces: &[Piece]) -> usize {
    let mut missing = 1;
    let mut length = 0;
    while missing > 0 {
        if let Piece::Structure(_, parts) = pieces[length] {
            missing += parts;
        }
        missing -= 1;
        length += 1;
    }
    length
}

/// Numbers the variables in the order of their first occurrence, those of `first` before the rest.
fn renumber(pieces: &mut [Piece], first: &[u32]) {
    let mut numbers = Map::default();
    let mut count = 0;
    let mut number = |variable: u32| {
        numbers.add(variable, count).unwrap_or_else(|| {
            count += 1;
            count - 1
        })
    };
    first.iter().for_each(|&variable| _ = number(variable));
    for piece in pieces {
        if let Piece::Variable(variable, _) = piece {
            *variable = number(*variable);
        }
    }
}

struct FeatureJudge<'f> {
    grammar: &'f Grammar<'f>,
    forest: &'f Forest<'f, 'f>,
    sameness: Sameness,
    store: Store<'f>,
    /// For each partial node, the item that it has reached.
    items: Vec<u32>,
    summaries: Lists<Piece>,
    seals: Lists<Piece>,
    sets: Lists<u32>,
    /// The address of each meaning without variables, by the number of its words.
    numbering: Numbering,
    addresses: Map<u32, u32>,
    /// Where those meanings end in the heap, and the new ones that are to follow them.
    ground_end: usize,
    new_ground: Vec<Cell>,
    /// The summary that is being written, and its variables outside meanings.
    pieces: Vec<Piece>,
    outer_variables: Vec<u32>,
    heeds: [bool; 2],
    unknown_count: usize,
}

impl FeatureJudge<'_> {
    /// Finds the item of each partial node, from the rules above it. It fails on a forest whose
    /// rows are not built as the chart builds them.
    fn find_items(&mut self, order: &[usize]) -> Option<()> {
        let entries = self.forest.entries();
        let is_partial = |node: &usize| entries[*node].rule == PARTIAL;
        let mut open: Vec<_> = order.iter().copied().filter(|node| !is_partial(node)).collect();
        while let Some(node) = open.pop() {
            for reading in readings(entries, node) {
                let item = self.item(node, reading);
                let first = self.grammar.tables.items(self.grammar.tables.rules.at(item)).start;
                let fits = (reading.right == NodeId::NONE) == (item == first)
                    && (reading.left == NodeId::NONE) == (item <= first + 1)
                    && !reading.right.index().as_ref().is_some_and(is_partial);
                fits.then_some(())?;
                if reading.left != NodeId::NONE {
                    let row = reading.left.index().filter(is_partial)?;
                    match core::mem::replace(&mut self.items[row], item as u32 - 1) {
                        NONE => open.push(row),
                        known => (known == self.items[row]).then_some(())?,
                    }
                }
            }
        }
        Some(())
    }

    /// The item that a reading of `node` has reached.
    fn item(&self, node: usize, reading: &Entry) -> usize {
        match reading.rule {
            PARTIAL => self.items[node] as usize,
            rule => self.grammar.tables.items(rule).end,
        }
    }

    fn has_facts(&self) -> bool {
        self.sameness != Sameness::Meaning
    }

    /// The variables of a rule that are kept at an item.
    fn kept(&self, item: usize) -> impl Iterator<Item = usize> + use<'_> {
        let tables = self.grammar.tables;
        let lists = if self.has_facts() { tables.carried } else { tables.live };
        lists.at(item).iter().map(|variable| variable as usize)
    }

    /// Builds the terms of a summary in the store. It is that of the child on this `side`.
    fn instantiate(&mut self, summary: Summary, side: usize) -> Vec<Cell> {
        let heap = &mut self.store.heap;
        let mut terms = Vec::new();
        let mut variables = Map::default();
        // The addresses of the parts that are still to be filled, the next one last.
        let mut open = Vec::new();
        for &piece in &*self.summaries.all[summary.0 as usize] {
            let address = open.pop().unwrap_or_else(|| {
                terms.push(Cell::new(REFERENCE, heap.len()));
                heap.push(Cell::UNSET);
                heap.len() - 1
            });
            let start = heap.len();
            heap[address] = match piece {
                Piece::Ground(cell) => Cell(cell),
                Piece::Unknown => {
                    self.unknown_count += 1;
                    Cell::new(ATOM, UNKNOWNS + 2 * self.unknown_count + side)
                }
                Piece::Variable(number, set) => match variables.add(number, address) {
                    None if set != NONE => {
                        heap.extend(self.sets.all[set as usize].iter().copied().map(Cell));
                        Cell::new(SET, start)
                    }
                    known => Cell::new(REFERENCE, known.unwrap_or(address)),
                },
                Piece::Structure(header, count) => {
                    push_header(heap, Cell(header), count as usize);
                    open.extend((heap.len()..heap.len() + count as usize).rev());
                    heap.resize(heap.len() + count as usize, Cell::UNSET);
                    Cell::new(STRUCTURE, start)
                }
            };
        }
        terms
    }

    /// Unifies a reading's rule with its children. It gives what the reading passes on, and its facts.
    fn unify(
        &mut self,
        item: usize,
        reading: &Entry,
        [row, daughter]: [Option<Summary>; 2],
    ) -> Option<(Vec<Cell>, Vec<Cell>)> {
        let tables = self.grammar.tables;
        let rule = tables.rules.at(item);
        let mut facts = Vec::new();
        self.store.start_rule();
        if let Some(row) = row {
            let mut terms = self.instantiate(row, 0).into_iter();
            let kept: Vec<_> = self.kept(item - 1).collect();
            for variable in kept {
                self.store.variables[variable] = terms.next()?;
            }
            facts.extend(terms);
        } else if self.has_facts() {
            for start in self.grammar.facts_of(rule) {
                facts.push(self.store.build(start)?);
            }
        }
        if let Some(daughter) = daughter {
            let mut terms = self.instantiate(daughter, 1).into_iter();
            self.store.unify_item(item - 1, terms.next()?).then_some(())?;
            facts.extend(terms);
        } else if let Some(word) = reading.right.word()
            && self.store.has_template(item - 1)
        {
            let text = self.forest.word_text(word);
            let meaning = self.grammar.tokens.read(self.forest.token(word).0, text).ok()?;
            let meaning = self.store.import(meaning.view()).0;
            self.store.unify_item(item - 1, meaning).then_some(())?;
        }
        let passed = match reading.rule {
            PARTIAL => self.kept(item).map(|variable| self.store.variables[variable]).collect(),
            _ => alloc::vec![self.store.build_item(item)?],
        };
        Some((passed, facts))
    }

    /// Appends the pieces of a term. `depth` counts the structures round it.
    fn write(&mut self, term: Cell, is_meaning: bool, depth: usize) -> Option<()> {
        let term = self.store.resolve(term);
        self.store.work += 1;
        if term.tag() == REFERENCE {
            self.write_variable(term, is_meaning);
        } else if term.tag() == ATOM && term.number() >= UNKNOWNS {
            self.heeds[term.number() % 2] = true;
            self.pieces.push(Piece::Unknown);
        } else if term.tag() == ATOM || term.number() < self.ground_end {
            self.pieces.push(Piece::Ground(term.0));
        } else if depth == DEEPEST || self.store.work > self.forest.work_limit() {
            return None;
        } else {
            let start = self.pieces.len();
            let parts = self.store.parts(term);
            let is_meaning = is_meaning || self.store.is_meaning(term, false);
            self.pieces
                .push(Piece::Structure(self.store.heap[term.number()].0, parts.len() as u32));
            for address in parts {
                self.write(Cell::new(REFERENCE, address), is_meaning, depth + 1)?;
            }
            if is_meaning {
                self.shorten(start);
            }
        }
        Some(())
    }

    fn write_variable(&mut self, variable: Cell, is_in_meaning: bool) {
        let held = self.store.heap[variable.number()];
        let mut set = NONE;
        if held.tag() == SET {
            let words = &self.store.heap[held.number()..][..self.grammar.tables.set_words];
            set = self.sets.number(&words.iter().map(|word| word.0).collect::<Vec<_>>());
        }
        self.outer_variables.extend((!is_in_meaning).then_some(variable.0));
        self.pieces.push(Piece::Variable(variable.0, set));
    }

    /// Appends the pieces of a category, whose first slot is its meaning.
    fn write_category(&mut self, category: Cell) -> Option<()> {
        let parts = self.store.parts(category);
        self.pieces
            .push(Piece::Structure(self.store.heap[category.number()].0, parts.len() as u32));
        for slot in 0..parts.len() {
            let part = self.store.resolve(category.part(slot));
            let is_meaning = part.tag() == STRUCTURE && self.store.is_meaning(part, slot == 0);
            self.write(part, is_meaning, 1)?;
        }
        Some(())
    }

    /// Shortens the meaning that was written from `start` on.
    fn shorten(&mut self, start: usize) {
        let written = &self.pieces[start..];
        if written.contains(&Piece::Unknown) {
            self.pieces.truncate(start);
            self.pieces.push(Piece::Unknown);
        } else if written[1..].iter().all(|piece| matches!(piece, Piece::Ground(_))) {
            self.keep_ground(start);
        } else if written.len() > MOST_PIECES {
            self.seal(start, |_| true);
        }
    }

    /// Replaces the structure from `start` on, whose parts are ground, by its address.
    fn keep_ground(&mut self, start: usize) {
        let word = |piece: Piece| match piece {
            Piece::Ground(word) | Piece::Structure(word, _) => word,
            Piece::Variable(..) | Piece::Unknown => NONE,
        };
        let words = self.pieces[start..].iter().copied().map(word);
        let number = words.clone().fold(NONE, |number, word| self.numbering.number(number, word));
        let fresh = (self.ground_end + self.new_ground.len()) as u32;
        let address = self.addresses.add(number, fresh).unwrap_or_else(|| {
            push_header(&mut self.new_ground, Cell(word(self.pieces[start])), words.len() - 1);
            self.new_ground.extend(words.skip(1).map(Cell));
            fresh
        });
        self.pieces.truncate(start);
        self.pieces.push(Piece::Ground(Cell::new(STRUCTURE, address as usize).0));
    }

    /// Replaces the pieces from `start` on by a number for them, and those of their variables that
    /// something outside may yet bind or mention.
    fn seal(&mut self, start: usize, is_shared: impl Fn(&Piece) -> bool) {
        let mut content = self.pieces.split_off(start);
        let mut shared = Vec::new();
        for piece in content.iter().filter(|piece| matches!(piece, Piece::Variable(..))) {
            shared.extend((is_shared(piece) && !shared.contains(piece)).then_some(*piece));
        }
        if shared.len() > MOST_PIECES / 2 {
            return self.pieces.push(Piece::Unknown);
        }
        // The seal also records which variables are the shared ones.
        content.push(Piece::Unknown);
        content.extend(&shared);
        renumber(&mut content, &[]);
        let seal = Cell::new(ATOM, SEALS + self.seals.number(&content) as usize);
        self.pieces.push(Piece::Structure(HIDDEN.0, 1 + shared.len() as u32));
        self.pieces.push(Piece::Ground(seal.0));
        self.pieces.append(&mut shared);
    }

    /// Appends the pieces of some facts, after those of all other terms.
    fn write_facts(&mut self, facts: &[Cell]) -> Option<()> {
        let start = self.pieces.len();
        let mut written = Vec::new();
        for &fact in facts {
            self.write(fact, true, 0)?;
            written.push(self.pieces.split_off(start));
        }
        if self.sameness == Sameness::FactBag {
            let shape = |piece: &Piece| match *piece {
                Piece::Variable(_, set) => Piece::Variable(0, set),
                other => other,
            };
            written.sort_by(|first, second| first.iter().map(shape).cmp(second.iter().map(shape)));
        }
        let written = written.concat();
        if written.contains(&Piece::Unknown) {
            self.pieces.push(Piece::Unknown);
        } else if written.len() > MOST_PIECES {
            let before = self.pieces.clone();
            self.pieces.extend(written);
            self.seal(start, |variable| before.contains(variable));
        } else {
            self.pieces.extend(written);
        }
        Some(())
    }

    /// Writes the summary of a reading of `node` to `pieces`, unless too little is known.
    fn summarise(
        &mut self,
        node: usize,
        reading: &Entry,
        children: [Option<Summary>; 2],
    ) -> Option<()> {
        let (passed, facts) = self.unify(self.item(node, reading), reading, children)?;
        if Some(node) == self.forest.root_node().index() {
            // The chart makes the root from all the phrases that fit the entry, whatever their features.
            self.store.start_rule();
            let entry = self.store.build(self.grammar.tables.entries.at(self.forest.entry()))?;
            self.store.unify(entry, passed[0]).then_some(())?;
            if !self.has_facts() {
                self.write(passed[0].part(0), true, 0)?;
            }
        } else if reading.rule == PARTIAL {
            passed.into_iter().try_for_each(|term| self.write(term, false, 0))?;
        } else {
            self.write_category(passed[0])?;
        }
        self.write_facts(&facts)
    }
}

/// Adds the words of a structure that come before its parts.
fn push_header(cells: &mut Vec<Cell>, header: Cell, parts: usize) {
    cells.push(header);
    cells.extend((header == HIDDEN).then_some(Cell::new(RAW, parts)));
}

impl Judge for FeatureJudge<'_> {
    fn judge(
        &mut self,
        node: usize,
        reading: &Entry,
        children: [Option<Summary>; 2],
    ) -> Option<Verdict> {
        let mark = self.store.mark();
        self.ground_end = self.store.heap.len();
        self.pieces.clear();
        self.outer_variables.clear();
        self.heeds = [false; 2];
        self.unknown_count = 0;
        let is_known =
            !children.contains(&Some(LOST)) && self.summarise(node, reading, children).is_some();
        self.store.undo(mark);
        self.store.heap.append(&mut self.new_ground);
        if self.store.work > self.forest.work_limit().min(Store::MOST_WORK / 2) {
            return None;
        } else if !is_known {
            return Some(Verdict { summary: LOST, heeds: [true; 2] });
        }
        // The features of a node's readings are equal. Their variables come first, so that they
        // have equal numbers too.
        renumber(&mut self.pieces, &self.outer_variables);
        Some(Verdict { summary: Summary(self.summaries.number(&self.pieces)), heeds: self.heeds })
    }

    /// Keeps what the two have in common (Plotkin's least general generalisation, without sharing).
    fn join(&mut self, first: Summary, second: Summary) -> Summary {
        if first == LOST || second == LOST {
            return LOST;
        }
        let mut first = &self.summaries.all[first.0 as usize][..];
        let mut second = &self.summaries.all[second.0 as usize][..];
        self.pieces.clear();
        while !first.is_empty() && !second.is_empty() {
            let is_common = first[0] == second[0];
            self.pieces.push(if is_common { first[0] } else { Piece::Unknown });
            for rest in [&mut first, &mut second] {
                *rest = &rest[if is_common { 1 } else { term_length(rest) }..];
            }
        }
        // One has more facts than the other.
        self.pieces.extend((first.len() != second.len()).then_some(Piece::Unknown));
        Summary(self.summaries.number(&self.pieces))
    }

    fn is_exact(&self, summary: Summary) -> bool {
        summary != LOST && !self.summaries.all[summary.0 as usize].contains(&Piece::Unknown)
    }
}

impl Grammar<'_> {
    fn merge(&self, forest: &Forest<'_, '_>, sameness: Sameness) -> Option<Merged> {
        if forest.entry() == NO_ENTRY {
            return None;
        }
        let mut judge = FeatureJudge {
            grammar: self,
            forest,
            sameness,
            store: Store::new(self.tables),
            items: alloc::vec![NONE; forest.entries().len()],
            summaries: Lists::new(),
            seals: Lists::new(),
            sets: Lists::new(),
            numbering: Numbering::default(),
            addresses: Map::default(),
            ground_end: 0,
            new_ground: Vec::new(),
            pieces: Vec::new(),
            outer_variables: Vec::new(),
            heeds: [false; 2],
            unknown_count: 0,
        };
        judge.store.checks_occurrence = false;
        // No list is equal to that of `LOST`, since it is not among the numbered ones.
        judge.summaries.all.push(Rc::new([]));
        let order = forest.all_in_postorder();
        judge.find_items(&order)?;
        forest.merge(&order, &mut judge)
    }

    /// The trees of `forest`, less most of those that are the same as an earlier one.
    ///
    /// The first two come before any merging, since they often show that a text is ambiguous.
    pub fn distinct_derivations<'f>(
        self,
        forest: &'f Forest<'_, '_>,
        sameness: Sameness,
    ) -> impl Iterator<Item = Derivation<'f>> {
        let rest = core::iter::once_with(move || {
            forest.derivation(2)?;
            let cache = &forest.merged[sameness as usize];
            let merged = cache.get_or_init(|| self.merge(forest, sameness)).as_ref();
            Some(forest.derivations_in(merged).skip(if merged.is_some() { 1 } else { 2 }))
        });
        forest.derivations().take(2).chain(rest.flatten().flatten())
    }
}
