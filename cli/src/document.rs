//! Reading a whole file, and giving it a new text in the encoding that it had.
//!
//! A *document* is the text of a file or of all of standard input. It has no byte-order mark.
//! Its line ends are as they were saved, unless all are a lone CR: those are read as LF, since a
//! comment such as `#.*` would take the rest of the file. Both are put back when a text is encoded.

use ambigram_compiler::encoding::{Utf16, WINDOWS_1252, decode_verbatim};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::OnceLock;

/// A larger file is refused, so that one without an end cannot fill the memory.
const LARGEST: u64 = 1 << 30;

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// The path that stands for standard input.
pub const STANDARD_INPUT: &str = "-";

pub struct Document {
    pub text: String,
    /// What was read.
    pub bytes: Vec<u8>,
    encoding: Encoding,
    /// The byte-order mark, or nothing.
    mark: &'static str,
    /// Whether every line end was a lone CR.
    has_cr_ends: bool,
}

impl Document {
    /// The error is a reason, which does not name the file.
    pub fn read(path: &Path) -> Result<Self, String> {
        // Standard input can be read only once, but it may be named twice.
        static INPUT: OnceLock<Result<Vec<u8>, String>> = OnceLock::new();
        let bytes = if is_standard_input(path) {
            INPUT
                .get_or_init(|| read_all(io::stdin()).map_err(|error| error.to_string()))
                .clone()?
        } else {
            File::open(path).and_then(read_all).map_err(|error| error.to_string())?
        };
        let mut text = decode_verbatim(&bytes)?;
        let mark = if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK } else { "" };
        text.drain(..mark.len());
        let has_cr_ends = text.contains('\r') && !text.contains('\n');
        if has_cr_ends {
            text = text.replace('\r', "\n");
        }
        Ok(Self { text, encoding: Encoding::of(&bytes), bytes, mark, has_cr_ends })
    }

    pub fn is_latin_1(&self) -> bool {
        matches!(self.encoding, Encoding::Latin1)
    }

    /// `text`, with the byte-order mark and the line ends that reading took away.
    pub fn restored(&self, text: &str) -> String {
        let text = [self.mark, text].concat();
        if self.has_cr_ends { text.replace('\n', "\r") } else { text }
    }

    /// The bytes of this document with another `text`. They are sure to be read back as that text.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, String> {
        if text == self.text {
            return Ok(self.bytes.clone());
        }
        if let Some(line) = self.line_in_other_encoding() {
            return Err(format!("it is in Latin-1, but line {line} is in UTF-8"));
        }
        let text = self.restored(text);
        let bytes = self.encoding.encode(&text).filter(|bytes| {
            // Without a mark the encoding is guessed, and new lines may lead to another guess.
            decode_verbatim(bytes).is_ok_and(|decoded| decoded == text)
        });
        bytes.ok_or_else(|| "the new text would be misread in the encoding of the old one".into())
    }

    /// The number of the first line of a Latin-1 document that was read as UTF-8.
    fn line_in_other_encoding(&self) -> Option<usize> {
        if !self.is_latin_1() {
            return None;
        }
        let is_utf_8 = |line: &[u8]| !line.is_ascii() && str::from_utf8(line).is_ok();
        let mut lines = self.bytes.split(|&byte| byte == b'\n');
        let index = lines.position(|line| line.split(|&byte| byte == b'\r').any(is_utf_8))?;
        Some(index + 1)
    }
}

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == STANDARD_INPUT
}

/// What messages call the document at `path`.
pub fn name(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".into() } else { path.display().to_string() }
}

fn read_all(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if source.take(LARGEST + 1).read_to_end(&mut bytes)? as u64 > LARGEST {
        return Err(io::Error::other(format!("it is larger than {} GiB", LARGEST >> 30)));
    }
    Ok(bytes)
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(Utf16),
    Latin1,
}

impl Encoding {
    fn of(bytes: &[u8]) -> Self {
        match Utf16::detect(bytes) {
            Some(order) => Self::Utf16(order),
            None if str::from_utf8(bytes).is_ok() => Self::Utf8,
            None => Self::Latin1,
        }
    }

    /// `None` if the encoding lacks a character of the `text`.
    fn encode(self, text: &str) -> Option<Vec<u8>> {
        let units = text.encode_utf16();
        match self {
            Self::Utf8 => Some(text.into()),
            Self::Utf16(Utf16::Little) => Some(units.flat_map(u16::to_le_bytes).collect()),
            Self::Utf16(Utf16::Big) => Some(units.flat_map(u16::to_be_bytes).collect()),
            Self::Latin1 => text.chars().map(latin_1_byte).collect(),
        }
    }
}

fn latin_1_byte(character: char) -> Option<u8> {
    u8::try_from(character).ok().or_else(|| {
        let index = WINDOWS_1252.iter().position(|&other| other == character)?;
        Some(0x80 + index as u8)
    })
}
