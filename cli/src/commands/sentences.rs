//! `ambigram sentences`: the language by length.

use crate::arguments::{Making, Source, Style};
use crate::console::tell;
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::{Message, Severity};
use crate::texts;
use ambigram_engines::listing::Sentences as Listing;
use ambigram_interpreter::Limits;
use clap::Args;

#[derive(Args)]
#[command(after_help = "\
Examples:
  ambigram sentences english.cfg --max-words 5
  ambigram sentences english.cfg --one-word-per-class --max-recursion 1
  ambigram sentences english.cfg --using-rule 'NP -> NP PP' -n 20")]
pub struct Sentences {
    #[command(flatten)]
    source: Source,
    /// End after the sentences of N tokens. Without it, an infinite language is listed for ever
    #[arg(long, value_name = "N")]
    max_words: Option<usize>,
    /// Start at the sentences of N tokens
    #[arg(long, value_name = "N", default_value_t = 0)]
    min_words: usize,
    /// Print only the first N sentences
    #[arg(short = 'n', long = "number", visible_alias = "limit", value_name = "N")]
    count: Option<usize>,
    /// Keep only the first of the entries that have the same category and features
    #[arg(long)]
    one_word_per_class: bool,
    /// Let a phrase lie within at most N others of its own category
    #[arg(long, value_name = "N")]
    max_recursion: Option<usize>,
    /// Leave out a rule, such as `np = np pp`, or all those of a category
    #[arg(long, value_name = "RULE")]
    without_rule: Vec<String>,
    /// Leave out a literal, or the token with this name
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    without_word: Vec<String>,
    /// Print only sentences that use this rule or category, or another given by a `--using` option
    #[arg(long, value_name = "RULE")]
    using_rule: Vec<String>,
    /// As `--using-rule`, for a literal or a token
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    using_word: Vec<String>,
    #[command(flatten)]
    making: Making,
}

pub fn run(arguments: &Sentences, style: Style) -> Result<Exit, Stop> {
    let limits = Limits { work: arguments.making.work_limit, nesting: None };
    let interpreter = Grammar::load(&arguments.source, None)?.interpreter(limits, style)?;
    interpreter.with_language(|language, options| {
        let mut listing = Listing::new(language, options).min_words(arguments.min_words);
        listing = arguments.max_words.into_iter().fold(listing, Listing::max_words);
        listing = arguments.max_recursion.into_iter().fold(listing, Listing::max_recursion);
        if arguments.one_word_per_class {
            listing = listing.one_word_per_class();
        }
        listing = names(&arguments.without_rule).fold(listing, Listing::without_rule);
        listing = names(&arguments.without_word).fold(listing, Listing::without_word);
        listing = names(&arguments.using_rule).fold(listing, Listing::using_rule);
        listing = names(&arguments.using_word).fold(listing, Listing::using_word);
        for example in &arguments.making.example {
            listing = listing.examples(&example.token, [&example.text]);
        }
        print(listing, arguments.count.unwrap_or(usize::MAX), style)
    })
}

/// Prints the first `count` sentences of `listing`.
pub fn print(mut listing: Listing<'_>, count: usize, style: Style) -> Result<Exit, Stop> {
    let first = if count > 0 { listing.next() } else { None };
    if first.is_none() {
        warn_if_empty(&listing, style);
    }
    texts::print(first.into_iter().chain(listing).take(count), style)
}

/// An empty list is the right answer for a category with no sentence, but hardly the expected one.
pub fn warn_if_empty(listing: &Listing<'_>, style: Style) {
    if let Some(reason) = listing.why_empty() {
        tell(&[Message::new(Severity::Warning, reason)], style.json);
    }
}

fn names(names: &[String]) -> impl Iterator<Item = &str> {
    names.iter().map(String::as_str)
}
