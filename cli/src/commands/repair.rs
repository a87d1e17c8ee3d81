//! `ambigram parse --repair`: the nearest sentence.

use crate::answer::{Answer, Disconnected};
use crate::arguments::Style;
use crate::batch::{self, Inputs, Task};
use crate::exit::{Exit, Stop};
use crate::message::Severity;
use ambigram_engines::repair::{Edit, EditKind, Repair, Repairer};
use ambigram_interpreter::{InputError, InputErrorKind, Interpreter};
use clap::Args;
use serde_json::{Value, json};

#[derive(Args)]
pub struct RepairFlags {
    /// Print one line an input: the fewest edits of words that make it a sentence, a tab, and that
    /// sentence
    #[arg(long, conflicts_with_all = ["count", "trees", "limit", "nesting_limit", "predict"])]
    #[arg(conflicts_with_all = ["ranked", "probability"])]
    pub repair: bool,
    /// Insert, delete or replace at most N words [default: 3]
    #[arg(long, value_name = "N", requires = "repair")]
    max_edits: Option<usize>,
}

pub fn run(
    flags: &RepairFlags,
    interpreter: Interpreter<'static>,
    input: Inputs<'_>,
    style: Style,
) -> Result<Exit, Stop> {
    batch::run(
        Repairing::new(interpreter, flags.max_edits, "`--max-edits` allows more"),
        input,
        style,
    )
}

#[derive(Clone, Copy)]
pub struct Repairing {
    interpreter: &'static Interpreter<'static>,
    repairer: &'static Repairer<'static, ()>,
    /// What to say of an input that needs too many edits.
    advice: &'static str,
}

fn describe(edit: &Edit) -> Value {
    let kind = match edit.kind() {
        EditKind::Insert => "insert",
        EditKind::Delete => "delete",
        _ => "replace",
    };
    json!({
        "kind": kind,
        "span": [edit.span().start, edit.span().end],
        "found": edit.found(),
        "word": edit.word(),
        "placeholder": edit.placeholder(),
    })
}

impl Repairing {
    pub fn new(
        interpreter: Interpreter<'static>,
        max_edits: Option<usize>,
        advice: &'static str,
    ) -> Self {
        // Like the grammar they are never freed, so that threads can borrow from them.
        let interpreter = &*Box::leak(Box::new(interpreter));
        let repairer = Box::leak(Box::new(interpreter.repairer(max_edits)));
        Self { interpreter, repairer, advice }
    }

    fn add_members(&self, repair: &Repair<()>, answer: &mut Answer<'_>) {
        answer.member("text", repair.text());
        answer.member("edits", repair.edits().iter().map(describe).collect::<Vec<_>>());
        if self.interpreter.has_meanings()
            && let Ok(readings) = self.interpreter.parse(repair.text())
            && let Some(Ok(best)) = readings.ranked().next()
            && let Some(Ok(meaning)) = best.value().meanings().next()
        {
            answer.member("meaning", meaning.to_string());
        }
    }
}

impl Task for Repairing {
    fn answer(&self, answer: &mut Answer<'_>) -> Result<(), Disconnected> {
        match answer.input().map(|input| self.repairer.repair(input)) {
            Some(Ok(repair)) if answer.is_json() => self.add_members(&repair, answer),
            Some(Ok(repair)) => {
                let line = format!("{}\t{}", repair.edits().len(), repair.text());
                answer.sole_result("text", Some(&line));
            }
            Some(Err(error)) => {
                let mut error = InputError::from(error);
                if error.kind == InputErrorKind::Syntax {
                    error.note = Some(self.advice.into());
                }
                answer.report(Severity::Error, error);
                answer.sole_result("text", None);
            }
            None => answer.sole_result("text", None),
        }
        Ok(())
    }
}
