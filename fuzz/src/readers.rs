//! The targets that read their bytes as a file or a text.

use crate::findings::describe;
use ambigram_compiler::weights::Weights;
use ambigram_compiler::{Compilation, Settings, encoding};
use ambigram_engines::lattice::Lattice;
use ambigram_engines::sample::Samples;
use ambigram_interpreter::{Interpreter, Limits, Wanted};
use ambigram_terms::term::{Term, logic};
use std::path::Path;

/// Little work, so that many cases are run and the budgets are met often.
pub const LIMITS: Limits = Limits { work: Some(50_000), nesting: None };

const TRAINED: &str = include_str!("../../cli/tests/cli/grammars/pronouns.cfg");

/// Compiles a grammar, which must give either tables or an error that has a place.
pub fn compile(name: &str, text: &str, settings: &Settings) -> Compilation {
    let compilation = Compilation::of_file(Path::new(name), text.into(), Path::new("."), settings);
    let context = &compilation.context;
    assert_eq!(compilation.compiled.is_none(), context.diagnostics.error_count() > 0);
    for diagnostic in context.diagnostics.sorted() {
        let (loc, message) = (diagnostic.loc, diagnostic.to_text(&context.sources));
        if let Some(file) = loc.file {
            let text = &context.sources.files()[file.index()].text;
            assert!(text.get(loc.start as usize..loc.end as usize).is_some(), "{message}");
        }
    }
    compilation
}

fn decode(bytes: &[u8]) -> Option<String> {
    encoding::decode(bytes).ok().inspect(|text| describe(text.clone()))
}

/// Takes a few sentences of a grammar through its parser and its generator.
fn exercise(compilation: &Compilation) {
    let Some(interpreter) = Interpreter::new(compilation, LIMITS) else { return };
    let samples: Vec<_> = interpreter.with_language(|language, options| {
        Samples::new(language, 0, options).max_words(12).take(2).flatten().collect()
    });
    for readings in samples.iter().flat_map(|text| interpreter.parse(text)) {
        let _ = (readings.trees().next(), readings.probability(), readings.ranked().next());
        if interpreter.has_meanings()
            && let Some(Ok(meaning)) = readings.meanings().next()
        {
            interpreter.generate(&meaning, Wanted::First, |texts| texts.next());
        }
    }
}

pub fn notation(bytes: &[u8]) {
    // The fuzzer is not to choose files to read.
    let Some(text) = decode(bytes).filter(|text| !text.contains("include")) else { return };
    let compilation = compile("fuzz.gram", &text, &Settings::default());
    exercise(&compilation);
    compilation.into_rust_source("fuzz");
}

pub fn nltk(bytes: &[u8]) {
    let Some(text) = decode(bytes) else { return };
    for name in ["fuzz.cfg", "fuzz.pcfg", "fuzz.fcfg"] {
        exercise(&compile(name, &text, &Settings::default()));
    }
}

pub fn terms(bytes: &[u8]) {
    let Some(text) = decode(bytes) else { return };
    match text.parse::<Term>() {
        Ok(term) => {
            assert_eq!(term.to_string().parse::<Term>().ok().as_ref(), Some(&term), "{term}");
            let _ = logic::reduce(logic::expand(term.view()));
        }
        Err(error) => assert!(text.get(error.span()).is_some(), "{error}"),
    }
    if let Ok(Ok(reduced)) = logic::encode(&text).map(logic::reduce) {
        assert!(reduced.to_string().parse::<Term>().is_ok(), "{reduced} cannot be read");
    }
}

pub fn weights(bytes: &[u8]) {
    describe(String::from_utf8_lossy(bytes).into());
    let path = std::env::temp_dir().join(format!("ambigram-fuzz-{}.weights", std::process::id()));
    std::fs::write(&path, bytes).unwrap();
    let settings = Settings { weights: Weights::File(path.clone()), ..Settings::default() };
    let compilation = compile("pronouns.cfg", TRAINED, &settings);
    std::fs::remove_file(path).unwrap();
    exercise(&compilation);
}

pub fn lattices(bytes: &[u8]) {
    thread_local! {
        static GRAMMARS: [Compilation; 4] =
            ["ambiguous glr;", "ambiguous chart;", "unspaced;", "e[f: A] = \"one\";"].map(|item| {
                let rules = r#"token n = "[0-9]+"; pub e = e "+" e | "(" e? ")" | n;"#;
                compile("sums.gram", &format!("{item} {rules}"), &Settings::default())
            });
    }
    let Some(text) = decode(bytes) else { return };
    let lattice = match text.parse::<Lattice>() {
        Ok(lattice) => lattice,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    let counts = GRAMMARS.with(|grammars| {
        grammars.each_ref().map(|grammar| {
            let interpreter = Interpreter::new(grammar, LIMITS).expect("the grammar is sound");
            let readings = interpreter.parse_lattice(&lattice).ok()?;
            let _ = (readings.probability(), readings.ranked().next(), readings.trees().next());
            Some(readings.count())
        })
    });
    if let [Some(glr), Some(chart), ..] = counts {
        assert_eq!(glr, chart);
    }
}
