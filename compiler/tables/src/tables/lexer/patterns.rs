//! Reading the patterns of tokens and of skipped text.

use super::nfa::{self, Nfa};
use ambigram_format::lexer::SKIP;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Grammar, Text, Token, TokenKind};
use ambigram_model::source::Loc;
use regex_syntax::hir::{Hir, HirKind};

/// Which pattern wins a tie: the first of these kinds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// A literal that does not end in a letter or digit.
    Literal,
    /// A literal that does, and so does not match before another.
    Word,
    /// A token of white space only, which was declared in order not to be skipped.
    Blank,
    /// The opening of something that a function scans.
    Opening,
    /// White space in a grammar with no `skip`.
    DefaultSkip,
    Pattern,
    /// Whatever stands between spaces, in an NLTK grammar.
    AnyWord,
}

/// Something that the lexer looks for.
pub(super) struct Candidate {
    /// The token, or [`SKIP`].
    pub token: u32,
    pub rank: Rank,
    pub loc: Loc,
}

fn parse(pattern: &str) -> Result<Hir, String> {
    regex_syntax::Parser::new().parse(pattern).map_err(|error| match error {
        regex_syntax::Error::Parse(error) => {
            format!("{}, at character {}", error.kind(), error.span().start.column)
        }
        regex_syntax::Error::Translate(error) => {
            format!("{}, at character {}", error.kind(), error.span().start.column)
        }
        error => error.to_string(),
    })
}

/// Adds the characters of `hir` to `found`, and says whether they are all white space.
fn blanks(hir: &Hir, found: &mut Vec<char>) -> bool {
    let mut add = |character: char| {
        found.push(character);
        character.is_whitespace()
    };
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().all(add),
        HirKind::Class(class) => nfa::ranges(class)
            .into_iter()
            .flat_map(|(first, last)| first..=last)
            .filter_map(char::from_u32)
            .all(&mut add),
        kind => kind.subs().iter().all(|part| blanks(part, found)),
    }
}

/// The NFA for all but the literals, and what each of its patterns is.
pub(super) fn read(grammar: &Grammar, diagnostics: &mut Diagnostics) -> (Nfa, Vec<Candidate>) {
    let (mut nfa, mut candidates) = (Nfa::default(), Vec::new());
    // White space with which a token starts cannot be skipped in runs.
    let (mut kept, mut any_word) = (Vec::new(), None);
    let mut patterns: Vec<(u32, &Text)> = Vec::new();
    for (index, token) in grammar.tokens.iter().enumerate() {
        match &token.kind {
            TokenKind::Literal => {
                kept.extend(token.name.text.chars().next().filter(|first| first.is_whitespace()))
            }
            TokenKind::Pattern(pattern) | TokenKind::Skipped(pattern) => {
                patterns.push((index as u32, pattern))
            }
            TokenKind::AnyWord => any_word = grammar.adjacency.is_none().then_some(index as u32),
            TokenKind::End | TokenKind::Extern | TokenKind::Error | TokenKind::StandIn => {}
        }
    }
    for (token, Text { value, loc }) in
        patterns.into_iter().chain(grammar.skips.iter().map(|skip| (SKIP, skip)))
    {
        let added = parse(value).and_then(|hir| {
            if token != SKIP
                && hir.properties().minimum_len() == Some(0)
                && hir.properties().look_set().is_empty()
            {
                let message = format!(
                    "the token `{}` can be empty",
                    grammar.tokens[token as usize].name.text
                );
                diagnostics.error(*loc, message).help(
                    "make the pattern match at least one character, and use `?` in the rules",
                );
                return Ok(());
            }
            let mut characters = Vec::new();
            let is_blank = token != SKIP && blanks(&hir, &mut characters);
            kept.extend(characters.into_iter().filter(|_| is_blank));
            candidates.push(Candidate {
                token,
                rank: match grammar.tokens.get(token as usize).and_then(|token| token.scan) {
                    Some(_) => Rank::Opening,
                    None if is_blank => Rank::Blank,
                    None => Rank::Pattern,
                },
                loc: *loc,
            });
            nfa.add_pattern(&hir)
        });
        if let Err(reason) = added {
            diagnostics.error(*loc, format!("bad pattern: {reason}"));
        }
    }
    let is_skipped = |token: &Token| matches!(token.kind, TokenKind::Skipped(_));
    if grammar.skips.is_empty() && !grammar.tokens.iter().any(is_skipped) {
        let kept: String =
            kept.iter().map(|&character| format!("\\x{{{:X}}}", character as u32)).collect();
        let pattern = if kept.is_empty() { r"\s+".into() } else { format!(r"[\s--[{kept}]]+|\s") };
        if parse(&pattern).and_then(|hir| nfa.add_pattern(&hir)).is_ok() {
            candidates.push(Candidate {
                token: SKIP,
                rank: Rank::DefaultSkip,
                loc: Loc::default(),
            });
        }
    }
    if let Some(token) =
        any_word.filter(|_| parse(r"\S+").and_then(|hir| nfa.add_pattern(&hir)).is_ok())
    {
        candidates.push(Candidate { token, rank: Rank::AnyWord, loc: Loc::default() });
    }
    (nfa, candidates)
}
