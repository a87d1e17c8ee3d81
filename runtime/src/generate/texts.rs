//! Every text for a value.
//!
//! The walk is repeated with its choices turned like an odometer. No choice goes round a cycle that
//! adds words and no meaning, so the texts are finitely many.

use super::search::{Search, Way};
use super::tables::HeadRule;
use super::value::{NodeId, Parts, Value, WHOLE};
use super::walk::{Chooser, Walk};
use super::{Generator, Orders, Part, Piece, Plan, RecordingPrinter, Style, Tables};
use crate::error::{GenerateError, GenerateErrorKind};
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::hash::{Map, TextSet};

/// How many pieces may be printed in a row into texts that turn out to be known already.
const BUDGET: usize = 20_000_000;

/// A place in the walk that has several options.
#[derive(Clone, Copy)]
struct Wheel {
    taken: usize,
    count: usize,
}

/// The choices of one walk, in the order in which it meets them. The last turns fastest.
#[derive(Default)]
struct Odometer {
    wheels: Vec<Wheel>,
    /// The wheel that the walk meets next.
    next: usize,
    /// The categories of the fillers that enclose the current piece.
    fillers: Vec<u32>,
}

impl Odometer {
    /// The index of the one to take among `count` options, unless there is none.
    fn pick(&mut self, count: usize) -> Option<usize> {
        if count < 2 {
            return (count == 1).then_some(0);
        }
        if self.next == self.wheels.len() {
            self.wheels.push(Wheel { taken: 0, count });
        }
        let wheel = &mut self.wheels[self.next];
        self.next += 1;
        // After an override the same wheel may have other options.
        wheel.count = wheel.count.max(count);
        Some(wheel.taken % count)
    }

    /// Moves on to the next choices, and says whether there are any.
    fn turn(&mut self) -> bool {
        self.next = 0;
        // The wheels after the one that turns are dropped, since the walk may then meet others.
        while let Some(Wheel { taken, count }) = self.wheels.pop() {
            if taken + 1 < count {
                self.wheels.push(Wheel { taken: taken + 1, count });
                return true;
            }
        }
        false
    }
}

/// For each category that a wanted one links to, the fewest brackets from it down to a target.
struct BracketDistances(Map<u32, u32>);

impl BracketDistances {
    const UNREACHABLE: u32 = u32::MAX;

    fn new(tables: &Tables<'_>, wanted: u32, target: u32) -> Self {
        let mut distances = Self(Map::default());
        distances.0.add(wanted, Self::UNREACHABLE);
        let mut unvisited = alloc::vec![wanted];
        let mut edges = Vec::new();
        while let Some(category) = unvisited.pop() {
            for &link in &tables.head_rules(category) {
                edges.push((category, link));
                if distances.0.add(link.head, Self::UNREACHABLE).is_none() {
                    unvisited.push(link.head);
                }
            }
        }
        // This is the algorithm of Bellman and Ford. The edges that were found last lie deepest, so
        // taking them first settles most distances in one pass.
        distances.0.set(target, 0);
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for &(category, link) in edges.iter().rev() {
                let total = distances.through(link);
                if total < distances.of(category) {
                    distances.0.set(category, total);
                    has_changed = true;
                }
            }
        }
        distances
    }

    fn of(&self, category: u32) -> u32 {
        self.0.get(category).unwrap_or(Self::UNREACHABLE)
    }

    /// The fewest brackets on a way that starts with `link`.
    fn through(&self, link: HeadRule) -> u32 {
        self.of(link.head).saturating_add(link.brackets)
    }
}

impl Chooser for Odometer {
    fn rewind(&mut self) {
        self.next = 0;
    }

    fn pivot(
        &mut self,
        search: &mut Search<'_>,
        parts: &mut dyn Parts,
        node: NodeId,
        wanted: u32,
    ) -> Option<Way> {
        let ways = search.ways(parts, node, wanted);
        Some(ways[self.pick(ways.len())?])
    }

