//! The printer of a generator that can backtrack.

use super::orders::{Orders, Recording};
use super::{Generator, Mark, Printer};
use crate::error::GenerateError;
use crate::options::Style;
use alloc::string::String;

/// A printer that also records, if the grammar has free daughters, and that refuses a word as soon
/// as it is sure to clash with the one before. So the choice that is made again is a recent one.
pub struct RecordingPrinter<'t> {
    /// The printer that has the words in the order in which they are said.
    pub written: Printer<'t>,
    style: Style,
    /// All that was said, if it may have to be printed in other orders.
    recording: Option<Recording<'t>>,
    /// The word before and its text, if that is the same in every order.
    last: Option<(u32, String)>,
}

impl<'t> RecordingPrinter<'t> {
    /// Starts an empty text.
    pub fn new(generator: Generator<'t>, style: Style) -> Self {
        let recording = (generator.tables.orders.count() > 0).then(Recording::default);
        Self { written: Printer::styled(generator, style), style, recording, last: None }
    }

    /// Asks for no space before the next token.
    #[inline]
    pub fn glue(&mut self) {
        if let Some(recording) = &mut self.recording {
            recording.glue();
        }
        self.written.glue();
    }

    /// Adds any other mark.
    pub fn mark(&mut self, mark: Mark) {
        if mark.is_order() {
            // In another order, the next word has another neighbour.
            self.last = None;
        }
        if let Some(recording) = &mut self.recording {
            recording.mark(mark, self.written.generator);
        }
        self.written.mark(mark);
    }

    /// Says a token with the given text, or else its fixed one.
    #[inline]
    pub fn spell(&mut self, token: u32, text: Option<&str>) -> Result<(), GenerateError> {
        let Generator { lexer, tables, .. } = self.written.generator;
        let text = text.unwrap_or_else(|| tables.spelling(token));
        if lexer.is_unspaced()
            && let Some((before, before_text)) = self.last.replace((token, text.into()))
            && !lexer.adjacency.allows(lexer.adjacency.class(before), token)
        {
            let words = [Some(before_text.as_str()), Some(text)];
            return Err(GenerateError::of_neighbours(words, lexer.name(token)));
        }
        if let Some(recording) = &mut self.recording {
            recording.word(token, text);
        }
        self.written.spell(token, Some(text));
        Ok(())
    }

    /// The text in the order in which it was said. Any other orders are left in `others`.
    pub fn finish(self, others: &mut Orders<'t>) -> Result<String, GenerateError> {
        let Some(recording) = self.recording else { return self.written.finish() };
        *others = Orders::new(recording, self.written.generator, self.style);
        others.next().expect("the written order is permitted")
    }
}
