//! All the fuzz targets, in one program so that they are linked once. `fuzz/run` builds and runs it.

#![no_main]

mod choices;
mod engines;
mod findings;
mod grammar;
mod readers;
mod reference;

use std::sync::LazyLock;

type Target = fn(&[u8]);

const TARGETS: [(&str, Target); 10] = [
    ("notation", readers::notation),
    ("nltk", readers::nltk),
    ("terms", readers::terms),
    ("weights", readers::weights),
    ("lattices", readers::lattices),
    ("emitting", |bytes| engines::run(bytes, engines::emitting::check)),
    ("parsing", |bytes| engines::run(bytes, engines::parsing::check)),
    ("generating", |bytes| engines::run(bytes, engines::generating::check)),
    ("language", |bytes| engines::run(bytes, engines::language::check)),
    ("repair", |bytes| engines::run(bytes, engines::repair::check)),
];

static TARGET: LazyLock<Target> = LazyLock::new(|| {
    let name = std::env::var("AMBIGRAM_FUZZ_TARGET").unwrap_or_default();
    let Some((_, target)) = TARGETS.iter().find(|target| target.0 == name) else {
        eprintln!("the targets are {}", TARGETS.map(|target| target.0).join(", "));
        std::process::exit(2);
    };
    *target
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| findings::watch(bytes, *TARGET));
