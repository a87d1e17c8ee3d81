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

pub struct Judge {
    pub interpreter: Interpreter<'static>,
    pub files: Files,
    /// What makes the round trips, if they are wanted. Spans differ in a text that is said afresh,
    /// so its meanings have none.
    pub traveller: Option<Interpreter<'static>>,
}

#[derive(Default)]
pub struct Verdict {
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
    let mut open = vec![(("", first.view()), ("", second.view()))];
    while let Some(((name, first), (other, second))) = open.pop() {
        if (name, kind(first), first.parts().len()) != (other, kind(second), second.parts().len()) {
            return false;
        }
        open.extend(parts(first).into_iter().zip(parts(second)));
    }
    true
}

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

impl Judge {
    pub fn run(&self, case: &Case) -> Verdict {
        let mut verdict = Verdict::default();
        let text = case.input.text();
        let parsed = match case.expectation {
            Expectation::Trees(_) => self.interpreter.parse(text),
            _ => sentence::read(&self.interpreter, text),
        };
        let readings = match parsed {
            Ok(readings) => readings,
            Err(error) => return Verdict { messages: self.refused(case, error), ..verdict },
        };
        verdict.used = readings.forest().used_rules().map(|rule| rule.0).collect();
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
        verdict.messages.extend(fault.or_else(|| self.wrong_meaning(case, &readings)));
        if let Some(traveller) = self.traveller.as_ref().filter(|it| it.has_meanings())
            && verdict.messages.is_empty()
        {
            round_trip::check(traveller, &case.input, &mut verdict);
        }
        verdict
    }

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
        Vec::from_iter(is_doubtful.then_some(warning))
    }

    fn wrong_meaning(&self, case: &Case, readings: &Readings<'_>) -> Option<Message<'static>> {
        let first = &case.meanings.first()?.1;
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
            missing.retain(|wanted| !is_same(&wanted.0, &meaning));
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
