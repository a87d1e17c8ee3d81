//! `ambigram sentences`: the language by length.

use crate::arguments::{Sentences, Style};
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::texts;
use ambigram_compiler::interpret::Limits;
use ambigram_runtime::listing::Sentences as Listing;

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
        texts::print(listing.take(arguments.count.unwrap_or(usize::MAX)), style)
    })
}

fn names(names: &[String]) -> impl Iterator<Item = &str> {
    names.iter().map(String::as_str)
}
