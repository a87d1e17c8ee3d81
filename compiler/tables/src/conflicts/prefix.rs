//! The shortest way into a state such that a rule ends there with a given token next.
//!
//! It is Dijkstra's algorithm over items in states, each with whether the token can follow its rule.
//! A path costs the length of the shortest sentence through it.

use super::Explainer;
use crate::automaton::StateId;
use ambigram_model::grammar::{CategoryId, RuleId, Symbol, TokenId};
use ambigram_model::sets::{FastMap, PriorityQueue};

/// The search gives up after so many steps.
const MOST_PLACES: usize = 60_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Point {
    /// In a rule, with so many daughters read.
    Within(RuleId, usize),
    /// Before any rule of the category.
    Before(CategoryId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    state: StateId,
    point: Point,
    token_follows: bool,
}

/// A way to a place.
#[derive(Clone, Copy)]
struct Step {
    place: Place,
    /// The index of the step before, unless the way starts here.
    previous: Option<usize>,
    /// The symbol that was read since.
    read: Option<Symbol>,
}

#[derive(Default)]
struct Search {
    steps: Vec<Step>,
    /// The cost and the index of each step that is yet to be gone on from.
    queue: PriorityQueue,
    least_costs: FastMap<Place, u32>,
}

impl Search {
    fn offer(&mut self, step: Step, cost: u32) {
        let least = self.least_costs.entry(step.place).or_insert(u32::MAX);
        if cost < *least {
            *least = cost;
            self.queue.push([cost, self.steps.len() as u32, 0]);
            self.steps.push(step);
        }
    }

    /// The state in which the way to `last` starts, and the symbols that it reads.
    fn way_to(&self, last: Step) -> (StateId, Vec<Symbol>) {
        let mut symbols = Vec::new();
        let mut step = last;
        while let Some(previous) = step.previous {
            if let Some(symbol) = step.read {
                symbols.insert(0, symbol);
            }
            step = self.steps[previous];
        }
        (step.place.state, symbols)
    }
}

impl Explainer<'_> {
    /// The state to start in, and the symbols to read from it.
    pub(super) fn prefix(
        &self,
        state: StateId,
        rule: RuleId,
        token: TokenId,
    ) -> Option<(StateId, Vec<Symbol>)> {
        let goal =
            Place { state, point: Point::Within(rule, self.body(rule).len()), token_follows: true };
        let mut search = Search::default();
        for entry in 0..self.grammar.entries.len() {
            let point = Point::Within(RuleId::new(self.grammar.rules.len() + entry), 0);
            let place = Place { state: StateId::new(entry), point, token_follows: false };
            search.offer(Step { place, previous: None, read: None }, 0);
        }
        while search.steps.len() < MOST_PLACES {
            let [cost, index, _] = search.queue.pop()?;
            let step = search.steps[index as usize];
            let place = step.place;
            if place == goal {
                return Some(search.way_to(step));
            }
            let previous = Some(index as usize);
            match place.point {
                Point::Before(category) => {
                    for &rule in &self.by_mother[category.index()] {
                        let place = Place { point: Point::Within(rule, 0), ..place };
                        search.offer(Step { place, previous, read: None }, cost);
                    }
                }
                Point::Within(rule, dot) => {
                    let body = self.body(rule);
                    let [next, rest @ ..] = &body[dot..] else { continue };
                    // Either the next daughter is read whole, or the way leads into it.
                    let state = self.goto(place.state, next.symbol)?;
                    let past = Place { state, point: Point::Within(rule, dot + 1), ..place };
                    let length = self.length(&body[dot..dot + 1]);
                    search.offer(
                        Step { place: past, previous, read: Some(next.symbol) },
                        cost + length,
                    );
                    if let Symbol::Category(category) = next.symbol {
                        let token_follows =
                            self.starts_with(rest, token).unwrap_or(place.token_follows);
                        let place =
                            Place { point: Point::Before(category), token_follows, ..place };
                        search
                            .offer(Step { place, previous, read: None }, cost + self.length(rest));
                    }
                }
            }
        }
        None
    }
}
