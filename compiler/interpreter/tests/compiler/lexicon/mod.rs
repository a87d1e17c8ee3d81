//! `lexicon` and `paradigm`.

mod as_rules;
mod tables;

use crate::messages;
use ambigram_compiler::{Compilation, Settings};
use ambigram_interpreter::{Interpreter, Limits, Wanted};
use std::collections::BTreeSet;
use std::path::Path;

/// Compiles a grammar beside the file `words.txt`, which holds `table`.
fn compile_with(grammar: &str, table: impl AsRef<[u8]>) -> Compilation {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("words.txt"), table).unwrap();
    Compilation::of_file(
        Path::new("test.gram"),
        grammar.into(),
        folder.path(),
        &Settings::default(),
    )
}

#[track_caller]
fn interpreter(compilation: &Compilation) -> Interpreter<'_> {
    let interpreter = Interpreter::new(compilation, Limits::default());
    interpreter.unwrap_or_else(|| panic!("{:?}", messages(compilation)))
}

/// The meanings of a text, of which a text that is refused has none.
fn meanings(interpreter: &Interpreter<'_>, text: &str) -> BTreeSet<String> {
    let Ok(readings) = interpreter.parse(text) else { return BTreeSet::new() };
    readings.meanings().map(|meaning| meaning.unwrap().to_string()).collect()
}

/// The texts for a meaning, in order.
fn texts(interpreter: &Interpreter<'_>, meaning: &str) -> Vec<String> {
    interpreter.generate(&meaning.parse().unwrap(), Wanted::All, |texts| texts.flatten().collect())
}

fn sentences(interpreter: &Interpreter<'_>) -> BTreeSet<String> {
    interpreter.with_language(|language, options| {
        let listing = ambigram_engines::listing::Sentences::new(language, options);
        listing.map(Result::unwrap).collect()
    })
}
