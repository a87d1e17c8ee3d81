//! The lines of a weights file, in the format that `docs/training.md` describes.
//!
//! After its version, a file has a weight for each key. It may then have the counts of LR moves,
//! state by state. Its last line is `end`. Nothing here knows the grammar.

use ambigram_front::read::WEIGHTS_FORMAT as FORMAT;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::source::{FileId, Loc};
use std::str::FromStr;

/// The version that is written. Every earlier one is read too.
pub const VERSION: u32 = 1;

/// A line or a part of one, without white space at its ends.
#[derive(Clone, Copy)]
pub(super) struct Piece<'t> {
    pub text: &'t str,
    pub loc: Loc,
}

/// The advice for a file that does not match its grammar.
pub(super) const RETRAIN: &str =
    "the grammar has changed since it was trained: run `ambigram train` again";

/// An error that is yet to be reported.
pub(super) struct Mistake {
    pub loc: Loc,
    pub message: String,
}

pub(super) type Outcome<T> = Result<T, Mistake>;

#[derive(Default)]
pub(super) struct File<'t> {
    pub weights: Vec<Weight<'t>>,
    pub moves: Option<Counts<'t>>,
}

/// A line with the weight of a key.
pub(super) struct Weight<'t> {
    pub weight: f64,
    pub key: Piece<'t>,
}

/// The part for probabilistic LR.
pub(super) struct Counts<'t> {
    pub loc: Loc,
    pub smoothing: f64,
    pub states: Vec<StateCounts<'t>>,
}

pub(super) struct StateCounts<'t> {
    /// What the file calls the state. Only its items tell which of the grammar's it is.
    pub name: Piece<'t>,
    pub items: Vec<&'t str>,
    pub moves: Vec<Count<'t>>,
}

/// How many `times` an action was taken before a token.
pub(super) struct Count<'t> {
    pub times: f64,
    pub token: Piece<'t>,
    pub action: WrittenAction<'t>,
}

/// An `Action` whose names are not yet resolved.
pub(super) enum WrittenAction<'t> {
    Shift,
    Accept,
    Gap,
    Reduce { uncovered: Piece<'t>, key: Piece<'t> },
}

impl<'t> Piece<'t> {
    /// The piece for a `text` that starts at `offset` in its file.
    fn trimmed(text: &'t str, file: Option<FileId>, offset: usize) -> Self {
        let start = offset + text.len() - text.trim_start().len();
        Self { text: text.trim(), loc: Loc::new(file, start, start + text.trim().len()) }
    }

    /// Takes off its first word. At the end of the line that is empty.
    fn word(&mut self) -> Self {
        let Loc { file, start, .. } = self.loc;
        let end = self.text.find(char::is_whitespace).unwrap_or(self.text.len());
        let word = Self::trimmed(&self.text[..end], file, start as usize);
        *self = Self::trimmed(&self.text[end..], file, start as usize + end);
        word
    }

    fn expected(self, what: &str) -> Mistake {
        Mistake { loc: self.loc, message: format!("expected {what}") }
    }

    /// A mistake whose message is `complaint` and then this piece in quotes.
    pub fn mistake(self, complaint: &str) -> Mistake {
        Mistake { loc: self.loc, message: format!("{complaint} `{}`", self.text) }
    }

    /// Takes off a word that must be `text`.
    fn keyword(&mut self, text: &str) -> Outcome<()> {
        let word = self.word();
        if word.text == text { Ok(()) } else { Err(word.expected(&format!("`{text}`"))) }
    }

    fn number(self) -> Outcome<f64> {
        match f64::from_str(self.text) {
            Ok(number) if number.is_finite() && number >= 0.0 => Ok(number),
            _ => Err(self.expected("a number that is not negative, such as `0.25`")),
        }
    }
}

