//! Tests of the compiler as a library, against slow references.

mod brute_force;
mod contextual;
mod contextual_tools;
mod deterministic;
mod dictionary;
mod fcfg;
mod files;
mod fragments;
mod general;
mod hooks;
mod language;
mod language_features;
mod large;
mod layout;
mod lexicon;
mod nltk;
mod random;
mod ranking;
mod repair;
mod repair_brackets;
mod restrictions;
mod reuse;
mod robustness;
mod settings;
mod spelling;
#[path = "../../../../tests/synthetic/mod.rs"]
mod synthetic;
mod weights;

use ambigram_compiler::{Compilation, Compiled, Settings, grammar::Engine};
use std::path::Path;

fn compile_as(name: &str, text: &str, settings: &Settings) -> Compilation {
    Compilation::of_file(Path::new(name), text.into(), Path::new("."), settings)
}

fn compile(text: &str) -> Compilation {
    compile_as("test.gram", text, &Settings::default())
}

/// A grammar compiled for GLR and for the chart.
fn engines(text: &str) -> [Compiled; 2] {
    [Engine::Glr, Engine::Chart].map(|engine| {
        let compilation = compile_as(
            "test.gram",
            text,
            &Settings { engine: Some(engine), ..Settings::default() },
        );
        assert!(compilation.compiled.is_some(), "{text}: {:?}", messages(&compilation));
        compilation.compiled.unwrap()
    })
}

fn messages(compilation: &Compilation) -> Vec<String> {
    let context = &compilation.context;
    context
        .diagnostics
        .sorted()
        .iter()
        .map(|diagnostic| diagnostic.to_text(&context.sources))
        .collect()
}
