//! The messages for a text that has no tree, with the features that clash in it.

use crate::message::{Message, Severity};
use crate::place::{Files, Place};
use ambigram_engines::explain::{Clash, ClashSide};
use ambigram_interpreter::{InputError, Interpreter};
use serde_json::{Value, json};

/// An error and then any notes. A clash of two phrases is nearly always the fault, so it is the
/// error. Any other may only be how the grammar says that a word is missing, and is a note.
pub fn explain<'s>(
    error: InputError,
    input: &Place<'s>,
    interpreter: &Interpreter<'_>,
    files: &Files,
) -> Vec<Message<'s>> {
    let clashes = interpreter.clashes(input.text(), &error);
    let mut messages = vec![Message::of_input(Severity::Error, error, input)];
    for (index, (clash, loc)) in clashes.into_iter().enumerate() {
        let is_spoken = |side: &ClashSide| side.span().is_some_and(|span| !span.is_empty());
        let place = |side: &ClashSide| input.within(side.span()?);
        let message = match messages.pop_if(|_| index == 0 && clash.sides().iter().all(is_spoken)) {
            Some(error) => error.retitled(&clash, "where the parser stopped, it "),
            None => Message::new(Severity::Note, &clash).at(place(&clash.sides()[0])),
        };
        let message =
            clash.sides().iter().fold(message, |message, side| message.label(place(side), side));
        let rule = loc.and_then(|loc| files.place(loc));
        let message = message.member("clash", to_json(&clash, rule.as_ref()));
        messages
            .push(message.label(rule, format!("the rule `{}`", clash.rule().unwrap_or_default())));
    }
    messages
}

fn to_json(clash: &Clash, rule: Option<&Place<'_>>) -> Value {
    let side = |side: &ClashSide| {
        let span = side.span().map(|span| [span.start, span.end]);
        json!({ "value": side.value().to_string(), "text": side.text(), "span": span })
    };
    json!({
        "feature": clash.feature(),
        "sides": clash.sides().each_ref().map(side),
        "rule": clash.rule(),
        "file": rule.map(|place| place.name),
        "line": rule.map(|place| place.lines().1),
    })
}
