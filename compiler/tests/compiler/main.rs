//! Tests of the compiler as a library, against slow references.

mod brute_force;
mod deterministic;
mod files;
mod fresh;
mod random;
mod robustness;

use ambigram_compiler::Compilation;
use std::path::Path;

fn compile(text: &str) -> Compilation {
    Compilation::of_file(Path::new("test.gram"), text.into(), Path::new("."))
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
