//! Changing a text as little as possible, so that it means another value.
//!
//! There are two laws. Updating a text to its own value gives that text, byte for byte, and an updated
//! text is parsed as the value that it was updated to.
//!
//! Values are never looked into. The generator prints the text's own value and the new one, and the
//! rest is a three-way merge of syntax trees. What differs between the two generated texts is a change
//! of meaning. What differs between the user's text and the first of them is style, and is kept.
//!
//! | Term | Is |
//! |---|---|
//! | written | of the user's text |
//! | old | of the generated text for the value of the user's text |
//! | new | of the generated text for the value that is wanted |
//! | own | in names, short for written, since it is the user's own |
//! | tie | the old node that says the same as a written one |
//!
//! | Module | Job |
//! |---|---|
//! | `outline` | a syntax tree cut down to tokens, phrases and lists, with a hash for each |
//! | `matching` | pairing the items of two lists, or the daughters of two phrases |
//! | `written` | the user's outline with its ties |
//! | `margins` | telling which item of a list a comment belongs to |
//! | `output` | putting pieces of text together, indented for their place |
//! | `editor`, `phrases`, `lists` | the merge |
//! | `stretches` | putting a part of a list together again |
//! | `blocks` | lists that are emptied, or that trade places with a part of a line |
//! | `printing` | new parts, and the written ones that move into them |
//!
//! A merge knows nothing of the grammar's rules, so its result is parsed and generated again before it
//! is trusted. If it does not say the new value, a more cautious merge is tried, and last of all
//! the new text is taken as it is. The laws are those of Zhu and others, "Parsing and Reflective
//! Printing, Bidirectionally". The cost is O(n log n), and nothing recurses.
//!
//! Every function is generic or `#[inline]`, so that only the programs which call it compile it.

mod blocks;
mod editor;
mod lists;
mod margins;
mod matching;
mod outline;
mod output;
mod phrases;
mod printing;
mod stretches;
mod written;

use crate::error::{GenerateError, ParseError, UpdateError};
use crate::generate;
use crate::options::Options;
use crate::syntax::SyntaxTree;
use alloc::string::String;
use editor::{Caution, Editor};
use outline::Outline;

/// How often a text is parsed again to see whether its order varies. Two entries of a hash map keep
/// theirs half of the time, so such a map is taken for an ordered list once in 2^24 updates. The
/// merge is then refused, which costs style but breaks no law.
const REREADINGS: usize = 24;

/// What is to be done with the value of a text.
#[derive(Clone, Copy, PartialEq)]
pub enum Request {
    /// Generating its text.
    Generate,
    /// Comparing it with the new value.
    Compare,
}

/// What is found out by parsing a text.
pub enum Reading {
    /// The generated text for its value, if that has one.
    Generated(Option<String>),
    /// Whether its value is known to equal the new one.
    Compared(bool),
    /// It has no value.
    Failed,
}

/// A text that is to be updated, and what is needed of its grammar. The trees may borrow from `C`.
pub struct Update<'a, C> {
    /// The user's text.
    pub text: &'a str,
    /// The generated text for its value, if that has one.
    pub old: Option<String>,
    /// Whether its value is known to equal the new one. Only some types can tell.
    pub is_equal: &'a dyn Fn() -> bool,
    /// The first argument of `syntax`.
    pub parser: &'a C,
    /// Gives the tree of a text.
    pub syntax: for<'t> fn(&'t C, &'t str) -> Result<SyntaxTree<'t>, ParseError>,
    /// Parses a text and answers a request about its value.
    pub read: &'a mut dyn FnMut(&str, Request) -> Reading,
    /// The tables of the generator.
    pub tables: &'a generate::Tables<'a>,
    /// The options with which texts are generated.
    pub options: &'a Options,
}

impl<'a, C> Update<'a, C> {
    /// The updated text, given what the generator has made of the `new` value.
    pub fn finish(self, new: Result<String, GenerateError>) -> Result<String, UpdateError> {
        match new {
            Ok(new) => Ok(self.to(new)?),
            // Even a value that has no generated text is said by the text that it came from.
            Err(_) if (self.is_equal)() => Ok(self.text.into()),
            Err(error) => Err(error.into()),
        }
    }

    /// The updated text that says the same as the generated text `new`.
    pub fn to(mut self, new: String) -> Result<String, ParseError> {
        let old = self.old.take();
        if old.as_ref() == Some(&new) {
            return Ok(self.text.into());
        }
        let written = self.outline(self.text)?;
        let old = old.as_deref().and_then(|old| self.outline(old).ok());
        let merged =
            self.outline(&new).ok().and_then(|new| self.merge(&written, old.as_ref(), &new));
        Ok(merged.unwrap_or(new))
    }

    fn outline<'t>(&self, text: &'t str) -> Result<Outline<'t>, ParseError>
    where
        'a: 't,
    {
        Ok(Outline::new(&(self.syntax)(self.parser, text)?, self.tables))
    }

    /// The first merge that says the new value.
    fn merge(
        &mut self,
        written: &Outline<'_>,
        old: Option<&Outline<'_>>,
        new: &Outline<'_>,
    ) -> Option<String> {
        if old.is_some_and(|old| old.root().unordered_hash == new.root().unordered_hash)
            && (self.is_equal)()
        {
            return Some(self.text.into());
        }
        let indent_width = self.options.style.indent;
        for caution in [Caution::None, Caution::NewShapes, Caution::NewSpellings] {
            let mut editor = Editor::new(written, old, new, caution, indent_width);
            let merged = editor.run();
            // Items that seem to have moved may be those of a hash map, which has no order.
            if editor.has_reordered {
                editor.keeps_order = true;
                let unmoved = editor.run();
                if self.equals(&unmoved) {
                    return Some(unmoved);
                }
            }
            if self.says(&merged, new) {
                return Some(merged);
            }
        }
        None
    }

    /// Whether `text` has the value of `new`.
    fn says(&mut self, text: &str, new: &Outline<'_>) -> bool {
        let Some(generated) = self.generated(text) else { return false };
        if generated == new.text {
            return true;
        }
        // The generator lists the items of a hash map in any order. Such a map gives itself away by
        // being equal all the same, or by having another order when it is built again.
        self.outline(&generated)
            .is_ok_and(|own| own.root().unordered_hash == new.root().unordered_hash)
            && (self.equals(text)
                || (0..REREADINGS).any(|_| self.generated(text).as_ref() != Some(&generated)))
    }

    fn generated(&mut self, text: &str) -> Option<String> {
        match (self.read)(text, Request::Generate) {
            Reading::Generated(generated) => generated,
            _ => None,
        }
    }

    fn equals(&mut self, text: &str) -> bool {
        matches!((self.read)(text, Request::Compare), Reading::Compared(true))
    }
}
