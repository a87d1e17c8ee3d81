//! Tests of flat semantics and of putting words in order, by topic.

mod brute_force;
mod chart;
mod distinguished;
mod kay;
mod notation;
mod order;
mod report;

use ambigram::{Term, TermRef};
use ambigram_compiler::{Compilation, Settings};
use ambigram_interpreter::{Interpreter, Limits};
use std::fmt::Display;
use std::path::Path;

ambigram::grammar! {
    mod english;
    include "tests/facts/english.gram";
}

/// The facts in a text that has them with commas between.
fn terms(facts: &str) -> Vec<Term> {
    let list: Term = format!("[{facts}]").parse().unwrap();
    list.view().parts().map(TermRef::to_term).collect()
}

/// All the texts, sorted. None may come twice.
#[track_caller]
fn sorted(texts: impl Iterator<Item = Result<String, impl Display>>) -> Vec<String> {
    let mut texts: Vec<_> = texts.map(|text| text.map_err(|e| e.to_string()).unwrap()).collect();
    texts.sort();
    assert!(texts.windows(2).all(|pair| pair[0] != pair[1]), "{texts:?}");
    texts
}

fn compile(grammar: &str) -> Compilation {
    Compilation::of_file(
        Path::new("test.gram"),
        grammar.into(),
        Path::new(""),
        &Settings::default(),
    )
}

#[track_caller]
fn interpret(compilation: &Compilation) -> Interpreter<'_> {
    let interpreter = Interpreter::new(compilation, Limits::default());
    interpreter.unwrap_or_else(|| panic!("{:?}", messages(compilation)))
}

fn messages(compilation: &Compilation) -> Vec<String> {
    compilation.context.diagnostics.sorted().iter().map(|one| one.message.clone()).collect()
}
