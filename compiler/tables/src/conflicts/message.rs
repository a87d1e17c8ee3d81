//! Wording a conflict, in the grammar's own names.

use super::reading::{Phrase, Reading};
use super::{Conflict, Explainer, Move};
use ambigram_model::diagnostic::{Diagnostic, Diagnostics};
use ambigram_model::grammar::{RuleId, TokenId};

const END_OF_INPUT: &str = "the end of the input";

/// A pair of brackets round some tokens of an example. The label stands after the opening one.
#[derive(PartialEq)]
struct Bracket {
    start: usize,
    end: usize,
    label: String,
}

impl Explainer<'_> {
    /// A token as it stands in an example.
    fn word(&self, token: TokenId) -> String {
        let text =
            self.examples[token.index()].as_ref().unwrap_or(&self.grammar.token(token).name.text);
        let mut word = String::new();
        for character in text.chars() {
            if character.is_control() {
                word += &character.escape_default().to_string();
            } else {
                word.push(character);
            }
        }
        word
    }

    /// The tokens of a reading with `brackets`, of which the inner ones come first.
    fn text(&self, reading: &Reading, brackets: &[Bracket]) -> String {
        let mut words = Vec::new();
        for &token in &reading.tokens {
            if token != TokenId::END {
                words.push(self.word(token));
            }
        }
        let has_parentheses = words.iter().any(|word| word.contains('(') || word.contains(')'));
        let open = if has_parentheses { '⟨' } else { '(' };
        let close = if has_parentheses { '⟩' } else { ')' };
        let mut pieces = Vec::new();
        for index in 0..words.len() + 1 {
            let mut opening = String::new();
            let mut closing = String::new();
            for Bracket { start, end, label } in brackets.iter().rev() {
                if *start == index && start == end {
                    pieces.push(format!("{open}{}{close}", label.trim_end()));
                } else if *start == index {
                    opening += &format!("{open}{label}");
                }
                if *end == index + 1 && start < end {
                    closing.push(close);
                }
            }
            if let Some(word) = words.get(index) {
                pieces.push(format!("{opening}{word}{closing}"));
            }
        }
        pieces.join(" ")
    }

    fn bracket(&self, phrase: Phrase, is_labelled: bool) -> Bracket {
        let mother = self.grammar.category(self.grammar.rule(phrase.rule).mother);
        let label = if is_labelled { format!("{}: ", mother.name.text) } else { String::new() };
        Bracket { start: phrase.start, end: phrase.end, label }
    }

    /// The text of a reading, with brackets round the phrases that the `other` lacks.
    fn contrast(&self, reading: &Reading, other: &Reading, is_labelled: bool) -> String {
        let mut theirs = Vec::new();
        for &phrase in &other.phrases {
            theirs.push(self.bracket(phrase, is_labelled));
        }
        let mut brackets = Vec::new();
        for &phrase in &reading.phrases {
            let bracket = self.bracket(phrase, is_labelled);
            // Without a label, brackets round one token say nothing.
            let is_telling = is_labelled || phrase.end > phrase.start + 1;
            if is_telling && !theirs.contains(&bracket) && brackets.last() != Some(&bracket) {
                brackets.push(bracket);
            }
        }
        self.text(reading, &brackets)
    }

    /// Both readings of one text, if they can be told apart. Labels are added only where brackets
    /// alone would not do that.
    fn both_readings(&self, [first, second]: &[Reading; 2]) -> Option<String> {
        for &is_labelled in &[false, true] {
            let one = self.contrast(first, second, is_labelled);
            let other = self.contrast(second, first, is_labelled);
            if one != other {
                return Some(format!("{one}, or {other}"));
            }
        }
        None
    }

    pub(super) fn show(&self, rule: RuleId) -> String {
        match self.rule(rule) {
            Some(rule) => format!("`{}`", self.grammar.show_rule(rule)),
            None => END_OF_INPUT.into(),
        }
    }

    /// Reports a conflict. The `readings` are for its reduction and for its other move.
    pub(super) fn describe(
        &self,
        conflict: Conflict,
        readings: Option<&[Reading; 2]>,
        diagnostics: &mut Diagnostics,
    ) {
        let loc = self.grammar.rule(self.blamed(conflict)).loc;
        let ending = self.show(conflict.reduce);
        let other = self.show(conflict.other.rule());
        let next = match conflict.token {
            TokenId::END => END_OF_INPUT.into(),
            token => format!("`{}`", self.word(token)),
        };
        if self.is_between_variants(conflict) {
            let note = if self.grammar.lexing.copies.is_empty() {
                "two daughters start at one place, and differ in their `#[above]` or `!`"
            } else {
                "two daughters start at one place, and only one has a `%tight` before it"
            };
            diagnostics
                .error(loc, format!("with {next} next, {ending} can end in two roles"))
                .note(note)
                .help("give them the same, or declare `ambiguous;`");
            return;
        }
        if let Some(readings @ [first, second]) = readings
            && first.tokens == second.tokens
        {
            let text = self.text(first, &[]);
            let text = if text.is_empty() { "the empty text".into() } else { format!("`{text}`") };
            let error = diagnostics.error(loc, format!("{text} can be read in two ways"));
            let both = self.both_readings(readings);
            let names_rules = ending != other || both.is_none();
            if let Some(both) = both {
                error.note(both);
            }
            if names_rules {
                error.note(format!("the rules at odds are {other} and {ending}"));
            }
            return self.advise(conflict, "remove one of the readings", error);
        }
        let choice = match conflict.other {
            Move::Shift(_) => format!("whether {ending} ends or {other} goes on"),
            Move::Reduce(_) => format!("whether {other} or {ending} ends"),
        };
        let message = format!("with {next} next, one token of lookahead does not tell {choice}");
        let error = diagnostics.error(loc, message);
        if let Some([first, second]) = readings {
            error.note(self.one_reading(first, conflict.reduce));
            error.note(self.one_reading(second, conflict.other.rule()));
        }
        self.advise(conflict, "write the rules so that the choice is made later", error);
    }

    /// A note that shows a reading, with brackets round its first phrase of `rule`.
    fn one_reading(&self, reading: &Reading, rule: RuleId) -> String {
        let text = match reading.phrases.iter().find(|phrase| phrase.rule == rule) {
            Some(&phrase) => self.text(reading, &[self.bracket(phrase, true)]),
            None => self.text(reading, &[]),
        };
        format!("one reading: {text}")
    }

    /// Adds help to an `error`. The `remedy` is for a conflict that is not between operators.
    fn advise(&self, conflict: Conflict, remedy: &str, error: &mut Diagnostic) {
        if let Some(help) = self.operator_advice(conflict) {
            error.help(help);
        } else {
            self.note_settlements(conflict, error);
            error.help(format!("{remedy}, or declare `ambiguous;` to keep both"));
        }
    }
}
