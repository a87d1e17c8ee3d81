//! The phrases of each category by their length, built bottom-up from shorter ones.
//!
//! The rules are made binary first, sharing their tails. For the sentences of *n* words, each category
//! gets its phrases of *n* less the fewest words that can stand around it; all shorter ones are
//! there already.

use super::sets::{EMPTY, GLUE, NOTHING, Set, Sets};
use super::tight::tighten;
use crate::language::Language;
use crate::plain::measures::{LengthQueue, Measures, add};
use crate::plain::{Plain, Symbol, graph};
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::Map;
use ambigram_format::table::NONE;
use ambigram_runtime::error::GenerateError;

/// All the phrases of one symbol that have one length.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Phrases {
    length: u32,
    set: Set,
}

/// The table of the dynamic programme, which grows by one length of sentence at a time.
pub(super) struct PhrasesByLength {
    /// Rules of at most two symbols.
    binary: Plain,
    measures: Measures,
    /// The categories that a sentence can have, each after those whose new phrases it may need.
    order: Vec<u32>,
    /// Whether a category can be the whole of itself, so that one pass may not be enough.
    is_cyclic: bool,
    /// For each category, its phrases of each length that it has any of, the shortest first.
    phrases: Vec<Vec<Phrases>>,
    /// For each token, its words.
    words: Vec<Phrases>,
    /// The length of the sentences to build next.
    pub next: u32,
    /// The length of the longest phrase so far.
    longest: u32,
}

/// A grammar of the same sentences whose rules have at most two symbols. `a = b c d` becomes
/// `a = b t` and `t = c d`, and all the rules that end in `c d` share `t`.
#[inline]
fn binarise(plain: &Plain) -> Plain {
    let mut binary = Plain { root: plain.root, kinds: plain.kinds.clone(), ..plain.emptied() };
    let mut tails = Map::default();
    // A different number for each symbol, to key the map by.
    let code = |symbol| match symbol {
        Symbol::Glue => NONE,
        Symbol::Tight => NONE - 1,
        Symbol::Token(token) => token << 1,
        Symbol::Category(category) => category << 1 | 1,
    };
    for rule in &plain.rules {
        let body = plain.body(rule);
        if let [first, middle @ .., last] = body {
            let mut tail = *last;
            for &symbol in middle.iter().rev() {
                let fresh = binary.kinds.len() as u32;
                let known = tails.add((code(symbol), code(tail)), fresh);
                if known.is_none() {
                    binary.symbols.extend([symbol, tail]);
                    binary.add_category(NONE);
                    binary.end_rule(fresh, rule.origin, 1.0);
                }
                tail = Symbol::Category(known.unwrap_or(fresh));
            }
            binary.symbols.extend([*first, tail]);
        } else {
            binary.symbols.extend_from_slice(body);
        }
        binary.end_rule(rule.mother, rule.origin, 1.0);
    }
    binary
}

/// Makes each class that a rule asks of a token a token by itself, numbered after the lexer's. It
/// gives the token and the class that each of those numbers stands for.
#[inline]
fn number_classes(plain: &mut Plain, language: Language<'_>) -> Vec<(u32, u32)> {
    let first = language.generator.lexer.token_count();
    let mut classes = Vec::new();
    for rule in &plain.rules {
        let Some(class) = language.class_of_rule(rule.origin) else { continue };
        for symbol in &mut plain.symbols[rule.start as usize..rule.end as usize] {
            let Symbol::Token(token) = *symbol else { continue };
            let index = classes.iter().position(|&known| known == (token, class));
            *symbol = Symbol::Token((first + index.unwrap_or(classes.len())) as u32);
            if index.is_none() {
                classes.push((token, class));
            }
        }
    }
    classes
}

impl PhrasesByLength {
    /// `words` gives the set of a token's texts, or of those in one of its classes.
    #[inline]
    pub fn new(
        plain: &Plain,
        language: Language<'_>,
        words: &mut dyn FnMut(u32, Option<u32>) -> Result<Set, GenerateError>,
    ) -> Result<Self, GenerateError> {
        let lexer = language.generator.lexer;
        let mut binary = binarise(plain);
        if lexer.contextual.has_copies() {
            binary = tighten(&binary, lexer);
        }
        let classes = number_classes(&mut binary, language);
        let measures = Measures::new(&binary);
        // For each category, the daughters that can be the whole of it, since their sisters can be
        // empty. Its phrases of one length are made of theirs of the same length.
        let mut wholes = vec![Vec::new(); binary.kinds.len()];
        let mut token_words = Vec::new();
        for (index, rule) in binary.rules.iter().enumerate() {
            if !measures.is_useful(&binary, index) {
                continue;
            }
            for &symbol in binary.body(rule) {
                match symbol {
                    Symbol::Category(id)
                        if measures.length(symbol) == measures.rule_shortest[index] =>
                    {
                        wholes[rule.mother as usize].push(id);
                    }
                    Symbol::Token(token) => {
                        while token_words.len() <= token as usize {
                            token_words.push(Phrases { length: 1, set: NOTHING });
                        }
                        if token_words[token as usize].set == NOTHING {
                            token_words[token as usize].set =
                                match token.checked_sub(lexer.token_count() as u32) {
                                    Some(index) => {
                                        let (token, class) = classes[index as usize];
                                        words(token, Some(class))?
                                    }
                                    None => words(token, None)?,
                                };
                        }
                    }
                    _ => {}
                }
            }
        }

        // The categories with the longest contexts go first, and among equals the daughters do.
        let postorder = graph::postorder(&wholes, 0..wholes.len() as u32);
        let mut queue = LengthQueue::default();
        for (place, &category) in postorder.nodes.iter().enumerate() {
            let context = measures.context[category as usize];
            if context != NONE {
                queue.push(NONE - context, place as u32);
            }
        }
        let mut order = Vec::new();
        while let Some((_, place)) = queue.pop() {
            order.push(postorder.nodes[place as usize]);
        }
        Ok(Self {
            order,
            is_cyclic: postorder.is_cyclic,
            phrases: vec![Vec::new(); binary.kinds.len()],
            words: token_words,
            next: measures.shortest[binary.root as usize],
            longest: 1,
            binary,
            measures,
        })
    }

