//! Every text for a value.
//!
//! The walk is repeated with its choices turned like an odometer. No choice goes round a cycle that
//! adds words and no meaning, so the texts are finitely many.

use super::Scribe;
use super::search::{NodeId, Parts, Search, Value, Way};
use super::walk::{Chooser, Walk};
use super::{Generator, Part, Piece, Plan, Style, Tables};
use crate::error::{GenerateError, GenerateErrorKind};
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::table::NONE;

/// How many pieces may be printed in a row into texts that turn out to be known already.
const BUDGET: usize = 20_000_000;

/// The choices of one walk: for each, the option taken and how many there were.
#[derive(Default)]
struct Odometer {
    wheels: Vec<(usize, usize)>,
    next: usize,
    /// The categories of the fillers that enclose the current piece.
    fillers: Vec<u32>,
}

impl Odometer {
    fn pick<T: Copy>(&mut self, options: &[T]) -> Option<T> {
        if options.len() < 2 {
            return options.first().copied();
        } else if self.next == self.wheels.len() {
            self.wheels.push((0, options.len()));
        }
        self.next += 1;
        // After a cure the same wheel may have other options.
        let (taken, count) = &mut self.wheels[self.next - 1];
        *count = options.len().max(*count);
        Some(options[*taken % options.len()])
    }

    /// Moves on to the next choices, if there are any.
    fn turn(&mut self) -> bool {
        self.next = 0;
        while let Some((taken, count)) = self.wheels.pop() {
            if taken + 1 < count {
                self.wheels.push((taken + 1, count));
                return true;
            }
        }
        false
    }
}

/// For each category that `wanted` links to, the fewest brackets from it down to `target`.
fn brackets(
    tables: &Tables<'_>,
    wanted: u32,
    target: u32,
) -> alloc::collections::BTreeMap<u32, u32> {
    let mut fewest = alloc::collections::BTreeMap::from([(wanted, NONE)]);
    let (mut open, mut edges) = (alloc::vec![wanted], Vec::new());
    while let Some(category) = open.pop() {
        for (_, head, cost) in tables.head_rules(category) {
            edges.push((category, head, cost));
            if fewest.insert(head, NONE).is_none() {
                open.push(head);
            }
        }
    }
    fewest.insert(target, 0);
    let mut changed = true;
    while core::mem::take(&mut changed) {
        for &(category, head, cost) in edges.iter().rev() {
            let total = fewest[&head].saturating_add(cost);
            if total < fewest[&category] {
                fewest.insert(category, total);
                changed = true;
            }
        }
    }
    fewest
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
        self.pick(&search.ways(parts, node, wanted))
    }

    fn links(
        &mut self,
        tables: &Tables<'_>,
        wanted: u32,
        plan: Plan,
        links: &mut Vec<u32>,
    ) -> Option<()> {
        let target = tables.mothers.at(plan.rule as usize);
        let fewest = brackets(tables, wanted, target);
        let mut category = wanted;
        links.clear();
        while category != target {
            let passed = |head| {
                head == category
                    || links.iter().any(|&link| tables.mothers.at(link as usize) == head)
            };
            let on_the_way = |&(_, head, cost): &(u32, u32, u32)| {
                fewest[&head].saturating_add(cost) == fewest[&category] && !passed(head)
            };
            let (link, head, _) =
                self.pick(&tables.head_rules(category).filter(on_the_way).collect::<Vec<_>>())?;
            links.push(link);
            category = head;
        }
        Some(())
    }

    fn filler(&mut self, tables: &Tables<'_>, category: u32, enclosing: usize) -> Option<u32> {
        self.fillers.truncate(enclosing);
        self.fillers.push(category);
        let repeats =
            |piece| matches!(piece, Piece::Filler(inner) if self.fillers.contains(&inner));
        let rules = tables.fillers.at(category as usize).iter();
        let options: Vec<_> = rules.filter(|&rule| !tables.script(rule).any(repeats)).collect();
        self.pick(&options)
    }
}

/// Every different text for a value. An error is the last item.
pub struct Texts<'t, P> {
    walk: Walk<'t>,
    value: Value<P>,
    /// `None` once the listing is over.
    odometer: Option<Odometer>,
    seen: BTreeSet<String>,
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
        let walk = Walk::new::<P>(generator, wanted, limit, style);
        Self {
            walk,
            value: Value::new(part),
            odometer: Some(Odometer::default()),
            seen: BTreeSet::new(),
            refusal: None,
        }
    }
}

impl<P: Part> Iterator for Texts<'_, P> {
    type Item = Result<String, GenerateError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.walk.work = 0;
        while self.odometer.is_some() || self.walk.orders.cost() > 0 {
            if self.walk.work > BUDGET {
                (self.odometer, self.walk.orders) = Default::default();
                let name = self.walk.search.generator.tables.names.at(self.walk.wanted as usize);
                let kind = GenerateErrorKind::Budget { circling: alloc::vec![name.into()] };
                self.refusal = None;
                return Some(Err(GenerateError::new(kind, self.value.describe(0), name)));
            }
            self.walk.work += self.walk.orders.cost();
            let outcome = self.walk.orders.next().or_else(|| {
                let outcome = self.walk.run::<Scribe<'_>>(&mut self.value, self.odometer.as_mut()?);
                self.odometer.take_if(|odometer| !odometer.turn());
                outcome
            });
            match outcome {
                Some(Ok(text)) if self.seen.insert(text.clone()) => return Some(Ok(text)),
                Some(Err(error)) => self.refusal = Some(error),
                _ => {}
            }
        }
        self.refusal.take().filter(|_| self.seen.is_empty()).map(Err)
    }
}
