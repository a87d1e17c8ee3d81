//! Tests of features, gaps and head-driven generation, by topic.

#[cfg(target_os = "linux")]
#[path = "../capped/mod.rs"]
mod capped;
mod derive;
mod derive_strict;
mod dutch;
mod english;
mod expansion;
mod expected;
mod explanations;
mod fillers;
mod free_order;
mod gaps;
mod heads;
mod language;
mod lattices;
mod limits;
mod pitfalls;
mod random;
mod tokens;
mod translate;
mod unification;
mod unspaced;
mod verb_second;
mod word_order;

use ambigram::Term;
use ambigram_compiler::{Compilation, Settings};
use std::path::Path;

#[cfg(target_os = "linux")]
#[test]
fn typed_meanings_and_searches_stop_within_a_cap_on_memory_and_time() {
    capped::pass("limits::a_typed_meaning_may_be_nested");
    capped::pass("limits::a_chain_of_heads_without_end");
    capped::pass("derive::very_large_types_are_too_deep");
    capped::pass("explanations::the_search_keeps_within_the_limit");
}

fn term(text: &str) -> Term {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Compiles a grammar that must have no errors.
#[track_caller]
fn compile(source: &str) -> Compilation {
    let (path, settings) = (Path::new("test.gram"), Settings::default());
    let compilation = Compilation::of_file(path, source.into(), Path::new("."), &settings);
    let context = &compilation.context;
    let messages = context.diagnostics.sorted();
    let messages: String = messages.iter().map(|one| one.to_text(&context.sources)).collect();
    assert!(compilation.compiled.is_some(), "{source}\n{messages}");
    compilation
}

/// The messages for a grammar, each as the text that it points at and what it says.
fn messages(source: &str) -> Vec<(&str, String)> {
    let (path, settings) = (Path::new("test.gram"), Settings::default());
    let context = Compilation::of_file(path, source.into(), Path::new("."), &settings).context;
    let place = |loc: ambigram_compiler::source::Loc| &source[loc.start as usize..loc.end as usize];
    context.diagnostics.sorted().iter().map(|one| (place(one.loc), one.message.clone())).collect()
}

/// Runs `test` on a thread with the stack that Rust gives by default.
fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap();
    thread.join().unwrap();
}
