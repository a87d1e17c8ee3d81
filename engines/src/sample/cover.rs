//! A few sentences that use every rule (Purdom, "A Sentence Generator for Testing Parsers").
//!
//! For a rule that is still unused, a derivation is led down to it by the shortest way. Every other
//! phrase takes an unused rule if one fits or lies below it, and else its shortest.

use super::Sampler;
use super::derive::{Grammar, Guide, Size};
use crate::language::Language;
use crate::language::choices::Choices;
use crate::plain::measures::{MOST_WORDS, Queue, add};
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::index::RuleId;
use ambigram_runtime::error::GenerateError;

/// How many sentences are tried for one rule, where the parser may refuse them.
const TRIES: usize = 16;

/// How many rules in a row are taken for an unused one below them. In a cycle it may never be reached.
const MOST_DETOURS: usize = 16;

/// Sentences that use every rule between them, and the rules that they leave out.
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

struct Coverer<'a> {
    language: Language<'a>,
    grammar: &'a Grammar,
    /// For each form of a rule, whether it has been used, and those that this sentence added.
    is_used: Vec<bool>,
    added: Vec<u32>,
    /// The places and rules that lead down to the rule in hand, the outermost last.
    path: Vec<(u32, u32)>,
    /// How many words the path needs beyond those of the shortest sentence.
    detour: u32,
    /// For each category, how many of its first rules need no more thought.
    settled: Vec<usize>,
    /// How many such rules have been taken since a form was last used up.
    detours: usize,
    is_greedy: bool,
    is_random: bool,
}

impl Coverer<'_> {
    /// The form of a rule, if it has one that is still unused.
    fn unused(&self, rule: u32) -> Option<u32> {
        let origin = self.grammar.plain.rules[rule as usize].origin;
        let form =
            (origin != RuleId::NONE).then(|| self.language.tables.forms.some(origin.index()))?;
        form.filter(|&form| !self.is_used[form as usize])
    }

    /// The first unused rule of `category`, if it needs at most `room` words.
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
    fn above_unused(&mut self, category: usize, room: u32) -> Option<u32> {
        let Grammar { plain, measures, .. } = self.grammar;
        let tried = if self.detours < MOST_DETOURS { 32 } else { 0 };
        let found = measures.rules[category].iter().take(tried).copied().find(|&rule| {
            let spare = room.checked_sub(measures.rule_shortest[rule as usize]);
            let body = plain.body(&plain.rules[rule as usize]);
            body.iter().filter_map(|symbol| symbol.category()).any(|daughter| {
                spare.is_some_and(|spare| {
                    self.first_unused(daughter, spare + measures.shortest[daughter]).is_some()
                })
            })
        });
        self.detours += usize::from(found.is_some());
        found
    }

    fn lead_to(&mut self, mut rule: u32) {
        self.detours = 0;
        self.path.clear();
        while let Some(below) = self.grammar.plain.rules.get(rule as usize) {
            let (above, place) = self.grammar.measures.above[below.mother as usize];
            self.path.push((place, rule));
            rule = above;
        }
    }
}

impl Guide for Coverer<'_> {
    fn rule(&mut self, category: usize, place: u32, room: u32) -> Option<u32> {
        if let Some((_, rule)) = self.path.pop_if(|next| next.0 == place) {
            return Some(rule);
        }
        let shortest = self.grammar.measures.rules[category][0];
        if self.is_greedy {
            let room = room.saturating_sub(if self.path.is_empty() { 0 } else { self.detour });
            let rule = self.first_unused(category, room);
            return rule.or_else(|| self.above_unused(category, room)).or(Some(shortest));
        }
        (!self.is_random).then_some(shortest)
    }

    fn took(&mut self, rule: u32) {
        if let Some(form) = self.unused(rule) {
            self.is_used[form as usize] = true;
            self.added.push(form);
            self.detours = 0;
        }
    }
}

pub(super) fn cover(
    sampler: &mut Sampler<'_>,
    words: u32,
    choices: &mut Choices<'_>,
) -> Result<Covering, GenerateError> {
    let Sampler { language, grammar, deriver, options } = sampler;
    let (language, Grammar { plain, measures, .. }) = (*language, &*grammar);
    let mut coverer = Coverer {
        language,
        grammar,
        is_used: vec![false; language.tables.forms.len()],
        added: Vec::new(),
        path: Vec::new(),
        detour: 0,
        settled: vec![0; plain.kinds.len()],
        detours: 0,
        is_greedy: true,
        is_random: false,
    };
    let (mut covering, mut tries) = (Covering::default(), vec![0; coverer.is_used.len()]);
    // For each written rule: whether a sentence may use it, and whether one does.
    let mut written = vec![(plain.is_partial, false); language.tables.written_count()];
    // The rules that need the longest sentences go first, since those have room for most others.
    let mut queue = Queue::default();
    for (index, rule) in plain.rules.iter().enumerate() {
        if measures.is_useful(plain, index) {
            let least = add(measures.context[rule.mother as usize], measures.rule_shortest[index]);
            queue.push(!least, index as u32);
        }
    }
    while let Some((rank, index)) = queue.pop() {
        let (least, rule) = (!rank, &plain.rules[index as usize]);
        coverer.detour = least.saturating_sub(measures.shortest[plain.root as usize]);
        let size = Size { words: words.max(least).min(MOST_WORDS), is_aim: false };
        let mut tried = 0;
        while let Some(form) = coverer.unused(index)
            && least <= MOST_WORDS
            && tried < TRIES
            && tries[form as usize] < 8 * TRIES
        {
            (coverer.is_greedy, coverer.is_random) = (tried == 0, tried > 1);
            (tried, tries[form as usize]) = (tried + 1, tries[form as usize] + 1);
            coverer.added.clear();
            coverer.lead_to(index);
            let drawn = deriver.derive(grammar, size, choices, Some(&mut coverer));
            match super::checked(language, options, drawn)? {
                Ok(text) => covering.sentences.push(text),
                Err(_) => {
                    coverer.added.iter().for_each(|&form| coverer.is_used[form as usize] = false)
                }
            }
        }
        if let Some(origin) = language.written(rule.origin) {
            written[origin as usize].0 = true;
        }
    }
    for (rule, _) in (0..).zip(&coverer.is_used).filter(|form| *form.1) {
        language.written(RuleId(rule)).into_iter().for_each(|rule| written[rule as usize].1 = true);
    }
    if written.iter().any(|rule| !rule.1) {
        let rules = (0..).zip(&written).map(|(rule, state)| (language.show_rule(rule), *state));
        let (used, unused): (Vec<_>, Vec<_>) = rules.partition(|(_, state)| state.1);
        // A rule that only repeats another was merged with it, unless features tell them apart.
        let used: BTreeSet<_> = used.into_iter().filter(|_| language.features.is_none()).collect();
        for (text, (is_usable, _)) in unused {
            if !used.contains(&(text.clone(), (true, true))) {
                if is_usable { &mut covering.missed } else { &mut covering.unusable }.push(text);
            }
        }
    }
    Ok(covering)
}
