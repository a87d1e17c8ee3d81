//! The commands and their options.

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// Checks a grammar, and parses and generates with it, with no Rust build.
#[derive(Parser)]
#[command(name = "ambigram", version, max_term_width = 100)]
#[command(after_help = "\
Examples:
  ambigram check calc.gram
  ambigram parse calc.gram '1 + 2'
  ambigram generate calc.gram 'Add(Number(1), Number(2))'

Exit status: 0, 1 if an input failed, 2 for a bad grammar or call.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub style: Style,
}

#[derive(Args, Clone, Copy)]
pub struct Style {
    /// Print one JSON object a line, errors included
    #[arg(long, global = true, display_order = 100)]
    pub json: bool,
    /// Leave out warnings and notes, except that results were cut short
    #[arg(short, long, global = true, display_order = 100)]
    pub quiet: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print a grammar's errors, warnings and sizes, and the engine chosen for it
    #[command(after_help = "\
Examples:
  ambigram check calc.gram
  ambigram check --all-warnings english.cfg")]
    Check(Check),
    /// Print the meanings of a text, or its trees where the grammar has none
    #[command(after_help = "\
Examples:
  ambigram parse calc.gram '1 + 2'
  ambigram parse --count english.cfg < sentences.txt")]
    Parse(Parse),
    /// Print the text that says a meaning
    #[command(after_help = "\
Examples:
  ambigram generate calc.gram 'Add(Number(1), Number(2))'
  ambigram parse calc.gram '((1)+2)' | ambigram generate --all calc.gram")]
    Generate(Generate),
}

#[derive(Args)]
pub struct Source {
    /// A .gram, .cfg, .pcfg or .fcfg file, or a .rs file that holds a `grammar!`
    pub grammar: PathBuf,
    /// Start from this category instead of the first `pub` one
    #[arg(long, value_name = "CATEGORY")]
    pub start: Option<String>,
    /// Take the `grammar!` with this `mod` from a .rs file, instead of the first
    #[arg(long, value_name = "NAME")]
    pub module: Option<String>,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub source: Source,
    /// Build this engine's tables instead of those that the compiler would choose
    #[arg(long)]
    pub engine: Option<Engine>,
    /// Print every warning, however many there are
    #[arg(long, conflicts_with = "quiet")]
    pub all_warnings: bool,
}

#[derive(Args)]
pub struct Parse {
    #[command(flatten)]
    pub source: Source,
    /// The text. Without it, each line of standard input is one
    pub input: Option<OsString>,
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
}

#[derive(Args)]
pub struct Generate {
    #[command(flatten)]
    pub source: Source,
    /// The meaning, such as `CallUp(Ann, Boys)`. Without it, each line of standard input is one
    pub input: Option<OsString>,
    /// Print every different text
    #[arg(long)]
    pub all: bool,
    /// Print at most N texts an input, and warn if there are more
    #[arg(long, value_name = "N", requires = "all")]
    pub limit: Option<NonZeroUsize>,
    /// In a grammar with features, give up the search for a text after so many steps [default:
    /// 2500000, and 512 for each part of the meaning]
    #[arg(long, value_name = "STEPS")]
    pub work_limit: Option<usize>,
    /// Refuse a text in which more daughters than this wait for the ends of their rules
    #[arg(long, value_name = "DAUGHTERS")]
    pub nesting_limit: Option<usize>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Engine {
    /// Generalised LR, for grammars with few conflicts
    Glr,
    /// The left-corner chart, for large grammars and those with features
    Chart,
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

impl Arguments {
    /// Reads the call. INPUT may start with a hyphen, as `-1 + 2` does, unless it looks like an
    /// option, so that a misspelt one is still an error.
    pub fn read(words: &[OsString]) -> Result<Self, clap::Error> {
        let is_lenient = words.iter().any(|word| is_hyphened_input(&word.to_string_lossy()));
        let command = Self::command().mut_subcommands(|command| {
            command.mut_args(|arg| match arg.get_id().as_str() {
                "input" => arg.allow_hyphen_values(is_lenient),
                _ => arg,
            })
        });
        Self::from_arg_matches(&command.try_get_matches_from(words)?)
    }
}

fn is_hyphened_input(word: &str) -> bool {
    let is_in_option = |character: char| character.is_ascii_alphabetic() || character == '-';
    match word.strip_prefix("--") {
        Some(long) => !long.chars().take_while(|&character| character != '=').all(is_in_option),
        None => word.starts_with('-') && !matches!(word, "-h" | "-q" | "-V"),
    }
}
