//! The next tokens by a grammar whose features have been compiled away (Earley, "An Efficient
//! Context-Free Parsing Algorithm").
//!
//! A parser with features knows what agrees with the words so far, but not whether the rest of a
//! rule can be met. Here every rule can, so every token that an item waits for leads to a sentence.
//! Completion asks it, and so does a parse once it has failed.

use crate::forest::Word;
use crate::language::measures::Measures;
use crate::language::plain::{Plain, Symbol};
use crate::language::{Budget, Features, Reach, Spent};
use crate::unify::Grammar;
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use ambigram_format::table::NONE;
use ambigram_runtime::lexer::END;
use ambigram_runtime::options::Options;
use core::sync::atomic::Ordering::Relaxed;

/// The share of the work limit that may go into compiling features away.
const GROUNDING_SHARE: usize = 16;

/// How deep into features it goes. Each is tried if the one before takes too much.
const DEPTHS: [u32; 3] = [Reach::ALL.depth, 2, 0];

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
    pub token: u32,
}

impl Viable {
    /// It is `None` if even the constants of the features take too much work.
    pub(crate) fn new(grammar: &Grammar<'_>, entry: usize, options: &Options) -> Option<Self> {
        let backbone = Plain::of_parser(grammar.rules, entry);
        // A depth that fails takes its whole budget, which need not be spent again on each error.
        let is_usual = options.work(0) == Options::WORK_LIMIT;
        let failed = grammar.tables.failed_depths.get(entry).filter(|_| is_usual);
        let first = failed.map_or(0, |failed| failed.load(Relaxed));
        for (tried, &depth) in (1..).zip(&DEPTHS).skip(first.into()) {
            let budget = &mut Budget::new(options.work(0) / GROUNDING_SHARE);
            let plain = grammar.ground(entry, &backbone, Reach { depth, ..Reach::ALL }, budget);
            if !plain.is_partial {
                let tokens = grammar.lexer.token_count();
                return Some(Self { measures: Measures::new(&plain), plain, tokens });
            }
            failed.inspect(|failed| failed.store(tried, Relaxed));
        }
        None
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
                    for transition in leaving.iter().filter(|own| own.token == token) {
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
