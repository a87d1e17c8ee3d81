//! What is printed for one input, as text or as one JSON object.
//!
//! An answer is passed on in pieces while it is worked out, so it may be larger than the memory.

use crate::arguments::Style;
use crate::lattices;
use crate::lines::Line;
use crate::message::{Message, Severity, by_severity};
use crate::place::{Files, Place};
use ambigram_interpreter::{InputError, Interpreter, Readings};
use serde_json::Value;
use std::sync::mpsc::SyncSender;
use std::time::{Duration, Instant};

/// A piece is passed on once it is this large, or this old.
const PIECE_BYTES: usize = 8 << 10;
const PIECE_AGE: Duration = Duration::from_millis(50);

/// A stretch of an answer.
#[derive(Default)]
pub struct Piece {
    pub output: String,
    pub messages: String,
    /// The last piece has one.
    pub end: Option<End>,
}

/// How an input ended.
pub struct End {
    pub failed: bool,
    /// See [`Line::offset`].
    pub offset: u64,
}

/// The error that nobody reads the answer any more, because the command is ending.
pub struct Disconnected;

/// The answer to one input while it is written.
pub struct Answer<'a> {
    line: &'a Line,
    style: Style,
    sender: &'a SyncSender<Piece>,
    /// What has not been passed on yet, and when the last piece was.
    output: String,
    sent_at: Instant,
    /// Whether a JSON array of results is open.
    is_listing: bool,
    messages: Vec<Message<'a>>,
}

impl<'a> Answer<'a> {
    pub fn new(line: &'a Line, style: Style, sender: &'a SyncSender<Piece>) -> Self {
        let output = match &line.file {
            _ if !style.json => String::new(),
            Some(name) => format!(r#"{{"file":{}"#, Value::from(name.as_str())),
            None => {
                let input = Value::from(line.text.as_deref().ok());
                format!(r#"{{"line":{},"input":{input}"#, line.number.unwrap_or(1))
            }
        };
        let sent_at = Instant::now();
        let messages = Vec::new();
        Self { line, style, sender, output, sent_at, is_listing: false, messages }
    }

    /// The text of the input. If it has none, that is reported.
    pub fn input(&mut self) -> Option<&'a str> {
        let line = self.line;
        if let Err(reason) = &line.text {
            self.messages.push(match &line.file {
                Some(name) => Message::error(format!("cannot read `{name}`: {reason}")),
                None => Message::error(format!("cannot read the input: {reason}")).about_line(line),
            });
        }
        line.text.as_deref().ok()
    }

    /// The readings of the input, as a text or as a lattice. If it has no text, that is reported.
    pub fn parse<'i>(
        &mut self,
        interpreter: &'i Interpreter<'i>,
    ) -> Option<Result<Readings<'i>, InputError>>
    where
        'a: 'i,
    {
        let text = self.input()?;
        Some(match &self.line.lattice {
            None => interpreter.parse(text),
            Some(Ok(lattice)) => interpreter.parse_lattice(lattice),
            Some(Err(error)) => Err(lattices::unread(error, text)),
        })
    }

