//! Pictures of what `parse` finds.

mod boxes;
mod columns;
mod dot;
pub mod escape;
mod svg;

use crate::answer::{Answer, Disconnected};
use crate::batch::Task;
use crate::message::Severity;
use crate::place::Files;
use ambigram_interpreter::{InputError, Interpreter, Readings};
use ambigram_terms::term::{Term, unquoted};
use clap::Args;
use std::io::IsTerminal;

/// How many trees one picture has, unless `--limit` says.
const MOST_TREES: usize = 10;

#[derive(Args)]
#[group(id = "picture", multiple = false)]
#[group(conflicts_with_all = ["count", "trees", "meanings", "probability", "repair", "fragments"])]
pub struct Choice {
    /// Draw the trees as one SVG picture, with their features, heads and gaps [default limit: 10]
    #[arg(long)]
    svg: bool,
    /// Print the packed forest for Graphviz
    #[arg(long, conflicts_with_all = ["limit", "ranked"])]
    dot: bool,
}

#[derive(Clone, Copy)]
pub enum Format {
    Svg,
    Dot,
}

impl Choice {
    pub fn format(&self) -> Option<Format> {
        self.svg.then_some(Format::Svg).or(self.dot.then_some(Format::Dot))
    }
}

pub struct Drawing {
    pub interpreter: Interpreter<'static>,
    pub files: Files,
    pub format: Format,
    pub limit: Option<usize>,
    /// How many of the most probable trees to draw, instead of the first.
    pub best: Option<usize>,
}

impl Drawing {
    fn draw(&self, readings: &Readings<'_>, answer: &mut Answer<'_>) -> Result<(), InputError> {
        answer.member("count", readings.count_in_decimal());
        let text = readings.forest().input();
        match (self.format, self.best) {
            (Format::Svg, Some(count)) => {
                let mut drawn = Vec::new();
                for single in readings.ranked().take(count) {
                    drawn.extend(single?.value().outlines().next().transpose()?);
                }
                answer.sole_result("svg", Some(&svg::draw(text, &drawn)));
            }
            (Format::Dot, _) => answer.sole_result("dot", Some(&dot::draw(readings.forest())?)),
            (Format::Svg, None) => {
                let mut outlines = readings.outlines();
                let limit = self.limit.unwrap_or(MOST_TREES);
                let drawn = outlines.by_ref().take(limit).collect::<Result<Vec<_>, _>>()?;
                answer.sole_result("svg", Some(&svg::draw(text, &drawn)));
                if outlines.next().is_some() {
                    let total = readings.count_in_decimal().replace("inf", "infinitely many");
                    answer.cut_short(format!("drew only {limit} of {total} trees"));
                }
            }
        }
        Ok(())
    }
}

impl Task for Drawing {
    fn answer(&self, answer: &mut Answer<'_>) -> Result<(), Disconnected> {
        if let Some(readings) = answer.readings(&self.interpreter, &self.files)
            && let Err(error) = self.draw(&readings, answer)
        {
            answer.report(Severity::Error, error);
        }
        Ok(())
    }
}

/// Each tree in box characters if a person will read it, and otherwise in brackets.
pub fn trees<'r>(
    readings: &'r Readings<'_>,
    is_json: bool,
) -> Box<dyn Iterator<Item = Result<String, InputError>> + 'r> {
    if is_json || !std::io::stdout().is_terminal() {
        return Box::new(readings.trees());
    }
    let both = readings.outlines().zip(readings.trees());
    Box::new(both.map(|(outline, brackets)| boxes::draw(&outline?).map_or(brackets, Ok)))
}

fn feature((name, value): &(String, Term)) -> String {
    escape::visible(&format!("{name}: {}", unquoted(value)))
}
