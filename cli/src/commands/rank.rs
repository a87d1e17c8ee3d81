//! `ambigram parse --best`, `--top` and `--probability`.

use crate::answer::{Answer, Disconnected};
use crate::arguments::Style;
use crate::batch::{self, Inputs, Task};
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::{Message, Severity};
use crate::place::Files;
use ambigram_engines::rank::Ranked;
use ambigram_interpreter::{InputError, Interpreter, Readings};
use clap::Args;
use serde_json::{Value, json};
use std::num::NonZeroUsize;

#[derive(Args)]
pub struct Ranking {
    /// Print the probability of the most probable tree, a tab, and that tree
    #[arg(long, group = "ranked", conflicts_with_all = ["count", "limit"])]
    pub best: bool,
    /// Print the N most probable trees in that form, best first
    #[arg(long, value_name = "N", group = "ranked", conflicts_with_all = ["count", "limit"])]
    pub top: Option<NonZeroUsize>,
    /// With --best or --top, print the meaning of each tree in its place
    #[arg(long, requires = "ranked", conflicts_with = "trees")]
    pub meanings: bool,
    /// Print one line an input: the sum of the probabilities of its trees, which may be `0`
    #[arg(long, conflicts_with_all = ["ranked", "count", "trees", "limit", "nesting_limit"])]
    pub probability: bool,
}

impl Ranking {
    pub fn is_asked(&self) -> bool {
        self.best || self.top.is_some() || self.probability
    }

    /// How many of the best trees are asked for, if any are.
    pub fn count(&self) -> Option<usize> {
        self.top.map(NonZeroUsize::get).or(self.best.then_some(1))
    }

    pub fn run(
        &self,
        grammar: Grammar,
        interpreter: Interpreter<'static>,
        input: Inputs<'_>,
        style: Style,
    ) -> Result<Exit, Stop> {
        if self.meanings && !interpreter.has_meanings() {
            return Err(Stop::from(match interpreter.obstacle() {
                Some(obstacle) => {
                    Message::error(format!("cannot print meanings, since {obstacle}"))
                        .in_grammar(obstacle.loc(), grammar.sources())
                }
                None => Message::error("cannot print meanings, since the start has none"),
            }));
        }
        if !grammar.0.checked.has_weights() && !style.quiet && !input.are_lattices {
            let note = Message::new(Severity::Note, "no rule has a weight, so each counts as 1");
            crate::console::tell(&[note.help("`ambigram train` estimates weights")], style.json);
        }
        if self.probability {
            return batch::run(Total(interpreter), input, style);
        }
        let files = grammar.files();
        let count = self.count().unwrap_or(1);
        batch::run(Best { interpreter, files, count, meanings: self.meanings }, input, style)
    }
}

/// Prints the most probable trees.
struct Best {
    interpreter: Interpreter<'static>,
    files: Files,
    count: usize,
    meanings: bool,
}

impl Best {
    fn list(&self, readings: &Readings<'_>, answer: &mut Answer<'_>) -> Result<(), Disconnected> {
        let shown = |single: Result<Ranked<Readings<'_>>, InputError>| {
            let single = single?;
            let text = if self.meanings {
                single.value().meanings().next().map(|it| Ok(it?.to_string()))
            } else {
                single.value().trees().next()
            };
            Ok((single.probability(), text.expect("a forest has a tree")?))
        };
        let ranked = readings.ranked().take(self.count).map(shown);
        if !answer.is_json() {
            let lines = ranked.map(|it| it.map(|(number, text)| format!("{number}\t{text}")));
            return answer.results("best", lines, None, |_| String::new());
        }
        let key = if self.meanings { "meaning" } else { "tree" };
        let mut objects = Vec::new();
        for item in ranked {
            match item {
                Ok((number, text)) => objects
                    .push(json!({"probability": number.to_string(), "ln": number.ln(), key: text})),
                Err(error) => {
                    answer.report(Severity::Error, error);
                    break;
                }
            }
        }
        answer.member("best", Value::Array(objects));
        Ok(())
    }
}

impl Task for Best {
    fn answer(&self, answer: &mut Answer<'_>) -> Result<(), Disconnected> {
        let readings = answer.readings(&self.interpreter, &self.files);
        readings.map_or(Ok(()), |readings| self.list(&readings, answer))
    }
}

/// Prints the sum over all trees.
struct Total(Interpreter<'static>);

impl Task for Total {
    fn answer(&self, answer: &mut Answer<'_>) -> Result<(), Disconnected> {
        let total = answer.parse(&self.0).map(|readings| readings?.probability());
        let text = match total {
            Some(Ok(total)) => {
                answer.member("ln", total.ln());
                Some(total.to_string())
            }
            Some(Err(error)) => super::parse::zero_or_error(error, answer),
            None => None,
        };
        answer.sole_result("probability", text.as_deref());
        Ok(())
    }
}
