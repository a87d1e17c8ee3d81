//! `ambigram parse`: meanings, trees or counts.

use super::rank;
use crate::answer::{Answer, Disconnected};
use crate::arguments::{Engine, Source, Style};
use crate::batch::{self, Inputs, Task};
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::{Message, Severity};
use crate::picture;
use crate::place::Files;
use ambigram_engines::forest::Count;
use ambigram_interpreter::{InputError, InputErrorKind, Interpreter, Limits, Readings};
use ambigram_runtime::options;
use clap::{Args, ValueEnum};
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// How many of infinitely many readings are printed, unless `--limit` says.
const OF_ENDLESS: usize = 10;

#[derive(Args)]
#[command(after_help = "\
Examples:
  ambigram parse calc.gram '1 + 2'
  ambigram parse json.gram --file a.json b.json
  ambigram parse --best english.pcfg 'I saw a man with a telescope'
  ambigram parse --repair english.fcfg 'these dog barks'
  ambigram parse --lattice --best english.pcfg < heard.txt
  ambigram parse --count english.cfg < sentences.txt
  ambigram parse --svg english.fcfg 'who do you like' > tree.svg")]
pub struct Parse {
    #[command(flatten)]
    pub source: Source,
    /// The text. Without it, each line of standard input is one
    pub input: Option<OsString>,
    /// Take each whole file as one input. `-` is all of standard input
    #[arg(long = "file", value_name = "FILE", num_args = 1.., conflicts_with = "input")]
    pub files: Vec<PathBuf>,
    /// Print one line an input: the number of trees, which may be `0` or `inf`
    #[arg(long, conflicts_with_all = ["trees", "limit", "nesting_limit"])]
    pub count: bool,
    /// Print trees even if the grammar has meanings
    #[arg(long)]
    pub trees: bool,
    /// Print at most N readings an input, and warn if there are more [default: all, or 10 of
    /// infinitely many]
    #[arg(long, value_name = "N")]
    pub limit: Option<NonZeroUsize>,
    /// Read each input as a lattice: lines of the form `FROM TO WORD [WEIGHT]`. In standard input a
    /// blank line ends one
    #[arg(long, conflicts_with_all = ["repair", "fragments"])]
    pub lattice: bool,
    #[command(flatten)]
    pub ranking: rank::Ranking,
    #[command(flatten)]
    pub repair: super::repair::RepairFlags,
    #[command(flatten)]
    pub fragments: super::fragments::FragmentFlags,
    /// Parse by this engine instead of the one that the compiler would choose
    #[arg(long)]
    pub engine: Option<Engine>,
    /// In a grammar with features, build these phrases only where the words before them allow it
    /// [default: limited if the grammar has gaps or dependent categories, else full]
    #[arg(long, value_name = "MODE")]
    pub predict: Option<Prediction>,
    /// Give up on an input after so many steps, of about 50 bytes each [default: 20000000, and 64 a
    /// token]
    #[arg(long, value_name = "STEPS")]
    pub work_limit: Option<usize>,
    /// Refuse an input in which more daughters than this wait for the ends of their rules
    #[arg(long, value_name = "DAUGHTERS")]
    pub nesting_limit: Option<usize>,
    #[command(flatten)]
    pub picture: picture::Choice,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Prediction {
    /// None: every phrase is built
    #[value(alias = "none")]
    BottomUp,
    /// Those that hold a gap or are declared `dependent`
    Limited,
    /// All
    Full,
}

pub fn run(arguments: &Parse, style: Style) -> Result<Exit, Stop> {
    let limits = Limits { work: arguments.work_limit, nesting: arguments.nesting_limit };
    let grammar = Grammar::load(&arguments.source, arguments.engine)?;
    let interpreter = grammar.interpreter(limits, style)?;
    let interpreter = interpreter.predicting(prediction(arguments, grammar)?);
    let input = Inputs {
        argument: arguments.input.as_deref(),
        files: &arguments.files,
        are_lattices: arguments.lattice,
    };
    let limit = arguments.limit.map(NonZeroUsize::get);
    if let Some(format) = arguments.picture.format() {
        let best = arguments.ranking.count();
        let task = picture::Drawing { interpreter, files: grammar.files(), format, limit, best };
        return batch::run(task, input, style);
    }
    if arguments.repair.repair {
        return super::repair::run(&arguments.repair, interpreter, input, style);
    } else if let Some(choice) = arguments.fragments.fragments {
        return super::fragments::run(choice, arguments.trees, interpreter, input, style);
    }
    if arguments.count {
        return batch::run(Counting(interpreter), input, style);
    } else if arguments.ranking.is_asked() {
        return arguments.ranking.run(grammar, interpreter, input, style);
    }
    if let Some(obstacle) = interpreter.obstacle().filter(|_| !arguments.trees && !style.quiet) {
        let note = Message::new(Severity::Note, format!("printing trees, since {obstacle}"))
            .in_grammar(obstacle.loc(), grammar.sources())
            .help("only the macro runs Rust code; `--trees` leaves this note out");
        crate::console::tell(&[note], style.json);
    }
    batch::run(listing(interpreter, grammar, arguments.trees, limit), input, style)
}

/// What prints the meanings of an input, or its trees.
pub fn listing(
    interpreter: Interpreter<'static>,
    grammar: Grammar,
    trees: bool,
    limit: Option<usize>,
) -> impl Task {
    let trees = trees || !interpreter.has_meanings();
    Listing { interpreter, files: grammar.files(), trees, limit }
}

fn prediction(arguments: &Parse, grammar: Grammar) -> Result<Option<options::Prediction>, Stop> {
    if arguments.predict.is_some() && !grammar.0.checked.has_features {
        return Err(Message::error("`--predict` needs a grammar with features or gaps").into());
    }
    Ok(arguments.predict.map(|mode| match mode {
        Prediction::BottomUp => options::Prediction::BottomUp,
        Prediction::Limited => options::Prediction::Limited,
        Prediction::Full => options::Prediction::Full,
    }))
}

/// What a sum over the trees of an input is, if the input failed so. Having no tree is no failure.
pub fn zero_or_error(error: InputError, answer: &mut Answer<'_>) -> Option<String> {
    match error.kind {
        InputErrorKind::Syntax => {}
        InputErrorKind::UnknownWord => answer.report(Severity::Warning, error),
        _ => {
            answer.report(Severity::Error, error);
            return None;
        }
    }
    Some("0".into())
}

pub struct Counting(pub Interpreter<'static>);

impl Task for Counting {
    fn answer(&self, answer: &mut Answer<'_>) -> Result<(), Disconnected> {
        let count = answer.parse(&self.0).and_then(|readings| match readings {
            Ok(readings) => Some(readings.count_in_decimal()),
            Err(error) => zero_or_error(error, answer),
        });
        answer.sole_result("count", count.as_deref());
        Ok(())
    }
}

struct Listing {
    interpreter: Interpreter<'static>,
    files: Files,
    trees: bool,
    limit: Option<usize>,
}

impl Listing {
    fn list(&self, readings: &Readings<'_>, answer: &mut Answer<'_>) -> Result<(), Disconnected> {
        let is_endless = readings.count() == Count::Infinite;
        let limit = self.limit.or(is_endless.then_some(OF_ENDLESS));
        let total =
            || if is_endless { "infinitely many".into() } else { readings.count_in_decimal() };
        if answer.is_json() {
            answer.member("count", readings.count_in_decimal());
        }
        if self.trees {
            let shortfall = |shown| format!("printed only {shown} of {} trees", total());
            let trees = picture::trees(readings, answer.is_json());
            return answer.results("trees", trees, limit, shortfall);
        }
        let meanings = readings.meanings().map(|meaning| Ok(meaning?.to_string()));
        let shortfall =
            |shown| format!("printed only {shown} of the meanings of {} trees", total());
        answer.results("meanings", meanings, limit, shortfall)
    }
}

impl Task for Listing {
    fn answer(&self, answer: &mut Answer<'_>) -> Result<(), Disconnected> {
        let readings = answer.readings(&self.interpreter, &self.files);
        readings.map_or(Ok(()), |readings| self.list(&readings, answer))
    }
}
