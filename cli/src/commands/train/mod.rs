//! `ambigram train`: weights from trees or sentences.
//!
//! | Module | Does |
//! |---|---|
//! | `corpus`, `brackets` | cuts files into sentences or trees |
//! | `fit`, `local` | finds the ways in which the grammar gives each |
//! | `estimate`, `expect` | the inside-outside algorithm, which for most trees is plain counting |
//! | `moves` | counts the moves of an LR parser |
//! | `output` | writes the file |

mod brackets;
mod corpus;
mod estimate;
mod expect;
mod fit;
mod local;
mod moves;
mod output;

use crate::arguments::{Source, Style};
use crate::console::tell;
use crate::exit::{Exit, Stop};
use crate::grammar::{Grammar, compile};
use crate::message::{Message, Severity, counted};
use ambigram_compiler::Settings;
use ambigram_compiler::weights::{Automaton, Weights};
use ambigram_interpreter::Limits;
use clap::Args;
use corpus::{Kind, Sample, Text};
use estimate::{Estimator, Examples};
use fit::Fitter;
use output::Output;
use std::path::PathBuf;

/// How many of the samples that are skipped are shown, unless `--all-warnings` says.
const MOST_WARNINGS: usize = 10;

#[derive(Args)]
#[command(after_help = "\
Examples:
  ambigram train english.cfg treebank.mrg
  ambigram train english.cfg --sentences --rounds 20 -o english.weights < sentences.txt
  ambigram parse english.cfg --weights english.weights --best 'I saw a man'")]
pub struct Train {
    #[command(flatten)]
    source: Source,
    /// Files of trees in brackets, or of one sentence a line. Without any, standard input is one
    corpus: Vec<PathBuf>,
    /// Write the weights here [default: GRAMMAR with the extension .weights]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Read the corpus as trees [default: a file holds trees if it starts like one]
    #[arg(long, conflicts_with = "sentences")]
    trees: bool,
    /// Read the corpus as sentences
    #[arg(long)]
    sentences: bool,
    /// Rank by probabilistic LR: count each move by its state and the next token. It needs trees
    #[arg(long, conflicts_with = "sentences")]
    lr: bool,
    /// Add this to the count of each rule, so that none becomes impossible
    #[arg(long, value_name = "COUNT", default_value = "0.1", value_parser = count)]
    smoothing: f64,
    /// Stop after N rounds of inside-outside, unless the likelihood has settled before
    #[arg(long, value_name = "N", default_value = "50")]
    rounds: usize,
    /// Start from random weights, instead of the grammar's own or those of --weights
    #[arg(long, conflicts_with = "weights")]
    seed: Option<u64>,
    /// Skip a sentence after so many steps, of about 50 bytes each [default: 20000000, and 64 a
    /// token]
    #[arg(long, value_name = "STEPS")]
    work_limit: Option<usize>,
    /// Show each sentence or tree that is skipped, and not only the first ten
    #[arg(long)]
    all_warnings: bool,
}

fn count(text: &str) -> Result<f64, &'static str> {
    let count = text.parse().ok().filter(|count| (0.0..=1e100).contains(count));
    count.ok_or("expected a number that is not negative, such as 0.5")
}

pub fn run(arguments: &Train, style: Style) -> Result<Exit, Stop> {
    let Train { source, smoothing, .. } = arguments;
    let weights = Weights::Training(source.weights.clone());
    let grammar = Grammar::keep(compile(source, Settings { weights, ..Settings::default() })?);
    let limits = Limits { work: arguments.work_limit, nesting: None };
    let fitter = Fitter::new(grammar, grammar.interpreter(limits, style)?);

    let inputs = grammar.sources().files().iter().map(|file| &file.path).chain(&arguments.corpus);
    let default = || source.grammar.with_extension("weights");
    let output = Output::new(arguments.output.clone().unwrap_or_else(default), inputs)?;
    if arguments.lr && fitter.checked.is_contextual() {
        let text = "`--lr` needs the token of each word, which a contextual grammar leaves open; train without it";
        return Err(Message::error(text).into());
    }
    let automaton =
        arguments.lr.then(|| Automaton::new(fitter.network, fitter.checked, &[fitter.start()]));
    let automaton = automaton.transpose().map_err(Message::error)?;

    let texts = Text::read_all(&arguments.corpus)?;
    let samples = match arguments.samples(&texts, &fitter) {
        Ok(samples) => samples,
        Err(error) => return Ok(failed(error, style)),
    };
    let most = if arguments.all_warnings { usize::MAX } else { MOST_WARNINGS };
    let mut examples =
        Examples::gather(&samples, &fitter, if style.quiet { 0 } else { most }, style)?;
    if examples.used.is_empty() {
        let reason = if samples.is_empty() { "is empty" } else { "has nothing of this grammar" };
        return Ok(failed(Message::error(format!("the corpus {reason}")), style));
    }

    let mut estimator = Estimator::new(&fitter, *smoothing, arguments.seed);
    estimator.train(&mut examples, arguments.rounds, style)?;
    let moves = automaton.as_ref().map(|it| moves::count(it, &examples.used, &estimator));
    let mut text = output::weights(fitter.network, &estimator.weights);
    if let Some((automaton, moves)) = automaton.as_ref().zip(moves.transpose()?) {
        text += &output::moves(fitter.network, automaton, &moves, *smoothing);
    }
    output.write(&text)?;
    summarise(&output, &samples, examples.used.len(), style)?;
    Ok(Exit::Success)
}

impl Train {
    fn samples<'t>(
        &self,
        texts: &'t [Text],
        fitter: &Fitter,
    ) -> Result<Vec<Sample<'t>>, Box<Message<'t>>> {
        let mut samples = Vec::new();
        for text in texts {
            let kind = match (self.trees || self.lr, self.sentences) {
                (true, _) => Kind::Trees,
                (_, true) => Kind::Sentences,
                _ => text.kind(fitter),
            };
            samples.append(&mut text.samples(kind)?);
        }
        Ok(samples)
    }
}

fn failed<'t>(error: impl Into<Box<Message<'t>>>, style: Style) -> Exit {
    tell(&[error.into().note("no weights were written")], style.json);
    Exit::InputFailed
}

fn summarise(
    output: &Output,
    samples: &[Sample<'_>],
    used: usize,
    style: Style,
) -> Result<(), Stop> {
    let file = output.name();
    let skipped = samples.len() - used;
    if style.json {
        let summary =
            serde_json::json!({"ok": true, "file": file, "used": used, "skipped": skipped});
        return estimate::report(&summary.to_string());
    }
    let all = counted(samples.len(), corpus::noun(samples));
    let part = if skipped > 0 { format!("{used} of ") } else { String::new() };
    // Like a result that is cut short, what was skipped is told of even with `--quiet`.
    if skipped > 0 || !style.quiet {
        let severity = if skipped > 0 { Severity::Warning } else { Severity::Note };
        tell(&[Message::new(severity, format!("wrote `{file}`, from {part}{all}"))], false);
    }
    Ok(())
}
