//! `ambigram test`: a grammar against suites of sentences.

mod coverage;
mod round_trip;
mod runner;
mod suite;

use crate::arguments::{Source, Style};
use crate::console::{tell, write_output};
use crate::exit::{Exit, Stop};
use crate::grammar::{self, Grammar};
use crate::message::{Message, Severity, by_severity, counted};
use crate::parallel;
use crate::place::Place;
use ambigram_compiler::encoding::{self, Utf16};
use ambigram_interpreter::{Interpreter, Limits};
use clap::Args;
use coverage::{Coverage, Unused};
use runner::{CaseResult, Runner};
use serde_json::{Value, json};
use std::collections::btree_map::{BTreeMap, Entry};
use std::path::PathBuf;
use suite::Case;

/// How many unused rules the text lists, unless all are asked for.
const MOST_UNUSED: usize = 20;

#[derive(Args)]
#[command(after_help = "\
A line of a suite:
  the dog barks      must parse; `>` may come first
  * the dog bark     must fail
  2 : old men sleep  must have so many trees, which may be `0` or `inf`
  = Bark(Dog)        lists a meaning of the text above; `= ..` allows others
  | more text        adds a line to the text above
  % start np         sets the category of what follows
  # comment

Examples:
  ambigram test english.gram english.suite
  ambigram test --all-unused atis.cfg atis_sentences.txt")]
pub struct Test {
    #[command(flatten)]
    source: Source,
    /// Files of sentences
    #[arg(required = true, value_name = "SUITE")]
    suites: Vec<PathBuf>,
    /// Do not check that each meaning is said as a text that has it
    #[arg(long)]
    no_round_trip: bool,
    /// List every rule that is never used, however many there are
    #[arg(long)]
    all_unused: bool,
    /// Fail a case after so many steps [default: as for `parse` and `generate`]
    #[arg(long, value_name = "STEPS")]
    work_limit: Option<usize>,
}

#[derive(Default)]
struct Totals {
    passed: usize,
    failed: usize,
    trips: usize,
    /// Why some texts made no round trip.
    one_way: Option<String>,
    coverage: Coverage,
}

pub fn run(arguments: &Test, style: Style) -> Result<Exit, Stop> {
    let limits = Limits { work: arguments.work_limit, nesting: None };
    let grammar = Grammar::load(&arguments.source, None)?;
    let runner = |grammar: Grammar, interpreter| {
        let round_tripper =
            Interpreter::new(grammar.0, limits).filter(|_| !arguments.no_round_trip);
        let round_tripper = round_tripper.map(Interpreter::without_places);
        (grammar, Runner { interpreter, round_tripper, files: grammar.files() })
    };
    // Each start symbol that the suites name needs the grammar compiled for it.
    let mut runners =
        BTreeMap::from([(None, runner(grammar, grammar.interpreter(limits, style)?))]);
    let cases = read(&arguments.suites)?;
    for start in cases.iter().filter_map(|case| case.start.as_ref()) {
        if let Entry::Vacant(entry) = runners.entry(Some(start.text())) {
            let source = Source { start: Some(start.text().into()), ..arguments.source.clone() };
            let other = Grammar::load(&source, None)?;
            let interpreter = Interpreter::new(other.0, limits).ok_or_else(|| {
                let note = Message::new(Severity::Note, "that start is set here");
                Stop::Refused(
                    other.messages(0).into_iter().chain([note.at(Some(start.clone()))]).collect(),
                )
            })?;
            entry.insert(runner(other, interpreter));
        }
    }

    let mut totals = Totals::default();
    let start = |case: &Case| case.start.as_ref().map(Place::text);
    // Threads can share the runners, but not the grammars.
    let shared: BTreeMap<_, _> =
        runners.iter().map(|(start, (_, runner))| (*start, runner)).collect();
    let work = |case: &Case| shared[&start(case)].run(case);
    parallel::each(&cases, "case", work, |case, result, console| {
        let (grammar, runner) = &runners[&start(case)];
        let CaseResult { mut messages, used, trips, one_way } = result;
        let is_ok = messages.iter().all(|message| message.severity != Severity::Error);
        if is_ok {
            totals.passed += 1;
        } else {
            totals.failed += 1;
        }
        totals.trips += trips;
        totals.coverage.add(*grammar, used);
        if totals.one_way.is_none() && runner.round_tripper.is_some() {
            totals.one_way = one_way.or(runner.interpreter.obstacle().map(ToString::to_string));
        }
        messages.retain(|message| message.severity == Severity::Error || !style.quiet);
        if style.json {
            console.print(&format!("{}\n", to_json(case, &messages, is_ok)), "")
        } else {
            console.print("", &messages.iter().map(Message::render).collect::<String>())
        }
    })?;
    if let Some(reason) = totals.one_way.as_ref().filter(|_| !style.quiet) {
        let note = Message::new(Severity::Note, "the round trip was not checked").note(reason);
        tell(&[note.help("`--no-round-trip` leaves this note out")], style.json);
    }
    write_output(&summary(&totals, grammar, arguments, style))?;
    Ok(if totals.failed == 0 { Exit::Success } else { Exit::InputFailed })
}

/// The cases of all the files. Like the grammar, their texts are never freed.
fn read(paths: &[PathBuf]) -> Result<Vec<Case>, Stop> {
    let mut cases = Vec::new();
    for path in paths {
        let unread = |reason: String| grammar::unread(path, &reason);
        let bytes = ambigram_compiler::load_bytes(path).map_err(unread)?;
        let text = encoding::decode(&bytes).map_err(unread)?;
        let is_latin_1 = Utf16::detect(&bytes).is_none() && str::from_utf8(&bytes).is_err();
        let file =
            Place { is_latin_1, ..Place::whole(path.display().to_string().leak(), text.leak()) };
        let own = suite::read(&file).map_err(Stop::Refused)?;
        if own.is_empty() {
            return Err(Message::error(format!("`{}` has no sentence to test", file.name)).into());
        }
        cases.extend(own);
    }
    Ok(cases)
}

fn to_json(case: &Case, messages: &[Message<'_>], is_ok: bool) -> Value {
    let mut object = by_severity(messages);
    object.insert("file".into(), case.input.name.into());
    object.insert("line".into(), case.input.first_line.into());
    object.insert("input".into(), case.input.text().into());
    object.insert("ok".into(), is_ok.into());
    object.into()
}

fn summary(totals: &Totals, grammar: Grammar, arguments: &Test, style: Style) -> String {
    let Totals { passed, failed, trips, .. } = *totals;
    let (rules, unused) = totals.coverage.report(grammar);
    if style.json {
        let item = |Unused { rule, file, line }: &Unused| json!({ "rule": rule, "file": file, "line": line });
        let object = json!({
            "passed": passed, "failed": failed, "round_trips": trips, "rules": rules,
            "unused": unused.iter().map(item).collect::<Vec<_>>(), "ok": failed == 0,
        });
        return format!("{object}\n");
    }
    let most = match (arguments.all_unused, style.quiet) {
        (true, _) => usize::MAX,
        (false, true) => 0,
        (false, false) => MOST_UNUSED,
    };
    let line =
        |Unused { rule, file, line }: &Unused| format!("{file}:{line}: never used: {rule}\n");
    let mut text: String = unused.iter().take(most).map(line).collect();
    if unused.len() > most && most > 0 {
        text += &format!("and {} more, which `--all-unused` lists\n", unused.len() - most);
    }
    let trips = counted(trips, "round trip");
    let used = rules - unused.len();
    let rules = counted(rules, "rule");
    text + &format!("{passed} passed, {failed} failed, {trips}, {used} of {rules} used\n")
}
