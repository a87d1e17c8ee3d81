//! Deriving one sentence top-down, with its stack on the heap.
//!
//! Each phrase is told how many words the sentence may have at its end, and takes only rules that
//! fit. So no draw is thrown away for its length, and what one phrase leaves passes to the next.
//! Once its steps run out a derivation takes the shortest rules, so it always ends.

use super::grammar::MeasuredGrammar;
use crate::language::Language;
use crate::language::choices::Choices;
use crate::language::patterns::Patterns;
use crate::plain::Symbol;
use crate::plain::measures::MOST_WORDS;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use ambigram_format::table::NONE;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::generate::{Mark, Printer};

/// How long a sentence is to be.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub words: u32,
    /// Whether to aim at that many, and not just to keep within them.
    pub is_aim: bool,
}

/// Overrules the random choice of rules.
pub(super) trait Guide {
    /// The rule for the phrase at `place` among the symbols (`NONE` for the root), which may have
    /// `room` words.
    fn rule(&mut self, category: usize, place: u32, room: u32) -> Option<u32>;

    /// Notes that a rule was taken.
    fn took(&mut self, rule: u32);
}

/// A symbol that is still to be said.
#[derive(Clone, Copy)]
struct Task {
    /// Its index among the grammar's symbols, or `NONE` for the root.
    place: u32,
    /// How many words the sentence may have once it is said.
    end: u32,
    /// How many daughters to its left wait for their rules to end, as on a parser's stack.
    waiting: u32,
}

/// What derivations reuse.
pub(super) struct Deriver<'t> {
    pub language: Language<'t>,
    pub patterns: Patterns<'t>,
    /// Past this many waiting daughters phrases are kept short, so that the parser takes the text.
    nesting: usize,
    tasks: Vec<Task>,
    word: String,
}

impl<'t> Deriver<'t> {
    #[inline]
    pub fn new(language: Language<'t>, patterns: Patterns<'t>, nesting_limit: usize) -> Self {
        Self {
            language,
            patterns,
            nesting: nesting_limit / 2,
            tasks: Vec::new(),
            word: String::new(),
        }
    }

    /// The text of one random derivation. A `guide` has the first say on each rule.
    #[inline]
    pub fn derive(
        &mut self,
        grammar: &MeasuredGrammar,
        size: Size,
        choices: &mut Choices<'_>,
        mut guide: Option<&mut dyn Guide>,
    ) -> Result<String, GenerateError> {
        let MeasuredGrammar { plain, measures, .. } = grammar;
        let least = grammar.shortest_sentence();
        if least > size.words {
            // If even the greatest size is too small, there is a sentence but it is past the limit.
            return Err(if least == NONE || size.words < MOST_WORDS {
                self.language.error(GenerateErrorKind::NoSentence)
            } else {
                self.language.spent(&Budget::new(0))
            });
        }
        let mut printer = Printer::new(self.language.generator);
        let mut words = 0;
        // Rules that add no words could go on for ever, so free choices are limited.
        let mut steps = 64 * size.words as usize + 4 * plain.kinds.len();
        // What the last rule asks of its token. Such a rule has no other daughter.
        let mut class = None;
        self.tasks.clear();
        self.tasks.push(Task { place: NONE, end: size.words, waiting: 0 });
        while let Some(task) = self.tasks.pop() {
            let symbol = plain.symbols.get(task.place as usize).copied();
            let category = match symbol.unwrap_or(Symbol::Category(plain.root)) {
                Symbol::Glue => {
                    printer.glue();
                    continue;
                }
                Symbol::Tight => {
                    printer.mark(Mark::Tight);
                    continue;
                }
                Symbol::Token(token) => {
                    let text = if let Some(text) = self.language.fixed_text(token) {
                        text
                    } else {
                        self.patterns.draw_in(token, class.take(), choices, &mut self.word)?;
                        &self.word
                    };
                    printer.word(token, text, self.language.is_doubtful(token), false);
                    words += 1;
                    continue;
                }
                Symbol::Category(category) => category as usize,
            };
            let shortest = measures.shortest[category];
            let mut room = task.end.saturating_sub(words).max(shortest);
            steps = steps.saturating_sub(1);
            let guided = guide.as_mut().and_then(|guide| guide.rule(category, task.place, room));
            // An empty phrase adds no text, and its shortest derivation may still be huge.
            if steps == 0 && shortest == 0 {
                continue;
            }
            let rule = if let Some(guided) = guided {
                guided
            } else if steps == 0 || choices.is_spent() || task.waiting as usize > self.nesting {
                room = shortest;
                measures.rules[category][0]
            } else {
                grammar.choose(category, room, size.is_aim, choices)
            };
            if let Some(guide) = &mut guide {
                guide.took(rule);
            }
            class = self.language.class_of_rule(plain.rules[rule as usize].origin);
            let task = Task { end: words + room, ..task };
            let spare = room.saturating_sub(measures.rule_shortest[rule as usize]);
            self.push_daughters(grammar, rule, task, if size.is_aim { spare } else { 0 }, choices);
        }
        let text = printer.finish();
        // After a misreading, the next try takes no risks.
        self.patterns.avoids_rivals = text.is_err();
        text
    }

    /// Pushes a task for each symbol of `rule`, from the last to the first, and shares out the
    /// `spare` words among them. The first daughters may also use whatever is not shared out.
    #[inline(always)]
    fn push_daughters(
        &mut self,
        grammar: &MeasuredGrammar,
        rule: u32,
        mother: Task,
        mut spare: u32,
        choices: &mut Choices<'_>,
    ) {
        let rule = &grammar.plain.rules[rule as usize];
        let body = grammar.plain.body(rule);
        let Task { mut end, mut waiting, .. } = mother;
        // How many of the daughters that are left can take more words, and how many in all.
        let mut takers = 0;
        let mut capacity = 0_u64;
        for &symbol in body {
            let slack = grammar.slack(symbol);
            waiting += u32::from(!symbol.is_mark());
            takers += u32::from(slack > 0);
            capacity += u64::from(slack);
        }
        for (place, &symbol) in (rule.start..rule.end).zip(body).rev() {
            waiting -= u32::from(!symbol.is_mark());
            self.tasks.push(Task { place, end, waiting });
            let mut share = 0;
            if spare > 0 && grammar.slack(symbol) > 0 {
                let slack = grammar.slack(symbol);
                capacity -= u64::from(slack);
                // It takes at least what the others cannot, and up to twice an even share.
                let least = u64::from(spare).saturating_sub(capacity) as u32;
                let most = (2 * spare / takers).clamp(least, spare);
                share = (least + choices.below(most - least + 1)).min(slack);
                spare -= share;
                takers -= 1;
            }
            end = end.saturating_sub(grammar.measures.length(symbol) + share);
        }
    }
}
