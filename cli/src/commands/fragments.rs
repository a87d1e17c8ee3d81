//! `ambigram parse --fragments`: the phrases of an input that need not be a sentence.

use crate::answer::{Answer, Disconnected};
use crate::arguments::Style;
use crate::batch::{self, Inputs, Task};
use crate::exit::{Exit, Stop};
use crate::message::Severity;
use ambigram_engines::fragments::{Fragment, Fragments};
use ambigram_interpreter::{Fragmenter, InputError, InputErrorKind, Interpreter};
use clap::{Args, ValueEnum};
use serde_json::json;

#[derive(Args)]
pub struct FragmentFlags {
    /// Print phrases of the input, which need not be a sentence: the category, the text, and the
    /// meaning or tree, with tabs between
    #[arg(long, value_name = "WHICH", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "cover")]
    #[arg(conflicts_with_all = ["count", "limit", "predict", "repair", "ranked", "probability"])]
    pub fragments: Option<Which>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Which {
    /// The fewest that leave the fewest words over, and each of those words after `?`
    Cover,
    /// Every phrase
    All,
}

pub fn run(
    which: Which,
    trees: bool,
    interpreter: Interpreter<'static>,
    input: Inputs<'_>,
    style: Style,
) -> Result<Exit, Stop> {
    // Like the grammar it is never freed, so that threads can borrow from it.
    let fragmenter = Box::leak(Box::new(interpreter)).fragmenter();
    batch::run(Fragmenting { fragmenter, which, trees }, input, style)
}

struct Fragmenting {
    fragmenter: Fragmenter<'static>,
    which: Which,
    trees: bool,
}

type Phrase<'f, 'a> = Fragment<'f, 'a, 'a, ()>;

impl Fragmenting {
    /// The name of a JSON member and its text: the meaning, or the tree if that cannot be had.
    fn reading(&self, phrase: Phrase<'_, '_>) -> Result<(&'static str, String), InputError> {
        let (readings, means) = self.fragmenter.best_reading(phrase)?;
        match (means && !self.trees).then(|| readings.meanings().next()).flatten() {
            Some(Ok(meaning)) => Ok(("meaning", meaning.to_string())),
            Some(Err(error)) if error.kind != InputErrorKind::Invalid => Err(error),
            _ => Ok(("tree", readings.trees().next().expect("a phrase has a tree")?)),
        }
    }

    fn line(&self, phrase: Phrase<'_, '_>) -> Result<String, InputError> {
        Ok(format!("{}\t{}\t{}", phrase.name(), phrase.text(), self.reading(phrase)?.1))
    }

    fn print(
        &self,
        fragments: &Fragments<'_, '_, ()>,
        answer: &mut Answer<'_>,
    ) -> Result<(), Disconnected> {
        if self.which == Which::All {
            let lines = fragments.phrases().map(|phrase| self.line(phrase));
            return answer.results("phrases", lines, None, |_| String::new());
        }
        let words =
            fragments.left_over().map(|(span, word)| (span.start, Ok(format!("?\t{word}"))));
        let cover = fragments.cover().map(|phrase| (phrase.span().start, self.line(phrase)));
        let mut lines: Vec<_> = words.chain(cover).collect();
        lines.sort_by_key(|line| line.0);
        answer.results("phrases", lines.into_iter().map(|line| line.1), None, |_| String::new())
    }

    fn add_members(
        &self,
        fragments: &Fragments<'_, '_, ()>,
        answer: &mut Answer<'_>,
    ) -> Result<(), InputError> {
        let describe = |phrase: Phrase<'_, '_>| {
            let (key, reading) = self.reading(phrase)?;
            let span = phrase.span();
            let span = [span.start, span.end];
            Ok(
                json!({"category": phrase.name(), "span": span, "text": phrase.text(), key: reading}),
            )
        };
        answer.member(
            "cover",
            fragments.cover().map(describe).collect::<Result<Vec<_>, InputError>>()?,
        );
        let words = fragments.left_over();
        let words = words.map(|(span, word)| json!({"span": [span.start, span.end], "text": word}));
        answer.member("left_over", words.collect::<Vec<_>>());
        if self.which == Which::All {
            answer.member(
                "phrases",
                fragments.phrases().map(describe).collect::<Result<Vec<_>, _>>()?,
            );
        }
        Ok(())
    }
}

impl Task for Fragmenting {
    fn answer(&self, answer: &mut Answer<'_>) -> Result<(), Disconnected> {
        let Some(input) = answer.input() else { return Ok(()) };
        let outcome = match self.fragmenter.fragments(input) {
            Ok(fragments) if !answer.is_json() => return self.print(&fragments, answer),
            fragments => fragments.and_then(|fragments| self.add_members(&fragments, answer)),
        };
        outcome.unwrap_or_else(|error| answer.report(Severity::Error, error));
        Ok(())
    }
}
