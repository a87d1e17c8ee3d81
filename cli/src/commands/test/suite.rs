//! Reading a suite. It is a stored format, so what a line means must never change: a later release
//! may only add `%` lines, which this one refuses. `docs/workbench.md` defines it.

use crate::message::Message;
use crate::place::Place;
use ambigram_runtime::error::Quoted;
use ambigram_terms::term::Term;

/// Past so many errors, the file is probably no suite.
const MOST_ERRORS: usize = 20;

/// Word processors put no-break spaces before a colon.
const BLANKS: [char; 4] = [' ', '\t', '\u{A0}', '\u{202F}'];

/// What a text must do.
#[derive(PartialEq, Eq)]
pub enum Expectation {
    Parses,
    Fails,
    /// It has so many trees: a number in decimal, or `inf`.
    Trees(&'static str),
}

/// A text, and all that is said of it.
pub struct Case {
    pub input: Place<'static>,
    pub expectation: Expectation,
    pub meanings: Vec<(Term, Place<'static>)>,
    /// Whether it may have other meanings than those.
    pub has_others: bool,
    /// The name in the last `% start`.
    pub start: Option<Place<'static>>,
}

struct Reader {
    cases: Vec<Case>,
    start: Option<Place<'static>>,
    /// What the line before leaves open.
    open: Open,
}

enum Open {
    Nothing,
    /// The text of the last case, and the lines that go on with it.
    Text(Vec<Place<'static>>),
    Meanings,
}

/// The cases of a file, or its errors.
pub fn read(file: &Place<'static>) -> Result<Vec<Case>, Vec<Message<'static>>> {
    let mut reader = Reader { cases: Vec::new(), start: None, open: Open::Nothing };
    let lines = (1..).zip(file.source.split('\n')).map(|(first_line, line)| Place {
        first_line,
        is_latin_1: file.is_latin_1 && !line.is_ascii(),
        // Files that were joined have their marks in the middle.
        ..Place::whole(file.name, line.trim_start_matches('\u{FEFF}'))
    });
    let errors = lines.filter_map(|line| reader.line(&line).err());
    let errors: Vec<_> = errors.take(MOST_ERRORS).map(|error| *error).collect();
    reader.close(Open::Nothing);
    if errors.is_empty() { Ok(reader.cases) } else { Err(errors) }
}

/// What follows the first so many bytes of a place, without the blanks around it.
fn after(place: &Place<'static>, bytes: usize) -> Place<'static> {
    let rest = place.text()[bytes..].trim_start_matches(BLANKS);
    let start = place.span.end - rest.len();
    Place { span: start..start + rest.trim_end_matches(BLANKS).len(), ..place.clone() }
}

/// The count that a line starts with, and the number of bytes up to the end of its colon.
fn count(line: &'static str) -> Option<(&'static str, usize)> {
    let (before, _) = line.split_once(':')?;
    let count = before.trim_end_matches(BLANKS);
    let is_number = !count.is_empty() && count.bytes().all(|byte| byte.is_ascii_digit());
    // Counts are compared as texts, so leading zeros must go.
    let shortest = match count.trim_start_matches('0') {
        "" => "0",
        digits => digits,
    };
    (is_number || count == "inf").then_some((shortest, before.len() + 1))
}

type Outcome = Result<(), Box<Message<'static>>>;

fn error(place: &Place<'static>, text: impl ToString) -> Box<Message<'static>> {
    let help =
        "write `>` before a sentence that starts with `#`, `*`, `=`, `|`, `%`, `>` or a count";
    Box::new(Message::error(text).at(Some(place.clone())).help(help))
}

impl Reader {
    fn line(&mut self, whole: &Place<'static>) -> Outcome {
        let line = after(whole, 0);
        let (expectation, bytes) = match line.text().bytes().next() {
            Some(b'#') => return Ok(()),
            None => {
                self.close(Open::Nothing);
                return Ok(());
            }
            Some(b'%') => return self.directive(&line),
            Some(b'=') => return self.meaning(&line),
            Some(b'|') => {
                let Open::Text(lines) = &mut self.open else {
                    return Err(error(&line, "`|` goes on with a text, but none is right above"));
                };
                let start = line.span.start + 1 + usize::from(line.text().starts_with("| "));
                lines.push(Place { span: start..whole.span.end, ..line });
                return Ok(());
            }
            Some(b'>') => (Expectation::Parses, 1),
            Some(b'*') => (Expectation::Fails, 1),
            Some(_) => count(line.text())
                .map_or((Expectation::Parses, 0), |(count, end)| (Expectation::Trees(count), end)),
        };
        self.close(Open::Text(Vec::new()));
        self.cases.push(Case {
            input: after(&line, bytes),
            expectation,
            meanings: Vec::new(),
            has_others: false,
            start: self.start.clone(),
        });
        Ok(())
    }

    /// Ends what was open, and joins the lines of a text that has several.
    fn close(&mut self, next: Open) {
        if let Open::Text(lines) = std::mem::replace(&mut self.open, next)
            && let Some(case) = self.cases.last_mut()
            && let Some(second) = lines.first()
        {
            let first = Some(&case.input).filter(|first| !first.text().is_empty());
            let texts: Vec<_> = first.into_iter().chain(&lines).map(Place::text).collect();
            case.input = Place {
                first_line: first.unwrap_or(second).first_line,
                ..Place::whole(second.name, texts.join("\n").leak())
            };
        }
    }

    fn directive(&mut self, line: &Place<'static>) -> Outcome {
        self.close(Open::Nothing);
        let rest = after(line, 1);
        let word = rest.text().split(BLANKS).next().unwrap_or_default();
        if word != "start" {
            let unknown = error(line, format!("unknown setting {}", Quoted(word)));
            return Err(Box::new(unknown.note("this release knows only `% start CATEGORY`")));
        }
        self.start = Some(after(&rest, word.len())).filter(|name| !name.text().is_empty());
        Ok(())
    }

    fn meaning(&mut self, line: &Place<'static>) -> Outcome {
        if matches!(self.open, Open::Nothing) {
            return Err(error(line, "`=` gives the meaning of a text, but none is right above"));
        }
        self.close(Open::Meanings);
        let Some(case) = self.cases.last_mut() else { return Ok(()) };
        let place = after(line, 1);
        match place.text().parse::<Term>() {
            _ if matches!(case.expectation, Expectation::Fails | Expectation::Trees("0")) => {
                return Err(error(line, "a text that must fail has no meaning"));
            }
            _ if place.text() == ".." => case.has_others = true,
            Ok(term) => case.meanings.push((term, place)),
            Err(fault) => {
                return Err(Box::new(
                    Message::error(fault.message()).at(place.within(fault.span())),
                ));
            }
        }
        Ok(())
    }
}
