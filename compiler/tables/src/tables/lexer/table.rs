//! The lexer's table, as far as the dictionary (see `ambigram_format::lexer`).

use super::dfa::Dfa;
#[cfg(feature = "general")]
use super::equivalence;
use crate::tables::TableWriter;
use ambigram_format::lexer::contextual::Line;
use ambigram_format::lexer::{
    CASELESS, LITERAL, MATCHES_KEYWORDS, PLAIN, SCANNED, SKIPPED, WORD_CLASS,
};
use ambigram_format::table::NONE;
use ambigram_model::grammar::{Adjacency, Grammar, Token, TokenId, TokenKind, Types};
use ambigram_model::sets::MergeSort;

fn is_literal(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Literal)
}

fn flags(token: &Token, types: &Types, needs_relexing: bool) -> u8 {
    u8::from(token.scan.is_some()) * SCANNED
        + u8::from(matches!(token.kind, TokenKind::Skipped(_))) * SKIPPED
        + u8::from(token.ty.is_none() || token.means_text(types)) * PLAIN
        + u8::from(is_literal(token)) * LITERAL
        + u8::from(token.is_word_class()) * WORD_CLASS
        + u8::from(token.ignores_case) * CASELESS
        + u8::from(needs_relexing) * MATCHES_KEYWORDS
}

/// The tokens in the order in which an error lists them: the literals, the patterns, the end.
fn listing(grammar: &Grammar) -> Vec<u32> {
    let mut literals = Vec::new();
    let mut others = Vec::new();
    let newline = grammar.lexing.indentation.as_ref().map_or(0, |own| own.newline.0);
    for id in grammar.token_ids() {
        match grammar.token(id).kind {
            _ if id == TokenId::END => {}
            _ if grammar.copies(grammar.written_token(id)).joint == Some(id) => {}
            TokenKind::Error | TokenKind::Skipped(_) => {}
            TokenKind::Line if id.0 > newline + Line::Dedent as u32 => {}
            TokenKind::Literal => literals.push(id.0),
            _ => others.push(id.0),
        }
    }
    let tokens = &grammar.tokens[..];
    let by_name = |&first: &u32, &second: &u32| {
        tokens[first as usize].name.text.as_str().cmp(tokens[second as usize].name.text.as_str())
    };
    literals.merge_sort_by(by_name);
    others.merge_sort_by(by_name);
    literals.append(&mut others);
    literals.push(TokenId::END.0);
    literals
}

fn write_dfa(dfa: &Dfa) -> TableWriter {
    let mut ascii = Vec::new();
    for code in 0..0x80_u32 {
        ascii.push(dfa.alphabet.class(char::from(code as u8)) as u16);
    }
    let mut wide_starts = Vec::new();
    let mut wide_classes = Vec::new();
    for &(start, class) in &dfa.alphabet.wide() {
        wide_starts.push(start);
        wide_classes.push(class as u16);
    }
    TableWriter::default()
        .number(dfa.alphabet.size)
        .u16s(&ascii)
        .u32s(&wide_starts)
        .u16s(&wide_classes)
        .u16s(&dfa.next)
        .u32s(dfa.labels.as_flattened())
}

/// `hosted` says how many literals each token's pattern matches.
pub(super) fn write(
    grammar: &Grammar,
    types: &Types,
    dfa: &Dfa,
    keywords: &[Vec<u32>],
    hosted: &[usize],
) -> TableWriter {
    let mut all_keywords = Vec::new();
    let mut all_flags = Vec::new();
    let mut any_word = NONE;
    for id in grammar.token_ids() {
        let token = grammar.token(id);
        all_keywords.extend_from_slice(&keywords[id.index()]);
        all_flags.push(flags(token, types, hosted[id.index()] > 0));
        if matches!(token.kind, TokenKind::AnyWord) {
            any_word = any_word.min(id.0);
        }
    }
    let name = |token: usize| grammar.tokens[token].name.text.as_str();
    // It is at most a third full, so that most words which are no keyword find an empty slot at once.
    let slots = (3 * all_keywords.len() + 1).next_power_of_two();
    let table = write_dfa(dfa)
        .hash_table(slots, &all_keywords, &|token| name(token as usize))
        .bytes(&all_flags)
        .texts_by(grammar.tokens.len(), &name)
        .u32s(&listing(grammar))
        .number(any_word as usize);

    #[cfg(feature = "general")]
    let table = equivalence::write(table, grammar);
    // Only an NLTK grammar has anything in the sections of `equivalence`.
    #[cfg(not(feature = "general"))]
    let table = table.u32s(&[]).lists(&[]).lists(&[]).u32s(&[]);

    let spaced = Adjacency::default();
    let Adjacency { classes, is_open, pairs } = grammar.adjacency.as_ref().unwrap_or(&spaced);
    table.u32s(classes).flags(is_open).flags(pairs)
}
