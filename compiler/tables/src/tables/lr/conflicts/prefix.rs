//! The shortest way into a state such that a rule ends there with a given token next.
//!
//! It is Dijkstra's algorithm over items in states, each with whether the token can follow its rule.
//! A path costs the length of the shortest sentence through it.

use super::Explainer;
use crate::tables::lr::{Item, StateId};
use ambigram_model::grammar::{CategoryId, RuleId, Symbol, TokenId};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::FastMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const MOST_PLACES: usize = 60_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Point {
    Within(Item),
    /// Before any rule of the category.
    Before(CategoryId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    state: StateId,
    point: Point,
    token_follows: bool,
}

/// The index of the place before, and the symbol that was read since.
type Back = (usize, Option<Symbol>);

impl Explainer<'_> {
    /// The state to start in, and the symbols to read from it.
    pub(super) fn prefix(
        &self,
        goal: StateId,
        rule: RuleId,
        token: TokenId,
    ) -> Option<(StateId, Vec<Symbol>)> {
        let goal = Place {
            state: goal,
            point: Point::Within(Item { rule, dot: self.bodies[rule.index()].len() }),
            token_follows: true,
        };

        let mut trail: Vec<(Place, Option<Back>)> = Vec::new();
        let (mut queue, mut costs) = (BinaryHeap::new(), FastMap::default());
        for entry in 0..self.grammar.entries.len() {
            let point =
                Point::Within(Item { rule: RuleId::new(self.grammar.rules.len() + entry), dot: 0 });
            queue.push(Reverse((0, trail.len())));
            trail.push((Place { state: StateId::new(entry), point, token_follows: false }, None));
        }
        while let Some(Reverse((cost, index))) = queue.pop().filter(|_| trail.len() < MOST_PLACES) {
            let place = trail[index].0;
            if place == goal {
                let steps =
                    std::iter::successors(Some(index), |&index| trail[index].1.map(|back| back.0))
                        .collect_vec();
                let symbols =
                    steps.iter().rev().filter_map(|&index| trail[index].1?.1).collect_vec();
                return Some((trail[steps[steps.len() - 1]].0.state, symbols));
            }
            let mut offer = |next: Place, extra: u32, read| {
                let known = costs.entry(next).or_insert(u32::MAX);
                if cost + extra < *known {
                    *known = cost + extra;
                    queue.push(Reverse((cost + extra, trail.len())));
                    trail.push((next, Some((index, read))));
                }
            };
            match place.point {
                Point::Before(category) => {
                    self.by_mother[category.index()].iter().for_each(|&rule| {
                        offer(
                            Place { point: Point::Within(Item { rule, dot: 0 }), ..place },
                            0,
                            None,
                        )
                    });
                }
                Point::Within(Item { rule, dot }) => {
                    let Some((&next, rest)) = self.bodies[rule.index()][dot..].split_first() else {
                        continue;
                    };
                    let state = self.automaton.states[place.state.index()]
                        .goto(self.grammar.column(next))?;
                    offer(
                        Place { state, point: Point::Within(Item { rule, dot: dot + 1 }), ..place },
                        self.length(&[next]),
                        Some(next),
                    );
                    if let Symbol::Category(category) = next {
                        let token_follows =
                            self.starts_with(rest, token).unwrap_or(place.token_follows);
                        offer(
                            Place { point: Point::Before(category), token_follows, ..place },
                            self.length(rest),
                            None,
                        );
                    }
                }
            }
        }
        None
    }
}
