//! Saying one derivation in each order of its free daughters.
//!
//! A generator says a rule in one order, and knows nothing of the others. Its words and marks are
//! recorded, and played to a printer once for each order. A daughter that says nothing is not moved,
//! since that would give the same text.

use crate::error::GenerateError;
use crate::generate::{Generator, Mark, Printer, Style};
use crate::table::U32s;
use alloc::string::String;
use alloc::vec::Vec;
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
    /// The events of each daughter, and the daughters that have words.
    daughters: Vec<Range<usize>>,
    spoken: u32,
    /// Those again, in the present order.
    order: Vec<u32>,
}

impl Row<'_> {
    /// Moves on to the next permitted order, as a dictionary has them, or else back to the first.
    fn turn(&mut self) -> bool {
        let (mut rest, mut is_turned) = (0_u32, false);
        while let Some(last) = self.order.pop() {
            rest |= 1 << last;
            let can_lead =
                |&next: &u32| rest >> next & 1 != 0 && self.before.at(next as usize) & rest == 0;
            if let Some(next) = (last + 1..self.daughters.len() as u32).find(can_lead) {
                self.order.push(next);
                (rest, is_turned) = (rest & !(1 << next), true);
                break;
            }
        }
        self.order.extend((0..u32::BITS).filter(|daughter| rest >> daughter & 1 != 0));
        is_turned
    }
}

/// What a generator has said.
#[derive(Default)]
pub(super) struct Tape<'t> {
    events: Vec<Event>,
    rows: Vec<Row<'t>>,
    /// The rows that have not ended, each with how many words came before its latest daughter.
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
        match mark {
            Mark::Free(order) => {
                let numbers = generator.tables.orders.at(order as usize);
                let before = numbers.slice(1..1 + numbers.len() / 2);
                self.events.push(Event::Row(self.rows.len()));
                self.open.push((self.rows.len(), self.words));
                self.rows.push(Row { before, daughters: Vec::new(), spoken: 0, order: Vec::new() });
            }
            Mark::NextFree | Mark::EndFree => {
                let Some((index, words)) = self.open.pop() else { return };
                let row = &mut self.rows[index];
                let last = row.daughters.len() - 1;
                row.daughters[last].end = self.events.len();
                if self.words > words {
                    row.spoken |= 1 << last;
                    row.order.push(last as u32);
                }
                if mark == Mark::EndFree {
                    return;
                }
                self.open.push((index, self.words));
            }
            _ => return self.events.push(Event::Mark(mark)),
        }
        let row = self.open[self.open.len() - 1].0;
        self.rows[row].daughters.push(self.events.len()..self.events.len());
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
                    let Row { daughters, spoken, order, .. } = &self.rows[index];
                    events.start = daughters[daughters.len() - 1].end;
                    let mut order = order.iter().map(|&daughter| daughter as usize);
                    for place in (0..daughters.len()).rev() {
                        let moved = (spoken >> place & 1 != 0).then(|| order.next_back()).flatten();
                        open.push(daughters[moved.unwrap_or(place)].clone());
                    }
                }
            }
        }
        printer.finish()
    }
}

/// The text of a derivation in each permitted order, the written one first.
#[derive(Default)]
pub(crate) struct Orders<'t>(Option<(Tape<'t>, Generator<'t>, Style)>);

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
