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
  ambigram sentences calc.gram --max-words 3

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
    /// Print the sentences of a grammar, shortest first and none twice
    #[command(after_help = "\
Examples:
  ambigram sentences english.cfg --max-words 5
  ambigram sentences english.cfg --one-word-per-class --max-recursion 1
  ambigram sentences english.cfg --using-rule 'NP -> NP PP' -n 20")]
    Sentences(Sentences),
    /// Print random sentences, by the weights of the rules if they have any
    #[command(after_help = "\
Examples:
  ambigram sample english.pcfg -n 5 --seed 42
  ambigram sample calc.gram --size 50 --example number=7
  ambigram sample english.cfg --cover")]
    Sample(Sample),
    /// Print the tokens that may come next after the start of a sentence
    #[command(after_help = "\
Examples:
  ambigram complete english.fcfg 'these'
  ambigram complete --json --word english.fcfg 'these do'")]
    Complete(Complete),
    #[command(flatten)]
    Facts(crate::commands::facts::Command),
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

#[derive(Args)]
pub struct Sentences {
    #[command(flatten)]
    pub source: Source,
    /// End after the sentences of N tokens. Without it, an infinite language is listed for ever
    #[arg(long, value_name = "N")]
    pub max_words: Option<usize>,
    /// Start at the sentences of N tokens
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub min_words: usize,
    /// Print only the first N sentences
    #[arg(short = 'n', long = "number", visible_alias = "limit", value_name = "N")]
    pub count: Option<usize>,
    /// Keep only the first of the entries that have the same category and features
    #[arg(long)]
    pub one_word_per_class: bool,
    /// Let a phrase lie within at most N others of its own category
    #[arg(long, value_name = "N")]
    pub max_recursion: Option<usize>,
    /// Leave out a rule, such as `np = np pp`, or all those of a category
    #[arg(long, value_name = "RULE")]
    pub without_rule: Vec<String>,
    /// Leave out a literal, or the token with this name
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    pub without_word: Vec<String>,
    /// Print only sentences that use this rule or category, or another given by a `--using` option
    #[arg(long, value_name = "RULE")]
    pub using_rule: Vec<String>,
    /// As `--using-rule`, for a literal or a token
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    pub using_word: Vec<String>,
    #[command(flatten)]
    pub making: Making,
}

#[derive(Args)]
pub struct Sample {
    #[command(flatten)]
    pub source: Source,
    /// How many sentences to print
    #[arg(short = 'n', long = "number", value_name = "N", default_value_t = 10)]
    pub count: usize,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// Steer each sentence to N tokens
    #[arg(long, value_name = "N")]
    pub size: Option<usize>,
    /// Keep each sentence within N tokens [default: 100, or 1000 if the grammar has weights]
    #[arg(long, value_name = "N")]
    pub max_words: Option<usize>,
    /// Print a few sentences that use every rule, and name the rules that none can use
    #[arg(long, conflicts_with_all = ["count", "bytes"])]
    pub cover: bool,
    /// Print the one sentence that the bytes of a fuzzer's file choose
    #[arg(long, value_name = "FILE", conflicts_with_all = ["count", "seed"])]
    pub bytes: Option<PathBuf>,
    /// Let tokens have line ends and other control characters that they could do without
    #[arg(long)]
    pub control_characters: bool,
    #[command(flatten)]
    pub making: Making,
}

// What listing and sampling share.
#[derive(Args)]
pub struct Making {
    /// Spell a token that has a pattern so. Give it again for more spellings
    #[arg(long, value_name = "TOKEN=TEXT")]
    pub example: Vec<Example>,
    /// Give up after so many steps, of about 50 bytes each [default: 20000000]
    #[arg(long, value_name = "STEPS")]
    pub work_limit: Option<usize>,
}

#[derive(Clone)]
pub struct Example {
    pub token: String,
    pub text: String,
}

impl std::str::FromStr for Example {
    type Err = &'static str;

    fn from_str(both: &str) -> Result<Self, Self::Err> {
        let (token, text) = both.split_once('=').ok_or("it has no `=`")?;
        Ok(Self { token: token.into(), text: text.into() })
    }
}

#[derive(Args)]
pub struct Complete {
    #[command(flatten)]
    pub source: Source,
    /// The start of a sentence. Without it, each line of standard input is one
    pub input: Option<OsString>,
    /// Take a word at the very end to be unfinished, even if it could stand as it is
    #[arg(long)]
    pub word: bool,
    /// Give up on an input after so many steps, of about 50 bytes each [default: 20000000, and 64 a
    /// token]
    #[arg(long, value_name = "STEPS")]
    pub work_limit: Option<usize>,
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
