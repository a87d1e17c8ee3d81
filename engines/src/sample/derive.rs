//! Deriving one sentence top-down, with its stack on the heap.
//!
//! Each phrase is told how many words the sentence may have at its end, and takes only rules that
//! fit. So no draw is thrown away for its length, and what one phrase leaves passes to the next.
//! Once its steps run out a derivation takes the shortest rules, so it always ends.

use crate::language::Language;
use crate::language::choices::Choices;
use crate::language::patterns::Patterns;
use crate::plain::measures::{MOST_WORDS, Measures, add};
use crate::plain::{Plain, Symbol, graph};
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use ambigram_format::table::NONE;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::generate::Printer;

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
    place: u32,
    /// How many words there may be after it, and how many daughters wait for their rules before it.
    end: u32,
    waiting: u32,
}

pub(super) struct Grammar {
    pub plain: Plain,
    pub measures: Measures,
    /// For each category and each rule, the most words that it can have. A cycle counts as endless.
    longest: Vec<u32>,
    rule_longest: Vec<u32>,
    /// For each category, the running total of the weights of its rules, in their order.
    totals: Vec<Vec<f64>>,
}

impl Grammar {
    pub fn new(plain: Plain) -> Self {
        let measures = Measures::new(&plain);
        let (mut uses, mut totals) = (Vec::new(), Vec::new());
        for rules in &measures.rules {
            let rules = rules.iter().map(|&rule| &plain.rules[rule as usize]);
            let symbols = rules.clone().flat_map(|rule| plain.body(rule));
            uses.push(symbols.filter_map(|symbol| Some(symbol.category()? as u32)).collect());
            let mut total = 0.0;
            let running = rules.map(|rule| {
                total += rule.weight;
                total
            });
            totals.push(running.collect());
        }
        let (longest, rule_longest) = (vec![MOST_WORDS; uses.len()], vec![0; plain.rules.len()]);
        let order = graph::postorder(&uses, plain.root..plain.root + 1).0;
        let mut grammar = Self { plain, measures, longest, rule_longest, totals };
        for category in order {
            let mut most = 0;
            for &rule in &grammar.measures.rules[category as usize] {
                let body = grammar.plain.body(&grammar.plain.rules[rule as usize]);
                let length = body.iter().map(|&symbol| grammar.longest(symbol)).fold(0, add);
                (grammar.rule_longest[rule as usize], most) = (length, most.max(length));
            }
            grammar.longest[category as usize] = most;
        }
        grammar
    }

    #[inline]
    fn longest(&self, symbol: Symbol) -> u32 {
        symbol.category().map_or_else(|| self.measures.length(symbol), |id| self.longest[id])
    }

    /// A rule of `category` with at most `room` words: by weight, and if that is the aim, among
    /// those that can fill the room, or else come nearest.
    #[inline]
    fn choose(&self, category: usize, room: u32, is_aim: bool, choices: &mut Choices<'_>) -> u32 {
        let rules = &self.measures.rules[category][..];
        let fit = rules.partition_point(|&rule| self.measures.rule_shortest[rule as usize] <= room);
        if fit <= 1 {
            return rules[0];
        }
        let (rules, fraction) = (&rules[..fit], choices.fraction());
        if is_aim && room > self.measures.shortest[category] {
            let reach = |rule: u32| match self.plain.rules[rule as usize].weight {
                0.0 => (0, 0.0),
                weight => (self.rule_longest[rule as usize].min(room), weight),
            };
            let (mut best, mut total) = (0, 0.0);
            for (words, weight) in rules.iter().map(|&rule| reach(rule)) {
                if words >= best {
                    (best, total) = (words, if words > best { weight } else { total + weight });
                }
            }
            let mut left = fraction * total;
            let is_hit = |&rule: &u32| {
                let (words, weight) = reach(rule);
                left -= if words == best { weight } else { 0.0 };
                left < 0.0
            };
            return rules.iter().copied().find(is_hit).unwrap_or(rules[0]);
        }
        let totals = &self.totals[category][..fit];
        let point = fraction * totals[fit - 1];
        *rules.get(totals.partition_point(|&total| total <= point)).unwrap_or(&rules[0])
    }
}

/// Weighs each rule by the chance that its daughters can be derived at all. Where features split a
/// category, its parts are then drawn as often as the written rules would give them.
pub(super) fn condition(plain: &mut Plain) {
    let (mut chances, mut weights) = (vec![0.0; plain.kinds.len()], vec![0.0; plain.rules.len()]);
    for _ in 0..16 {
        for (rule, old) in plain.rules.iter().zip(&mut weights) {
            let daughters = plain.body(rule).iter().filter_map(|symbol| symbol.category());
            let new = rule.weight * daughters.map(|daughter| chances[daughter]).product::<f64>();
            chances[rule.mother as usize] += new - core::mem::replace(old, new);
        }
    }
    plain.rules.iter_mut().zip(weights).for_each(|(rule, weight)| rule.weight = weight);
}

