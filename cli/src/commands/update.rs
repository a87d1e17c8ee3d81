//! `ambigram update`: a text, changed as little as possible so that it has another meaning.

use crate::arguments::{Source, Style};
use crate::console::{tell, write_output};
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::{Message, Severity, by_severity};
use crate::place::Place;
use ambigram_interpreter::{Interpreter, Limits, UpdateFailure};
use ambigram_runtime::options::Options;
use ambigram_terms::term::Term;
use clap::Args;
use serde_json::{Value, json};
use std::io;
use std::path::PathBuf;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

#[derive(Args)]
#[command(after_help = "\
Examples:
  ambigram update settings.gram app.conf '[Set(\"width\", 100)]'
  ambigram update calc.gram - 'Add(Number(1), Number(3))' < sum.txt")]
pub struct Update {
    #[command(flatten)]
    source: Source,
    /// The text, in UTF-8, or `-` for standard input. The file itself is left as it is
    file: PathBuf,
    /// The meaning that the text is to have
    #[arg(allow_hyphen_values = true)]
    meaning: String,
    /// Break new lines that are longer than N characters, where the grammar allows it
    #[arg(long, value_name = "N", default_value_t = Options::WIDTH)]
    width: usize,
    /// Indent new lines by N spaces for each step, if the text shows no step of its own
    #[arg(long, value_name = "N", default_value_t = Options::INDENT)]
    indent: usize,
    /// In an ambiguous grammar, give up a parse or a search after so many steps
    #[arg(long, value_name = "STEPS")]
    work_limit: Option<usize>,
}

pub fn run(arguments: &Update, style: Style) -> Result<Exit, Stop> {
    let limits = Limits { work: arguments.work_limit, nesting: None };
    let layout = Options::new().width(arguments.width).indent(arguments.indent);
    let grammar = Grammar::load(&arguments.source, None)?;
    let interpreter = grammar.interpreter(limits, style)?.laying_out(layout).without_places();
    let (name, text) = match arguments.file.to_string_lossy() {
        name if name == "-" => ("<stdin>".into(), io::read_to_string(io::stdin())),
        name => (name, std::fs::read_to_string(&arguments.file)),
    };
    let outcome = match &text {
        Ok(text) => updated(&interpreter, &name, text, &arguments.meaning).map_err(|error| *error),
        Err(error) => Err(Message::error(format!("cannot read `{name}`: {error}"))),
    };
    let exit = if outcome.is_ok() { Exit::Success } else { Exit::InputFailed };
    match outcome {
        Ok(text) if style.json => {
            write_output(&format!("{}\n", json!({ "ok": true, "text": text })))?;
        }
        Ok(text) => write_output(&text)?,
        Err(message) if style.json => {
            let mut object = by_severity(&[message]);
            object.insert("ok".into(), false.into());
            write_output(&format!("{}\n", Value::from(object)))?;
        }
        Err(message) => tell(&[message], false),
    }
    Ok(exit)
}

/// The `text` of the file with this `name`, updated to `meaning`. It keeps any byte-order mark.
fn updated<'s>(
    interpreter: &Interpreter<'_>,
    name: &'s str,
    text: &'s str,
    meaning: &'s str,
) -> Result<String, Box<Message<'s>>> {
    let body = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
    let mark = &text[..text.len() - body.len()];
    let report = |error, place| Box::new(Message::of_input(Severity::Error, error, &place));
    let in_meaning = |error| report(error, Place::whole("<meaning>", meaning));
    let term = meaning.parse::<Term>().map_err(|error| in_meaning(error.into()))?;
    match interpreter.update(body, &term) {
        Ok(body) => Ok(format!("{mark}{body}")),
        Err(UpdateFailure::Text(error)) => Err(report(error, Place::whole(name, body))),
        Err(UpdateFailure::Meaning(error)) => Err(in_meaning(error)),
    }
}
