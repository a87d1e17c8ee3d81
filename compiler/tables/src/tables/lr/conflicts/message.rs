//! Wording a conflict, in the grammar's own names.

use super::reading::Reading;
use super::{Conflict, Explainer, Move};
use ambigram_model::diagnostic::{Diagnostics, listed};
use ambigram_model::grammar::{Rule, RuleId, TokenId};
use ambigram_model::sets::CollectVec;
use std::ops::Range;

impl Explainer<'_> {
    fn word(&self, token: TokenId) -> String {
        let text = self.examples[token.index()]
            .as_ref()
            .unwrap_or(&self.grammar.tokens[token.index()].name.text);
        text.chars()
            .map(|character| {
                if character.is_control() {
                    character.escape_default().to_string()
                } else {
                    character.into()
                }
            })
            .collect()
    }

    /// The tokens of a reading, with each of `marks` in brackets that start with its label.
    fn text(&self, reading: &Reading, marks: &[(Range<usize>, String)]) -> String {
        let words = reading
            .tokens
            .iter()
            .filter(|&&token| token != TokenId::END)
            .map(|&token| self.word(token))
            .collect_vec();
        let (open, close) = if words.iter().any(|word| word.contains(['(', ')'])) {
            ("⟨", "⟩")
        } else {
            ("(", ")")
        };
        let mut pieces = Vec::new();
        for index in 0..=words.len() {
            let starting = |empty| {
                marks
                    .iter()
                    .rev()
                    .filter(move |mark| mark.0.start == index && mark.0.is_empty() == empty)
            };
            pieces.extend(starting(true).map(|mark| format!("{open}{}{close}", mark.1.trim_end())));
            if let Some(word) = words.get(index) {
                let opens: String =
                    starting(false).map(|mark| format!("{open}{}", mark.1)).collect();
                let closes = close.repeat(
                    marks
                        .iter()
                        .filter(|mark| mark.0.end == index + 1 && !mark.0.is_empty())
                        .count(),
                );
                pieces.push(format!("{opens}{word}{closes}"));
            }
        }
        pieces.join(" ")
    }

    /// Both readings of one text, each with the phrases that the other lacks. Labels are added only
    /// where brackets alone would not tell them apart.
    fn contrast(&self, readings: &[Reading; 2]) -> [String; 2] {
        let name = |rule: RuleId| {
            format!(
                "{}: ",
                self.grammar.category(self.grammar.rules[rule.index()].mother).name.text
            )
        };
        let render = |labelled: bool| {
            [0, 1].map(|side| {
                let key = |(rule, span): &(RuleId, Range<usize>)| {
                    (span.clone(), if labelled { name(*rule) } else { String::new() })
                };
                let theirs = readings[1 - side].phrases.iter().map(key).collect_vec();
                let mut marks = readings[side]
                    .phrases
                    .iter()
                    .map(key)
                    .filter(|mark| !theirs.contains(mark) && (labelled || mark.0.len() > 1))
                    .collect_vec();
                marks.dedup();
                self.text(&readings[side], &marks)
            })
        };
        Some(render(false))
            .filter(|[first, second]| first != second)
            .unwrap_or_else(|| render(true))
    }

    pub(super) fn show(&self, rule: RuleId) -> String {
        self.rule(rule).map_or("the end of the input".into(), |rule| {
            format!("`{}`", self.grammar.show_rule(rule))
        })
    }

    pub(super) fn describe(
        &self,
        conflict: Conflict,
        readings: Option<[Reading; 2]>,
        diagnostics: &mut Diagnostics,
    ) {
        let loc = self.grammar.rules[self.blamed(conflict).index()].loc;
        let mut rules = vec![self.show(conflict.reduce), self.show(conflict.other.rule())];
        let next = if conflict.token == TokenId::END {
            "the end of the input".into()
        } else {
            format!("`{}`", self.word(conflict.token))
        };
        if self.is_between_variants(conflict) {
            diagnostics
                .error(loc, format!("with {next} next, {} can end in two roles", rules[0]))
                .note("two daughters start at one place, and differ in their `#[above]` or `!`")
                .help("give them the same, or declare `ambiguous;`");
            return;
        }
        let choice = match conflict.other {
            Move::Shift(_) => format!("whether {} ends or {} goes on", rules[0], rules[1]),
            Move::Reduce(_) => format!("whether {} or {} ends", rules[1], rules[0]),
        };
        let (error, remedy) = match readings {
            Some(readings) if readings[0].tokens == readings[1].tokens => {
                let text = self.text(&readings[0], &[]);
                let text =
                    if text.is_empty() { "the empty text".into() } else { format!("`{text}`") };
                let error = diagnostics.error(loc, format!("{text} can be read in two ways"));
                let [first, second] = self.contrast(&readings);
                if first != second {
                    error.note(format!("{first}, or {second}"));
                }
                if rules[0] != rules[1] || first == second {
                    rules.reverse();
                    error.note(format!("the rules at odds are {}", listed(rules, "and")));
                }
                (error, "remove one of the readings")
            }
            readings => {
                let error = diagnostics.error(
                    loc,
                    format!("with {next} next, one token of lookahead does not tell {choice}"),
                );
                for (reading, own) in
                    readings.iter().flatten().zip([Move::Reduce(conflict.reduce), conflict.other])
                {
                    let phrase = reading.phrases.iter().find(|phrase| phrase.0 == own.rule());
                    let label =
                        |rule: &Rule| format!("{}: ", self.grammar.category(rule.mother).name.text);
                    let marks = phrase
                        .zip(self.rule(own.rule()))
                        .map(|(phrase, rule)| (phrase.1.clone(), label(rule)))
                        .into_iter()
                        .collect_vec();
                    error.note(format!("one reading: {}", self.text(reading, &marks)));
                }
                (error, "write the rules so that the choice is made later")
            }
        };
        if let Some(help) = self.operator_advice(conflict) {
            error.help(help);
        } else {
            self.plain_advice(conflict).into_iter().for_each(|note| _ = error.note(note));
            error.help(format!("{remedy}, or declare `ambiguous;` to keep both"));
        }
    }
}
