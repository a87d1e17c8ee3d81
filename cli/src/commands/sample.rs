//! `ambigram sample`: random sentences, or a few that use every rule.

use super::sentences::warn_if_empty;
use crate::arguments::{Making, Source, Style};
use crate::console::{tell, write_output};
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::{Message, Severity};
use crate::texts;
use ambigram_engines::listing::Sentences;
use ambigram_engines::sample::{Covering, Samples};
use ambigram_interpreter::Limits;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
#[command(after_help = "\
Examples:
  ambigram sample english.pcfg -n 5 --seed 42
  ambigram sample calc.gram --size 50 --example number=7
  ambigram sample english.cfg --cover")]
pub struct Sample {
    #[command(flatten)]
    source: Source,
    /// How many sentences to print
    #[arg(short = 'n', long = "number", value_name = "N", default_value_t = 10)]
    count: usize,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Steer each sentence to N tokens
    #[arg(long, value_name = "N")]
    size: Option<usize>,
    /// Keep each sentence within N tokens [default: 100, or 1000 if the grammar has weights]
    #[arg(long, value_name = "N")]
    max_words: Option<usize>,
    /// Print a few sentences that use every rule, and name the rules that none can use
    #[arg(long, conflicts_with_all = ["count", "bytes"])]
    cover: bool,
    /// Print the one sentence that the bytes of a fuzzer's file choose
    #[arg(long, value_name = "FILE", conflicts_with_all = ["count", "seed"])]
    bytes: Option<PathBuf>,
    /// Let tokens have line ends and other control characters that they could do without
    #[arg(long)]
    control_characters: bool,
    #[command(flatten)]
    making: Making,
}

pub fn run(arguments: &Sample, style: Style) -> Result<Exit, Stop> {
    let read = |path: &PathBuf| {
        let unread = |error| Message::error(format!("cannot read `{}`: {error}", path.display()));
        std::fs::read(path).map_err(|error| Stop::from(unread(error)))
    };
    let bytes = arguments.bytes.as_ref().map(read).transpose()?;
    let limits = Limits { work: arguments.making.work_limit, nesting: None };
    let interpreter = Grammar::load(&arguments.source, None)?.interpreter(limits, style)?;
    interpreter.with_language(|language, options| {
        let mut samples = Samples::new(language, arguments.seed, options);
        samples = arguments.size.into_iter().fold(samples, Samples::size);
        samples = arguments.max_words.into_iter().fold(samples, Samples::max_words);
        if arguments.control_characters {
            samples = samples.control_characters();
        }
        for example in &arguments.making.example {
            samples = samples.examples(&example.token, [&example.text]);
        }
        if samples.is_exhaustive() == Ok(false) {
            let text =
                "features allow too many kinds of phrase, so only the shorter kinds are drawn";
            tell(
                &[Message::new(Severity::Warning, text).help("`--work-limit` allows more")],
                style.json,
            );
        }
        match bytes {
            Some(bytes) => texts::print([samples.from_bytes(&bytes)].into_iter(), style),
            None if arguments.cover => match samples.covering() {
                Ok(covering) => {
                    if covering.sentences.is_empty() {
                        warn_if_empty(&Sentences::new(language, options), style);
                    }
                    print_covering(covering, style)
                }
                Err(error) => texts::print([Err(error)].into_iter(), style),
            },
            None => texts::print(samples.take(arguments.count), style),
        }
    })
}

fn print_covering(covering: Covering, style: Style) -> Result<Exit, Stop> {
    let Covering { sentences, unusable, missed, .. } = covering;
    if style.json {
        let object = serde_json::json!({
            "texts": sentences, "unusable": unusable, "missed": missed, "ok": true,
        });
        return write_output(&format!("{object}\n")).map(|()| Exit::Success);
    }
    let exit = texts::print(sentences.into_iter().map(Ok), style)?;
    let unusable = unusable.iter().map(|rule| format!("no sentence can use `{rule}`"));
    let missed = missed.iter().map(|rule| format!("found no sentence that uses `{rule}`"));
    let warnings = unusable.chain(missed).map(|text| Message::new(Severity::Warning, text));
    tell(&warnings.collect::<Vec<_>>(), false);
    Ok(exit)
}
