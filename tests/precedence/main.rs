//! Tests of levels, restrictions and brackets, on every engine and in both directions.

mod advice;
mod brackets;
mod operands;
mod random;
mod starts;
mod typed;
mod yacc;

use ambigram_compiler::grammar::Engine;
use ambigram_compiler::{Compilation, Settings};
use ambigram_interpreter::{Interpreter, Limits, Wanted};
use std::path::Path;

/// Items that leave a grammar's language as it is, and send it to each engine in turn.
const ENGINES: [&str; 5] = ["", "ambiguous;", "ambiguous glr;", "ambiguous chart;", FEATURES];
const FEATURES: &str = r#"_unused[kind: One] = "unused" _unused[kind: One] | "unused";"#;

/// A grammar with terms for meanings, compiled in memory.
struct Language {
    source: String,
    compilation: Compilation,
}

impl Language {
    /// It may have errors.
    fn attempt(source: &str, engine: Option<Engine>) -> Self {
        let settings = Settings { engine, ..Settings::default() };
        let path = Path::new("test.gram");
        let compilation = Compilation::of_file(path, source.into(), Path::new("."), &settings);
        Self { source: source.into(), compilation }
    }

    #[track_caller]
    fn new(source: &str) -> Self {
        let language = Self::attempt(source, None);
        assert!(language.is_sound(), "{source}\n{}", language.messages().join("\n"));
        language
    }

    /// The grammar on each engine, none of which may have anything to say of it.
    #[track_caller]
    fn on_each_engine(source: &str) -> [Self; 5] {
        let languages = ENGINES.map(|engine| Self::new(&format!("{source} {engine}")));
        for language in &languages {
            assert_eq!(language.messages(), [""; 0], "{}", language.source);
        }
        languages
    }

    fn is_sound(&self) -> bool {
        self.compilation.compiled.is_some()
    }

    fn messages(&self) -> Vec<String> {
        let context = &self.compilation.context;
        context.diagnostics.sorted().iter().map(|one| one.to_text(&context.sources)).collect()
    }

    fn interpreter(&self) -> Interpreter<'_> {
        Interpreter::new(&self.compilation, Limits::default()).expect("the grammar is sound")
    }

    /// Checks that `text` has just this meaning, and is what the generator prints for it.
    #[track_caller]
    fn assert_both_ways(&self, text: &str, meaning: &str) {
        assert_eq!(meanings(&self.interpreter(), text), [meaning], "{}", self.source);
        assert_eq!(
            generate(&self.interpreter(), meaning).as_deref(),
            Some(text),
            "{}",
            self.source
        );
    }

    #[track_caller]
    fn assert_refuses(&self, text: &str) {
        assert_eq!(meanings(&self.interpreter(), text), [""; 0], "{}", self.source);
    }
}

/// The meanings of a text in alphabetical order, which are none if it is not a sentence.
fn meanings(interpreter: &Interpreter<'_>, text: &str) -> Vec<String> {
    let Ok(readings) = interpreter.parse(text) else { return Vec::new() };
    let mut meanings: Vec<_> =
        readings.meanings().map(|meaning| meaning.expect("a meaning").to_string()).collect();
    meanings.sort();
    meanings
}

fn generate(interpreter: &Interpreter<'_>, meaning: &str) -> Option<String> {
    interpreter.generate(&meaning.parse().unwrap(), Wanted::First, |texts| texts.next()?.ok())
}
