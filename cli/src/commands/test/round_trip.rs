//! Checking that each meaning of a text is said as a text that has it.

use super::runner::CaseResult;
use crate::message::{Message, Severity};
use crate::place::Place;
use ambigram_interpreter::{InputError, InputErrorKind, Interpreter, Wanted};
use ambigram_terms::term::Term;

/// How many meanings of one text make the round trip.
const MOST_TRIPS: usize = 10;

/// Adds the outcome for an `input` that parses.
pub fn check(interpreter: &Interpreter<'_>, input: &Place<'static>, result: &mut CaseResult) {
    let outcome = interpreter.parse(input.text()).and_then(|readings| {
        for meaning in readings.meanings().take(MOST_TRIPS) {
            round_trip(interpreter, &meaning?)?;
            result.trips += 1;
        }
        Ok(())
    });
    match outcome {
        Ok(()) => {}
        Err(error) if error.kind == InputErrorKind::Irreversible => {
            result.one_way = Some(error.message)
        }
        Err(error) => {
            let fault = Message::of_input(Severity::Error, error, input);
            result.messages.push(fault.retitled("the round trip fails", ""));
        }
    }
}

/// Says a meaning, and looks for it among those of the text.
fn round_trip(interpreter: &Interpreter<'_>, meaning: &Term) -> Result<(), InputError> {
    let fault = |kind, what: &str| InputError::new(kind, format!("{meaning} {what}"));
    let text = interpreter.generate(meaning, Wanted::First, |texts| texts.next());
    let text = text.unwrap_or_else(|| Err(fault(InputErrorKind::Invalid, "has no text")))?;
    let unread = |error: InputError| {
        fault(error.kind, &format!("is said as {text:?}, which gives the error: {error}"))
    };
    let readings = interpreter.parse(&text).map_err(unread)?;
    let mut other = None;
    for found in readings.meanings() {
        match found.map_err(unread)? {
            found if found == *meaning => return Ok(()),
            found => other.get_or_insert(found),
        };
    }
    let other = other.map_or("nothing".into(), |other| other.to_string());
    Err(fault(InputErrorKind::Invalid, &format!("is said as {text:?}, which means {other}")))
}
