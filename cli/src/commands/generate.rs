//! `ambigram generate`: the texts of meanings.

use crate::answer::{Answer, Disconnected};
use crate::arguments::{Source, Style};
use crate::batch::{self, Task};
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::Severity;
use ambigram_interpreter::{Interpreter, Limits, Wanted};
use ambigram_runtime::options::Options;
use ambigram_terms::term::Term;
use clap::Args;
use std::ffi::OsString;
use std::num::NonZeroUsize;

#[derive(Args)]
#[command(after_help = "\
Examples:
  ambigram generate calc.gram 'Add(Number(1), Number(2))'
  ambigram generate --width 40 calc.gram < meanings.txt
  ambigram parse calc.gram '((1)+2)' | ambigram generate --all calc.gram")]
pub struct Generate {
    #[command(flatten)]
    pub source: Source,
    /// The meaning, such as `CallUp(Ann, Boys)`. Without it, each line of standard input is one
    pub input: Option<OsString>,
    /// Print every different text
    #[arg(long)]
    pub all: bool,
    /// Print at most N texts an input, and warn if there are more
    #[arg(long, value_name = "N", requires = "all")]
    pub limit: Option<NonZeroUsize>,
    /// In a grammar with features, give up the search for a text after so many steps [default:
    /// 2500000, and 512 for each part of the meaning]
    #[arg(long, value_name = "STEPS")]
    pub work_limit: Option<usize>,
    /// Refuse a text in which more daughters than this wait for the ends of their rules
    #[arg(long, value_name = "DAUGHTERS")]
    pub nesting_limit: Option<usize>,
    /// Break and indent lines as the grammar says, instead of printing one text a line
    #[arg(long)]
    pub pretty: bool,
    /// As `--pretty`, with lines of up to N characters [default: 80]
    #[arg(long, value_name = "N")]
    pub width: Option<usize>,
    /// As `--pretty`, with N spaces for each step of indentation [default: 4]
    #[arg(long, value_name = "N")]
    pub indent: Option<usize>,
    /// Print only the spaces that keep tokens apart
    #[arg(long, conflicts_with_all = ["pretty", "width", "indent"])]
    pub compact: bool,
}

impl Generate {
    fn is_pretty(&self) -> bool {
        self.pretty || self.width.is_some() || self.indent.is_some()
    }

    fn layout(&self) -> Options {
        match Options::new() {
            options if self.compact => options.compact(),
            options if self.is_pretty() => options
                .width(self.width.unwrap_or(Options::WIDTH))
                .indent(self.indent.unwrap_or(Options::INDENT)),
            options => options.one_line(),
        }
    }
}

pub fn run(arguments: &Generate, style: Style) -> Result<Exit, Stop> {
    let limits = Limits { work: arguments.work_limit, nesting: arguments.nesting_limit };
    let interpreter = Grammar::load(&arguments.source, None)?.interpreter(limits, style)?;
    let task = Saying {
        interpreter: interpreter.laying_out(arguments.layout()),
        drops_line_end: arguments.is_pretty() && !style.json,
        wanted: if arguments.all { Wanted::All } else { Wanted::First },
        limit: arguments.limit.map(NonZeroUsize::get),
    };
    batch::run(task, arguments.input.as_deref(), style)
}

/// What prints the texts of a meaning, one a line.
pub fn saying(
    interpreter: Interpreter<'static>,
    wanted: Wanted,
    limit: Option<usize>,
) -> impl Task {
    let interpreter = interpreter.laying_out(Options::new().one_line());
    Saying { interpreter, drops_line_end: false, wanted, limit }
}

struct Saying {
    interpreter: Interpreter<'static>,
    /// Whether the line end after a result stands for the one that a text ends with.
    drops_line_end: bool,
    wanted: Wanted,
    limit: Option<usize>,
}

impl Task for Saying {
    fn answer(&self, answer: &mut Answer<'_>) -> Result<(), Disconnected> {
        // A sentence may be empty, but no term is.
        if answer.is_blank_line() {
            return Ok(());
        }
        let shortfall = |shown| format!("printed only {shown} of the texts");
        let trim = |mut text: String| {
            text.truncate(text.len() - usize::from(self.drops_line_end && text.ends_with('\n')));
            text
        };
        match answer.input().map(str::parse::<Term>) {
            Some(Ok(meaning)) => self.interpreter.generate(&meaning, self.wanted, |texts| {
                answer.results("texts", texts.map(|text| text.map(trim)), self.limit, shortfall)
            })?,
            Some(Err(error)) => answer.report(Severity::Error, error.into()),
            None => {}
        }
        Ok(())
    }
}
