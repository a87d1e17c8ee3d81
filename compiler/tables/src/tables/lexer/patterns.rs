//! Reading the patterns of tokens and of skipped text.

use super::dfa::Accepts;
use super::nfa::{self, Nfa};
use super::preferences::Preferences;
use ambigram_format::lexer::SKIP;
use ambigram_format::table::NONE;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Grammar, Text, Token, TokenId, TokenKind};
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
    /// Any other token, or a `skip`.
    Pattern,
    /// Any skipped text or line end in a contextual grammar, where a token that is allowed beats it.
    ContextualSkip,
    /// Whatever stands between spaces, in an NLTK grammar.
    AnyWord,
}

impl Rank {
    pub fn is_literal(self) -> bool {
        matches!(self, Self::Literal | Self::Word)
    }
}

/// Something that the lexer looks for.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    /// The token, or [`SKIP`].
    pub token: u32,
    pub rank: Rank,
    pub loc: Loc,
}

/// The line ends of a grammar with `indentation`.
const LINE_END: &str = r"\r\n?|\n";

pub(super) fn parse(pattern: &str) -> Result<Hir, String> {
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

/// Adds the characters of `hir` to `found`, and says whether they are all white space. It stops at
/// the first that is not.
fn is_blank(hir: &Hir, found: &mut String) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => {
            let text = String::from_utf8_lossy(&literal.0);
            found.push_str(&text);
            text.trim_end().is_empty()
        }
        HirKind::Class(class) => {
            for &(first, last) in &nfa::ranges(class) {
                for code in first..last + 1 {
                    match char::from_u32(code) {
                        Some(character) if character.is_whitespace() => found.push(character),
                        Some(_) => return false,
                        None => {}
                    }
                }
            }
            true
        }
        kind => kind.subs().iter().all(|part| is_blank(part, found)),
    }
}

/// What the lexer looks for. The NFA has a pattern for each candidate, with the same index.
#[derive(Default)]
pub(super) struct Patterns {
    pub nfa: Nfa,
    pub candidates: Vec<Candidate>,
    /// The white space with which a token may start, which cannot be skipped in runs.
    kept_blanks: String,
    pub preferences: Preferences,
    /// Whether a literal may end anywhere, as in a contextual grammar that skips nothing.
    has_no_boundaries: bool,
}

