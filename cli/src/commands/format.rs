//! `ambigram format`: texts laid out by the grammar's marks, with all their comments.

use crate::arguments::{Source, Style};
use crate::console::{tell, write_output};
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::{Message, Severity, by_severity};
use crate::place::Place;
use ambigram_interpreter::{Interpreter, Limits};
use ambigram_runtime::options::Options;
use clap::Args;
use serde_json::{Value, json};
use std::io;
use std::path::{Path, PathBuf};

#[derive(Args)]
#[command(after_help = "\
Examples:
  ambigram format settings.gram app.conf
  ambigram format --width 100 --indent 2 src/grammar.rs < query.sql")]
pub struct Format {
    #[command(flatten)]
    source: Source,
    /// The files, in UTF-8. Without any, all of standard input is one text
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Break lines that are longer than N characters, where the grammar allows it
    #[arg(long, value_name = "N", default_value_t = Options::WIDTH)]
    width: usize,
    /// Indent by N spaces for each step
    #[arg(long, value_name = "N", default_value_t = Options::INDENT)]
    indent: usize,
    /// In an ambiguous grammar, give up a parse after so many steps [default: 20000000, and 64 for
    /// each token]
    #[arg(long, value_name = "STEPS")]
    work_limit: Option<usize>,
}

pub fn run(arguments: &Format, style: Style) -> Result<Exit, Stop> {
    let limits = Limits { work: arguments.work_limit, nesting: None };
    let layout = Options::new().width(arguments.width).indent(arguments.indent);
    let grammar = Grammar::load(&arguments.source, None)?;
    let interpreter = grammar.interpreter(limits, style)?.laying_out(layout);
    let mut is_sound = !arguments.files.is_empty() || print(&interpreter, None, style)?;
    for file in &arguments.files {
        is_sound &= print(&interpreter, Some(file), style)?;
    }
    Ok(if is_sound { Exit::Success } else { Exit::InputFailed })
}

/// Prints a `file` or else standard input, or its error. It says whether there was none.
fn print(interpreter: &Interpreter<'_>, file: Option<&Path>, style: Style) -> Result<bool, Stop> {
    let name = file.map_or("<stdin>".into(), Path::to_string_lossy);
    let text = file.map_or_else(|| io::read_to_string(io::stdin()), std::fs::read_to_string);
    let outcome = match &text {
        Ok(text) => interpreter
            .format(text)
            .map_err(|error| Message::of_input(Severity::Error, error, &Place::whole(&name, text))),
        Err(error) => Err(Message::error(format!("cannot read `{name}`: {error}"))),
    };
    let is_sound = outcome.is_ok();
    match outcome {
        Ok(text) if style.json => {
            write_output(&format!("{}\n", json!({ "file": name, "ok": true, "text": text })))?;
        }
        Ok(text) => write_output(&text)?,
        Err(message) if style.json => {
            let mut object = by_severity(&[message]);
            object.insert("file".into(), name.as_ref().into());
            object.insert("ok".into(), false.into());
            write_output(&format!("{}\n", Value::from(object)))?;
        }
        Err(message) => tell(&[message], false),
    }
    Ok(is_sound)
}
