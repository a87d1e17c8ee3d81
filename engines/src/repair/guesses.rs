//! The phrases that one missing word could be, each with the words that make it.
//!
//! These are what makes a guess cheap. The chart takes a missing word for a whole category at once,
//! and which word it is gets decided only for the guesses that lead to a sentence.

use super::ranking::{ROUNDS, rarity};
use crate::repair_chart::groups::Groups;
use crate::repair_chart::index::Index;
use crate::repair_chart::labels::Labels;
use crate::repair_chart::stock::Stock;
use crate::repair_chart::{Guess, Setup};
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::Map;
use ambigram_format::index::TokenId;
use ambigram_format::table::NONE;

pub(super) struct Guesses {
    /// Those that are the goal, or have a sister in some rule.
    pub all: Vec<Guess>,
    /// For each of those, its tokens, each with the least [`rarity`] of the rules between.
    pub words: Groups<(u32, i64)>,
}

impl Guesses {
    /// Only the `tokens` are ever guessed.
    pub fn new(
        setup: &Setup<'_>,
        stock: &Stock,
        tokens: &[u32],
        labels: &mut Labels<'_>,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let index = &setup.index;
        let used = tokens.iter().filter(|&&token| index.depths[token as usize] != NONE);
        let mut guesses: Vec<_> = used
            .map(|&token| TokenId(token))
            .map(|token| Guess { column: token.column(), label: labels.word(token, None) })
            .collect();
        let (token_count, mut numbers, mut steps) = (guesses.len(), Map::default(), Vec::new());
        let mut done = 0;
        while let Some(&guess) = guesses.get(done) {
            for (prefix, wholes) in stock.sole_uses(index, guess.column) {
                budget.charge(1 + labels.take_work())?;
                let Some(edge) = labels.step(index, prefix, NONE, guess.label) else { continue };
                for &(rule, column) in wholes {
                    let label = labels.phrase(column, edge);
                    let mother = numbers.add(label, guesses.len() as u32).unwrap_or_else(|| {
                        guesses.push(Guess { column, label });
                        guesses.len() as u32 - 1
                    });
                    steps.push((done as u32, (mother, rarity(setup.parser.rules, rule))));
                }
            }
            done += 1;
        }
        Self::gather(index, &guesses, token_count, &Groups::new(guesses.len(), &steps), budget)
    }

    /// Follows each token, which are the first of `guesses`, up all the `steps`.
    fn gather(
        index: &Index,
        guesses: &[Guess],
        token_count: usize,
        steps: &Groups<(u32, i64)>,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let mut all = Vec::new();
        let number = |guess: &Guess| {
            index.is_joined[guess.column.index()].then(|| {
                all.push(*guess);
                all.len() as u32 - 1
            })
        };
        let numbers: Vec<_> = guesses.iter().map(number).collect();
        // For each guess: its least rarity from the token at hand, and how often that has fallen.
        let (mut best, mut reached, mut words) =
            (vec![(i64::MAX, 0); guesses.len()], Vec::new(), Vec::new());
        for token in 0..token_count {
            best[token] = (0, 1);
            reached.push(token as u32);
            let mut done = 0;
            while let Some(&guess) = reached.get(done) {
                budget.charge(1)?;
                let own = best[guess as usize].0;
                for &(mother, rarity) in steps.at(guess) {
                    let known = &mut best[mother as usize];
                    if own + rarity < known.0 && known.1 < ROUNDS * ROUNDS {
                        *known = (own + rarity, known.1 + 1);
                        reached.push(mother);
                    }
                }
                done += 1;
            }
            for guess in reached.drain(..) {
                let (rarity, falls) = core::mem::replace(&mut best[guess as usize], (i64::MAX, 0));
                let number = numbers[guess as usize].filter(|_| falls > 0);
                words.extend(number.map(|number| (number, (guesses[token].column.0, rarity))));
            }
        }
        Ok(Self { words: Groups::new(all.len(), &words), all })
    }
}