    /// The options are the routes that have the fewest brackets, and pass no category twice.
    fn links(
        &mut self,
        tables: &Tables<'_>,
        wanted: u32,
        plan: Plan,
        links: &mut Vec<u32>,
    ) -> Option<()> {
        let target = tables.mothers.at(plan.rule as usize);
        let distances = BracketDistances::new(tables, wanted, target);
        let mut category = wanted;
        links.clear();
        while category != target {
            let mut options = Vec::new();
            for &link in &tables.head_rules(category) {
                let was_passed = link.head == category
                    || links.iter().any(|&rule| tables.mothers.at(rule as usize) == link.head);
                if !was_passed && distances.through(link) == distances.of(category) {
                    options.push(link);
                }
            }
            let link = options[self.pick(options.len())?];
            links.push(link.rule);
            category = link.head;
        }
        Some(())
    }

    /// The options are the rules that put no filler within itself.
    fn filler(&mut self, tables: &Tables<'_>, category: u32, enclosing: usize) -> Option<u32> {
        self.fillers.truncate(enclosing);
        self.fillers.push(category);
        let repeats =
            |piece| matches!(piece, Piece::Filler(inner) if self.fillers.contains(&inner));
        let mut options = Vec::new();
        for rule in tables.fillers.at(category as usize).iter() {
            if !tables.script(rule).any(repeats) {
                options.push(rule);
            }
        }
        Some(options[self.pick(options.len())?])
    }
}

/// Every different text for a value. An error is the last item.
pub struct Texts<'t, P> {
    walk: Walk<'t>,
    value: Value<P>,
    /// `None` once every choice has been walked.
    odometer: Option<Odometer>,
    seen: TextSet<String>,
    /// Why the latest walk gave no text, which is reported if none does.
    refusal: Option<GenerateError>,
}

impl<'t, P: Part> Texts<'t, P> {
    pub(super) fn new(
        generator: Generator<'t>,
        part: P,
        wanted: u32,
        limit: usize,
        style: Style,
    ) -> Self {
        Self {
            walk: Walk::new::<P>(generator, wanted, limit, style),
            value: Value::new(part, limit),
            odometer: Some(Odometer::default()),
            seen: TextSet::default(),
            refusal: None,
        }
    }

    /// The next order of the latest text, or else the text of the next choices. It is `None` if
    /// those lead nowhere.
    fn attempt(&mut self) -> Option<Result<String, GenerateError>> {
        self.walk.work += self.walk.orders.cost();
        if let Some(reordered) = self.walk.orders.next() {
            return Some(reordered);
        }
        let odometer = self.odometer.as_mut()?;
        let outcome = self.walk.run::<RecordingPrinter<'_>>(&mut self.value, odometer);
        if !odometer.turn() {
            self.odometer = None;
        }
        outcome
    }

    /// Ends the listing, and gives the error for a budget that is used up.
    fn give_up(&mut self) -> GenerateError {
        self.odometer = None;
        self.walk.orders = Orders::default();
        self.refusal = None;
        let name = self.walk.search.generator.tables.names.at(self.walk.wanted as usize);
        let kind = GenerateErrorKind::Budget { circling: alloc::vec![name.into()] };
        GenerateError::new(kind, self.value.describe(WHOLE), name)
    }
}

impl<P: Part> Iterator for Texts<'_, P> {
    type Item = Result<String, GenerateError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.walk.work = 0;
        while self.odometer.is_some() || self.walk.orders.cost() > 0 {
            if let Some(error) = self.walk.overrun(&self.value) {
                self.odometer = None;
                self.walk.orders = Orders::default();
                self.refusal = None;
                return Some(Err(error));
            }
            if self.walk.work > BUDGET {
                return Some(Err(self.give_up()));
            }
            match self.attempt() {
                Some(Ok(text)) if self.seen.find(&text).is_none() => {
                    self.seen.add(text.clone());
                    return Some(Ok(text));
                }
                Some(Err(error)) => self.refusal = Some(error),
                _ => {}
            }
        }
        let refusal = self.refusal.take()?;
        self.seen.texts().is_empty().then_some(Err(refusal))
    }
}
