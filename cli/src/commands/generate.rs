//! `ambigram generate`: the texts of meanings.

use crate::answer::{Answer, Unheard};
use crate::arguments::{Generate, Style};
use crate::batch::{self, Task};
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::Severity;
use ambigram_compiler::interpret::{Interpreter, Limits, Wanted};
use ambigram_runtime::term::Term;
use std::num::NonZeroUsize;

pub fn run(arguments: &Generate, style: Style) -> Result<Exit, Stop> {
    let limits = Limits { work: arguments.work_limit, nesting: arguments.nesting_limit };
    let task = Saying {
        interpreter: Grammar::load(&arguments.source, None)?.interpreter(limits, style)?,
        wanted: if arguments.all { Wanted::All } else { Wanted::First },
        limit: arguments.limit.map(NonZeroUsize::get),
    };
    batch::run(task, arguments.input.as_deref(), style)
}

struct Saying {
    interpreter: Interpreter<'static>,
    wanted: Wanted,
    limit: Option<usize>,
}

impl Task for Saying {
    fn answer(&self, answer: &mut Answer<'_>) -> Result<(), Unheard> {
        // A sentence may be empty, but no term is.
        if answer.is_blank_line() {
            return Ok(());
        }
        let shortfall = |shown| format!("printed only {shown} of the texts");
        match answer.input().map(str::parse::<Term>) {
            Some(Ok(meaning)) => self.interpreter.generate(&meaning, self.wanted, |texts| {
                answer.results("texts", texts, self.limit, shortfall)
            })?,
            Some(Err(error)) => answer.report(Severity::Error, error.into()),
            None => {}
        }
        Ok(())
    }
}
