//! Packing a large table into the three layers of `ambigram_format::cells`.
//!
//! A row has entries of its own, a *template* that it shares with rows that are nearly the same, and
//! one *spread*, which is the same cell for a whole set of tokens.
//!
//! Each row is made as short as it can be, equal rows are kept once, and then they are slid over one
//! another, the longest first (Tarjan and Yao, "Storing a Sparse Table"). Cost: about linear in the
//! entries. The inner loops are plain `while`s because iterators cost calls in a debug build.

use super::row::{Entry, Spread};
use crate::tables::TableWriter;
use ambigram_format::cells::{ERROR, NO_ENTRIES};
use ambigram_format::table::NONE;
use ambigram_model::sets::{BitSet, CollectVec, Interner, MergeSort};

/// How many entries a packed table may have.
pub(crate) const MOST_ENTRIES: usize = 4_000_000;

/// A row with fewer entries neither has a template nor becomes one.
const LONG_ROW: usize = 24;
/// How many of the latest templates a row is compared with, and at how many of its entries.
const RECENT_TEMPLATES: usize = 48;
const SAMPLES: usize = 12;
/// A row becomes a template itself unless another's makes it so many times shorter.
const LEAST_GAIN: usize = 6;

/// A row by the numbers of its layers.
#[derive(Clone, Copy, Default)]
struct Row {
    own: u32,
    template: u32,
    spread_cell: u32,
    spread_set: u32,
}

struct Template {
    /// The number of its entries in [`Packer::lists`].
    list: u32,
    length: usize,
    /// Its cell in each column.
    cells: Vec<u32>,
}

pub(super) struct Packer {
    tokens: usize,
    rows: Vec<Row>,
    /// The different lists of entries and sets of tokens. The first of each is empty.
    lists: Interner<Vec<Entry>>,
    sets: Interner<BitSet>,
    /// How many entries the lists hold, where a word of a set counts as one.
    size: usize,
    /// The one that was used last comes last.
    templates: Vec<Template>,
    /// For each column, the latest long row that has an entry there.
    latest_row: Vec<usize>,
}

impl Template {
    /// About how many entries a row would need beside this template.
    fn estimate(&self, entries: &[Entry]) -> usize {
        let cells = &self.cells[..];
        let length = entries.len();
        let mut hits = 0;
        let mut sample = 0;
        while sample < SAMPLES {
            let entry = entries[(2 * sample + 1) * length / (2 * SAMPLES)];
            hits += (cells[entry.column as usize] == entry.cell) as usize;
            sample += 1;
        }
        let common = (length * hits / SAMPLES).min(self.length);
        length.max(self.length) - common
    }
}

impl Packer {
    pub fn new(tokens: usize, columns: usize) -> Self {
        let mut packer = Self {
            tokens,
            rows: vec![Row::default()],
            lists: Interner::default(),
            sets: Interner::default(),
            size: 0,
            templates: Vec::new(),
            latest_row: vec![0; columns],
        };
        packer.lists.intern(Vec::new());
        packer.sets.intern(BitSet::new(tokens));
        packer
    }

