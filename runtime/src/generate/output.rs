//! What the walk prints to. A plain grammar gets the printer alone, so that its programs hold no
//! code for layout, restrictions, free order or adjacency.

use super::{Generator, Mark, Orders, Printer, RecordingPrinter, Style};
use crate::error::GenerateError;
use alloc::string::String;

/// Takes the tokens and marks of one text.
pub(super) trait Output<'t> {
    /// Whether it serves only grammars that have no mark but `~`, and are not unspaced.
    const IS_PLAIN: bool;

    /// Starts an empty text.
    fn start(generator: Generator<'t>, style: Style) -> Self;

    /// The printer that has the tokens in the order in which they were given.
    fn printer(&self) -> &Printer<'t>;

    /// Asks for no space before the next token.
    fn push_glue(&mut self);

    /// Adds any other mark.
    fn push_mark(&mut self, _mark: Mark) {}

    /// Adds a token with the given text, or else its fixed one.
    fn push_token(&mut self, token: u32, text: Option<&str>) -> Result<(), GenerateError>;

    /// The text. Any other orders of its words are left in `others`.
    fn into_text(self, others: &mut Orders<'t>) -> Result<String, GenerateError>;
}

impl<'t> Output<'t> for Printer<'t> {
    const IS_PLAIN: bool = true;

    fn start(generator: Generator<'t>, style: Style) -> Self {
        Self::styled(generator, style)
    }

    fn printer(&self) -> &Self {
        self
    }

    fn push_glue(&mut self) {
        self.glue();
    }

    fn push_token(&mut self, token: u32, text: Option<&str>) -> Result<(), GenerateError> {
        self.spell(token, text);
        Ok(())
    }

    fn into_text(self, _others: &mut Orders<'t>) -> Result<String, GenerateError> {
        self.finish_plain()
    }
}

impl<'t> Output<'t> for RecordingPrinter<'t> {
    const IS_PLAIN: bool = false;

    fn start(generator: Generator<'t>, style: Style) -> Self {
        Self::new(generator, style)
    }

    fn printer(&self) -> &Printer<'t> {
        &self.written
    }

    fn push_glue(&mut self) {
        self.glue();
    }

    fn push_mark(&mut self, mark: Mark) {
        self.mark(mark);
    }

    fn push_token(&mut self, token: u32, text: Option<&str>) -> Result<(), GenerateError> {
        self.spell(token, text)
    }

    fn into_text(self, others: &mut Orders<'t>) -> Result<String, GenerateError> {
        self.finish(others)
    }
}
