//! `ambigram parse`: meanings, trees or counts.

use crate::answer::{Answer, Unheard};
use crate::arguments::{Parse, Prediction, Style};
use crate::batch::{self, Task};
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::{Message, Severity};
use ambigram_compiler::interpret::{InputErrorKind, Interpreter, Limits, Readings};
use ambigram_runtime::forest::Count;
use ambigram_runtime::options;
use std::num::NonZeroUsize;

/// How many of infinitely many readings are printed, unless `--limit` says.
const OF_ENDLESS: usize = 10;

pub fn run(arguments: &Parse, style: Style) -> Result<Exit, Stop> {
    let limits = Limits { work: arguments.work_limit, nesting: arguments.nesting_limit };
    let grammar = Grammar::load(&arguments.source, arguments.engine)?;
    let interpreter = grammar.interpreter(limits, style)?;
    let interpreter = interpreter.predicting(prediction(arguments, grammar)?);
    let input = arguments.input.as_deref();
    if arguments.count {
        return batch::run(Counting(interpreter), input, style);
    }
    if let Some(obstacle) = interpreter.obstacle().filter(|_| !arguments.trees && !style.quiet) {
        let note = Message::new(Severity::Note, format!("printing trees, since {obstacle}"))
            .in_grammar(obstacle.loc(), grammar.sources())
            .help("only the macro runs Rust code; `--trees` leaves this note out");
        crate::console::tell(&[note], style.json);
    }
    let trees = arguments.trees || !interpreter.has_meanings();
    let limit = arguments.limit.map(NonZeroUsize::get);
    batch::run(Listing { interpreter, trees, limit }, input, style)
}

fn prediction(arguments: &Parse, grammar: Grammar) -> Result<Option<options::Prediction>, Stop> {
    if arguments.predict.is_some() && !grammar.0.checked.has_features {
        return Err(Message::error("`--predict` needs a grammar with features or gaps").into());
    }
    Ok(arguments.predict.map(|mode| match mode {
        Prediction::BottomUp => options::Prediction::BottomUp,
        Prediction::Limited => options::Prediction::Limited,
        Prediction::Full => options::Prediction::Full,
    }))
}

struct Counting(Interpreter<'static>);

impl Task for Counting {
    fn answer(&self, answer: &mut Answer<'_>) -> Result<(), Unheard> {
        let count = answer.input().and_then(|input| match self.0.parse(input) {
            Ok(readings) => Some(readings.count_in_decimal()),
            Err(error) if error.kind == InputErrorKind::Syntax => Some("0".into()),
            Err(error) if error.kind == InputErrorKind::UnknownWord => {
                answer.report(Severity::Warning, error);
                Some("0".into())
            }
            Err(error) => {
                answer.report(Severity::Error, error);
                None
            }
        });
        answer.sole_result("count", count.as_deref());
        Ok(())
    }
}

struct Listing {
    interpreter: Interpreter<'static>,
    trees: bool,
    limit: Option<usize>,
}

impl Listing {
    fn list(&self, readings: &Readings<'_>, answer: &mut Answer<'_>) -> Result<(), Unheard> {
        let is_endless = readings.count() == Count::Infinite;
        let limit = self.limit.or(is_endless.then_some(OF_ENDLESS));
        let total =
            || if is_endless { "infinitely many".into() } else { readings.count_in_decimal() };
        if answer.is_json() {
            answer.member("count", readings.count_in_decimal());
        }
        if self.trees {
            let shortfall = |shown| format!("printed only {shown} of {} trees", total());
            return answer.results("trees", readings.trees(), limit, shortfall);
        }
        let meanings = readings.meanings().map(|meaning| Ok(meaning?.to_string()));
        let shortfall =
            |shown| format!("printed only {shown} of the meanings of {} trees", total());
        answer.results("meanings", meanings, limit, shortfall)
    }
}

impl Task for Listing {
    fn answer(&self, answer: &mut Answer<'_>) -> Result<(), Unheard> {
        match answer.input().map(|input| self.interpreter.parse(input)) {
            Some(Ok(readings)) => self.list(&readings, answer)?,
            Some(Err(error)) => answer.report(Severity::Error, error),
            None => {}
        }
        Ok(())
    }
}