    /// Adds a row, unless the table then has over [`MOST_ENTRIES`].
    pub fn push(&mut self, mut entries: Vec<Entry>, spreads: &[Spread<'_>]) -> Option<()> {
        let mut row = Row::default();
        // Only the widest spread stays one, and only if it has enough tokens to be worth a set.
        let mut widest = None;
        let mut least_tokens = self.tokens / 256 + 1;
        for index in 0..spreads.len() {
            let count = spreads[index].tokens.len();
            if count >= least_tokens {
                widest = Some(index);
                least_tokens = count;
            }
        }
        for index in 0..spreads.len() {
            let Spread { cell, tokens } = spreads[index];
            if Some(index) == widest {
                let known = self.sets.len();
                row.spread_cell = cell;
                row.spread_set = self.sets.intern(tokens.clone());
                self.size += (self.sets.len() - known) * self.tokens.div_ceil(64);
            } else {
                for token in tokens.members() {
                    entries.push(Entry { column: token as u32, cell });
                }
            }
        }
        if entries.len() < LONG_ROW {
            row.own = self.keep(entries);
        } else if let Some((template, differences)) = self.by_template(&entries) {
            row.template = template;
            row.own = self.keep(differences);
        } else {
            row.template = self.add_template(entries);
        }
        self.rows.push(row);
        if self.size <= MOST_ENTRIES { Some(()) } else { None }
    }

    /// The number of a list of entries.
    fn keep(&mut self, entries: Vec<Entry>) -> u32 {
        let length = entries.len();
        let known = self.lists.len();
        let list = self.lists.intern(entries);
        self.size += (self.lists.len() - known) * length;
        list
    }

    fn add_template(&mut self, entries: Vec<Entry>) -> u32 {
        let mut cells = vec![ERROR; self.latest_row.len()];
        for entry in &entries {
            cells[entry.column as usize] = entry.cell;
        }
        let length = entries.len();
        let list = self.keep(entries);
        if self.templates.len() == RECENT_TEMPLATES {
            self.templates.remove(0);
        }
        self.templates.push(Template { list, length, cells });
        list
    }

    /// The list of the template that is nearest to a row, and what the row needs beside it, if that
    /// is little.
    fn by_template(&mut self, entries: &[Entry]) -> Option<(u32, Vec<Entry>)> {
        let mut nearest = 0;
        let mut least = usize::MAX;
        for index in 0..self.templates.len() {
            let estimate = self.templates[index].estimate(entries);
            if estimate <= least {
                nearest = index;
                least = estimate;
            }
        }
        let template = self.templates.get(nearest)?;
        let cells = &template.cells[..];
        let latest_row = &mut self.latest_row[..];
        let row = self.rows.len();
        let mut differences = Vec::new();
        let mut rest = entries;
        while let [entry, later @ ..] = rest {
            latest_row[entry.column as usize] = row;
            if cells[entry.column as usize] != entry.cell {
                differences.push(*entry);
            }
            rest = later;
        }
        // Where the template has a cell and the row has none, the row must say so.
        let mut rest = &self.lists.values[template.list as usize][..];
        while let [entry, later @ ..] = rest {
            if latest_row[entry.column as usize] != row {
                differences.push(Entry { column: entry.column, cell: ERROR });
            }
            rest = later;
        }
        if differences.len() * LEAST_GAIN > entries.len() {
            return None;
        }
        let list = template.list;
        let template = self.templates.remove(nearest);
        self.templates.push(template);
        Some((list, differences))
    }

    pub fn write(&self, table: TableWriter) -> TableWriter {
        let comb = Comb::new(&self.lists.values, self.latest_row.len());
        let set_width = 2 * self.tokens.div_ceil(64) as u32;
        let mut rows = Vec::with_capacity(4 * self.rows.len());
        for row in &self.rows {
            rows.extend_from_slice(&[
                comb.starts[row.own as usize],
                comb.starts[row.template as usize],
                row.spread_cell,
                row.spread_set * set_width,
            ]);
        }
        let mut sets = Vec::new();
        for set in &self.sets.values {
            set.write_words(&mut sets);
        }
        table.number(self.tokens).u32s(&rows).u32s(&comb.pairs).u32s(&sets)
    }
}

/// Lists of entries that are slid over one another.
struct Comb {
    /// Where each list starts.
    starts: Vec<u32>,
    /// For each place a column, which is [`NONE`] if the place is free, and a cell.
    pairs: Vec<u32>,
}

impl Comb {
    fn new(lists: &[Vec<Entry>], columns: usize) -> Self {
        let mut order = (0..lists.len()).collect_vec();
        order.merge_sort_by(|&first, &second| lists[second].len().cmp(&lists[first].len()));
        let mut comb = Self { starts: vec![NO_ENTRIES; lists.len()], pairs: Vec::new() };
        // Two lists with one start would find each other's entries.
        let mut is_start = Vec::new();
        let mut end = 0;
        // The search for room goes on from the last list, and starts afresh only when the lists have
        // become half as long. So each place is tried a logarithmic number of times.
        let mut start = 0;
        let mut magnitude = u32::MAX;
        for list in order {
            let entries = &lists[list];
            if entries.is_empty() {
                break;
            }
            if entries.len().ilog2() != magnitude {
                magnitude = entries.len().ilog2();
                start = 0;
            }
            // A list fits at the end at the latest.
            comb.pairs.resize(2 * (end + columns + 1), NONE);
            is_start.resize(end + 1, false);
            start = first_fit(entries, &comb.pairs, &is_start, start);
            is_start[start] = true;
            comb.starts[list] = start as u32;
            for entry in entries {
                let place = start + entry.column as usize;
                comb.pairs[2 * place] = entry.column;
                comb.pairs[2 * place + 1] = entry.cell;
                end = end.max(place + 1);
            }
        }
        comb.pairs.truncate(2 * end);
        comb
    }
}

/// The first start from `start` on that is not taken, and at which all the `entries` find free places.
fn first_fit(entries: &[Entry], pairs: &[u32], is_start: &[bool], mut start: usize) -> usize {
    loop {
        let mut rest = entries;
        while let [entry, later @ ..] = rest
            && pairs[2 * (start + entry.column as usize)] == NONE
        {
            rest = later;
        }
        if rest.is_empty() && !is_start[start] {
            return start;
        }
        start += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use ambigram_format::cells::{Cells, PACKED_MARK};
    use ambigram_format::table::Sections;
    use fastrand::Rng;

    #[test]
    fn a_packed_table_has_every_cell_of_the_rows_that_it_was_given() {
        let mut rng = Rng::with_seed(1);
        for _ in 0..20 {
            let tokens = rng.usize(1..600);
            let columns = tokens + rng.usize(..50);
            let mut packer = Packer::new(tokens, columns);
            let mut rows = vec![vec![ERROR; columns]];
            for _ in 0..120 {
                // Most rows nearly repeat an earlier one.
                let mut row = rows[rng.usize(..rows.len())].clone();
                let changes = if rng.u8(..8) == 0 { columns } else { rng.usize(..6) };
                for _ in 0..changes {
                    row[rng.usize(..columns)] = rng.u32(..6) | (rng.u32(..2) * PACKED_MARK);
                }
                let mut sets = [BitSet::new(tokens), BitSet::new(tokens)];
                let mut entries = Vec::new();
                for (column, &cell) in row.iter().enumerate() {
                    match cell {
                        ERROR => {}
                        1 | 2 if column < tokens => _ = sets[cell as usize - 1].insert(column),
                        _ => entries.push(Entry { column: column as u32, cell }),
                    }
                }
                let spreads = [1, 2].map(|cell| Spread { cell, tokens: &sets[cell as usize - 1] });
                packer.push(entries, &spreads).unwrap();
                rows.push(row);
            }
            let front =
                TableWriter::default().number(columns).number(PACKED_MARK as usize).u16s(&[]);
            let table = packer.write(front).finish();
            let cells = Cells::read(&mut Sections::new(&table));
            for (state, row) in (0..).zip(&rows) {
                let found: Vec<_> = (0..columns as u32).map(|at| cells.at(state, at)).collect();
                assert_eq!(&found, row);
            }
        }
    }
}
