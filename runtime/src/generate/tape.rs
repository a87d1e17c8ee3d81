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

enum Event {
    Glue,
    Mark(Mark),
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

struct Stretch {
    daughter: u32,
    events: Range<usize>,
    has_words: bool,
}

impl Row<'_> {
    /// Moves on to the next permitted order, as a dictionary has them, or else back to the first.
    fn turn(&mut self) -> bool {
        // The daughters that have been taken off the end, as a set and with how often.
        let mut rest = 0_u32;
        let mut counts = [0; MOST_DAUGHTERS];
        let mut is_turned = false;
        while let Some(last) = self.order.pop() {
            rest |= 1 << last;
            counts[last as usize] += 1;
            let can_lead =
                |&next: &u32| rest >> next & 1 != 0 && self.before.at(next as usize) & rest == 0;
            if let Some(next) = (last + 1..self.before.len() as u32).find(can_lead) {
                self.order.push(next);
                counts[next as usize] -= 1;
                is_turned = true;
                break;
            }
        }
        for (daughter, count) in (0..).zip(counts) {
            self.order.extend(core::iter::repeat_n(daughter, count));
        }
        is_turned
    }

    /// Pushes the events of each stretch in the present order, the last first.
    fn push_reversed(&self, open: &mut Vec<Range<usize>>) {
        let mut spoken: Vec<_> = alloc::vec![Vec::new(); self.before.len()];
        for stretch in self.stretches.iter().filter(|stretch| stretch.has_words) {
            spoken[stretch.daughter as usize].push(stretch);
        }
        let mut moved =
            self.order.iter().rev().filter_map(|&daughter| spoken[daughter as usize].pop());
        for stretch in self.stretches.iter().rev() {
            let other = stretch.has_words.then(|| moved.next()).flatten();
            open.push(other.unwrap_or(stretch).events.clone());
        }
    }
}

/// What a generator has said.
#[derive(Default)]
pub(super) struct Tape<'t> {
    events: Vec<Event>,
    rows: Vec<Row<'t>>,
    /// The rows that have not ended, each with how many words came before its latest stretch.
    open: Vec<(usize, usize)>,
    words: usize,
}

impl<'t> Tape<'t> {
    pub fn glue(&mut self) {
        self.events.push(Event::Glue);
    }

    pub fn word(&mut self, token: u32, text: &str) {
        self.events.push(Event::Word(token, text.into()));
        self.words += 1;
    }

    pub fn mark(&mut self, mark: Mark, generator: Generator<'t>) {
        let (row, daughter) = match mark {
            Mark::Free(order) => {
                let before = Order::encoded_before(generator.tables.orders.at(order as usize));
                self.events.push(Event::Row(self.rows.len()));
                self.rows.push(Row { before, stretches: Vec::new(), order: Vec::new() });
                (self.rows.len() - 1, 0)
            }
            Mark::NextFree | Mark::NextItem | Mark::EndFree => {
                let Some((index, words)) = self.open.pop() else { return };
                let Row { stretches, order, .. } = &mut self.rows[index];
                let Some(last) = stretches.last_mut() else { return };
                last.events.end = self.events.len();
                last.has_words = self.words > words;
                order.extend(last.has_words.then_some(last.daughter));
                if mark == Mark::EndFree {
                    return;
                }
                (index, last.daughter + u32::from(mark == Mark::NextFree))
            }
            _ => return self.events.push(Event::Mark(mark)),
        };
        let events = self.events.len()..self.events.len();
        self.rows[row].stretches.push(Stretch { daughter, events, has_words: false });
        self.open.push((row, self.words));
    }

    fn play(&self, mut printer: Printer<'_>) -> Result<String, GenerateError> {
        let mut open = Vec::from_iter(Some(0..self.events.len()));
        while let Some(events) = open.last_mut() {
            match events.next().map(|index| &self.events[index]) {
                None => drop(open.pop()),
                Some(Event::Glue) => printer.glue(),
                Some(&Event::Mark(mark)) => printer.mark(mark),
                Some(Event::Word(token, text)) => printer.spell(*token, Some(text)),
                Some(&Event::Row(index)) => {
                    let row = &self.rows[index];
                    events.start = row.stretches[row.stretches.len() - 1].events.end;
                    row.push_reversed(&mut open);
                }
            }
        }
        printer.finish()
    }
}

/// The text of a derivation in each permitted order, the written one first.
#[derive(Default)]
pub struct Orders<'t>(Option<(Tape<'t>, Generator<'t>, Style)>);

impl<'t> Orders<'t> {
    pub(super) fn new(tape: Tape<'t>, generator: Generator<'t>, style: Style) -> Self {
        Self(Some((tape, generator, style)))
    }

    /// The steps that the next text takes. It is 0 if there is none.
    pub fn cost(&self) -> usize {
        self.0.as_ref().map_or(0, |(tape, ..)| tape.events.len() + 1)
    }
}

impl Iterator for Orders<'_> {
    type Item = Result<String, GenerateError>;

    fn next(&mut self) -> Option<Self::Item> {
        let (tape, generator, style) = self.0.as_mut()?;
        let text = tape.play(Printer::styled(*generator, *style));
        if !tape.rows.iter_mut().rev().any(Row::turn) {
            self.0 = None;
        }
        Some(text)
    }
}