impl<'t> File<'t> {
    /// A file that a program wrote is damaged in one way, so only its first error is reported.
    pub fn read(text: &'t str, file: FileId, diagnostics: &mut Diagnostics) -> Option<Self> {
        let mut lines = Vec::new();
        let mut offset = 0;
        for whole in text.split_inclusive('\n') {
            let line = Piece::trimmed(whole, Some(file), offset);
            if !line.text.is_empty() && !line.text.starts_with('#') {
                lines.push(line);
            }
            offset += whole.len();
        }
        let end_of_file = Piece::trimmed("", Some(file), text.trim_end().len());
        match Self::of_lines(&lines, end_of_file) {
            Ok(file) => Some(file),
            Err(Mistake { loc, message }) => {
                diagnostics.error(loc, message);
                None
            }
        }
    }

    fn of_lines(lines: &[Piece<'t>], end_of_file: Piece<'t>) -> Outcome<Self> {
        check_version(*lines.first().unwrap_or(&end_of_file))?;
        let mut file = Self::default();
        for index in 1..lines.len() {
            let line = lines[index];
            if line.text == "end" {
                return match lines.get(index + 1) {
                    Some(next) => Err(next.expected("nothing after `end`")),
                    None => Ok(file),
                };
            }
            match &mut file.moves {
                Some(counts) => counts.add(line)?,
                None => file.add(line)?,
            }
        }
        let message = "this weights file is cut short: its last line is not `end`".into();
        Err(Mistake { loc: end_of_file.loc, message })
    }

    /// Reads a weight, or the line that starts the counts.
    fn add(&mut self, line: Piece<'t>) -> Outcome<()> {
        let mut rest = line;
        let first = rest.word();
        if first.text == "moves" {
            rest.keyword("smoothing")?;
            let smoothing = rest.number()?;
            self.moves = Some(Counts { loc: line.loc, smoothing, states: Vec::new() });
        } else if rest.text.is_empty() {
            return Err(line.expected("a weight and a rule"));
        } else {
            self.weights.push(Weight { weight: first.number()?, key: rest });
        }
        Ok(())
    }
}

impl<'t> Counts<'t> {
    /// Reads the line that starts a state, or an item or a count of the latest state.
    fn add(&mut self, line: Piece<'t>) -> Outcome<()> {
        let mut rest = line;
        let first = rest.word();
        if first.text == "state" {
            self.states.push(StateCounts { name: rest, items: Vec::new(), moves: Vec::new() });
            return Ok(());
        }
        let Some(state) = self.states.last_mut() else { return Err(first.expected("`state`")) };
        if first.text == "item" {
            state.items.push(rest.text);
        } else {
            state.moves.push(count(first.number()?, rest)?);
        }
        Ok(())
    }
}

fn check_version(line: Piece<'_>) -> Outcome<()> {
    let mut rest = line;
    let is_marked = FORMAT.split(' ').all(|word| rest.keyword(word).is_ok());
    match rest.text.parse() {
        Ok(1..=VERSION) if is_marked => Ok(()),
        Ok(later @ 1..) if is_marked => {
            let message = format!(
                "this weights file is of version {later}, and needs a later release of Ambigram"
            );
            Err(Mistake { loc: rest.loc, message })
        }
        _ => Err(line.expected(&format!("`{FORMAT} {VERSION}`, which starts a weights file"))),
    }
}

/// Reads `on TOKEN`, and then `shift`, `accept`, `gap`, or `reduce to STATE by KEY`.
fn count(times: f64, mut rest: Piece<'_>) -> Outcome<Count<'_>> {
    rest.keyword("on")?;
    let token = rest.word();
    let verb = rest.word();
    let action = match verb.text {
        "shift" => WrittenAction::Shift,
        "accept" => WrittenAction::Accept,
        "gap" => WrittenAction::Gap,
        "reduce" => {
            rest.keyword("to")?;
            let uncovered = rest.word();
            rest.keyword("by")?;
            let action = WrittenAction::Reduce { uncovered, key: rest };
            return Ok(Count { times, token, action });
        }
        _ => return Err(verb.expected("`shift`, `reduce`, `gap` or `accept`")),
    };
    if !rest.text.is_empty() {
        return Err(rest.word().expected("the end of the line"));
    }
    Ok(Count { times, token, action })
}