/// What derivations reuse.
pub(super) struct Deriver<'t> {
    language: Language<'t>,
    patterns: Patterns<'t>,
    /// Past this many waiting daughters phrases are kept short, so that the parser takes the text.
    nesting: usize,
    tasks: Vec<Task>,
    word: String,
}

impl<'t> Deriver<'t> {
    pub fn new(language: Language<'t>, patterns: Patterns<'t>, nesting_limit: usize) -> Self {
        Self {
            language,
            patterns,
            nesting: nesting_limit / 2,
            tasks: Vec::new(),
            word: String::new(),
        }
    }

    pub fn derive(
        &mut self,
        grammar: &Grammar,
        size: Size,
        choices: &mut Choices<'_>,
        mut guide: Option<&mut dyn Guide>,
    ) -> Result<String, GenerateError> {
        let (Grammar { plain, measures, .. }, generator) = (grammar, self.language.generator);
        match measures.shortest[plain.root as usize] {
            shortest if shortest <= size.words => {}
            shortest if shortest == NONE || size.words < MOST_WORDS => {
                return Err(self.language.error(GenerateErrorKind::NoSentence));
            }
            _ => return Err(self.language.spent(&Budget::new(0))),
        }
        let (mut printer, mut words) = (Printer::new(generator), 0);
        let mut steps = 64 * size.words as usize + 4 * plain.kinds.len();
        self.tasks.clear();
        self.tasks.push(Task { place: NONE, end: size.words, waiting: 0 });
        while let Some(task) = self.tasks.pop() {
            let symbol = plain.symbols.get(task.place as usize).copied();
            let category = match symbol.unwrap_or(Symbol::Category(plain.root)) {
                Symbol::Glue => {
                    printer.glue();
                    continue;
                }
                Symbol::Token(token) => {
                    let text = if generator.lexer.is_literal(token) {
                        generator.lexer.name(token)
                    } else {
                        self.patterns.draw(token, choices, &mut self.word)?;
                        &self.word
                    };
                    printer.word(
                        token,
                        text,
                        generator.tables.doubtful[token as usize] != 0,
                        false,
                    );
                    words += 1;
                    continue;
                }
                Symbol::Category(category) => category as usize,
            };
            let shortest = measures.shortest[category];
            let mut room = task.end.saturating_sub(words).max(shortest);
            steps = steps.saturating_sub(1);
            let guided = guide.as_mut().and_then(|guide| guide.rule(category, task.place, room));
            let rule = match guided {
                _ if steps == 0 && shortest == 0 => continue,
                Some(guided) => guided,
                None if steps == 0
                    || choices.is_spent()
                    || task.waiting as usize > self.nesting =>
                {
                    room = shortest;
                    measures.rules[category][0]
                }
                None => grammar.choose(category, room, size.is_aim, choices),
            };
            guide.iter_mut().for_each(|guide| guide.took(rule));

            // From the last daughter to the first, each is given its end and some of the spare words.
            let mut spare = room.saturating_sub(measures.rule_shortest[rule as usize]);
            let rule = &plain.rules[rule as usize];
            let (body, mut end) = (plain.body(rule), words + room);
            let give =
                |symbol: Symbol| grammar.longest(symbol).saturating_sub(measures.length(symbol));
            let (mut takers, mut capacity, mut waiting) = (0, 0_u64, task.waiting);
            for &symbol in body {
                waiting += u32::from(symbol != Symbol::Glue);
                takers += u32::from(give(symbol) > 0);
                capacity += u64::from(give(symbol));
            }
            for (place, &symbol) in (rule.start..rule.end).zip(body).rev() {
                waiting -= u32::from(symbol != Symbol::Glue);
                self.tasks.push(Task { place, end, waiting });
                let mut share = 0;
                if size.is_aim && spare > 0 && give(symbol) > 0 {
                    capacity -= u64::from(give(symbol));
                    let least = u64::from(spare).saturating_sub(capacity) as u32;
                    let most = (2 * spare / takers).clamp(least, spare);
                    share = (least + choices.below(most - least + 1)).min(give(symbol));
                    (spare, takers) = (spare - share, takers - 1);
                }
                end = end.saturating_sub(measures.length(symbol) + share);
            }
        }
        printer.finish()
    }
}
