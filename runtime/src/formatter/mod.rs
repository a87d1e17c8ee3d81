//! Laying out a text anew, with its own tokens and all its comments.
//!
//! A *word* is a token that has a text. A *boundary* is the place before a word, and has that word's
//! index; one more ends the text. A *gap* is the skipped text at a boundary. A *remark* is the
//! comments of one gap that stand on one line.
//!
//! | Module | Job |
//! |---|---|
//! | `source` | finding the words, remarks and blank lines of a syntax tree |
//! | `walk` | giving the words to the generator's printer, with the marks of their rules |
//! | `page` | the words and remarks together, as the layout takes them |
//! | `placing` | putting the remarks among the words and marks |
//! | `writing` | adding what takes no part in the layout: remarks at line ends, and the line ends |
//!
//! The result is parsed again, and must have the same rules, words and remarks. A line break may have
//! made a remark the last of its line, which gives it more say in the layout. So the result is
//! formatted again until no remark changes its place. Cost: linear.
//!
//! Every function is generic or `#[inline]`, so that only the programs which call it compile it.

mod page;
mod placing;
mod source;
mod walk;
mod writing;

use crate::error::{ParseError, ParseErrorKind};
use crate::generate::{self, Formatting, Generator, Printer};
use crate::options::{Options, Style};
use crate::syntax::SyntaxTree;
use alloc::string::String;
use core::ops::Range;
use source::Source;

/// How often a text is laid out at most. Only remarks within a line ever need a second round.
const MOST_ROUNDS: usize = 8;

/// Gives the syntax tree of a text, which lives no longer than the first argument.
pub type ReadTree<'r, G> = &'r dyn for<'t> Fn(&'t G, &'t str) -> Result<SyntaxTree<'t>, ParseError>;

/// The formatted `text`. `read` is given the `grammar` and a text, and `tables` are the generator's.
#[inline]
pub fn format<G>(
    grammar: &G,
    read: ReadTree<'_, G>,
    tables: &generate::Tables<'_>,
    text: &str,
    options: &Options,
) -> Result<String, ParseError> {
    let formatter = Formatter { grammar, read, tables, style: options.style };
    let mut outcome = formatter.round(text)?;
    for _ in 1..MOST_ROUNDS {
        if outcome.is_settled {
            break;
        }
        // The text of the latest round is sound, and an error in it would have no place in `text`.
        let Ok(next) = formatter.round(&outcome.text) else { break };
        outcome = next;
    }
    Ok(outcome.text)
}

struct Formatter<'a, G> {
    grammar: &'a G,
    read: ReadTree<'a, G>,
    tables: &'a generate::Tables<'a>,
    style: Style,
}

/// What is done to make a new text read as the old one does. Each is tried if the one before has failed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Care {
    /// Nothing. Mostly no words run together, and the parser tells that sooner than the printer does.
    None,
    /// Words that would run together are kept apart, as in a generated text.
    WordsApart,
    /// Besides, each gap that has a remark stays as it was. This serves a lexer that minds how a
    /// comment is indented, or what white space is next to it.
    GapsKept,
}

/// A text that reads as the one that it was made from.
struct Outcome {
    text: String,
    /// Whether formatting it would give the same text.
    is_settled: bool,
}

impl<G> Formatter<'_, G> {
    /// Lays out `text` once.
    fn round(&self, text: &str) -> Result<Outcome, ParseError> {
        let tree = (self.read)(self.grammar, text)?;
        if let Some(error) = tree.errors().first() {
            return Err(error.clone());
        }
        let source = Source::new(&tree, self.tables);
        let mut misread = 0..0;
        for care in [Care::None, Care::WordsApart, Care::GapsKept] {
            let Some(new) = self.print(&source, care) else { continue };
            match self.check(&source, new) {
                Ok(outcome) => return Ok(outcome),
                Err(span) => misread = span,
            }
        }
        let message = "the grammar's layout would change how this text is read".into();
        Err(ParseError::new(ParseErrorKind::Invalid { message }, text, misread))
    }

    /// The new text, unless some words cannot be kept apart.
    fn print(&self, source: &Source<'_>, care: Care) -> Option<String> {
        let syntax = source.tree.syntax;
        let generator = Generator { lexer: syntax.lexer, tables: self.tables, entry: syntax.entry };
        let mut printer = Printer::styled(generator, self.style);
        let closers = walk::print(source.tree, &mut printer);
        let body = printer.finish_with(Formatting {
            keeps_apart: care != Care::None,
            lay_out: &|text, words, marks, rules, style, skipped| {
                let printed = page::Printed { text, words, marks, rules, style, skipped };
                let page = placing::lay_out(source, &closers, printed);
                writing::write(source, &page, words, care == Care::GapsKept)
            },
        });
        let mut body = body.ok()?;
        body.insert_str(0, source.byte_order_mark);
        Some(body)
    }

    /// The outcome of a `new` text, if that reads as the `source` does. The error is the first part of
    /// the source that is read differently.
    fn check(&self, source: &Source<'_>, new: String) -> Result<Outcome, Range<usize>> {
        if new == source.tree.text() {
            return Ok(Outcome { text: new, is_settled: true });
        }
        let locate = |error: &ParseError| source.word_after(&new[..error.span().start]);
        let tree = (self.read)(self.grammar, &new).map_err(|error| locate(&error))?;
        if let Some(error) = tree.errors().first() {
            return Err(locate(error));
        }
        let again = Source::new(&tree, self.tables);
        if let Some(span) = source.first_difference(&again) {
            return Err(span);
        }
        let is_settled = again.has_places_of(source);
        Ok(Outcome { text: new, is_settled })
    }
}
