//! A prompt for timers, lights and reminders. One grammar reads the commands, completes them at a
//! tab, repairs them, tells their readings apart and words the confirmations.
//!
//! ```text
//! cargo run --example assistant
//! echo 'trun on the kitchen lights' | cargo run --example assistant
//! ```

mod dialogue;
mod grammar;
mod home;
mod meaning;
mod prompt;
#[cfg(test)]
mod tests;

use dialogue::Assistant;
use prompt::Completions;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{CompletionType, Config, Editor};
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

fn converse() -> rustyline::Result<()> {
    let config = Config::builder().completion_type(CompletionType::List).auto_add_history(true);
    let mut editor = Editor::with_history(config.build(), MemHistory::new())?;
    editor.set_helper(Some(Completions::new()));
    let (mut assistant, is_terminal) = (Assistant::new(), io::stdin().is_terminal());
    if is_terminal {
        writeln!(io::stdout(), "{}", dialogue::HELP)?;
    }
    loop {
        match editor.readline(if is_terminal { "> " } else { "" }).as_deref().map(str::trim) {
            Ok("quit" | "exit") | Err(ReadlineError::Eof) => return Ok(()),
            Ok("") | Err(ReadlineError::Interrupted) => {}
            Ok(line) => writeln!(io::stdout(), "{}", assistant.answer(line))?,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                writeln!(io::stdout(), "That line is not UTF-8.")?;
            }
            Err(error) => return Err(io::Error::other(error.to_string()).into()),
        }
    }
}

fn main() -> ExitCode {
    match converse() {
        Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => {}
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
        Ok(()) => {}
    }
    ExitCode::SUCCESS
}
