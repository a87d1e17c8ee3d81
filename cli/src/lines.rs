//! Cutting a stream into lines as they arrive, however it was saved.
//!
//! The stream is UTF-16 or bytes, by its start. Each line of bytes is UTF-8 or else Latin-1, so one
//! line never spoils another.

use crate::document::{self, Document};
use ambigram_compiler::encoding::{self, Utf16};
use ambigram_engines::lattice::{Lattice, LatticeError};
use std::ffi::OsStr;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

/// A longer line is passed over, so that a stream without line ends cannot fill the memory.
const LONGEST_LINE: usize = 64 << 20;

const UTF_8_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// One input.
pub struct Line {
    /// Its place in standard input, from 1; `None` for the argument or a file.
    pub number: Option<usize>,
    /// The name of the file, if it is a whole one.
    pub file: Option<String>,
    /// Its text, or why it has none.
    pub text: Result<String, String>,
    /// Whether its bytes were not UTF-8.
    pub is_latin_1: bool,
    /// How many bytes of the stream have been read by its end, or how many files.
    pub offset: u64,
    /// What its text was read as, if it is to be a lattice.
    pub lattice: Option<Result<Lattice, LatticeError>>,
}

impl Line {
    /// The input that was given as an argument. It may have line ends of its own.
    pub fn argument(argument: &OsStr) -> Self {
        let text = argument.to_str().map(String::from);
        let is_latin_1 = text.is_none();
        let text = text.map_or_else(|| latin_1(argument.as_encoded_bytes()), Ok);
        Self { number: None, file: None, text, is_latin_1, offset: 0, lattice: None }
    }

    /// The whole file at `path`, which is input number `offset`.
    pub fn file(path: &Path, offset: u64) -> Self {
        let document = Document::read(path);
        let is_latin_1 = document.as_ref().is_ok_and(Document::is_latin_1);
        let text = document.map(|document| document.text);
        let file = Some(document::name(path));
        Self { number: None, file, text, is_latin_1, offset, lattice: None }
    }
}

fn latin_1(bytes: &[u8]) -> Result<String, String> {
    // The spaces keep the start of the line from being taken for a byte-order mark.
    encoding::decode(&[b"  ", bytes].concat()).map(|mut text| text.split_off(2))
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf16(Utf16),
    MarkedUtf8,
    Unmarked,
}

/// The lines of a stream. Each item has those that one read completed, so none waits for the next.
pub struct Lines<R> {
    /// `None` once it has ended.
    source: Option<R>,
    encoding: Option<Encoding>,
    /// Bytes that are too few to tell the encoding, or to make a code unit.
    pending: Vec<u8>,
    /// The bytes of the line so far.
    line: Vec<u8>,
    /// Whether the last code unit was `\r`, so that a `\n` next ends no second line.
    after_return: bool,
    /// How many lines have ended.
    count: usize,
    offset: u64,
}

impl<R: Read> Lines<R> {
    pub fn new(source: R) -> Self {
        Self {
            source: Some(source),
            encoding: None,
            pending: Vec::new(),
            line: Vec::new(),
            after_return: false,
            count: 0,
            offset: 0,
        }
    }

    /// The encoding, once enough has come to tell it.
    fn encoding(&mut self) -> Option<Encoding> {
        let start = &self.pending[..];
        let is_early =
            start.len() < UTF_8_MARK.len() && !start.contains(&b'\n') && self.source.is_some();
        if self.encoding.is_none() && !is_early {
            self.encoding = Some(match Utf16::detect(start) {
                Some(order) => Encoding::Utf16(order),
                None if start.starts_with(UTF_8_MARK) => Encoding::MarkedUtf8,
                None => Encoding::Unmarked,
            });
        }
        self.encoding
    }

    /// Takes all the whole code units that are pending, and gives the lines that they end.
    fn split(&mut self, encoding: Encoding) -> Vec<Line> {
        let mut pending = std::mem::take(&mut self.pending);
        let mut lines = Vec::new();
        let width = if matches!(encoding, Encoding::Utf16(_)) { 2 } else { 1 };
        for unit in pending.chunks_exact(width) {
            let ascii = match (encoding, unit) {
                (Encoding::Utf16(Utf16::Little), &[byte, 0])
                | (Encoding::Utf16(Utf16::Big), &[0, byte])
                | (_, &[byte]) => Some(byte),
                _ => None,
            };
            self.offset += width as u64;
            let after_return = std::mem::replace(&mut self.after_return, ascii == Some(b'\r'));
            match ascii {
                Some(b'\n') if after_return => {}
                Some(b'\n' | b'\r') => lines.push(self.end_line(encoding)),
                _ if self.line.len() > LONGEST_LINE => {}
                _ => self.line.extend_from_slice(unit),
            }
        }
        self.pending = pending.split_off(pending.len() - pending.len() % width);
        if self.source.is_none() {
            self.line.append(&mut self.pending);
            let last = self.end_line(encoding);
            if last.text.as_deref() != Ok("") {
                lines.push(last);
            }
        }
        lines
    }

    /// Decodes the line so far, and starts the next.
    fn end_line(&mut self, encoding: Encoding) -> Line {
        let bytes = std::mem::take(&mut self.line);
        let mut is_latin_1 = false;
        let text = match (encoding, std::str::from_utf8(&bytes)) {
            _ if bytes.len() > LONGEST_LINE => {
                Err(format!("it is longer than {} MiB", LONGEST_LINE >> 20))
            }
            (Encoding::Utf16(order), _) => {
                let mark: &[u8] = if order == Utf16::Little { b"\xFF\xFE" } else { b"\xFE\xFF" };
                encoding::decode(&[mark, &bytes].concat())
            }
            // Files that were joined have their marks in the middle.
            (_, Ok(text)) => Ok(text.trim_start_matches('\u{FEFF}').into()),
            (Encoding::MarkedUtf8, Err(error)) => Err(format!(
                "the input is marked as UTF-8, but byte {} of the line is not",
                error.valid_up_to() + 1
            )),
            (Encoding::Unmarked, Err(_)) => {
                is_latin_1 = true;
                latin_1(&bytes)
            }
        };
        self.count += 1;
        let number = Some(self.count);
        Line { number, file: None, text, is_latin_1, offset: self.offset, lattice: None }
    }
}

impl<R: Read> Iterator for Lines<R> {
    type Item = io::Result<Vec<Line>>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut buffer = [0; 32 << 10];
        match self.source.as_mut()?.read(&mut buffer) {
            Ok(0) => self.source = None,
            Ok(length) => self.pending.extend_from_slice(&buffer[..length]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => {
                self.source = None;
                return Some(Err(error));
            }
        }
        Some(Ok(self.encoding().map(|encoding| self.split(encoding)).unwrap_or_default()))
    }
}
