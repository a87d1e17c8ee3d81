//! Writing a weights file, whole or not at all.

use super::moves::Counts;
use crate::exit::Stop;
use crate::message::Message;
use ambigram_compiler::weights::{Action, Automaton, FORMAT, Move, Network, VERSION};
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// A place that may be written to.
pub struct Output {
    given: PathBuf,
    /// With links followed.
    path: PathBuf,
}

impl Output {
    /// It refuses each of the `inputs`, any other file but earlier weights, and a folder that cannot
    /// be written to, all before the work starts.
    pub fn new<'p>(
        given: PathBuf,
        mut inputs: impl Iterator<Item = &'p PathBuf>,
    ) -> Result<Self, Stop> {
        let output = Self { path: given.canonicalize().unwrap_or_else(|_| given.clone()), given };
        let holds_weights = |text: String| text.is_empty() || text.trim_start().starts_with(FORMAT);
        let objection = if inputs.any(|it| it.canonicalize().is_ok_and(|it| it == output.path)) {
            "it is an input"
        } else if output.path.exists()
            && !(output.path.is_file()
                && ambigram_compiler::load(&output.path).is_ok_and(holds_weights))
        {
            "it is not a weights file"
        } else {
            output.scratch().map_err(|error| output.failure(&error))?;
            return Ok(output);
        };
        let error = Message::error(format!("will not overwrite `{}`: {objection}", output.name()));
        Err(error.help("name another file with `--output`").into())
    }

    pub fn name(&self) -> String {
        self.given.display().to_string()
    }

    /// A file beside it, which is removed unless it is put in its place.
    fn scratch(&self) -> io::Result<NamedTempFile> {
        let create = |path: &Path| std::fs::File::create_new(path);
        tempfile::Builder::new().make_in(self.path.parent().unwrap_or(Path::new(".")), create)
    }

    fn failure(&self, error: &io::Error) -> Stop {
        Message::error(format!("cannot write `{}`: {error}", self.name())).into()
    }

    /// Writes the first line, `body` and the last line.
    pub fn write(&self, body: &str) -> Result<(), Stop> {
        let write = || {
            let mut file = self.scratch()?;
            file.write_all(format!("{FORMAT} {VERSION}\n{body}\nend\n").as_bytes())?;
            file.as_file().sync_all()?;
            file.persist(&self.path)?;
            Ok(())
        };
        write().map_err(|error| self.failure(&error))
    }
}

/// The lines for the rules, family by family.
pub fn weights(network: &Network, weights: &[f64]) -> String {
    let mut keys: Vec<_> = network.keys.iter().zip(weights).collect();
    keys.sort_by_key(|key| key.0.family);
    let mut text = String::new();
    for family in keys.chunk_by(|first, second| first.0.family == second.0.family) {
        text.push('\n');
        text.extend(family.iter().map(|(key, weight)| format!("{weight:?}\t{}\n", key.text)));
    }
    text
}

/// The lines for probabilistic LR. The states that were met are numbered from 0.
pub fn moves(
    network: &Network,
    automaton: &Automaton<'_>,
    counts: &Counts,
    smoothing: f64,
) -> String {
    let counts: Vec<_> = counts.iter().collect();
    let states = || counts.chunk_by(|first, second| first.0.state == second.0.state);
    let numbers: BTreeMap<_, _> = states().map(|moves| moves[0].0.state).zip(0..).collect();
    let mut text = format!("\nmoves smoothing {smoothing:?}\n");
    for moves in states() {
        let state = moves[0].0.state;
        text += &format!("\nstate {}\n", numbers[&state]);
        text.extend(automaton.items(state).map(|item| format!("item\t{item}\n")));
        for (Move { token, action, .. }, times) in moves {
            let action = match *action {
                Action::Shift => "shift".into(),
                Action::Gap => "gap".into(),
                Action::Accept => "accept".into(),
                Action::Reduce { key, uncovered } => {
                    format!(
                        "reduce to {} by {}",
                        numbers[&uncovered], network.keys[key as usize].text
                    )
                }
            };
            text += &format!("{times}\ton {} {action}\n", network.token(*token));
        }
    }
    text
}
