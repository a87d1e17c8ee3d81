//! The tokens that a text can be in a contextual grammar, where its context is not known.
//!
//! That is so for the words of a lattice, for words that are to be put in order, and for those of an
//! input that has a mistake. Every token that matches is then a *candidate*, and the rules choose.

use alloc::vec::Vec;
use ambigram_runtime::lexer::{Lexeme, Lexer, SKIP};

/// Each literal and each word of a lexicon that stands at `start`, the longest match of each pattern there, and that of what
/// is skipped. The tokens are written ones, or [`SKIP`].
#[inline]
pub(crate) fn matches_at(lexer: &Lexer<'_>, text: &str, start: usize) -> Vec<Lexeme> {
    let bytes = text.as_bytes();
    let end_of = |root| lexer.run_pattern(root, bytes, start, |_, _| false).end;
    let mut matches = Vec::new();
    lexer.literals_at(bytes, start, &mut |token, end| matches.push(Lexeme { token, start, end }));
    if let Some(words) = lexer.words() {
        words.tokens_at(text, start, &mut |token, end| matches.push(Lexeme { token, start, end }));
    }
    for token in lexer.contextual.patterns.iter() {
        let mut end = end_of(lexer.root(token));
        if end > start && lexer.is_scanned(token) {
            end = start + lexer.scan(token, &text[start..]).1;
        }
        if end > start && lexer.is_skipped(token) {
            matches.push(Lexeme { token: SKIP, start, end });
        } else if end > start && lexer.is_text_of(token, &text[start..end]) {
            matches.push(Lexeme { token, start, end });
        }
    }
    if !lexer.contextual.guards.is_empty() {
        matches.append(&mut lexer.guarded_at(text, start, &mut |_| true));
    }
    let end = end_of(lexer.contextual.skip_root);
    if end > start {
        matches.push(Lexeme { token: SKIP, start, end });
    }
    matches
}

/// The candidates for the whole of `word`, the literals first. If it `may_be_tight`, each is
/// followed by its tight copy.
#[inline]
pub fn candidates(lexer: &Lexer<'_>, word: &str, may_be_tight: bool) -> Vec<u32> {
    let mut tokens = Vec::new();
    for Lexeme { token, end, .. } in matches_at(lexer, word, 0) {
        if token != SKIP && end == word.len() {
            tokens.push(token);
            tokens.extend(lexer.contextual.tight_copy(token).filter(|_| may_be_tight));
        }
    }
    tokens
}
