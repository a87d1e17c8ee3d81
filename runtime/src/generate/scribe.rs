//! What a generator that can choose again says its words to.

use super::tape::{Orders, Tape};
use super::{Generator, Mark, Printer};
use crate::error::GenerateError;
use crate::options::Style;
use alloc::string::String;

/// A printer that also records, if the grammar has free daughters, and that refuses a word as soon
/// as it is sure to clash with the one before. So the choice that is made again is a recent one.
pub struct Scribe<'t> {
    /// What has the words in the order in which they are said.
    pub written: Printer<'t>,
    style: Style,
    tape: Option<Tape<'t>>,
    /// The word before and its text, if that is the same in every order.
    last: Option<(u32, String)>,
}

impl<'t> Scribe<'t> {
    pub fn new(generator: Generator<'t>, style: Style) -> Self {
        let tape = (generator.tables.orders.count() > 0).then(Tape::default);
        Self { written: Printer::styled(generator, style), style, tape, last: None }
    }

    #[inline]
    pub fn glue(&mut self) {
        if let Some(tape) = &mut self.tape {
            tape.glue();
        }
        self.written.glue();
    }

    pub fn mark(&mut self, mark: Mark) {
        self.last.take_if(|_| mark.is_order());
        if let Some(tape) = &mut self.tape {
            tape.mark(mark, self.written.generator);
        }
        self.written.mark(mark);
    }

    /// Says a token with the given text, or else its fixed one.
    #[inline]
    pub fn spell(&mut self, token: u32, text: Option<&str>) -> Result<(), GenerateError> {
        let Generator { lexer, tables } = self.written.generator;
        let text = text.unwrap_or_else(|| tables.spelling(token));
        if lexer.is_unspaced()
            && let Some((before, own)) = self.last.replace((token, text.into()))
            && !lexer.adjacency.allows(lexer.adjacency.class(before), token)
        {
            return Err(GenerateError::of_neighbours([Some(&own), Some(text)], lexer.name(token)));
        }
        if let Some(tape) = &mut self.tape {
            tape.word(token, text);
        }
        self.written.spell(token, Some(text));
        Ok(())
    }

    /// The text in the order in which it was said. Any other orders are left in `others`.
    pub fn finish(self, others: &mut Orders<'t>) -> Result<String, GenerateError> {
        let Some(tape) = self.tape else { return self.written.finish() };
        *others = Orders::new(tape, self.written.generator, self.style);
        others.next().expect("the written order is permitted")
    }
}
