//! Between terms in the store and their summaries.
//!
//! A summary is what the chart keeps of an edge, as flat [`Piece`]s, and then the facts if those
//! are wanted. Three things keep it small however long its phrase is:
//!
//! - A meaning without variables is kept once, at the bottom of the heap, and known by its address.
//! - A large meaning with variables is *sealed*: a number stands for it, beside those variables.
//! - Where readings differ, their join is *unknown*. It then counts as a constant that equals no
//!   other, so a rule that drops it gives an exact summary again.

use super::pieces::{Piece, generalise, renumber};
use crate::forest::merging::{Numbering, ReadingSummary, Summary};
use crate::unify::cell::Cell;
use crate::unify::list_set::ListSet;
use crate::unify::store::{Mark, Store};
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use ambigram_format::table::NONE;

/// The summary of a phrase of which nothing is known. Its number is taken up by `LOST_PIECES`.
pub(super) const LOST: Summary = Summary(0);

/// A list that no terms are written as, since the structure lacks its part.
const LOST_PIECES: [Piece; 1] = [Piece::Structure { header: NONE, parts: 1 }];

/// The first of the constants that name sealed terms. Those of symbols are all less.
const FIRST_SEAL: usize = 1 << 27;

/// How many pieces a meaning or a list of facts may have before it is sealed.
const MOST_PIECES: usize = 128;

/// How deep the recursion into a term may go.
const DEEPEST: usize = 400;

/// One of the two children of a reading.
#[derive(Clone, Copy)]
pub(super) enum Side {
    Left,
    Right,
}

/// The constants that stand for unknown terms in the store. Each tells which child it came from.
struct Unknowns {
    count: usize,
}

impl Unknowns {
    /// They come after the seals, and take turns between the sides.
    const FIRST: usize = 1 << 28;

    fn fresh(&mut self, side: Side) -> Cell {
        self.count += 1;
        Cell::atom(Self::FIRST + 2 * self.count + side as usize)
    }

    /// The index of the side that a resolved term came from, if it is an unknown.
    fn side_of(term: Cell) -> Option<usize> {
        (term.is_atom() && term.number() >= Self::FIRST).then_some(term.number() % 2)
    }
}

/// Reads the summaries of a reading's children into the store, and writes that of the reading.
pub(super) struct SummaryBuilder<'t> {
    pub store: Store<'t>,
    work_limit: usize,
    summaries: ListSet<Piece>,
    seals: ListSet<Piece>,
    sets: ListSet<u32>,
    /// The address of each meaning without variables, by the number of its words.
    numbering: Numbering,
    addresses: Map<u32, u32>,
    /// Where those meanings end in the heap, and the new ones that are to follow them.
    ground_end: usize,
    new_ground: Vec<Cell>,
    /// The summary that is being written, and its variables outside meanings.
    pieces: Vec<Piece>,
    outer_variables: Vec<u32>,
    /// For each side, whether an unknown of that child has been written.
    depends_on: [bool; 2],
    unknowns: Unknowns,
}

impl<'t> SummaryBuilder<'t> {
    pub fn new(store: Store<'t>, work_limit: usize) -> Self {
        let mut summaries = ListSet::default();
        summaries.insert(&LOST_PIECES);
        Self {
            store,
            work_limit,
            summaries,
            seals: ListSet::default(),
            sets: ListSet::default(),
            numbering: Numbering::default(),
            addresses: Map::default(),
            ground_end: 0,
            new_ground: Vec::new(),
            pieces: Vec::new(),
            outer_variables: Vec::new(),
            depends_on: [false; 2],
            unknowns: Unknowns { count: 0 },
        }
    }

    /// Starts on a reading, and gives the mark to `finish` it with.
    pub fn start(&mut self) -> Mark {
        self.ground_end = self.store.heap.len();
        self.pieces.clear();
        self.outer_variables.clear();
        self.depends_on = [false; 2];
        self.unknowns.count = 0;
        self.store.mark()
    }

