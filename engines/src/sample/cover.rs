//! A few sentences that use every rule (Purdom, "A Sentence Generator for Testing Parsers").
//!
//! For a rule that is still unused, a derivation is led down to it by the shortest way. Every other
//! phrase takes an unused rule if one fits or lies below it, and else its shortest.

use super::derive::{Guide, Size};
use super::grammar::MeasuredGrammar;
use super::sampler::{Draw, Sampler};
use crate::language::Language;
use crate::language::choices::Choices;
use crate::plain::measures::{LengthQueue, MOST_WORDS, add};
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::hash::TextSet;
use ambigram_format::index::RuleId;
use ambigram_runtime::error::GenerateError;

/// How many sentences are tried for one rule, where the parser may refuse them.
const TRIES: usize = 16;

/// How many are tried in all for the rules that features have made of one form.
const TRIES_PER_FORM: usize = 8 * TRIES;

/// How many of a category's rules are searched for an unused one below them.
const MOST_SEARCHED: usize = 32;

/// How many rules in a row are taken for an unused one below them. In a cycle it may never be reached.
const MOST_DETOURS: usize = 16;

/// A small test suite for a grammar: sentences that use every rule between them, and the rules that
/// they leave out. [`Samples::covering`](super::Samples::covering) returns it.
///
/// ```
/// ambigram::grammar! {
///     mod sums;
///     token number: u32 = "[0-9]+";
///     pub sum = number ++ "+";
/// }
///
/// let covering = sums::sum::sample(0).covering()?;
/// assert!(covering.sentences.iter().any(|text| text.contains('+')));
/// assert!(covering.unusable.is_empty() && covering.missed.is_empty());
/// # Ok::<(), ambigram::GenerateError>(())
/// ```
#[doc(alias = "coverage", alias = "test suite", alias = "Purdom")]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Covering {
    /// The sentences. Each uses some rule, or some form of one, that those before it do not.
    pub sentences: Vec<String>,
    /// The rules that no sentence of the category can use.
    pub unusable: Vec<String>,
    /// The rules for which no sentence was found, though there may be one.
    pub missed: Vec<String>,
}

/// How the phrases off the path get their rules. Each is tried if the one before was refused.
#[derive(Clone, Copy)]
enum Strategy {
    /// They take unused rules where they can.
    Greedy,
    Shortest,
    Random,
}

/// The rule that the symbol at `place` has to take.
struct PathStep {
    place: u32,
    rule: u32,
}

/// Guides derivations to the rules that are still unused.
struct Coverer<'a> {
    language: Language<'a>,
    grammar: &'a MeasuredGrammar,
    /// For each form of a rule, whether it has been used.
    is_used: Vec<bool>,
    /// The forms that this sentence has used first. They are unused again if it is refused.
    added: Vec<u32>,
    /// The steps that lead down to the rule in hand, the outermost last.
    path: Vec<PathStep>,
    /// How many words the path needs beyond those of the shortest sentence.
    path_words: u32,
    /// For each category, how many of its first rules have been seen to be used.
    settled: Vec<usize>,
    /// How many rules have been taken for an unused one below them since a form was last used.
    detours: usize,
    strategy: Strategy,
}

impl Coverer<'_> {
    /// The form of a rule, if it has one that is still unused.
    #[inline]
    fn unused(&self, rule: u32) -> Option<u32> {
        let origin = self.grammar.plain.rules[rule as usize].origin;
        self.language.form(origin).filter(|&form| !self.is_used[form as usize])
    }

    /// The first unused rule of `category`, if it needs at most `room` words.
    #[inline]
    fn first_unused(&mut self, category: usize, room: u32) -> Option<u32> {
        let measures = &self.grammar.measures;
        loop {
            let rule = *measures.rules[category].get(self.settled[category])?;
            if self.unused(rule).is_some() {
                return (measures.rule_shortest[rule as usize] <= room).then_some(rule);
            }
            self.settled[category] += 1;
        }
    }

    /// A rule of `category` that fits, with a daughter that has an unused rule which fits too.
    #[inline]
    fn above_unused(&mut self, category: usize, room: u32) -> Option<u32> {
        let MeasuredGrammar { plain, measures, .. } = self.grammar;
        if self.detours >= MOST_DETOURS {
            return None;
        }
        for &rule in measures.rules[category].iter().take(MOST_SEARCHED) {
            let Some(spare) = room.checked_sub(measures.rule_shortest[rule as usize]) else {
                continue;
            };
            for symbol in plain.body(&plain.rules[rule as usize]) {
                if let Some(daughter) = symbol.category()
                    && self.first_unused(daughter, spare + measures.shortest[daughter]).is_some()
                {
                    self.detours += 1;
                    return Some(rule);
                }
            }
        }
        None
    }

    /// Prepares for a sentence that is led down to `rule` by the shortest way.
    #[inline]
    fn lead_to(&mut self, mut rule: u32) {
        self.detours = 0;
        self.added.clear();
        self.path.clear();
        while let Some(below) = self.grammar.plain.rules.get(rule as usize) {
            let above = self.grammar.measures.above[below.mother as usize];
            self.path.push(PathStep { place: above.place, rule });
            rule = above.rule;
        }
    }
}

