//! A grammar as the command runs it, through the library that the command is a front end of.

use crate::linked::{Function, INVALID, Layout, MOST_MEANINGS, MOST_TEXTS, sentences};
use crate::subject::{Fault, Results, Subject, text_of, without_rust};
use crate::writer::Grammar;
use ambigram::{Samples, Term};
use ambigram_compiler::{Compilation, Package, Settings};
use ambigram_interpreter::{InputError, InputErrorKind, Interpreter, Limits, Wanted};
use std::path::Path;

/// The one option that is set for `#[cfg]`.
pub const CFG: &str = "is_set";

/// What `ambigram check` makes of a grammar.
pub fn check(grammar: &Grammar) -> Compilation {
    let settings = Settings { cfg: vec![CFG.into()], ..Settings::default() };
    Compilation::of_file(Path::new("random.gram"), grammar.text.clone(), Path::new(""), &settings)
}

/// What the macro of a package makes of a grammar before it emits any code.
pub fn check_as_macro(grammar: &Grammar, package: Package) -> Compilation {
    let mut answers = Vec::new();
    loop {
        let tokens = grammar.text.parse().expect("a grammar is made of Rust's tokens");
        match Compilation::of_tokens(tokens, package, Path::new(""), answers.clone()) {
            Ok(compilation) => return compilation,
            Err(option) => answers.push(option.to_string() == CFG),
        }
    }
}

pub struct Interpreted<'a> {
    grammar: &'a Grammar,
    /// One for each layout.
    interpreters: [Interpreter<'a>; Layout::ALL.len()],
}

impl<'a> Interpreted<'a> {
    pub fn new(grammar: &'a Grammar, compilation: &'a Compilation) -> Self {
        let interpreters = Layout::ALL.map(|layout| {
            let interpreter = Interpreter::new(compilation, Limits::default());
            interpreter.expect("the grammar is accepted").laying_out(layout.options())
        });
        Self { grammar, interpreters }
    }

    /// Whether the meanings need no action and no module, which the command cannot run.
    pub fn has_meanings(&self) -> bool {
        self.interpreters[0].has_meanings()
    }

    fn sample(&self) -> Results {
        self.interpreters[0].with_language(|language, options| {
            let texts = sentences(Samples::new(language, self.grammar.seed, options)).into_iter();
            texts.map(|text| Ok(Term::text(&text.map_err(|error| error.to_string())?))).collect()
        })
    }

    /// Each different meaning of a text, or `()` if the command has no meanings.
    fn parse_all(&self, text: &str) -> Result<Results, InputError> {
        let readings = self.interpreters[0].parse(text)?;
        if !self.has_meanings() {
            return Ok(vec![Ok(Term::tuple([]))]);
        }
        Ok(readings.meanings().take(MOST_MEANINGS).map(|one| one.map_err(describe)).collect())
    }

    fn facts_all(&self, text: &str) -> Result<Results, InputError> {
        let readings = self.interpreters[0].parse(text)?;
        let facts = self.interpreters[0].facts()?;
        Ok(facts.of(&readings).take(MOST_MEANINGS).map(|one| one.map_err(describe)).collect())
    }

    fn generate(&self, value: &Term, wanted: Wanted, layout: Layout) -> Results {
        self.interpreters[layout as usize].generate(&without_rust(value), wanted, |texts| {
            let results = texts.take(MOST_TEXTS);
            results.map(|text| text.map(|text| Term::text(&text)).map_err(|e| e.message)).collect()
        })
    }
}

impl Subject for Interpreted<'_> {
    fn grammar(&self) -> &Grammar {
        self.grammar
    }

    fn call(&self, function: Function, argument: &Term, layout: Layout) -> Result<Results, Fault> {
        let results = match function {
            Function::ParseAll => self.parse_all(text_of(argument)),
            Function::FactsAll => self.facts_all(text_of(argument)),
            Function::Generate => Ok(self.generate(argument, Wanted::First, layout)),
            Function::GenerateAll => Ok(self.generate(argument, Wanted::All, layout)),
            Function::Sample => Ok(self.sample()),
            _ => unreachable!("the command has no {function:?}"),
        };
        Ok(results.unwrap_or_else(|error| vec![Err(describe(error))]))
    }
}

/// An error in the words that the compiled batch has for it.
fn describe(error: InputError) -> String {
    let kind = if error.kind == InputErrorKind::Invalid { INVALID } else { "" };
    format!("{kind}{:?} {} {:?}", error.span.unwrap_or_default(), error.message, error.expected)
}