    /// The verdict on a reading, whose summary has been written if it `is_known`. It is `None` if
    /// the limit on work has been passed.
    pub fn finish(&mut self, mark: Mark, is_known: bool) -> Option<ReadingSummary> {
        self.store.undo(mark);
        self.store.heap.append(&mut self.new_ground);
        if self.store.work > self.work_limit.min(Store::MOST_WORK / 2) {
            return None;
        }
        if !is_known {
            return Some(ReadingSummary { summary: LOST, depends_on: [true; 2] });
        }
        // The features of a node's readings are equal. Their variables come first, so that they
        // have equal numbers too.
        renumber(&mut self.pieces, &self.outer_variables);
        Some(ReadingSummary {
            summary: Summary(self.summaries.number(&self.pieces)),
            depends_on: self.depends_on,
        })
    }

    pub fn join(&mut self, first: Summary, second: Summary) -> Summary {
        if first == LOST || second == LOST {
            return LOST;
        }
        self.pieces.clear();
        generalise(self.summaries.get(first.0), self.summaries.get(second.0), &mut self.pieces);
        Summary(self.summaries.number(&self.pieces))
    }

    pub fn is_exact(&self, summary: Summary) -> bool {
        summary != LOST && !self.summaries.get(summary.0).contains(&Piece::Unknown)
    }

    /// Builds the terms of a summary in the store. It is that of the child on this `side`.
    pub fn instantiate(&mut self, summary: Summary, side: Side) -> Vec<Cell> {
        let heap = &mut self.store.heap;
        let mut terms = Vec::new();
        let mut variables = Map::default();
        // The addresses of the parts that are still to be filled, the next one last.
        let mut open = Vec::new();
        for &piece in self.summaries.get(summary.0) {
            let address = open.pop().unwrap_or_else(|| {
                terms.push(Cell::reference(heap.len()));
                heap.push(Cell::UNSET);
                heap.len() - 1
            });
            let start = heap.len();
            heap[address] = match piece {
                Piece::Ground(bits) => Cell(bits),
                Piece::Unknown => self.unknowns.fresh(side),
                Piece::Variable { number, set } => match variables.add(number, address) {
                    None if set != NONE => {
                        for &bits in self.sets.get(set) {
                            heap.push(Cell(bits));
                        }
                        Cell::set(start)
                    }
                    known => Cell::reference(known.unwrap_or(address)),
                },
                Piece::Structure { header, parts } => {
                    push_header(heap, Cell(header), parts as usize);
                    let end = heap.len() + parts as usize;
                    open.extend((heap.len()..end).rev());
                    heap.resize(end, Cell::UNSET);
                    Cell::structure(start)
                }
            };
        }
        terms
    }

    /// Appends the pieces of a term. `depth` counts the structures round it. It fails if the term
    /// is too deep or too much work.
    pub fn write(&mut self, term: Cell, is_meaning: bool, depth: usize) -> Option<()> {
        let term = self.store.resolve(term);
        self.store.work += 1;
        if term.is_reference() {
            self.write_variable(term, is_meaning);
        } else if let Some(side) = Unknowns::side_of(term) {
            self.depends_on[side] = true;
            self.pieces.push(Piece::Unknown);
        } else if term.is_atom() || term.number() < self.ground_end {
            self.pieces.push(Piece::Ground(term.0));
        } else if depth == DEEPEST || self.store.work > self.work_limit {
            return None;
        } else {
            let start = self.pieces.len();
            let is_meaning = is_meaning || self.store.is_meaning(term, false);
            self.write_header(term);
            for address in self.store.parts(term) {
                self.write(Cell::reference(address), is_meaning, depth + 1)?;
            }
            if is_meaning {
                self.shorten(start);
            }
        }
        Some(())
    }

    fn write_header(&mut self, structure: Cell) {
        let header = self.store.heap[structure.number()].0;
        let parts = self.store.parts(structure).len() as u32;
        self.pieces.push(Piece::Structure { header, parts });
    }

    fn write_variable(&mut self, variable: Cell, is_in_meaning: bool) {
        let mut set = NONE;
        if let Some(words) = self.store.limits(variable) {
            let bits: Vec<_> = words.iter().map(|word| word.0).collect();
            set = self.sets.number(&bits);
        }
        if !is_in_meaning {
            self.outer_variables.push(variable.0);
        }
        self.pieces.push(Piece::Variable { number: variable.0, set });
    }

    /// Appends the pieces of a category, whose first slot is its meaning.
    pub fn write_category(&mut self, category: Cell) -> Option<()> {
        self.write_header(category);
        for slot in 0..self.store.parts(category).len() {
            let part = self.store.resolve(category.part(slot));
            let is_meaning = part.is_structure() && self.store.is_meaning(part, slot == 0);
            self.write(part, is_meaning, 1)?;
        }
        Some(())
    }

