//! The *guide* of a contextual lexer: a recogniser that follows the tokens which are read, and says
//! which can come next. The LR parser is its own guide. This one serves the other engines, which are
//! then given the tokens that were found, and the generator.
//!
//! A deterministic grammar is followed by its LR table, and any other by `earley`.

mod earley;

use crate::lexer::contextual::GuideTable;
use crate::lexer::{Bookmark, Context, Lexer, Read, Reader};
use crate::lr::{self, Memo, MemoProbe, Probe};
use alloc::boxed::Box;
use alloc::vec::Vec;
use earley::Earley;

enum Recogniser<'t> {
    Lr { tables: lr::Tables<'t>, stack: Vec<u32>, memo: Memo },
    Earley(Box<Earley<'t>>),
}

/// Knows the tokens that have been read so far.
pub struct Guide<'t> {
    lexer: &'t Lexer<'t>,
    recogniser: Recogniser<'t>,
}

impl<'t> Guide<'t> {
    /// Starts before the first token of the start symbol with the index `entry`.
    #[inline]
    pub fn new(lexer: &'t Lexer<'t>, entry: usize) -> Self {
        let recogniser = match lexer.guide() {
            GuideTable::Lr(table) => {
                // Row 0 of the table is never used.
                let stack = alloc::vec![entry as u32 + 1];
                Recogniser::Lr { tables: lr::Tables::read(table), stack, memo: Memo::default() }
            }
            GuideTable::Earley(table) => Recogniser::Earley(Box::new(Earley::new(table, entry))),
        };
        Self { lexer, recogniser }
    }

    /// The token at or after `from`. The guide does not move on.
    #[inline]
    pub fn read(&mut self, reader: &mut Reader<'_>, from: Bookmark) -> Read {
        match &mut self.recogniser {
            Recogniser::Lr { tables, stack, memo } => {
                reader.read(from, &mut MemoProbe { probe: Probe::new(tables, stack), memo })
            }
            Recogniser::Earley(earley) => reader.read(from, &mut **earley),
        }
    }

    /// The state of the LR parser, if that is the recogniser.
    #[inline]
    pub(crate) fn lr_state(&self) -> Option<u16> {
        let Recogniser::Lr { stack, .. } = &self.recogniser else { return None };
        stack.last().map(|&state| state as u16)
    }

    /// Whether some sentence goes on with `token`.
    #[inline]
    pub fn allows(&mut self, token: u32) -> bool {
        if token as usize >= self.lexer.token_count() {
            return false;
        }
        match &mut self.recogniser {
            Recogniser::Lr { tables, stack, memo } => {
                MemoProbe { probe: Probe::new(tables, stack), memo }.allows(token)
            }
            Recogniser::Earley(earley) => earley.allows(token),
        }
    }

    /// Moves on over a text that is each of the `ties`, as a [`Reader`] gives them. If none of them
    /// is allowed, it stays where it is and says so.
    #[inline]
    pub fn advance(&mut self, ties: &[u32]) -> bool {
        if ties[0] as usize >= self.lexer.token_count() {
            return false;
        }
        let (tables, stack, memo) = match &mut self.recogniser {
            Recogniser::Earley(earley) => return earley.advance(ties),
            Recogniser::Lr { tables, stack, memo } => (tables, stack, memo),
        };
        // A deterministic grammar has no tie but that of a token and its tight copy.
        let joint = if ties.len() > 1 { self.lexer.contextual.joint_copy(ties[0]) } else { None };
        let mut probe = Probe::new(tables, stack);
        if !probe.take(joint.unwrap_or(ties[0])) {
            return false;
        }
        let (kept, added) = probe.finish();
        stack.truncate(kept);
        memo.truncate(kept);
        stack.extend_from_slice(&added);
        true
    }

    /// [`advance`](Self::advance) over `token`, which must be allowed. If it `touches` the token
    /// before, its text is read in its other form too.
    #[inline]
    pub(crate) fn advance_over(&mut self, token: u32, touches: bool) -> bool {
        let tables = &self.lexer.contextual;
        let written = tables.written(token);
        match tables.tight_copy(written) {
            Some(tight) if touches && self.allows(written) && self.allows(tight) => {
                self.advance(&[written, tight])
            }
            _ => self.advance(&[token]),
        }
    }

    /// How many steps it has taken beyond a few for each token. A caller is to keep a limit on them.
    #[inline]
    pub fn work(&self) -> usize {
        match &self.recogniser {
            Recogniser::Lr { .. } => 0,
            Recogniser::Earley(earley) => earley.work,
        }
    }
}
