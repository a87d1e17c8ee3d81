//! Saying one derivation in each order of its free daughters.
//!
//! A generator says a rule in one order, and knows nothing of the others. Its words and marks are
//! recorded, and played to a printer once for each order. A daughter that says nothing is not moved,
//! since that would give the same text. The items of a scattered list move apart, in their order.

use super::{Generator, Mark, Printer};
use crate::error::GenerateError;
use crate::options::Style;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::order::{MOST_DAUGHTERS, Order};
use ambigram_format::table::U32s;
use core::ops::Range;

/// One thing that a generator has said.
enum Event {
    Glue,
    Mark(Mark),
    /// A token and its text.
    Word(u32, String),
    /// The start of the row with this index.
    Row(usize),
}

/// The free daughters of one phrase.
struct Row<'t> {
    /// For each daughter, all that must not come after it.
    before: U32s<'t>,
    /// Its daughters as they were said. A scattered list has a stretch for each item.
    stretches: Vec<Stretch>,
    /// The daughter of each stretch that has words, in the present order.
    order: Vec<u32>,
}

/// What was said for one free daughter, or for one item of it.
struct Stretch {
    daughter: u32,
    /// Indices into [`Recording::events`].
    events: Range<usize>,
    has_words: bool,
}

impl Row<'_> {
    /// Moves on to the next permitted order, as a dictionary has them, and says whether there was
    /// one. After the last it goes back to the first.
    fn advance(&mut self) -> bool {
        // As for the next permutation: daughters are taken off the end, until one can give its place
        // to a later one. `rest` is the set of those taken off, and `counts` has how often.
        let mut rest = 0_u32;
        let mut counts = [0_usize; MOST_DAUGHTERS];
        let mut has_next = false;
        while let Some(last) = self.order.pop() {
            rest |= 1 << last;
            counts[last as usize] += 1;
            let can_lead =
                |&next: &u32| rest >> next & 1 != 0 && self.before.at(next as usize) & rest == 0;
            if let Some(next) = (last + 1..self.before.len() as u32).find(can_lead) {
                self.order.push(next);
                counts[next as usize] -= 1;
                has_next = true;
                break;
            }
        }
        // The daughters are numbered in a permitted order, so the rest may follow by number.
        for (daughter, &count) in counts.iter().enumerate() {
            for _ in 0..count {
                self.order.push(daughter as u32);
            }
        }
        has_next
    }

    /// Pushes the events of each stretch in the present order, the last first.
    fn push_reversed(&self, unplayed: &mut Vec<Range<usize>>) {
        // For each daughter, the index after its last stretch that is yet to be placed. Those of
        // one daughter are neighbours.
        let mut ends = [0; MOST_DAUGHTERS];
        for (index, stretch) in self.stretches.iter().enumerate() {
            if stretch.has_words {
                ends[stretch.daughter as usize] = index + 1;
            }
        }
        let mut unplaced = self.order.len();
        for mut stretch in self.stretches.iter().rev() {
            // A stretch without words stays. The place of any other is filled by the present order.
            if stretch.has_words {
                unplaced -= 1;
                let end = &mut ends[self.order[unplaced] as usize];
                *end -= 1;
                while !self.stretches[*end].has_words {
                    *end -= 1;
                }
                stretch = &self.stretches[*end];
            }
            unplayed.push(stretch.events.clone());
        }
    }
}

/// What a generator has said.
#[derive(Default)]
pub(super) struct Recording<'t> {
    events: Vec<Event>,
    rows: Vec<Row<'t>>,
    /// The rows that have not ended, the innermost last.
    open: Vec<OpenRow>,
    /// How many words have been said.
    words: usize,
}

/// A row whose latest stretch has not ended.
#[derive(Clone, Copy)]
struct OpenRow {
    index: usize,
    /// How many words came before that stretch.
    words_before: usize,
}

impl<'t> Recording<'t> {
    pub fn glue(&mut self) {
        self.events.push(Event::Glue);
    }

    pub fn word(&mut self, token: u32, text: &str) {
        self.events.push(Event::Word(token, text.into()));
        self.words += 1;
    }

    pub fn mark(&mut self, mark: Mark, generator: Generator<'t>) {
        match mark {
            Mark::Free(order) => {
                let before = Order::encoded_before(generator.tables.orders.at(order as usize));
                let row = self.rows.len();
                self.events.push(Event::Row(row));
                self.rows.push(Row { before, stretches: Vec::new(), order: Vec::new() });
                self.start_stretch(row, 0);
            }
            Mark::NextFree | Mark::NextItem | Mark::EndFree => {
                let Some(open) = self.open.pop() else { return };
                let Row { stretches, order, .. } = &mut self.rows[open.index];
                let Some(last) = stretches.last_mut() else { return };
                let daughter = last.daughter;
                last.events.end = self.events.len();
                last.has_words = self.words > open.words_before;
                if last.has_words {
                    order.push(daughter);
                }
                match mark {
                    Mark::NextFree => self.start_stretch(open.index, daughter + 1),
                    Mark::NextItem => self.start_stretch(open.index, daughter),
                    _ => {}
                }
            }
            _ => self.events.push(Event::Mark(mark)),
        }
    }

    fn start_stretch(&mut self, row: usize, daughter: u32) {
        let events = self.events.len()..self.events.len();
        self.rows[row].stretches.push(Stretch { daughter, events, has_words: false });
        self.open.push(OpenRow { index: row, words_before: self.words });
    }

    /// The text, with each row in its present order.
    fn play(&self, mut printer: Printer<'_>) -> Result<String, GenerateError> {
        let all = 0..self.events.len();
        // A stack of runs of events, whose last is played next.
        let mut unplayed = alloc::vec![all];
        while let Some(events) = unplayed.last_mut() {
            let Some(next) = events.next() else {
                unplayed.pop();
                continue;
            };
            match self.events[next] {
                Event::Glue => printer.glue(),
                Event::Mark(mark) => printer.mark(mark),
                Event::Word(token, ref text) => printer.spell(token, Some(text)),
                Event::Row(index) => {
                    // The present run goes on after the row, once its stretches have been played.
                    let row = &self.rows[index];
                    events.start = row.stretches[row.stretches.len() - 1].events.end;
                    row.push_reversed(&mut unplayed);
                }
            }
        }
        printer.finish()
    }

    /// Moves on to the next combination of orders, like an odometer, and says whether there was one.
    fn advance(&mut self) -> bool {
        for index in (0..self.rows.len()).rev() {
            if self.rows[index].advance() {
                return true;
            }
        }
        false
    }
}

/// The text of a derivation in each permitted order, the written one first. The default has none.
#[derive(Default)]
pub struct Orders<'t>(Option<Replay<'t>>);

/// A recording that has orders left, and how to print it.
struct Replay<'t> {
    recording: Recording<'t>,
    generator: Generator<'t>,
    style: Style,
}

impl<'t> Orders<'t> {
    pub(super) fn new(recording: Recording<'t>, generator: Generator<'t>, style: Style) -> Self {
        Self(Some(Replay { recording, generator, style }))
    }

    /// The steps that the next text takes. It is 0 if there is none.
    pub fn cost(&self) -> usize {
        self.0.as_ref().map_or(0, |replay| replay.recording.events.len() + 1)
    }
}

impl Iterator for Orders<'_> {
    type Item = Result<String, GenerateError>;

    fn next(&mut self) -> Option<Self::Item> {
        let Replay { recording, generator, style } = self.0.as_mut()?;
        let text = recording.play(Printer::styled(*generator, *style));
        if !recording.advance() {
            self.0 = None;
        }
        Some(text)
    }
}
