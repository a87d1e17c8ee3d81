//! The lines of a weights file, in the format that `docs/training.md` describes.

use super::FORMAT;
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

pub(super) type Outcome<T> = Result<T, (Loc, String)>;

#[derive(Default)]
pub(super) struct File<'t> {
    /// Each weight and its key.
    pub weights: Vec<(f64, Piece<'t>)>,
    pub moves: Option<Counts<'t>>,
}

/// The part for probabilistic LR.
pub(super) struct Counts<'t> {
    pub loc: Loc,
    pub smoothing: f64,
    pub states: Vec<State<'t>>,
}

pub(super) struct State<'t> {
    pub name: Piece<'t>,
    pub items: Vec<&'t str>,
    pub moves: Vec<Count<'t>>,
}

pub(super) struct Count<'t> {
    pub times: f64,
    pub token: Piece<'t>,
    pub action: Written<'t>,
}

pub(super) enum Written<'t> {
    Shift,
    Accept,
    Gap,
    Reduce { uncovered: Piece<'t>, key: Piece<'t> },
}

impl<'t> Piece<'t> {
    fn trimmed(text: &'t str, file: Option<FileId>, offset: usize) -> Self {
        let start = offset + text.len() - text.trim_start().len();
        Self { text: text.trim(), loc: Loc::new(file, start, start + text.trim().len()) }
    }

    /// Takes the first word off it, which is empty if it is.
    fn word(&mut self) -> Self {
        let Loc { file, start, .. } = self.loc;
        let end = self.text.find(char::is_whitespace).unwrap_or(self.text.len());
        let word = Self::trimmed(&self.text[..end], file, start as usize);
        *self = Self::trimmed(&self.text[end..], file, start as usize + end);
        word
    }

    fn expected<T>(self, what: &str) -> Outcome<T> {
        Err((self.loc, format!("expected {what}")))
    }

    /// Takes off a word that must be `text`, or else be the end of the line if that is empty.
    fn keyword(&mut self, text: &str) -> Outcome<()> {
        match self.word() {
            word if word.text == text => Ok(()),
            word if text.is_empty() => word.expected("the end of the line"),
            word => word.expected(&format!("`{text}`")),
        }
    }

    fn number(self) -> Outcome<f64> {
        let number = f64::from_str(self.text).ok().filter(|it| it.is_finite() && *it >= 0.0);
        number.map_or_else(|| self.expected("a number that is not negative, such as `0.25`"), Ok)
    }
}

impl<'t> File<'t> {
    /// A file that a program wrote is damaged in one way, so only its first error is reported.
    pub fn read(text: &'t str, file: FileId, diagnostics: &mut Diagnostics) -> Option<Self> {
        let lines = text.split_inclusive('\n').scan(0, |offset, line| {
            *offset += line.len();
            Some(Piece::trimmed(line, Some(file), *offset - line.len()))
        });
        let lines = lines.filter(|line| !line.text.is_empty() && !line.text.starts_with('#'));
        let last = Piece::trimmed("", Some(file), text.trim_end().len());
        let outcome = Self::of_lines(lines, last);
        outcome.map_err(|(loc, message)| _ = diagnostics.error(loc, message)).ok()
    }

    fn of_lines(mut lines: impl Iterator<Item = Piece<'t>>, last: Piece<'t>) -> Outcome<Self> {
        version(lines.next().unwrap_or(last))?;
        let mut file = Self::default();
        while let Some(line) = lines.next() {
            if line.text == "end" {
                return lines.next().map_or(Ok(file), |line| line.expected("nothing after `end`"));
            }
            file.add(line)?;
        }
        Err((last.loc, "this weights file is cut short: its last line is not `end`".into()))
    }

    fn add(&mut self, line: Piece<'t>) -> Outcome<()> {
        let mut rest = line;
        let first = rest.word();
        let Some(Counts { states, .. }) = &mut self.moves else {
            if first.text == "moves" {
                rest.keyword("smoothing")?;
                let smoothing = rest.number()?;
                self.moves = Some(Counts { loc: line.loc, smoothing, states: Vec::new() });
            } else if rest.text.is_empty() {
                return line.expected("a weight and a rule");
            } else {
                self.weights.push((first.number()?, rest));
            }
            return Ok(());
        };
        match (first.text, states.last_mut()) {
            ("state", _) => states.push(State { name: rest, items: Vec::new(), moves: Vec::new() }),
            (_, None) => return first.expected("`state`"),
            ("item", Some(state)) => state.items.push(rest.text),
            (_, Some(state)) => state.moves.push(count(first.number()?, rest)?),
        }
        Ok(())
    }
}

fn version(line: Piece<'_>) -> Outcome<()> {
    let mut rest = line;
    let is_marked = FORMAT.split(' ').all(|word| rest.keyword(word).is_ok());
    match rest.text.parse().ok().filter(|_| is_marked) {
        Some(1..=VERSION) => Ok(()),
        Some(later @ 1..) => Err((
            rest.loc,
            format!(
                "this weights file is of version {later}, and needs a later release of Ambigram"
            ),
        )),
        _ => line.expected(&format!("`{FORMAT} {VERSION}`, which starts a weights file")),
    }
}

/// `on TOKEN shift`, `accept`, `gap`, or `reduce to STATE by KEY`.
fn count(times: f64, mut rest: Piece<'_>) -> Outcome<Count<'_>> {
    rest.keyword("on")?;
    let (token, word) = (rest.word(), rest.word());
    let action = match word.text {
        "shift" => Written::Shift,
        "accept" => Written::Accept,
        "gap" => Written::Gap,
        "reduce" => {
            rest.keyword("to")?;
            let uncovered = rest.word();
            rest.keyword("by")?;
            return Ok(Count { times, token, action: Written::Reduce { uncovered, key: rest } });
        }
        _ => return word.expected("`shift`, `reduce`, `gap` or `accept`"),
    };
    rest.keyword("")?;
    Ok(Count { times, token, action })
}
