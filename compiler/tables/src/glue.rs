//! Warning of a `~` that cannot join two words, since the lexer would not read them apart again.
//!
//! A literal that ends in a letter is not read before another letter, so the generator prints a space
//! after all. Only `%tight` joins such words. The warning is given where that is sure to happen.

use crate::tables::lexer::{LexerTables, ends_as_word};
use ambigram_format::lexer::Lexer;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Grammar, Layout, Rule, Symbol, TokenKind};

#[derive(Clone, Copy)]
enum Edge {
    First,
    Last,
}

/// For each category, a literal that it can have at an `edge`, if it always has one with a letter there.
fn words_at(grammar: &Grammar, edge: Edge) -> Vec<Option<&str>> {
    let mut words = vec![None; grammar.categories.len()];
    let by_mother = grammar.rules_by_mother();
    let mut grew = true;
    while grew {
        grew = false;
        for (category, rules) in by_mother.iter().enumerate().rev() {
            let word_of = |&id| word_of_rule(grammar, grammar.rule(id), edge, &words);
            if words[category].is_none() && rules.iter().all(|id| word_of(id).is_some()) {
                words[category] = rules.first().and_then(word_of);
                grew |= words[category].is_some();
            }
        }
    }
    words
}

fn word_of_rule<'g>(
    grammar: &'g Grammar,
    rule: &Rule,
    edge: Edge,
    words: &[Option<&'g str>],
) -> Option<&'g str> {
    let (daughter, boundary) = match edge {
        Edge::First => (rule.daughters.first()?, 0),
        Edge::Last => (rule.daughters.last()?, rule.daughters.len()),
    };
    word_of(grammar, daughter.symbol, edge, words).filter(|_| !rule.is_tight_at(boundary))
}

fn word_of<'g>(
    grammar: &'g Grammar,
    symbol: Symbol,
    edge: Edge,
    words: &[Option<&'g str>],
) -> Option<&'g str> {
    let id = match symbol {
        Symbol::Category(category) => return words[category.index()],
        Symbol::Token(id) => id,
    };
    let token = grammar.token(id);
    let text = match token.kind {
        TokenKind::Literal => &token.name.text,
        _ => grammar.word_class(id)?.example.as_ref()?,
    };
    let has_letter = match edge {
        Edge::First => text.starts_with(char::is_alphabetic),
        Edge::Last => ends_as_word(text),
    };
    let has_marks = grammar.spacing.iter().any(|(own, _)| *own == id);
    (has_letter && !has_marks).then_some(text.as_str())
}

/// An example of the pattern `symbol`, if the pattern would take in the `next` word too.
fn swallowing<'l>(symbol: Symbol, next: &str, lexer: &'l LexerTables) -> Option<&'l str> {
    let Symbol::Token(token) = symbol else { return None };
    let example = lexer.examples[token.index()].as_deref()?;
    Lexer::read(&lexer.table).is_text_of(token.0, &format!("{example}{next}")).then_some(example)
}

/// Warns of each such `~` between two daughters.
pub(crate) fn warn_of_spaces(
    grammar: &Grammar,
    lexer: &LexerTables,
    diagnostics: &mut Diagnostics,
) {
    let mut glued = Vec::new();
    let mut is_compact = true;
    for rule in &grammar.rules {
        for boundary in 1..rule.daughters.len() {
            let is_glued = rule.layout.contains(&(boundary, Layout::Glue));
            is_compact &= is_glued;
            if is_glued && !rule.is_tight_at(boundary) {
                glued.push((rule, boundary));
            }
        }
    }
    // A grammar that asks for no space anywhere does want those that are needed.
    let is_minified = is_compact && glued.len() > 1;
    let has_spaces = lexer.skips_space() && grammar.adjacency.is_none() && grammar.reads_text();
    if glued.is_empty() || is_minified || !has_spaces {
        return;
    }
    let last_words = words_at(grammar, Edge::Last);
    let first_words = words_at(grammar, Edge::First);
    for (rule, boundary) in glued {
        let left = rule.daughters[boundary - 1].symbol;
        let right = &rule.daughters[boundary];
        let Some(next) = word_of(grammar, right.symbol, Edge::First, &first_words) else {
            continue;
        };
        let (word, help) = match word_of(grammar, left, Edge::Last, &last_words) {
            Some(word) if grammar.is_contextual() => (word, "write `%tight` to join them"),
            Some(word) => (word, "write `%tight` to join them, and add `contextual;`"),
            None => match swallowing(left, next, lexer) {
                Some(word) => (word, "the regex would read both as one word, so narrow it"),
                None => continue,
            },
        };
        let message = format!("`~` cannot join {word:?} and {next:?}, so a space is printed");
        diagnostics.warning(right.loc, message).help(format!("{help}; or remove the `~`"));
    }
}
