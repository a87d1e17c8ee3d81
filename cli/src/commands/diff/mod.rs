//! `ambigram diff`: the shortest sentences that an edit gains and loses.

mod edit;
mod search;

use crate::arguments::{Making, Source, Style};
use crate::console::{Console, tell, write_output};
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::{Message, Severity, counted};
use crate::progress::Progress;
use ambigram_interpreter::{Interpreter, Limits};
use ambigram_runtime::error::Quoted;
use clap::Args;
use edit::Edit;
use search::{Candidate, Outcome, Reach, Search};
use serde_json::{Value, json};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

#[derive(Args)]
#[command(after_help = "\
Examples:
  ambigram diff old.gram new.gram
  git show HEAD:english.cfg > old.cfg && ambigram diff -n 3 old.cfg english.cfg")]
pub struct Diff {
    /// The grammar before the edit. What only it has is printed after `-`
    old: PathBuf,
    /// The grammar after it. What only it has is printed after `+`
    new: PathBuf,
    /// Start from this category in both, instead of the first `pub` one
    #[arg(long, value_name = "CATEGORY")]
    start: Option<String>,
    /// Take the `grammar!` with this `mod` from a .rs file, instead of the first
    #[arg(long, value_name = "NAME")]
    module: Option<String>,
    /// Set an option for `#[cfg]` in both. Give it again for more
    #[arg(long, value_name = "OPTION")]
    cfg: Vec<String>,
    /// Print at most N sentences each way
    #[arg(short = 'n', long = "number", visible_alias = "limit", value_name = "N")]
    #[arg(default_value = "10")]
    count: NonZeroUsize,
    /// Look no further than the sentences of N tokens
    #[arg(long, value_name = "N", default_value_t = 30)]
    max_words: usize,
    /// Parse at most N sentences in each stage of the search
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    tries: usize,
    /// Exit with 1 if a sentence is gained or lost
    #[arg(long)]
    exit_code: bool,
    #[command(flatten)]
    making: Making,
}

/// The grammar before or after the edit.
struct Version {
    grammar: Grammar,
    interpreter: Interpreter<'static>,
}

impl Version {
    fn load(path: &Path, arguments: &Diff, limits: Limits, style: Style) -> Result<Self, Stop> {
        let source = Source {
            grammar: path.into(),
            start: arguments.start.clone(),
            module: arguments.module.clone(),
            cfg: arguments.cfg.clone(),
            weights: None,
            lexicon: Vec::new(),
        };
        let grammar = Grammar::load(&source, None)?;
        Ok(Self { grammar, interpreter: grammar.interpreter(limits, style)? })
    }
}

pub fn run(arguments: &Diff, style: Style) -> Result<Exit, Stop> {
    let limits = Limits { work: arguments.making.work_limit, nesting: None };
    let old = Version::load(&arguments.old, arguments, limits, style)?;
    let new = Version::load(&arguments.new, arguments, limits, style)?;
    let removal = Edit::between(old.grammar, new.grammar);
    let addition = Edit::between(new.grammar, old.grammar);
    let examples = &arguments.making.example;
    let is_known =
        |token: &str| removal.patterns.contains(&token) || addition.patterns.contains(&token);
    if let Some(unknown) = examples.iter().find(|example| !is_known(&example.token)) {
        let text = format!("neither grammar has a pattern token {}", Quoted(&unknown.token));
        return Err(Message::error(text).into());
    }

    let mut console = Console::new(Progress::new(false));
    let texts = |grammar: Grammar| grammar.sources().files().iter().map(|file| &file.text);
    let is_copy = texts(old.grammar).eq(texts(new.grammar));
    let Diff { count, max_words, tries, .. } = *arguments;
    let count = count.get();
    let mut search = |own: &Version, other: &Version, edit: &Edit| {
        if is_copy {
            let found = Vec::new();
            return Ok(Outcome { found, has_more: false, reach: Reach::All, is_cut_short: false });
        }
        let own = &own.interpreter;
        let other = &other.interpreter;
        Search { own, other, edit, examples, count, max_words, tries }.run(&mut console)
    };
    let lost = search(&old, &new, &removal)?;
    let gained = search(&new, &old, &addition)?;
    drop(console);
    if style.json {
        let object = json!({ "lost": to_json(&lost), "gained": to_json(&gained), "ok": true });
        write_output(&format!("{object}\n"))?;
    } else {
        write_output(&(lines(&lost, '-') + &lines(&gained, '+')))?;
        let messages = [summary(&lost, "lost"), summary(&gained, "gained")].into_iter();
        let shown = messages.filter(|message| message.severity != Severity::Note || !style.quiet);
        tell(&shown.collect::<Vec<_>>(), false);
    }
    let differs = !(lost.found.is_empty() && gained.found.is_empty());
    Ok(if arguments.exit_code && differs { Exit::InputFailed } else { Exit::Success })
}

fn lines(outcome: &Outcome, sign: char) -> String {
    let line = |found: &Candidate| format!("{sign} {}\n", found.text.replace('\n', "\n| "));
    outcome.found.iter().map(line).collect()
}

fn to_json(outcome: &Outcome) -> Value {
    let below = match outcome.reach {
        Reach::Below(words) => Some(words),
        Reach::All => None,
    };
    let texts: Vec<_> = outcome.found.iter().map(|found| &found.text).collect();
    json!({ "texts": texts, "truncated": outcome.has_more, "compared_below": below })
}

/// What was found, and how sure it is that nothing shorter was missed.
fn summary(outcome: &Outcome, verb: &str) -> Message<'static> {
    let found = match (outcome.found.len(), outcome.has_more) {
        (0, _) => format!("found no sentence that is {verb}"),
        (count, false) => format!("found {} {verb}", counted(count, "sentence")),
        (count, true) => format!("printed only {count} of the sentences that are {verb}"),
    };
    let reach = match outcome.reach {
        Reach::All => "all were compared".into(),
        Reach::Below(0 | 1) => "only some were compared".into(),
        Reach::Below(words) => format!("all of up to {} were compared", counted(words - 1, "word")),
    };
    match (outcome.is_cut_short, outcome.has_more) {
        (true, _) => Message::new(Severity::Warning, format!("{found}; {reach}"))
            .help("longer ones were only sampled; `--tries` and `--work-limit` allow more"),
        (false, true) => Message::new(Severity::Warning, found).help("`-n` sets how many"),
        (false, false) => Message::new(Severity::Note, format!("{found}; {reach}")),
    }
}