impl Patterns {
    /// All but the literals.
    pub fn read(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Self {
        let mut patterns = Self {
            preferences: Preferences::new(grammar, diagnostics),
            has_no_boundaries: grammar.is_contextual() && grammar.skips_nothing(),
            ..Self::default()
        };
        let mut any_word = None;
        let mut has_skip = !grammar.skips.is_empty();
        for id in grammar.token_ids() {
            let token = grammar.token(id);
            match &token.kind {
                _ if token.copy_of.is_some() || token.guarded.is_some() => {}
                TokenKind::Literal => match token.name.text.chars().next() {
                    Some(first) if first.is_whitespace() => patterns.kept_blanks.push(first),
                    _ => {}
                },
                TokenKind::Pattern(pattern) => {
                    patterns.add_written(grammar, id.0, pattern, diagnostics)
                }
                TokenKind::Skipped(pattern) => {
                    has_skip = true;
                    patterns.add_written(grammar, id.0, pattern, diagnostics);
                }
                TokenKind::AnyWord if grammar.adjacency.is_none() => any_word = Some(id),
                _ => {}
            }
        }
        for skip in &grammar.skips {
            patterns.add_written(grammar, SKIP, skip, diagnostics);
        }
        if !has_skip {
            let rank =
                if grammar.is_contextual() { Rank::ContextualSkip } else { Rank::DefaultSkip };
            patterns.add_built_in(&patterns.default_skip(grammar), SKIP, rank);
        }
        if let Some(indentation) = &grammar.lexing.indentation {
            patterns.add_built_in(LINE_END, indentation.newline.0, Rank::ContextualSkip);
        }
        if let Some(token) = any_word {
            patterns.add_built_in(r"\S+", token.0, Rank::AnyWord);
        }
        patterns
    }

    /// The pattern for white space, of which what may start a token is skipped one at a time.
    fn default_skip(&self, grammar: &Grammar) -> String {
        let mut kept = String::new();
        for character in self.kept_blanks.chars() {
            kept += &format!("\\x{{{:X}}}", character as u32);
        }
        let blank = if grammar.lexing.indentation.is_some() { r"[\s--[\r\n]]" } else { r"\s" };
        if kept.is_empty() { format!("{blank}+") } else { format!("[{blank}--[{kept}]]+|{blank}") }
    }

    fn add_built_in(&mut self, pattern: &str, token: u32, rank: Rank) {
        if let Ok(hir) = parse(pattern)
            && self.nfa.add_pattern(&hir).is_ok()
        {
            self.candidates.push(Candidate { token, rank, loc: Loc::default() });
        }
    }

    /// Adds the pattern of a token, or of [`SKIP`].
    fn add_written(
        &mut self,
        grammar: &Grammar,
        token: u32,
        pattern: &Text,
        diagnostics: &mut Diagnostics,
    ) {
        let loc = pattern.loc;
        let hir = match parse(&pattern.value) {
            Ok(hir) => hir,
            Err(reason) => {
                diagnostics.error(loc, format!("bad pattern: {reason}"));
                return;
            }
        };
        let is_contextual_skip = token == SKIP && grammar.is_contextual();
        let mut rank = if is_contextual_skip { Rank::ContextualSkip } else { Rank::Pattern };
        if let Some(token) = grammar.tokens.get(token as usize) {
            // An anchor has no length either, but gets a message of its own.
            if hir.properties().minimum_len() == Some(0) && hir.properties().look_set().is_empty() {
                diagnostics
                    .error(loc, format!("the token `{}` can be empty", token.name.text))
                    .help(
                        "make the pattern match at least one character, and use `?` in the rules",
                    );
                return;
            }
            let mut blanks = String::new();
            if is_blank(&hir, &mut blanks) {
                self.kept_blanks.push_str(&blanks);
                rank = Rank::Blank;
            }
            if token.scan.is_some() {
                rank = Rank::Opening;
            }
        }
        self.candidates.push(Candidate { token, rank, loc });
        if let Err(reason) = self.nfa.add_pattern(&hir) {
            diagnostics.error(loc, format!("bad pattern: {reason}"));
        }
    }

    pub fn add_literal(&mut self, id: TokenId, literal: &Token) {
        let rank = if self.needs_boundary(literal) { Rank::Word } else { Rank::Literal };
        self.candidates.push(Candidate { token: id.0, rank, loc: literal.name.loc });
        self.nfa.add_literal(literal);
    }

    /// Whether `token` is a literal that does not match before a letter or digit.
    pub fn needs_boundary(&self, token: &Token) -> bool {
        let is_word = matches!(token.kind, TokenKind::Literal) && ends_as_word(&token.name.text);
        (is_word || token.is_word_class()) && !self.has_no_boundaries
    }

    /// Those of the `matched` candidates to which `prefer` puts none of the others first. The word
    /// literals do not count `before_word`.
    pub fn unbeaten(&self, matched: &[u32], before_word: bool) -> Vec<Candidate> {
        let counts = |candidate: Candidate| !before_word || candidate.rank != Rank::Word;
        let mut unbeaten = Vec::new();
        for &index in matched {
            let candidate = self.candidates[index as usize];
            let beats = |&other: &u32| {
                let other = self.candidates[other as usize];
                counts(other) && self.preferences.prefers(other.token, candidate.token)
            };
            if counts(candidate) && (self.preferences.0.is_empty() || !matched.iter().any(beats)) {
                unbeaten.push(candidate);
            }
        }
        unbeaten
    }

    /// What a state accepts in which these candidates have `matched`.
    pub fn winners(&self, matched: &[u32]) -> Accepts {
        let winner = |before_word: bool| {
            let mut best: Option<Candidate> = None;
            for &candidate in &self.unbeaten(matched, before_word) {
                if best.is_none_or(|known| candidate.rank < known.rank) {
                    best = Some(candidate);
                }
            }
            best.map_or(NONE, |best| best.token)
        };
        [winner(false), winner(true)]
    }

    /// The pattern that is the likeliest cause of too many states: the longest one, and one with a
    /// counted repetition before any other.
    pub fn most_complex(&self, grammar: &Grammar) -> Loc {
        let mut loc = Loc::default();
        let mut most = None;
        for candidate in &self.candidates {
            let complexity = grammar.tokens.get(candidate.token as usize).map(|token| match &token
                .kind
            {
                TokenKind::Pattern(pattern) => (pattern.value.contains('{'), pattern.value.len()),
                _ => (false, 0),
            });
            if complexity >= most {
                most = complexity;
                loc = candidate.loc;
            }
        }
        loc
    }
}

/// Whether a literal ends in a letter or digit, and so does not match before another.
pub(crate) fn ends_as_word(literal: &str) -> bool {
    literal.chars().next_back().is_some_and(char::is_alphanumeric)
}
