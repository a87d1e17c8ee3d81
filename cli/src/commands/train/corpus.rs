//! The files that are trained on, as sentences or trees.

use super::brackets::{self, Part};
use super::fit::Fitter;
use crate::exit::Stop;
use crate::message::Message;
use crate::place::Place;
use ambigram_compiler::encoding::{self, Utf16};
use ambigram_compiler::{load_bytes, load_from};
use std::path::{Path, PathBuf};

/// A file.
pub struct Text {
    name: String,
    text: String,
    is_latin_1: bool,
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
        let read = |name: &Path, bytes: Result<Vec<u8>, String>| {
            let unread = |reason: String| crate::grammar::unread(name, &reason);
            let bytes = bytes.map_err(unread)?;
            let text = encoding::decode(&bytes).map_err(unread)?;
            let is_latin_1 = Utf16::detect(&bytes).is_none() && str::from_utf8(&bytes).is_err();
            Ok(Self { name: name.display().to_string(), text, is_latin_1 })
        };
        if paths.is_empty() {
            return Ok(vec![read("<stdin>".as_ref(), load_from(std::io::stdin().lock()))?]);
        }
        paths.iter().map(|path| read(path, load_bytes(path))).collect()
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
        let place = |text| Place { is_latin_1: self.is_latin_1, ..Place::whole(&self.name, text) };
        let whole = place(&self.text);
        if let Kind::Sentences = kind {
            let line = |(first_line, line)| Place { first_line, ..place(line) };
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
