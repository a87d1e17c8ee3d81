//! What one scanner is made from: the lexer as a whole, or one mode of a contextual lexer.

use ambigram_format::lexer::START;
use ambigram_model::grammar::Grammar;
use ambigram_model::sets::BitSet;
use ambigram_tables::Compiled;
use ambigram_tables::tables::lexer::{Dfa, Mode, Modes};

pub(super) struct Source<'a> {
    pub grammar: &'a Grammar,
    pub dfa: &'a Dfa,
    /// The state that it starts in.
    pub root: u16,
    /// For each token, the literals that are picked out among its texts.
    pub keywords: &'a [Vec<u32>],
    /// The characters that start a literal of the dictionary, and are left to the tables.
    pub listed_initials: Option<&'a BitSet>,
    pub mode: Option<&'a Mode>,
}

impl<'a> Source<'a> {
    pub fn plain(Compiled { grammar, lexer, .. }: &'a Compiled) -> Self {
        let listed_initials = Some(&lexer.continuations[usize::from(START)]);
        Self {
            grammar,
            dfa: &lexer.dfa,
            root: START,
            keywords: &lexer.keywords,
            listed_initials,
            mode: None,
        }
    }

    pub fn of_mode(grammar: &'a Grammar, modes: &'a Modes, mode: &'a Mode) -> Self {
        let Mode { root, keywords, .. } = mode;
        Self {
            grammar,
            dfa: &modes.dfa,
            root: *root,
            keywords,
            listed_initials: None,
            mode: Some(mode),
        }
    }

    /// What the scanner gives for a written token, or `NONE` if it cannot tell.
    pub fn form(&self, token: u32) -> u32 {
        self.mode.map_or(token, |mode| mode.forms[token as usize])
    }
}
