//! The emitted code is Rust, and the same each time.

use super::Case;
use crate::readers::compile;
use ambigram_compiler::Settings;

pub fn check(case: &Case<'_>) {
    let settings = Settings::default();
    let emit = || compile("fuzz.gram", &case.grammar.text, &settings).into_rust_source("fuzz");
    let source = emit();
    if let Err(error) = syn::parse_file(&source) {
        panic!("the code is not Rust: {error}");
    }
    assert!(source == emit(), "the code differs from run to run");
}
