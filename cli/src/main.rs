//! The `ambigram` command: check a grammar, and parse and generate with it.

mod answer;
mod arguments;
mod batch;
mod clashes;
mod commands;
mod console;
mod document;
mod exit;
mod grammar;
mod lattices;
mod lines;
mod message;
mod parallel;
mod patch;
mod picture;
mod place;
mod progress;
mod replace;
mod sentence;
mod texts;

use arguments::{Arguments, Command};
use console::{write_messages, write_output};
use exit::{Exit, Stop};
use message::{Message, by_severity};
use std::ffi::OsString;
use std::process::ExitCode;

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().collect();
    let Arguments { command, style } = match Arguments::read(&words) {
        Ok(arguments) => arguments,
        Err(error) => return misused(&error, &words).into(),
    };
    let outcome = match command {
        Command::Check(arguments) => commands::check::run(&arguments, style),
        Command::Parse(arguments) => commands::parse::run(&arguments, style),
        Command::Facts(command) => commands::facts::run(&command, style),
        Command::Generate(arguments) => commands::generate::run(&arguments, style),
        Command::Format(arguments) => commands::format::run(&arguments, style),
        Command::Update(arguments) => commands::update::run(&arguments, style),
        Command::Sentences(arguments) => commands::sentences::run(&arguments, style),
        Command::Sample(arguments) => commands::sample::run(&arguments, style),
        Command::Complete(arguments) => commands::complete::run(&arguments, style),
        Command::Train(arguments) => commands::train::run(&arguments, style),
        Command::Test(arguments) => commands::test::run(&arguments, style),
        Command::Diff(arguments) => commands::diff::run(&arguments, style),
        Command::Doc(arguments) => commands::doc::run(&arguments, style),
        Command::Repl(arguments) => commands::repl::run(&arguments, style),
        Command::Expand(arguments) => commands::expand::run(&arguments, style),
        Command::Completions(arguments) => commands::completions::run(&arguments, style),
    };
    outcome.unwrap_or_else(|stop| stopped(stop, style.json)).into()
}

/// Prints the help or the version, or what is wrong with the call.
fn misused(error: &clap::Error, words: &[OsString]) -> Exit {
    if error.use_stderr()
        && words.iter().take_while(|word| *word != "--").any(|word| word == "--json")
    {
        let text = error.to_string();
        let first = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        let message = Message::error(first.split_whitespace().collect::<Vec<_>>().join(" "));
        return stopped(message.into(), true);
    }
    // A closed pipe is no reason to change the status.
    let _ = error.print();
    if error.use_stderr() { Exit::Refused } else { Exit::Success }
}

fn stopped(stop: Stop, json: bool) -> Exit {
    match stop {
        Stop::OutputClosed => return Exit::Success,
        Stop::OutputFailed(error) => {
            console::tell(&[Message::error(format!("cannot write the output: {error}"))], json);
        }
        Stop::Refused(messages) if json => {
            let mut object = by_severity(&messages);
            object.insert("ok".into(), false.into());
            let line = format!("{}\n", serde_json::Value::from(object));
            write_output(&line).unwrap_or_else(|_| write_messages(&line));
        }
        Stop::Refused(messages) => console::tell(&messages, false),
    }
    Exit::Refused
}
