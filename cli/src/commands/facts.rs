//! `ambigram facts`, `say` and `order`: the facts of texts, and the texts of facts or of words.

use crate::answer::{Answer, Disconnected};
use crate::arguments::{Source, Style};
use crate::batch::{self, Task};
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::{Message, Severity};
use ambigram_interpreter::{Facts, InputError, InputErrorKind, Interpreter, Limits};
use ambigram_terms::term::{Term, TermKind, TermRef};
use clap::{Args, Subcommand};
use std::ffi::OsString;
use std::num::NonZeroUsize;

#[derive(Subcommand)]
pub enum Command {
    /// Print the facts that a text expresses, one list for each reading
    #[command(after_help = "\
Examples:
  ambigram facts english.gram 'John ran fast'")]
    Facts(Reading),
    /// Print a text that expresses each of a list of facts once
    #[command(after_help = "\
Examples:
  ambigram say english.gram '[Run(r), Past(r), Agent(r, j), Name(j, John)]'
  ambigram say --about s english.gram '[Dog(d), Bark(b, d), Sleep(s, d)]'
  ambigram facts english.gram 'John ran fast' | ambigram say --all english.gram")]
    Say {
        #[command(flatten)]
        arguments: Arranging,
        /// Print only texts that are about this index: it is the first in the start's features
        #[arg(long, value_name = "INDEX")]
        about: Option<String>,
    },
    /// Put some words in an order that is a sentence
    #[command(after_help = "\
Examples:
  ambigram order --all english.cfg 'cat dog saw the the'")]
    Order(Arranging),
}

#[derive(Args)]
pub struct Reading {
    #[command(flatten)]
    source: Source,
    /// The text. Without it, each line of standard input is one
    input: Option<OsString>,
    /// Print at most N readings an input, and warn if there are more
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    /// Give up on an input after so many steps [default: 20000000, and 64 a token]
    #[arg(long, value_name = "STEPS")]
    work_limit: Option<usize>,
}

#[derive(Args)]
pub struct Arranging {
    #[command(flatten)]
    source: Source,
    /// What is to be used, in any order. Without it, each line of standard input is one input
    input: Option<OsString>,
    /// Print every different text
    #[arg(long)]
    all: bool,
    /// Print at most N texts an input, and warn if there are more
    #[arg(long, value_name = "N", requires = "all")]
    limit: Option<NonZeroUsize>,
    /// Give up after so many steps for the chart, or for one text [default: 2500000, and more for
    /// a long input]
    #[arg(long, value_name = "STEPS")]
    work_limit: Option<usize>,
}

/// Like its grammar, it is never freed.
fn load(
    source: &Source,
    work: Option<usize>,
    style: Style,
) -> Result<&'static Interpreter<'static>, Stop> {
    let limits = Limits { work, ..Limits::default() };
    Ok(Box::leak(Box::new(Grammar::load(source, None)?.interpreter(limits, style)?)))
}

fn facts(interpreter: &'static Interpreter<'static>) -> Result<Facts<'static>, Stop> {
    interpreter.facts().map_err(|error| Message::error(error.message).into())
}

pub fn run(command: &Command, style: Style) -> Result<Exit, Stop> {
    match command {
        Command::Facts(Reading { source, input, limit, work_limit }) => {
            let interpreter = load(source, *work_limit, style)?;
            let facts = facts(interpreter)?;
            let limit = limit.map(NonZeroUsize::get);
            batch::run(Listing { interpreter, facts, limit }, input.as_deref(), style)
        }
        Command::Say { arguments, .. } | Command::Order(arguments) => {
            let interpreter = load(&arguments.source, arguments.work_limit, style)?;
            let bag = match command {
                Command::Say { about, .. } => Bag::Facts {
                    facts: facts(interpreter)?,
                    about: about.as_deref().map(Term::variable),
                },
                _ => Bag::Words(interpreter),
            };
            let most = if arguments.all { usize::MAX } else { 1 };
            let task = Saying { bag, most, limit: arguments.limit.map(NonZeroUsize::get) };
            batch::run(task, arguments.input.as_deref(), style)
        }
    }
}

struct Listing {
    interpreter: &'static Interpreter<'static>,
    facts: Facts<'static>,
    limit: Option<usize>,
}

impl Task for Listing {
    fn answer(&self, answer: &mut Answer<'_>) -> Result<(), Disconnected> {
        match answer.input().map(|input| self.interpreter.parse(input)) {
            Some(Ok(readings)) => {
                let lists = self.facts.of(&readings).map(|list| Ok(list?.to_string()));
                let shortfall = |shown| format!("printed only {shown} of the readings");
                answer.results("facts", lists, self.limit, shortfall)?;
            }
            Some(Err(error)) => answer.report(Severity::Error, error),
            None => {}
        }
        Ok(())
    }
}

/// What an input holds, with the means to say it.
enum Bag {
    Facts { facts: Facts<'static>, about: Option<Term> },
    Words(&'static Interpreter<'static>),
}

struct Saying {
    bag: Bag,
    /// How many texts are asked for.
    most: usize,
    limit: Option<usize>,
}

fn read_facts(input: &str) -> Result<Vec<Term>, InputError> {
    let list: Term = input.parse()?;
    if list.view().kind() == TermKind::List {
        return Ok(list.view().parts().map(TermRef::to_term).collect());
    }
    let message = "expected a list of facts, such as `[Run(r), Past(r)]`";
    Err(InputError::new(InputErrorKind::Invalid, message).at(0..input.len()))
}

impl Task for Saying {
    fn answer(&self, answer: &mut Answer<'_>) -> Result<(), Disconnected> {
        let Some(input) = answer.input() else { return Ok(()) };
        let texts: Box<dyn Iterator<Item = _>> = match &self.bag {
            Bag::Words(interpreter) => Box::new(interpreter.order(input)),
            Bag::Facts { .. } if answer.is_blank_line() => return Ok(()),
            Bag::Facts { facts, about } => match (read_facts(input), about) {
                (Ok(list), None) => Box::new(facts.say(&list)),
                (Ok(list), Some(index)) => Box::new(facts.say_about(&list, index)),
                (Err(error), _) => Box::new(std::iter::once(Err(error))),
            },
        };
        let shortfall = |shown| format!("printed only {shown} of the texts");
        answer.results("texts", texts.take(self.most), self.limit, shortfall)
    }
}