    /// Whether there is no sentence left. A pair is at most twice as long as its longer part, so
    /// there is none once no category has had a phrase of up to twice the longest.
    #[inline]
    pub fn is_finished(&self) -> bool {
        self.order.first().is_none_or(|&deepest| {
            self.next.saturating_sub(self.measures.context[deepest as usize]) > 2 * self.longest
                && self.next > self.measures.shortest[self.binary.root as usize]
        })
    }

    /// The phrases of `symbol`. A daughter that a short rule lacks counts as an empty one.
    #[inline]
    fn phrases(&self, symbol: Option<&Symbol>) -> &[Phrases] {
        match symbol {
            None => &[Phrases { length: 0, set: EMPTY }],
            Some(Symbol::Glue | Symbol::Tight) => &[Phrases { length: 0, set: GLUE }],
            Some(&Symbol::Token(token)) => core::slice::from_ref(&self.words[token as usize]),
            Some(&Symbol::Category(category)) => &self.phrases[category as usize],
        }
    }

    /// The phrases of `category` with this `length`, if that is the last for which it has any.
    #[inline]
    fn latest(&self, category: usize, length: u32) -> Option<Set> {
        let last = self.phrases[category].last()?;
        (last.length == length).then_some(last.set)
    }

    /// The sentences of the next length.
    #[inline]
    pub fn advance(&mut self, sets: &mut Sets, budget: &mut Budget) -> Result<Set, Spent> {
        let mut needs_pass = true;
        while needs_pass {
            needs_pass = false;
            budget.charge(1 + self.order.len() / 16)?;
            for index in 0..self.order.len() {
                let category = self.order[index] as usize;
                let context = self.measures.context[category];
                if add(context, self.measures.shortest[category]) > self.next {
                    continue;
                }
                let length = self.next - context;
                let set = self.build(category, length, sets, budget)?;
                if set != NOTHING && self.latest(category, length) != Some(set) {
                    let known = &mut self.phrases[category];
                    known.pop_if(|last| last.length == length);
                    known.push(Phrases { length, set });
                    needs_pass = self.is_cyclic;
                    self.longest = self.longest.max(length);
                }
            }
        }
        let sentences = self.latest(self.binary.root as usize, self.next);
        self.next += 1;
        Ok(sentences.unwrap_or(NOTHING))
    }

    /// The phrases of `category` with this `length`, from those of its daughters so far.
    #[inline]
    fn build(
        &self,
        category: usize,
        length: u32,
        sets: &mut Sets,
        budget: &mut Budget,
    ) -> Result<Set, Spent> {
        // Each way to divide the length, as the front's set in the high half and the back's below.
        let mut splits = Vec::<u64>::new();
        for &index in &self.measures.rules[category] {
            if self.measures.rule_shortest[index as usize] > length {
                break;
            }
            let rule = &self.binary.rules[index as usize];
            let body = self.binary.body(rule);
            let fronts = self.phrases(body.first());
            let backs = self.phrases(body.get(1));
            // The daughter with fewer lengths is scanned, and the other is searched.
            let is_swapped = backs.len() < fronts.len();
            let (few, many) = if is_swapped { (backs, fronts) } else { (fronts, backs) };
            for own in few {
                let Some(rest) = length.checked_sub(own.length) else { break };
                if let Ok(found) = many.binary_search_by_key(&rest, |other| other.length) {
                    let other = many[found].set;
                    let (front, back) =
                        if is_swapped { (other, own.set) } else { (own.set, other) };
                    splits.push(u64::from(front) << 32 | u64::from(back));
                }
            }
            budget.note(rule.origin);
            budget.charge(few.len() / 16)?;
        }

        // Joining copies the front, so all that can follow one front is put together first.
        splits.sort_unstable();
        let mut parts = Vec::new();
        let mut backs = Vec::new();
        for same_front in splits.chunk_by(|first, second| first >> 32 == second >> 32) {
            for &split in same_front {
                backs.push(split as Set);
            }
            let front = (same_front[0] >> 32) as Set;
            let back = sets.union(&mut backs, budget)?;
            parts.push(sets.join(front, back, budget)?);
        }
        // With the phrases of an earlier pass kept, sets only grow and so the passes end.
        if let Some(earlier) = self.latest(category, length) {
            parts.push(earlier);
        }
        sets.union(&mut parts, budget)
    }
}
