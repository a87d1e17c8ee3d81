//! `ambigram diff`: the shortest sentences that an edit gains and loses.

mod edit;
mod search;

use crate::arguments::{Making, Source, Style};
use crate::console::{Console, tell, write_output};
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::{Message, Severity, counted};
use crate::progress::Progress;
use ambigram_interpreter::Limits;
use ambigram_runtime::error::Quoted;
use clap::Args;
use edit::Edit;
use search::{Outcome, Reach, Search};
use serde_json::{Value, json};
use std::num::NonZeroUsize;
use std::path::PathBuf;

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

pub fn run(arguments: &Diff, style: Style) -> Result<Exit, Stop> {
    let limits = Limits { work: arguments.making.work_limit, nesting: None };
    let load = |path: &PathBuf| {
        let start = arguments.start.clone();
        let module = arguments.module.clone();
        let grammar = Grammar::load(
            &Source {
                grammar: path.clone(),
                start,
                module,
                cfg: arguments.cfg.clone(),
                weights: None,
            },
            None,
        )?;
        let interpreter = grammar.interpreter(limits, style)?;
        Ok::<_, Stop>((grammar, interpreter))
    };
    let old = load(&arguments.old)?;
    let new = load(&arguments.new)?;
    let sides = [(&old, &new), (&new, &old)]
        .map(|(own, other)| (&own.1, &other.1, Edit::between(own.0, other.0)));
    let examples = &arguments.making.example;
    let is_known = |token: &str| sides.iter().any(|side| side.2.patterns.contains(&token));
    if let Some(unknown) = examples.iter().find(|example| !is_known(&example.token)) {
        let text = format!("neither grammar has a pattern token {}", Quoted(&unknown.token));
        return Err(Message::error(text).into());
    }

    let mut console = Console::new(Progress::new(false));
    let texts = |grammar: Grammar| grammar.sources().files().iter().map(|file| &file.text);
    let is_copy = texts(old.0).eq(texts(new.0));
    let [lost, gained] = sides.each_ref().map(|(own, other, edit)| {
        if is_copy {
            return Ok(Outcome {
                found: Vec::new(),
                has_more: false,
                reach: Reach::All,
                is_cut_short: false,
            });
        }
        let Diff { count, max_words, tries, .. } = *arguments;
        Search { own, other, edit, examples, count: count.get(), max_words, tries }
            .run(&mut console)
    });
    let lost = lost?;
    let gained = gained?;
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
    let line = |(_, text): &(usize, String)| format!("{sign} {}\n", text.replace('\n', "\n| "));
    outcome.found.iter().map(line).collect()
}

fn to_json(outcome: &Outcome) -> Value {
    let below = match outcome.reach {
        Reach::Below(words) => Some(words),
        Reach::All => None,
    };
    let texts: Vec<_> = outcome.found.iter().map(|found| &found.1).collect();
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
