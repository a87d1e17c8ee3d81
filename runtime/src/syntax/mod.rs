//! The syntax tree that holds every byte of a text.
//!
//! | Module | Job |
//! |---|---|
//! | `tables` | what the compiler says of the rules |
//! | `recorder` | noting the tokens and rules that the LR parser meets, as *events* |
//! | `building` | turning events into *entries*: the rules and tokens of the tree, in preorder |
//! | `skipped` | cutting the text between two tokens into white space and comments |
//! | `tree`, `node` | the public view |
//!
//! The entries have every lowered rule, helpers included, but for those that only join two levels of
//! precedence. The public view leaves the helpers out. Skipped text has no entries, and is cut up
//! only when it is asked for. Nothing here recurses.
//!
//! Every function is generic or `#[inline]`, so that only the programs which call it compile it.

mod building;
mod node;
mod recorder;
mod skipped;
mod tables;
mod tree;

pub use building::{Entry, Event, Label};
pub use node::{SyntaxChildren, SyntaxKind, SyntaxNode};
pub use tables::Tables;
pub use tree::SyntaxTree;

use crate::error::{ParseError, ParseErrorKind};
use crate::lexer::{Lexer, Scan, UNKNOWN};
use crate::lr;
use crate::options::Options;
use alloc::vec::Vec;

pub(crate) const BYTE_ORDER_MARK: &str = "\u{FEFF}";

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
    /// The tree of `text` by the LR parser, with the scanner `S`.
    #[inline]
    pub fn by_lr<S: Scan>(
        self,
        lr: &lr::Tables<'_>,
        text: &'t str,
        options: &Options,
    ) -> Result<SyntaxTree<'t>, ParseError> {
        self.tree(text, |text| recorder::parse::<S>(self, lr, text, options))
    }

    /// The tree of `text` by any parser. That is not shown a byte-order mark which it cannot read.
    #[inline]
    pub fn tree(
        self,
        text: &'t str,
        parse: impl FnOnce(&'t str) -> Result<Parse, ParseError>,
    ) -> Result<SyntaxTree<'t>, ParseError> {
        if i32::try_from(text.len()).is_err() {
            return Err(ParseError::new(ParseErrorKind::TooLong, text, 0..0));
        }
        let offset = self.unread_mark(text);
        let found = parse(&text[offset..]).map_err(|error| error.shifted(offset))?;
        let entries = building::entries(self, &found.events, offset as u32, text.len() as u32);
        let errors = found.errors.into_iter().map(|error| error.shifted(offset)).collect();
        Ok(SyntaxTree { syntax: self, text, entries, errors })
    }

    /// The length of the byte-order mark that `text` starts with, unless a token may start with that.
    #[inline]
    fn unread_mark(self, text: &str) -> usize {
        let is_unread = text.starts_with(BYTE_ORDER_MARK)
            && (self.lexer.splits_on_space()
                || self.lexer.opening(text.as_bytes(), 0).token == UNKNOWN);
        if is_unread { BYTE_ORDER_MARK.len() } else { 0 }
    }
}
