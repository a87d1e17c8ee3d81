//! Lines and columns.

use ambigram_format::lexer::starts_character;

/// A place in a text. A line ends with LF, CRLF or CR.
#[derive(Clone, Copy)]
pub(super) struct Position {
    offset: usize,
    /// From 1; the column counts characters.
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub const START: Self = Self { offset: 0, line: 1, column: 1 };

    /// Goes forward to `offset`, or to the end of `input`.
    pub fn advance(&mut self, input: &str, offset: usize) -> Self {
        let bytes = input.as_bytes();
        while self.offset < offset.min(bytes.len()) {
            let byte = bytes[self.offset];
            self.offset += 1;
            let is_lone_return = byte == b'\r' && bytes.get(self.offset) != Some(&b'\n');
            if byte == b'\n' || is_lone_return {
                self.line += 1;
                self.column = 1;
            } else if starts_character(byte) {
                self.column += 1;
            }
        }
        *self
    }
}
