//! `ambigram format`: texts laid out by the grammar's marks, with all their comments.

use crate::arguments::{Source, Style};
use crate::console::Console;
use crate::document::{self, Document, STANDARD_INPUT};
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::{Message, Severity, by_severity};
use crate::place::Place;
use crate::replace::replace;
use crate::{parallel, patch};
use ambigram_interpreter::{Interpreter, Limits};
use ambigram_runtime::options::Options;
use clap::Args;
use serde_json::{Map, Value};
use std::collections::HashSet;
use std::path::{Path, PathBuf};

#[derive(Args)]
#[command(after_help = "\
Examples:
  ambigram format settings.gram app.conf
  ambigram format --write settings.gram *.conf
  ambigram format --check settings.gram *.conf
  ambigram format --width 100 --indent 2 src/grammar.rs < query.sql")]
pub struct Format {
    #[command(flatten)]
    source: Source,
    /// The files. Without any, or for `-`, all of standard input is one text
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Replace each file that is not formatted, instead of printing it
    #[arg(long, requires = "files", conflicts_with = "check")]
    write: bool,
    /// Print a unified diff for each file that is not formatted, and exit with 1 if there is any
    #[arg(long)]
    check: bool,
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

/// What is done with a formatted text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Print,
    Check,
    Write,
}

impl Format {
    fn mode(&self) -> Mode {
        match (self.check, self.write) {
            (true, _) => Mode::Check,
            (_, true) => Mode::Write,
            _ => Mode::Print,
        }
    }

    /// The files to format. One that has two names is patched or replaced only under the first.
    fn paths(&self) -> Vec<&Path> {
        if self.files.is_empty() {
            return vec![Path::new(STANDARD_INPUT)];
        }
        let mut paths: Vec<_> = self.files.iter().map(PathBuf::as_path).collect();
        if self.mode() != Mode::Print {
            let mut seen = HashSet::new();
            paths.retain(|&path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.into())));
        }
        paths
    }
}

pub fn run(arguments: &Format, style: Style) -> Result<Exit, Stop> {
    let mode = arguments.mode();
    if mode == Mode::Write && arguments.files.iter().any(|path| document::is_standard_input(path)) {
        let error = Message::error("`--write` cannot replace standard input");
        return Err(error.help("leave out `--write` to print the text").into());
    }
    let limits = Limits { work: arguments.work_limit, nesting: None };
    let layout = Options::new().width(arguments.width).indent(arguments.indent);
    let grammar = Grammar::load(&arguments.source, None)?;
    let interpreter = grammar.interpreter(limits, style)?.laying_out(layout);
    let formatter = Formatter { interpreter, mode, is_json: style.json };
    let mut exit = Exit::Success;
    let print = |_, report: Report, console: &mut Console| {
        if report.failed {
            exit = Exit::InputFailed;
        }
        match console.print_bytes(&report.output) {
            // The status and the files matter even if nobody reads the output.
            Err(Stop::OutputClosed) if mode != Mode::Print => {}
            outcome => outcome?,
        }
        console.print("", &report.messages)
    };
    parallel::each(&arguments.paths(), "file", |path| formatter.report(path), print)?;
    Ok(exit)
}

/// What is printed for one file.
struct Report {
    output: Vec<u8>,
    messages: String,
    failed: bool,
}

struct Formatter {
    interpreter: Interpreter<'static>,
    mode: Mode,
    is_json: bool,
}

impl Formatter {
    /// Does all the work for one file.
    fn report(&self, path: &Path) -> Report {
        let name = document::name(path);
        let document = match Document::read(path) {
            Ok(document) => document,
            Err(reason) => {
                return self
                    .failure(path, Message::error(format!("cannot read `{name}`: {reason}")));
            }
        };
        match self.interpreter.format(&document.text) {
            Ok(text) => self.deliver(path, &document, &text).unwrap_or_else(|reason| {
                self.failure(path, Message::error(format!("cannot rewrite `{name}`: {reason}")))
            }),
            Err(error) => {
                let is_latin_1 = document.is_latin_1();
                let place = Place { is_latin_1, ..Place::whole(&name, &document.text) };
                self.failure(path, Message::of_input(Severity::Error, error, &place))
            }
        }
    }

    /// Prints, compares or saves the formatted `text` of a `document`.
    fn deliver(&self, path: &Path, document: &Document, text: &str) -> Result<Report, String> {
        let bytes = document.encode(text).map_err(|reason| reason + "; save it as UTF-8")?;
        let is_changed = bytes != document.bytes;
        if self.mode == Mode::Write && is_changed {
            replace(path, &document.bytes, &bytes).map_err(|error| error.to_string())?;
        }
        let output = match self.mode {
            _ if self.is_json => json_line(path, true, self.members(path, document, text)),
            Mode::Print => bytes,
            Mode::Check => patch::unified(path, &document.bytes, &bytes),
            Mode::Write => Vec::new(),
        };
        let failed = self.mode == Mode::Check && is_changed;
        Ok(Report { output, messages: String::new(), failed })
    }

    /// The results as JSON, which is UTF-8 whatever the file is.
    fn members(&self, path: &Path, document: &Document, text: &str) -> Map<String, Value> {
        let old = document.restored(&document.text);
        let new = document.restored(text);
        let mut members = Map::from_iter([("changed".into(), (old != new).into())]);
        if self.mode == Mode::Check {
            let diff = patch::unified(path, old.as_bytes(), new.as_bytes());
            members.insert("diff".into(), String::from_utf8_lossy(&diff).into());
        } else if self.mode == Mode::Print {
            members.insert("text".into(), new.into());
        }
        members
    }

    fn failure(&self, path: &Path, error: Message<'_>) -> Report {
        if self.is_json {
            let output = json_line(path, false, by_severity(&[error]));
            Report { output, messages: String::new(), failed: true }
        } else {
            Report { output: Vec::new(), messages: error.render(), failed: true }
        }
    }
}

fn json_line(path: &Path, is_ok: bool, mut members: Map<String, Value>) -> Vec<u8> {
    members.insert("file".into(), document::name(path).into());
    members.insert("ok".into(), is_ok.into());
    format!("{}\n", Value::from(members)).into_bytes()
}
