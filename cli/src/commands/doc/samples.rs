//! A few short sentences of every category.

use super::Doc;
use crate::arguments::Style;
use crate::console::tell;
use crate::exit::Stop;
use crate::grammar::{self, Grammar};
use crate::message::{Message, Severity};
use crate::parallel;
use ambigram_compiler::Settings;
use ambigram_compiler::grammar::Engine;
use ambigram_engines::sample::Samples;
use ambigram_interpreter::{Interpreter, Limits};
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::options::Options;
use std::collections::HashMap;

/// How many words a sentence may have, unless all have more.
const WORDS: usize = 12;

/// A category whose every sentence is longer gets no sample.
const MOST_WORDS: usize = 1000;

/// How many draws are made for each sentence that is wanted, to choose from.
const DRAWS: usize = 8;

/// How many categories share the measures of a grammar without features.
const RUN: usize = 64;

/// The limit on work for each category, unless one is given.
const WORK: usize = Options::WORK_LIMIT / 10;

/// By the name of a category: its sentences, or why there are none.
pub type ByCategory = HashMap<&'static str, Result<Vec<String>, GenerateError>>;

pub fn draw(written: Grammar, arguments: &Doc, style: Style) -> Result<ByCategory, Stop> {
    let mut all = ByCategory::new();
    if arguments.count == 0 || !written.0.checked.reads_text() {
        return Ok(all);
    }
    // With every category as a start there may be conflicts. The chart is the quicker to build, but
    // only GLR heeds `!`.
    let is_restricted =
        written.0.compiled.as_ref().is_some_and(|own| own.grammar.has_restrictions());
    let engine = if is_restricted { Engine::Glr } else { Engine::Chart };
    let settings = Settings { engine: Some(engine), exposes_all: true, ..Settings::default() };
    let grammar = Grammar::keep(grammar::compile(&arguments.source, settings)?);
    let limits = Limits { work: arguments.making.work_limit.or(Some(WORK)), nesting: None };
    let Some(interpreter) = Interpreter::new(grammar.0, limits) else {
        let text = "the page has no samples, since not every category can be a start";
        let reasons = grammar.messages(0).into_iter().take(1);
        let warning = reasons.map(|mut reason| {
            reason.severity = Severity::Warning;
            reason.retitled(text, "")
        });
        tell(&warning.collect::<Vec<_>>(), style.json);
        return Ok(all);
    };
    let checked = &grammar.0.checked;
    let names = checked.entries.iter().map(|entry| &*checked.category(entry.category).name.text);
    let entries: Vec<_> = names.enumerate().collect();
    let runs: Vec<_> = entries.chunks(if checked.has_features { 1 } else { RUN }).collect();
    interpreter.with_language(|language, options| {
        let work = |run: &&[(usize, _)]| {
            let fresh = |entry| {
                let samples = Samples::new(language.of_entry(entry), arguments.seed, options);
                let examples = arguments.making.example.iter();
                examples.fold(samples, |samples, it| samples.examples(&it.token, [&it.text]))
            };
            let mut short = fresh(0).max_words(WORDS);
            let count = arguments.count.into();
            let each = run.iter().map(|&(entry, name)| {
                short.restart(entry, arguments.seed);
                let texts = choose(&mut short, count).or_else(|error| match error.kind() {
                    GenerateErrorKind::NoSentence => {
                        choose(&mut fresh(entry).size(WORDS).max_words(MOST_WORDS), count)
                    }
                    _ => Err(error),
                });
                (name, texts)
            });
            each.collect::<Vec<_>>()
        };
        parallel::each(&runs, "part", work, |_, drawn, _| {
            let mut errors = drawn.iter().filter_map(|(_, texts)| texts.as_ref().err());
            let has_examples = !arguments.making.example.is_empty();
            if let Some(error) = errors.find(|error| has_examples && is_bad_example(error)) {
                return Err(Message::error(error).into());
            }
            all.extend(drawn);
            Ok(())
        })
    })?;
    Ok(all)
}

fn is_bad_example(error: &GenerateError) -> bool {
    matches!(error.kind(), GenerateErrorKind::UnknownName | GenerateErrorKind::BadToken)
}

/// Up to `count` different sentences of various lengths.
fn choose(samples: &mut Samples<'_>, count: usize) -> Result<Vec<String>, GenerateError> {
    let mut texts = Vec::new();
    for text in samples.take(count * DRAWS) {
        match text {
            Ok(text) if !texts.contains(&text) => texts.push(text),
            Err(error) if texts.is_empty() => return Err(error),
            _ => {}
        }
    }
    texts.sort_by_key(String::len);
    // Those that are kept range from the shortest to the longest.
    let count = count.min(texts.len());
    let last = texts.len().saturating_sub(1);
    Ok((0..count).map(|index| texts[index * last / (count - 1).max(1)].clone()).collect())
}