    /// Appends the pieces of some facts, after those of all other terms. If they are `in_any_order`
    /// they are sorted, so that most orders get the same summary.
    pub fn write_facts(&mut self, facts: &[Cell], in_any_order: bool) -> Option<()> {
        let start = self.pieces.len();
        let mut written = Vec::new();
        for &fact in facts {
            self.write(fact, true, 0)?;
            written.push(self.pieces.split_off(start));
        }
        if in_any_order {
            // Variables are still numbered by their addresses, which must not decide the order.
            let shape = |piece: &Piece| match *piece {
                Piece::Variable { set, .. } => Piece::Variable { number: 0, set },
                other => other,
            };
            written.sort_by(|first, second| first.iter().map(shape).cmp(second.iter().map(shape)));
        }
        for fact in &written {
            self.pieces.extend_from_slice(fact);
        }
        if self.pieces[start..].contains(&Piece::Unknown) {
            self.replace(start, Piece::Unknown);
        } else if self.pieces.len() - start > MOST_PIECES {
            // Nothing can bind a variable that only the facts have.
            self.seal(start, |variable, before| before.contains(variable));
        }
        Some(())
    }

    /// Puts one piece in the place of all from `start` on.
    fn replace(&mut self, start: usize, piece: Piece) {
        self.pieces.truncate(start);
        self.pieces.push(piece);
    }

    /// Shortens the meaning that was written from `start` on.
    fn shorten(&mut self, start: usize) {
        let written = &self.pieces[start..];
        if written.contains(&Piece::Unknown) {
            self.replace(start, Piece::Unknown);
        } else if written[1..].iter().all(|piece| matches!(piece, Piece::Ground(_))) {
            self.keep_ground(start);
        } else if written.len() > MOST_PIECES {
            self.seal(start, |_, _| true);
        }
    }

    /// Replaces the structure from `start` on, whose parts are ground, by its address.
    fn keep_ground(&mut self, start: usize) {
        let bits = |piece: Piece| match piece {
            Piece::Ground(bits) | Piece::Structure { header: bits, .. } => bits,
            Piece::Variable { .. } | Piece::Unknown => NONE,
        };
        let written = &self.pieces[start..];
        let mut number = NONE;
        for &piece in written {
            number = self.numbering.number(number, bits(piece));
        }
        // The heap is undone to `ground_end` before the new ones are added to it.
        let fresh = (self.ground_end + self.new_ground.len()) as u32;
        let address = self.addresses.add(number, fresh).unwrap_or(fresh);
        if address == fresh {
            push_header(&mut self.new_ground, Cell(bits(written[0])), written.len() - 1);
            for &part in &written[1..] {
                self.new_ground.push(Cell(bits(part)));
            }
        }
        self.replace(start, Piece::Ground(Cell::structure(address as usize).0));
    }

    /// Replaces the pieces from `start` on by a number for them, and those of their variables that
    /// something outside may yet bind or mention. `is_shared` is given a variable and the pieces
    /// before `start`.
    fn seal(&mut self, start: usize, is_shared: fn(&Piece, &[Piece]) -> bool) {
        let mut content = self.pieces.split_off(start);
        let mut shared = Vec::new();
        for piece in &content {
            let is_variable = matches!(piece, Piece::Variable { .. });
            if is_variable && is_shared(piece, &self.pieces) && !shared.contains(piece) {
                shared.push(*piece);
            }
        }
        if shared.len() > MOST_PIECES / 2 {
            return self.pieces.push(Piece::Unknown);
        }
        // The seal also records which variables are the shared ones, after a separator.
        content.push(Piece::Unknown);
        content.extend_from_slice(&shared);
        renumber(&mut content, &[]);
        let seal = Cell::atom(FIRST_SEAL + self.seals.number(&content) as usize);
        self.pieces
            .push(Piece::Structure { header: Cell::HIDDEN.0, parts: 1 + shared.len() as u32 });
        self.pieces.push(Piece::Ground(seal.0));
        self.pieces.append(&mut shared);
    }
}

/// Adds the words of a structure that come before its parts.
fn push_header(cells: &mut Vec<Cell>, header: Cell, parts: usize) {
    cells.push(header);
    if header == Cell::HIDDEN {
        cells.push(Cell::raw(parts));
    }
}
