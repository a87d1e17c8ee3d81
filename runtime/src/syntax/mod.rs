//! The syntax tree that holds every byte of a text.
//!
//! | Module | Job |
//! |---|---|
//! | `tables` | what the compiler says of the rules |
//! | `recorder` | noting the tokens and rules that the LR parser meets, as *events* |
//! | `building` | turning events into *entries*: the rules and tokens of the tree, in preorder |
//! | `skipped` | cutting the text between two tokens into white space and comments |
//! | `tree`, `node` | the public view |
//! | `rowan` | the same tree as that crate has it |
//!
//! The entries have every lowered rule, helpers included, but for those that only join two levels of
//! precedence. The public view leaves the helpers out. Skipped text has no entries, and is cut up
//! only when it is asked for. Nothing here recurses.
//!
//! Every function is generic or `#[inline]`, so that only the programs which call it compile it.

mod building;
mod node;
mod recorder;
#[cfg(feature = "rowan")]
mod rowan;
mod skipped;
mod tables;
mod tree;

pub use building::{Entry, Event, Label};
pub use node::{SyntaxChildren, SyntaxKind, SyntaxNode};
pub(crate) use skipped::{Stretches, is_line_end, is_skipped};
pub use tables::Tables;
pub use tree::SyntaxTree;

use crate::error::{ParseError, ParseErrorKind};
use crate::lexer::{Lexer, Scan, UNKNOWN};
use crate::lr;
use crate::options::Options;
use alloc::vec::Vec;

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// What a parser has found in a text.
pub struct Parse {
    /// The tokens and rules of its tree. There are none if recovery has given up.
    pub events: Vec<Event>,
    /// The errors that it has recovered from.
    pub errors: Vec<ParseError>,
}

/// A start symbol, with the tables from which its trees are built.
#[derive(Clone, Copy)]
pub struct Syntax<'t> {
    /// The lexer.
    pub lexer: &'t Lexer<'t>,
    /// The rules.
    pub tables: &'t Tables<'t>,
    /// The index of the start symbol.
    pub entry: usize,
}

impl<'t> Syntax<'t> {
    /// The tree of `text` by the LR parser, with the scanner `S`. It is inlined into each grammar's
    /// module, where the tables are constants.
    #[inline(always)]
    pub fn by_lr<S: Scan>(
        self,
        lr: &lr::Tables<'_>,
        text: &'t str,
        options: &Options,
    ) -> Result<SyntaxTree<'t>, ParseError> {
        let offset = self.start_of(text)?;
        self.build(text, offset, recorder::parse::<S>(self, lr, &text[offset..], options))
    }

    /// The tree of `text` by any parser.
    #[inline]
    pub fn tree(
        self,
        text: &'t str,
        parse: impl FnOnce(&'t str) -> Result<Parse, ParseError>,
    ) -> Result<SyntaxTree<'t>, ParseError> {
        let offset = self.start_of(text)?;
        self.build(text, offset, parse(&text[offset..]))
    }

    /// The offset from which `text` is to be parsed, unless it is too long for a tree.
    #[inline]
    fn start_of(self, text: &str) -> Result<usize, ParseError> {
        if i32::try_from(text.len()).is_err() {
            return Err(ParseError::new(ParseErrorKind::TooLong, text, 0..0));
        }
        Ok(self.unread_mark(text))
    }

    /// The tree for what was `found` in `text` from `offset` on.
    #[inline]
    fn build(
        self,
        text: &'t str,
        offset: usize,
        found: Result<Parse, ParseError>,
    ) -> Result<SyntaxTree<'t>, ParseError> {
        let found = found.map_err(|error| error.shifted(offset))?;
        let entries = building::entries(self, &found.events, offset as u32, text.len() as u32);
        let errors = found.errors.into_iter().map(|error| error.shifted(offset)).collect();
        Ok(SyntaxTree { syntax: self, text, entries, errors })
    }

    /// The length of the byte-order mark that `text` starts with, unless a token may start with that.
    #[inline]
    pub(crate) fn unread_mark(self, text: &str) -> usize {
        let is_unread = text.starts_with(BYTE_ORDER_MARK)
            && (self.lexer.splits_on_space()
                || self.lexer.opening(text.as_bytes(), 0).token == UNKNOWN);
        if is_unread { BYTE_ORDER_MARK.len() } else { 0 }
    }
}
