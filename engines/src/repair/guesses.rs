//! The phrases that one missing word could be, each with the tokens that make it.
//!
//! The chart takes a missing word for a whole category at once, such as `noun`, instead of trying
//! each noun. Which word it is gets decided only for the guesses that lead to a sentence.

use super::cost::{ROUNDS, penalty};
use crate::packed::NodeId;
use crate::repair_chart::Setup;
use crate::repair_chart::closure::EmptyClosure;
use crate::repair_chart::groups::Groups;
use crate::repair_chart::items::Guess;
use crate::repair_chart::labels::Labels;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::Map;
use ambigram_format::index::TokenId;
use ambigram_format::table::NONE;

/// A token that can stand for a guess, and the least [`penalty`] of the unary rules between them.
#[derive(Clone, Copy)]
pub(super) struct Filler {
    pub token: u32,
    pub penalty: i64,
}

pub(super) struct Guesses {
    /// The guesses that are the goal, or have a sister in some rule. Any other can only become its
    /// mother, which is a guess too, so the chart has no use for it.
    pub all: Vec<Guess>,
    /// For each of those, the tokens that can stand for it.
    pub fillers: Groups<Filler>,
}

/// A unary rule that leads from one guess up to another.
#[derive(Clone, Copy)]
struct UnaryStep {
    mother: u32,
    penalty: i64,
}

/// The cheapest way up to a guess from the token at hand.
#[derive(Clone, Copy)]
struct Path {
    penalty: i64,
    /// How often a cheaper one was found. This is limited, since a cycle may lower it for ever.
    improvements: usize,
}

const NO_PATH: Path = Path { penalty: i64::MAX, improvements: 0 };

impl Guesses {
    /// Only the `tokens` are ever guessed.
    #[inline]
    pub fn new(
        setup: &Setup<'_>,
        closure: &EmptyClosure,
        tokens: &[u32],
        labels: &mut Labels<'_>,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let index = &setup.index;
        let mut guesses = Vec::new();
        for &token in tokens {
            let token = TokenId(token);
            if index.is_reachable(token.column()) {
                guesses.push(Guess { column: token.column(), label: labels.word(token, None) });
            }
        }
        let token_count = guesses.len();

        // Close the tokens under the unary rules.
        let mut by_label = Map::default();
        let mut steps = Vec::new();
        let mut done = 0;
        while let Some(&guess) = guesses.get(done) {
            for edge in closure.initial_edges.at(guess.column) {
                let unary_rules = index.whole_rules(edge.prefix);
                if edge.row != NodeId::NONE || unary_rules.is_empty() {
                    continue;
                }
                budget.charge(1 + labels.take_work())?;
                let Some(edge_label) = labels.step(index, edge.prefix, NONE, guess.label) else {
                    continue;
                };
                for whole in unary_rules {
                    let label = labels.phrase(whole.mother, edge_label);
                    let fresh = guesses.len() as u32;
                    let mother = by_label.add(label, fresh).unwrap_or(fresh);
                    if mother == fresh {
                        guesses.push(Guess { column: whole.mother, label });
                    }
                    let penalty = penalty(setup.parser.rules, whole.rule);
                    steps.push((done as u32, UnaryStep { mother, penalty }));
                }
            }
            done += 1;
        }
        let steps = Groups::new(guesses.len(), &steps);

        let mut all = Vec::new();
        let mut place_in_all = vec![NONE; guesses.len()];
        for (number, &guess) in guesses.iter().enumerate() {
            if index.is_joined[guess.column.index()] {
                place_in_all[number] = all.len() as u32;
                all.push(guess);
            }
        }
        let fillers = find_fillers(&guesses[..token_count], &steps, &place_in_all, budget)?;
        Ok(Self { fillers: Groups::new(all.len(), &fillers), all })
    }
}

/// Follows the `steps` up from each of the `tokens`, which are the first guesses, by Bellman and
/// Ford's method. It gives each filler with the place of its guess in [`Guesses::all`].
#[inline]
fn find_fillers(
    tokens: &[Guess],
    steps: &Groups<UnaryStep>,
    place_in_all: &[u32],
    budget: &mut Budget,
) -> Result<Vec<(u32, Filler)>, Spent> {
    let mut paths = vec![NO_PATH; place_in_all.len()];
    let mut queue = Vec::new();
    let mut fillers = Vec::new();
    for (number, token) in tokens.iter().enumerate() {
        paths[number] = Path { penalty: 0, improvements: 1 };
        queue.push(number as u32);
        let mut done = 0;
        while let Some(&guess) = queue.get(done) {
            budget.charge(1)?;
            let so_far = paths[guess as usize].penalty;
            for step in steps.at(guess) {
                let known = &mut paths[step.mother as usize];
                let penalty = so_far + step.penalty;
                if penalty < known.penalty && known.improvements < ROUNDS * ROUNDS {
                    *known = Path { penalty, improvements: known.improvements + 1 };
                    queue.push(step.mother);
                }
            }
            done += 1;
        }
        // A guess may be in the queue several times, but has its path only the first time.
        for &guess in &queue {
            let path = core::mem::replace(&mut paths[guess as usize], NO_PATH);
            let place = place_in_all[guess as usize];
            if path.improvements > 0 && place != NONE {
                fillers.push((place, Filler { token: token.column.0, penalty: path.penalty }));
            }
        }
        queue.clear();
    }
    Ok(fillers)
}
