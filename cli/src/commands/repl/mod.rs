//! `ambigram repl`: a prompt that parses, generates and completes.

mod request;
mod session;
mod tab;

use super::{complete, generate, parse, sentences};
use crate::arguments::{Source, Style};
use crate::console::{tell, write_messages, write_output};
use crate::exit::{Exit, Stop};
use crate::lines::Lines;
use crate::message::Message;
use crate::{batch, texts};
use ambigram_engines::listing::Sentences;
use ambigram_engines::sample::Samples;
use ambigram_interpreter::{Limits, Wanted};
use clap::Args;
use request::Verb;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{CompletionType, Config, Editor};
use session::Session;
use std::cell::RefCell;
use std::ffi::OsStr;
use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;

/// How many sentences `:sample` prints, unless it is told.
const SAMPLES: usize = 5;

#[derive(Args)]
#[command(after_help = "\
A line is parsed, Tab completes it, and `:help` lists the commands.

Examples:
  ambigram repl english.gram
  echo ':generate Sleep(Ann)' | ambigram repl english.gram")]
pub struct Repl {
    #[command(flatten)]
    source: Source,
    /// Print at most N results a line, and warn if there are more
    #[arg(long, value_name = "N", default_value = "10")]
    limit: NonZeroUsize,
    /// Give up on a line after so many steps [default: as for `parse` and `generate`]
    #[arg(long, value_name = "STEPS")]
    work_limit: Option<usize>,
}

struct Prompt<'s> {
    session: &'s RefCell<Session>,
    style: Style,
    limit: usize,
    /// The seed of the next samples.
    seed: u64,
}

pub fn run(arguments: &Repl, style: Style) -> Result<Exit, Stop> {
    let limits = Limits { work: arguments.work_limit, nesting: None };
    let session = &RefCell::new(Session::new(&arguments.source, limits, style)?);
    let mut prompt = Prompt { session, style, limit: arguments.limit.get(), seed: 0 };
    if io::stdin().is_terminal() { prompt.converse() } else { prompt.follow() }
}

fn unread(error: impl std::fmt::Display) -> Stop {
    Message::error(format!("cannot read standard input: {error}")).into()
}

impl Prompt<'_> {
    /// Answers a person. A line that failed is no reason for the command to.
    fn converse(&mut self) -> Result<Exit, Stop> {
        let config = Config::builder().completion_type(CompletionType::List);
        let config = config.completion_show_all_if_ambiguous(true).auto_add_history(true).build();
        let history = MemHistory::with_config(&config);
        let mut editor = Editor::with_history(config, history).map_err(unread)?;
        editor.set_helper(Some(tab::Tab(self.session)));
        if !self.style.quiet {
            write_messages(
                "Type a sentence. Tab completes it, `:help` lists the commands, and Ctrl-D ends.\n",
            );
        }
        loop {
            let prompt = format!("{}> ", self.session.borrow().start());
            match editor.readline(&prompt) {
                Ok(line) if self.answer(&line)?.is_some() => {}
                Ok(_) | Err(ReadlineError::Eof) => return Ok(Exit::Success),
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    self.fail(Message::error("what was typed is not UTF-8"));
                }
                Err(error) => return Err(unread(error)),
            }
        }
    }

    /// Answers the lines of a file or of another program.
    fn follow(&mut self) -> Result<Exit, Stop> {
        let mut exit = Exit::Success;
        for lines in Lines::new(io::stdin().lock()) {
            for line in lines.map_err(unread)? {
                let outcome = match line.text {
                    Ok(text) => self.answer(&text)?,
                    Err(reason) => {
                        Some(self.fail(Message::error(format!("cannot read the input: {reason}"))))
                    }
                };
                match outcome {
                    Some(Exit::Success) => {}
                    Some(failure) => exit = failure,
                    None => return Ok(exit),
                }
            }
        }
        Ok(exit)
    }

    fn fail(&self, error: Message<'_>) -> Exit {
        tell(&[error], self.style.json);
        Exit::InputFailed
    }

    /// How a line went, or `None` if it asks for the end.
    fn answer(&mut self, line: &str) -> Result<Option<Exit>, Stop> {
        let mut session = self.session.borrow_mut();
        let style = self.style;
        let limit = Some(self.limit);
        let (verb, rest) = match request::read(line) {
            Ok(request) => request,
            Err(error) => return Ok(Some(self.fail(*error))),
        };
        let is_loaded = match verb {
            Verb::Quit => return Ok(None),
            Verb::Start => session.reload(Some(rest.trim().into()).filter(|_| !rest.is_empty())),
            Verb::Reload => {
                let start = session.chosen_start();
                session.reload(start)
            }
            _ => {
                session.refresh();
                true
            }
        };
        tell(&std::mem::take(&mut session.news), style.json);
        let interpreter = session.interpreter();
        let input = Some(OsStr::new(rest));
        let outcome = match verb {
            _ if !is_loaded => Ok(Exit::InputFailed),
            _ if line.trim().is_empty() => Ok(Exit::Success),
            Verb::Start | Verb::Reload | Verb::Quit => Ok(Exit::Success),
            Verb::Help => write_output(&request::help()).map(|()| Exit::Success),
            Verb::Parse | Verb::Trees => {
                let task = parse::listing(interpreter, session.grammar, verb == Verb::Trees, limit);
                batch::run(task, input, style)
            }
            Verb::Count => batch::run(parse::Counting(interpreter), input, style),
            Verb::Generate | Verb::All => {
                let wanted = if verb == Verb::All { Wanted::All } else { Wanted::First };
                batch::run(generate::saying(interpreter, wanted, limit), input, style)
            }
            Verb::Complete => {
                let task =
                    complete::Completing { completer: session.completer(), is_unfinished: false };
                batch::run(task, input, style)
            }
            Verb::Repair => batch::run(session.repairing(), input, style),
            Verb::Sentences => {
                match if rest.is_empty() { Ok(self.limit) } else { rest.trim().parse() } {
                    Ok(count) => interpreter.with_language(|language, options| {
                        sentences::print(Sentences::new(language, options), count, style)
                    }),
                    Err(_) => Ok(self.fail(Message::error("`:sentences` takes a number"))),
                }
            }
            Verb::Sample => match if rest.is_empty() { Ok(SAMPLES) } else { rest.trim().parse() } {
                Ok(count) => interpreter.with_language(|language, options| {
                    self.seed += 1;
                    texts::print(Samples::new(language, self.seed, options).take(count), style)
                }),
                Err(_) => Ok(self.fail(Message::error("`:sample` takes a number"))),
            },
        };
        match outcome {
            Err(Stop::Refused(messages)) => {
                tell(&messages, style.json);
                Ok(Some(Exit::InputFailed))
            }
            outcome => outcome.map(Some),
        }
    }
}
