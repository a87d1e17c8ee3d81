//! `ambigram update`: a text, changed as little as possible so that it has another meaning.

use crate::arguments::{Source, Style};
use crate::console::{tell, write_bytes, write_output};
use crate::document::{self, Document};
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::{Message, Severity, by_severity};
use crate::place::Place;
use ambigram_interpreter::{Interpreter, Limits, UpdateFailure};
use ambigram_runtime::options::Options;
use ambigram_terms::term::Term;
use clap::Args;
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(Args)]
#[command(after_help = "\
Examples:
  ambigram update settings.gram app.conf '[Set(\"width\", 100)]'
  ambigram update calc.gram - 'Add(Number(1), Number(3))' < sum.txt")]
pub struct Update {
    #[command(flatten)]
    source: Source,
    /// The text, or `-` for standard input. The file itself is left as it is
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
    let name = document::name(&arguments.file);
    let document = Document::read(&arguments.file);
    let outcome = match &document {
        Ok(document) => {
            updated(&interpreter, &name, document, &arguments.meaning).map_err(|error| *error)
        }
        Err(reason) => Err(Message::error(format!("cannot read `{name}`: {reason}"))),
    };
    let exit = if outcome.is_ok() { Exit::Success } else { Exit::InputFailed };
    match outcome {
        Ok(Updated { text, .. }) if style.json => {
            write_output(&format!("{}\n", json!({ "ok": true, "text": text })))?;
        }
        Ok(Updated { bytes, .. }) => write_bytes(&bytes)?,
        Err(message) if style.json => {
            let mut object = by_severity(&[message]);
            object.insert("ok".into(), false.into());
            write_output(&format!("{}\n", Value::from(object)))?;
        }
        Err(message) => tell(&[message], false),
    }
    Ok(exit)
}

/// The new text, and its bytes in the encoding of the old one.
struct Updated {
    text: String,
    bytes: Vec<u8>,
}

/// The `document` with this `name`, updated to `meaning`.
fn updated<'s>(
    interpreter: &Interpreter<'_>,
    name: &'s str,
    document: &'s Document,
    meaning: &'s str,
) -> Result<Updated, Box<Message<'s>>> {
    let report = |error, place| Box::new(Message::of_input(Severity::Error, error, &place));
    let in_meaning = |error| report(error, Place::whole("<meaning>", meaning));
    let term = meaning.parse::<Term>().map_err(|error| in_meaning(error.into()))?;
    let text = interpreter.update(&document.text, &term).map_err(|failure| match failure {
        UpdateFailure::Text(error) => report(error, Place::whole(name, &document.text)),
        UpdateFailure::Meaning(error) => in_meaning(error),
    })?;
    match document.encode(&text) {
        Ok(bytes) => Ok(Updated { text: document.restored(&text), bytes }),
        Err(reason) => Err(Box::new(Message::error(format!("cannot update `{name}`: {reason}")))),
    }
}
