//! The next tokens by a grammar whose features have been compiled away (Earley, "An Efficient
//! Context-Free Parsing Algorithm").
//!
//! A parser with features knows what agrees with the words so far, but not whether the rest of a
//! rule can be met. Here every rule can, so every token that an item waits for leads to a sentence.

use super::Outlook;
use crate::forest::Word;
use crate::hash::Map;
use crate::language::measures::Measures;
use crate::language::plain::{Plain, Symbol};
use crate::language::{Budget, Spent};
use crate::lexer::END;
use crate::table::NONE;
use alloc::vec::Vec;

pub(super) struct Viable {
    plain: Plain,
    measures: Measures,
}

/// A rule, the place of its next symbol, and the word at which it starts.
type Item = (u32, u32, u32);

impl Viable {
    pub fn new(plain: Plain) -> Self {
        Self { measures: Measures::new(&plain), plain }
    }

    /// Takes from the parser's `outlook` what leads nowhere, unless the budget runs out.
    pub fn narrow(&self, words: &[Word], outlook: &mut Outlook, budget: &mut Budget) {
        let tokens = outlook.allowed.len();
        let Ok((place, allowed)) = self.run(&words[..outlook.place], tokens, budget) else {
            return;
        };
        if place < outlook.place {
            (outlook.place, outlook.allowed) = (place, allowed);
        } else {
            outlook.allowed.iter_mut().zip(allowed).skip(1).for_each(|(old, new)| *old &= new);
        }
        outlook.is_exact = !self.plain.is_loose;
    }

    /// How many of `words` can start a sentence, and what can follow those.
    fn run(
        &self,
        words: &[Word],
        tokens: usize,
        budget: &mut Budget,
    ) -> Result<(usize, Vec<bool>), Spent> {
        let Self { plain, measures } = self;
        let predictions = |category: u32, position: u32| {
            let rules = measures.rules[category as usize].iter();
            rules.map(move |&rule| (rule, plain.rules[rule as usize].start, position))
        };
        // The items that wait for a category at a position are a linked list, as they will be after it.
        let (mut latest, mut waiting) = (Map::default(), Vec::<(Item, u32)>::new());
        let (mut open, mut seen) = (predictions(plain.root, 0).collect::<Vec<_>>(), Map::default());
        let mut position = 0;
        loop {
            let (mut allowed, mut scanned) = (alloc::vec![false; tokens], Vec::new());
            seen.clear();
            while let Some(item @ (rule, place, start)) = open.pop() {
                budget.charge(1)?;
                let (next, rule) = ((rule, place + 1, start), &plain.rules[rule as usize]);
                if seen.add(item, ()).is_some() {
                    continue;
                } else if place == rule.end {
                    allowed[END as usize] |= start == 0 && rule.mother == plain.root;
                    let mut link = latest.get((start, rule.mother)).unwrap_or(NONE);
                    while let Some(&(item, earlier)) = waiting.get(link as usize) {
                        open.push(item);
                        link = earlier;
                    }
                    continue;
                }
                let symbol = plain.symbols[place as usize];
                open.extend((measures.length(symbol) == 0).then_some(next));
                if let Symbol::Token(token) = symbol {
                    allowed[token as usize] = true;
                    let is_read =
                        words.get(position as usize).is_some_and(|word| word.token == token);
                    scanned.extend(is_read.then_some(next));
                } else if let Symbol::Category(category) = symbol {
                    let earlier = latest.set((position, category), waiting.len() as u32);
                    waiting.push((next, earlier.unwrap_or(NONE)));
                    if earlier.is_none() {
                        open.extend(predictions(category, position));
                    }
                }
            }
            if scanned.is_empty() {
                return Ok((position as usize, allowed));
            }
            (open, position) = (scanned, position + 1);
        }
    }
}
