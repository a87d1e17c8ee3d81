//! The files that are trained on, as sentences or trees.

use super::brackets::{self, Part};
use super::fit::Fitter;
use crate::exit::Stop;
use crate::message::Message;
use crate::place::Place;
use std::path::PathBuf;

/// A file.
pub struct Text {
    name: String,
    text: String,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Trees,
    Sentences,
}

/// A tree or a sentence.
pub struct Sample<'t> {
    pub place: Place<'t>,
    /// The parts of a tree. Their spans are bytes of the whole file.
    pub tree: Option<Vec<Part<'t>>>,
}

/// What one of these is called.
pub fn noun(samples: &[Sample<'_>]) -> &'static str {
    match samples.iter().filter(|sample| sample.tree.is_some()).count() {
        0 => "sentence",
        trees if trees == samples.len() => "tree",
        _ => "example",
    }
}

impl Text {
    /// The files, or else standard input.
    pub fn read_all(paths: &[PathBuf]) -> Result<Vec<Self>, Stop> {
        if paths.is_empty() {
            let text = ambigram_compiler::load_from(std::io::stdin().lock())
                .and_then(|bytes| ambigram_compiler::encoding::decode(&bytes))
                .map_err(|error| Message::error(format!("cannot read standard input: {error}")))?;
            return Ok(vec![Self { name: "<stdin>".into(), text }]);
        }
        let read = |path: &PathBuf| {
            let text =
                ambigram_compiler::load(path).map_err(|why| crate::grammar::unread(path, &why))?;
            Ok(Self { name: path.display().to_string(), text })
        };
        paths.iter().map(read).collect()
    }

    /// It holds trees if it starts with a bracket, unless a sentence of the grammar may start so
    /// and no category follows.
    pub fn kind(&self, fitter: &Fitter) -> Kind {
        match brackets::first_label(&self.text) {
            Some(label) if fitter.category(&label).is_some() || fitter.token("(").is_none() => {
                Kind::Trees
            }
            _ => Kind::Sentences,
        }
    }

    /// Its trees, or its lines that are not blank.
    pub fn samples(&self, kind: Kind) -> Result<Vec<Sample<'_>>, Box<Message<'_>>> {
        let whole = Place::whole(&self.name, &self.text);
        if let Kind::Sentences = kind {
            let line = |(first_line, line)| Place { first_line, ..Place::whole(&self.name, line) };
            let lines = (1..).zip(self.text.lines()).filter(|line| !line.1.trim().is_empty());
            return Ok(lines.map(line).map(|place| Sample { place, tree: None }).collect());
        }
        let trees = brackets::read(&self.text).map_err(|(span, message)| {
            let help =
                "a tree looks like `(s (np Ann) (vp sleeps))`; `--sentences` reads plain lines";
            Message::error(message).at(whole.within(span)).help(help)
        })?;
        let sample =
            |(span, parts)| Sample { place: Place { span, ..whole.clone() }, tree: Some(parts) };
        Ok(trees.into_iter().map(sample).collect())
    }
}
