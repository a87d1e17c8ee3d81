//! Telling the author of a grammar which line would make the lexer read a refused text as meant.
//!
//! The text at the error does start with an expected token, which the lexer has passed over for a
//! longer one, a literal or a word boundary. That may be just what the grammar intends, so the
//! advice is only a help under the error.

use crate::Interpreter;
use ambigram_model::grammar::{Grammar, Symbol, TokenId};
use ambigram_runtime::error::{Expected, ParseError, ParseErrorKind};
use ambigram_runtime::lexer::{ByTable, Cursor, Lexer};

/// The written token that an error has expected.
fn token_of(lexer: &Lexer<'_>, expected: &Expected) -> Option<u32> {
    let is_literal = matches!(expected, Expected::Literal(_));
    let is_meant = |&token: &u32| {
        lexer.is_literal(token) == is_literal && lexer.name(token) == expected.as_str()
    };
    lexer.listing().find(is_meant).map(|token| lexer.contextual.written(token))
}

fn show(grammar: &Grammar, token: u32) -> String {
    grammar.show(Symbol::Token(TokenId(token)))
}

impl Interpreter<'_> {
    /// How the grammar could be changed so that `input` gets past `error`, if the lexer is the cause.
    pub(crate) fn lexical_advice(&self, error: &ParseError, input: &str) -> Option<String> {
        let grammar = &self.compiled.grammar;
        let is_syntax =
            matches!(error.kind(), ParseErrorKind::UnexpectedToken | ParseErrorKind::UnknownToken);
        if !is_syntax || grammar.splits_on_space || grammar.adjacency.is_some() {
            return None;
        }
        let rest = input.get(error.span().start..)?;
        let found = input.get(error.span())?;
        self.about_literal(error, rest)
            .or_else(|| self.about_keyword(error, found))
            .or_else(|| self.about_earlier_keyword(error, input))
    }

    /// The advice for an expected literal that stands at the front of `rest`.
    fn about_literal(&self, error: &ParseError, rest: &str) -> Option<String> {
        let is_contextual = self.compiled.grammar.is_contextual();
        let stands_there = |own: &&Expected| matches!(own, Expected::Literal(text) if rest.starts_with(text.as_str()));
        let literal = error.expected().iter().rfind(stands_there)?.as_str();
        if !Lexer::splits_word(rest.as_bytes(), literal.len()) {
            let is_outrun = !is_contextual && error.span().len() > literal.len();
            return is_outrun.then(|| {
                format!(
                    "{literal:?} stands here, but a longer token wins; add `contextual;` to try only \
                     the tokens that can come next"
                )
            });
        }
        // A word that only starts like a keyword is far more often a mistake in the text.
        let after = &rest[literal.len()..];
        let seems_joined = after.starts_with(char::is_numeric) || self.starts_with_literal(after);
        let first_step = if is_contextual { "" } else { "add `contextual;` and " };
        seems_joined.then(|| {
            format!(
                "{literal:?} does not match before a letter or digit; to let the next token touch it, \
                 {first_step}write `{literal:?} %tight` in its rule"
            )
        })
    }

    /// Whether the first word of `text` is a literal.
    fn starts_with_literal(&self, text: &str) -> bool {
        let lexer = self.parser().lexer;
        let token = Cursor::new(lexer, text).take::<ByTable>().token;
        (token as usize) < lexer.token_count() && lexer.is_literal(token)
    }

    /// The advice for a literal that is `found` where a pattern which matches it was expected.
    fn about_keyword(&self, error: &ParseError, found: &str) -> Option<String> {
        let grammar = &self.compiled.grammar;
        let lexer = self.parser().lexer;
        let literal = lexer.classify(found)?;
        let host = self.host_of(literal)?;
        let is_reserved = grammar.reserves(TokenId(literal), TokenId(host));
        let is_expected = error.expected().iter().any(|own| token_of(lexer, own) == Some(host));
        (is_expected && !is_reserved && !grammar.is_contextual()).then(|| {
            let host = show(grammar, host);
            format!(
                "{found:?} is a literal of the grammar, so it is never read as `{host}`; to allow it \
                 here, add `contextual;` or `keywords as {host} {found:?};`"
            )
        })
    }

    /// The advice for a text that goes wrong just after a word which was read as a literal, where
    /// a contextual grammar allowed a pattern too.
    fn about_earlier_keyword(&self, error: &ParseError, input: &str) -> Option<String> {
        let grammar = &self.compiled.grammar;
        if !grammar.is_contextual() || grammar.lexing.keeps_ties {
            return None;
        }
        let before = input[..error.span().start].trim_end();
        let front = before.trim_end_matches(char::is_alphanumeric);
        let word = &before[front.len()..];
        let lexer = self.parser().lexer;
        let literal = lexer.classify(word)?;
        let host = self.host_of(literal)?;
        if grammar.reserves(TokenId(literal), TokenId(host)) {
            return None;
        }
        // The advice holds if the text gets further with another word of that pattern.
        let other = self.compiled.lexer.examples[host as usize].as_ref()?;
        let changed = format!("{front}{other}{}", &input[before.len()..]);
        let place = error.span().start - word.len() + other.len();
        let outcome = self.parser().forest(crate::ENTRY, &changed, &self.parse_options());
        outcome.err().is_none_or(|later| later.span().start > place).then(|| {
            let host = show(grammar, host);
            format!(
                "{word:?} was read as a literal, which wins a tie with `{host}`; to let it be \
                 either, add `keywords as {host} {word:?};`"
            )
        })
    }

    /// The pattern that also matches `literal`.
    fn host_of(&self, literal: u32) -> Option<u32> {
        let keywords = &self.compiled.lexer.keywords;
        keywords.iter().position(|hosted| hosted.contains(&literal)).map(|host| host as u32)
    }
}
