//! What the walk writes with. A plain grammar gets the printer alone, so that its programs hold no
//! code for layout, restrictions, free order or adjacency.

use super::{Generator, Mark, Printer, Style};
use super::{Orders, Scribe};
use crate::error::GenerateError;
use alloc::string::String;

pub(super) trait Pen<'t> {
    const IS_PLAIN: bool;

    fn start(generator: Generator<'t>, style: Style) -> Self;
    fn written(&self) -> &Printer<'t>;
    fn join(&mut self);
    fn note(&mut self, _mark: Mark) {}
    fn say(&mut self, token: u32, text: Option<&str>) -> Result<(), GenerateError>;
    /// The text. Any other orders of its words are left in `others`.
    fn end(self, others: &mut Orders<'t>) -> Result<String, GenerateError>;
}

impl<'t> Pen<'t> for Printer<'t> {
    const IS_PLAIN: bool = true;

    fn start(generator: Generator<'t>, style: Style) -> Self {
        Self::styled(generator, style)
    }

    fn written(&self) -> &Self {
        self
    }

    fn join(&mut self) {
        self.glue();
    }

    fn say(&mut self, token: u32, text: Option<&str>) -> Result<(), GenerateError> {
        self.spell(token, text);
        Ok(())
    }

    fn end(self, _others: &mut Orders<'t>) -> Result<String, GenerateError> {
        self.finish_plain()
    }
}

impl<'t> Pen<'t> for Scribe<'t> {
    const IS_PLAIN: bool = false;

    fn start(generator: Generator<'t>, style: Style) -> Self {
        Self::new(generator, style)
    }

    fn written(&self) -> &Printer<'t> {
        &self.written
    }

    fn join(&mut self) {
        self.glue();
    }

    fn note(&mut self, mark: Mark) {
        self.mark(mark);
    }

    fn say(&mut self, token: u32, text: Option<&str>) -> Result<(), GenerateError> {
        self.spell(token, text)
    }

    fn end(self, others: &mut Orders<'t>) -> Result<String, GenerateError> {
        self.finish(others)
    }
}
