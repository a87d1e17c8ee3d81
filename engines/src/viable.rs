//! The next tokens by a grammar whose features have been compiled away (Earley, "An Efficient
//! Context-Free Parsing Algorithm").
//!
//! A parser with features knows what agrees with the words so far, but not whether the rest of a
//! rule can be met. Here every rule can, so every token that an item waits for leads to a sentence.
//! Completion asks it, and so does a parse once it has failed.

use crate::packed::Word;
use crate::plain::measures::Measures;
use crate::plain::{Plain, Symbol};
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::Map;
use ambigram_format::index::TokenId;
use ambigram_format::table::NONE;
use ambigram_runtime::lexer::END;

/// The rules of one public category, with their features compiled away.
#[derive(Clone)]
pub struct Viable {
    plain: Plain,
    measures: Measures,
    tokens: usize,
}

/// A rule, the place of its next symbol, and the point at which it starts.
type Item = (u32, u32, u32);

/// A token between two points of the input. In a sentence, the points are the words' indices.
pub(crate) struct Transition {
    pub from: usize,
    pub to: usize,
    pub token: TokenId,
}

impl Viable {
    /// `plain` has the features compiled away, and the grammar has so many `tokens`.
    pub(crate) fn new(plain: Plain, tokens: usize) -> Self {
        Self { measures: Measures::new(&plain), plain, tokens }
    }

    /// Takes what leads nowhere from the tokens that the parser has `allowed` at `place`, which moves
    /// back if one of the `words` before it leads nowhere. It says whether the outcome is exact.
    pub(crate) fn narrow(
        &self,
        words: &[Word],
        place: &mut usize,
        allowed: &mut Vec<bool>,
        limit: usize,
    ) -> bool {
        let transition =
            |(from, word): (usize, &Word)| Transition { from, to: from + 1, token: word.token };
        let transitions: Vec<_> = words[..*place].iter().enumerate().map(transition).collect();
        let mut last = (0, Vec::new());
        let note = &mut |point, next| last = (point, next);
        if self.run(&transitions, &mut Budget::new(limit), note).is_err() {
            return false;
        }
        if last.0 < *place {
            (*place, *allowed) = last;
        } else {
            keep_viable(allowed, &last.1);
        }
        !self.plain.is_loose
    }

    /// Shows `visit` the first point and each other that a sentence can reach, in order, with the
    /// tokens that can come there. The `transitions` lead forwards, in the order of their starts.
    pub(crate) fn run(
        &self,
        mut transitions: &[Transition],
        budget: &mut Budget,
        visit: &mut dyn FnMut(usize, Vec<bool>),
    ) -> Result<(), Spent> {
        let Self { plain, measures, tokens } = self;
        let predictions = |category: u32, point: u32| {
            let rules = measures.rules[category as usize].iter();
            rules.map(move |&rule| (rule, plain.rules[rule as usize].start, point))
        };
        // The items that wait for a category at a point are a linked list, as they will be after it.
        let mut latest = Map::default();
        let mut waiting = Vec::<(Item, u32)>::new();
        let mut seen = Map::default();
        // For each point, the items that a word has brought there.
        let last = transitions.iter().map(|transition| transition.to).max().unwrap_or(0);
        let mut scanned = alloc::vec![Vec::new(); last + 1];
        scanned[0].extend(predictions(plain.root, 0));
        for point in 0..=last {
            let leaving;
            (leaving, transitions) =
                transitions.split_at(transitions.partition_point(|own| own.from == point));
            let mut open = core::mem::take(&mut scanned[point]);
            if point > 0 && open.is_empty() {
                continue;
            }
            let mut allowed = alloc::vec![false; *tokens];
            seen.clear();
            while let Some(item @ (rule, place, start)) = open.pop() {
                budget.charge(1 + leaving.len() / 16)?;
                let next = (rule, place + 1, start);
                let rule = &plain.rules[rule as usize];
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
                    for transition in leaving.iter().filter(|own| own.token.0 == token) {
                        scanned[transition.to].push(next);
                    }
                } else if let Symbol::Category(category) = symbol {
                    let earlier = latest.set((point as u32, category), waiting.len() as u32);
                    waiting.push((next, earlier.unwrap_or(NONE)));
                    if earlier.is_none() {
                        open.extend(predictions(category, point as u32));
                    }
                }
            }
            visit(point, allowed);
        }
        Ok(())
    }
}

/// Keeps the tokens that are `viable` too. Whether the input may end, the parser knows best.
pub(crate) fn keep_viable(allowed: &mut [bool], viable: &[bool]) {
    let pairs = allowed.iter_mut().zip(viable).skip(END as usize + 1);
    pairs.for_each(|(is_allowed, is_viable)| *is_allowed &= is_viable);
}
