//! The targets that build a grammar from their bytes, and assert what must hold of any grammar.

pub mod emitting;
pub mod generating;
pub mod language;
pub mod parsing;
mod recovery;
pub mod repair;

use crate::choices::Choices;
use crate::findings::describe;
use crate::grammar::Grammar;
use crate::readers::{LIMITS, compile};
use ambigram_compiler::{Compilation, Settings};
use ambigram_interpreter::{InputError, InputErrorKind, Interpreter};

pub struct Case<'a> {
    pub grammar: &'a Grammar,
    pub compilation: &'a Compilation,
    pub interpreter: Interpreter<'a>,
    /// Rows of words to try.
    rows: Vec<Vec<&'static str>>,
}

pub fn run(bytes: &[u8], check: fn(&Case<'_>)) {
    // Each half has its own job, so that a change to the grammar leaves the choices of words alone.
    let (front, back) = bytes.split_at(bytes.len() * 3 / 4);
    let grammar = Grammar::new(&mut Choices(front));
    describe(grammar.text.clone());
    let compilation = compile("fuzz.gram", &grammar.text, &Settings::default());
    let Some(interpreter) = Interpreter::new(&compilation, LIMITS) else { return };
    let mut choices = Choices(back);
    let long = choices.one_in(3).then(|| grammar.many_words(choices.below(256)));
    let mut rows: Vec<_> = (0..4).map(|_| grammar.words(&mut choices)).chain(long).collect();
    rows.dedup();
    let interpreter = interpreter.without_places();
    check(&Case { grammar: &grammar, compilation: &compilation, interpreter, rows });
}

impl Case<'_> {
    /// Each row of words with its text, which goes into the description of a finding.
    fn inputs(&self) -> impl Iterator<Item = (&[&'static str], String)> {
        self.rows.iter().map(|words| {
            let text = words.join(" ");
            describe(format!("{}\n// {text}", self.grammar.text));
            (&words[..], text)
        })
    }

    /// Whether `text` is a sentence, unless that takes too much work.
    fn accepts(&self, text: &str) -> Option<bool> {
        match self.interpreter.parse(text) {
            Err(error) if error.kind == InputErrorKind::Work => None,
            outcome => Some(outcome.is_ok()),
        }
    }

    #[track_caller]
    fn assert_sentence(&self, text: &str) {
        assert_ne!(self.accepts(text), Some(false), "{text:?} is no sentence");
    }
}

fn ran_out(error: impl Into<InputError>) -> bool {
    error.into().kind == InputErrorKind::Work
}