    /// The readings of the input. If it has none, the reason is among the messages.
    pub fn readings<'i>(
        &mut self,
        interpreter: &'i Interpreter<'i>,
        files: &Files,
    ) -> Option<Readings<'i>>
    where
        'a: 'i,
    {
        match self.parse(interpreter)? {
            Ok(readings) => Some(readings),
            Err(error) => {
                self.refuse(error, interpreter, files);
                None
            }
        }
    }

    /// Whether the input is a line of standard input with only white space in it.
    pub fn is_blank_line(&self) -> bool {
        self.line.number.is_some()
            && self.line.text.as_ref().is_ok_and(|text| text.trim().is_empty())
    }

    pub fn is_json(&self) -> bool {
        self.style.json
    }

    /// A member of the JSON object, which the text leaves out.
    pub fn member(&mut self, key: &str, value: impl Into<Value>) {
        if self.style.json {
            self.end_list();
            self.output += &format!(r#","{key}":{}"#, value.into());
        }
    }

    /// The only result: a line of the text, or the member `key`. Without one the line says `error`,
    /// which keeps the lines in step with the inputs.
    pub fn sole_result(&mut self, key: &str, text: Option<&str>) {
        if self.style.json {
            self.member(key, text)
        } else {
            self.output.extend([text.unwrap_or("error"), "\n"])
        }
    }

    /// One of the results: a line of the text, or an item of the array `key`.
    fn result(&mut self, key: &str, text: &str) -> Result<(), Disconnected> {
        if self.style.json {
            if std::mem::replace(&mut self.is_listing, true) {
                self.output.push(',')
            } else {
                self.output += &format!(r#","{key}":["#)
            }
            self.output += &Value::from(text).to_string();
        } else {
            self.output.extend([text, "\n"]);
        }
        if self.output.len() >= PIECE_BYTES || self.sent_at.elapsed() >= PIECE_AGE {
            let piece = Piece { output: std::mem::take(&mut self.output), ..Piece::default() };
            self.sender.send(piece).or(Err(Disconnected))?;
            self.sent_at = Instant::now();
        }
        Ok(())
    }

    /// Prints results until one fails. If there are more than `limit`, it says so, in words from
    /// `shortfall`, and `--quiet` does not hide that.
    pub fn results(
        &mut self,
        key: &str,
        results: impl Iterator<Item = Result<String, InputError>>,
        limit: Option<usize>,
        shortfall: impl Fn(usize) -> String,
    ) -> Result<(), Disconnected> {
        for (index, result) in results.enumerate() {
            match result {
                Ok(_) if limit == Some(index) => {
                    self.cut_short(shortfall(index));
                    break;
                }
                Ok(text) => self.result(key, &text)?,
                Err(error) => {
                    self.report(Severity::Error, error);
                    break;
                }
            }
        }
        Ok(())
    }

    /// Warns that `--limit` left results out.
    pub fn cut_short(&mut self, shortfall: String) {
        let warning = Message::new(Severity::Warning, shortfall);
        self.messages.push(warning.about_line(self.line).help("`--limit` sets how many"));
        self.member("truncated", true);
    }

    /// Reports that the input has no tree, and which features clash unless notes are unwanted.
    fn refuse(&mut self, mut error: InputError, interpreter: &Interpreter<'_>, files: &Files) {
        if self.is_blank_line() {
            error.note = Some("this line is blank, and so is the empty text".into());
        }
        if self.style.quiet || self.line.lattice.is_some() {
            self.report(Severity::Error, error)
        } else {
            let input = Place::of_line(self.line);
            self.messages.extend(crate::clashes::explain(error, &input, interpreter, files));
        }
    }

    /// Adds a message. An error makes the input one that failed.
    pub fn report(&mut self, severity: Severity, mut error: InputError) {
        if let (Some(Ok(lattice)), Ok(text)) = (&self.line.lattice, &self.line.text) {
            error = lattices::locate(error, lattice, text);
        }
        if severity == Severity::Error || !self.style.quiet {
            self.messages.push(Message::of_input(severity, error, &Place::of_line(self.line)));
        }
    }

    fn end_list(&mut self) {
        if std::mem::take(&mut self.is_listing) {
            self.output.push(']');
        }
    }

    /// Passes on the last piece, with all the messages.
    pub fn finish(mut self) -> Result<(), Disconnected> {
        let failed = self.messages.iter().any(|message| message.severity == Severity::Error);
        let mut messages = String::new();
        if self.style.json {
            for (key, list) in by_severity(&self.messages) {
                self.member(&key, list);
            }
            self.member("ok", !failed);
            self.output += "}\n";
        } else {
            messages.extend(self.messages.iter().map(Message::render));
        }
        let end = Some(End { failed, offset: self.line.offset });
        self.sender.send(Piece { output: self.output, messages, end }).or(Err(Disconnected))
    }
}