impl Guide for Coverer<'_> {
    #[inline]
    fn rule(&mut self, category: usize, place: u32, room: u32) -> Option<u32> {
        if let Some(step) = self.path.pop_if(|next| next.place == place) {
            return Some(step.rule);
        }
        let shortest = self.grammar.measures.rules[category][0];
        match self.strategy {
            Strategy::Greedy => {
                // Until the path has been walked, its words have to be kept free.
                let room =
                    if self.path.is_empty() { room } else { room.saturating_sub(self.path_words) };
                let rule = self.first_unused(category, room);
                rule.or_else(|| self.above_unused(category, room)).or(Some(shortest))
            }
            Strategy::Shortest => Some(shortest),
            Strategy::Random => None,
        }
    }

    #[inline]
    fn took(&mut self, rule: u32) {
        if let Some(form) = self.unused(rule) {
            self.is_used[form as usize] = true;
            self.added.push(form);
            self.detours = 0;
        }
    }
}

/// Sentences of about so many `words` that use every rule.
#[inline]
pub(super) fn cover(
    sampler: &mut Sampler<'_>,
    words: u32,
    choices: &mut Choices<'_>,
) -> Result<Covering, GenerateError> {
    let language = sampler.language;
    let grammar = &sampler.grammar;
    let MeasuredGrammar { plain, measures, .. } = grammar;
    let form_count = language.tables.forms.len();
    let mut coverer = Coverer {
        language,
        grammar,
        is_used: vec![false; form_count],
        added: Vec::new(),
        path: Vec::new(),
        path_words: 0,
        settled: vec![0; plain.kinds.len()],
        detours: 0,
        strategy: Strategy::Greedy,
    };
    let mut covering = Covering::default();
    let mut tries = vec![0; form_count];
    // For each written rule, whether a sentence may use it. A partial grammar cannot rule that out.
    let mut is_usable = vec![plain.is_partial; language.tables.written_count()];

    // The rules that need the longest sentences go first, since those have room for most others.
    let mut queue = LengthQueue::default();
    for (index, rule) in plain.rules.iter().enumerate() {
        if measures.is_useful(plain, index) {
            let least = add(measures.context[rule.mother as usize], measures.rule_shortest[index]);
            queue.push(u32::MAX - least, index as u32);
        }
    }
    while let Some((rank, index)) = queue.pop() {
        let least = u32::MAX - rank;
        if let Some(written) = language.written(plain.rules[index as usize].origin) {
            is_usable[written as usize] = true;
        }
        if least > MOST_WORDS {
            continue;
        }
        coverer.path_words = least.saturating_sub(grammar.shortest_sentence());
        let size = Size { words: words.max(least).min(MOST_WORDS), is_aim: false };
        for tried in 0..TRIES {
            let Some(form) = coverer.unused(index) else { break };
            if tries[form as usize] == TRIES_PER_FORM {
                break;
            }
            tries[form as usize] += 1;
            coverer.strategy = match tried {
                0 => Strategy::Greedy,
                1 => Strategy::Shortest,
                _ => Strategy::Random,
            };
            coverer.lead_to(index);
            let derived = sampler.deriver.derive(grammar, size, choices, Some(&mut coverer));
            match Draw::summarise(language, &sampler.options, derived)? {
                Draw::Accepted(text) => covering.sentences.push(text),
                Draw::Refused(_) => {
                    for &form in &coverer.added {
                        coverer.is_used[form as usize] = false;
                    }
                }
            }
        }
    }
    list_left_out(language, &coverer.is_used, &is_usable, &mut covering);
    Ok(covering)
}

/// Adds to `covering` the written rules of which no form is among the `used_forms`.
#[inline]
fn list_left_out(
    language: Language<'_>,
    used_forms: &[bool],
    is_usable: &[bool],
    covering: &mut Covering,
) {
    let mut is_used = vec![false; is_usable.len()];
    for (form, &is_form_used) in used_forms.iter().enumerate() {
        if is_form_used && let Some(written) = language.written(RuleId::new(form)) {
            is_used[written as usize] = true;
        }
    }
    if !is_used.contains(&false) {
        return;
    }
    // A rule that only repeats another was merged with it, unless features tell them apart.
    let mut used_texts = TextSet::default();
    for (rule, &is_used) in is_used.iter().enumerate() {
        if is_used && is_usable[rule] && language.features.is_none() {
            used_texts.insert(&language.show_rule(rule as u32));
        }
    }
    for (rule, &is_used) in is_used.iter().enumerate() {
        if is_used {
            continue;
        }
        let text = language.show_rule(rule as u32);
        if !used_texts.contains(&text) {
            let list = if is_usable[rule] { &mut covering.missed } else { &mut covering.unusable };
            list.push(text);
        }
    }
}
