//! `ambigram doc`: one HTML page for a grammar, which needs no other file and runs no script.

mod diagram;
mod features;
mod page;
mod samples;
mod words;
mod written;

use crate::arguments::{Making, Source, Style};
use crate::console::write_output;
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::Message;
use ambigram_interpreter::Limits;
use clap::Args;
use std::path::{Path, PathBuf};

#[derive(Args)]
#[command(after_help = "\
Examples:
  ambigram doc calc.gram > calc.html
  ambigram doc english.fcfg -n 5 --example number=7 -o english.html")]
pub struct Doc {
    #[command(flatten)]
    source: Source,
    /// Write the page to this file, instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Show at most N sentences for each category
    #[arg(short = 'n', long = "number", value_name = "N", default_value_t = 3)]
    count: u16,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Show the forms of this word of a lexicon, in the place of its first. Give it again for more
    #[arg(long, value_name = "LEMMA")]
    word: Vec<String>,
    #[command(flatten)]
    making: Making,
}

pub fn run(arguments: &Doc, style: Style) -> Result<Exit, Stop> {
    let grammar = Grammar::load(&arguments.source, None)?;
    grammar.interpreter(Limits::default(), style)?;
    if let Some(path) = arguments.output.as_deref().filter(|path| is_source(grammar, path)) {
        let text = format!("`{}` is a file of the grammar, and is left as it is", path.display());
        return Err(Message::error(text).into());
    }
    let file = arguments.source.grammar.file_name().unwrap_or_default().to_string_lossy();
    let title = grammar.0.checked.module.as_ref().map_or(&*file, |module| &module.name.text);
    if let Some(word) = arguments.word.iter().find(|word| !has_word(grammar, word)) {
        return Err(
            Message::error(format!("no lexicon of the grammar has the word `{word}`")).into()
        );
    }
    let samples = samples::draw(grammar, arguments, style)?;
    let html = page::write(grammar, title, &samples, &arguments.word);
    let object = match &arguments.output {
        Some(path) => {
            let unwritten =
                |error| Message::error(format!("cannot write `{}`: {error}", path.display()));
            std::fs::write(path, html).map_err(|error| Stop::from(unwritten(error)))?;
            serde_json::json!({ "ok": true })
        }
        None if style.json => serde_json::json!({ "html": html, "ok": true }),
        None => return write_output(&html).map(|()| Exit::Success),
    };
    write_output(&if style.json { format!("{object}\n") } else { String::new() })?;
    Ok(Exit::Success)
}

fn has_word(grammar: Grammar, word: &str) -> bool {
    let checked = &grammar.0.checked;
    let Some(lexicon) = &checked.lexicon else { return false };
    checked.categories.iter().any(|it| !words::keys(lexicon, &it.name.text, word).is_empty())
}

fn is_source(grammar: Grammar, path: &Path) -> bool {
    let files = grammar.sources().files();
    path.canonicalize().is_ok_and(|path| files.iter().any(|file| file.path == path))
}
