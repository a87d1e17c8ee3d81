//! The declarations that say how tokens are told apart.

use super::{Grammar, Layout, Rule, RuleId, Text, TokenId, TokenKind};
use crate::source::Loc;
use ambigram_format::script::Mark;

/// What `contextual`, `prefer`, `keywords` and `indentation` have declared.
#[derive(Clone, Debug, Default)]
pub struct Lexing {
    /// Where `contextual` stands, if the lexer tries only the tokens that the rules allow.
    pub contextual: Option<Loc>,
    /// Whether each token in a tie gives a reading, as it does in an ambiguous contextual grammar.
    pub keeps_ties: bool,
    /// The neighbours in each `prefer`.
    pub preferences: Vec<Preference>,
    /// The literals that `keywords` reserves.
    pub reserved: Vec<Reservation>,
    /// The tokens that stand for line ends and indentation.
    pub indentation: Option<Indentation>,
    /// For each written token, the copies that lowering has made of it. It is empty without `%tight`.
    pub copies: Vec<Copies>,
    /// If a sentence can end in a `%tight`: the rules of the start symbols that do not end in one.
    pub loose_endings: Vec<RuleId>,
    /// If the grammar has guards, the different patterns of its `#[before]` and `#[not_before]`.
    pub conditions: Option<Vec<Text>>,
    /// Pairs of guarded tokens, or of one and its base, that have a text in common.
    pub guarded_ties: Vec<[TokenId; 2]>,
}

/// The copies of one token (see `ambigram_format::lexer::contextual`).
#[derive(Clone, Copy, Debug, Default)]
pub struct Copies {
    /// The one that stands after a `%tight`.
    pub tight: Option<TokenId>,
    /// The one that stands for both the tight one and the written one.
    pub joint: Option<TokenId>,
}

/// Of two tokens that match the same text, the one that is read. `None` stands for skipped text.
#[derive(Clone, Copy, Debug)]
pub struct Preference {
    /// The token that is read.
    pub winner: Option<TokenId>,
    /// The token that is not.
    pub loser: Option<TokenId>,
    /// Where the loser is named.
    pub loc: Loc,
}

/// A literal whose text is never read as a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Reservation {
    /// The literal.
    pub literal: TokenId,
    /// The one pattern that this holds for, unless it holds for all.
    pub pattern: Option<TokenId>,
}

/// `indentation newline, indent, dedent outside "(" ")"`.
#[derive(Clone, Debug)]
pub struct Indentation {
    /// The first of its tokens. The others follow in the order of `ambigram_format::lexer::Line`.
    pub newline: TokenId,
    /// The opening and closing tokens between which line ends are skipped.
    pub brackets: Vec<[TokenId; 2]>,
}

impl Layout {
    /// `%tight`.
    pub const TIGHT: Self = Self::Mark(Mark::Tight);

    /// Whether it is about the next token, so that the parser heeds it too.
    pub fn binds_next(self) -> bool {
        matches!(self, Self::TIGHT | Self::Guard(_))
    }
}

impl Rule {
    /// Whether `%tight` stands after so many of its daughters.
    pub fn is_tight_at(&self, boundary: usize) -> bool {
        self.layout.contains(&(boundary, Layout::TIGHT))
    }

    /// Whether it has a `%tight` or a guard.
    pub fn binds_tokens(&self) -> bool {
        self.layout.iter().any(|&(_, mark)| mark.binds_next())
    }

    /// Whether it has a `%tight`.
    pub fn has_tight(&self) -> bool {
        self.layout.iter().any(|&(_, mark)| mark == Layout::TIGHT)
    }
}

impl Grammar {
    /// Whether it is declared `contextual`.
    pub fn is_contextual(&self) -> bool {
        self.lexing.contextual.is_some()
    }

    /// Whether any rule has a `%tight`.
    pub fn has_tight(&self) -> bool {
        self.rules.iter().any(Rule::has_tight)
    }

    /// The copies of a written token.
    pub fn copies(&self, token: TokenId) -> Copies {
        self.lexing.copies.get(token.index()).copied().unwrap_or_default()
    }

    /// How many tokens there are besides the copies, which come last.
    pub fn written_tokens(&self) -> usize {
        if self.lexing.copies.is_empty() { self.tokens.len() } else { self.lexing.copies.len() }
    }

    /// Whether `keywords` keeps the text of `literal` from being read as `pattern`.
    pub fn reserves(&self, literal: TokenId, pattern: TokenId) -> bool {
        let holds = |own: &Reservation| {
            own.literal == literal && own.pattern.is_none_or(|only| only == pattern)
        };
        self.lexing.reserved.iter().any(holds)
    }

    /// Whether no text at all is skipped between tokens.
    pub fn skips_nothing(&self) -> bool {
        !self.skips.is_empty()
            && self.skips.iter().all(|skip| skip.value.is_empty())
            && !self.tokens.iter().any(|token| matches!(token.kind, TokenKind::Skipped(_)))
    }

    /// The base of a guarded token. Any other token is given back.
    pub fn base_token(&self, token: TokenId) -> TokenId {
        self.token(token).guarded.as_ref().map_or(token, |own| own.base)
    }

    /// The token as it was written, of which `token` may be a copy.
    pub fn written_token(&self, token: TokenId) -> TokenId {
        self.token(token).copy_of.unwrap_or(token)
    }
}
