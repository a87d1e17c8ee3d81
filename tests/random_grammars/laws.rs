//! What must hold for the functions that the macro emits for one grammar.

use crate::census::Census;
use crate::inputs::Inputs;
use crate::linked::{Function, INVALID, Layout, MOST_MEANINGS};
use crate::subject::{Fault, Results, Subject, text_of, with_flags, without_places};
use ambigram::Term;

pub fn check(subject: &dyn Subject, inputs: &Inputs, census: &mut Census) -> Result<(), Fault> {
    for text in &inputs.sentences {
        a_sample_parses(subject, text)?;
    }
    for text in inputs.texts() {
        every_way_to_parse_agrees(subject, text)?;
    }
    for value in &inputs.parsed_values {
        a_parsed_value_can_be_generated(subject, value)?;
    }
    for value in inputs.values() {
        the_law_holds(subject, value, census)?;
        no_brackets_can_be_removed(subject, value, census)?;
    }
    Ok(())
}

/// What two values must have in common to be the same for the law.
fn essence(value: &Term) -> Term {
    with_flags(&without_places(value))
}

/// Whether `readings` are all that a text has, and each of them is `value`.
fn means_only(readings: &Results, value: &Term) -> bool {
    let is_value = |reading: &Result<Term, _>| reading.as_ref().map(essence) == Ok(essence(value));
    readings.len() < MOST_MEANINGS && readings.iter().all(is_value)
}

fn a_sample_parses(subject: &dyn Subject, text: &str) -> Result<(), Fault> {
    match &subject.read(Function::ParseAll, text)?[..] {
        [Err(error), ..] if !error.starts_with(INVALID) => {
            Err(format!("the sample {text:?} does not parse: {error}"))
        }
        _ => Ok(()),
    }
}

/// `parse` gives the only meaning or the only error of `parse_all`, and so do its relatives.
fn every_way_to_parse_agrees(subject: &dyn Subject, text: &str) -> Result<(), Fault> {
    let all = subject.read(Function::ParseAll, text)?;
    let one = subject.read(Function::Parse, text)?;
    let agrees = match (&all[..], &one[0]) {
        ([only], result) => only == result,
        ([Ok(first), ..], Err(_)) => !means_only(&all, first),
        (_, Ok(_)) => all.len() == MOST_MEANINGS || all.contains(&one[0]),
        (_, Err(_)) => true,
    };
    if !agrees {
        return Err(format!("on {text:?}, `parse` gives {one:?} and `parse_all` {all:?}"));
    }
    let relatives = [
        (Function::Recover, subject.grammar().has("error_rule")),
        (Function::ParseTokens, subject.grammar().has("own_lexer") && one[0].is_ok()),
    ];
    for (function, _) in relatives.into_iter().filter(|relative| relative.1) {
        let other = subject.read(function, text)?;
        if other != one {
            return Err(format!("on {text:?}, `parse` gives {one:?} and {function:?} {other:?}"));
        }
    }
    Ok(())
}

fn a_parsed_value_can_be_generated(subject: &dyn Subject, value: &Term) -> Result<(), Fault> {
    match &subject.call(Function::Generate, value, Layout::OneLine)?[0] {
        Ok(_) => Ok(()),
        Err(error) => Err(format!("the parsed value {value} is not generated: {error}")),
    }
}

/// Every text of `value`, in every layout, has it among its readings.
fn the_law_holds(subject: &dyn Subject, value: &Term, census: &mut Census) -> Result<(), Fault> {
    let mut results = subject.call(Function::GenerateAll, value, Layout::OneLine)?;
    for layout in Layout::ALL {
        results.extend(subject.call(Function::Generate, value, layout)?);
    }
    census.count(if results[0].is_ok() { "values generated" } else { "values refused" });
    let mut texts: Vec<_> = results.iter().flatten().map(text_of).collect();
    texts.sort_unstable();
    texts.dedup();
    for text in texts {
        let readings = subject.read(Function::ParseAll, text)?;
        if readings.iter().flatten().any(|reading| essence(reading) == essence(value)) {
            census.count("texts read back");
        } else if readings.len() == MOST_MEANINGS {
            census.count("texts with too many readings to tell");
        } else {
            return Err(format!("{value} is generated as {text:?}, which gives {readings:?}"));
        }
    }
    Ok(())
}

fn no_brackets_can_be_removed(
    subject: &dyn Subject,
    value: &Term,
    census: &mut Census,
) -> Result<(), Fault> {
    let Ok(text) = &subject.call(Function::Generate, value, Layout::OneLine)?[0] else {
        return Ok(());
    };
    let text = text_of(text);
    let mut openings = Vec::new();
    for (at, bracket) in text.match_indices(['(', ')']) {
        if bracket == "(" {
            openings.push(at);
        } else if let Some(opening) = openings.pop() {
            census.count("pairs of brackets tried");
            let shorter = [&text[..opening], &text[opening + 1..at], &text[at + 1..]].join(" ");
            if means_only(&subject.read(Function::ParseAll, &shorter)?, value) {
                return Err(format!("{value} is generated as {text:?}, but {shorter:?} will do"));
            }
        }
    }
    Ok(())
}
