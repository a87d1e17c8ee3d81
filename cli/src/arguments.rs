//! The call, and the options that commands share. Each command has its own in its module.

use crate::commands;
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use std::ffi::OsString;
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
  ambigram repl calc.gram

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
    Check(commands::check::Check),
    /// Print the meanings of a text, or its trees where the grammar has none
    Parse(commands::parse::Parse),
    /// Print the text that says a meaning
    Generate(commands::generate::Generate),
    /// Lay files out as the grammar says, with all their comments
    Format(commands::format::Format),
    /// Print a file with the fewest changes that give it another meaning
    Update(commands::update::Update),
    /// Print the sentences of a grammar, shortest first and none twice
    Sentences(commands::sentences::Sentences),
    /// Print random sentences, by the weights of the rules if they have any
    Sample(commands::sample::Sample),
    /// Print the tokens that may come next after the start of a sentence
    Complete(commands::complete::Complete),
    #[command(flatten)]
    Facts(commands::facts::Command),
    /// Estimate weights from trees or sentences, and write them to a file
    Train(commands::train::Train),
    /// Check a grammar against files of sentences, and name the rules that they never use
    Test(commands::test::Test),
    /// Print the shortest sentences that an edit of a grammar gains and loses
    Diff(commands::diff::Diff),
    /// Print an HTML page with a railroad diagram and sample sentences for each category
    Doc(commands::doc::Doc),
    /// Parse, generate and complete at a prompt, which follows edits of the grammar
    Repl(commands::repl::Repl),
    /// Print the Rust that `grammar!` emits
    Expand(commands::expand::Expand),
    /// Print the script that lets a shell complete this command
    Completions(commands::completions::Completions),
}

#[derive(Args, Clone)]
pub struct Source {
    /// A .gram, .cfg, .pcfg or .fcfg file, or a .rs file that holds a `grammar!`
    pub grammar: PathBuf,
    /// Start from this category instead of the first `pub` one
    #[arg(long, value_name = "CATEGORY")]
    pub start: Option<String>,
    /// Take the `grammar!` with this `mod` from a .rs file, instead of the first
    #[arg(long, value_name = "NAME")]
    pub module: Option<String>,
    /// Set an option for `#[cfg]`, such as `unix` or `feature=json`. Give it again for more
    #[arg(long, value_name = "OPTION")]
    pub cfg: Vec<String>,
    /// Take the weights from this file, which `ambigram train` wrote
    #[arg(long, value_name = "FILE")]
    pub weights: Option<PathBuf>,
    /// Add the words of a table to a `lexicon` category. Give it again for more
    #[arg(long, value_name = "CATEGORY=FILE", value_parser = category_and_file)]
    pub lexicon: Vec<(String, PathBuf)>,
}

fn category_and_file(both: &str) -> Result<(String, PathBuf), &'static str> {
    let (category, file) = both.split_once('=').ok_or("it has no `=`")?;
    Ok((category.into(), file.into()))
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

#[derive(Clone, Copy, ValueEnum)]
pub enum Engine {
    /// Generalised LR, for grammars with few conflicts
    Glr,
    /// The left-corner chart, for large grammars and those with features
    Chart,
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
