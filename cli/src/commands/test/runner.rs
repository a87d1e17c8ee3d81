//! Running one case of a suite.

use super::round_trip;
use super::suite::{Case, Expectation};
use crate::message::{Message, Severity};
use crate::place::Files;
use crate::{clashes, sentence};
use ambigram_interpreter::{InputError, InputErrorKind, Interpreter, Readings};
use ambigram_runtime::error::Quoted;
use ambigram_terms::term::{Term, TermKind, TermRef};
use std::collections::BTreeSet;

/// How many meanings a message lists.
const MOST_SHOWN: usize = 3;

/// Runs the cases that have one start symbol.
pub struct Runner {
    pub interpreter: Interpreter<'static>,
    pub files: Files,
    /// What makes the round trips, if they are wanted. Spans differ in a text that is said afresh,
    /// so its meanings have none.
    pub round_tripper: Option<Interpreter<'static>>,
}

/// What running one case has shown.
#[derive(Default)]
pub struct CaseResult {
    /// The case has failed if any is an error.
    pub messages: Vec<Message<'static>>,
    /// The lowered rules in its trees.
    pub used: BTreeSet<u32>,
    /// How many meanings came back from the round trip.
    pub trips: usize,
    /// Why no round trip could be made, if the grammar is one-way.
    pub one_way: Option<String>,
}

/// Whether two meanings are the same, but for the order of fields and a `.0` after a number.
fn is_same(first: &Term, second: &Term) -> bool {
    fn kind(term: TermRef<'_>) -> TermKind<'_> {
        match term.kind() {
            TermKind::Number(digits) => {
                TermKind::Number(digits.strip_suffix(".0").unwrap_or(digits))
            }
            other => other,
        }
    }
    fn parts(term: TermRef<'_>) -> Vec<(&str, TermRef<'_>)> {
        let mut parts: Vec<_> = match term.kind() {
            TermKind::Record(_) => term.fields().collect(),
            _ => term.parts().map(|part| ("", part)).collect(),
        };
        parts.sort_by_key(|part| part.0);
        parts
    }
    // The pairs of parts that are yet to be compared, each with the name of its field.
    let mut open = vec![(("", first.view()), ("", second.view()))];
    while let Some(((name, first), (other, second))) = open.pop() {
        if (name, kind(first), first.parts().len()) != (other, kind(second), second.parts().len()) {
            return false;
        }
        open.extend(parts(first).into_iter().zip(parts(second)));
    }
    true
}

/// A count of trees in words.
fn trees(count: &str) -> String {
    match count {
        "0" => "no tree".into(),
        "1" => "1 tree".into(),
        "inf" => "infinitely many trees".into(),
        _ => format!("{count} trees"),
    }
}

fn failure(case: &Case, text: impl ToString) -> Message<'static> {
    Message::error(text).at(Some(case.input.clone()))
}

impl Runner {
    pub fn run(&self, case: &Case) -> CaseResult {
        let mut result = CaseResult::default();
        let text = case.input.text();
        let parsed = match case.expectation {
            Expectation::Trees(_) => self.interpreter.parse(text),
            _ => sentence::read(&self.interpreter, text),
        };
        let readings = match parsed {
            Ok(readings) => readings,
            Err(error) => return CaseResult { messages: self.refused(case, error), ..result },
        };
        result.used = readings.forest().used_rules().map(|rule| rule.0).collect();
        let fault = match case.expectation {
            Expectation::Fails => {
                let count = trees(&readings.count_in_decimal());
                let first = readings.trees().flatten().take(1);
                let fault = failure(case, format!("this must fail, but has {count}"));
                Some(first.fold(fault, |fault, tree| fault.note(format!("it is read as {tree}"))))
            }
            Expectation::Trees(wanted) => {
                let count = readings.count_in_decimal();
                let text = format!("this must have {}, but has {}", trees(wanted), trees(&count));
                (count != wanted).then(|| failure(case, text))
            }
            Expectation::Parses => None,
        };
        result.messages.extend(fault.or_else(|| self.wrong_meaning(case, &readings)));
        if let Some(round_tripper) = self.round_tripper.as_ref().filter(|it| it.has_meanings())
            && result.messages.is_empty()
        {
            round_trip::check(round_tripper, &case.input, &mut result);
        }
        result
    }

    /// The messages for a text that did not parse. There are mostly none if it was meant to fail.
    fn refused(&self, case: &Case, error: InputError) -> Vec<Message<'static>> {
        let may_fail = matches!(case.expectation, Expectation::Fails | Expectation::Trees("0"));
        if !may_fail || !sentence::is_refusal(&error) {
            return clashes::explain(error, &case.input, &self.interpreter, &self.files);
        }
        // A misspelt word would let a starred text pass whatever the rules say.
        let word = error.span.clone().and_then(|span| case.input.within(span));
        let is_doubtful = error.kind == InputErrorKind::UnknownWord
            && word.is_some_and(|word| {
                let is_word = word.text().chars().all(char::is_alphabetic);
                (is_word && case.expectation == Expectation::Fails) || word.has_loose_accents()
            });
        let warning = Message::of_input(Severity::Warning, error, &case.input)
            .retitled("this fails at a word that the grammar lacks", "");
        if is_doubtful { vec![warning] } else { Vec::new() }
    }

    /// The error, if the meanings of a text are not those that its case lists.
    fn wrong_meaning(&self, case: &Case, readings: &Readings<'_>) -> Option<Message<'static>> {
        let (_, first) = case.meanings.first()?;
        if !self.interpreter.has_meanings() {
            let reason = self.interpreter.obstacle().map(ToString::to_string);
            let reason = reason.unwrap_or_else(|| "the start has none".into());
            let text = format!("cannot check the meaning, since {reason}");
            return Some(Message::error(text).at(Some(first.clone())));
        }
        let mut missing = Vec::from_iter(&case.meanings);
        let mut others = Vec::new();
        for meaning in readings.meanings() {
            let meaning = match meaning {
                Ok(meaning) => meaning,
                Err(error) => return Some(Message::of_input(Severity::Error, error, &case.input)),
            };
            let before = missing.len();
            missing.retain(|(wanted, _)| !is_same(wanted, &meaning));
            if missing.len() == before && others.len() <= MOST_SHOWN {
                others.push(meaning);
            }
            if missing.is_empty() && (case.has_others || !others.is_empty()) {
                break;
            }
        }
        let fault = match missing.first() {
            Some((_, place)) => {
                let text = format!("{} does not have this meaning", Quoted(case.input.text()));
                Message::error(text).at(Some(place.clone()))
            }
            None if case.has_others || others.is_empty() => return None,
            None => failure(case, "this has a meaning that is not listed")
                .help("list it, or add the line `= ..` to allow others"),
        };
        Some(others.iter().enumerate().fold(fault, |fault, (index, meaning)| match index {
            MOST_SHOWN => fault.note("it has more meanings"),
            _ => fault.note(format!("it means {meaning}")),
        }))
    }
}
